"""The ruler: each bound as a bar of |S| and its costs, against a line at lb."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar

from kplex.explain.explanation import Explanation
from kplex.explain.node_facts import BoundWorking, Part, Partition
from kplex.explain.sentences import bound_title
from kplex.options import BOUNDS


@dataclass(frozen=True)
class RulerBar:
    """One bound as a bar: the `members` of S, the cost of each pick, and the `rest`.

    `rest` counts the candidates in no part, at 1 each. It is None while predict mode hides it.
    `parts` are the picks themselves, and `bound` is the name of the bound that made them.
    """

    title: str
    members: int
    costs: tuple[int, ...]
    rest: int | None
    is_final: bool = True
    parts: tuple[Part, ...] = ()
    bound: str = ""

    @classmethod
    def of(
        cls,
        bound: str,
        working: BoundWorking,
        parts: Sequence[Part],
        is_final: bool = True,
        is_secret: bool = False,
    ) -> "RulerBar":
        rest = None if is_secret else len(working.C) - sum(len(part.members) for part in parts)
        costs = tuple(part.cost for part in parts)
        return cls(BOUNDS[bound].title, len(working.S), costs, rest, is_final, tuple(parts), bound)

    @property
    def total(self) -> int:
        return self.members + sum(self.costs) + (self.rest or 0)


@dataclass(frozen=True)
class Ruler:
    """The bars of several bounds at one node, the search's own first, against `lb`.

    `span` is the longest bar once all are final.
    """

    lb: int
    bars: tuple[RulerBar, ...]
    span: int

    has_picks: ClassVar[bool] = True

    @property
    def units(self) -> int:
        """How far it reaches beyond |S|: the budget, and a limited way past lb."""
        beta = self.lb - self.bars[0].members
        return beta + max(2, min(self.span - self.lb, max(6, beta // 2)))

    @property
    def line_labels(self) -> tuple[str, str]:
        """The label of the line at lb, in full and in short."""
        return f"lb {self.lb}, the best so far", f"lb {self.lb}"

    @property
    def outcome_labels(self) -> tuple[str, str]:
        return "S can reach at most", "S can reach"

    def segments(self, bar: RulerBar) -> Iterator[tuple[str, int, int, int]]:
        """A bar's stretches from left to right: a kind, a pick, and from which count to which.

        The kinds are "S", a "cost" for each pick, the "rest" up to lb, and what is "over" lb.
        """
        yield "S", 0, 0, (reached := bar.members)
        for pick, cost in enumerate(bar.costs):
            yield "cost", pick, reached, (reached := min(reached + cost, self.lb))
        yield "rest", 0, reached, (reached := max(reached, min(bar.total, self.lb)))
        yield "over", 0, max(reached, self.lb), max(bar.total, reached, self.lb)

    def prunes(self, bar: RulerBar) -> bool:
        return bar.total <= self.lb

    def outcome(self, bar: RulerBar) -> str:
        if not bar.is_final:
            return f"{bar.total:,} so far"
        verdict = "prunes" if self.prunes(bar) else f"{bar.total - self.lb:,} too many"
        return f"{bar.total:,}: {verdict}"


class PoolRuler(Ruler):
    """The pool rule's ruler: the misses that the cheapest candidates bring, against the room."""

    has_picks = False

    @property
    def line_labels(self) -> tuple[str, str]:
        return f"room for {self.lb} in all", f"room {self.lb}"

    @property
    def outcome_labels(self) -> tuple[str, str]:
        return f"the ▲ bring {self.span:,}", f"▲ bring {self.span:,}"

    def prunes(self, bar: RulerBar) -> bool:
        return True

    def outcome(self, bar: RulerBar) -> str:
        return f"{bar.total - self.lb:,} over: prunes"


def ruler_of(e: Explanation, picks: int, is_decided: bool, is_secret: bool = False) -> Ruler:
    """The search's bound after that many picks, and the others at the same node.

    At a branched node all run against the budget, so what is too many is the size of each one's B.
    """

    def run_of(bound: str) -> Partition:
        is_budgeted = e.verdict == "branched" or e.would_prune(bound)
        return (e.budgeted if is_budgeted else e.partitions)[bound]

    own = e.options.bound
    so_far = RulerBar.of(own, e, e.parts[:picks], is_decided and not is_secret, is_secret)
    so_far = replace(so_far, title=bound_title(e, e.parts[:picks] if is_secret else e.parts))
    if is_secret:
        return Ruler(e.lb, (so_far,), e.lb)
    others = (name for name in e.budgeted if BOUNDS[name].title != so_far.title)
    rivals = [RulerBar.of(name, e, run_of(name).parts) for name in others]
    span = max(each.total for each in (RulerBar.of(own, e, e.parts), *rivals))
    return Ruler(e.lb, (so_far, *rivals), span)
