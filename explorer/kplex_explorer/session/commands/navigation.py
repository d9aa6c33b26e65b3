"""Commands that move through the search: by step, by node, by run, or by a click in the tree."""

from __future__ import annotations

from collections.abc import Generator
from typing import TYPE_CHECKING

from kplex.text import counted
from kplex_explorer.session.commands.shrinking import (
    add_rounds,
    generation_stops,
    has_waves,
    play_round,
    play_to_end,
)
from kplex_explorer.session.controller import Job
from kplex_explorer.session.snapshot import Reply, RunMode, early_proof

if TYPE_CHECKING:
    from kplex.stepping.moves import Move
    from kplex_explorer.session.session import Session


def _move(
    session: Session, move: Move, mode: RunMode = RunMode.SEEKING
) -> Generator[float | None, None, bool]:
    """Make a move, and land on the verdict of the node that it reaches."""
    session.begin_move(mode)
    arrived = yield from move
    session.show_verdict()
    if not arrived and session.timeline.at_end:
        session.show_last_step()
    return arrived


def step(session: Session) -> Generator[float | None, None, bool]:
    """Go one step or generation forward. Returns whether that took time, by playing removals."""
    session.answer, session.browsed_lb = None, None
    generation = (session.generation or 0) + 1
    if generation == 1 and session.step_number < len(session.steps) - 1:
        session.step_number += 1
    elif generation == 1:
        yield from next_node(session)
    done = session.steps[session.step_number].round
    return done is not None and (yield from play_round(session, done, generation))


def step_back(session: Session) -> Job:
    """Go one step back, which may be to the last step of the previous node."""
    session.answer, session.browsed_lb = None, None
    if done := session.steps[session.step_number].round:
        earlier = session.generation - 1 if session.generation else generation_stops(session, done)
        session.generation = earlier or None
        if earlier:
            return
    if session.step_number > 0:
        session.step_number -= 1
    elif (node := session.explanation.node) > 0:
        yield from _move(session, session.moves.go_to(node - 1))
        session.show_last_step()


def next_node(session: Session) -> Job:
    move = session.moves.go_to(session.explanation.node + 1)
    if (yield from _move(session, move, session.mode)):
        session.step_number = 0


def go_by(session: Session, nodes: int) -> Job:
    """Go so many nodes forward or, if negative, back."""
    yield from go_to(session, max(0, session.explanation.node + nodes))


def previous_node(session: Session) -> Job:
    yield from go_by(session, -1)
    session.step_number = 0


def go_to(session: Session, node: int) -> Job:
    """Go to a node by its number, or to the last node if the search ends before it."""
    session.target = node
    if not (yield from _move(session, session.moves.go_to(node))):
        nodes = counted(session.timeline.visited, "node")
        session.answer = Reply(f"No node {node:,}", f"The search ends after {nodes}, at this one.")


def next_bookmark(session: Session) -> Job:
    here, marks = session.explanation.node, session.bookmarks
    if marks:
        yield from go_to(session, min(marks, key=lambda node: (node <= here, node)))
    else:
        session.answer = Reply("No bookmarks", "b bookmarks the current node.")


def restart(session: Session) -> Job:
    yield from go_to(session, 0)
    session.folding.reset()
    session.step_number = 0


def furthest(session: Session) -> Job:
    """Go to the last step of the furthest node visited so far."""
    yield from go_to(session, session.timeline.frontier.node)
    session.show_last_step()


def pause(session: Session) -> Job:
    """Stop a run. Only the status line is redrawn at first, so that the key feels instant."""
    session.is_status_only = True
    try:
        yield 0.04
    finally:
        session.is_status_only = False


def play(session: Session) -> Job:
    """Take step after step at the chosen pace, until the search ends."""
    while session.steps[session.step_number].kind != "optimal":
        session.mode = RunMode.PLAYING
        if not (yield from step(session)):
            yield 1 / session.steps_a_second


def run(session: Session) -> Job:
    """Search at full speed to the end, to a breakpoint or, once, to an early proof.

    Reductions are animated meanwhile. The search never waits for the animation, so what is left of
    it plays afterwards.
    """
    lb, round_number = session.shown_level()
    queued = session.rounds_until(lb, round_number) - bool(session.generation and round_number)
    animation, is_shown = session.new_animation(), has_waves(session, queued)
    session.folding.reset()
    move = _move(session, session.moves.run(session.breakpoints()), RunMode.RUNNING)

    def advance_animation() -> None:
        nonlocal queued
        if is_shown:
            animation.tick()
            queued = add_rounds(session, animation, queued)
            session.animation = animation if animation.overtime < 0 else None

    try:
        while True:
            next(move)
            if _pause_at_proof(session):
                move.close()
                return
            advance_animation()
            yield None
    except StopIteration as end:
        has_stopped = end.value
    finally:
        session.animation = None
    if has_stopped:
        e = session.explanation
        session.answer = Reply(f"Breakpoint at node {e.node:,}", e.sentence)
    else:
        session.mode = RunMode.REPLAYING
        advance_animation()
        yield from play_to_end(session, animation)


def _pause_at_proof(session: Session) -> bool:
    """Announce an early proof, the first time that a run at the furthest node has one."""
    timeline = session.timeline
    is_furthest = timeline.cursor.node == timeline.frontier.node
    if session.has_paused_at_proof or not (is_furthest and session.is_proven_early):
        return False
    session.has_paused_at_proof = True
    session.answer = early_proof(session.instance.lb, is_running=False)
    session.show_last_step()
    return True


def step_over(session: Session) -> Job:
    """Go to the first node after the current node's subtree."""
    yield from _move(session, session.moves.leave_subtree(0))


def step_out(session: Session) -> Job:
    """Go to the first node after the parent's subtree."""
    yield from _move(session, session.moves.leave_subtree(1))


def next_prune(session: Session) -> Job:
    yield from _move(session, session.moves.next_prune())


def previous_prune(session: Session) -> Job:
    if not (yield from _move(session, session.moves.previous_prune())):
        session.answer = Reply("No earlier prune", "No node before this one was pruned.")


def next_improvement(session: Session) -> Job:
    yield from _move(session, session.moves.next_improvement(), RunMode.RUNNING)


def previous_improvement(session: Session) -> Job:
    if not (yield from _move(session, session.moves.previous_improvement())):
        session.answer = Reply("No earlier improvement", "Up to here, lb is the first solution's.")


def tree_neighbour(session: Session, direction: int) -> Job:
    """Go to the tree's row above or below. Unfolded rows stay so, or the rows would jump."""
    rows = session.folding.rows()
    nodes = [row.node for row in rows]
    for row in rows:
        if row.is_unfolded:
            session.folding.set(row.node, True)
    place = nodes.index(session.explanation.node) + direction
    yield from go_to(session, nodes[max(0, min(place, len(nodes) - 1))])


def enter(session: Session) -> Job:
    """Go to the node that the current reply names; without one, fold or unfold this node."""
    node = session.answer.node if session.answer else None
    yield from choose_row(session, session.explanation.node if node is None else node)


def choose_row(session: Session, node: int) -> Job:
    """Go to a row's node; if already there, fold or unfold it."""
    if node == session.explanation.node:
        row = next(row for row in session.folding.rows() if row.node == node)
        session.folding.set(node, not row.is_unfolded)
    else:
        yield from go_to(session, node)


def want_icicle(session: Session, is_wanted: bool) -> None:
    """Say whether snapshots should hold the icicle, which takes time to work out."""
    session.folding.wants_icicle = is_wanted


def choose_box(session: Session, node: int) -> Job:
    """Go to a box's node; if already there, zoom to it, or out of it if it is the top."""
    zoom = session.folding.zoom
    if node != session.explanation.node:
        yield from go_to(session, node)
    elif node == zoom.top:
        yield from turn_zoom(session, -1)
    else:
        zoom.top = node


def turn_zoom(session: Session, direction: int) -> Job:
    """Zoom the icicle one level out, or in: to the current node, then to its largest child."""
    zoom = session.folding.zoom
    depth = len(zoom.top_path()) - 1
    if direction > 0 and zoom.top == session.explanation.node:
        heaviest = zoom.icicle(is_moving=False).branches[:1]
        yield from go_to(session, heaviest[0].node if heaviest else zoom.top)
    path = session.outline.path(session.explanation.node)
    zoom.top = path[max(0, min(depth + direction, len(path) - 1))].node
