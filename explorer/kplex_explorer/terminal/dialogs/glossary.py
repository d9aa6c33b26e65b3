"""Dialogs for look-up: the meaning of each symbol, and of a screen's keys."""

from collections.abc import Iterator, Mapping
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import VerticalScroll
from textual.content import Content
from textual.screen import ModalScreen
from textual.widgets import Static

from kplex_explorer.inputs.bundled import read_text

Sections = Mapping[str, Mapping[str, str]]


class ReferenceDialog(ModalScreen[None]):
    """Shows terms and their meanings, under headings."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape,m,question_mark", "dismiss", "close"),
        Binding("q", "app.quit", "quit"),
    ]

    def __init__(self, title: str, sections: Sections) -> None:
        super().__init__()
        self._heading, self._sections = title, sections

    def compose(self) -> ComposeResult:
        with VerticalScroll(classes="dialog") as dialog:
            dialog.border_title = self._heading
            dialog.border_subtitle = "↑ ↓ scroll · esc close"
            yield Static(Content("\n").join(self._lines()))

    def _lines(self) -> Iterator[Content]:
        width = max(len(term) for terms in self._sections.values() for term in terms)
        for heading, terms in self._sections.items():
            yield Content.styled(heading, "bold $accent")
            for term, meaning in terms.items():
                yield Content.assemble((term.rjust(width), "bold $primary"), "  ", meaning)


class GlossaryDialog(ReferenceDialog):
    """Shows what each symbol means, one to a line."""

    def __init__(self) -> None:
        super().__init__("Meanings", read_text("glossary"))
