"""Commands that answer "why am I not in the answer?" with the best k-plex that holds a vertex."""

from __future__ import annotations

from collections.abc import Generator
from dataclasses import replace
from typing import TYPE_CHECKING

import kplex
from kplex.errors import Cancelled
from kplex.explain.node_facts import Vertex, Vertices
from kplex.options import Options
from kplex.result import Progress, Result
from kplex.text import counted, named
from kplex_explorer.pictures.answer import ComparedSet
from kplex_explorer.session.background_job import Poll, run_in_background
from kplex_explorer.session.controller import Job
from kplex_explorer.session.snapshot import ConstrainedAnswer, Reply

if TYPE_CHECKING:
    from kplex_explorer.session.session import Session

MOST_SECONDS = 10.0


def ask(session: Session, vertex: Vertex) -> Job:
    """Finish the search, then show the best k-plex with a vertex, or without it if it is in."""
    if session.instance.options.is_listing:
        text = "A listing has no one answer. Start with --containing to list those with a vertex."
        session.answer = Reply(f"What about {named(vertex)}?", text)
        return
    yield from session.finish()
    best, options = session.instance.solution(session.instance.lb), session.instance.options
    v, is_member = named(vertex), vertex in best
    title = f"Does the answer need {v}?" if is_member else f"Why is {v} not in the answer?"
    if vertex in (*options.containing, *options.avoiding):
        session.answer = Reply(title, f"This search is only for k-plexes {options.constraints}.")
        return
    if is_member:
        options = replace(options, avoiding=(*options.avoiding, vertex))
    else:
        options = replace(options, containing=(*options.containing, vertex))
    result = yield from _solve(session, options, title)
    if not result.size:
        session.answer = Reply(title, result.obstacle or "There is no other vertex.")
        return
    side = "without" if is_member else "with"
    is_proven = result.optimal or result.size == len(best)
    lead = f"The best {options.k}-plex{'' if is_proven else ' so far'} {side} "
    sizes = f" has {counted(result.size, 'member')}; the answer has {len(best):,}."
    constrained_answer = ConstrainedAnswer(
        options, result.vertices, ComparedSet("the answer", best, (lead, (vertex,), sizes))
    )
    session.answer = Reply(
        title, _verdict(result, best, v, is_member), constrained_answer=constrained_answer
    )


def _verdict(result: Result, best: Vertices, v: str, is_member: bool) -> str:
    """The sentence that compares the best k-plex with or without `v` to the answer, `best`."""
    k, size, optimum = result.options.k, result.size, len(best)
    if size == optimum:
        if is_member:
            return f"No. Another largest {k}-plex, also of size {size:,}, does without {v}."
        return f"It could have been: it is in another largest {k}-plex, also of size {size:,}."
    if not result.optimal:
        cause = result.stopped_by
        cause = f"time ran out after {MOST_SECONDS:g} s" if cause == "time limit" else cause
        return (
            f"Not settled, as {cause}. The best {'without' if is_member else 'with'} {v} has "
            f"{size:,} to {min(result.upper_bound, optimum):,} members, against {optimum:,}."
        )
    short = f"{counted(size, 'member')}, {optimum - size:,} fewer than the answer"
    if is_member:
        return f"Yes, it is in every largest one. Without {v}, a {k}-plex has at most {short}."
    return f"No largest {k}-plex holds it. With {v}, one has at most {short}."


def _solve(session: Session, options: Options, title: str) -> Generator[float, None, Result]:
    """Search with these options in the background. A tie with the answer ends it early."""
    instance, settings = session.instance, vars(replace(options, rules="fast"))

    def work(poll: Poll) -> Result:
        def watch(now: Progress) -> None:
            poll()
            if now.size == instance.lb:
                raise Cancelled

        return kplex.max_kplex(
            instance.graph, **settings, threads=1, time_limit=MOST_SECONDS, progress=watch
        )

    text = f"Searching {options.constraints}. This gives up after {MOST_SECONDS:g} s; esc stops it."
    return run_in_background(session, work, lambda: Reply(title, text))
