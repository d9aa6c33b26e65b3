"""Turns the engine's results into what `--json` prints. Vertices are always strings."""

from collections.abc import Iterable
from dataclasses import asdict
from typing import TYPE_CHECKING, TypeAlias

from kplex.explain.node_facts import BoundWorking, DroppedCandidate, Part, Partition, Vertex
from kplex.options import Options
from kplex.reduce.levels import ReductionLevel
from kplex.result import Result

if TYPE_CHECKING:
    from kplex.explain.account import Account
    from kplex.explain.custom_node import BestCompletion
    from kplex.explain.explanation import Explanation
    from kplex.explain.fates import Fate, Removal
    from kplex.explain.vertex_facts import SetFate
    from kplex.graph import Graph
    from kplex.queries.all_largest import AllLargest
    from kplex.queries.by_k import ResultsByK
    from kplex.queries.groups import Groups

Record = dict[str, object]
Answer: TypeAlias = "Result | ResultsByK | AllLargest | Groups"


def labels(vertices: Iterable[Vertex]) -> list[str]:
    return [str(vertex) for vertex in vertices]


def _label(vertex: Vertex | None) -> str | None:
    return None if vertex is None else str(vertex)


def of_search(graph: "Graph", options: Options) -> Record:
    """The keys that every answer starts with: the graph, and the options that were used."""
    options = options.in_graph(graph)
    return {
        "graph": {"name": graph.name, "vertices": graph.vertex_count, "edges": graph.edge_count},
        **asdict(options),
        "without": sorted(options.without),
        "containing": labels(options.containing),
        "avoiding": labels(options.avoiding),
    }


def _of_level(level: ReductionLevel) -> Record:
    return {
        "lb": level.lb,
        "vertices": level.vertices,
        "edges": level.edges,
        "density": level.density,
        "vertices_by_degree": level.vertices_by_degree,
        "edges_with_vertices": level.edges_with_vertices,
        "edges_by_cone": level.edges_by_cone,
    }


def of_parts(parts: Iterable[Part]) -> list[Record]:
    return [
        {"owner": _label(p.owner), "members": labels(p.members), "cost": p.cost, "dise": p.dise}
        | ({"rule": p.rule} if p.rule else {})
        for p in parts
    ]


def of_partition(partition: Partition) -> Record:
    return {
        "parts": of_parts(partition.parts),
        "singles": labels(partition.singles),
        "rest": labels(partition.rest),
    }


def _of_drop(drop: DroppedCandidate) -> Record:
    return {
        "vertex": str(drop.vertex),
        "rule": drop.rule,
        "numbers": dict(drop.numbers),
        "member": _label(drop.member),
        "parts": of_parts(drop.parts),
    }


def of_working(working: BoundWorking) -> Record:
    """The keys that show how the bounds for one set S were worked out."""
    return {
        "S": labels(working.S),
        "delta": dict(zip(labels(working.S), working.delta, strict=True)),
        "room": {str(member): working.room(member) for member in working.S},
        "drops": [_of_drop(drop) for drop in working.drops],
        "pi0": labels(working.pi0),
        "overlapped": {str(owner): labels(part) for owner, part in working.overlapped.items()},
        "partitions": {name: of_partition(each) for name, each in working.partitions.items()},
        "ub": working.ub,
    }


def of_completion(best: "BestCompletion") -> Record:
    return {"size": len(best.vertices), "vertices": labels(best.vertices), "proven": best.proven}


def of_account(account: "Account") -> Record:
    """The keys of `kplex why` with no other question."""
    return {
        "nodes": account.nodes,
        "complete": account.complete,
        "stopped_by": account.stopped_by,
        "by_reason": dict(account.by_reason),
        "examples": dict(account.examples),
        "by_size": [asdict(row) for row in account.by_size],
        "sample": asdict(account.sample),
        "seconds": account.seconds,
    }


def of_explanation(e: "Explanation") -> Record:
    """The keys of `kplex why --node`."""
    weak, reduction = e.weak_member, e.reduction
    return {
        "node": e.node,
        "parent": e.parent,
        "vertex": _label(e.vertex),
        "joined": e.joined,
        "lb": e.lb,
        "verdict": e.verdict,
        "reason": e.reason,
        "sentence": e.sentence,
        "scope": e.scope,
        **of_working(e),
        "C": labels(e.C),
        "beta": e.beta,
        "parts": of_parts(e.parts),
        "singles": labels(e.singles),
        "B": labels(e.B),
        "uncovered": e.uncovered if e.verdict == "branched" else 0,
        "budgeted": {name: of_partition(each) for name, each in e.budgeted.items()},
        "would_prune": {
            name: e.verdict != "improved" and e.would_prune(name) for name in e.budgeted
        },
        "unreached": e.unreached,
        "ball": e.ball and asdict(e.ball),
        "weak_member": weak and {"vertex": str(weak[0]), "degree": weak[1]},
        "pivot": e.pivot
        and {"ub": e.pivot[0], "among_R": e.pivot[1], "weakest": e.pivot_is_weakest},
        "reduced_edges": sorted(sorted(labels(pair)) for pair in e.reduced_edges),
        "solution": labels(e.solution),
        "extender": e.extender and {"vertex": str(e.extender[0]), "misses": e.extender[1]},
        "local_round": e.local_round,
        "reduction": reduction
        and {**_of_level(reduction), "rounds": [asdict(done) for done in reduction.rounds]},
    }


def _of_removal(removal: "Removal") -> Record:
    return {**asdict(removal), "ends": labels(removal.ends), "rule": removal.rule}


def of_fate(fate: "Fate") -> Record:
    """The keys of `kplex why --vertex` and `--edge`."""
    ends, at = labels(fate.ends), fate.at_node
    return {
        **({"vertex": ends[0]} if len(ends) == 1 else {"edge": ends}),
        "removed": fate.removed,
        "lb": fate.lb,
        "rule": fate.rule,
        "generation": fate.generation,
        "sentence": fate.sentence,
        "as_of_lb": fate.as_of,
        "original": fate.original,
        "removal": fate.removal and _of_removal(fate.removal),
        "causes": [_of_removal(cause) for cause in fate.causes],
        **(
            {"at_node": {"place": at.place, "node": at.node, "sentence": at.sentence}} if at else {}
        ),
    }


def of_set_fate(fate: "SetFate") -> Record:
    """The keys of `kplex why --set`."""
    return {**asdict(fate), "vertices": labels(fate.vertices), "culprits": labels(fate.culprits)}


def of_answer(graph: "Graph", answer: Answer, read_seconds: float) -> Record:
    """The whole record of `kplex solve`, for whichever kind of answer it was asked for."""
    from kplex.queries.by_k import ResultsByK
    from kplex.queries.groups import Groups

    if isinstance(answer, Result):
        record, seconds = of_search(graph, answer.options) | _of_result(answer), answer.seconds
    elif isinstance(answer, ResultsByK):
        record, seconds = _of_by_k(graph, answer), sum(row.result.seconds for row in answer.rows)
    elif isinstance(answer, Groups):
        record, seconds = _of_groups(graph, answer), answer.seconds
    else:
        record, seconds = _of_all_largest(graph, answer), answer.seconds
    return record | {"seconds": {"read": round(read_seconds, 6), "solve": round(seconds, 6)}}


def _of_result(result: Result) -> Record:
    return {
        "size": result.size,
        "vertices": labels(result.vertices),
        "optimal": result.optimal,
        "pieces": list(result.pieces),
        "upper_bound": result.upper_bound,
        "obstacle": result.obstacle,
        "stopped_by": result.stopped_by,
        "nodes": result.nodes,
        "estimated_nodes": result.estimated_nodes,
        "threads": result.threads,
        "reductions": [_of_level(level) for level in result.reductions],
    }


def _of_groups(graph: "Graph", found: "Groups") -> Record:
    return {
        **of_search(graph, found.result.options),
        **_of_result(found.result),
        "stopped_by": found.stopped_by,
        "groups": [_of_result(group) for group in found.groups],
    }


def _of_by_k(graph: "Graph", table: "ResultsByK") -> Record:
    rows = [
        {
            "k": row.k,
            "density": row.density,
            "joins": labels(row.joins),
            "leaves": labels(row.leaves),
            **_of_result(row.result),
        }
        for row in table.rows
    ]
    options = table.rows[0].result.options
    return of_search(graph, options) | {"k": [row.k for row in table.rows], "rows": rows}


def _of_all_largest(graph: "Graph", largest: "AllLargest") -> Record:
    return {
        **of_search(graph, largest.result.options),
        **_of_result(largest.result),
        "stopped_by": largest.stopped_by,
        "count": largest.count,
        "complete": largest.complete,
        "always": labels(largest.always),
        "frequency": {str(vertex): times for vertex, times in largest.frequency.items()},
        "solutions": [labels(members) for members in largest.solutions],
    }
