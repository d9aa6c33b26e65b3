"""Commands that show the graph at another lb, or play the waves that take it there."""

from __future__ import annotations

from collections.abc import Generator
from typing import TYPE_CHECKING

from kplex.reduce.levels import ReductionRound
from kplex_explorer.pictures.shrinking import MOST_WITHOUT_WAVES, level_seconds, round_seconds
from kplex_explorer.session.controller import Job
from kplex_explorer.session.snapshot import WHOLE_GRAPH, RunMode

if TYPE_CHECKING:
    from kplex_explorer.session.reduction_animation import ReductionAnimation
    from kplex_explorer.session.session import Session

_SECONDS_A_FRAME = 0.07
_MOST_OVERTIME = 1.5


def browse_level(session: Session, lb: int) -> None:
    session.browsed_lb, session.answer = lb, None


def neighbouring_level(session: Session, direction: int) -> None:
    known = [WHOLE_GRAPH, *session.instance.reduction.levels]
    place = known.index(session.shown_level()[0]) + direction
    browse_level(session, known[max(0, min(place, len(known) - 1))])


def add_rounds(session: Session, show: ReductionAnimation, first: int) -> int:
    """Queue the rounds so far from that one on, an lb at a time. Returns how many there are."""
    reduction = session.instance.reduction
    while first < len(reduction.rounds):
        done = reduction.rounds[first]
        rounds = reduction.levels[done.lb].rounds[done.number - 1 :]
        show.add(rounds, first, level_seconds(rounds, session.removals.tallies[first]))
        first += len(rounds)
    return first


def has_waves(session: Session, rounds_done: int) -> bool:
    return session.removals.tallies[rounds_done].vertices > MOST_WITHOUT_WAVES


def play_out(session: Session, show: ReductionAnimation, linger: float = 1.2) -> Job:
    """Frame by frame to the end of a show, and on while the view closes in or `linger` lasts."""
    if show.overtime >= 0:
        return
    session.show = show
    try:
        yield _SECONDS_A_FRAME
        while show.overtime < linger + _MOST_OVERTIME * session.mapper.is_closing_in:
            show.tick()
            yield _SECONDS_A_FRAME
    finally:
        session.show = None


def play_round(session: Session, done: ReductionRound) -> Generator[float | None, None, bool]:
    """The waves of the current step's round. False if the graph is too small to need any."""
    place = session.rounds_until(done.lb, done.number) - 1
    if not has_waves(session, place):
        return False
    show = session.new_show()
    show.add([done], place, round_seconds(done, session.removals.tallies[place]))
    yield from play_out(session, show, linger=0)
    return True


def replay_shrinking(session: Session) -> Job:
    """Every reduction so far: as waves on a map, or else one graph after another."""
    session.mode, levels = RunMode.REPLAYING, session.instance.reduction.levels
    browse_level(session, WHOLE_GRAPH)
    yield 0.6 / session.steps_a_second
    if has_waves(session, 0):
        add_rounds(session, show := session.new_show(), 0)
        try:
            yield from play_out(session, show)
        finally:
            browse_level(session, show.wave.lb if show.overtime < 0 else max(levels))
        return
    for lb in list(levels):
        browse_level(session, lb)
        yield 0.6 / session.steps_a_second
