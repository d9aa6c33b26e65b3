"""Builds a node's `Explanation` by running the kernel on it again, with the trace on."""

from collections.abc import Iterable
from functools import partial

from kplex.explaining.decoding import (
    drops_in,
    last_partition,
    ruling_in,
    run_bounds,
    working_fields,
)
from kplex.explaining.explanation import Explanation
from kplex.explaining.visit import Ball
from kplex.explaining.working import Partition, Vertex, Vertices
from kplex.kernel import codes
from kplex.kernel.retrace import retrace_visit
from kplex.kernel.state import B_ROW, JOINED, NUMBER, OUTCOME, VERTEX, VERTICES
from kplex.outcomes import REASONS, VERDICTS
from kplex.rules import RULES
from kplex.searching.cursor import Cursor
from kplex.searching.instance import Instance
from kplex.searching.workspace import Event, elements, traced


def explain(cursor: Cursor) -> Explanation:
    """The node at which the cursor stands. The cursor is left as it was."""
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
        ruling = ruling_in(visiting, name, S, k, lb, reason)
        ruling = ruling or ruling_in(gathering, instance.label, S, k, lb, reason)
    leap, next_lb = cursor.leap, cursor.next_lb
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
        ball=ball and Ball(ball.a, ball.b, ball.c),
        weak_member=(S[0], weak_root.a) if weak_root else weak and (name(weak.vertex), weak.a),
        pivot=pivot and (pivot.a, bool(pivot.b)),
        reduced_edges=_reduced_edges(cursor, tested, ranks, [*S, *fields["C"], *dropped]),
        solution=instance.solution(next_lb) if leap else S if cursor.improved else listed,
        local_round=leap.round if leap else None,
        reduction=instance.reduction.levels.get(next_lb) if next_lb > lb else None,
        pivot_is_weakest=bool(pivot and pivot.c),
        ruling=ruling,
        extender=extender and (instance.label(int(cursor.sub.ranks[extender.vertex])), extender.a),
        loosest=(name(loosest.vertex), loosest.a) if loosest and B else None,
    )


def _find(events: list[Event], kind: int) -> Event | None:
    return next((event for event in events if event.kind == kind), None)


def _reduced_edges(
    cursor: Cursor, tested: Iterable[Vertex], ranks: dict[Vertex, int], others: Iterable[Vertex]
) -> frozenset[frozenset[Vertex]]:
    graph, ordering = cursor.instance.graph, cursor.instance.ordering
    (offsets, adjacent), involved = cursor.lists, {ranks[v]: v for v in others}
    pairs = set()
    for v in tested:
        before = ordering.rank[graph.neighbours(int(ordering.order[ranks[v]]))]
        now = adjacent[offsets[ranks[v]] : offsets[ranks[v] + 1]]
        lost = (involved.keys() & before.tolist()).difference(now.tolist())
        pairs |= {frozenset((v, involved[u])) for u in lost}
    return frozenset(pairs)


def _explain_root(instance: Instance) -> Explanation:
    """With S empty there are no parts; `Instance.first_root` is line 20 alone."""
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
