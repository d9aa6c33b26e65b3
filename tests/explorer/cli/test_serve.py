import asyncio
import http.client
import os
import shutil
import signal
from urllib.parse import urlsplit

import psutil
import pytest

from kplex_explorer.inputs.sources import FileAccess, GraphSource
from kplex_explorer.terminal import web_visitor
from portable import posix_only

pytestmark = pytest.mark.slow

QUIET_BROWSER = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
]


def address_of(server):
    return server.stdout.readline().split()[-1]


def status_of(address, path, **headers):
    connection = http.client.HTTPConnection(address.netloc)
    connection.request("GET", path, headers=headers)
    status = connection.getresponse().status
    connection.close()
    return status


def is_running(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_a_visitor_may_open_the_named_graphs_only(monkeypatch):
    monkeypatch.setattr(os, "environ", {})
    graphs = (GraphSource("$(x) 'y'.csv", "csv", ("a", "2"), "cp1251"), GraphSource("plain.clq"))
    assert "$(x)" not in web_visitor.prepare_command(graphs)
    assert web_visitor.visitor_access() == FileAccess(is_visitor=True, graphs=graphs)


def test_another_sites_page_cannot_connect(spawn):
    address = urlsplit(address_of(spawn("serve", "--port", 0)))
    assert address.hostname == "127.0.0.1"
    assert status_of(address, "/ws", Origin="http://elsewhere.invalid") == 403
    rebound = f"elsewhere.invalid:{address.port}"
    for path in ("/", "/ws", "/static/js/textual.js"):
        assert status_of(address, path, Host=rebound, Origin=f"http://{rebound}") == 403
    assert status_of(address, "/", Host=f"localhost:{address.port}") == 200


def test_a_proxys_name_can_be_allowed(spawn):
    address = urlsplit(address_of(spawn("serve", "--port", 0, "--allow-host", "Class.invalid")))
    assert status_of(address, "/", Host="class.invalid", Origin="https://class.invalid") == 200
    assert status_of(address, "/", Host="elsewhere.invalid") == 403


async def test_a_visitors_process_ends_with_a_killed_server(spawn):
    aiohttp = pytest.importorskip("aiohttp")
    server = spawn("serve", "--port", 0)
    async with aiohttp.ClientSession() as browser:
        tab = await browser.ws_connect(f"{address_of(server)}/ws")
        await asyncio.wait_for(tab.receive(), 60)
        visitors = psutil.Process(server.pid).children(recursive=True)
        server.kill()
    for _ in range(200):
        if not (alive := list(filter(is_running, visitors))):
            break
        await asyncio.sleep(0.1)
    for process in alive:
        process.kill()
    assert visitors and not alive


@posix_only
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
