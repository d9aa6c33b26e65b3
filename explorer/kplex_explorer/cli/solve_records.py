"""What `kplex solve --json` prints."""

from typing import TYPE_CHECKING

from kplex.result import Result
from kplex_explorer.cli.records import Record, labels, of_level, of_search

if TYPE_CHECKING:
    from kplex.by_k import ByK
    from kplex.graph import Graph
    from kplex.optima import Optima


def of_answer(graph: "Graph", answer: "Result | ByK | Optima", read_seconds: float) -> Record:
    from kplex.by_k import ByK

    if isinstance(answer, Result):
        record, seconds = of_search(graph, answer.options) | _of_result(answer), answer.seconds
    elif isinstance(answer, ByK):
        record, seconds = _of_by_k(graph, answer), sum(row.result.seconds for row in answer.rows)
    else:
        record, seconds = _of_optima(graph, answer), answer.seconds
    return record | {"seconds": {"read": round(read_seconds, 6), "solve": round(seconds, 6)}}


def _of_result(result: Result) -> Record:
    return {
        "size": result.size,
        "vertices": labels(result.vertices),
        "optimal": result.optimal,
        "upper_bound": result.upper_bound,
        "obstacle": result.obstacle,
        "stopped_by": result.stopped_by,
        "nodes": result.nodes,
        "estimated_nodes": result.estimated_nodes,
        "threads": result.threads,
        "reductions": [of_level(level) for level in result.reductions],
    }


def _of_by_k(graph: "Graph", table: "ByK") -> Record:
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


def _of_optima(graph: "Graph", optima: "Optima") -> Record:
    return {
        **of_search(graph, optima.result.options),
        **_of_result(optima.result),
        "stopped_by": optima.stopped_by,
        "count": optima.count,
        "complete": optima.complete,
        "always": labels(optima.always),
        "frequency": {str(vertex): times for vertex, times in optima.frequency.items()},
        "solutions": [labels(members) for members in optima.solutions],
    }
