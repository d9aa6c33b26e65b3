"""Downloads a published graph, and saves it only if it has the expected vertex and edge counts."""

import ssl
from collections.abc import Callable
from http.client import HTTPException, InvalidURL
from importlib.metadata import version
from urllib.error import HTTPError, URLError
from urllib.parse import urlsplit
from urllib.request import Request, getproxies, proxy_bypass, urlopen

from kplex.errors import InputError
from kplex.io.atomic_write import write_whole
from kplex_explorer.inputs.published import FOLDER_VARIABLE, PublishedGraph, host_of
from kplex_explorer.inputs.sources import GraphSource

TIMEOUT_SECONDS = 30
# Several times what the largest of them takes as plain text.
MOST_BYTES = 1 << 28
_CHUNK = 1 << 16

Report = Callable[[str, float | None], object]
"""Hears what is going on, and how far it has got if that is known. It may raise `Cancelled`."""


class _DownloadError(InputError):
    """A failure that trying again will not mend. `advice` says what will."""

    def __init__(self, cause: str, advice: str) -> None:
        super().__init__(cause)
        self.advice = advice


def fetch(graph: PublishedGraph, report: Report) -> None:
    """Download, check and save a graph. A failure raises `InputError` and keeps any older copy."""
    data = _first_good_copy(graph, report)
    try:
        graph.path.parent.mkdir(parents=True, exist_ok=True)
        write_whole(graph.path, data)
    except OSError as error:
        cause = f"cannot write {graph.path}: {str(error.strerror).lower()}"
        raise InputError(f"{cause}. Set {FOLDER_VARIABLE} to another folder.") from None


def _first_good_copy(graph: PublishedGraph, report: Report) -> bytes:
    causes, advice = [], []
    for address in graph.addresses:
        try:
            data = _download(address, report)
            _check(graph, host_of(address), data, report)
        except InputError as error:
            causes.append(str(error))
            advice.append(error.advice if isinstance(error, _DownloadError) else "Try again later.")
        else:
            return data
    raise InputError(
        f"cannot get {graph.name}: {', and '.join(dict.fromkeys(causes))}. Nothing was saved. "
        f"{' '.join(dict.fromkeys(advice))} "
        f"You can download {graph.address} in a browser and open that file."
    )


def _download(address: str, report: Report) -> bytes:
    host = host_of(address)
    agent = {"User-Agent": f"kplex-explorer/{version('kplex-explorer')}"}
    data = bytearray()
    report(f"connecting to {host}", None)
    try:
        with urlopen(Request(address, headers=agent), timeout=TIMEOUT_SECONDS) as reply:
            total = reply.length
            while chunk := reply.read1(_CHUNK):
                data += chunk
                if len(data) > MOST_BYTES:
                    raise InputError(f"{host} sent far more than this graph takes")
                report(f"{len(data) / 1e6:.1f} MB received", len(data) / total if total else None)
    except URLError as error:
        raise _explain(error, address) from None
    except (ValueError, OverflowError, InvalidURL):
        # The listed addresses are well formed, which leaves the proxy's, or a redirect's.
        raise _proxy_error(address) or InputError(f"{host} sent a malformed reply") from None
    except TimeoutError:
        raise InputError(f"{host} was silent for {TIMEOUT_SECONDS} seconds") from None
    except (OSError, HTTPException):
        raise InputError(f"the connection was cut after {len(data):,} bytes") from None
    if total and len(data) < total:
        raise InputError(f"the connection was cut after {len(data):,} of {total:,} bytes")
    return bytes(data)


def _explain(error: URLError, address: str) -> InputError:
    """The error to show for a request that got no file."""
    host = host_of(address)
    if isinstance(error, HTTPError):
        error.close()
        if error.code in (401, 403):
            advice = "Some sites turn programs away, and let browsers in."
            return _DownloadError(f"{host} refused the download (status {error.code})", advice)
        return InputError(f"{host} answered with status {error.code}")
    if isinstance(error.reason, ssl.SSLCertVerificationError):
        return _DownloadError(
            f"the certificate of {host} failed its check ({error.reason.verify_message})",
            'With Python from python.org on macOS, run "Install Certificates.command" in its '
            "folder under Applications. Elsewhere, set SSL_CERT_FILE to a file of the "
            "certificates that your network uses.",
        )
    return _proxy_error(address) or InputError(f"{host} cannot be reached ({error.reason})")


def _proxy_error(address: str) -> InputError | None:
    """The error for a malformed proxy setting, if one applies to this address."""
    scheme = urlsplit(address).scheme
    proxy = getproxies().get(scheme)
    if not proxy or proxy_bypass(host_of(address)) or _is_proxy_address(proxy):
        return None
    # The setting itself is not shown, as it may hold a password.
    return _DownloadError(
        "the proxy setting is malformed",
        f"Set {scheme}_proxy (or {scheme.upper()}_PROXY) to the form http://HOST:PORT, "
        "or unset it.",
    )


def _is_proxy_address(text: str) -> bool:
    try:
        parts = urlsplit(text if "/" in text else f"http://{text}")
        has_host = bool((parts.hostname or "").encode("idna")) and parts.port != 0
    except ValueError:
        return False
    return has_host and parts.scheme in ("http", "https") and not any(map(str.isspace, text))


def _check(graph: PublishedGraph, host: str, data: bytes, report: Report) -> None:
    if data[:1024].lstrip().lower().startswith((b"<!doctype html", b"<html")):
        raise InputError(f"{host} sent a web page instead of the graph")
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
