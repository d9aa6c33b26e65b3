"""The argument for a bound: Π′ sorted into a staircase, one stair for each pick."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from functools import cached_property

from rich.cells import cell_len

from kplex.explain.explanation import Explanation
from kplex.explain.node_facts import BoundWorking, Part, Vertex, Vertices
from kplex.explain.steps import Step
from kplex.text import counted, listed, named, ordinal
from kplex_explorer.pictures.ruler import PoolRuler, Ruler, RulerBar, ruler_of


class ArgumentMark(Enum):
    """What stands where a row meets a candidate."""

    OPEN = "●", "misses it"
    PICKED = "■", "misses it, and picks it"
    TAKEN = "○", "also misses it"
    SINGLE = "□", "in no pick: costs 1"
    BRANCH = "◆", "branch on it"
    CHEAPEST = "▲", "among the least missed"

    def __init__(self, glyph: str, meaning: str) -> None:
        self.glyph = glyph
        self.meaning = meaning


@dataclass(frozen=True)
class ArgumentRow:
    """A member of S with what is left of its π, or one of COL's independent sets.

    `pick` counts from 0, and is None until the part is picked. `misses` is the whole π.
    """

    part: Part
    room: int
    misses: frozenset[Vertex]
    pick: int | None


@dataclass(frozen=True)
class PartColumns:
    """Neighbouring columns: those that one line takes or will take, or else the rest."""

    members: Vertices
    line: int | None


@dataclass(frozen=True)
class ArgumentScene:
    """Π′ after `picks`, sorted by `plan`, which holds those and the picks to come.

    With `is_picking`, the last pick is being made, and the numbers are those from which it was
    chosen. `hides_dise` leaves costs for a student to find.
    """

    working: BoundWorking
    picks: tuple[Part, ...] = ()
    is_picking: bool = False
    singles: Vertices = ()
    B: Vertices = ()
    selected: Vertex | None = None
    hides_dise: bool = False
    plan: tuple[Part, ...] = ()
    ruler: Ruler | None = None
    is_decided: bool = False
    cheapest: Vertices = ()
    """If the pool rule pruned the node, as many of the least missed candidates as must join."""

    @property
    def question(self) -> str:
        members = counted(len(self.working.S), "member")
        if self.cheapest:
            return f"Is there room for the {counted(len(self.cheapest), 'candidate')} needed?"
        if self.ruler:
            return f"Can S, with {members}, grow past lb {self.ruler.lb}?"
        return f"Π′: whom does each member miss? k = {self.working.k}"

    @cached_property
    def lines(self) -> tuple[ArgumentRow, ...]:
        """The picks in their order, then the other members that miss a candidate."""
        working, picks = self.working, self.picks
        left = {p.owner: p for p in working.parts_after(picks[: len(picks) - self.is_picking])}

        def line(part: Part, pick: int | None) -> ArgumentRow:
            if part.owner is None:
                return ArgumentRow(part, working.k, frozenset(part.members), pick)
            misses = frozenset(working.overlapped[part.owner])
            return ArgumentRow(part, working.room(part.owner), misses, pick)

        picked = {part.owner for part in picks}
        owners = dict.fromkeys([*(part.owner for part in self._to_come), *working.S])
        waiting = [u for u in owners if u not in picked and working.overlapped.get(u)]
        return (
            *(line(part, number) for number, part in enumerate(picks)),
            *(line(left[owner], None) for owner in waiting),
        )

    @cached_property
    def stairs(self) -> tuple[PartColumns, ...]:
        """Without a plan, each line gets what is left of its π, which gives no pick away."""
        left, stairs = dict.fromkeys(self.working.C), []
        planned = len(self.picks) + len(self._to_come) if self.plan else len(self.lines)
        for place, line in enumerate(self.lines[:planned]):
            if members := tuple(v for v in line.part.members if v in left):
                stairs.append(PartColumns(members, place))
                for v in members:
                    del left[v]
        return (*stairs, PartColumns(tuple(left), None)) if left else tuple(stairs)

    def stairs_for(self, shown: Sequence[int]) -> list[PartColumns]:
        """The stairs, with neighbours joined where neither's line is among those `shown`."""
        joined: list[PartColumns] = []
        for stair in self.stairs:
            if joined and not {stair.line, joined[-1].line} & {None, *shown}:
                before = joined.pop()
                stair = PartColumns(before.members + stair.members, before.line)
            joined.append(stair)
        return joined

    @property
    def _to_come(self) -> Sequence[Part]:
        return [part for part in self.plan[len(self.picks) :] if part.owner is not None]

    @cached_property
    def missed_by(self) -> Mapping[Vertex, int]:
        """For each candidate, how many members miss it. More than one is an overlap."""
        return Counter(v for members in self.working.overlapped.values() for v in members)

    @cached_property
    def pick_of(self) -> Mapping[Vertex, int]:
        return {v: number for number, part in enumerate(self.picks) for v in part.members}

    @cached_property
    def rest(self) -> Mapping[Vertex, ArgumentMark]:
        """The candidates that are known to count 1 each: π0, and at the end all that are left."""
        if self.cheapest:
            return dict.fromkeys(self.cheapest, ArgumentMark.CHEAPEST)
        if self.is_decided or self.singles:
            known = [v for v in self.working.C if v not in self.pick_of]
        else:
            known = [v for v in self.working.pi0 if v not in self.pick_of]
        return dict.fromkeys(known, ArgumentMark.SINGLE) | dict.fromkeys(
            self.B, ArgumentMark.BRANCH
        )

    def mark(self, line: ArgumentRow, vertex: Vertex) -> ArgumentMark | None:
        if vertex not in line.misses:
            return None
        pick = self.pick_of.get(vertex)
        if pick is None or (pick != line.pick and pick == self.current):
            return ArgumentMark.OPEN
        return ArgumentMark.PICKED if pick == line.pick else ArgumentMark.TAKEN

    @property
    def current(self) -> int | None:
        return len(self.picks) - 1 if self.is_picking and self.picks else None


def scene_at(
    e: Explanation,
    steps: Sequence[Step],
    step_number: int,
    selected: Vertex | None = None,
    is_predicting: bool = False,
) -> ArgumentScene:
    """A node's argument as far as its steps have told it. Predicting gives nothing away."""
    step, told = steps[step_number], {step.kind for step in steps[: step_number + 1]}
    is_decided = "verdict" in told
    is_secret = is_predicting and not is_decided
    if e.reason == "pool" and e.ruling:
        return _pool_scene(e, e.ruling.numbers, selected)
    return ArgumentScene(
        e,
        e.parts[: step.picks],
        is_picking=step.kind == "pick" and not is_secret,
        singles=e.singles if "singles" in told else (),
        B=e.B if is_decided else (),
        selected=selected,
        hides_dise=is_secret,
        plan=() if is_secret else e.parts,
        ruler=ruler_of(e, step.picks, is_decided, is_secret) if is_bounded(e) else None,
        is_decided=is_decided,
    )


def _pool_scene(
    e: Explanation, numbers: Mapping[str, int], selected: Vertex | None
) -> ArgumentScene:
    crowded = {u: missed if len(missed) > e.room(u) else () for u, missed in e.overlapped.items()}
    scene = ArgumentScene(replace(e, overlapped=crowded), selected=selected)
    losses = {v: scene.missed_by.get(v, 0) for v in e.C}
    cheapest = tuple(sorted(e.C, key=losses.__getitem__)[: numbers["needed"]])
    bar = RulerBar("misses", 0, tuple(losses[v] for v in cheapest if losses[v]), 0)
    return replace(scene, cheapest=cheapest, ruler=PoolRuler(numbers["pool"], (bar,), bar.total))


def pick_in_brief(pick: int, part: Part, width: int) -> str:
    """One line that names as many of the part's candidates as fit."""
    for most in range(min(len(part.members), 24), 0, -1):
        members = listed(part.members, max(2, most))
        subject = "no edge joins" if part.owner is None else f"{named(part.owner)} takes"
        line = f"{ordinal(pick + 1)}: {subject} {members}. At most {part.cost} can join."
        if cell_len(line) <= width:
            break
    return line


def has_argument(e: Explanation) -> bool:
    return is_bounded(e) or e.reason == "pool"


def is_bounded(e: Explanation) -> bool:
    """Whether a bound decided this node."""
    return bool(e.S and e.C) and e.reason in ("bound", "branched")
