"""Commands that find all the largest k-plexes, and page through them."""

from __future__ import annotations

from collections.abc import Generator
from typing import TYPE_CHECKING

from kplex.text import counted, listed
from kplex_explorer.pictures.answer import ComparedSet
from kplex_explorer.pictures.text import Caption
from kplex_explorer.session.background_job import Poll, run_in_background
from kplex_explorer.session.controller import Job
from kplex_explorer.session.snapshot import AllLargestPage, Reply

if TYPE_CHECKING:
    from kplex.queries.all_largest import AllLargest
    from kplex_explorer.session.session import Session

MOST_SECONDS, MOST_PAGES = 30.0, 1000


def show_all(session: Session) -> Job:
    """Find all the largest k-plexes, and show the first page of them.

    It finishes the search first, since only that tells how large the largest are.
    """
    if session.instance.options.is_listing:
        text = "This search lists k-plexes, so it does not settle which are the largest."
        session.answer = Reply("All the largest", f"{text} Open it without --min-size.")
        return
    yield from session.finish()
    if not session.instance.lb:
        session.answer = Reply("All the largest", "There is none.")
        return
    if session.all_largest is None:
        session.all_largest = yield from _find(session)
    turn(session, 0)


def turn(session: Session, pages: int) -> None:
    """Move on by so many pages, each of which compares one k-plex with the search's answer."""
    optima = session.all_largest
    assert optima
    first, k = optima.solutions[0], optima.result.options.k
    session.page = (session.page + pages) % len(optima.solutions)
    plex = f"{k}-plex {optima.result.options.constraints}".strip()
    if optima.complete and optima.count == 1:
        headline: Caption = (f"The only largest {plex}, with {counted(len(first), 'member')}.",)
        text = f"No other {plex} has {counted(len(first), 'member')}."
    else:
        total = f"{'' if optima.complete else 'at least '}{optima.count:,}"
        lead = f"Solution {session.page + 1:,} of {total}: a largest {plex}"
        headline = (f"{lead}, with {counted(len(first), 'member')}. ", *_always(optima))
        text = _spread(optima)
    page = AllLargestPage(
        optima.solutions[session.page], ComparedSet("the first", first, headline), optima.count > 1
    )
    shares = tuple(f"{listed(who, len(who))}: in {n:,}" for n, who in optima.by_frequency.items())
    session.answer = Reply("All the largest", text, shares, page=page)


def _always(optima: AllLargest) -> Caption:
    """The sentence on the vertices that are in every largest k-plex."""
    every = "every one" if optima.complete else "every one so far"
    if not optima.always:
        return (f"Nobody is in {every}.",)
    return (f"{counted(len(optima.always), 'is', 'are')} in {every}: ", optima.always, ".")


def _spread(optima: AllLargest) -> str:
    """The sentence on the vertices that are in only some, and on what the pages leave out."""
    some = [(n, who) for n, who in optima.by_frequency.items() if n < optima.count]
    shares = "; ".join(
        f"{listed(who, 3)} {'is' if len(who) == 1 else 'are each'} in {n:,}" for n, who in some[:5]
    )
    shares += "; the rest are in fewer" * bool(some[5:])
    text = f"Of the {optima.count:,} solutions, {shares}." if some else ""
    if len(optima.solutions) < optima.count:
        text = f"The first {len(optima.solutions):,} are shown. {text}"
    if not optima.complete:
        text = f"Incomplete ({optima.stopped_by}); kplex solve --all finds the rest. {text}"
    return text


def _find(session: Session) -> Generator[float, None, AllLargest]:
    """List the largest k-plexes in the background, showing how many there are so far."""
    from kplex.queries.all_largest import all_as_large_as
    from kplex.result import Result

    instance, found = session.instance, 1
    best = Result(instance.solution(instance.lb), instance.lb, 0, 0.0, instance.options, ())

    def work(poll: Poll) -> AllLargest:
        def note(count: int) -> None:
            nonlocal found
            found = count
            poll()

        return all_as_large_as(instance.graph, best, MOST_PAGES, note, time_limit=MOST_SECONDS)

    def progress_reply() -> Reply:
        text = f"{found:,} so far. This gives up after {MOST_SECONDS:g} s, and esc stops it."
        return Reply("Finding all the largest…", text)

    return run_in_background(session, work, progress_reply)
