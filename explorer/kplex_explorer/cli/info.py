"""`kplex info`: how a file was read."""

import argparse
from typing import TYPE_CHECKING

from kplex.levels import density
from kplex.text import listed, printable
from kplex_explorer.cli import arguments, records
from kplex_explorer.cli.loading import engine_running, load
from kplex_explorer.cli.output import print_json

if TYPE_CHECKING:
    from kplex.graph import Graph

_LABELS_SHOWN = 8


def add_parser(commands: arguments.Commands) -> None:
    parser = arguments.add_command(commands, "info", "show how a graph file is read")
    arguments.add_json(parser)
    arguments.add_graph(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    source = arguments.source_of(args)
    with engine_running(source) as status:
        graph = load(source, status)
    (_print_record if args.json else _show)(graph)
    return 0


def _degrees(graph: "Graph") -> dict[str, float]:
    degrees = graph.offsets[1:] - graph.offsets[:-1]
    most = int(degrees.max(initial=0))
    return {
        "least": int(degrees.min(initial=most)),
        "mean": 2 * graph.edge_count / max(1, graph.vertex_count),
        "most": most,
        "isolated": int((degrees == 0).sum()),
    }


def _print_record(graph: "Graph") -> None:
    record = {
        "name": graph.name,
        "format": graph.format,
        "vertices": graph.vertex_count,
        "edges": graph.edge_count,
        "density": density(graph.vertex_count, graph.edge_count),
        "degrees": _degrees(graph),
        "first_labels": records.labels(graph.labels[:_LABELS_SHOWN]),
        "notes": graph.notes,
    }
    print_json(record)


def _show(graph: "Graph") -> None:
    from kplex_explorer.cli.display import facts, show, title

    degrees = _degrees(graph)
    isolated = f", of which {degrees['isolated']:,} isolated" if degrees["isolated"] else ""
    notes = graph.notes or ("None: the file was read exactly as written.",)
    rows = [
        ("format", graph.format),
        ("vertices", f"{graph.vertex_count:,}{isolated}"),
        ("edges", f"{graph.edge_count:,}"),
        ("density", f"{density(graph.vertex_count, graph.edge_count):.3g}"),
        ("degrees", "{least:,} to {most:,}, mean {mean:,.1f}".format_map(degrees)),
        ("labels", listed(graph.labels, _LABELS_SHOWN + 1, printable)),
        *(("" if position else "notes", text) for position, text in enumerate(notes)),
    ]
    show(title(graph.name), facts(rows))
