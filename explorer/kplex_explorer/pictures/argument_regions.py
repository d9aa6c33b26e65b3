"""Lays the argument out as a drawing: a column of candidates, and a card for each member."""

from collections.abc import Sequence
from dataclasses import dataclass

from kplex.explain.node_facts import Vertex
from kplex_explorer.pictures.argument import ArgumentScene, PartColumns

_WIDEST_PITCH, _NARROWEST_PITCH, _GAP = 60, 23, 0.35


@dataclass(frozen=True)
class CandidateRow:
    """The height of one candidate or, if `vertex` is None, of a count of `hidden` ones."""

    y: float
    vertex: Vertex | None
    hidden: int = 0


@dataclass(frozen=True)
class RegionLayout:
    """Where the candidates and the cards go. `left` and `right` map a row's place to its card's y.

    Rows that take candidates stand on the left. `unshown` counts the rows with no card.
    """

    rows: tuple[CandidateRow, ...]
    pitch: float
    left: dict[int, float]
    right: dict[int, float]
    unshown: int


def arrange(scene: ArgumentScene, height: float, card: float) -> RegionLayout:
    """Fits the drawing into `height`. `card` is the height that each card takes."""
    with_columns = [group.line for group in scene.column_groups if group.line is not None]
    most = max(1, int(height // card))
    focus = with_columns.index(scene.current) if scene.current in with_columns else 0
    if scene.current is None and scene.picks and scene.picks[-1].rule in ("conflicts", "stars"):
        focus = len(scene.picks) - 1  # these come last, and cover what the bound alone could not
    left = with_columns[max(0, min(focus + 2 - most, len(with_columns) - most)) :][:most]
    others = [place for place in range(len(scene.lines)) if place not in with_columns]
    right = others[:most]

    column_groups = scene.column_groups_for(left)
    cap = max(len(group.members) for group in column_groups)
    cap = min(cap, int(height // _NARROWEST_PITCH))
    while cap > 1 and _span(column_groups, cap, left) * _NARROWEST_PITCH > height:
        cap -= 1
    pitch = min(_WIDEST_PITCH, height / _span(column_groups, cap, left))
    y = (height - pitch * (_span(column_groups, cap, left) - 1)) / 2
    rows, middles, first = [], {}, {scene.selected, *scene.B}
    for group in column_groups:
        top, count = y, _shown(group, cap, left)
        members = group.members
        if count < len(members):
            members = tuple(sorted(members, key=lambda v: v not in first))
        for vertex in members[:count]:
            rows.append(CandidateRow(y, vertex))
            y += pitch
        if hidden := len(members) - count:
            rows.append(CandidateRow(y, None, hidden))
            y += pitch
        if group.line in left and group.line is not None:
            middles[group.line] = (top + y - pitch) / 2
        y += _GAP * pitch
    evenly = {place: height * (i + 0.5) / len(right) for i, place in enumerate(right)}
    unshown = len(scene.lines) - len(left) - len(right)
    return RegionLayout(tuple(rows), pitch, _apart(middles, card, height), evenly, unshown)


def _shown(group: PartColumns, cap: int, left: Sequence[int]) -> int:
    if group.line is not None and group.line not in left:
        return 0
    return len(group.members) if len(group.members) <= cap + 1 else cap


def _span(column_groups: Sequence[PartColumns], cap: int, left: Sequence[int]) -> float:
    rows = sum(min(len(group.members), _shown(group, cap, left) + 1) for group in column_groups)
    return rows + _GAP * (len(column_groups) - 1)


def _apart(wanted: dict[int, float], gap: float, height: float) -> dict[int, float]:
    """Moves heights as little as keeps them `gap` apart, and within `height`."""
    placed, limit = dict(wanted), -gap / 2
    for place in placed:
        limit = placed[place] = max(placed[place], limit + gap)
    limit = height + gap / 2
    for place in reversed(placed):
        limit = placed[place] = min(placed[place], limit - gap)
    return placed
