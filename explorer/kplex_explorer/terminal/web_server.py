"""The web server of `kplex serve`: textual-serve's terminal, on a page that works offline."""

import ipaddress
import socket
from collections.abc import Sequence

from aiohttp import web
from aiohttp.typedefs import Handler
from textual_serve.server import Server, to_int

from kplex.errors import InputError
from kplex_explorer.inputs.sources import GraphSource
from kplex_explorer.terminal.web_visitor import prepare_command
from kplex_explorer.window.allowed_hosts import is_own_host, is_own_origin

# textual-serve's own page waits for a font from the internet, and links to the address that the
# server listens on, which is no use to other machines. Its script sets the body's classes.
_PAGE = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<title>kplex explorer</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="static/css/xterm.css">
<script src="static/js/textual.js"></script>
<style>
  body { margin: 0; overflow: hidden; background: #11151c; color: #dfe5ee; font: 18px sans-serif; }
  a { color: #56b4e9; }
  .notice { position: fixed; inset: 0; z-index: 20; place-content: center; background: #11151c; }
  .notice, #start { display: none; }
  body:not(.-first-byte, .-closed) #starting, body.-closed #ended { display: grid; }
</style>
<body>
<div class="notice" id="starting">Starting the explorer…</div>
<div class="notice" id="ended"><p>The explorer has closed. <a href="">Start again</a></p></div>
<div id="start"></div>
<div id="terminal" class="textual-terminal" data-font-size="FONT_SIZE"></div>
<script>
  const socket = new URL("ws", location.href);
  socket.protocol = location.protocol.replace("http", "ws");
  document.getElementById("terminal").dataset.sessionWebsocketUrl = socket.href;
</script>
</body>
</html>
"""
_FONT_SIZE = 16
_SECONDS_TO_SHUT_DOWN = 0.5


def listen(host: str, port: int) -> socket.socket:
    """A listening socket, or an `InputError` that says why there is none."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family)
    except (OSError, TypeError) as error:
        cause = str(getattr(error, "strerror", None) or error).partition(" (")[0].lower()
        raise InputError(
            f"cannot listen on {host}, port {port}: {cause}. Choose another --host or --port."
        ) from None


def is_loopback(listener: socket.socket) -> bool:
    return ipaddress.ip_address(listener.getsockname()[0]).is_loopback


def address_of(listener: socket.socket) -> str:
    """The URL to give to visitors."""
    host, port, *_ = listener.getsockname()
    if ipaddress.ip_address(host).is_unspecified:
        host = socket.gethostname()
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def serve(
    listener: socket.socket, graphs: Sequence[GraphSource], names: Sequence[str] = ()
) -> None:
    """Give each browser tab its own app, until Ctrl-C. A private server answers to `names` too."""
    sessions = Server(prepare_command(graphs))
    # A server that is open to other machines cannot know all the names that they have for it.
    is_private = is_loopback(listener)

    @web.middleware
    async def refuse_other_sites(request: web.Request, handler: Handler) -> web.StreamResponse:
        if is_private and not is_own_host(request.host, names):
            raise web.HTTPForbidden(text="Open localhost, or give this name to --allow-host.")
        if not is_own_origin(request.headers.get("Origin"), request.host):
            raise web.HTTPForbidden(text="Only the explorer's own page may connect.")
        return await handler(request)

    app = web.Application(middlewares=[refuse_other_sites])
    app.router.add_get("/", _show_page)
    app.router.add_get("/ws", sessions.handle_websocket)
    app.router.add_static("/static", sessions.statics_path)
    web.run_app(app, sock=listener, print=None, shutdown_timeout=_SECONDS_TO_SHUT_DOWN)


async def _show_page(request: web.Request) -> web.Response:
    size = to_int(request.query.get("fontsize", ""), _FONT_SIZE)
    return web.Response(text=_PAGE.replace("FONT_SIZE", str(size)), content_type="text/html")
