"""A dialog that only shows something."""

from collections.abc import Iterable, Sequence
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import VerticalScroll
from textual.content import Content
from textual.screen import ModalScreen
from textual.widget import Widget
from textual.widgets import Static

from kplex.explain.explanation import Section


class MessageDialog(ModalScreen[None]):
    """Shows sections of text to scroll through. A subclass may lay out its own `body`."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape,enter,question_mark", "dismiss"),
        Binding("q", "app.quit"),
    ]

    def __init__(self, title: str, sections: Sequence[Section] = ()) -> None:
        super().__init__()
        self._heading, self._sections = title, sections

    def compose(self) -> ComposeResult:
        with VerticalScroll(classes="dialog") as page:
            page.border_title, page.border_subtitle = self._heading, "↑ ↓ scroll · esc close"
            yield from self.body()

    def body(self) -> Iterable[Widget]:
        return (section(title, map(Content, lines)) for title, lines in self._sections)


def section(title: str, lines: Iterable[Content]) -> Static:
    """A widget with a heading, and lines below it."""
    return Static(Content("\n").join([Content.styled(title, "bold $accent"), *lines]))
