"""The options that decide the search tree, and the checks on a caller's arguments."""

import math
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
# These heuristics ignore constraints, and would lose the required vertices.
_HEURISTICS = ("warm-start", "local-search")
# Two only raise lb, the reach rule is proven only to keep one solution of a root vertex, and the
# others choose the branches themselves.
_IDLE_IN_LISTINGS = ("warm-start", "local-search", "reach", "colouring", "conflicts", "stars")


@dataclass(frozen=True)
class Options:
    """The settings of a search. With the graph, they decide its tree.

    Attributes
    ----------
    k
        Each member may miss at most k − 1 of the others.
    bound
        The upper bound that prunes: "dise" (DisePUB), "pub" or "col".
    rules
        "paper" for the algorithm as published, or "fast" for further pruning rules.
    inprocessing
        Whether the graph is reduced again at each better solution.
    without
        The names of the fast rules that are switched off.
    containing, avoiding
        Only k-plexes with all of the first and none of the second count.

    Examples
    --------
    >>> import kplex, networkx as nx
    >>> print(kplex.max_kplex(nx.karate_club_graph(), k=2, avoiding=0).options)
    k=2 · without #0 · DisePUB · fast rules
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
        """`containing` and `avoiding` in words, such as "with a and b, without c"; or empty."""
        sides = {"with": self.containing, "without": self.avoiding}
        return ", ".join(f"{word} {listed(side, 3)}" for word, side in sides.items() if side)

    @property
    def fixed_lb(self) -> int | None:
        """In a listing, the size that a k-plex must exceed. Otherwise None, as lb rises."""
        return None

    @property
    def is_listing(self) -> bool:
        """Whether the search lists every large maximal k-plex, rather than finding a largest."""
        return self.fixed_lb is not None

    def unconstrained(self) -> "Options":
        """The same options, without `containing` and `avoiding`."""
        return replace(self, containing=(), avoiding=())

    def in_graph(self, graph: "Graph") -> Self:
        """These options with `graph`'s own labels, in its order. Refuses an unknown vertex."""

        def own(given: tuple[Hashable, ...]) -> tuple[Hashable, ...]:
            meant = (graph.find_vertex(v) if isinstance(v, str) else v for v in given)
            return tuple(graph.labels[i] for i in sorted(set(map(graph.index_of, meant))))

        return replace(self, containing=own(self.containing), avoiding=own(self.avoiding))

    def uses(self, rule: str) -> bool:
        """Whether the fast rule named `rule` is at work: switched on, and of use at this k."""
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
    """The settings of a search for every maximal k-plex of at least a given size.

    Attributes
    ----------
    k, bound, rules, inprocessing, without, containing, avoiding
        As in `Options`.
    min_size
        The fewest vertices that a listed k-plex has.

    Examples
    --------
    >>> import kplex
    >>> kplex.list_kplexes([("a", "b")], k=1, min_size=2).options.min_size
    2
    """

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
    """One rule name or several, as a set."""
    return frozenset([rules] if isinstance(rules, str) else rules or ())


def vertex_tuple(vertices: Hashable | Iterable[Hashable]) -> tuple[Hashable, ...]:
    """One vertex, several or None, as a tuple."""
    if vertices is None:
        return ()
    if isinstance(vertices, str | bytes) or not isinstance(vertices, Iterable):
        return (vertices,)
    return tuple(vertices)


def whole_number(name: str, value: object) -> int:
    """`value` as an int, or an `InputError` about `name` if it is not 1, 2, 3 and so on."""
    if isinstance(value, bool) or not isinstance(value, numbers.Integral) or int(value) < 1:
        raise InputError(f"{name} must be a whole number of at least 1, not {value!r}")
    return int(value)


def positive_seconds(time_limit: float) -> float:
    """A time limit, or `InputError` if it is not a number above 0."""
    if not (isinstance(time_limit, numbers.Real) and time_limit > 0):
        raise InputError(f"the time limit must be a number of seconds above 0, not {time_limit!r}")
    return time_limit


def seconds_allowed(time_limit: float | None) -> float:
    """An optional time limit, checked. None becomes infinity."""
    return math.inf if time_limit is None else positive_seconds(time_limit)


def _require_one_of(name: str, value: str, choices: Iterable[str]) -> None:
    if value not in tuple(choices):
        raise InputError(f"{name} must be one of {', '.join(choices)}, not {value!r}")
