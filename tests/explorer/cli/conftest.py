import json
import subprocess
import sys
from typing import NamedTuple

import pytest

from kplex_explorer.cli import main


class Ran(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def kplex(capsys):
    """Runs the command in this process."""

    def run(*words):
        status = main([str(word) for word in words])
        return Ran(status, *capsys.readouterr())

    return run


@pytest.fixture
def answer(kplex):
    """The JSON of a command that must succeed."""

    def run(*words):
        ran = kplex(*words, "--json")
        assert ran.status == 0, ran.err
        return json.loads(ran.out)

    return run


@pytest.fixture
def spawn():
    """Starts the command as a process of its own, which does not outlive the test."""
    started = []

    def start(*words, python=(), **settings):
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        command = [sys.executable, *python, "-m", "kplex_explorer", *map(str, words)]
        started.append(subprocess.Popen(command, encoding="utf-8", **pipes | settings))
        return started[-1]

    yield start
    for process in started:
        with process:
            process.kill()


@pytest.fixture
def awkward(tmp_path):
    """A clique whose labels mean something to a shell, Rich, Markdown, LaTeX or a terminal."""
    labels = ["[/x]", "a, b", "\\input{x}", "$_%&#~^", "*b*|<i>", "\x1b[31mred", "[l](u)", "`c`"]
    path = tmp_path / "awkward.csv"
    rows = [f'"{u}","{v}"' for u in labels for v in labels if u < v]
    path.write_text("\n".join(["source,target", *rows]), encoding="utf-8")
    return path, labels
