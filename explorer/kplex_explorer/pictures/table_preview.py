"""The top of a table, with the part that each column plays, cut to a width."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from rich.cells import cell_len, set_cell_size

from kplex.text import printable

if TYPE_CHECKING:
    from kplex.io.preview import TablePreview

GAP = 2
_WIDEST_CELL = 18


@dataclass(frozen=True)
class PreviewRows:
    """The first rows of an input table as text. The first column is a margin for notes.

    `roles` has "end", "weight" or "" for each column.
    """

    heads: tuple[str, ...]
    roles: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]


def first_rows(preview: "TablePreview", count: int, width: int) -> PreviewRows:
    """The first `count` rows, with the columns that play a part and as many others as fit."""
    roles = {} if preview.weight is None else {preview.weight: "weight"}
    roles |= dict.fromkeys(preview.ends or (), "end")
    rows, total = preview.rows[:count], len(preview.names)

    def column(place: int) -> list[str]:
        head = f"{place + 1} = {roles[place]}" if place in roles else str(place + 1)
        return [head, *(_cut(printable(row[place])) for row in rows)]

    def room_for(cells: list[str]) -> int:
        return max(map(cell_len, cells)) + GAP

    margin = ["column", *("header" if preview.header and not n else "" for n in range(len(rows)))]
    shown = {place: column(place) for place in roles}
    room = width - sum(map(room_for, [margin, *shown.values()])) - len(f"+{total} more")
    for place in (place for place in range(total) if place not in roles):
        cells = column(place)
        if (room := room - room_for(cells)) < 0:
            break
        shown[place] = cells
    columns = [(margin, ""), *((shown[place], roles.get(place, "")) for place in sorted(shown))]
    if hidden := total - len(shown):
        columns.append(([f"+{hidden} more", *["…"] * len(rows)], ""))
    heads, *body = zip(*(cells for cells, _ in columns), strict=True)
    return PreviewRows(heads, tuple(role for _, role in columns), tuple(body))


def _cut(text: str) -> str:
    return text if cell_len(text) <= _WIDEST_CELL else set_cell_size(text, _WIDEST_CELL - 1) + "…"
