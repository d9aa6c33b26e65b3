"""Predict mode: moves that stop at a question, and the score.

The moves run on the search's thread. The screen's snapshot lags behind quick keys, so a question
chosen from it could be passed over.
"""

from collections.abc import Generator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from kplex_explorer.driving import navigation
from kplex_explorer.driving.snapshot import Mode
from kplex_explorer.pictures.board import Saying
from kplex_explorer.teaching.drills.question import Question
from kplex_explorer.teaching.questions import question_for

if TYPE_CHECKING:
    from kplex_explorer.driving.session import Session

Asking = Generator[float | None, None, Question | None]


def step(session: "Session") -> Asking:
    if not (question := _ahead(session)):
        yield from navigation.step(session)
    return question


def play(session: "Session") -> Asking:
    while not (question := _ahead(session)):
        if session.steps[session.step_number].kind == "optimal":
            break
        session.mode = Mode.PLAYING
        if not (yield from navigation.step(session)):
            yield 1 / session.steps_a_second
    return question


def _ahead(session: "Session") -> Question | None:
    following = session.steps[session.step_number + 1 :]
    return question_for(session.explanation, following[0]) if following else None


@dataclass
class Score:
    right: int = 0
    answered: int = 0
    skipped: int = 0

    def record(self, was_right: bool | None) -> None:
        self.right += bool(was_right)
        self.answered += was_right is not None
        self.skipped += was_right is None

    def added_to(self, caption: Saying, is_at_end: bool) -> Saying:
        words = ["predicting"]
        if self.answered:
            words.append(f"{self.right} of {self.answered} right")
        if self.skipped:
            words.append(f"{self.skipped} skipped")
        if is_at_end and not (self.answered or self.skipped):
            words.append("nothing was asked")
            caption = replace(caption, hint="home, then space, stops at each pick and bound")
        return replace(caption, title=f"{caption.title} · {', '.join(words)}")
