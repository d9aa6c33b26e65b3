"""The way in: unpack, decode, recognise, parse."""

import dataclasses
from collections.abc import Callable

from kplex.graph import Graph
from kplex.io.build import check_choices
from kplex.io.detect_format import signed_format, table_format
from kplex.io.document import Columns, Document, quoted
from kplex.io.format_names import FORMATS
from kplex.io.formats.adjacency_matrix import read_matrix
from kplex.io.formats.array_files import read_mat, read_npy, read_npz
from kplex.io.formats.dimacs import read_dimacs, read_dimacs_binary
from kplex.io.formats.edge_list import read_edge_list
from kplex.io.formats.graph6 import read_graph6
from kplex.io.formats.json_graphs import read_json
from kplex.io.formats.matrix_market import read_matrix_market
from kplex.io.formats.metis import read_metis
from kplex.io.formats.neighbour_lists import read_adjacency_list, read_sif
from kplex.io.formats.pajek import read_pajek
from kplex.io.formats.ucinet import read_ucinet
from kplex.io.opening.decode import decode
from kplex.io.opening.signatures import BINARY_FORMATS, binary_format
from kplex.io.opening.unpack import Source, load, source_name
from kplex.io.tables.cells import TextTable, open_table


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
) -> Graph:
    r"""Read a graph from a path, from "-" for standard input, or from a binary file object.

    The content decides the format and the encoding, unless they are given. `columns` picks the
    two columns of an edge table, by header name or by number from 1. `progress` is called with
    a fraction from 0 to 1, and may raise `Cancelled`. A file that cannot be read with confidence
    raises `InputError`; each liberty taken with one that can is in the graph's `notes`.

    `header` says whether a table's first row is one. `min_weight` keeps the ties of at least that
    weight, and `weight` names the column or attribute that holds it. `mutual` then keeps a tie
    only if it goes both ways.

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
    )
    check_choices(document)
    if format is not None and format not in FORMATS:
        raise document.error(
            f"{quoted(format)} is not a format", f"Use one of {', '.join(FORMATS)}"
        )
    try:
        load(document, source)
        format, graph = _parse(document, format, encoding)
    except MemoryError:
        cause = "the graph does not fit in memory"
        raise document.error(cause, "Close other programs, or use a smaller graph") from None
    document.report(1.0)
    notes = tuple(document.notes)
    return dataclasses.replace(graph, name=document.name, format=format, notes=notes)


def _parse(document: Document, format: str | None, encoding: str | None) -> tuple[str, Graph]:
    format = format or binary_format(document)
    if format not in BINARY_FORMATS:
        decode(document, encoding)
    format = format or signed_format(document)
    if format is None or format in _TABLE_READERS:
        table = open_table(document)
        format = format or table_format(table)
    if document.columns and format not in ("edgelist", "csv", "pairs"):
        raise document.error(f"the {format} format has no columns to choose", "Leave out --columns")
    if format in _TABLE_READERS:
        return format, _TABLE_READERS[format](table)
    return format, _READERS[format](document)


# These two are imported on demand, to keep `html` and `xml` out of every start.
def _read_gml(document: Document) -> Graph:
    from kplex.io.formats.gml import read_gml

    return read_gml(document)


def _read_xml(document: Document) -> Graph:
    from kplex.io.formats.xml_graphs import read_xml

    return read_xml(document)


_READERS: dict[str, Callable[[Document], Graph]] = {
    "dimacs": read_dimacs,
    "dimacs-binary": read_dimacs_binary,
    "mtx": read_matrix_market,
    "metis": read_metis,
    "pajek": read_pajek,
    "gml": _read_gml,
    "graphml": _read_xml,
    "gexf": _read_xml,
    "json": read_json,
    "dl": read_ucinet,
    "graph6": read_graph6,
    "mat": read_mat,
    "npz": read_npz,
    "npy": read_npy,
}
_TABLE_READERS: dict[str, Callable[[TextTable], Graph]] = {
    "edgelist": read_edge_list,
    "csv": read_edge_list,
    "pairs": read_edge_list,
    "adjlist": read_adjacency_list,
    "sif": read_sif,
    "matrix": read_matrix,
}
