"""`kplex list`: every maximal k-plex of at least a given size, written as it is found."""

import argparse
import json
import sys
from collections.abc import Callable, Iterator
from functools import cache

import kplex
from kplex.errors import Cancelled, InputError
from kplex.text import counted, printable
from kplex_explorer.cli import arguments, json_output
from kplex_explorer.cli.loading import load_with_notes, using_engine
from kplex_explorer.cli.output import print_json
from kplex_explorer.inputs.sources import quoted


def add_arguments(parser: argparse.ArgumentParser) -> None:
    arguments.add_min_size(parser, required=True)
    parser.add_argument("--count", action="store_true", help="only count them, by size")
    parser.add_argument(
        "--limit", type=arguments.whole_number, metavar="N", help="stop after N of them"
    )
    arguments.add_time_limit(parser, "stop then")
    arguments.add_threads(parser)
    formats = parser.add_mutually_exclusive_group()
    formats.add_argument(
        "--json", action="store_true", help="write one JSON object, ending in count and complete"
    )
    formats.add_argument(
        "--jsonl", action="store_true", help="write JSON Lines, the last with count and complete"
    )
    formats.add_argument(
        "--csv", action="store_true", help="write a table with a row for each membership"
    )
    arguments.add_constraints(parser)
    arguments.add_graph_and_search(parser, rules="fast")


def run(args: argparse.Namespace) -> int:
    source, asked = arguments.source_and_options(args)
    options = vars(asked).copy()
    if not options.pop("inprocessing"):
        raise InputError("a listing reduces the graph only once, so it takes no --no-inprocessing")
    with using_engine(source) as status:

        def stop_if_interrupted(_: "kplex.Listing") -> None:
            if status.interrupted:
                raise Cancelled

        graph = load_with_notes(source, status)
        limits = {"threads": args.threads, "time_limit": args.time_limit, "limit": args.limit}
        listing = kplex.list_kplexes(graph, **options, **limits, progress=stop_if_interrupted)
        status.describe = lambda: f"{listing.count:,} found · {listing.nodes:,} nodes"
        status.can_stop_early = True
        if args.count:
            listing.tally()
        else:
            write = status.print if sys.stdout.isatty() else sys.stdout.write
            for chunk in _text_of(graph, listing, args):
                write(chunk)
    if args.count:
        _write_counts(graph, listing, args)
    sys.stdout.flush()
    has_printed_summary = args.json or args.jsonl or (args.count and not args.csv)
    if not has_printed_summary:
        status.note(_summary(listing))
    return status.exit_status


def _text_of(
    graph: "kplex.Graph", listing: "kplex.Listing", args: argparse.Namespace
) -> Iterator[str]:
    """Run the listing, and yield its text piece by piece in the format asked for."""
    if args.csv:
        from kplex_explorer.session.export_formats import csv_cell

        yield "kplex,size,vertex\n"
        for members in _formatted(listing, csv_cell):
            start = f"{listing.count},{len(members)},"
            yield start + f"\n{start}".join(members) + "\n"
    elif args.jsonl:
        for members in _formatted(listing, _json_label):
            yield f'{{"size": {len(members)}, "vertices": [{", ".join(members)}]}}\n'
        yield json.dumps(_outcome(listing)) + "\n"
    elif args.json:
        yield json.dumps(json_output.of_search(graph, listing.options))[:-1] + ', "kplexes": ['
        for members in _formatted(listing, _json_label):
            yield f"{',' * (listing.count > 1)}\n  [{', '.join(members)}]"
        yield f"\n], {json.dumps(_outcome(listing))[1:]}\n"
    else:
        for members in _formatted(listing, _text_label):
            yield ", ".join(members) + "\n"


def _formatted(listing: "kplex.Listing", render: Callable[[object], str]) -> Iterator[list[str]]:
    """Yield each k-plex as its formatted labels, formatting each vertex only once."""
    render = cache(render)
    return (list(map(render, members)) for members in listing)


def _json_label(vertex: object) -> str:
    return json.dumps(str(vertex))


def _text_label(vertex: object) -> str:
    return quoted(printable(str(vertex)))


def _outcome(listing: "kplex.Listing") -> json_output.Record:
    return {
        "count": listing.count,
        "sizes": listing.sizes,
        "complete": listing.complete,
        "stopped_by": listing.stopped_by,
        "nodes": listing.nodes,
        "threads": listing.threads,
        "seconds": round(listing.seconds, 6),
    }


def _write_counts(graph: "kplex.Graph", listing: "kplex.Listing", args: argparse.Namespace) -> None:
    if args.json:
        print_json(json_output.of_search(graph, listing.options) | _outcome(listing))
    elif args.jsonl:
        print(json.dumps(_outcome(listing)))
    elif args.csv:
        print("size,count", *(f"{size},{n}" for size, n in listing.sizes.items()), sep="\n")
    else:
        print(_summary(listing))
        width = len(f"{listing.count:,}")
        for size, count in listing.sizes.items():
            print(f"  {count:{width},} of size {size}")


def _summary(listing: "kplex.Listing") -> str:
    options = listing.options
    found = counted(listing.count, f"maximal {options.k}-plex", f"maximal {options.k}-plexes")
    found += f" of at least {counted(options.min_size, 'vertex', 'vertices')} {options.constraints}"
    if listing.complete:
        return found.rstrip()
    return f"incomplete ({listing.stopped_by}): {found.rstrip()} so far"
