"""The table of pruning rules: each one's name, switch, trace events and wording.

`REASONS` and `VERDICTS` name what can become of a node, indexed by the kernel's outcome code.
"""

import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from kplex.kernel import codes
from kplex.text import counted

Numbers = Mapping[str, int]


class EventNumbers(NamedTuple):
    """The three numbers of a trace event, and those of its node."""

    a: int
    b: int
    c: int
    k: int
    lb: int
    base: int  # |S|, plus the costs of the parts if the finding uses them


@dataclass(frozen=True)
class RuleEvent:
    """A kind of event that a rule notes in the trace, with how to read and word its numbers."""

    event: int
    numbers: Callable[[EventNumbers], Numbers]
    sentence: Callable[[str, str, Numbers], str]
    """From the names of the event's vertex and of `member`, and the numbers."""
    member: Literal["newest", "noted"] | None = None
    """The member of S that was tested against: the last to join, or the event's first number."""
    uses_parts: bool = False
    """Whether it rests on the parts that the bound had just picked."""


@dataclass(frozen=True)
class Rule:
    """A filter or speed-up of the search. `name` is the option, `title` and `meaning` are shown."""

    name: str
    title: str
    meaning: str
    addition: str = ""
    """The line that it adds to the paper's pseudocode."""
    flag: int = 0
    """Its bit in `Settings.rules`, if the kernel can switch it."""
    drop: RuleEvent | None = None
    """How it removes a candidate."""
    prune: RuleEvent | None = None
    outcome: int | None = None
    """The kernel's code for a node that it prunes, as `prune` tells."""
    ks: range = range(1, sys.maxsize)
    """At any other k it costs more than it saves, and stays idle."""


def _cone_numbers(e: EventNumbers) -> Numbers:
    gamma = 0 if e.b else 2
    return {"cone": e.a, "gamma": gamma, "ub": e.a + 2 * e.k - gamma, "lb": e.lb}


def _too_small(holding: str, sum_: str, n: Numbers) -> str:
    return (
        f"so here a k-plex with {holding} has at most {sum_} = {n['ub']} vertices, "
        f"which does not beat lb {n['lb']}"
    )


def _loss_sentence(v: str, _: str, n: Numbers) -> str:
    allowed = f"only {n['k'] - 1}" if n["k"] > 1 else "none"
    return f"{v} misses {counted(n['loss'], 'member')} of S, and may miss {allowed}"


def _cone_sentence(v: str, member: str, n: Numbers) -> str:
    pair = "are not adjacent and share" if n["gamma"] else "share"
    sum_ = f"{n['cone']} + 2k{' − 2' if n['gamma'] else ''}"
    shared = counted(n["cone"], "neighbour")
    return f"{v} and {member} {pair} {shared}, {_too_small('both', sum_, n)}"


def _degree_numbers(e: EventNumbers) -> Numbers:
    return {"degree": e.a, "ub": e.a + e.k, "lb": e.lb}


def _degree_sentence(v: str, _: str, n: Numbers) -> str:
    neighbours, sum_ = counted(n["degree"], "neighbour"), f"{n['degree']} + k"
    return f"{v} has {neighbours} in S and C, {_too_small('it', sum_, n)}"


def _reach_numbers(e: EventNumbers) -> Numbers:
    return {"radius": e.a, "size": e.b, "needed": e.lb + 1 - e.k, "lb": e.lb}


def _reach_sentence(v: str, _: str, n: Numbers) -> str:
    return (
        f"to beat lb {n['lb']}, {v} and those within {counted(n['radius'], 'hop')} need "
        f"{counted(n['needed'], 'neighbour')} each. Peeling off those with fewer "
        f"from the {counted(n['size'], 'vertex', 'vertices')} there takes {v} too"
    )


def _look_ahead_numbers(e: EventNumbers) -> Numbers:
    terms = {"base": e.base, "neighbours": e.a, "strangers": e.b, "owners_missed": e.c}
    return {**terms, "ub": e.base + 1 + e.a + e.b - e.c, "lb": e.lb}


def _look_ahead_sentence(v: str, _: str, n: Numbers) -> str:
    used = f", less {n['owners_missed']} for room that it uses up" if n["owners_missed"] else ""
    return (
        f"with {v}, the bound would be {n['base']} for S and the parts, 1 for itself and "
        f"{n['neighbours'] + n['strangers']} for the rest{used}. "
        f"That makes {n['ub']}, which does not beat lb {n['lb']}"
    )


def _pool_drop_sentence(v: str, _: str, n: Numbers) -> str:
    return (
        f"the members short of room can take {counted(n['pool'], 'more miss', 'more misses')} "
        f"between them. {v} would use {n['loss']}, and the others needed to beat lb {n['lb']} "
        f"at least {n['others']}"
    )


def _pool_numbers(e: EventNumbers) -> Numbers:
    return {"used": e.a, "pool": e.b, "crowded": e.c, "needed": e.lb + 1 - e.base, "lb": e.lb}


def _pool_sentence(_: str, __: str, n: Numbers) -> str:
    return (
        f"to beat lb {n['lb']}, {counted(n['needed'], 'candidate')} must join, and even the "
        f"cheapest bring {counted(n['used'], 'miss', 'misses')} to the "
        f"{counted(n['crowded'], 'member')} short of room, who can take only "
        f"{n['pool']} between them"
    )


def _pair_numbers(e: EventNumbers) -> Numbers:
    return {"common": e.b, "room": e.c, "ub": e.base + 1 + e.b + e.c, "lb": e.lb}


def _pair_sentence(v: str, member: str, n: Numbers) -> str:
    return (
        f"{v} and {member} share {counted(n['common'], 'neighbour')} in C, and would have room "
        f"for {n['room']} others. With S and itself that makes {n['ub']}, which does not beat "
        f"lb {n['lb']}"
    )


_ALWAYS = (
    Rule(
        "loss",
        "too many non-neighbours",
        "drop a candidate that misses k members",
        drop=RuleEvent(codes.DROP_LOSS, lambda e: {"loss": e.a, "k": e.k}, _loss_sentence),
    ),
    Rule(
        "saturated",
        "saturated member",
        "drop a candidate that a member with no room misses",
        addition="also drop any that a member with no room misses",
        drop=RuleEvent(
            codes.DROP_SATURATED,
            lambda _: {},
            lambda v, member, _: f"{v} is not adjacent to {member}, which has no room left",
            member="noted",
        ),
    ),
    Rule(
        "property 2",
        "Property 2",
        "drop a candidate that shares too few neighbours with the newest member",
        addition="while |S| ≤ 2, also drop by Property 2",
        drop=RuleEvent(codes.DROP_CONE, _cone_numbers, _cone_sentence, member="newest"),
    ),
)
_FAST = (
    Rule(
        "warm-start",
        "warm-start rule",
        "look for a larger first solution in some vertices' neighbourhoods",
        addition="also try the neighbourhoods of some vertices",
    ),
    Rule(
        "peel",
        "peel rule",
        "apply Property 2 to a root vertex's neighbours until none fails it",
        addition="repeat Property 2 on the root vertex's neighbours",
        flag=codes.PEEL,
        drop=RuleEvent(codes.DROP_PEEL, _cone_numbers, _cone_sentence, member="newest"),
    ),
    Rule(
        "reach",
        "reach rule",
        "while lb < 2k − 2, keep the vertices that a root vertex's solution can reach",
        addition="keep only what the root vertex's solution can reach",
        flag=codes.REACH,
        prune=RuleEvent(codes.BALL, _reach_numbers, _reach_sentence),
        outcome=codes.PRUNED_BY_REACH,
    ),
    Rule(
        "degree",
        "degree rule",
        "apply Property 1 inside S ∪ C",
        addition="apply Property 1 inside S ∪ C",
        flag=codes.DEGREE,
        drop=RuleEvent(codes.DROP_DEGREE, _degree_numbers, _degree_sentence),
        prune=RuleEvent(codes.WEAK_MEMBER, _degree_numbers, _degree_sentence),
        outcome=codes.PRUNED_BY_DEGREE,
    ),
    Rule(
        "look-ahead",
        "look-ahead rule",
        "below k = 15, drop a candidate whose joining would bring the bound down to lb",
        ks=range(1, 15),
        addition="drop any whose joining would bring ub down to lb",
        flag=codes.LOOK_AHEAD,
        drop=RuleEvent(
            codes.DROP_LOOK_AHEAD, _look_ahead_numbers, _look_ahead_sentence, uses_parts=True
        ),
    ),
    Rule(
        "pool",
        "pool rule",
        "from k = 5, prune if the members' total room is too small for the candidates needed",
        addition="the β + 1 cheapest must fit in the pooled room",
        flag=codes.POOL,
        drop=RuleEvent(
            codes.DROP_POOL,
            lambda e: {"loss": e.a, "others": e.b, "pool": e.c, "lb": e.lb},
            _pool_drop_sentence,
        ),
        prune=RuleEvent(codes.POOL_OVERDRAWN, _pool_numbers, _pool_sentence),
        outcome=codes.PRUNED_BY_POOL,
        ks=range(5, sys.maxsize),
    ),
    Rule(
        "pairs",
        "pair rule",
        "from k = 5, apply Property 2 between members and candidates, at every fourth size of C",
        addition="apply Property 2 to each member and candidate",
        flag=codes.PAIRS,
        drop=RuleEvent(codes.DROP_PAIR, _pair_numbers, _pair_sentence, member="noted"),
        ks=range(5, sys.maxsize),
    ),
    Rule(
        "fixpoint",
        "fixpoint rule",
        "repeat the rules that drop candidates until C stops shrinking",
        flag=codes.FIXPOINT,
    ),
    Rule(
        "binary",
        "binary rule",
        "branch on one candidate, in or out, instead of on all of B",
        addition="branch on one candidate: in S, or out of C",
        flag=codes.BINARY,
    ),
    Rule(
        "weakest",
        "weakest rule",
        "from k = 10, if over 72% of C must join, branch on the candidate of least degree",
        addition="branch on the candidate of least degree",
        flag=codes.WEAKEST,
        ks=range(10, sys.maxsize),
    ),
    Rule(
        "colouring",
        "colouring rule",
        "at k = 1, bound by independent sets, and move vertices between them to fit in more",
        addition="take independent sets instead, and recolour",
        flag=codes.COLOURING,
        ks=range(1, 2),
    ),
    Rule(
        "conflicts",
        "conflict rule",
        "at k = 1, a candidate costs nothing if it leaves some independent sets without a vertex",
        addition="merge a candidate with the sets that it conflicts with",
        flag=codes.CONFLICTS,
        ks=range(1, 2),
    ),
    Rule(
        "stars",
        "star rule",
        "from lb = 12k, a candidate and one more than it may miss cannot all join",
        addition="then take stars, which cost one less than their size",
        flag=codes.STARS,
        ks=range(2, sys.maxsize),
    ),
    Rule(
        "local-search",
        "local-search rule",
        "in a long search, look for a larger solution by adding, swapping and dropping vertices",
        addition="now and then, try to beat lb by local search",
    ),
)

FAST_RULES = {rule.name: rule for rule in _FAST}
RULES = {rule.name: rule for rule in _ALWAYS} | FAST_RULES


_REASONS = {
    codes.BRANCHED: "branched",
    codes.IMPROVED: "improved",
    codes.PRUNED_BY_BOUND: "bound",
    codes.PRUNED_EMPTY: "no candidates",
    codes.LOST_REQUIRED: "lost required",
    codes.LISTED: "listed",
    codes.NOT_MAXIMAL: "not maximal",
    **{rule.outcome: name for name, rule in RULES.items() if rule.outcome},
}
REASONS = tuple(_REASONS[outcome] for outcome in range(codes.OUTCOMES))
_UNPRUNED = ("branched", "improved", "listed")
VERDICTS = tuple(reason if reason in _UNPRUNED else "pruned" for reason in REASONS)
