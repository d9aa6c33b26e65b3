"""Which of a staircase's candidates get a column in a limited width, and under what head."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from string import ascii_letters

from rich.cells import cell_len

from kplex.explain.node_facts import Vertex
from kplex.text import named, printable
from kplex_explorer.pictures.argument import ArgumentScene, PartColumns
from kplex_explorer.pictures.text import clip

_WIDEST_HEAD, _WIDEST_IN_KEY = 12, 16
_GAP_BETWEEN_STAIRS = len("│ ")


@dataclass(frozen=True)
class CandidateColumn:
    """A candidate; or, if `vertex` is None, a count of those left out. `name` explains a tag."""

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
"""The columns of each stair."""

_Header = Callable[[Vertex], CandidateColumn | None]


def fit_columns(
    scene: ArgumentScene, stairs: Sequence[PartColumns], width: int, key: tuple[int, int], page: int
) -> Columns:
    """As many as fit. Labels are the heads unless tags, with a key of that size, show more."""
    best: Columns = []
    for headers in (_by_name, _by_label, _by_tag):
        low, high = 0, min(width, max(len(stair.members) for stair in stairs))
        while low < high:
            most = (low + high + 1) // 2
            columns = _columns(scene, stairs, most, page, headers(scene))
            fits = width_of(columns) <= width and len(key_lines(columns, key[0])) <= key[1]
            low, high = (most, high) if fits else (low, most - 1)
        columns = _columns(scene, stairs, low, page, headers(scene))
        best = max(best or columns, columns, key=_count)
    return best


def width_of(columns: Columns) -> int:
    heads = sum(column.width + 1 for stair in columns for column in stair)
    return heads + _GAP_BETWEEN_STAIRS * (len(columns) - 1)


def spread(columns: Columns, width: int) -> Columns:
    """Gives narrow columns some air, if there is room."""
    airy = [[replace(column, least_width=3) for column in stair] for stair in columns]
    return airy if width_of(airy) <= width else columns


def key_lines(columns: Columns, width: int) -> list[list[CandidateColumn]]:
    """The tagged columns, wrapped into lines."""
    lines: list[list[CandidateColumn]] = []
    free = 0
    for column in (column for stair in columns for column in stair if column.name):
        if (length := cell_len(column.key_entry)) > free:
            lines.append([])
            free = width
        lines[-1].append(column)
        free -= length + 1
    return lines


def _count(columns: Columns) -> int:
    return sum(column.vertex is not None for stair in columns for column in stair)


def _columns(
    scene: ArgumentScene, stairs: Sequence[PartColumns], most: int, page: int, header: _Header
) -> Columns:
    columns = []
    for stair in stairs:
        members = stair.members
        is_current = stair.line is not None and stair.line == scene.current
        room = 3 * most if is_current else most
        room += len(members) == room + 1 > 1  # a count of one would be as wide as its column
        if len(members) > room > 0:
            first = {scene.selected, *scene.B[:room]}
            members = tuple(sorted(members, key=lambda v: v not in first))
            members = members[min(page * room, len(members) - room) :]
        shown = [column for v in members[:room] if (column := header(v))]
        if hidden := len(stair.members) - len(shown):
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
