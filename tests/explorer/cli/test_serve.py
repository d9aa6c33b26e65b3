import http.client
import os
import shutil
import signal
from urllib.parse import urlsplit

import pytest

from kplex_explorer.inputs.sources import Access, Source
from kplex_explorer.terminal import visitor

QUIET_BROWSER = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
]


def address_of(server):
    return server.stdout.readline().split()[-1]


def test_a_visitor_may_open_the_named_graphs_only(monkeypatch):
    monkeypatch.setattr(os, "environ", {})
    graphs = (Source("$(x) 'y'.csv", "csv", ("a", "2"), "cp1251"), Source("plain.clq"))
    assert "$(x)" not in visitor.prepare_command(graphs)
    assert visitor.visitor_access() == Access(is_visitor=True, graphs=graphs)


def test_another_sites_page_cannot_connect(spawn):
    address = urlsplit(address_of(spawn("serve", "--port", 0)))
    assert address.hostname == "127.0.0.1"
    connection = http.client.HTTPConnection(address.netloc)
    connection.request("GET", "/ws", headers={"Origin": "http://elsewhere.invalid"})
    assert connection.getresponse().status == 403
    connection.close()


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium")
def test_a_browser_shows_the_start_screen_offline(spawn, tmp_path):
    playwright = pytest.importorskip("playwright.sync_api")
    (tmp_path / "it's;mine.csv").write_text("a,b\nb,c\n")
    server = spawn("serve", "it's;mine.csv", "--port", 0, cwd=tmp_path)
    address, outside, frames = address_of(server), [], []

    def keep_local(route):
        if route.request.url.startswith(f"{address}/"):
            route.continue_()
        else:
            outside.append(route.request.url)
            route.abort()

    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(
            executable_path=shutil.which("chromium"), args=QUIET_BROWSER
        )
        page = browser.new_page(viewport={"width": 1400, "height": 1000})
        page.route("**/*", keep_local)
        # The terminal is drawn on a canvas, so its text is read from the websocket.
        page.on("websocket", lambda socket: socket.on("framereceived", lambda f: frames.append(f)))
        page.goto(address)
        page.wait_for_selector("#starting", state="hidden", timeout=60_000)
        missing = {b"karate", b"figure1", b"it's;mine.csv"}
        for _ in range(300):
            screen = b"".join(frame for frame in frames if isinstance(frame, bytes))
            if not (missing := {name for name in missing if name not in screen}):
                break
            page.wait_for_timeout(100)
        assert not missing
        assert not outside
        server.send_signal(signal.SIGINT)
        page.wait_for_selector("#ended")
        browser.close()
    assert "Traceback" not in server.communicate()[1]
    assert server.returncode == 130
