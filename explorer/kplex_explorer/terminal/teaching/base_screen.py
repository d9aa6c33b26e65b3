"""The teaching texts, with their numbers filled in.

What the teaching screens tell the app.

What the lesson and the sandbox share: their common keys, and waiting for the engine.
"""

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


def filled(template: str, facts: Mapping[str, object]) -> Content:
    """Stresses `*words*` and replaces each `$name`. A fact is never read as markup."""
    return Content.assemble(
        *(
            (Template(piece).substitute(facts), "bold $primary" if place % 2 else "")
            for place, piece in enumerate(template.strip().split("*"))
        )
    )


@dataclass
class ExploreRequested(Message):
    """The student wants to open a search in the explorer."""

    request: SearchRequest


@dataclass
class PageOpened(Message):
    """The lesson reopens at this place, should the student leave it."""

    place: int


class TeachingScreen(Screen[None]):
    """`TEXT` names the text file whose `keys` are the help. `note` says what has just happened."""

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

    def tell_of_compiling(self, is_compiling: bool) -> None:
        if is_compiling:
            self.note.update(Content.styled(read_text("waiting")["compiling"], "$warning"))
            self.post_message(BoardChanged())


def saying_of(title: str, hint: str, *texts: Static) -> StepCaption:
    """What the widgets say, a paragraph for each, with their stressed phrases tinted."""
    contents = [text.visual for text in texts if isinstance(text.visual, Content)]
    stressed = (c.plain[span.start : span.end] for c in contents for span in c.spans if span.style)
    return StepCaption(title, "\n".join(c.plain for c in contents), hint, tuple(stressed))
