"""Commands that move through the search. Each is a job for the controller."""

from __future__ import annotations

from collections.abc import Generator
from typing import TYPE_CHECKING

from kplex.text import counted
from kplex_explorer.driving.controller import Job
from kplex_explorer.driving.shrinking import add_rounds, has_waves, play_out, play_round
from kplex_explorer.driving.snapshot import Answer, Mode

if TYPE_CHECKING:
    from kplex.searching.moves import Move
    from kplex_explorer.driving.session import Session


def _travel(
    session: Session, move: Move, mode: Mode = Mode.SEEKING
) -> Generator[float | None, None, bool]:
    """Make a move, and land on the verdict of the node that it reaches."""
    session.mode, session.answer, session.browsed_lb = mode, None, None
    arrived = yield from move
    session.show_verdict()
    if not arrived and session.timeline.at_end:
        session.step_number = len(session.steps) - 1
    return arrived


def step(session: Session) -> Generator[float | None, None, bool]:
    """Returns whether the step took time of its own, to play a round's waves."""
    session.answer, session.browsed_lb = None, None
    last = len(session.steps) - 1
    if session.step_number < last:
        session.step_number += 1
    else:
        yield from next_node(session)
    done = session.steps[session.step_number].round
    return done is not None and (yield from play_round(session, done))


def step_back(session: Session) -> Job:
    session.answer, session.browsed_lb = None, None
    if session.step_number > 0:
        session.step_number -= 1
    elif (node := session.explanation.node) > 0:
        yield from _travel(session, session.moves.go_to(node - 1))
        session.step_number = len(session.steps) - 1


def next_node(session: Session) -> Job:
    move = session.moves.go_to(session.explanation.node + 1)
    if (yield from _travel(session, move, session.mode)):
        session.step_number = 0


def go_by(session: Session, nodes: int) -> Job:
    yield from go_to(session, max(0, session.explanation.node + nodes))


def previous_node(session: Session) -> Job:
    yield from go_by(session, -1)
    session.step_number = 0


def go_to(session: Session, node: int) -> Job:
    session.target = node
    if not (yield from _travel(session, session.moves.go_to(node))):
        nodes = counted(session.timeline.visited, "node")
        session.answer = Answer(f"No node {node:,}", f"The search ends after {nodes}, at this one.")


def next_bookmark(session: Session) -> Job:
    here, marks = session.explanation.node, session.bookmarks
    if marks:
        yield from go_to(session, min(marks, key=lambda node: (node <= here, node)))
    else:
        session.answer = Answer("No bookmarks", "b bookmarks the current node.")


def restart(session: Session) -> Job:
    yield from go_to(session, 0)
    session.folding.reset()
    session.step_number = 0


def furthest(session: Session) -> Job:
    yield from go_to(session, session.timeline.frontier.node)
    session.step_number = len(session.steps) - 1


def pause(session: Session) -> Job:
    """Say at once that the run has stopped, and fill the panes when that has been drawn."""
    session.is_hurried = True
    try:
        yield 0.04
    finally:
        session.is_hurried = False


def play(session: Session) -> Job:
    while session.steps[session.step_number].kind != "optimal":
        session.mode = Mode.PLAYING
        if not (yield from step(session)):
            yield 1 / session.steps_a_second


def run(session: Session) -> Job:
    """The waves play beside the search, which never waits for them; the rest of them, after it."""
    queued = session.rounds_until(*session.shown_level())
    show, is_shown = session.new_show(), has_waves(session, queued)
    session.folding.reset()
    move = _travel(session, session.moves.run(session.breakpoints()), Mode.RUNNING)

    def keep_up() -> None:
        nonlocal queued
        if is_shown:
            show.tick()
            queued = add_rounds(session, show, queued)
            session.show = show if show.overtime < 0 else None

    try:
        while True:
            next(move)
            keep_up()
            yield None
    except StopIteration as end:
        has_stopped = end.value
    finally:
        session.show = None
    if has_stopped:
        e = session.explanation
        session.answer = Answer(f"Breakpoint at node {e.node:,}", e.sentence)
    else:
        session.mode = Mode.REPLAYING
        keep_up()
        yield from play_out(session, show)


def step_over(session: Session) -> Job:
    yield from _travel(session, session.moves.leave_subtree(0))


def step_out(session: Session) -> Job:
    yield from _travel(session, session.moves.leave_subtree(1))


def next_prune(session: Session) -> Job:
    yield from _travel(session, session.moves.next_prune())


def previous_prune(session: Session) -> Job:
    if not (yield from _travel(session, session.moves.previous_prune())):
        session.answer = Answer("No earlier prune", "No node before this one was pruned.")


def next_improvement(session: Session) -> Job:
    move = session.moves.next_improvement()
    yield from _travel(session, move, Mode.RUNNING)


def previous_improvement(session: Session) -> Job:
    if not (yield from _travel(session, session.moves.previous_improvement())):
        session.answer = Answer("No earlier improvement", "Up to here, lb is the first solution's.")
