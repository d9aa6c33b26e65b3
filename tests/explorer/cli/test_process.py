"""What only a whole process shows: imports, signals, pipes, terminals and encodings."""

import json
import os
import re
import select
import signal

import pytest

from kplex_explorer.inputs.example_file import read_example
from portable import posix_only

pytestmark = pytest.mark.slow

HARD = ("hamming6-2", "-k", 5, "--rules", "paper", "--bound", "col")


def read_until(reader, text):
    seen = b""
    while text.encode() not in seen:
        assert select.select([reader], [], [], 240)[0], f"{text!r} never came"
        seen += os.read(reader, 1024)


@pytest.fixture
def terminal():
    """The end to give to a process, and a function that waits for text on it."""
    reader, screen = os.openpty()

    def wait_for(text, typing=""):
        os.write(reader, typing.encode())
        read_until(reader, text)

    yield screen, wait_for
    os.close(reader)
    os.close(screen)


@pytest.mark.parametrize(
    ("words", "unwanted"),
    [
        (["--help"], {"numpy", "numba", "rich", "textual"}),
        (["solve", "karate", "--json"], {"networkx", "numba", "rich", "textual"}),
        (["solve", "karate"], {"networkx", "numba", "textual"}),
        (["why", "karate", "-k", "4", "--node", "3"], {"networkx", "numba", "textual"}),
    ],
)
def test_only_what_is_needed_is_imported(spawn, words, unwanted):
    process = spawn(*words, python=("-X", "importtime"))
    imported = set(re.findall(r"\| +(\w+)", process.communicate()[1]))
    assert process.returncode == 0
    assert "kplex" in imported
    assert not imported & unwanted


@posix_only
@pytest.mark.parametrize(("number", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 143)])
def test_a_signal_saves_the_search_and_gives_the_best_so_far(
    spawn, terminal, tmp_path, number, status
):
    screen, wait_for = terminal
    # Ctrl-C while compiling gives no answer, so have all compiled that this search will use.
    spawn("solve", *HARD, "--node-limit", 1000).communicate()
    file, environment = tmp_path / "search.ckpt", os.environ | {"TERM": "xterm"}
    process = spawn("solve", *HARD, "--json", "--checkpoint", file, stderr=screen, env=environment)
    wait_for("at most")
    process.send_signal(number)
    found = json.loads(process.communicate()[0])
    assert process.returncode == status
    assert json.loads(file.read_text().split("\n")[2])["nodes"] == found["nodes"]
    assert (found["optimal"], found["stopped_by"]) == (False, "cancelled")
    assert found["size"] == len(found["vertices"]) < found["upper_bound"]


@posix_only
def test_a_long_seek_shows_progress_and_can_be_stopped(spawn, terminal):
    screen, wait_for = terminal
    process = spawn(
        "why", *HARD, "--node", 10**12, stderr=screen, env=os.environ | {"TERM": "xterm"}
    )
    wait_for("going to node 1,000,000,000,000")
    process.send_signal(signal.SIGINT)
    assert (process.communicate()[0], process.returncode) == ("", 130)


@posix_only
def test_ctrl_c_while_compiling(spawn, tmp_path):
    process = spawn(
        "solve",
        "karate",
        env=os.environ | {"NUMBA_CACHE_DIR": str(tmp_path), "KPLEX_TIER": "machine"},
    )
    assert "compiling" in process.stderr.readline()
    process.send_signal(signal.SIGINT)
    assert process.communicate() == ("", "kplex: interrupted\n")
    assert process.returncode == 130


@posix_only
def test_the_app_ends_when_its_terminal_closes(spawn):
    # Not its controlling terminal, so no SIGHUP comes: as under `ssh -t host make run`.
    reader, screen = os.openpty()
    process = spawn(stdin=screen, stderr=screen, env=os.environ | {"TERM": "xterm"})
    os.close(screen)
    read_until(reader, "Lesson")
    os.close(reader)
    assert process.wait(timeout=30) == 129


@posix_only
@pytest.mark.parametrize("cause", ["SIGHUP", "SIGTERM"])
def test_an_unsaved_example_outlives_its_terminal(spawn, terminal, tmp_path, cause):
    screen, wait_for = terminal
    (tmp_path / "unsaved.kplex").write_text("someone else's")
    env = os.environ | {"TERM": "xterm"}
    process = spawn("sandbox", "tiny", stdin=screen, stderr=screen, env=env, cwd=tmp_path)
    wait_for("Sandbox")
    wait_for("unsaved", typing="\x1b[200~ash-elm\x1b[201~")
    process.send_signal(signal.Signals[cause])
    assert process.wait(timeout=30) == 128 + signal.Signals[cause]
    assert ("ash", "elm") in read_example(tmp_path / "unsaved-2.kplex").edges
    assert (tmp_path / "unsaved.kplex").read_text() == "someone else's"


@posix_only
def test_a_closed_pipe_is_quiet(spawn):
    reader, writer = os.pipe()
    os.close(reader)
    process = spawn("samples", stdout=writer)
    os.close(writer)
    assert (process.communicate()[1], process.returncode) == ("", 141)


def test_symbols_are_spelled_out_where_the_encoding_lacks_them(spawn):
    process = spawn(
        "bound", "figure1", "-s", "v1,v2", env=os.environ | {"PYTHONIOENCODING": "ascii"}
    )
    out = process.communicate()[0]
    assert process.returncode == 0
    assert "pi(v1)" in out
    assert "\\" not in out


def test_version(kplex):
    assert re.fullmatch(r"kplex \d+\.\d+\.\d+\n", kplex("--version").out)
