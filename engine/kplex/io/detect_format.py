"""Recognises a format from the first lines. The file's name only settles doubts."""

import re

from kplex.errors import InputError
from kplex.io.document import Document, wholes
from kplex.io.formats import metis
from kplex.io.formats.graph6 import is_graph6
from kplex.io.formats.matrix_market import BANNER
from kplex.io.formats.neighbour_lists import is_adjacency_list
from kplex.io.opening.signatures import refuse_foreign_text
from kplex.io.tables.cells import BLANKS, TextTable
from kplex.io.tables.matrix_labels import is_matrix

_HEAD = 1 << 16
_REMARKS = rb"(?:\s|[%#].*\n)*+"
_SIGNATURES = {
    "gexf": rb"\s*(?:<[?!][\s\S]{0,4096}?)?<(?:\w+:)?gexf[\s>]",
    "graphml": rb"\s*<(?:\?xml|!--|!doctype|html|(?:\w+:)?graphml[\s>])",
    "pajek": _REMARKS + rb"\*(?:vertices|network|description|edges|arcs"
    rb"|partition|vector|permutation|cluster|hierarchy)\b",
    "gml": _REMARKS
    + rb'(?:(?!graph\b)\w+[ \t]+(?:"[^"]*"|\S+)\s+){0,8}graph\s*\[\s*(?:\w+\s|[]#])',
    "dimacs": rb"(?:\s|[c%#].*\n)*+p[ \t]+(?:[\w-]+[ \t]+)\d+[ \t]+\d+[ \t]*\n",
    # JSON has no comments, but with one it is still to be refused as JSON.
    "json": rb'(?:\s|(?://|#|```).*\n)*+\{\s*"|\s*\[\s*[\[{]\s*["\d\[{]',
    "dl": rb"\s*dl[\s,]+(?:n[rcm]?\s*=|n[rc]?\s+\d+\s[\s\S]*?data\s*:|format\s*=)",
}
_SIGNED = {name: re.compile(pattern, re.IGNORECASE) for name, pattern in _SIGNATURES.items()}
# With a damaged problem line, these would pass for the edges of a vertex called "e".
_DIMACS_EDGES = re.compile(rb"(?:\s|[cpn].*\n|[%#].*\n)*+(?:e \d+ \d+\s+){1,20}+(?:e |\Z)")
_METIS_SUFFIXES = (".graph", ".mgraph", ".metis")


def signed_format(document: Document) -> str | None:
    """The format of a file that announces it; None for a plain table."""
    data = document.data
    if BANNER.match(data):
        return "mtx"
    for name, signature in _SIGNED.items():
        if signature.match(data, 0, len(data) if name == "dimacs" else _HEAD):
            return name
    if _DIMACS_EDGES.match(data, 0, _HEAD):
        return "dimacs"
    if is_graph6(document):
        return "graph6"
    refuse_foreign_text(document)
    return None


def table_format(table: TextTable) -> str:
    document = table.document
    if not document.columns:
        if document.hint.endswith((".sif", ".adjlist")):
            return document.hint.rpartition(".")[2]
        if table.separator in (BLANKS, "\t") and _starts_with_counts(table):
            if _is_matrix_market(table):
                return "mtx"
            if _is_metis(table):
                return "metis"
        if is_adjacency_list(table):
            return "adjlist"
        if is_matrix(table):
            return "matrix"
    plain = table.separator == BLANKS or (table.separator == "\t" and _starts_with_counts(table))
    return "edgelist" if plain else "csv"


def _starts_with_counts(table: TextTable) -> bool:
    return bool(wholes(table.sample[0].line.text.split()))


def _rows_after_first(table: TextTable) -> int:
    data = table.document.data
    return data.rstrip().count(b"\n", table.sample[0].line.start)


def _is_matrix_market(table: TextTable) -> bool:
    """Whether the first row is the size of a matrix that has lost its banner."""
    size = wholes(table.sample[0].line.text.split())
    later = [row.line.text.split() for row in table.sample[1:]]
    if len(size) != 3 or not later or len({len(fields) for fields in later}) > 1:
        return False
    rows, columns, entries = size
    named = table.document.hint.endswith(".mtx")
    if len(later[0]) == 2 and (rows == columns or named):
        return entries > 1 or not _is_metis(table)
    places = [wholes(fields[:2]) for fields in later]
    if not all(len(at) == 2 and 0 < at[0] <= rows and 0 < at[1] <= columns for at in places):
        return False
    # As an edge, the row would be a loop at the highest vertex, which is unlikely.
    if rows == columns and (named or entries >= len(later) > 2):
        return True
    return (named or rows == columns or len(later[0]) == 2) and entries == _rows_after_first(table)


def _is_metis(table: TextTable) -> bool:
    document = table.document
    header = metis.parse_header(table.sample[0].line.text)
    if header is None:
        return False
    named = document.hint.endswith(_METIS_SUFFIXES)
    lists = []
    for row in table.sample[1:]:
        numbers = wholes(row.line.text.split())
        neighbours = numbers[header.leading :: header.stride]
        if not numbers or not all(0 < v <= header.n for v in neighbours):
            # A faulty METIS file is still told by its uneven lines.
            return named and len({len(row.line.text.split()) for row in table.sample[1:]}) > 1
        lists.append(numbers)
    widths = [len(numbers) for numbers in lists]
    if len(set(widths)) > 1 and (named or 2 * widths.count(2) < len(widths)):
        return True
    if named and (not lists or header.m != _rows_after_first(table)):
        return True
    # Edges hardly ever pass for lists in which every edge appears from both ends.
    if not lists or (header.m == 0 and not header.leading):
        return False
    try:
        metis.read_metis(Document(document.name, document.data))
    except InputError:
        return False
    return True
