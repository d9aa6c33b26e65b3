"""A table's first rows, and a field that picks one of its columns."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

from rich.cells import cell_len, set_cell_size
from textual.binding import Binding, BindingType
from textual.content import Content
from textual.message import Message
from textual.widget import Widget

from kplex.text import printable
from kplex_explorer.pictures.first_rows import GAP, first_rows

if TYPE_CHECKING:
    from kplex.reading.preview import Preview

_STYLES = {"end": "$primary", "weight": "$accent", "": "$foreground 70%"}


class RowsView(Widget):
    _preview: "Preview | None" = None

    def show(self, preview: "Preview") -> None:
        self._preview = preview
        self.refresh()

    def render(self) -> Content:
        if self._preview is None:
            return Content()
        shown = first_rows(self._preview, self.size.height - 1, self.size.width)
        rows = [shown.heads, *shown.rows]
        widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
        lines = [
            Content(" " * GAP).join(
                Content.styled(set_cell_size(cell, width), _STYLES[role])
                for cell, width, role in zip(row, widths, shown.roles, strict=True)
            )
            for row in rows
        ]
        return Content("\n").join([lines[0].stylize("bold underline"), *lines[1:]])


class ColumnChoice(Widget, can_focus=True):
    """The arrow keys and clicks go round the columns. `place` counts from 0."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("left", "turn(-1)"),
        Binding("right,space", "turn(1)"),
    ]

    @dataclass
    class Changed(Message):
        choice: "ColumnChoice"

    def __init__(self, unchosen: str, is_optional: bool = False) -> None:
        super().__init__()
        self._unchosen, self._is_optional = unchosen, is_optional
        self._names: Sequence[str] = ()
        self.place: int | None = None

    def option(self, has_header: bool) -> str | None:
        """Its number from 1, unless the reader would take that for another column's heading."""
        if self.place is None:
            return None
        number = str(self.place + 1)
        return self._names[self.place] if has_header and number in self._names else number

    def offer(self, names: Sequence[str], place: int | None) -> None:
        self._names, self.place = names, place if place is None or place < len(names) else None
        self.refresh()

    def action_turn(self, step: int) -> None:
        places = [*range(len(self._names)), *[None] * (self._is_optional or self.place is None)]
        self.place = places[(places.index(self.place) + step) % len(places)]
        self.refresh()
        self.post_message(self.Changed(self))

    def on_click(self) -> None:
        self.action_turn(1)

    def render(self) -> Content:
        if self.place is None:
            return Content(f"◂ {self._unchosen} ▸")
        name = printable(self._names[self.place])
        return Content(f"◂ column {self.place + 1}{name and ': '}{name} ▸")
