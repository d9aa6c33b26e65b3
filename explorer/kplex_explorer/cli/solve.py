"""`kplex solve`: the search at full speed, with no screen."""

import argparse
from typing import TYPE_CHECKING

import kplex
from kplex.errors import Cancelled
from kplex.gauging.forecast import NO_FORECAST
from kplex.options import Options
from kplex.result import Progress, Result
from kplex_explorer.cli import arguments, records
from kplex_explorer.cli.loading import engine_running, load_with_notes
from kplex_explorer.cli.output import INTERRUPTED, print_json
from kplex_explorer.cli.status import Status

if TYPE_CHECKING:
    from kplex.graph import Graph


def add_parser(commands: arguments.Commands) -> None:
    parser = arguments.add_command(commands, "solve", "find a maximum k-plex at full speed")
    arguments.add_threads(parser)
    parser.add_argument(
        "--time-limit",
        type=arguments.seconds,
        metavar="SECONDS",
        help="stop then, with the best so far and an upper bound",
    )
    parser.add_argument(
        "--node-limit",
        type=arguments.whole_number,
        metavar="N",
        help="stop after N nodes; runs on one thread",
    )
    parser.add_argument(
        "--checkpoint",
        metavar="FILE",
        help="save the search there as it goes, and resume from it",
    )
    parser.add_argument(
        "--scheduler",
        metavar="ADDRESS",
        help="search on the workers of this Dask scheduler",
    )
    arguments.add_json(parser)
    arguments.add_constraints(parser)
    arguments.add_search_options(parser, rules="fast")
    arguments.add_graph(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    source = arguments.source_of(args)
    options = arguments.options_of(args, source)
    with engine_running(source) as status:
        from kplex.jit import work_clock

        began = work_clock()
        graph = load_with_notes(source, status)
        read_seconds = work_clock() - began
        result = _solve(graph, options, args, status)
    if args.json:
        print_json(_record(graph, result, read_seconds))
    else:
        from kplex_explorer.cli.solution import show_solution

        show_solution(graph, result, read_seconds)
    return INTERRUPTED if status.interrupted else 0


def _solve(graph: "Graph", options: Options, args: argparse.Namespace, status: Status) -> Result:
    def report(now: Progress) -> None:
        if status.interrupted:
            raise Cancelled
        left = f"{now.vertices:,} vertices and {now.edges:,} edges left"
        bounds = f"best {now.size}, at most {now.upper_bound}"
        status.show(f"{bounds} · {now.forecast or NO_FORECAST} · {now.nodes:,} nodes · {left}")

    status.show("ordering the vertices")
    status.can_stop_early = True
    return kplex.max_kplex(
        graph,
        **vars(options),
        threads=args.threads,
        time_limit=args.time_limit,
        node_limit=args.node_limit,
        progress=report,
        checkpoint=args.checkpoint,
        scheduler=args.scheduler,
    )


def _record(graph: "Graph", result: Result, read_seconds: float) -> records.Record:
    return {
        **records.of_search(graph, result.options),
        "size": result.size,
        "vertices": records.labels(result.vertices),
        "optimal": result.optimal,
        "upper_bound": result.upper_bound,
        "obstacle": result.obstacle,
        "stopped_by": result.stopped_by,
        "nodes": result.nodes,
        "estimated_nodes": result.estimated_nodes,
        "threads": result.threads,
        "reductions": [records.of_level(level) for level in result.reductions],
        "seconds": {"read": round(read_seconds, 6), "solve": round(result.seconds, 6)},
    }
