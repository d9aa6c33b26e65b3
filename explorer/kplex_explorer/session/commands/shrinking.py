"""Commands that show the reduced graph at another lb, or animate the reductions that led to it."""

from __future__ import annotations

from collections.abc import Generator
from dataclasses import replace
from typing import TYPE_CHECKING

from kplex.reduce.levels import ReductionRound
from kplex_explorer.pictures.shrinking import (
    MOST_WITHOUT_WAVES,
    level_seconds,
    round_seconds,
    waves_of,
)
from kplex_explorer.session.controller import Job
from kplex_explorer.session.snapshot import WHOLE_GRAPH, RunMode

if TYPE_CHECKING:
    from kplex_explorer.session.reduction_animation import ReductionAnimation
    from kplex_explorer.session.session import Session

_SECONDS_A_FRAME = 0.07
_MOST_OVERTIME = 1.5
_SECONDS_A_GENERATION = 0.8
# A chain of vertices can make thousands of generations, so the later ones play as one.
_MOST_GENERATION_STOPS = 20


def browse_level(session: Session, lb: int) -> None:
    """Show the graph as reduced for this lb, without moving in the search."""
    session.browsed_lb, session.answer = lb, None


def neighbouring_level(session: Session, direction: int) -> None:
    """Show the graph at the next lower (−1) or higher (1) lb that it was reduced for."""
    known = [WHOLE_GRAPH, *session.instance.reduction.levels]
    place = known.index(session.shown_level()[0]) + direction
    browse_level(session, known[max(0, min(place, len(known) - 1))])


def add_rounds(session: Session, animation: ReductionAnimation, first: int) -> int:
    """Add the reduction rounds from index `first` on. Returns how many rounds there are now."""
    reduction = session.instance.reduction
    while first < len(reduction.rounds):
        done = reduction.rounds[first]
        rounds = reduction.levels[done.lb].rounds[done.number - 1 :]
        animation.add(rounds, first, level_seconds(rounds, session.removals.tallies[first]))
        first += len(rounds)
    return first


def has_waves(session: Session, rounds_done: int) -> bool:
    """Whether the graph after so many rounds is large enough for its removals to be animated."""
    return session.removals.tallies[rounds_done].vertices > MOST_WITHOUT_WAVES


def play_to_end(session: Session, animation: ReductionAnimation, linger: float = 1.2) -> Job:
    """Play the rest of an animation, then wait `linger` seconds, or longer for the zoom."""
    if animation.overtime >= 0:
        return
    session.animation = animation
    try:
        yield _SECONDS_A_FRAME
        while animation.overtime < linger + _MOST_OVERTIME * session.map_layout.is_closing_in:
            animation.tick()
            yield _SECONDS_A_FRAME
    finally:
        session.animation = None


def generation_stops(session: Session, done: ReductionRound) -> int:
    """How many of a round's generations are steps of their own, before the round's own step."""
    place = session.rounds_until(done.lb, done.number) - 1
    generations = session.removals.cascade(place).generations if has_waves(session, place) else 0
    return min(generations, _MOST_GENERATION_STOPS) if generations > 1 else 0


def play_round(
    session: Session, done: ReductionRound, generation: int
) -> Generator[float | None, None, bool]:
    """Animate a generation of a round or, after the last stop, the rest of the round.

    Returns whether that took time, which it does not in a small graph.
    """
    place, stops = session.rounds_until(done.lb, done.number) - 1, generation_stops(session, done)
    session.generation = generation if generation <= stops else None
    if not has_waves(session, place):
        return False
    cascade, before = session.removals.cascade(place), session.removals.tallies[place]
    told = generation - 1 if generation > 1 else -1  # The barred vertices go with the first.
    last = session.generation or cascade.generations
    part = replace(
        done,
        vertices_by_degree=cascade.count_until(last) - cascade.count_until(told),
        edges_with_vertices=cascade.edges_until(last) - cascade.edges_until(told),
        edges_by_cone=0 if session.generation else done.edges_by_cone,
    )
    seconds = _SECONDS_A_GENERATION if stops else round_seconds(done, before)
    start = replace(before, by_degree=before.by_degree + cascade.edges_until(told))
    if not (waves := waves_of([part], start, seconds)):
        return False
    animation = session.new_animation()
    animation.add_waves(waves, place)
    yield from play_to_end(session, animation, linger=0)
    return True


def replay_shrinking(session: Session) -> Job:
    """Replay every reduction so far: animated on the map, or one small graph after another."""
    session.mode, levels = RunMode.REPLAYING, session.instance.reduction.levels
    browse_level(session, WHOLE_GRAPH)
    yield 0.6 / session.steps_a_second
    if has_waves(session, 0):
        add_rounds(session, animation := session.new_animation(), 0)
        try:
            yield from play_to_end(session, animation)
        finally:
            browse_level(session, animation.wave.lb if animation.overtime < 0 else max(levels))
        return
    for lb in list(levels):
        browse_level(session, lb)
        yield 0.6 / session.steps_a_second
