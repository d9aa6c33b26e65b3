"""`kplex list`: every maximal k-plex of at least a given size, written as it is found."""

import argparse
import json
import sys
from collections.abc import Callable, Iterator
from functools import cache
from typing import TYPE_CHECKING

import kplex
from kplex.errors import Cancelled, InputError
from kplex.text import counted, printable
from kplex_explorer.cli import arguments, json_output
from kplex_explorer.cli.loading import engine_running, load_with_notes
from kplex_explorer.cli.output import INTERRUPTED, print_json
from kplex_explorer.cli.progress_line import ProgressLine
from kplex_explorer.inputs.sources import quoted

if TYPE_CHECKING:
    from kplex import Graph, Listing


def add_parser(commands: arguments.Commands) -> None:
    parser = arguments.add_command(commands, "list", "list or count the large maximal k-plexes")
    arguments.add_min_size(parser, required=True)
    parser.add_argument("--count", action="store_true", help="only count them, by size")
    parser.add_argument(
        "--limit", type=arguments.whole_number, metavar="N", help="stop after N of them"
    )
    parser.add_argument("--time-limit", type=arguments.seconds, metavar="SECONDS", help="stop then")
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
    arguments.add_search_options(parser, rules="fast")
    arguments.add_graph(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    source = arguments.source_of(args)
    options = vars(arguments.options_of(args, source)).copy()
    if not options.pop("inprocessing"):
        raise InputError("a listing reduces the graph only once, so it takes no --no-inprocessing")
    with engine_running(source) as status:

        def stop_if_interrupted(_: "Listing") -> None:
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
            _write(_chunks(graph, listing, args), status)
    if args.count:
        _write_counts(graph, listing, args)
    sys.stdout.flush()
    is_told = args.json or args.jsonl or (args.count and not args.csv)
    if not is_told:
        status.note(_summary(listing))
    return INTERRUPTED if status.interrupted else 0


def _write(chunks: Iterator[str], status: ProgressLine) -> None:
    write = status.print if sys.stdout.isatty() else sys.stdout.write
    for chunk in chunks:
        write(chunk)


def _chunks(graph: "Graph", listing: "Listing", args: argparse.Namespace) -> Iterator[str]:
    if args.csv:
        from kplex_explorer.session.export_formats import csv_cell

        yield "kplex,size,vertex\n"
        for members in _spelled(listing, csv_cell):
            start = f"{listing.count},{len(members)},"
            yield start + f"\n{start}".join(members) + "\n"
    elif args.jsonl:
        for members in _spelled(listing, _json_label):
            yield f'{{"size": {len(members)}, "vertices": [{", ".join(members)}]}}\n'
        yield json.dumps(_outcome(listing)) + "\n"
    elif args.json:
        yield json.dumps(json_output.of_search(graph, listing.options))[:-1] + ', "kplexes": ['
        for members in _spelled(listing, _json_label):
            yield f"{',' * (listing.count > 1)}\n  [{', '.join(members)}]"
        yield f"\n], {json.dumps(_outcome(listing))[1:]}\n"
    else:
        for members in _spelled(listing, _text_label):
            yield ", ".join(members) + "\n"


def _spelled(listing: "Listing", spell: Callable[[object], str]) -> Iterator[list[str]]:
    spell = cache(spell)
    return (list(map(spell, members)) for members in listing)


def _json_label(vertex: object) -> str:
    return json.dumps(str(vertex))


def _text_label(vertex: object) -> str:
    return quoted(printable(str(vertex)))


def _outcome(listing: "Listing") -> json_output.Record:
    return {
        "count": listing.count,
        "sizes": listing.sizes,
        "complete": listing.complete,
        "stopped_by": listing.stopped_by,
        "nodes": listing.nodes,
        "threads": listing.threads,
        "seconds": round(listing.seconds, 6),
    }


def _write_counts(graph: "Graph", listing: "Listing", args: argparse.Namespace) -> None:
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


def _summary(listing: "Listing") -> str:
    options = listing.options
    found = counted(listing.count, f"maximal {options.k}-plex", f"maximal {options.k}-plexes")
    found += f" of at least {counted(options.min_size, 'vertex', 'vertices')} {options.constraints}"
    if listing.complete:
        return found.rstrip()
    return f"incomplete ({listing.stopped_by}): {found.rstrip()} so far"
