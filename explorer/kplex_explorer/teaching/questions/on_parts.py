"""Questions on Π′: its rows, their costs, the picks, and the bounds that they add up to."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from kplex.explain.node_facts import BoundWorking, Part, Vertex
from kplex.options import BOUNDS
from kplex.text import braced, listed, named
from kplex_explorer.teaching.questions.question import (
    MOST_CHOICES,
    NEIGHBOURS,
    Question,
    choosing,
    marking,
    short,
    shown,
    typing,
)

_STRIKE = "You forgot to strike out the candidates that earlier picks took."
_K = "You took room as k − δ. It is k − 1 − δ."


def row_of(working: BoundWorking, member: Vertex) -> Question:
    row, among = working.overlapped[member], sorted(working.C, key=named)
    others = [working.overlapped[u] for u in working.S if u != member]
    own = [v for v in row if not any(v in other for other in others)]
    return marking(
        f"Fill in the row of {named(member)} in Π′: mark each candidate in π({short(member)}).",
        among,
        row,
        f"π({named(member)}) holds the candidates that {named(member)} misses: "
        f"{braced(sorted(row, key=named), 10)}.",
        [
            ([v for v in among if v not in row], NEIGHBOURS),
            (own, "The rows of Π′ overlap: a candidate is in the row of each member it misses."),
        ],
    )


def cost_of(working: BoundWorking, part: Part) -> Question:
    room, whole = working.room(part.owner), len(working.overlapped[part.owner])
    size = len(part.members)
    return typing(
        f"What does {name_of(part)} cost?",
        part.cost,
        f"{cost_sum(working, part)}.",
        [
            (size, "That is its size. No more can join than the member has room for."),
            (min(room, whole), _STRIKE),
            (room, "That is the room. No more can join than the part holds."),
            (min(room + 1, size), _K),
        ],
    )


def dise_of(working: BoundWorking, part: Part) -> Question:
    size, room = len(part.members), working.room(part.owner)
    whole = len(working.overlapped[part.owner])
    return typing(
        f"What is the dise of {name_of(part)}?",
        _dise(part),
        f"{cost_sum(working, part)}, so dise = |π|/cost = {_ratio(part)}.",
        [
            (1 / _dise(part), "That is upside down: dise is size over cost."),
            (Fraction(whole, min(room, whole)), _STRIKE),
            (Fraction(size, room), "You divided by the room. The cost is at most the size."),
            (size, "That is its size. Divide it by the cost."),
            (part.cost, "That is its cost. Divide the size by it."),
            (Fraction(size, room + 1), _K),
        ],
    )


def which_part(
    working: BoundWorking, done: Sequence[Part], part: Part, budget: int | None = None
) -> Question | None:
    """Asks which π DisePUB picks after `done`. None if every answer would be right."""
    parts = offered(working, done, part)
    affordable = [p for p in parts if p == part or budget is None or p.cost <= budget]
    best = [p for p in affordable if _dise(p) == _dise(part)]
    if len(best) == len(parts):
        return None
    sums = "; ".join(
        f"{name_of(p)} {_ratio(p)}" if p in affordable else f"{name_of(p)} costs {p.cost} > β"
        for p in parts
    )
    names = listed([name_of(p) for p in best])
    outcome = f"{names} tie, so any of them is right" if best[1:] else f"{names} has the largest"
    unstruck = {p.owner: p.dise for p in working.parts_after(())}

    def slip(rival: Part) -> str:
        if rival not in affordable:
            return "That spends more than β."
        if done and unstruck[rival.owner] == max(unstruck[p.owner] for p in parts):
            return _STRIKE
        if len(part.members) < len(rival.members) == max(len(p.members) for p in parts):
            return "You went by size. Divide it by the cost."
        if rival.cost == part.cost:
            return f"{name_of(part)} covers more for the same cost."
        is_cheapest = part.cost > rival.cost == min(p.cost for p in parts)
        return "You went by cost alone. Divide the size by it." * is_cheapest

    question = choosing(
        "Which π is picked next?" + ("" if budget is None else f" The budget β is {budget}."),
        [name_of(p) for p in parts],
        map(parts.index, best),
        f"dise = |π|/cost: {sums}. {outcome}.",
        enumerate(map(slip, parts)),
    )
    return replace(question, tie_break=f"We go on with {name_of(part)}." if best[1:] else "")


def bound_of(working: BoundWorking, bound: str) -> Question:
    """Asks for the ub that a bound gives. `bound` is "pub" or "dise"."""
    ub, size, pi0 = working.ub[bound], len(working.S), len(working.pi0)
    parts, rival = working.partitions[bound].parts, "dise" if bound == "pub" else "pub"
    unstruck = sum(part.cost for part in working.parts_after(()))
    order = "in the order of S" if bound == "pub" else "by largest dise"
    costs = ", ".join(f"{name_of(part)} costs {part.cost}" for part in parts)
    return typing(
        f"What ub does {BOUNDS[bound].title} give?",
        ub,
        f"{costs}{'. ' * bool(parts)}ub = {working.sum_of(bound)}.",
        [
            (ub - size, "You forgot |S|."),
            (ub - pi0, "You forgot π0, whose candidates count 1 each."),
            (size + len(working.C), "You added the parts' sizes instead of their costs."),
            (working.ub[rival], f"That is {BOUNDS[rival].title}. Here the parts go {order}."),
            (size + pi0 + unstruck, _STRIKE),
            (ub - size - pi0, "You forgot |S| and π0."),
        ],
    )


def offered(working: BoundWorking, done: Sequence[Part], part: Part) -> list[Part]:
    """The parts to choose from: the pick `part` and its largest rivals, in the order of S."""
    parts = [p for p in working.parts_after(done) if p.members]
    closest = sorted(parts, key=lambda p: (p != part, -len(p.members)))[:MOST_CHOICES]
    return [p for p in parts if p in closest]


def name_of(part: Part) -> str:
    return f"π({short(part.owner)})"


def cost_sum(working: BoundWorking, part: Part) -> str:
    """The arithmetic of a part's cost, as text."""
    return f"cost = min(room {working.room(part.owner)}, |π| {len(part.members)}) = {part.cost}"


def _dise(part: Part) -> Fraction:
    return Fraction(len(part.members), part.cost)


def _ratio(part: Part) -> str:
    return f"{len(part.members)}/{part.cost} = {shown(_dise(part))}"
