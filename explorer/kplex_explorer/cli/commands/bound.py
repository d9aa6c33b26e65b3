"""`kplex bound`: the three bounds for one S, worked out."""

import argparse

from kplex.errors import InputError
from kplex.options import BOUNDS, Options
from kplex.text import braced
from kplex_explorer.cli import arguments, json_output
from kplex_explorer.cli.handout_text import print_handout
from kplex_explorer.cli.loading import load_with_notes, using_engine
from kplex_explorer.cli.output import print_json
from kplex_explorer.inputs.example import Example
from kplex_explorer.teaching.handouts.worked_example import (
    branching,
    with_own_words,
    worked_example,
)

_DEFAULT_SECONDS = 2.0


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-s",
        dest="S",
        type=arguments.comma_separated,
        metavar="A,B,C",
        help="the members of S, in order; a label that holds a comma goes in double quotes "
        "(default: an example's own S)",
    )
    meaning = "how long to look for the largest k-plex that contains S"
    arguments.add_time_limit(parser, meaning, _DEFAULT_SECONDS)
    formats = parser.add_mutually_exclusive_group()
    arguments.add_json(formats)
    arguments.add_handout_formats(formats)
    arguments.add_graph_and_search(parser, rules="paper")


def run(args: argparse.Namespace) -> int:
    source, asked = arguments.source_and_options(args)
    options, k = Options(asked.k, asked.bound), asked.k
    own = source.example or Example()
    if not (own.S if args.S is None else args.S):
        raise InputError("-s names no vertex. List the members of S, as in -s a,b,c.")
    with using_engine(source) as status:
        from kplex.explain.custom_node import best_containing, bounds_for, budgeted_partitions
        from kplex_explorer.teaching.handouts.figures import graph_figure

        if asked != options:
            status.note("the fast rules and inprocessing need an lb, so they play no part here")
        graph = load_with_notes(source, status)
        status.show("working out the bounds")
        members = [graph.find_vertex(typed) for typed in args.S] if args.S else [*own.S]
        working = bounds_for(graph, members, k)
        status.show(f"looking for the largest {k}-plex that contains S")
        best = best_containing(graph, members, k, args.time_limit)
        budgeted = budgeted_partitions(graph, members, k, own.lb) if own.lb >= len(members) else {}
        figure = graph_figure(graph, working.S, working.C)
    if args.json:
        record = {
            **json_output.of_search(graph, options),
            **json_output.of_working(working),
            "candidates": json_output.labels(working.C),
            "picks": json_output.of_parts(working.partitions[options.bound].parts),
            "best": json_output.of_completion(best),
        }
        print_json(record)
    else:
        title = f"Bounds for S = {braced(working.S, 12)} · {graph.name} · k={k} · paper rules"
        worked = [*worked_example(working, graph.vertex_count, best, tuple(BOUNDS))]
        if budgeted:
            worked += branching(working, budgeted, own.lb)
        if (tuple(members), k) != (own.S, own.k):
            own = Example()  # its words are about another S or k
        print_handout(with_own_words(own, title, figure, worked), args)
    return 0
