"""Why a set is no k-plex."""

import numpy as np

from kplex.explain.node_facts import Vertices
from kplex.explain.vertex_facts import SetFate
from kplex.graph import Graph
from kplex.options import Options
from kplex.text import listed, named


def obstacle(graph: Graph, options: Options) -> str | None:
    """Why no k-plex holds the required vertices, if none does."""
    subject = f"No {options.k}-plex holds {listed(options.containing)}"
    fate = refusal(graph, options.containing, options.k, subject)
    return fate.sentence if fate else None


def refusal(graph: Graph, members: Vertices, k: int, verdict: str) -> SetFate | None:
    indices = np.array([graph.index_of(v) for v in members], np.int64)
    chosen = np.zeros(graph.vertex_count, bool)
    chosen[indices] = True
    misses = [len(members) - 1 - int(chosen[graph.neighbours(i)].sum()) for i in indices]
    culprits = tuple(v for v, count in zip(members, misses, strict=True) if count >= k)
    if not culprits:
        return None
    worst = members[misses.index(max(misses))]
    missed = [v for v in members if v != worst and not graph.has_edge(worst, v)]
    sentence = (
        f"{verdict}, since each member may miss at most {k - 1} of the others. "
        f"{named(worst)} misses {len(missed):,}: {listed(missed)}."
    )
    if others := [v for v in culprits if v != worst]:
        sentence += f" {listed(others)} also {'misses' if len(others) == 1 else 'miss'} too many."
    return SetFate(members, False, None, None, None, sentence, culprits)
