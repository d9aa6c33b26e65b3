"""`kplex explore`: the explorer, on one graph."""

import argparse

from kplex_explorer.cli import arguments
from kplex_explorer.cli.launch_app import add_window_option, run_app
from kplex_explorer.cli.loading import require_existing
from kplex_explorer.inputs.sources import SearchRequest


def add_parser(commands: arguments.Commands) -> None:
    parser = arguments.add_command(commands, "explore", "step through the search on a graph")
    parser.add_argument(
        "--node", type=arguments.node_number, default=0, metavar="N", help="open at this node"
    )
    add_window_option(parser)
    arguments.add_min_size(parser)
    arguments.add_constraints(parser)
    arguments.add_search_options(parser, rules="paper")
    arguments.add_graph(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    source = arguments.source_of(args)
    require_existing(source)
    return run_app(
        SearchRequest(source, arguments.options_of(args, source), args.node), window=args.window
    )
