"""The command that finds the main disjoint groups, and shows them in the whole graph."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import kplex
from kplex.text import counted, listed
from kplex_explorer.session.background_job import Poll, run_in_background
from kplex_explorer.session.controller import Job
from kplex_explorer.session.snapshot import Reply

if TYPE_CHECKING:
    from kplex.queries.groups import Groups
    from kplex_explorer.session.session import Session

MOST_SECONDS, MOST_GROUPS = 30.0, 5
_TITLE = "The main groups"


def show_groups(session: Session) -> Job:
    """Find the groups, unless that has been done, and show them. The search stays where it is."""
    graph, options = session.instance.graph, session.instance.options
    if options.is_listing:
        text = "This search lists k-plexes, so it has no groups. Open it without --min-size."
        session.answer = Reply(_TITLE, text)
        return

    def work(poll: Poll) -> Groups:
        return kplex.max_kplex_groups(
            graph,
            groups=MOST_GROUPS,
            **vars(replace(options, rules="fast")),
            threads=1,
            time_limit=MOST_SECONDS,
            starting=lambda _: poll(),
            progress=lambda _: poll(),
        )

    if session.groups is None:
        waiting = f"This gives up after {MOST_SECONDS:g} s, and esc stops it."
        found = yield from run_in_background(
            session, work, lambda: Reply("Finding the main groups…", waiting)
        )
        session.groups = _reply(found, options.k)
    session.answer = session.groups


def _reply(found: Groups, k: int) -> Reply:
    groups = tuple(group.vertices for group in found.groups)
    if not groups:
        return Reply(_TITLE, found.result.obstacle or "There is none.")
    sizes = ", ".join(f"{len(group):,}" for group in groups)
    each = f"a largest {k}-plex" if not found.stopped_by else f"the largest {k}-plex found"
    text = (
        f"{counted(len(groups), 'group')}, of {sizes}. Each is {each} among the vertices that the "
        "earlier ones left. The whole is greedy: other groups may cover more."
    )
    if found.stopped_by:
        text += f" Not proven ({found.stopped_by}); kplex solve --groups goes on."
    members = (f"Group {n}: {listed(group, len(group))}" for n, group in enumerate(groups, 1))
    return Reply(_TITLE, text, tuple(members), groups=groups)
