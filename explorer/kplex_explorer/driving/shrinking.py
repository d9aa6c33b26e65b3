"""Commands that show the graph at another lb."""

from __future__ import annotations

from typing import TYPE_CHECKING

from kplex_explorer.driving.controller import Job
from kplex_explorer.driving.snapshot import WHOLE_GRAPH, Mode

if TYPE_CHECKING:
    from kplex_explorer.driving.session import Session


def browse_level(session: Session, lb: int) -> None:
    session.browsed_lb, session.answer = lb, None


def neighbouring_level(session: Session, direction: int) -> None:
    known = [WHOLE_GRAPH, *session.instance.reduction.levels]
    place = known.index(session.shown_level()[0]) + direction
    browse_level(session, known[max(0, min(place, len(known) - 1))])


def replay_shrinking(session: Session) -> Job:
    """Each graph so far in turn, at the pace of play."""
    session.mode = Mode.REPLAYING
    for lb in [WHOLE_GRAPH, *session.instance.reduction.levels]:
        browse_level(session, lb)
        yield 0.6 / session.steps_a_second
