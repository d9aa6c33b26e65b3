"""What decides the search tree, besides the graph."""

import numbers
import sys
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Self

from kplex.bounds import BOUNDS as BOUNDS
from kplex.errors import InputError
from kplex.rules import FAST_RULES as FAST_RULES
from kplex.text import listed

if TYPE_CHECKING:
    from kplex.graph import Graph

RULE_SETS = ("paper", "fast")
# Each thread has its own workspace, so a mistyped count would exhaust memory.
MOST_THREADS = 1024
# These roam freely, and would lose the required vertices.
_HEURISTICS = ("warm-start", "local-search")
# Two only raise lb, and the reach rule is proven only to keep one solution of a root vertex.
_IDLE_IN_LISTINGS = ("warm-start", "local-search", "reach")


@dataclass(frozen=True)
class Options:
    """`without` names fast rules to switch off.

    Only the k-plexes count that hold all of `containing` and none of `avoiding`.
    """

    k: int
    bound: str = "dise"
    rules: str = "paper"
    inprocessing: bool = True
    without: frozenset[str] = frozenset()
    containing: tuple[Hashable, ...] = ()
    avoiding: tuple[Hashable, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "k", whole_number("k", self.k))
        _require_one_of("bound", self.bound, BOUNDS)
        _require_one_of("rules", self.rules, RULE_SETS)
        for rule in self.without:
            _require_one_of("a rule to switch off", rule, FAST_RULES)
        if self.without and self.rules != "fast":
            raise InputError("only the fast rules can be switched off, and rules is 'paper'")
        if both := [v for v in self.containing if v in self.avoiding]:
            raise InputError(f"{listed(both)} cannot be both required and avoided")

    @property
    def constraints(self) -> str:
        """In words, such as "with a and b, without c"; empty if there are none."""
        sides = {"with": self.containing, "without": self.avoiding}
        return ", ".join(f"{word} {listed(side, 3)}" for word, side in sides.items() if side)

    @property
    def fixed_lb(self) -> int | None:
        """A listing's lb, which never rises."""
        return None

    @property
    def is_listing(self) -> bool:
        return self.fixed_lb is not None

    def unconstrained(self) -> "Options":
        return replace(self, containing=(), avoiding=())

    def in_graph(self, graph: "Graph") -> Self:
        """With the graph's own labels, in its order. An unknown vertex is refused."""

        def own(given: tuple[Hashable, ...]) -> tuple[Hashable, ...]:
            meant = (graph.find_vertex(v) if isinstance(v, str) else v for v in given)
            return tuple(graph.labels[i] for i in sorted(set(map(graph.index_of, meant))))

        return replace(self, containing=own(self.containing), avoiding=own(self.avoiding))

    def uses(self, rule: str) -> bool:
        if self.containing and rule in _HEURISTICS:
            return False
        is_on = self.rules == "fast" and rule not in self.without
        return is_on and min(self.k, sys.maxsize - 1) in FAST_RULES[rule].ks

    def __str__(self) -> str:
        words = [f"k={self.k}", BOUNDS[self.bound].title, f"{self.rules} rules"]
        if self.without:
            words[-1] += f" without {', '.join(sorted(self.without))}"
        if not self.inprocessing:
            words.append("no inprocessing")
        if self.constraints:
            words.insert(1, self.constraints)
        return " · ".join(words)


@dataclass(frozen=True)
class ListingOptions(Options):
    """The search for every maximal k-plex of at least `min_size` vertices."""

    min_size: int = 1

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "min_size", whole_number("the least size", self.min_size))

    @property
    def fixed_lb(self) -> int:
        return self.min_size - 1

    def uses(self, rule: str) -> bool:
        return rule not in _IDLE_IN_LISTINGS and super().uses(rule)

    def __str__(self) -> str:
        return f"{super().__str__()} · listing from size {self.min_size}"


def for_listing(options: Options, min_size: int | None) -> Options:
    """The same options for a listing from that size, if one is given."""
    return options if min_size is None else ListingOptions(**vars(options), min_size=min_size)


def rule_names(rules: str | Iterable[str]) -> frozenset[str]:
    """One name or several, as a set."""
    return frozenset([rules] if isinstance(rules, str) else rules or ())


def vertex_tuple(vertices: Hashable | Iterable[Hashable]) -> tuple[Hashable, ...]:
    """One vertex or several."""
    if vertices is None:
        return ()
    if isinstance(vertices, str | bytes) or not isinstance(vertices, Iterable):
        return (vertices,)
    return tuple(vertices)


def whole_number(name: str, value: object) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral) or int(value) < 1:
        raise InputError(f"{name} must be a whole number of at least 1, not {value!r}")
    return int(value)


def _require_one_of(name: str, value: str, choices: Iterable[str]) -> None:
    if value not in tuple(choices):
        raise InputError(f"{name} must be one of {', '.join(choices)}, not {value!r}")
