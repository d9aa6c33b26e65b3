"""The argument picture: why a bound prunes a node or fails to.

It is Π′ as a table, with a row for each member of S and a column for each candidate. The columns
are grouped by the pick that takes them.
"""

from collections import Counter
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from functools import cached_property

from rich.cells import cell_len

from kplex.explain.explanation import Explanation
from kplex.explain.node_facts import BoundWorking, Part, Vertex, Vertices
from kplex.explain.steps import Step
from kplex.text import counted, listed, named, ordinal
from kplex_explorer.pictures.board import Scene
from kplex_explorer.pictures.roles import MISS
from kplex_explorer.pictures.ruler import PoolRuler, Ruler, RulerBar, ruler_of

_KINDS = {"conflicts": "conflict", "stars": "star"}


class ArgumentMark(Enum):
    """A mark in the argument: its sign as text, and what the legend says of it."""

    OPEN = MISS, "misses it"
    PICKED = "■", "misses it, and picks it"
    TAKEN = "○", "also misses it"
    SINGLE = "□", "in no pick: costs 1"
    BRANCH = "◆", "branch on it"
    CHEAPEST = "▲", "among the least missed"
    OVERLAP = "×2", "missed by two"
    ROOM = "▢", "room for one miss"

    def __init__(self, glyph: str, meaning: str) -> None:
        self.glyph, self.meaning = glyph, meaning


@dataclass(frozen=True)
class ArgumentRow:
    """A member of S with what is left of its π, or a part that no member owns.

    `pick` counts from 0, and is None until the part is picked. `misses` is the whole π.
    """

    part: Part
    room: int
    misses: frozenset[Vertex]
    pick: int | None

    @property
    def summary(self) -> str:
        """What the row holds, and why only a few of those can join."""
        if self.part.owner is None:
            return f"{_claim(self.part, 8)}. At most {self.part.cost} can join."
        missed = counted(len(self.misses), "candidate")
        return f"{named(self.part.owner)} misses {missed}, with room for {self.room}"


@dataclass(frozen=True)
class PartColumns:
    """A group of neighbouring columns: the candidates that one row takes or will take.

    `line` is that row's place, or None for the candidates that no row takes.
    """

    members: Vertices
    line: int | None


@dataclass(frozen=True)
class ArgumentScene(Scene):
    """The argument at one step: Π′ after `picks`, sorted by `plan`, which adds the picks to come.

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
    is_coloured: bool = False
    """Whether the colouring rule makes the parts, so that Π′ has no say."""

    @property
    def question(self) -> str:
        members = counted(len(self.working.S), "member")
        if self.cheapest:
            return f"Is there room for the {counted(len(self.cheapest), 'candidate')} needed?"
        if self.is_coloured and self.ruler:
            return f"Colouring C: can S, with {members}, grow past lb {self.ruler.lb}?"
        if self.ruler:
            return f"Can S, with {members}, grow past lb {self.ruler.lb}?"
        if self.is_coloured:
            return "Which candidates could join S? k = 1"
        return f"Π′: whom does each member miss? k = {self.working.k}"

    @property
    def row_heading(self) -> str:
        """What the rows are."""
        is_owned = all(part.owner is not None for part in self.picks)
        return "member" if is_owned and not self.is_coloured else "part"

    @property
    def compared(self) -> tuple[RulerBar, ...]:
        """At the verdict, the bars of DisePUB and PUB, if the search uses one of the two."""
        if not (self.ruler and self.is_decided) or self.hides_dise or self.is_coloured:
            return ()
        own, *rivals = self.ruler.bars
        other = {"dise": "pub", "pub": "dise"}.get(own.bound)
        return next(((own, bar) for bar in rivals if bar.bound == other), ())

    def is_rated(self, line: ArgumentRow) -> bool:
        """Whether a row's dise may be shown."""
        return line.pick is not None or not (self.hides_dise or self.cheapest)

    def former_dise(self, line: ArgumentRow) -> float | None:
        """A row's dise before any pick, or None if no pick has lowered it."""
        if line.part.owner is None or self.hides_dise:
            return None
        place = self.working.S.index(line.part.owner)
        before = (parts[place].dise for parts in self._parts_at_picks[: line.pick])
        return next((dise for dise in before if dise > line.part.dise), None)

    @cached_property
    def _parts_at_picks(self) -> list[tuple[Part, ...]]:
        return [self.working.parts_after(self.picks[:done]) for done in range(len(self.picks))]

    def legend(self, drawn: Container[ArgumentMark]) -> list[tuple[str, str]]:
        """The sign and the meaning of each mark that is `drawn`, then the members left out."""
        unused = ArgumentMark.TAKEN if self.cheapest else ArgumentMark.CHEAPEST
        meanings = {m: m.meaning for m in ArgumentMark if m in drawn and m is not unused}
        if self.is_coloured or any(part.owner is None for part in self.picks):
            # Only a member's row is made of misses.
            held = {ArgumentMark.OPEN: "in its part", ArgumentMark.PICKED: "picks it"}
            meanings = {m: held.get(m, meaning) for m, meaning in meanings.items()}
        entries = [(m.glyph, meaning) for m, meaning in meanings.items()]
        if self.is_coloured:  # no member misses a candidate, and no parts overlap
            marks = ArgumentMark.TAKEN, ArgumentMark.OVERLAP, ArgumentMark.ROOM
            return [(m.glyph, meaning) for m, meaning in meanings.items() if m not in marks]
        if idle := sum(not missed for missed in self.working.overlapped.values()):
            why = "with room to spare" if self.cheapest else "with no miss"
            entries.append((f"{idle:,} in S", f"{why}: not shown"))
        return entries

    @cached_property
    def lines(self) -> tuple[ArgumentRow, ...]:
        """The picks in their order, then the other members that miss a candidate."""
        working, picks = self.working, self.picks
        left = {p.owner: p for p in working.parts_after(picks[: len(picks) - self.is_picking])}

        def line(part: Part, pick: int | None) -> ArgumentRow:
            if part.owner is None:
                room = {"stars": part.cost - 1, "conflicts": part.cost}.get(part.rule, working.k)
                return ArgumentRow(part, room, frozenset(part.members), pick)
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
    def column_groups(self) -> tuple[PartColumns, ...]:
        """The candidates, grouped by the row that takes them.

        Without a plan, each row gets what is left of its π, which gives no pick away.
        """
        left, column_groups = dict.fromkeys(self.working.C), []
        planned = len(self.picks) + len(self._to_come) if self.plan else len(self.lines)
        for place, line in enumerate(self.lines[:planned]):
            if members := tuple(v for v in line.part.members if v in left):
                column_groups.append(PartColumns(members, place))
                for v in members:
                    del left[v]
        return (*column_groups, PartColumns(tuple(left), None)) if left else tuple(column_groups)

    def column_groups_for(self, shown: Sequence[int]) -> list[PartColumns]:
        """The column groups, with neighbours joined where neither's row is among those `shown`."""
        joined: list[PartColumns] = []
        for group in self.column_groups:
            if joined and not {group.line, joined[-1].line} & {None, *shown}:
                before = joined.pop()
                group = PartColumns(before.members + group.members, before.line)
            joined.append(group)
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
        alone = self.working.C if self.is_decided or self.singles else self.working.pi0
        singles = {v: ArgumentMark.SINGLE for v in alone if v not in self.pick_of}
        return singles | dict.fromkeys(self.B, ArgumentMark.BRANCH)

    def mark(self, line: ArgumentRow, vertex: Vertex) -> ArgumentMark | None:
        """The sign where a row meets a candidate, or None if the two are adjacent."""
        if vertex not in line.misses:
            return None
        pick = self.pick_of.get(vertex)
        if pick is None or (pick != line.pick and pick == self.current):
            return ArgumentMark.OPEN
        return ArgumentMark.PICKED if pick == line.pick else ArgumentMark.TAKEN

    @property
    def current(self) -> int | None:
        """The number of the pick that is being made, if one is."""
        return len(self.picks) - 1 if self.is_picking and self.picks else None


def argument_at(
    e: Explanation,
    steps: Sequence[Step],
    step_number: int,
    selected: Vertex | None = None,
    is_predicting: bool = False,
) -> ArgumentScene:
    """A node's argument as far as its steps have told it.

    With `is_predicting`, the picks to come and the ratings are hidden until the verdict.
    """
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
        is_coloured=e.options.uses("colouring"),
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


def centre_of(part: Part) -> Vertex | None:
    """The vertex that a part is built around. An independent set has none."""
    return part.members[0] if part.rule in _KINDS else part.owner


def row_name(part: Part) -> str:
    """A part's owner, or else its kind and its centre."""
    if part.rule in _KINDS:
        return f"{_KINDS[part.rule]} {named(part.members[0])}"
    return "set" if part.owner is None else named(part.owner)


def _claim(part: Part, most: int) -> str:
    if part.owner is not None:
        return f"{named(part.owner)} takes {listed(part.members, most)}"
    if part.rule not in _KINDS:
        return f"no edge joins {listed(part.members, most)}"
    centre, others = named(part.members[0]), listed(part.members[1:], most)
    if part.rule == "stars":
        return f"{centre} misses {others}"
    return f"{centre} conflicts with {counted(part.cost, 'set')} of {others}"


def pick_in_brief(pick: int, part: Part, width: int) -> str:
    """A pick as a sentence of one line, which names as many of its candidates as fit."""
    for most in range(min(len(part.members), 24), 0, -1):
        line = f"{ordinal(pick + 1)}: {_claim(part, max(2, most))}. At most {part.cost} can join."
        if cell_len(line) <= width:
            break
    return line


def has_argument(e: Explanation) -> bool:
    """Whether a bound or the pool rule decided this node, so that there is an argument to draw."""
    return is_bounded(e) or e.reason == "pool"


def is_bounded(e: Explanation) -> bool:
    """Whether a bound decided this node."""
    return bool(e.S and e.C) and e.reason in ("bound", "branched")
