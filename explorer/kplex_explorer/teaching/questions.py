"""What predict mode asks before each step of a node."""

from kplex.explaining.explanation import Explanation
from kplex.explaining.steps import Step
from kplex.explaining.working import Part, Working
from kplex.text import counted
from kplex_explorer.teaching.drills.budget import is_pruned
from kplex_explorer.teaching.drills.parts import (
    bound_of,
    cost_of,
    cost_sum,
    dise_of,
    name_of,
    offered,
    which_part,
)
from kplex_explorer.teaching.drills.question import Question, choosing, typing

__all__ = ["Question", "question_for", "what_bound", "what_dise", "which_part"]


def question_for(explanation: Explanation, step: Step) -> Question | None:
    """What to ask before `step` is revealed, if it leaves anything to predict."""
    e = explanation
    if step.kind == "verdict" and e.S and e.C and e.reason in ("bound", "branched"):
        return is_pruned(e)
    if step.kind != "pick":
        return None
    *done, part = e.parts[: step.picks]
    if part.owner is None:
        return _colour_cost(e.k, part)
    budget = e.beta - sum(each.cost for each in done)
    if e.options.bound == "pub":
        return _next_in_order(e, done, part, budget) or cost_of(e, part).as_choices()
    # The answer to either question gives away the other's, so they take turns.
    which = which_part(e, done, part, budget) if step.picks % 2 else None
    return which or what_dise(e, part)


def what_dise(working: Working, part: Part) -> Question:
    return dise_of(working, part).as_choices()


def what_bound(working: Working) -> Question:
    return bound_of(working, "dise").as_choices()


def _next_in_order(e: Explanation, done: list[Part], part: Part, budget: int) -> Question | None:
    parts = offered(e, done, part)
    if len(parts) < 2:
        return None
    idle = " or, under the fast rules, may save nothing" if e.options.rules == "fast" else ""
    return choosing(
        f"Which π does PUB take next? The budget β is {budget}.",
        [name_of(p) for p in parts],
        [parts.index(part)],
        f"PUB goes through S once, in order, passing over parts that cost more than β{idle}. "
        f"Next is {name_of(part)}: {cost_sum(e, part)}.",
        [(place, "That spends more than β.") for place, p in enumerate(parts) if p.cost > budget],
    )


def _colour_cost(k: int, part: Part) -> Question:
    size = len(part.members)
    return typing(
        f"The next independent set has {counted(size, 'candidate')}, and k = {k}. Its cost?",
        part.cost,
        f"cost = min(k {k}, size {size}) = {part.cost}.",
        [
            (size, "That is its size. At most k of them can join."),
            (k, "No more can join than the set holds."),
            (k - 1, "Each may miss k − 1 others, which with itself makes k."),
        ],
    ).as_choices()
