"""The live window's server, on loopback: a page, a stream of changes, and a way back for keys."""

import base64
import contextlib
import hashlib
import json
import secrets
import selectors
import socketserver
import struct
import threading
from collections.abc import Callable
from dataclasses import dataclass
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler

from kplex_explorer.window.allowed_hosts import is_own_host, is_own_origin
from kplex_explorer.window.feed import WindowFeed
from kplex_explorer.window.page_html import NARROW, WIDE, FigureSizes, asset, page_html, page_style

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
        "img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "Cache-Control": "no-store",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}
_STREAMS = {"wide": WIDE, "narrow": NARROW}
_MOST_BYTES = 1 << 16
_MOST_DIGITS = 18
# From the WebSocket standard, RFC 6455.
_HANDSHAKE_SUFFIX = "258EAFA5-E914-47DA-95CA-C5AB0DC85B11"
_TEXT, _CLOSE = 0x81, 0x88


@dataclass(frozen=True)
class KeyPressed:
    """A key pressed in the window: a character, or the browser's name, such as ArrowLeft."""

    key: str
    has_shift: bool = False


@dataclass(frozen=True)
class VertexClicked:
    """A click in the window on the vertex with this label."""

    label: str


@dataclass(frozen=True)
class NodeClicked:
    """A click in the window on this node of the search tree."""

    node: int


@dataclass(frozen=True)
class ControlPressed:
    """A press of the bar's button for this action. Only an action on offer may be run."""

    action: str


@dataclass(frozen=True)
class CellClicked:
    """A click on a character of a dialog, counted from its top left corner."""

    column: int
    row: int


Gesture = KeyPressed | VertexClicked | NodeClicked | ControlPressed | CellClicked


def read_gesture(body: bytes) -> Gesture | None:
    """The key or click in the JSON that `live.js` sends, or None if that is malformed."""
    try:
        fields = json.loads(body)
    except (ValueError, RecursionError):
        return None
    match fields:
        case {"key": str(key)} if key and key.isprintable():
            return KeyPressed(key, bool(fields.get("shift")))
        case {"action": str(action)}:
            return ControlPressed(action)
        case {"column": int(column), "row": int(row)}:
            return CellClicked(column, row)
        case {"vertex": str(label)}:
            return VertexClicked(label)
        case {"node": str(digits)} if digits.isdecimal() and len(digits) <= _MOST_DIGITS:
            return NodeClicked(int(digits))
    return None


def _files() -> dict[str, tuple[str, str]]:
    """Each file's type and text, by its name."""
    scripts = ("board.js", "live.js")
    body = '<nav data-slot="controls"></nav><pre data-slot="dialog"></pre>'
    body += "".join(f'<script src="{name}"></script>' for name in scripts)
    page = page_html("kplex-explorer", '<link rel="stylesheet" href="page.css">', body)
    return {
        "": ("text/html", page),
        "page.css": ("text/css", page_style() + asset("live.css")),
        **{name: ("text/javascript", asset(name)) for name in scripts},
    }


def _websocket_frame(kind: int, data: bytes = b"") -> bytes:
    """One whole message from a server, with its length in the shortest form that holds it."""
    if len(data) < 126:
        return struct.pack("!BB", kind, len(data)) + data
    if len(data) < 1 << 16:
        return struct.pack("!BBH", kind, 126, len(data)) + data
    return struct.pack("!BBQ", kind, 127, len(data)) + data


class WindowServer(socketserver.ThreadingTCPServer):
    """Serves the window at `address`, which holds a secret token, until it is closed.

    It calls back on its own threads: `act` with each key or click, `count` with 1 when a page opens
    and −1 when it closes, and `fail` with any unexpected error.
    """

    daemon_threads = True

    def __init__(
        self,
        act: Callable[[Gesture], object],
        count: Callable[[int], object],
        fail: Callable[[Exception], object],
    ) -> None:
        super().__init__(("127.0.0.1", 0), _WindowRequestHandler)
        self.act, self.count, self.fail = act, count, fail
        self.feed, self.files, self.token = WindowFeed(), _files(), secrets.token_urlsafe(16)
        self.port = self.server_address[1]
        self.address = f"http://127.0.0.1:{self.port}/{self.token}/"
        threading.Thread(target=self.serve_forever, args=[0.1], name="window", daemon=True).start()

    def close(self) -> None:
        self.feed.close()
        self.shutdown()
        self.server_close()


class _WindowRequestHandler(BaseHTTPRequestHandler):
    """Answers one request: for a file, for the stream of changes, or with a gesture."""

    server: WindowServer
    disable_nagle_algorithm = True
    timeout = 60

    def handle(self) -> None:
        try:
            with contextlib.suppress(OSError):  # the page has closed
                super().handle()
        except Exception as error:  # socketserver would print it over the terminal's screen
            self.server.fail(error)

    def log_message(self, format: str, *args: object) -> None:
        pass

    def do_GET(self) -> None:
        name = self._name()
        if name is None:
            self._reply(HTTPStatus.FORBIDDEN, "This is not the window's address.")
        elif name in _STREAMS:
            self._stream(_STREAMS[name])
        elif name in self.server.files:
            kind, text = self.server.files[name]
            self._reply(HTTPStatus.OK, text, kind)
        else:
            self._reply(HTTPStatus.NOT_FOUND)

    def do_POST(self) -> None:
        if self._name() != "gesture":
            self._reply(HTTPStatus.FORBIDDEN)
        elif gesture := read_gesture(self._body()):
            self.server.act(gesture)
            self._reply(HTTPStatus.NO_CONTENT)
        else:
            self._reply(HTTPStatus.BAD_REQUEST)

    def _name(self) -> str | None:
        """What follows the token in the path, or None if the request is not the window's."""
        host, prefix = self.headers.get("Host", ""), f"/{self.server.token}/"
        has_token = secrets.compare_digest(self.path[: len(prefix)].encode(), prefix.encode())
        is_own = is_own_host(host) and is_own_origin(self.headers.get("Origin"), host)
        return self.path[len(prefix) :].partition("?")[0] if has_token and is_own else None

    def _body(self) -> bytes:
        try:
            length = int(self.headers.get("Content-Length", ""))
        except ValueError:
            return b""
        return self.rfile.read(length) if 0 < length <= _MOST_BYTES else b""

    def _reply(self, status: HTTPStatus, text: str = "", kind: str = "text/plain") -> None:
        self.send_response(status)
        for name, value in {**_HEADERS, "Content-Type": f"{kind}; charset=utf-8"}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(text.encode())

    def _stream(self, layout: FigureSizes) -> None:
        """Send the changes over a WebSocket, until the page or the feed closes.

        An open HTTP reply would hold one of the six connections that a browser allows a server.
        """
        key = self.headers.get("Sec-WebSocket-Key")
        if not key:
            self._reply(HTTPStatus.BAD_REQUEST)
            return
        self._accept_websocket(key)
        self.server.count(1)
        try:
            with selectors.DefaultSelector() as incoming:
                incoming.register(self.connection, selectors.EVENT_READ)
                for change in self.server.feed.changes(layout):
                    if incoming.select(0):  # all that a page ever sends here is its goodbye
                        break
                    if change:
                        self.wfile.write(_websocket_frame(_TEXT, json.dumps(change).encode()))
            self.wfile.write(_websocket_frame(_CLOSE))
        finally:
            self.server.count(-1)

    def _accept_websocket(self, key: str) -> None:
        digest = hashlib.sha1((key + _HANDSHAKE_SUFFIX).encode(), usedforsecurity=False).digest()
        self.protocol_version = "HTTP/1.1"
        self.send_response(HTTPStatus.SWITCHING_PROTOCOLS)
        self.send_header("Upgrade", "websocket")
        self.send_header("Connection", "Upgrade")
        self.send_header("Sec-WebSocket-Accept", base64.b64encode(digest).decode())
        self.end_headers()
