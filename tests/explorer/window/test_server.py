import http.client
import json
import queue
import socket
import threading
from urllib.parse import urlsplit

import pytest

from kplex_explorer.pictures.board import Board, StepCaption
from kplex_explorer.window import browser
from kplex_explorer.window.feed import WindowFeed, WindowFrame
from kplex_explorer.window.page_html import WIDE, caption_html
from kplex_explorer.window.server import KeyPressed, WindowServer
from portable import posix_only


@pytest.fixture
def heard():
    return queue.SimpleQueue()


@pytest.fixture
def server(heard):
    server = WindowServer(heard.put, heard.put, heard.put)
    yield server
    server.close()


def ask(server, name, body=None, token=None, **headers):
    connection = http.client.HTTPConnection(urlsplit(server.address).netloc, timeout=30)
    path = f"/{server.token if token is None else token}/{name}"
    connection.request("GET" if body is None else "POST", path, body, headers)
    return connection.getresponse()


def frame(heading):
    return WindowFrame(Board(heading, "", StepCaption("", "")))


def test_only_the_windows_own_page_is_answered(server, heard):
    assert server.server_address[0] == "127.0.0.1"
    key = '{"key": "q"}'
    strangers = [
        {"token": ""},
        {"token": server.token[:-1]},
        {"token": server.token + "x"},
        {"Host": f"elsewhere.invalid:{server.port}"},
        {"Origin": "http://elsewhere.invalid"},
        {"Origin": "null"},
    ]
    for stranger in strangers:
        for name, body in (("", None), ("wide", None), ("live.js", None), ("gesture", key)):
            assert ask(server, name, body, **stranger).status == 403
    assert heard.empty()
    assert "default-src 'none'" in ask(server, "").headers["Content-Security-Policy"]
    assert ask(server, "../text/lesson.toml").status == 404
    assert ask(server, "gesture", key).status == 204
    assert heard.get(timeout=30) == KeyPressed("q")


def test_a_malformed_gesture_is_refused(server, heard):
    for body in (b"", b"\xff", b"[]", b'{"key": ""}', b'{"node": "-1"}', b'{"vertex": 3}'):
        assert ask(server, "gesture", body).status == 400
    assert heard.empty()


@pytest.mark.parametrize(("letters", "length_bytes"), [(5, 2), (70_000, 8)])
def test_a_page_gets_whole_messages_and_its_closing_is_noticed(
    server, heard, letters, length_bytes
):
    assert ask(server, "wide").status == 400
    server.feed.show(frame("é" * letters + "x" * 126))
    request = (
        f"GET /{server.token}/wide HTTP/1.1\r\nHost: 127.0.0.1\r\nSec-WebSocket-Key: a\r\n\r\n"
    )
    with socket.create_connection(server.server_address, 30) as page, page.makefile("rb") as stream:
        page.sendall(request.encode())
        status, *_ = iter(stream.readline, b"\r\n")
        assert status.startswith(b"HTTP/1.1 101")
        assert stream.read(2) == bytes([0x81, 126 if length_bytes == 2 else 127])
        message = stream.read(int.from_bytes(stream.read(length_bytes)))
        assert json.loads(message)["heading"] == "é" * letters + "x" * 126
    server.feed.show(frame("second"))
    assert [heard.get(timeout=30), heard.get(timeout=30)] == [1, -1]


def test_a_slow_page_gets_only_the_latest_and_only_what_changed():
    feed = WindowFeed()
    changes = feed.changes(WIDE)
    feed.show(frame("first"))
    assert "caption" in next(changes)
    for number in range(100):
        feed.show(frame(str(number)))
    assert next(changes) == {"heading": "99"}
    threading.Thread(target=feed.close).start()
    assert not any(changes)


def test_only_whole_phrases_are_tinted():
    html = caption_html(StepCaption("", "press p to pick <a>", tinted=("p", "<a>"), pick=1))
    assert 'press <b class="part1">p</b> to pick <b class="part1">&lt;a&gt;</b>' in html


def test_no_browser_opens_over_ssh(monkeypatch):
    monkeypatch.setattr("os.environ", {"SSH_CONNECTION": "yes", "TERM": "xterm"})
    assert not browser.has_desktop()
    monkeypatch.setattr("os.environ", {"DISPLAY": ":0"})
    assert browser.has_desktop()


@posix_only
def test_the_browser_gets_the_address_and_no_terminal(server, monkeypatch, tmp_path):
    fake = tmp_path / "browser"
    fake.write_text('#!/bin/sh\necho "$1 ${TERM:-dumb}" > "$0.seen"\n')
    fake.chmod(0o700)
    monkeypatch.setenv("BROWSER", str(fake))
    monkeypatch.setenv("TERM", "xterm")
    browser.open_in_browser(server.address)
    assert (tmp_path / "browser.seen").read_text().split() == [server.address, "dumb"]
