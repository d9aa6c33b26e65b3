"""The partition of C that gives the least bound, which DisePUB only approximates.

A part costs its owner's room or its size, whichever is less. So it is enough to choose the members
that pay their whole room: each of them may as well take all of its π, and every other candidate
costs 1. That is a weighted set cover, NP-hard, and solved here by branch and bound.
"""

from collections.abc import Iterable
from typing import NamedTuple

from kplex.errors import TooLarge
from kplex.explain.node_facts import BoundWorking, NodeFacts, Part, Partition, Vertex

# Parts weighed before giving up: about a second of work.
_MOST_EFFORT = 400_000


class _AvailablePart(NamedTuple):
    """A member's π, as bits over C, and what taking all of it costs."""

    owner: Vertex
    covers: int
    room: int


def best_partition(working: BoundWorking, most_effort: int = _MOST_EFFORT) -> Partition:
    """A partition of least total cost. Raises `TooLarge` rather than return an unproven one."""
    place = {v: i for i, v in enumerate(working.C)}
    offers = [
        _AvailablePart(u, sum(1 << place[v] for v in working.overlapped[u]), working.room(u))
        for u in working.S
    ]
    payers = _cheapest_cover(offers, (1 << len(place)) - 1, most_effort)
    parts: list[Part] = []
    for owner in dict.fromkeys([*payers, *working.S]):
        part = working.parts_after(parts)[working.S.index(owner)]
        if part.members:
            parts.append(part)
    return Partition(tuple(parts), (), working.pi0)


def _cheapest_cover(offers: list[_AvailablePart], everyone: int, effort: int) -> tuple[Vertex, ...]:
    """The members whose whole π is taken in a cheapest cover of the candidates `everyone`."""
    least = everyone.bit_count()
    best: tuple[Vertex, ...] = ()
    stack = [(offers, everyone, 0, best)]
    while stack:
        offers, left, paid, payers = stack.pop()
        if (effort := effort - len(offers)) < 0:
            raise TooLarge("there are too many partitions here to find the best one for certain")
        if paid + left.bit_count() < least:
            least, best = paid + left.bit_count(), payers
        gainful = [offer for offer in offers if (offer.covers & left).bit_count() > offer.room]
        gainful.sort(key=lambda offer: offer.room / (offer.covers & left).bit_count())
        # Costs are whole numbers, so only a whole unit less would be better.
        if gainful and paid + _fair_price(gainful, left) < least - 1 + 1e-9:
            first, *others = gainful
            stack.append((others, left, paid, payers))
            stack.append((others, left & ~first.covers, paid + first.room, (*payers, first.owner)))
    return best


def _fair_price(by_dise: Iterable[_AvailablePart], left: int) -> float:
    """A lower bound on covering `left`: each candidate pays its share of its best part."""
    price, unpriced = 0.0, left
    for _, covers, room in by_dise:
        price += room * (covers & unpriced).bit_count() / (covers & left).bit_count()
        unpriced &= ~covers
    return price + unpriced.bit_count()


def greedy_against_best(node: NodeFacts) -> tuple[Partition | None, list[str]]:
    """A node's best partition, if it can be found, and lines that set it beside DisePUB's.

    The first line is the conclusion. A node without parts has no lines.
    """
    if not any(node.overlapped.values()):
        return None, []
    try:
        best = best_partition(node)
    except TooLarge as error:
        return None, [f"{str(error).capitalize()}."]
    greedy, ub = node.partitions["dise"], len(node.S) + best.total
    if ub <= node.lb and not node.would_prune("dise"):
        verdict = (
            f"Another order of picks would prune this node, where DisePUB's does not: it gives "
            f"ub {ub}, which does not beat lb {node.lb}."
        )
    elif best.total < greedy.total:
        effect = "Both prune" if ub <= node.lb else f"It still beats lb {node.lb}"
        verdict = f"Another order of picks lowers ub from {node.ub['dise']} to {ub}. {effect}."
    else:
        return best, [f"No order of picks does better than DisePUB's ub of {ub}."]
    return best, [verdict, f"Greedy: {_as_sum(node, greedy)}", f"Best: {_as_sum(node, best)}"]


def _as_sum(node: NodeFacts, partition: Partition) -> str:
    """A partition's bound as a sum, with each part's size and cost in the order of picking."""
    terms = [f"{len(node.S)} in S"]
    terms += [f"{part.cost} of {len(part.members)} in {part.name}" for part in partition.parts]
    terms += [f"{len(partition.rest)} in π0"] * bool(partition.rest)
    return f"{' + '.join(terms)} = {len(node.S) + partition.total}"
