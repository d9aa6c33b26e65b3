import io
import os
import sys

from kplex_explorer.cli import progress_line as module


class Console(io.StringIO):
    def isatty(self):
        return True


def test_the_progress_line_needs_no_escapes_and_never_wraps(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys, "stderr", console := Console())
    monkeypatch.setattr(console, "fileno", lambda: 2)
    monkeypatch.setattr(os, "get_terminal_size", lambda _: os.terminal_size((20, 5)))
    monkeypatch.setattr(module, "_QUIET_SECONDS", 0)
    monkeypatch.setattr(module.time, "monotonic", lambda: 0)
    status = module.ProgressLine()
    for text in ("頂点" * 30, "short"):
        status.show(text)
        status._draw()
    status.note("done")
    assert console.getvalue().split("\r") == [
        "",
        "| 0 s · 頂点頂点頂",
        "| 0 s · short     ",
        " " * 13,
        "kplex: done\n",
    ]
