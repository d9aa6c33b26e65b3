"""What decides the search tree, besides the graph."""

import numbers
import sys
from collections.abc import Iterable
from dataclasses import dataclass

from kplex.bounds import BOUNDS as BOUNDS
from kplex.errors import InputError
from kplex.rules import FAST_RULES as FAST_RULES

RULE_SETS = ("paper", "fast")
# Each thread has its own workspace, so a mistyped count would exhaust memory.
MOST_THREADS = 1024


@dataclass(frozen=True)
class Options:
    """`without` names fast rules to switch off."""

    k: int
    bound: str = "dise"
    rules: str = "paper"
    inprocessing: bool = True
    without: frozenset[str] = frozenset()

    def __post_init__(self) -> None:
        object.__setattr__(self, "k", whole_number("k", self.k))
        _require_one_of("bound", self.bound, BOUNDS)
        _require_one_of("rules", self.rules, RULE_SETS)
        for rule in self.without:
            _require_one_of("a rule to switch off", rule, FAST_RULES)
        if self.without and self.rules != "fast":
            raise InputError("only the fast rules can be switched off, and rules is 'paper'")

    def uses(self, rule: str) -> bool:
        is_on = self.rules == "fast" and rule not in self.without
        return is_on and min(self.k, sys.maxsize - 1) in FAST_RULES[rule].ks

    def __str__(self) -> str:
        words = [f"k={self.k}", BOUNDS[self.bound].title, f"{self.rules} rules"]
        if self.without:
            words[-1] += f" without {', '.join(sorted(self.without))}"
        if not self.inprocessing:
            words.append("no inprocessing")
        return " · ".join(words)


def rule_names(rules: str | Iterable[str]) -> frozenset[str]:
    """One name or several, as a set."""
    return frozenset([rules] if isinstance(rules, str) else rules)


def whole_number(name: str, value: object) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral) or int(value) < 1:
        raise InputError(f"{name} must be a whole number of at least 1, not {value!r}")
    return int(value)


def _require_one_of(name: str, value: str, choices: Iterable[str]) -> None:
    if value not in tuple(choices):
        raise InputError(f"{name} must be one of {', '.join(choices)}, not {value!r}")
