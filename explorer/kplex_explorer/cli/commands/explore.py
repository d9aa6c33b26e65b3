"""`kplex explore`: the explorer, on one graph."""

import argparse

from kplex_explorer.cli import arguments
from kplex_explorer.cli.launch_app import add_window_option, run_app
from kplex_explorer.cli.loading import require_existing
from kplex_explorer.inputs.sources import SearchRequest


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--node", type=arguments.zero_or_more, default=0, metavar="N", help="open at this node"
    )
    add_window_option(parser)
    arguments.add_min_size(parser)
    arguments.add_constraints(parser)
    arguments.add_graph_and_search(parser, rules="paper")


def run(args: argparse.Namespace) -> int:
    source, options = arguments.source_and_options(args)
    require_existing(source)
    return run_app(SearchRequest(source, options, args.node), window=args.window)
