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


def choose_row(session: Session, node: int | None = None) -> Job:
    """Go to a row's node; if already there, fold or unfold it."""
    here = session.explanation.node
    if node in (None, here):
        row = next(row for row in session.folding.rows() if row.node == here)
        session.folding.set(here, not row.is_unfolded)
    elif node is not None:
        yield from go_to(session, node)
