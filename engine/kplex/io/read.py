"""Reads a graph file: unpacks it, decodes it, recognises its format and parses it."""

import dataclasses
from collections.abc import Callable

from kplex.graph import Graph
from kplex.io.detect_format import table_format, text_format
from kplex.io.document import Columns, Document, quoted
from kplex.io.format_records import EDGE_TABLES, FORMATS
from kplex.io.opening.decode import decode
from kplex.io.opening.signatures import binary_format
from kplex.io.opening.unpack import Source, load, source_name
from kplex.io.tables.cells import open_table
from kplex.io.vertex_names import with_node_table
from kplex.io.weights import check_weight_options


def read_graph(
    source: Source,
    *,
    format: str | None = None,
    columns: Columns | None = None,
    encoding: str | None = None,
    progress: Callable[[float], object] | None = None,
    header: bool | None = None,
    weight: str | int | None = None,
    min_weight: float | None = None,
    mutual: bool = False,
    sheet: str | None = None,
) -> Graph:
    r"""Read a graph from a file, whose format and encoding are recognised from its content.

    Parameters
    ----------
    source : str, path or binary file object
        The file, or "-" for standard input. It may be compressed, or in a zip or tar archive.
    format : str, optional
        Skip recognition and read this format, such as "csv", "dimacs" or "graphml". `kplex solve
        --help` lists them all.
    columns : pair of str or int, optional
        The two columns of an edge table that hold the ends, by heading or by number from 1.
    encoding : str, optional
        The encoding of the text, such as "cp1251".
    progress : callable, optional
        Called with the fraction done, from 0 to 1. It may raise `kplex.errors.Cancelled`.
    header : bool, optional
        Whether a table's first row names its columns. By default the rows decide.
    weight : str or int, optional
        The column or attribute that holds the weights, by name or by number from 1.
    min_weight : float, optional
        Keep only the ties of at least this weight.
    mutual : bool, default False
        Keep a tie only if it goes both ways. It applies after `min_weight`.
    sheet : str, optional
        The name of the sheet to read, if the file is a workbook.

    Returns
    -------
    Graph
        A simple undirected graph whose labels are strings. Its `notes` say what was guessed or
        dropped on the way.

    Raises
    ------
    InputError
        If the file cannot be read with confidence. It is a `kplex.errors.AmbiguousTable` if
        `columns`, `header` or `sheet` would settle the doubt.

    Examples
    --------
    >>> import io
    >>> graph = read_graph(io.BytesIO(b"from,to\nAsh,007\n007,Ash\n"))
    >>> graph.format, list(graph.edges())
    ('csv', [('Ash', '007')])
    >>> graph.notes
    ('Line 1 was taken for a header.', 'Dropped 1 edge that repeated or reversed another.')
    """
    document = Document(
        source_name(source),
        columns=columns,
        progress=progress,
        header=False if format == "pairs" else header,
        weight=weight,
        min_weight=min_weight,
        mutual=mutual,
        sheet=sheet,
    )
    check_weight_options(document)
    if format is not None and format not in FORMATS:
        remedy = f"Use one of {', '.join(FORMATS)}"
        raise document.error(f"{quoted(format)} is not a format", remedy)
    try:
        load(document, source)
        format, graph = _parse(document, format, encoding)
        if (nodes := document.node_table) and format in EDGE_TABLES:
            decode(nodes, encoding)
            for note in nodes.notes:
                document.note(note)
            graph = with_node_table(document, nodes, graph)
    except MemoryError:
        cause = "the graph does not fit in memory"
        raise document.error(cause, "Close other programs, or use a smaller graph") from None
    document.report(1.0)
    notes = tuple(document.notes)
    return dataclasses.replace(graph, name=document.name, format=format, notes=notes)


def _parse(document: Document, format: str | None, encoding: str | None) -> tuple[str, Graph]:
    """Decode the file, recognise its format unless that is given, and run the format's reader."""
    format = format or binary_format(document)
    if format is None or FORMATS[format].kind != "binary":
        decode(document, encoding)
    format = format or text_format(document)
    if format is None or FORMATS[format].kind == "table":
        table = open_table(document)
        format = format or table_format(table)
    if document.columns and format not in EDGE_TABLES:
        raise document.error(f"the {format} format has no columns to choose", "Leave out --columns")
    record = FORMATS[format]
    return format, record.call(record.reader, table if record.kind == "table" else document)
