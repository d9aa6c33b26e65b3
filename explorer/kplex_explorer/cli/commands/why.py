"""`kplex why`: a whole search in figures, or what became of a node, vertex, edge or set."""

import argparse
from typing import Any

import kplex
from kplex.errors import InputError
from kplex.options import Options
from kplex_explorer.cli import arguments, json_output
from kplex_explorer.cli.loading import load_with_notes, using_engine
from kplex_explorer.cli.output import print_json
from kplex_explorer.cli.progress_line import ProgressLine
from kplex_explorer.inputs.sources import SearchRequest

_DEFAULT_EXACT_SECONDS = 5.0
_ACCOUNT_FLAGS = ("time_limit", "node_limit", "sample", "seed")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--node",
        type=arguments.zero_or_more,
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
        help="also find the node's best order of picks, and its true best k-plex in this time "
        "(default: %(const)g)",
    )
    whole = parser.add_argument_group("with no question, account for the whole search")
    arguments.add_time_limit(whole, "count only for so long")
    for flag, kind, meaning in (
        ("--node-limit", arguments.whole_number, "count only the first N nodes"),
        ("--sample", arguments.zero_or_more, "how many nodes to sample (default: 500)"),
        ("--seed", arguments.zero_or_more, "the sample's seed (default: 0)"),
    ):
        whole.add_argument(flag, type=kind, metavar="N", help=meaning)
    arguments.add_json(parser)
    arguments.add_min_size(parser)
    arguments.add_constraints(parser)
    arguments.add_graph_and_search(parser, rules="paper")


def run(args: argparse.Namespace) -> int:
    ends = args.edge or ([] if args.vertex is None else [args.vertex])
    if args.set is not None and args.node is not None:
        raise InputError("--set goes to the node that settles the set, so it takes no --node")
    if args.set == []:
        raise InputError("--set names no vertex. List its members, as in --set a,b,c.")
    given = {name: value for name in _ACCOUNT_FLAGS if (value := getattr(args, name)) is not None}
    if args.node is None and not (ends or args.set):
        return _account_for_search(args, given)
    for name in given:
        raise InputError(
            f"--{name.replace('_', '-')} is for the whole search, so it takes no --node, "
            "--vertex, --edge or --set"
        )
    source, options = arguments.source_and_options(args)
    with using_engine(source) as status:
        graph = load_with_notes(source, status)
        ends, members = _find_vertex_or_edge(graph, ends), [*map(graph.find_vertex, args.set or ())]
        search = _search_to(0 if members else args.node, graph, options, status)
        if members:
            status.describe = lambda: f"following the set · {search.nodes:,} nodes"
            set_fate = search.explain_set(members)
            answer = json_output.of_set_fate(set_fate)
        elif ends:
            fate = search.explain_edge(*ends) if args.edge else search.explain_vertex(*ends)
            answer = {"node": search.node, **json_output.of_fate(fate)}
        else:
            from kplex.explain.best_partition import greedy_against_best

            explanation = search.explain()
            status.show("looking for the node's true best")
            best = search.true_best(args.exact) if args.exact else None
            answer = json_output.of_explanation(explanation)
            answer["best"] = best and json_output.of_completion(best)
            partition, orders = greedy_against_best(explanation) if args.exact else (None, [])
            answer["best_partition"] = partition and json_output.of_partition(partition) | {
                "ub": len(explanation.S) + partition.total
            }
    if args.json:
        print_json(json_output.of_search(graph, options) | answer)
        return 0
    from kplex_explorer.cli.why_text import show_fate, show_node, show_set

    if members:
        show_set(set_fate, graph.name, SearchRequest(source, options, set_fate.node or 0))
    elif ends:
        show_fate(fate, graph.name, options, args.node)
    else:
        show_node(explanation, best, orders, SearchRequest(source, options, args.node))
    return 0


def _account_for_search(args: argparse.Namespace, limits: dict[str, Any]) -> int:
    if args.exact:
        raise InputError("--exact is about one node: name it with --node N")
    source, options = arguments.source_and_options(args)
    with using_engine(source) as status:
        graph = load_with_notes(source, status)
        status.show("reducing the graph")

        def progress(nodes: int) -> None:
            status.describe = lambda: f"counting and sampling · {nodes:,} nodes"

        account = kplex.why(graph, **vars(options), **limits, progress=progress)
    if args.json:
        print_json(json_output.of_search(graph, options) | json_output.of_account(account))
        return 0
    from kplex_explorer.cli.why_text import show_account

    peak = max(account.by_size, key=lambda row: row.only_dise)
    node = peak.examples.get("only_dise") or account.examples.get("bound", 0)
    request = SearchRequest(source, options, node)
    show_account(account, graph.name, request)
    return 0


def _find_vertex_or_edge(graph: "kplex.Graph", typed: list[str]) -> list[str]:
    """The labels of the typed vertex or edge, checked now since the search may be long."""
    ends = [graph.find_vertex(end) for end in typed]
    if len(ends) == 2 and not graph.has_edge(*ends):
        raise InputError(f"{graph.name} has no edge between {ends[0]!r} and {ends[1]!r}")
    return ends


def _search_to(
    node: int | None, graph: "kplex.Graph", options: Options, status: ProgressLine
) -> "kplex.Search":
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
