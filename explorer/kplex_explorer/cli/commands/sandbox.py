"""`kplex sandbox`: make an example, or change one."""

import argparse
from dataclasses import replace
from pathlib import Path

from kplex.errors import InputError
from kplex_explorer.cli import arguments
from kplex_explorer.cli.launch_app import add_window_option, run_app
from kplex_explorer.cli.loading import load_with_notes, using_engine
from kplex_explorer.inputs.example import Example


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "graph",
        nargs="?",
        metavar="GRAPH",
        help="a saved example, a small graph file or a sample's name (default: start empty)",
    )
    arguments.add_k(parser)
    add_window_option(parser)
    arguments.add_reading_options(parser)


def run(args: argparse.Namespace) -> int:
    from kplex_explorer.teaching.sandbox import example_of

    example, path = Example(), None
    if args.graph == "-":
        raise InputError("the sandbox cannot read standard input. Name a file, or paste edges.")
    if args.graph is not None:
        source = arguments.source_of(args)
        if (saved := source.example) and not source.flags():
            example, path = saved, Path(source.name)
        else:
            with using_engine(source) as status:
                graph = load_with_notes(source, status)
                example = example_of(graph, arguments.k_of(args, source), source.own_members)
    return run_app(sandbox=(replace(example, k=args.k or example.k), path), window=args.window)
