"""Lays the argument out as a table: which candidates get a column in a limited width."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from string import ascii_letters

from rich.cells import cell_len

from kplex.explain.node_facts import Vertex
from kplex.text import named, printable
from kplex_explorer.pictures.argument import ArgumentScene, PartColumns
from kplex_explorer.pictures.text import clip

_WIDEST_HEAD, _WIDEST_IN_KEY = 12, 16
_GAP_BETWEEN_GROUPS = len("│ ")


@dataclass(frozen=True)
class CandidateColumn:
    """The column of one candidate or, if `vertex` is None, a count of those left out.

    If `head` is a one-letter tag, `name` is the label that it stands for.
    """

    vertex: Vertex | None
    head: str
    name: str = ""
    least_width: int = 0

    @property
    def width(self) -> int:
        return max(self.least_width, cell_len(self.head))

    @property
    def key_entry(self) -> str:
        return f"{self.head}={self.name}"


Columns = list[list[CandidateColumn]]
"""The columns of each group."""

_Header = Callable[[Vertex], CandidateColumn | None]


def fit_columns(
    scene: ArgumentScene,
    column_groups: Sequence[PartColumns],
    width: int,
    key: tuple[int, int],
    page: int,
) -> Columns:
    """As many columns of each group as fit in `width`, starting at that `page`.

    They are headed by labels, unless one-letter tags show more. `key` is the width and the number
    of lines that the key to those tags may take.
    """
    best: Columns = []
    for headers in (_by_name, _by_label, _by_tag):
        low, high = 0, min(width, max(len(group.members) for group in column_groups))
        while low < high:
            most = (low + high + 1) // 2
            columns = _columns(scene, column_groups, most, page, headers(scene))
            fits = width_of(columns) <= width and len(key_lines(columns, key[0])) <= key[1]
            low, high = (most, high) if fits else (low, most - 1)
        columns = _columns(scene, column_groups, low, page, headers(scene))
        best = max(best or columns, columns, key=_count)
    return best


def width_of(columns: Columns) -> int:
    heads = sum(column.width + 1 for group in columns for column in group)
    return heads + _GAP_BETWEEN_GROUPS * (len(columns) - 1)


def spread(columns: Columns, width: int) -> Columns:
    """Widens narrow columns to three cells, if `width` has room for that."""
    airy = [[replace(column, least_width=3) for column in group] for group in columns]
    return airy if width_of(airy) <= width else columns


def key_lines(columns: Columns, width: int) -> list[list[CandidateColumn]]:
    """The columns that are headed by a tag, wrapped into the lines of a key."""
    lines: list[list[CandidateColumn]] = []
    free = 0
    for column in (column for group in columns for column in group if column.name):
        if (length := cell_len(column.key_entry)) > free:
            lines.append([])
            free = width
        lines[-1].append(column)
        free -= length + 1
    return lines


def _count(columns: Columns) -> int:
    return sum(column.vertex is not None for group in columns for column in group)


def _columns(
    scene: ArgumentScene,
    column_groups: Sequence[PartColumns],
    most: int,
    page: int,
    header: _Header,
) -> Columns:
    columns = []
    for group in column_groups:
        members = group.members
        is_current = group.line is not None and group.line == scene.current
        room = 3 * most if is_current else most
        room += len(members) == room + 1 > 1  # a count of one would be as wide as its column
        if len(members) > room > 0:
            first = {scene.selected, *scene.B[:room]}
            members = tuple(sorted(members, key=lambda v: v not in first))
            members = members[min(page * room, len(members) - room) :]
        shown = [column for v in members[:room] if (column := header(v))]
        if hidden := len(group.members) - len(shown):
            shown.append(CandidateColumn(None, f"+{hidden:,}"))
        columns.append(shown)
    return columns


def _by_name(_: ArgumentScene) -> _Header:
    return lambda v: CandidateColumn(v, clip(named(v), _WIDEST_HEAD))


def _by_label(_: ArgumentScene) -> _Header:
    return lambda v: CandidateColumn(v, clip(v, _WIDEST_HEAD))


def _by_tag(scene: ArgumentScene) -> _Header:
    taken = {printable(v) for v in (*scene.working.S, *scene.working.C[:1000])}
    tags: Iterator[str] = (letter for letter in ascii_letters if letter not in taken)

    def header(vertex: Vertex) -> CandidateColumn | None:
        if cell_len(name := named(vertex)) == 1:
            return CandidateColumn(vertex, name)
        tag = next(tags, None)
        return CandidateColumn(vertex, tag, clip(name, _WIDEST_IN_KEY)) if tag else None

    return header
