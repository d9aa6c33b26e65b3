import asyncio
import io
import threading
import urllib.request
import zipfile
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from textual import app, pilot

from kplex_explorer.inputs import download, published


@pytest.fixture(autouse=True)
def offline(monkeypatch, tmp_path_factory):
    """No test, even one that presses random keys, reaches a publisher or the user's cache."""

    def only_loopback(request, **settings):
        if not request.full_url.startswith(("http://127.0.0.1:", "https://127.0.0.1:")):
            raise download.URLError("tests stay offline")
        # A new opener reads the proxy settings anew.
        return urllib.request.build_opener().open(request, **settings)

    monkeypatch.setattr(download, "urlopen", only_loopback)
    monkeypatch.setenv("KPLEX_GRAPHS", str(tmp_path_factory.mktemp("cache") / "graphs"))


@pytest.fixture(autouse=True)
def patient_pilot(monkeypatch):
    """Textual takes a process that gets no processor for idle. So also wait for an empty loop."""
    wait_by_the_clock = pilot.wait_for_idle

    async def wait_for_idle(*limits):
        await wait_by_the_clock(*limits)
        loop, quiet_turns = asyncio.get_running_loop(), 0
        for _ in range(2000):
            await asyncio.sleep(0)
            quiet_turns = 0 if loop._ready else quiet_turns + 1
            if quiet_turns == 3:
                return

    for module in (app, pilot):
        monkeypatch.setattr(module, "wait_for_idle", wait_for_idle)


def _archive():
    """A triangle with a tail, packed with a side file as publishers do."""
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr("readme.html", "<html>Please cite us.</html>")
        head = "%%MatrixMarket matrix coordinate pattern symmetric\n4 4 4\n"
        archive.writestr("toy.mtx", head + "2 1\n3 1\n3 2\n4 3\n")
    return data.getvalue()


class _Publisher(BaseHTTPRequestHandler):
    """Answers as the server's `behaviour` says."""

    def do_GET(self):
        self.server.asked.append(self.path)
        behaviour = "good" if self.path == "/moved" else self.server.behaviour
        bodies = {"page": b"\n<!DOCTYPE html><p>Not found", "other": b"a b\n", "junk": b"PK\3\4?"}
        body = bodies.get(behaviour, _archive())
        statuses = {"redirect": 302, "missing": 404, "login": 401, "refuse": 403}
        if behaviour == "hang up":
            return
        self.send_response(statuses.get(behaviour, 200))
        self.send_header("Location", "/moved")
        if behaviour != "cut unannounced":
            self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body[:100])
        if behaviour == "slow":
            self.server.go_on.wait(60)
        if not behaviour.startswith("cut"):
            self.wfile.write(body[100:])

    def log_message(self, *_):
        pass


@pytest.fixture
def publisher(monkeypatch):
    """A server on loopback, whose graph "toy" is all that is on offer."""
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), _Publisher) as server:
        server.behaviour, server.asked, server.go_on = "good", [], threading.Event()
        address = f"http://127.0.0.1:{server.server_port}/toy.zip"
        toy = {"address": address, "vertices": 4, "edges": 4, "k": 1}
        offer = {"toy": toy | {"shows": "A toy.", "source": "Made for this test."}}
        server.offer = offer["toy"]
        monkeypatch.setattr(published, "read_text", lambda _: offer)
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.go_on.set()
        server.shutdown()
