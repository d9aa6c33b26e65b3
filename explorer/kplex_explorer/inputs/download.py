"""Downloads a published graph, and saves it only if it has the expected vertex and edge counts."""

from collections.abc import Callable
from http.client import HTTPException
from importlib.metadata import version
from urllib.error import HTTPError, URLError
from urllib.request import Request, urlopen

from kplex.errors import InputError
from kplex.io.atomic_write import write_whole
from kplex_explorer.inputs.published import FOLDER_VARIABLE, PublishedGraph
from kplex_explorer.inputs.sources import GraphSource

TIMEOUT_SECONDS = 30
# Several times what the largest of them takes as plain text.
MOST_BYTES = 1 << 28
_CHUNK = 1 << 16

Report = Callable[[str, float | None], object]
"""Hears what is going on, and how far it has got if that is known. It may raise `Cancelled`."""


def fetch(graph: PublishedGraph, report: Report) -> None:
    """Download, check and save a graph. A failure raises `InputError` and keeps any older copy."""
    try:
        data = _download(graph, report)
        _check(graph, data, report)
    except InputError as error:
        advice = f"Nothing was saved. Try again, or download {graph.address} and open that file."
        raise InputError(f"cannot get {graph.name}: {error}. {advice}") from None
    try:
        graph.path.parent.mkdir(parents=True, exist_ok=True)
        write_whole(graph.path, data)
    except OSError as error:
        cause = f"cannot write {graph.path}: {str(error.strerror).lower()}"
        raise InputError(f"{cause}. Set {FOLDER_VARIABLE} to another folder.") from None


def _download(graph: PublishedGraph, report: Report) -> bytes:
    agent = {"User-Agent": f"kplex-explorer/{version('kplex-explorer')}"}
    data = bytearray()
    report(f"connecting to {graph.host}", None)
    try:
        with urlopen(Request(graph.address, headers=agent), timeout=TIMEOUT_SECONDS) as reply:
            total = reply.length
            while chunk := reply.read1(_CHUNK):
                data += chunk
                if len(data) > MOST_BYTES:
                    raise InputError(f"{graph.host} sent far more than this graph takes")
                report(f"{len(data) / 1e6:.1f} MB received", len(data) / total if total else None)
    except HTTPError as error:
        error.close()
        raise InputError(f"{graph.host} answered with status {error.code}") from None
    except URLError as error:
        raise InputError(f"{graph.host} cannot be reached ({error.reason})") from None
    except TimeoutError:
        raise InputError(f"{graph.host} was silent for {TIMEOUT_SECONDS} seconds") from None
    except (OSError, HTTPException):
        raise InputError(f"the connection was cut after {len(data):,} bytes") from None
    if total and len(data) < total:
        raise InputError(f"the connection was cut after {len(data):,} of {total:,} bytes")
    return bytes(data)


def _check(graph: PublishedGraph, data: bytes, report: Report) -> None:
    if data[:1024].lstrip().lower().startswith((b"<!doctype html", b"<html")):
        raise InputError(f"{graph.host} sent a web page instead of the graph")
    report("checking the counts", None)
    try:
        read = GraphSource(graph.path.name).load(
            lambda done: report("checking the counts", done), data
        )
    except InputError as error:
        raise InputError(f"what came cannot be read ({str(error).rstrip('.')})") from None
    if (read.vertex_count, read.edge_count) != (graph.vertices, graph.edges):
        raise InputError(
            f"what came has {read.vertex_count:,} vertices and {read.edge_count:,} edges, "
            f"instead of {graph.vertices:,} and {graph.edges:,}"
        )
