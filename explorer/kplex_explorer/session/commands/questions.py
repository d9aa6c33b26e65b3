"""Commands that answer the user's questions, or set a bookmark, breakpoints or the pace."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from kplex.explain.best_partition import greedy_against_best
from kplex.explain.node_facts import Vertex, Vertices
from kplex.explain.sentences import slack_sentence
from kplex.options import Options
from kplex.text import braced, named
from kplex_explorer.session.controller import Job
from kplex_explorer.session.snapshot import PACES, BreakpointSettings, Reply, RunMode

if TYPE_CHECKING:
    from kplex.explain.fates import Fate
    from kplex.graph import Graph
    from kplex_explorer.session.session import Session


def _fate_reply(title: str, fate: Fate) -> Reply:
    """A reply from a fate's text: its first line is the sentence, and the rest the details."""
    sentence, *details = (line.strip() for line in str(fate).split("\n"))
    return Reply(title, sentence, tuple(details))


def select(session: Session, vertex: Vertex) -> None:
    """Select a vertex, and say where it is at this node, or what the reductions did to it."""
    where, e = session.locate(vertex), session.explanation
    answer = _fate_reply(f"Where is {named(vertex)}?", session.fates().of_vertex(vertex))
    is_about_the_graph = session.browsed_lb is not None or not e.S or session.timeline.at_end
    if where.place != "removed" and not is_about_the_graph:
        answer = Reply(answer.title, where.sentence, (answer.text, *answer.details), where.node)
    elif where.place == "removed":
        answer = replace(answer, node=where.node)
    session.selected, session.answer = vertex, answer


def find(session: Session, typed: tuple[str, ...]) -> None:
    """Say what became of the vertex with a typed label or, given two labels, of their edge."""
    ends = [session.vertex_called(text) for text in typed]
    if ends[1:]:
        title = "Edge " + "–".join(map(named, ends))
        session.selected, session.answer = (
            ends[0],
            _fate_reply(title, session.fates().of_edge(*ends)),
        )
    else:
        select(session, ends[0])


def follow(session: Session, typed: tuple[str, ...]) -> Job:
    """Go to the node that found a k-plex or ruled it out."""
    members = [session.vertex_called(text) for text in typed]
    session.begin_move()
    fate = yield from session.follow(members)
    if fate.is_kplex:
        session.show_verdict()
    session.selected = fate.culprits[0] if fate.culprits else None
    session.answer = Reply(f"Where did {braced(fate.vertices, 5)} go?", fate.sentence)


def clear(session: Session) -> None:
    """Drop the selection, the reply and the browsed lb."""
    session.selected, session.answer, session.browsed_lb = None, None, None


def toggle_bookmark(session: Session) -> None:
    session.bookmarks ^= {session.explanation.node}


def set_stops(session: Session, stops: BreakpointSettings) -> None:
    """Set the breakpoints, after looking up the vertex that was typed."""
    vertex = None if stops.vertex is None else session.vertex_called(str(stops.vertex))
    session.breakpoint_settings = replace(stops, vertex=vertex)


def change_pace(session: Session, direction: int) -> None:
    place = PACES.index(session.steps_a_second) + direction
    session.steps_a_second = PACES[max(0, min(place, len(PACES) - 1))]


def show_reply(session: Session, answer: Reply) -> None:
    session.answer = answer


def local_graph(session: Session, most: int) -> tuple[Graph, Vertices]:
    """The graph on S ∪ C, and S, for the sandbox. Refuses more than `most` vertices."""
    return session.local_graph(most), session.explanation.S


def true_best(session: Session) -> None:
    """Say how the largest k-plex that extends this node's S compares with its bound.

    The details set the best partition beside the greedy one.
    """
    found = session.true_best()
    text = slack_sentence(session.explanation, found.vertices, found.proven)
    _, lines = greedy_against_best(session.explanation)
    session.answer = Reply("The true best", " ".join([*lines[:1], text]), tuple(lines[1:]))


def first_difference(session: Session, rival: Options) -> Job:
    """Return the first node that a search with the `rival` options treats differently."""
    session.mode = RunMode.SEEKING
    return (yield from session.moves.part_from(rival))
