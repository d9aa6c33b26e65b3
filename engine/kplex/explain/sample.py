"""What a sample of nodes says about the bounds: their slack, and other orders of picks."""

import math
import numbers
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from kplex.errors import InputError, TooLarge
from kplex.explain.best_partition import best_partition
from kplex.explain.node_facts import NodeFacts, Part
from kplex.options import BOUNDS
from kplex.text import counted, listed

Score = Callable[[int, int, int], float]

NO_OVERLAP = (
    "Below k = 3 no candidate misses two members of S, so the parts never overlap: DisePUB, PUB "
    "and every other order of picks give the same bound."
)


@dataclass(frozen=True)
class Slack:
    """How far one bound lies above the true best, on the sampled nodes.

    Attributes
    ----------
    mean, most
        The mean and the largest of ub − the true best.
    exact
        At how many nodes the bound equals the true best.
    example
        The first sampled node whose slack is `most`.

    Examples
    --------
    >>> import kplex, networkx as nx
    >>> slack = kplex.why(nx.karate_club_graph(), k=4).sample.slack
    >>> slack["dise"].mean <= slack["col"].mean
    True
    """

    mean: float
    most: int
    exact: int
    example: int


@dataclass(frozen=True)
class NodeSample:
    """Figures from nodes drawn at random. They estimate the whole search, and are not exact.

    Attributes
    ----------
    seed
        The seed of the draw.
    drawn
        How many nodes were drawn.
    nodes
        The numbers of those at which a bound decided. The other figures are about these.
    slack
        A `Slack` for "dise", "pub" and "col". It is empty if no true best was proven.
    measured
        At how many nodes the true best was proven in time. Only they count towards `slack`.
    unpruned
        At how many nodes DisePUB's greedy picks do not prune.
    missed
        Those of them that another order of picks prunes.
    undecided
        How many of them had too many orders to tell.

    Examples
    --------
    >>> import kplex, networkx as nx
    >>> sample = kplex.why(nx.karate_club_graph(), k=4).sample
    >>> sample.drawn, sample.missed
    (17, ())
    """

    seed: int
    drawn: int
    nodes: tuple[int, ...] = field(repr=False)
    slack: Mapping[str, Slack]
    measured: int
    unpruned: int
    missed: tuple[int, ...]
    undecided: int


@dataclass(frozen=True, repr=False)
class ScoreTrial:
    """How another way to score parts does against dise, on the sampled nodes. It prints in words.

    Each node is judged as it stands. A search with that score would also branch differently.

    Attributes
    ----------
    k
        The k of the search.
    nodes
        How many nodes were tried.
    dise_prunes
        How many of them dise prunes.
    gained
        The nodes that the score prunes and dise does not.
    lost
        The nodes that dise prunes and the score does not.

    Examples
    --------
    >>> import kplex, networkx as nx
    >>> account = kplex.why(nx.karate_club_graph(), k=4)
    >>> account.try_score(lambda size, cost, room: size / cost).lost
    ()
    """

    k: int
    nodes: int
    dise_prunes: int
    gained: tuple[int, ...]
    lost: tuple[int, ...]

    def __repr__(self) -> str:
        if not self.nodes:
            return "There is nothing to try the score on: a bound decided no sampled node."
        lines = [
            f"In a sample of {counted(self.nodes, 'node')}, dise prunes {self.dise_prunes:,}. "
            f"This score gains {counted(len(self.gained), 'prune')} and loses {len(self.lost):,}."
        ]
        for name, nodes in (("gained", self.gained), ("lost", self.lost)):
            if nodes:
                lines.append(f"Nodes {name}: {listed(nodes, name=str)}.")
        return "\n".join(lines + [NO_OVERLAP] * (self.k <= 2))


def is_bounded(node: NodeFacts) -> bool:
    """Whether a bound decided the node, so that the bounds can be compared there."""
    return bool(node.S and node.C) and node.reason in ("bound", "branched")


def measure(
    nodes: Sequence[NodeFacts], true_best: Mapping[int, int], drawn: int, seed: int
) -> NodeSample:
    """The figures of some bounded nodes, given the size of the true best where it is proven."""
    measured = [each for each in nodes if each.node in true_best]
    slack = {
        bound: _slack({each.node: each.ub[bound] - true_best[each.node] for each in measured})
        for bound in (BOUNDS if measured else ())
    }
    unpruned = [each for each in nodes if not each.would_prune("dise")]
    missed, undecided = [], 0
    for each in unpruned:
        try:
            if best_partition(each).total <= each.beta:
                missed.append(each.node)
        except TooLarge:
            undecided += 1
    places = tuple(each.node for each in nodes)
    return NodeSample(
        seed, drawn, places, slack, len(measured), len(unpruned), tuple(missed), undecided
    )


def _slack(by_node: Mapping[int, int]) -> Slack:
    slacks, worst = list(by_node.values()), max(by_node, key=by_node.__getitem__)
    return Slack(sum(slacks) / len(slacks), by_node[worst], slacks.count(0), worst)


def try_score(nodes: Iterable[NodeFacts], k: int, score: Score) -> ScoreTrial:
    """Run Algorithm 5 on each node with `score` in place of dise, and compare the prunes."""
    if not callable(score):
        raise InputError(f"the score must be a function of size, cost and room, not {score!r}")
    verdicts = [(each.node, each.would_prune("dise"), _prunes(each, score)) for each in nodes]
    return ScoreTrial(
        k,
        len(verdicts),
        sum(by_dise for _, by_dise, _ in verdicts),
        tuple(node for node, by_dise, by_score in verdicts if by_score and not by_dise),
        tuple(node for node, by_dise, by_score in verdicts if by_dise and not by_score),
    )


def _prunes(node: NodeFacts, score: Score) -> bool:
    """Whether picking the affordable part of highest score, again and again, pays for all of C."""

    def rating(part: Part) -> tuple[float, int]:
        given = (len(part.members), part.cost, node.room(part.owner))
        value = score(*given)
        if not isinstance(value, numbers.Real) or math.isnan(value):
            raise InputError(f"the score of {given} (size, cost, room) is {value!r}, not a number")
        return float(value), part.cost  # ties go to the larger cost, then to the earlier member

    picks: list[Part] = []
    budget, left = node.beta, len(node.C)
    while parts := [p for p in node.parts_after(picks) if p.members and p.cost <= budget]:
        picks.append(pick := max(parts, key=rating))
        budget, left = budget - pick.cost, left - len(pick.members)
    return left <= budget
