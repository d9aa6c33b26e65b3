"""What predict mode asks before each step of a node.

Predict mode: moves that stop at a question, and the score.

The moves run on the search's thread. The screen's snapshot lags behind quick keys, so a question
chosen from it could be passed over.
"""

from collections.abc import Generator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from kplex.explain.explanation import Explanation
from kplex.explain.node_facts import BoundWorking, Part
from kplex.explain.steps import Step
from kplex.text import counted
from kplex_explorer.pictures.board import StepCaption
from kplex_explorer.session.commands import navigation
from kplex_explorer.session.snapshot import RunMode
from kplex_explorer.teaching.questions.on_budget import is_pruned
from kplex_explorer.teaching.questions.on_parts import (
    bound_of,
    cost_of,
    cost_sum,
    dise_of,
    name_of,
    offered,
    which_part,
)
from kplex_explorer.teaching.questions.question import Question, choosing, typing

if TYPE_CHECKING:
    from kplex_explorer.session.session import Session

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


def what_dise(working: BoundWorking, part: Part) -> Question:
    return dise_of(working, part).as_choices()


def what_bound(working: BoundWorking) -> Question:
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


Asking = Generator[float | None, None, Question | None]


def step(session: "Session") -> Asking:
    if not (question := _ahead(session)):
        yield from navigation.step(session)
    return question


def play(session: "Session") -> Asking:
    while not (question := _ahead(session)):
        if session.steps[session.step_number].kind == "optimal":
            break
        session.mode = RunMode.PLAYING
        if not (yield from navigation.step(session)):
            yield 1 / session.steps_a_second
    return question


def _ahead(session: "Session") -> Question | None:
    following = session.steps[session.step_number + 1 :]
    return question_for(session.explanation, following[0]) if following else None


@dataclass
class PredictScore:
    right: int = 0
    answered: int = 0
    skipped: int = 0

    def record(self, was_right: bool | None) -> None:
        self.right += bool(was_right)
        self.answered += was_right is not None
        self.skipped += was_right is None

    def added_to(self, caption: StepCaption, is_at_end: bool) -> StepCaption:
        words = ["predicting"]
        if self.answered:
            words.append(f"{self.right} of {self.answered} right")
        if self.skipped:
            words.append(f"{self.skipped} skipped")
        if is_at_end and not (self.answered or self.skipped):
            words.append("nothing was asked")
            caption = replace(caption, hint="home, then space, stops at each pick and bound")
        return replace(caption, title=f"{caption.title} · {', '.join(words)}")
