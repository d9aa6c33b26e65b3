"""Commands that ask or note something and leave the position alone."""

from __future__ import annotations

from typing import TYPE_CHECKING

from kplex.explaining.narration import slack_sentence
from kplex.explaining.working import Vertex, Vertices
from kplex.options import Options
from kplex.text import printable
from kplex_explorer.driving.controller import Job
from kplex_explorer.driving.snapshot import PACES, Answer, Mode, Stops

if TYPE_CHECKING:
    from kplex.explaining.fates import Fate
    from kplex.graph import Graph
    from kplex_explorer.driving.session import Session


def _tell_fate(session: Session, title: str, fate: Fate) -> None:
    sentence, *details = str(fate).split("\n")
    session.selected = fate.ends[0]
    session.answer = Answer(title, sentence, tuple(line.strip() for line in details))


def select(session: Session, vertex: Vertex) -> None:
    _tell_fate(session, f"Vertex {printable(vertex)}", session.fates().of_vertex(vertex))


def find(session: Session, ends: tuple[str, str]) -> None:
    """A vertex by its label, or with a second label the edge between the two."""
    if ends[1]:
        _tell_fate(
            session, "Edge " + "–".join(map(printable, ends)), session.fates().of_edge(*ends)
        )
    else:
        select(session, ends[0])


def clear(session: Session) -> None:
    session.selected, session.answer, session.browsed_lb = None, None, None


def toggle_bookmark(session: Session) -> None:
    session.bookmarks ^= {session.explanation.node}


def set_stops(session: Session, stops: Stops) -> None:
    if stops.vertex is not None:
        session.instance.graph.index_of(stops.vertex)
    session.stops = stops


def change_pace(session: Session, direction: int) -> None:
    place = PACES.index(session.steps_a_second) + direction
    session.steps_a_second = PACES[max(0, min(place, len(PACES) - 1))]


def tell(session: Session, answer: Answer) -> None:
    session.answer = answer


def local_graph(session: Session, most: int) -> tuple[Graph, Vertices]:
    return session.local_graph(most), session.explanation.S


def true_best(session: Session) -> None:
    found = session.true_best()
    text = slack_sentence(session.explanation, found.vertices, found.proven)
    session.answer = Answer("The true best", text)


def parting(session: Session, rival: Options) -> Job:
    session.mode = Mode.SEEKING
    return (yield from session.moves.part_from(rival))
