"""Predict mode: stepping that stops to ask what the search does next, and the score.

`step` and `play` are session commands, and run on the search's thread. The screen's snapshot lags
behind quick keys, so a question chosen from it could be passed over.
"""

from collections.abc import Generator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from kplex.explain.explanation import Explanation
from kplex.explain.node_facts import Part
from kplex.explain.steps import Step
from kplex.text import counted, named
from kplex_explorer.pictures.board import StepCaption
from kplex_explorer.session.commands import navigation
from kplex_explorer.session.snapshot import RunMode
from kplex_explorer.teaching.questions import on_parts
from kplex_explorer.teaching.questions.on_budget import is_pruned
from kplex_explorer.teaching.questions.question import Question, choosing, typing

if TYPE_CHECKING:
    from kplex_explorer.session.session import Session


CommandToQuestion = Generator[float | None, None, Question | None]


def step(session: "Session") -> CommandToQuestion:
    """Returns the question on the next step or, if there is none, takes that step."""
    if not (question := _next_question(session)):
        yield from navigation.step(session)
    return question


def play(session: "Session") -> CommandToQuestion:
    """Plays the search up to the next question, and returns it."""
    while not (question := _next_question(session)):
        if session.steps[session.step_number].kind == "optimal":
            break
        session.mode = RunMode.PLAYING
        if not (yield from navigation.step(session)):
            yield 1 / session.steps_a_second
    return question


def _next_question(session: "Session") -> Question | None:
    following = session.steps[session.step_number + 1 :]
    return question_for(session.explanation, following[0]) if following else None


def question_for(e: Explanation, step: Step) -> Question | None:
    """What to ask before `step` is revealed, if it leaves anything to predict."""
    if step.kind == "verdict" and e.S and e.C and e.reason in ("bound", "branched"):
        return is_pruned(e)
    if step.kind != "pick":
        return None
    *done, part = e.parts[: step.picks]
    if part.rule == "stars":
        return _star_cost(part)
    if part.rule == "conflicts":
        return _conflict_cost(part)
    if part.owner is None:
        return _colour_cost(e.k, part)
    budget = e.beta - sum(each.cost for each in done)
    if e.options.bound == "pub":
        return _next_in_order(e, done, part, budget) or on_parts.cost_of(e, part).as_choices()
    # The answer to either question gives away the other's, so they take turns.
    which = on_parts.which_part(e, done, part, budget) if step.picks % 2 else None
    return which or on_parts.dise_of(e, part).as_choices()


def _next_in_order(e: Explanation, done: list[Part], part: Part, budget: int) -> Question | None:
    """Asks which π PUB takes next. None if only one is left."""
    parts = on_parts.offered(e, done, part)
    if len(parts) < 2:
        return None
    idle = " or, under the fast rules, may save nothing" if e.options.rules == "fast" else ""
    return choosing(
        f"Which π does PUB take next? The budget β is {budget}.",
        [on_parts.name_of(p) for p in parts],
        [parts.index(part)],
        f"PUB goes through S once, in order, passing over parts that cost more than β{idle}. "
        f"Next is {on_parts.name_of(part)}: {on_parts.cost_sum(e, part)}.",
        [(place, "That spends more than β.") for place, p in enumerate(parts) if p.cost > budget],
    )


def _star_cost(part: Part) -> Question:
    centre, size, room = named(part.members[0]), len(part.members), part.cost - 1
    return typing(
        f"The next star is {centre} and {counted(size - 1, 'candidate')} that it misses. "
        f"It has room for {room}. The star's cost?",
        part.cost,
        f"With {centre}, only {room} of the others can join: cost = 1 + {room} = {part.cost}.",
        [(size, "That is its size. They cannot all join."), (room, f"You forgot {centre} itself.")],
    ).as_choices()


def _conflict_cost(part: Part) -> Question:
    centre, sets = named(part.members[0]), counted(part.cost, "independent set")
    return typing(
        f"The next part is {centre} and {sets} that it conflicts with. Its cost?",
        part.cost,
        f"Each set costs 1. If {centre} joins, one set gives no vertex, so cost = {part.cost}.",
        [
            (part.cost + 1, f"{centre} goes free: it can only join in place of a set's vertex."),
            (len(part.members), "That is its size. At most one of each set can join."),
        ],
    ).as_choices()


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


@dataclass
class PredictScore:
    """How many predictions were right, answered and skipped."""

    right: int = 0
    answered: int = 0
    skipped: int = 0

    def record(self, was_right: bool | None) -> None:
        """Counts one question. None means that it was skipped."""
        self.right += bool(was_right)
        self.answered += was_right is not None
        self.skipped += was_right is None

    def added_to(self, caption: StepCaption, is_at_end: bool) -> StepCaption:
        """The caption with the score added to its title."""
        words = ["predicting"]
        if self.answered:
            words.append(f"{self.right} of {self.answered} right")
        if self.skipped:
            words.append(f"{self.skipped} skipped")
        if is_at_end and not (self.answered or self.skipped):
            words.append("nothing was asked")
            caption = replace(
                caption, hint="press home and space to be asked at each pick and bound"
            )
        return replace(caption, title=f"{caption.title} · {', '.join(words)}")
