"""Turns the kernels' traces into the classes of `working`."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

from kplex.bounds import BOUNDS
from kplex.explaining.working import Drop, Part, Partition, Ruling, Vertex, Vertices
from kplex.kernel import codes
from kplex.kernel.retrace import trace_bound
from kplex.kernel.state import C_ROW, S_ROW
from kplex.rules import RULES, Finding, Noted, Numbers
from kplex.searching.workspace import Event, Workspace, elements, traced

Namer = Callable[[int], Vertex]

DROP_EVENTS = {rule.drop.event: (name, rule.drop) for name, rule in RULES.items() if rule.drop}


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
    for i, event in enumerate(events):
        if event.kind == codes.PARTITION:
            used = None
        elif event.kind in DROP_EVENTS:
            rule, finding = DROP_EVENTS[event.kind]
            parts: tuple[Part, ...] = ()
            if finding.uses_parts:
                used = used or last_partition(events[:i], name)
                parts = used.parts
            yield Drop(name(event.vertex), rule, *_read(finding, event, name, S, k, lb, parts))


def ruling_in(
    events: Sequence[Event], name: Namer, S: Vertices, k: int, lb: int, rule: str
) -> Ruling | None:
    """What a rule noted when it pruned the node."""
    finding = RULES[rule].prune
    for event in reversed(events):
        if finding and event.kind == finding.event:
            parts = last_partition(events, name).parts if finding.uses_parts else ()
            vertex = None if event.vertex == codes.NOBODY else name(event.vertex)
            return Ruling(vertex, rule, *_read(finding, event, name, S, k, lb, parts))
    return None


def _read(
    finding: Finding,
    event: Event,
    name: Namer,
    S: Vertices,
    k: int,
    lb: int,
    parts: tuple[Part, ...],
) -> tuple[Numbers, Vertex | None, tuple[Part, ...]]:
    base = len(S) + sum(part.cost for part in parts)
    member = name(event.a) if finding.member == "noted" else S[-1] if finding.member else None
    return finding.numbers(Noted(event.a, event.b, event.c, k, lb, base)), member, parts


def run_bounds(workspace: Workspace, name: Namer, budget: int) -> dict[str, Partition]:
    """Each of the three bounds on the top node."""
    state = (workspace.settings, workspace.stack, workspace.sub)
    return {
        bound.name: last_partition(traced(partial(trace_bound, *state, bound.code, budget)), name)
        for bound in BOUNDS.values()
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
