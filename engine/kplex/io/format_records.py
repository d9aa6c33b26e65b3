"""Each file format as one record: its name, its suffixes, how it is recognised, and its reader.

Records name their functions and do not import them, so `--help` lists the formats without numpy.
"""

import importlib
import re
import sys
from dataclasses import dataclass
from typing import Any, Literal

from kplex.compiler.activity import clock_stopped

HEAD_BYTES = 1 << 16
COMMENTS = rb"(?:\s|[%#].*\n)*+"


@dataclass(frozen=True)
class Format:
    """A file format. All its functions are in one module of `kplex.io.formats`."""

    name: str
    """What `--format` and `Graph.format` call it."""
    reader: str
    """The function that returns the graph, as "module:function"."""
    suffixes: str = ""
    """The endings, split by spaces, that single out its files in an archive."""
    signature: bytes = b""
    """A regular expression for the start of its files. In text, letter case is ignored."""
    kind: Literal["binary", "text", "table"] = "text"
    """What the reader is given: a `Document` as it came, one decoded, or a `TextTable`."""
    signature_bytes: int = HEAD_BYTES
    """How far into the file the signature may reach."""
    text_test: str = ""
    """A function that recognises a `Document` which matches no format's signature."""
    table_test: str = ""
    """A function that recognises a `TextTable`, if no text test has passed."""
    suffix_decides: bool = False
    """Whether a table with one of the suffixes is of this format, whatever it holds."""

    def match(self, data: bytes) -> re.Match[bytes] | None:
        """The signature's match at the start of `data`, if any."""
        pattern = re.compile(self.signature, 0 if self.kind == "binary" else re.IGNORECASE)
        return pattern.match(data, 0, self.signature_bytes) if self.signature else None

    def has_suffix(self, file_name: str) -> bool:
        """Whether a name in lower case ends with one of the suffixes."""
        return file_name.endswith(tuple(self.suffixes.split()))

    def call(self, function: str, argument: object) -> Any:
        """Import the format's module, and call its reader or one of its tests."""
        with clock_stopped():
            module = importlib.import_module(f"kplex.io.formats.{self.reader.partition(':')[0]}")
        return getattr(module, function.rpartition(":")[2])(argument)


_MTX = rb"\s*+%*+[ \t]*+matrixmarket\b(.*)"
_GEXF = rb"\s*(?:<[?!][\s\S]{0,4096}?)?<(?:\w+:)?gexf[\s>]"
_GRAPHML = rb"\s*<(?:\?xml|!--|!doctype|html|(?:\w+:)?graphml[\s>])"
_PAJEK_OBJECTS = rb"partition|vector|permutation|cluster|hierarchy"
_PAJEK = COMMENTS + rb"\*(?:vertices|network|description|edges|arcs|%b)\b" % _PAJEK_OBJECTS
_GML = COMMENTS + rb'(?:(?!graph\b)\w+[ \t]+(?:"[^"]*"|\S+)\s+){0,8}graph\s*\[\s*(?:\w+\s|[]#])'
_DIMACS = rb"(?:\s|[c%#].*\n)*+p[ \t]+(?:[\w-]+[ \t]+)\d+[ \t]+\d+[ \t]*\n"
_DIMACS_BINARY = rb" *(\d{1,9})\r?\n(?=c\s|p )"  # The length of a text preamble, then the preamble.
# JSON has no comments, but with one it is still to be refused as JSON.
_JSON = rb'(?:\s|(?://|#|```).*\n)*+\{\s*["\']|\s*\[\s*[\[{]\s*["\d\[{]'
_DL = rb"\s*dl[\s,]+(?:n[rcm]?\s*=|n[rc]?\s+\d+\s[\s\S]*?data\s*:|format\s*=)"
_DOT = (
    rb"(?:\s|(?://|#).*\n|/\*[\s\S]*?\*/)*+"
    rb'(?:strict\s+)?(?:di)?graph\s*(?:"[^"]*"|[\w.\x80-\xff]+)?\s*\{'
)

_RECORDS = (
    Format(
        "mtx",
        "matrix_market:read_matrix_market",
        ".mtx",
        _MTX,
        signature_bytes=sys.maxsize,
        table_test="is_without_banner",
    ),
    Format("gexf", "xml_graphs:read_xml", ".gexf", _GEXF),
    Format("graphml", "xml_graphs:read_xml", ".graphml", _GRAPHML),
    Format("pajek", "pajek:read_pajek", ".net .paj", _PAJEK),
    Format("gml", "gml:read_gml", ".gml", _GML),
    Format(
        "dimacs",
        "dimacs:read_dimacs",
        ".clq .col .dimacs",
        _DIMACS,
        signature_bytes=sys.maxsize,
        text_test="has_edge_lines",
    ),
    Format("dimacs-binary", "dimacs:read_dimacs_binary", ".b", _DIMACS_BINARY, kind="binary"),
    Format("json", "json_graphs:read_json", ".cyjs", _JSON),
    Format("dot", "dot:read_dot", ".dot .gv", _DOT),
    Format("gdf", "gdf:read_gdf", ".gdf", COMMENTS + rb"(?:node|edge)def\s*>"),
    Format("dl", "ucinet:read_ucinet", ".dl", _DL),
    Format("graph6", "graph6:read_graph6", ".g6 .s6", text_test="is_graph6"),
    Format("metis", "metis:read_metis", ".graph .mgraph .metis", table_test="is_metis"),
    Format(
        "adjlist",
        "neighbour_lists:read_adjlist",
        ".adjlist",
        kind="table",
        table_test="is_adjlist",
        suffix_decides=True,
    ),
    Format("sif", "neighbour_lists:read_sif", ".sif", kind="table", suffix_decides=True),
    Format("matrix", "adjacency_matrix:read_matrix", kind="table", table_test="is_matrix"),
    Format("edgelist", "edge_list:read_edge_list", ".edges .edgelist", kind="table"),
    Format("csv", "edge_list:read_edge_list", kind="table"),
    Format("pairs", "edge_list:read_edge_list", kind="table"),
    Format("mat", "array_files:read_mat", signature=rb"MATLAB 5\.0 MAT-file", kind="binary"),
    Format("npy", "array_files:read_npy", signature=rb"\x93NUMPY", kind="binary"),
    Format("npz", "array_files:read_npz", kind="binary"),  # A zip: see `opening.signatures`.
)
FORMATS = {format.name: format for format in _RECORDS}
"""The records by name. Of two that recognise a file by the same means, the earlier is taken."""
EDGE_TABLES = ("edgelist", "csv", "pairs")
"""The formats with an edge to a row, whose columns can be chosen."""
