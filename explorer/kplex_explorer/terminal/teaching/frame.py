"""What the lesson and the sandbox share: their common keys, and waiting for the engine."""

from typing import ClassVar

from textual.binding import Binding, BindingType
from textual.content import Content
from textual.screen import Screen
from textual.widgets import Static

from kplex_explorer.inputs.texts import read_text
from kplex_explorer.pictures.board import Saying
from kplex_explorer.terminal.background import LatestOnly
from kplex_explorer.terminal.followed import BoardChanged
from kplex_explorer.terminal.teaching.glossary import ReferenceScreen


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
        self.engine = LatestOnly(self, self.tell_of_compiling)
        self.note = Static(read_text("waiting")["loading"], id="note")

    def action_help(self) -> None:
        self.app.push_screen(ReferenceScreen("Keys", read_text(self.TEXT)["keys"]))

    def tell_of_compiling(self, is_compiling: bool) -> None:
        if is_compiling:
            self.note.update(Content.styled(read_text("waiting")["compiling"], "$warning"))
            self.post_message(BoardChanged())


def saying_of(title: str, hint: str, *texts: Static) -> Saying:
    """What the widgets say, a paragraph for each, with their stressed phrases tinted."""
    contents = [text.visual for text in texts if isinstance(text.visual, Content)]
    stressed = (c.plain[span.start : span.end] for c in contents for span in c.spans if span.style)
    return Saying(title, "\n".join(c.plain for c in contents), hint, tuple(stressed))
