"""The sentences that only a listing needs."""

from kplex.explaining.visit import Visit
from kplex.text import braced, counted, named


def start(e: Visit) -> str:
    return (
        f"This search lists every maximal {e.k}-plex of more than "
        f"{counted(e.lb, 'vertex', 'vertices')}. So lb is {e.lb} and never rises, and the rules "
        "cut only what cannot beat it."
    )


def verdict(e: Visit) -> str | None:
    """None for a verdict that the search for the maximum has too."""
    if e.verdict == "listed":
        whole = "S and C together are" if e.C else "S is"
        return (
            f"Listed. {whole} a {e.k}-plex of {counted(len(e.solution), 'vertex', 'vertices')}, "
            f"and no other vertex can join it: {braced(e.solution, 12)}."
        )
    if e.extender:
        x, misses = e.extender
        fit = (
            f"misses only {misses} of S and C, who {'has' if misses == 1 else 'have'} room for it"
            if misses
            else "is adjacent to all of S and C"
        )
        return (
            f"Not maximal. {named(x)}, which is left to other branches, {fit}. "
            f"So it could join any {e.k}-plex of this node."
        )
    if e.reason == "large enough":
        return f"Branched. S already beats lb {e.lb}, so no bound can prune. {_too_loose(e)}"
    return None


def branch(e: Visit) -> str | None:
    """None if the bound chose the branches."""
    if not e.loosest or e.pivot:
        return None
    if not e.options.uses("binary"):
        return f"Branch on every candidate: B = {braced(e.B, 5)}." if e.beta < 0 else None
    why = ", the candidate with the most misses among those it misses" * (e.loosest[0] in e.S)
    return (
        f"{_too_loose(e)} Branch on {named(e.B[0])}{why}. One branch puts it in S, and the other "
        "leaves it out."
    )


def _too_loose(e: Visit) -> str:
    assert e.loosest
    v, misses = e.loosest
    return f"S and C together are no {e.k}-plex, as {named(v)} misses {misses:,} of them."


def closing(e: Visit, count: int) -> str:
    found = counted(count, f"maximal {e.k}-plex", f"maximal {e.k}-plexes")
    return (
        f"No branch is left after {counted(e.node + 1, 'node')}, so the list is complete: "
        f"{found} of more than {counted(e.lb, 'vertex', 'vertices')}."
    )
