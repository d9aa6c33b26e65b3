"""What the lesson and the sandbox share: a base screen, messages to the app, and text filling."""

from collections.abc import Mapping
from dataclasses import dataclass
from string import Template
from typing import ClassVar

from textual.binding import Binding, BindingType
from textual.content import Content
from textual.message import Message
from textual.screen import Screen
from textual.widgets import Static

from kplex_explorer.inputs.bundled import read_text
from kplex_explorer.inputs.sources import SearchRequest
from kplex_explorer.pictures.board import StepCaption
from kplex_explorer.terminal.background import LatestJobRunner
from kplex_explorer.terminal.dialogs.glossary import ReferenceDialog
from kplex_explorer.terminal.window_source import BoardChanged


@dataclass
class ExploreRequested(Message):
    """Asks the app to open a search in the explorer."""

    request: SearchRequest


@dataclass
class PageOpened(Message):
    """Tells the app the index of the lesson's page, so that it can bookmark it."""

    place: int


class TeachingScreen(Screen[None]):
    """A screen with a help key, a background thread for the engine, and a note.

    `TEXT` names the file in `assets/text` whose `keys` are the help. `note` is the line that says
    what has just happened.
    """

    TEXT: ClassVar[str]
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("question_mark", "help", "help"),
        Binding("escape", "dismiss", "leave"),
    ]
    VERTICAL_BREAKPOINTS = [(0, "-short"), (32, "-tall")]  # noqa: RUF012

    def __init__(self) -> None:
        super().__init__()
        self.engine = LatestJobRunner(self, self.tell_of_compiling)
        self.note = Static(read_text("waiting")["loading"], id="note")

    def action_help(self) -> None:
        self.app.push_screen(ReferenceDialog("Keys", read_text(self.TEXT)["keys"]))

    def tell_of_compiling(self, notice: str) -> None:
        if notice:
            self.show_note(Content.styled(f"{notice}…", "$warning"))

    def show_note(self, note: Content) -> None:
        """Shows a note, here and in the browser window."""
        self.note.update(note)
        self.post_message(BoardChanged())


def filled(template: str, facts: Mapping[str, object]) -> Content:
    """A text with its `*words*` stressed and each `$name` replaced by a fact, never as markup."""
    return Content.assemble(
        *(
            (Template(piece).substitute(facts), "bold $primary" if place % 2 else "")
            for place, piece in enumerate(template.strip().split("*"))
        )
    )


def caption_of(title: str, hint: str, *texts: Static) -> StepCaption:
    """The widgets' texts as a caption for the browser window, a paragraph for each."""
    contents = [text.visual for text in texts if isinstance(text.visual, Content)]
    stressed = (c.plain[span.start : span.end] for c in contents for span in c.spans if span.style)
    return StepCaption(title, "\n".join(c.plain for c in contents), hint, tuple(stressed))
