"""`kplex draw`: a page to share, or a figure."""

import argparse
from dataclasses import replace

from kplex.drawing import DEFAULT_SECONDS, PICTURES, default_rules
from kplex.options import Options
from kplex.text import printable
from kplex_explorer.cli import arguments
from kplex_explorer.cli.loading import load_with_notes, using_engine


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-o",
        "--output",
        required=True,
        metavar="FILE",
        help="FILE.svg or FILE.png for one picture, or FILE.html for a page to step through",
    )
    parser.add_argument(
        "--node",
        type=arguments.zero_or_more,
        action="append",
        default=[],
        metavar="N",
        help="the node to draw; for a page, a node to include, and repeatable",
    )
    parser.add_argument(
        "--picture",
        choices=PICTURES,
        help="answer is the group inside the network, with names, for a report. "
        "account has the figures of kplex why. The others show "
        "the search (default: the node's argument if it has one, otherwise the graph; "
        "for a saved example, the argument for its S and lb)",
    )
    arguments.add_groups(parser)
    parser.add_argument("--dark", action="store_true", help="draw on a dark background")
    arguments.add_time_limit(parser, "how long to search", DEFAULT_SECONDS)
    parser.add_argument(
        "--force", action="store_true", help="replace FILE even if it is not an unedited drawing"
    )
    arguments.add_constraints(parser)
    arguments.add_graph_and_search(parser, rules=None)


def run(args: argparse.Namespace) -> int:
    from kplex_explorer.window.draw import DrawRequest

    args.rules = args.rules or default_rules(args.picture, args.groups)
    source, options = arguments.source_and_options(args)
    drawing = DrawRequest(
        args.output, args.node, args.picture, args.dark, args.force, "--force", args.groups
    )
    with using_engine(source) as status:
        graph = load_with_notes(source, status)
        example = source.example
        if example and drawing.is_plain_page and options == Options(example.k):
            from kplex_explorer.teaching.shared_steps import example_boards

            status.show("drawing the example's lesson")
            note = "An example, step by step."
            drawing.write_boards(example_boards(example), note)
        elif example and example.S and drawing.is_plain_argument and options == Options(options.k):
            from kplex_explorer.teaching.sandbox import results_for, slide_of

            example = replace(example, k=options.k)
            note = drawing.write_board(slide_of(example, results_for(example)))
        else:
            note = drawing.write(graph, options, args.time_limit, status.show)
    kilobytes = max(1, round(drawing.path.stat().st_size / 1000))
    print(f"Wrote {printable(drawing.path)}, {kilobytes:,} kB. {printable(note)}")
    return 0
