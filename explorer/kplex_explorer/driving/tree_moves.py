"""Commands that move through the pictures of the tree."""

from __future__ import annotations

from typing import TYPE_CHECKING

from kplex_explorer.driving.controller import Job
from kplex_explorer.driving.navigation import go_to

if TYPE_CHECKING:
    from kplex_explorer.driving.session import Session


def tree_neighbour(session: Session, direction: int) -> Job:
    """To the row above or below. The way there stays unfolded, so that rows do not jump."""
    rows = session.folding.rows()
    nodes = [row.node for row in rows]
    for row in rows:
        if row.is_unfolded:
            session.folding.set(row.node, True)
    place = nodes.index(session.explanation.node) + direction
    yield from go_to(session, nodes[max(0, min(place, len(nodes) - 1))])


def enter(session: Session) -> Job:
    """Go to the node that the answer on show names; without one, fold or unfold this node."""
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
    """One level out; or in, towards the current node, and from there to the most work."""
    zoom = session.folding.zoom
    depth = len(zoom.top_path()) - 1
    if direction > 0 and zoom.top == session.explanation.node:
        heaviest = zoom.icicle(is_moving=False).branches[:1]
        yield from go_to(session, heaviest[0].node if heaviest else zoom.top)
    path = session.outline.path(session.explanation.node)
    zoom.top = path[max(0, min(depth + direction, len(path) - 1))].node
