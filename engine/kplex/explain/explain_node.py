"""Builds a node's `Explanation` by running the kernel on it again, and reading its trace."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

from kplex.bounds import BOUNDS
from kplex.explain.explanation import Explanation
from kplex.explain.node_facts import (
    DroppedCandidate,
    Part,
    Partition,
    ReachTest,
    RulePrune,
    Vertex,
    Vertices,
)
from kplex.kernel import codes
from kplex.kernel.retrace import retrace_visit, trace_bound
from kplex.kernel.state import B_ROW, C_ROW, JOINED, NUMBER, OUTCOME, S_ROW, VERTEX, VERTICES
from kplex.rules import REASONS, RULES, VERDICTS, EventNumbers, Numbers, RuleEvent
from kplex.stepping.cursor import Cursor
from kplex.stepping.instance import Instance
from kplex.stepping.workspace import TraceEvent, Workspace, elements, traced

Namer = Callable[[int], Vertex]

_RULES_BY_FLAG = {rule.flag: name for name, rule in RULES.items() if rule.flag}
DROP_EVENTS = {rule.drop.event: (name, rule.drop) for name, rule in RULES.items() if rule.drop}


def explain(cursor: Cursor) -> Explanation:
    """Explain the node at which the cursor stands. The cursor is left as it was."""
    if cursor.node == 0:
        return _explain_root(cursor.instance)
    instance, depth, lb = cursor.instance, cursor.depth, cursor.lb
    k, frame = instance.options.k, cursor.frames[depth]
    outcome = int(frame[OUTCOME])
    gathering = traced(cursor.gather_root) if depth == 1 else []
    visiting = traced(
        partial(retrace_visit, cursor.settings, cursor.stack, cursor.sub, cursor.found)
    )
    labels = instance.labels(cursor.sub.ranks[: cursor.facts[VERTICES]])
    name = labels.__getitem__

    fields = working_fields(cursor, name)
    S = fields["S"]
    early_drops = tuple(drops_in(gathering, instance.label, S, k, lb))
    is_forced = outcome == codes.BRANCHED and len(S) <= cursor.settings.required
    is_large = outcome == codes.BRANCHED and len(S) > lb
    was_bounded = outcome in (codes.BRANCHED, codes.PRUNED_BY_BOUND) and not (is_forced or is_large)
    run = last_partition(visiting if was_bounded else [], name)
    B = elements(cursor.frame_set(depth, B_ROW)) if outcome == codes.BRANCHED else []
    ball, pivot = _find(gathering, codes.BALL), _find(visiting, codes.PIVOT)
    weak_root, weak = _find(gathering, codes.WEAK_MEMBER), _find(visiting, codes.WEAK_MEMBER)
    unreached = 0
    if depth == 1 and not weak_root and outcome != codes.PRUNED_BY_REACH:
        inner = int(instance.ranks_left(lb).searchsorted(cursor.root))
        unreached = inner - (len(labels) - 1) - len(early_drops)
    ruling = None
    if (reason := REASONS[outcome]) in RULES:
        ruling = _rule_prune(visiting, name, S, k, lb, reason)
        ruling = ruling or _rule_prune(gathering, instance.label, S, k, lb, reason)
    local, next_lb = cursor.local_improvement, cursor.next_lb
    tested = [*S, *(v for part in run.parts if part.owner is None for v in part.members)]
    drops = (*early_drops, *drops_in(visiting, name, S, k, lb))
    dropped = (drop.vertex for drop in drops)
    ranks = dict(zip(labels, cursor.sub.ranks[: len(labels)].tolist(), strict=True))
    ranks |= {instance.label(event.vertex): event.vertex for event in gathering}
    extender, loosest = _find(visiting, codes.EXTENDS), _find(visiting, codes.LOOSEST)
    listed = (*S, *fields["C"]) if outcome == codes.LISTED else ()
    return Explanation(
        **fields,
        k=k,
        drops=drops,
        node=cursor.node,
        parent=int(cursor.frames[depth - 1, NUMBER]),
        lb=lb,
        options=instance.options,
        vertex=name(int(frame[VERTEX])),
        joined=bool(frame[JOINED]),
        verdict=VERDICTS[outcome],
        reason="required" if is_forced else "large enough" if is_large else REASONS[outcome],
        parts=run.parts,
        singles=run.singles,
        B=tuple(map(name, B)),
        budgeted=run_bounds(cursor, name, lb - len(S)),
        unreached=unreached,
        ball=ball and ReachTest(ball.a, ball.b, ball.c),
        weak_member=(S[0], weak_root.a) if weak_root else weak and (name(weak.vertex), weak.a),
        pivot=pivot and (pivot.a, bool(pivot.b)),
        reduced_edges=_reduced_edges(cursor, tested, ranks, [*S, *fields["C"], *dropped]),
        solution=instance.solution(next_lb) if local else S if cursor.improved else listed,
        local_round=local.round if local else None,
        reduction=instance.reduction.levels.get(next_lb) if next_lb > lb else None,
        pivot_is_weakest=bool(pivot and pivot.c),
        ruling=ruling,
        extender=extender and (instance.label(int(cursor.sub.ranks[extender.vertex])), extender.a),
        loosest=(name(loosest.vertex), loosest.a) if loosest and B else None,
    )


def _explain_root(instance: Instance) -> Explanation:
    """Explain node 0. With S empty there are no parts, so only Algorithm 5's line 20 applies."""
    lb = instance.first_lb
    ranks = instance.ranks_left(lb)
    C: Vertices = instance.labels(ranks)
    covered = int(ranks.searchsorted(instance.first_root()))
    singles, B = C[:covered], C[covered:]
    outcome = codes.BRANCHED if B else codes.PRUNED_BY_BOUND
    if not set(instance.options.containing).issubset(C):
        outcome, singles = codes.LOST_REQUIRED, ()
    return Explanation(
        k=instance.options.k,
        S=(),
        delta=(),
        C=C,
        drops=(),
        overlapped={},
        partitions=dict.fromkeys(("dise", "pub"), Partition((), (), C)),
        node=0,
        parent=None,
        lb=lb,
        options=instance.options,
        vertex=None,
        joined=False,
        verdict=VERDICTS[outcome],
        reason=REASONS[outcome],
        parts=(),
        singles=singles,
        B=B,
        budgeted=dict.fromkeys(("dise", "pub"), Partition((), C[:lb], C[lb:])),
        solution=instance.solution(lb),
        reduction=instance.reduction.levels[lb],
    )


def last_partition(events: Sequence[TraceEvent], name: Namer) -> Partition:
    """The last partition of C that a trace records; an empty one if it records none."""
    starts = [i for i, event in enumerate(events) if event.kind == codes.PARTITION]
    parts: list[tuple[Vertex | None, list[Vertex], int, str]] = []
    singles, rest = [], []
    for event in events[starts[-1] :] if starts else ():
        if event.kind == codes.PART:
            owner = None if event.vertex == codes.NOBODY else name(event.vertex)
            parts.append((owner, [], event.a, _RULES_BY_FLAG.get(event.b, "")))
        elif event.kind == codes.IN_PART:
            parts[-1][1].append(name(event.vertex))
        elif event.kind == codes.SINGLE:
            singles.append(name(event.vertex))
        elif event.kind == codes.LEFT_OVER:
            rest.append(name(event.vertex))
    frozen = tuple(Part(owner, tuple(held), cost, rule) for owner, held, cost, rule in parts)
    return Partition(frozen, tuple(singles), tuple(rest))


def drops_in(
    events: Sequence[TraceEvent], name: Namer, S: Vertices, k: int, lb: int
) -> Iterator[DroppedCandidate]:
    """The candidates that a trace drops, each with its rule and numbers."""
    used: Partition | None = None
    for i, event in enumerate(events):
        if event.kind == codes.PARTITION:
            used = None
        elif event.kind in DROP_EVENTS:
            rule, kind = DROP_EVENTS[event.kind]
            if kind.uses_parts:
                used = used or last_partition(events[:i], name)
            parts = used.parts if used and kind.uses_parts else ()
            numbers, member = _read(kind, event, name, S, k, lb, sum(part.cost for part in parts))
            yield DroppedCandidate(name(event.vertex), rule, numbers, member, parts)


def _rule_prune(
    events: Sequence[TraceEvent], name: Namer, S: Vertices, k: int, lb: int, rule: str
) -> RulePrune | None:
    """What a rule noted in the trace when it pruned the node, if it did."""
    kind = RULES[rule].prune
    if not (kind and (event := _find(reversed(events), kind.event))):
        return None
    parts = last_partition(events, name).parts if kind.uses_parts else ()
    numbers, member = _read(kind, event, name, S, k, lb, sum(part.cost for part in parts))
    vertex = None if event.vertex == codes.NOBODY else name(event.vertex)
    return RulePrune(vertex, rule, numbers, member, parts)


def _read(
    kind: RuleEvent, event: TraceEvent, name: Namer, S: Vertices, k: int, lb: int, cost: int
) -> tuple[Numbers, Vertex | None]:
    """An event's numbers by name, and the member of S that it tested against."""
    member = name(event.a) if kind.member == "noted" else S[-1] if kind.member else None
    return kind.numbers(EventNumbers(event.a, event.b, event.c, k, lb, len(S) + cost)), member


def run_bounds(workspace: Workspace, name: Namer, budget: int) -> dict[str, Partition]:
    """Run each bound on the workspace's top node with that budget, and return the partitions."""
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


def _find(events: Iterable[TraceEvent], kind: int) -> TraceEvent | None:
    return next((event for event in events if event.kind == kind), None)


def _reduced_edges(
    cursor: Cursor, tested: Iterable[Vertex], ranks: dict[Vertex, int], others: Iterable[Vertex]
) -> frozenset[frozenset[Vertex]]:
    """The edges of the original graph between `tested` and `others` that have been removed."""
    graph, ordering = cursor.instance.graph, cursor.instance.ordering
    (offsets, adjacent, *_), involved = cursor.lists, {ranks[v]: v for v in others}
    pairs = set()
    for v in tested:
        before = ordering.rank[graph.neighbours(int(ordering.order[ranks[v]]))]
        now = adjacent[offsets[ranks[v]] : offsets[ranks[v] + 1]]
        lost = (involved.keys() & before.tolist()).difference(now.tolist())
        pairs |= {frozenset((v, involved[u])) for u in lost}
    return frozenset(pairs)
