"""`kplex why`: what happened at a node, or what became of a vertex, an edge or a set."""

import argparse
from typing import TYPE_CHECKING

import kplex
from kplex.errors import InputError
from kplex.options import Options
from kplex_explorer.cli import arguments, json_output
from kplex_explorer.cli.loading import engine_running, load_with_notes
from kplex_explorer.cli.output import print_json
from kplex_explorer.cli.progress_line import ProgressLine
from kplex_explorer.inputs.sources import SearchRequest

if TYPE_CHECKING:
    from kplex import Graph, Search

_DEFAULT_EXACT_SECONDS = 5.0


def add_parser(commands: arguments.Commands) -> None:
    parser = arguments.add_command(commands, "why", "explain a node, a vertex, an edge or a set")
    parser.add_argument(
        "--node",
        type=arguments.node_number,
        metavar="N",
        help="the node to explain; with --vertex or --edge, answer as of that node",
    )
    subject = parser.add_mutually_exclusive_group()
    subject.add_argument("--vertex", metavar="V", help="where this vertex is, or why it left")
    subject.add_argument("--edge", nargs=2, metavar=("U", "V"), help="why this edge left")
    subject.add_argument(
        "--set",
        type=arguments.comma_separated,
        metavar="A,B,C",
        help="where the search found this set or ruled it out",
    )
    subject.add_argument(
        "--exact",
        type=arguments.seconds,
        nargs="?",
        const=_DEFAULT_EXACT_SECONDS,
        metavar="SECONDS",
        help="also find the node's true best k-plex, in this time (default: %(const)g)",
    )
    arguments.add_json(parser)
    arguments.add_min_size(parser)
    arguments.add_constraints(parser)
    arguments.add_search_options(parser, rules="paper")
    arguments.add_graph(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    if args.set is not None:
        return _follow_set(args)
    ends = args.edge or ([] if args.vertex is None else [args.vertex])
    if args.node is None and not ends:
        raise InputError("say what to explain: --node N, --vertex V, --edge U V or --set A,B,C")
    source = arguments.source_of(args)
    options = arguments.options_of(args, source)
    with engine_running(source) as status:
        graph = load_with_notes(source, status)
        ends = _in_graph(graph, ends)
        search = _search_to(args.node, graph, options, status)
        if ends:
            fate = search.explain_edge(*ends) if args.edge else search.explain_vertex(*ends)
        else:
            explanation = search.explain()
            status.show("looking for the node's true best")
            best = search.true_best(args.exact) if args.exact else None
    if args.json:
        if ends:
            answer = {"node": search.node, **json_output.of_fate(fate)}
        else:
            exact = best and json_output.of_completion(best)
            answer = {**json_output.of_explanation(explanation), "best": exact}
        print_json(json_output.of_search(graph, options) | answer)
        return 0
    from kplex_explorer.cli.why_text import show_fate, show_node

    if ends:
        show_fate(fate, graph.name, options, args.node)
    else:
        show_node(explanation, best, SearchRequest(source, options, args.node))
    return 0


def _follow_set(args: argparse.Namespace) -> int:
    if args.node is not None:
        raise InputError("--set goes to the node that settles the set, so it takes no --node")
    if not args.set:
        raise InputError("--set names no vertex. List its members, as in --set a,b,c.")
    source = arguments.source_of(args)
    options = arguments.options_of(args, source)
    with engine_running(source) as status:
        graph = load_with_notes(source, status)
        members = [graph.find_vertex(typed) for typed in args.set]
        search = _search_to(0, graph, options, status)
        status.describe = lambda: f"following the set · {search.nodes:,} nodes"
        fate = search.explain_set(members)
    if args.json:
        print_json(json_output.of_search(graph, options) | json_output.of_set_fate(fate))
        return 0
    from kplex_explorer.cli.why_text import show_set

    show_set(fate, graph.name, SearchRequest(source, options, fate.node or 0), options)
    return 0


def _in_graph(graph: "Graph", typed: list[str]) -> list[str]:
    """A mistyped label should not have to wait for the end of the search."""
    ends = [graph.find_vertex(end) for end in typed]
    if len(ends) == 2 and not graph.has_edge(*ends):
        raise InputError(f"{graph.name} has no edge between {ends[0]!r} and {ends[1]!r}")
    return ends


def _search_to(
    node: int | None, graph: "Graph", options: Options, status: ProgressLine
) -> "Search":
    """A search that stands at `node`, or at its end."""
    status.show("reducing the graph")
    search = kplex.Search(graph, **vars(options))
    if node is None:
        status.describe = lambda: f"running the search to its end · {search.nodes:,} nodes"
        search.run()
    else:
        status.describe = lambda: (
            f"going to node {node:,} · {search.nodes / (node + 1):.0%} · {search.nodes:,} nodes"
        )
        search.seek(node)
    return search
