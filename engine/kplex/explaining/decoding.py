"""Turns the kernels' traces into the classes of `working`."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

from kplex.explaining.working import Drop, Part, Partition, Vertex, Vertices
from kplex.kernel import codes
from kplex.kernel.retrace import trace_bound
from kplex.kernel.state import C_ROW, S_ROW
from kplex.searching.instance import BOUND_CODES
from kplex.searching.workspace import Event, Workspace, elements, traced

Namer = Callable[[int], Vertex]


def last_partition(events: Sequence[Event], name: Namer) -> Partition:
    starts = [i for i, event in enumerate(events) if event.kind == codes.PARTITION]
    parts: list[tuple[Vertex | None, list[Vertex], int]] = []
    singles, rest = [], []
    for event in events[starts[-1] :] if starts else ():
        if event.kind == codes.PART:
            parts.append(
                (None if event.vertex == codes.NOBODY else name(event.vertex), [], event.a)
            )
        elif event.kind == codes.IN_PART:
            parts[-1][1].append(name(event.vertex))
        elif event.kind == codes.SINGLE:
            singles.append(name(event.vertex))
        elif event.kind == codes.LEFT_OVER:
            rest.append(name(event.vertex))
    frozen = tuple(Part(owner, tuple(members), cost) for owner, members, cost in parts)
    return Partition(frozen, tuple(singles), tuple(rest))


def drops_in(events: Sequence[Event], name: Namer, S: Vertices, k: int, lb: int) -> Iterator[Drop]:
    used: Partition | None = None
    for i, (kind, vertex, a, b, c) in enumerate(events):
        if kind == codes.PARTITION:
            used = None
        elif kind == codes.DROP_LOSS:
            yield Drop(name(vertex), "loss", {"loss": a, "k": k})
        elif kind == codes.DROP_SATURATED:
            yield Drop(name(vertex), "saturated", {}, name(a))
        elif kind in (codes.DROP_CONE, codes.DROP_PEEL):
            rule, gamma = "peel" if kind == codes.DROP_PEEL else "property 2", 0 if b else 2
            numbers = {"cone": a, "gamma": gamma, "ub": a + 2 * k - gamma, "lb": lb}
            yield Drop(name(vertex), rule, numbers, S[-1])
        elif kind == codes.DROP_DEGREE:
            yield Drop(name(vertex), "degree", {"degree": a, "ub": a + k, "lb": lb})
        elif kind == codes.DROP_LOOK_AHEAD:
            used = used or last_partition(events[:i], name)
            base = len(S) + sum(part.cost for part in used.parts)
            numbers = {"base": base, "neighbours": a, "strangers": b, "owners_missed": c}
            numbers |= {"ub": base + 1 + a + b - c, "lb": lb}
            yield Drop(name(vertex), "look-ahead", numbers, None, used.parts)


def run_bounds(workspace: Workspace, name: Namer, budget: int) -> dict[str, Partition]:
    """Each of the three bounds on the top node."""
    state = (workspace.settings, workspace.stack, workspace.sub)
    return {
        bound: last_partition(traced(partial(trace_bound, *state, code, budget)), name)
        for bound, code in BOUND_CODES.items()
    }


def working_fields(workspace: Workspace, name: Namer) -> dict[str, Any]:
    """S, δ, C, Π′ and the bounds of the top node, read from the kernel's own bitsets."""
    S, C = (workspace.frame_set(workspace.depth, row) for row in (S_ROW, C_ROW))
    misses = {v: ~workspace.neighbourhood(v) for v in workspace.members.tolist()}
    return {
        "S": tuple(map(name, misses)),
        "delta": tuple(int(np.bitwise_count(S & missed).sum()) for missed in misses.values()),
        "C": tuple(map(name, elements(C))),
        "overlapped": {name(v): tuple(map(name, elements(C & misses[v]))) for v in misses},
        "partitions": run_bounds(workspace, name, codes.UNLIMITED),
    }
