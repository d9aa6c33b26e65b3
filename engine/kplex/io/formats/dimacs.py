"""DIMACS graphs, as text and in the binary form of the second challenge."""

import re

import numpy as np

from kplex.graph import Graph
from kplex.io.build import WEIGHTS_IGNORED, build_graph, numbered_labels
from kplex.io.document import FETCH_AGAIN, Document, DocumentLine, quoted, wholes
from kplex.io.format_records import FORMATS, HEAD_BYTES
from kplex.io.tables.scan_numbers import NumberLineShape, scan_pairs
from kplex.io.weights import column_weights

_COMMENTS = "cC%#"
_NOT_GRAPHS = ("cnf", "wcnf", "sat")
_EDGE_LINES = re.compile(rb"(?:\s|[cpn].*\n|[%#].*\n)*+(?:e \d+ \d+\s+){1,20}+(?:e |\Z)")


def has_edge_lines(document: Document) -> bool:
    """Whether lines `e u v` follow a damaged problem line, and could pass for an edge table."""
    return bool(_EDGE_LINES.match(document.data, 0, HEAD_BYTES))


def read_dimacs(document: Document) -> Graph:
    """Read a problem line `p edge n m`, and the edge lines below it."""
    lines = document.content_lines(_COMMENTS)
    header, n, m = _problem(document, next(lines, None))
    first = next((line for line in lines if line.text.lstrip()[0] not in "nNvVdx"), None)
    sample = first.text.lower().split() if first else ["e"]
    # Shortest-path files have arcs, "a"; those of the PACE challenges have no letter.
    letter = sample[0] if sample[0] in ("e", "a") else "" if sample[0].isdigit() else "e"
    skipped = len(letter)

    def read_unusual(line: DocumentLine) -> tuple[int, int] | None:
        fields = line.text.lower().split()
        if not fields or fields[0][0] in _COMMENTS:
            return None
        if fields[0] in ("n", "v", "d", "x"):
            document.note("Vertex weights and other descriptor lines were ignored.")
            return None
        if len(fields) < skipped + 2 or fields[0][: 2 * skipped] != letter:
            raise document.unexpected(line, f"an edge such as {quoted(letter + ' 1 2')}")
        if len(fields) > skipped + 2:
            document.note(WEIGHTS_IGNORED)
        tail, head = (document.vertex_index(f, n, line) for f in fields[skipped : skipped + 2])
        return tail, head

    width = max(2, len(sample) - skipped)
    if width > 2:
        document.note(WEIGHTS_IGNORED)
    shape = NumberLineShape(width, 1, n, n, prefix=ord(letter or "\0"))
    tails, heads = scan_pairs(document, header.end, shape, read_unusual)
    if m == 2 * len(tails) > 0 and header.text.split()[1].lower() != "sp":
        document.note(
            f"Line {header.number} declares {m:,} edges, twice the {len(tails):,} that follow, "
            "and was taken to count each from both ends."
        )
    else:
        document.check_edge_count(m, len(tails), header.number)
    weights = column_weights(document, header.end, skipped + 2, _COMMENTS + "nNvVdDxX")
    labels = numbered_labels(n)
    return build_graph(document, labels, tails, heads, weights=weights, directed=letter == "a")


def read_dimacs_binary(document: Document) -> Graph:
    """Read a text preamble, and the lower triangle of the adjacency matrix as bits."""
    start = FORMATS["dimacs-binary"].match(document.data)
    if not start:
        raise document.error("it does not start as binary DIMACS does", "Check --format", 1)
    at = start.end() + int(start[1])
    lines = document.content_lines(_COMMENTS)
    header, n, m = _problem(document, next((x for x in lines if x.number > 1), None))
    full, rest = divmod(n, 8)
    expected = at + (4 * full + rest) * (full + 1)
    if len(document.data) != expected:
        cause = f"{n:,} vertices take {expected:,} bytes, but the file has {len(document.data):,}"
        raise document.error(cause, FETCH_AGAIN, header.number)
    data = np.frombuffer(document.data, np.uint8)
    rows = []
    for v in range(n):
        document.report_parsed(at)
        bits = np.unpackbits(data[at : at + v // 8 + 1], count=v + 1)
        rows.append(np.flatnonzero(bits).astype(np.int32))
        at += v // 8 + 1
    tails = np.repeat(np.arange(n, dtype=np.int32), [len(row) for row in rows])
    # The length has shown that nothing is missing, and some generators count each edge twice.
    if m != 2 * len(tails):
        document.check_edge_count(m, len(tails), header.number)
    return build_graph(document, numbered_labels(n), tails, np.concatenate([tails[:0], *rows]))


def _problem(document: Document, line: DocumentLine | None) -> tuple[DocumentLine, int, int]:
    """The problem line, and its counts of vertices and edges."""
    wanted = 'a line such as "p edge 34 78"'
    if line is None:
        raise document.error(f"the file lacks {wanted}", FETCH_AGAIN)
    fields = line.text.lower().split()
    counts = wholes(fields[-2:])
    if fields[0] != "p" or len(fields) not in (3, 4) or not counts or fields[1] in _NOT_GRAPHS:
        raise document.unexpected(line, wanted)
    n, m = counts
    document.check_size(n, m, line.number)
    return line, n, m
