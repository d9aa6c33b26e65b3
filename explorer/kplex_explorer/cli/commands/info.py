"""`kplex info`: how a file was read."""

import argparse
import contextlib
import sys
from typing import TYPE_CHECKING

from kplex.errors import InputError
from kplex.reduce.levels import density
from kplex.text import listed, printable
from kplex_explorer.cli import arguments, json_output
from kplex_explorer.cli.loading import load, piped_bytes, using_engine
from kplex_explorer.cli.output import print_json
from kplex_explorer.teaching.handouts.blocks import Heading, Paragraph, TableBlock

if TYPE_CHECKING:
    from kplex.graph import Graph
    from kplex.io.preview import TablePreview

_LABELS_SHOWN = 8
_ROWS_SHOWN = 5
_WIDTH = 78


def add_arguments(parser: argparse.ArgumentParser) -> None:
    arguments.add_json(parser)
    arguments.add_graph(parser)


def run(args: argparse.Namespace) -> int:
    source = arguments.source_of(args)
    preview = None
    try:
        with using_engine(source) as status:
            data = piped_bytes(source)
            with contextlib.suppress(InputError):  # reading will name the cause
                preview = source.preview(data)
            graph = load(source, status, data)
    except InputError as error:
        if preview and args.json:
            print_json({"error": str(error), "preview": _preview_record(preview)})
        elif preview:
            _show_preview(preview)
        sys.stdout.flush()
        raise
    if args.json:
        print_json(_record(graph, preview))
    else:
        _show(graph)
        if preview:
            print()
            _show_preview(preview)
    return 0


def _preview_record(preview: "TablePreview") -> dict[str, object]:
    """A table's preview as JSON. Columns count from 1, as in the flags."""
    return vars(preview) | {
        "ends": preview.ends and [end + 1 for end in preview.ends],
        "weight": None if preview.weight is None else preview.weight + 1,
    }


def _show_preview(preview: "TablePreview") -> None:
    from kplex_explorer.cli.rich_output import show
    from kplex_explorer.pictures.table_preview import first_rows

    shown = first_rows(preview, _ROWS_SHOWN, _WIDTH)
    table = TableBlock("l" * len(shown.heads), shown.heads, shown.rows)
    show(Heading("First rows"), table, Paragraph(preview.reason))


def _degrees(graph: "Graph") -> dict[str, float]:
    degrees = graph.offsets[1:] - graph.offsets[:-1]
    most = int(degrees.max(initial=0))
    return {
        "least": int(degrees.min(initial=most)),
        "mean": 2 * graph.edge_count / max(1, graph.vertex_count),
        "most": most,
        "isolated": int((degrees == 0).sum()),
    }


def _record(graph: "Graph", preview: "TablePreview | None") -> json_output.Record:
    return {
        "name": graph.name,
        "format": graph.format,
        "vertices": graph.vertex_count,
        "edges": graph.edge_count,
        "density": density(graph.vertex_count, graph.edge_count),
        "degrees": _degrees(graph),
        "first_labels": json_output.labels(graph.labels[:_LABELS_SHOWN]),
        "notes": graph.notes,
        "preview": preview and _preview_record(preview),
    }


def _show(graph: "Graph") -> None:
    from kplex_explorer.cli.rich_output import facts, show, title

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
