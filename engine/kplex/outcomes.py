"""What can become of a node, in words, by the kernel's code for it."""

from kplex.kernel import codes
from kplex.rules import RULES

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
