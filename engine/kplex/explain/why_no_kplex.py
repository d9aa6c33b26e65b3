"""The sentence that says why a set is no k-plex."""

from kplex.explain.node_facts import Vertices
from kplex.explain.vertex_facts import SetFate
from kplex.graph import Graph
from kplex.kplex_check import missed_in, missing_too_many
from kplex.options import Options
from kplex.text import listed, named


def obstacle(graph: Graph, options: Options) -> str | None:
    """Why no k-plex holds the required vertices, if none does."""
    subject = f"No {options.k}-plex holds {listed(options.containing)}"
    fate = refusal(graph, options.containing, options.k, subject)
    return fate.sentence if fate else None


def refusal(graph: Graph, members: Vertices, k: int, verdict: str) -> SetFate | None:
    """Who misses too many, in a sentence that begins with `verdict`; None for a k-plex."""
    if not (misses := missing_too_many(graph, members, k)):
        return None
    culprits, worst = tuple(misses), max(misses, key=misses.__getitem__)
    missed = missed_in(graph, worst, members)
    sentence = (
        f"{verdict}, since each member may miss at most {k - 1} of the others. "
        f"{named(worst)} misses {len(missed):,}: {listed(missed)}."
    )
    if others := [v for v in culprits if v != worst]:
        sentence += f" {listed(others)} also {'misses' if len(others) == 1 else 'miss'} too many."
    return SetFate(members, False, None, None, None, sentence, culprits)
