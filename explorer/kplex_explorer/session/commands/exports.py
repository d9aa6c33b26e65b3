"""Commands that return the text of a file to export."""

from __future__ import annotations

import contextlib
from typing import TYPE_CHECKING

from kplex.errors import InputError
from kplex.io.edge_weights import edge_weights
from kplex.io.write_graphml import graphml
from kplex_explorer.session import export_formats
from kplex_explorer.session.snapshot import WHOLE_GRAPH

if TYPE_CHECKING:
    from kplex.explain.node_facts import Vertex, Vertices
    from kplex.graph import Graph
    from kplex.stepping.outline import Path
    from kplex_explorer.session.session import Session

# Listing them takes a few seconds.
MOST_SUBTREE_NODES = 20_000


def solution_text(session: Session) -> str:
    """The members on show, with an empty line between groups."""
    return "\n".join(map(export_formats.solution_text, _solutions(session)))


def solution_graphml(session: Session) -> str:
    members = [v for group in _solutions(session) for v in group]
    return graphml(session.instance.graph.subgraph(members), _group_numbers(session))


def graph_graphml(session: Session) -> str:
    return graphml(_shown_graph(session))


def membership_graphml(session: Session) -> str:
    """The whole graph as GraphML, with its weights, and the shown solution's members marked.

    Once all the largest k-plexes are found, it also says how many of them hold each vertex.
    """
    s = session.snapshot()
    membership = dict(session.all_largest.membership) if session.all_largest else {}
    members = dict.fromkeys(s.groups[0] if s.groups else s.shown_solution, 1)
    membership |= {"in_solution": members} | _group_numbers(session)
    weights = None
    with contextlib.suppress(InputError):  # the input has no weights
        weights = session.read_again and edge_weights(s.graph, session.read_again)
    return graphml(s.graph, membership, weights)


def graph_csv(session: Session) -> str:
    return export_formats.edge_csv(_shown_graph(session))


def subtree_dot(session: Session) -> str:
    return export_formats.subtree_dot(_subtree(session))


def subtree_json(session: Session) -> str:
    return export_formats.subtree_json(_subtree(session), session.instance.options)


def _group_numbers(session: Session) -> dict[str, dict[Vertex, int]]:
    """The GraphML attribute "group", from 1, if groups are on show."""
    groups = session.answer.groups if session.answer else ()
    return {"group": {v: n for n, group in enumerate(groups, 1) for v in group}} if groups else {}


def _solutions(session: Session) -> tuple[Vertices, ...]:
    """The groups on show, or else the one solution."""
    s = session.snapshot()
    if not (s.groups or s.shown_solution):
        raise InputError("no k-plex is on show here; go to a node that lists one")
    return s.groups or (s.shown_solution,)


def _shown_graph(session: Session) -> Graph:
    lb, _ = session.shown_level()
    return session.instance.graph if lb == WHOLE_GRAPH else session.instance.graph_at(lb)


def _subtree(session: Session) -> list[Path]:
    """The path to each node of the current node's subtree. Refuses one that is too large."""
    path = session.outline.path(session.explanation.node)
    size = path[-1].size or session.timeline.visited - path[-1].node
    if size > MOST_SUBTREE_NODES:
        raise InputError(
            f"this subtree has {size:,} nodes, and an export holds up to {MOST_SUBTREE_NODES:,}; "
            "choose a node further down"
        )
    return list(session.outline.walk(path))
