"""`kplex solve`: the search at full speed, with no screen."""

import argparse
import os
from pathlib import Path
from typing import Any

import kplex
from kplex.errors import Cancelled, InputError
from kplex.io.atomic_write import file_to_write
from kplex.options import Options
from kplex.progress.forecast import NO_FORECAST
from kplex.result import Progress
from kplex_explorer.cli import arguments, json_output
from kplex_explorer.cli.loading import load_with_notes, load_with_weights, using_engine
from kplex_explorer.cli.output import note, print_json
from kplex_explorer.cli.progress_line import ProgressLine

_SETTINGS = ("threads", "time_limit", "node_limit", "checkpoint", "scheduler")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--all", action="store_true", help="count and list all the largest, and who is in them"
    )
    arguments.add_groups(parser)
    parser.add_argument(
        "-o",
        "--output",
        metavar="FILE.graphml",
        help="also write the graph, with its weights and who is in",
    )
    parser.add_argument("--force", action="store_true", help="replace that file if it exists")
    arguments.add_threads(parser)
    arguments.add_time_limit(parser, "stop after so long, with the best so far and an upper bound")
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
    arguments.add_graph_and_search(parser, rules="fast", several_k=True)


def run(args: argparse.Namespace) -> int:
    ks = args.k if isinstance(args.k, tuple) else ()
    args.k = ks[0] if ks else args.k
    source, options = arguments.source_and_options(args)
    _refuse_conflicts(args, bool(ks))
    output = _output_path(args)
    with using_engine(source) as status:
        from kplex.compiler.activity import work_clock

        began = work_clock()
        if output:
            graph, weights = load_with_weights(source, status)
        else:
            graph, weights = load_with_notes(source, status), None
        read_seconds = work_clock() - began
        answer = _solve(graph, options, ks, args, status)
    try:
        if args.json:
            print_json(json_output.of_answer(graph, answer, read_seconds))
        else:
            from kplex_explorer.cli.solve_text import show_answer

            show_answer(graph, answer, read_seconds)
    finally:
        if output:
            from kplex.io.write_graphml import save_graphml

            save_graphml(output, graph, answer.membership, weights)
            on_edges = "" if weights is None else ", and the input's weights on the edges"
            note(f"wrote {output}, with {', '.join(answer.membership)} on each vertex{on_edges}")
    return status.exit_status


def _refuse_conflicts(args: argparse.Namespace, has_several_k: bool) -> None:
    if has_several_k and args.all:
        raise InputError("--all finds the largest for one k, so give -k one number")
    if has_several_k and args.checkpoint is not None:
        raise InputError("--checkpoint saves the search for one k, so give -k one number")
    if args.groups and has_several_k:
        raise InputError("--groups finds the groups for one k, so give -k one number")
    if args.groups and args.all:
        raise InputError(
            "--groups finds disjoint groups, and --all the largest, which may overlap. Give one"
        )
    if args.groups and args.checkpoint is not None:
        raise InputError("--checkpoint saves one search, so it cannot go with --groups")
    for flag in ("checkpoint", "scheduler"):
        if args.all and getattr(args, flag) is not None:
            raise InputError(
                f"--all runs on this machine and cannot resume, so it cannot go with --{flag}"
            )


def _output_path(args: argparse.Namespace) -> Path | None:
    """The file of `--output`, if any, checked now since the search may be long."""
    if args.output is None:
        return None
    path = file_to_write(args.output)
    if path.suffix.lower() != ".graphml":
        raise InputError(f"--output writes GraphML, so name it FILE.graphml, not {args.output!r}")
    if os.path.lexists(path) and not args.force:
        raise InputError(f"{path} exists. Choose another name, or replace it with --force")
    return path


def _solve(
    graph: "kplex.Graph",
    options: Options,
    ks: tuple[int, ...],
    args: argparse.Namespace,
    status: ProgressLine,
) -> json_output.Answer:
    """Run the query that the flags ask for, and keep the progress line up to date."""
    prefix = ""

    def show(text: str) -> None:
        if status.interrupted:
            raise Cancelled
        status.show(prefix + text)

    def report(now: Progress) -> None:
        left = f"{now.vertices:,} vertices and {now.edges:,} edges left"
        bounds = f"best {now.size}, at most {now.upper_bound}"
        show(f"{bounds} · {now.forecast or NO_FORECAST} · {now.nodes:,} nodes · {left}")

    def start(k: int) -> None:
        nonlocal prefix
        prefix = f"k={k} · "

    def start_group(number: int) -> None:
        nonlocal prefix
        prefix = f"group {number:,} of {args.groups:,} · "
        if number > 1:
            show("ordering the vertices")

    status.show("ordering the vertices")
    status.can_stop_early = True
    settings: dict[str, Any] = vars(options) | {"progress": report}
    settings |= {name: getattr(args, name) for name in _SETTINGS}
    k = settings.pop("k")
    if ks:
        return kplex.max_kplex_by_k(graph, ks, starting=start, **settings)
    if args.groups:
        return kplex.max_kplex_groups(graph, k, args.groups, starting=start_group, **settings)
    if args.all:
        return kplex.all_max_kplexes(
            graph, k, counting=lambda n: show(f"all the largest: {n:,} so far"), **settings
        )
    return kplex.max_kplex(graph, k, **settings)
