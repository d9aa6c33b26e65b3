"""The argument as a drawing: candidates in a column, with the members that miss them beside it."""

from collections.abc import Sequence
from dataclasses import dataclass

from kplex.explain.node_facts import Vertex
from kplex_explorer.pictures.argument import ArgumentScene, PartColumns

_WIDEST_PITCH, _NARROWEST_PITCH, _GAP = 60, 23, 0.35


@dataclass(frozen=True)
class CandidateRow:
    """A candidate; or, if `vertex` is None, `hidden` of them."""

    y: float
    vertex: Vertex | None
    hidden: int = 0


@dataclass(frozen=True)
class RegionLayout:
    """The height of each line's card, by the line's place. Those with a stair stand on the left."""

    rows: tuple[CandidateRow, ...]
    pitch: float
    left: dict[int, float]
    right: dict[int, float]
    unshown: int


def arrange(scene: ArgumentScene, height: float, cards: tuple[float, float]) -> RegionLayout:
    """`cards` is the room that one takes on the left and on the right."""
    with_stairs = [stair.line for stair in scene.stairs if stair.line is not None]
    most = max(1, int(height // cards[0]))
    focus = with_stairs.index(scene.current) if scene.current in with_stairs else 0
    left = with_stairs[max(0, min(focus + 2 - most, len(with_stairs) - most)) :][:most]
    others = [place for place in range(len(scene.lines)) if place not in with_stairs]
    right = others[: int(height // cards[1]) - 1]

    stairs = scene.stairs_for(left)
    cap = max(len(stair.members) for stair in stairs)
    cap = min(cap, int(height // _NARROWEST_PITCH))
    while cap > 1 and _span(stairs, cap, left) * _NARROWEST_PITCH > height:
        cap -= 1
    pitch = min(_WIDEST_PITCH, height / _span(stairs, cap, left))
    y = (height - pitch * (_span(stairs, cap, left) - 1)) / 2
    rows, middles, first = [], {}, {scene.selected, *scene.B}
    for stair in stairs:
        top, count = y, _shown(stair, cap, left)
        members = stair.members
        if count < len(members):
            members = tuple(sorted(members, key=lambda v: v not in first))
        for vertex in members[:count]:
            rows.append(CandidateRow(y, vertex))
            y += pitch
        if hidden := len(members) - count:
            rows.append(CandidateRow(y, None, hidden))
            y += pitch
        if stair.line in left and stair.line is not None:
            middles[stair.line] = (top + y - pitch) / 2
        y += _GAP * pitch
    evenly = {place: height * (i + 0.5) / len(right) for i, place in enumerate(right)}
    unshown = len(scene.lines) - len(left) - len(right)
    return RegionLayout(tuple(rows), pitch, _apart(middles, cards[0], height), evenly, unshown)


def _shown(stair: PartColumns, cap: int, left: Sequence[int]) -> int:
    if stair.line is not None and stair.line not in left:
        return 0
    return len(stair.members) if len(stair.members) <= cap + 1 else cap


def _span(stairs: Sequence[PartColumns], cap: int, left: Sequence[int]) -> float:
    rows = sum(min(len(stair.members), _shown(stair, cap, left) + 1) for stair in stairs)
    return rows + _GAP * (len(stairs) - 1)


def _apart(wanted: dict[int, float], gap: float, height: float) -> dict[int, float]:
    """As near to where they are wanted as keeps them clear of each other, and inside."""
    placed, limit = dict(wanted), -gap / 2
    for place in placed:
        limit = placed[place] = max(placed[place], limit + gap)
    limit = height + gap / 2
    for place in reversed(placed):
        limit = placed[place] = min(placed[place], limit - gap)
    return placed
