import os
import shlex
import subprocess
import sys

import pytest

from kplex.options import Options
from kplex_explorer.cli import launch_app
from kplex_explorer.inputs.sources import GraphSource, SearchRequest
from kplex_explorer.terminal import app
from portable import posix_only


@pytest.fixture
def opened(monkeypatch):
    """The arguments of each app that would have taken the screen."""
    calls = []

    class Recorded:
        failure = return_code = rescue_examples = None

        def __init__(self, request, *, lesson, window, sandbox, practice):
            Recorded.practice = practice
            Recorded.has_window, Recorded.sandbox = window, sandbox
            calls.append((request, lesson))

        def run(self):
            pass

    monkeypatch.setattr(app, "KplexApp", Recorded)
    monkeypatch.setattr(launch_app, "_attach_terminal", lambda keep_input: None)
    monkeypatch.setattr(launch_app, "_end_with_terminal", lambda rescue: None)
    return calls


def test_start_screen_and_lesson(kplex, opened):
    assert kplex().status == kplex("learn").status == 0
    assert opened == [(None, False), (None, True)]


def test_practice_prints_the_command_that_deals_it_again(kplex, opened):
    result = kplex("practice", "--skill", "pub", "--count", "2")
    assert app.KplexApp.practice.command in result.out and "--seed" in result.out
    for flag, value in (("--skill", "juggling"), ("--count", "0"), ("--seed", "x")):
        assert flag in kplex("practice", flag, value).err
    assert len(opened) == 1


def test_a_requests_command_makes_the_same_request(kplex, opened, tmp_path):
    (path := tmp_path / "it's a graph.csv").touch()
    options = Options(5, "pub", "fast", False, frozenset({"peel", "binary"}))
    request = SearchRequest(GraphSource(str(path), "csv", ("from", "3"), "cp1251"), options, 41)
    assert kplex(*shlex.split(request.command())[1:]).status == 0
    assert opened == [(request, False)]


def test_the_window_opens_only_when_asked_for(kplex, opened):
    for command in (["learn"], ["explore", "karate"]):
        assert kplex(*command).status == 0 and not app.KplexApp.has_window
        assert kplex(*command, "--window").status == 0 and app.KplexApp.has_window


def test_the_sandbox_saves_only_to_an_examples_own_file(kplex, opened, tmp_path):
    (path := tmp_path / "mine.kplex").write_text("kplex-example 1\nk: 4\nedges: a-b")
    for words, expected in [
        ([], (0, 2, None)),
        (["figure1"], (8, 3, None)),
        ([str(path)], (2, 4, path)),
    ]:
        assert kplex("sandbox", *words).status == 0
        example, file = app.KplexApp.sandbox
        assert (len(example.vertices), example.k, file) == expected


def test_the_apps_failure_is_bad_input(kplex, opened):
    app.KplexApp.failure = "line 3 is malformed"
    assert kplex("explore", "karate") == (2, "", "kplex: error: line 3 is malformed\n")


@posix_only
def test_a_piped_graph_is_kept_and_keys_come_from_the_terminal():
    script = """
import os
from kplex_explorer.cli.launch_app import _attach_terminal
from kplex_explorer.inputs.sources import GraphSource
_attach_terminal(keep_input=True)
print(os.isatty(0), [GraphSource("-").load().edge_count for _ in range(2)])
"""
    keyboard, screen = os.openpty()
    out = subprocess.check_output(
        [sys.executable, "-c", script], input=b"a b\nb c\n", stderr=screen
    )
    os.close(keyboard)
    os.close(screen)
    assert out == b"True [2, 2]\n"
