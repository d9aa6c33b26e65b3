import shlex
import socket

import pytest

from kplex_explorer.cli.commands import serve


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("slove karate", "invalid choice"),
        ("solve", "GRAPH"),
        ("solve karat", "Did you mean the sample karate?"),
        ("solve .", "is a folder"),
        ("solve short.clq", "short.clq"),
        ("solve karate -k 0", "at least 1, not '0'"),
        ("explore karate -k 2,3", "not '2,3'"),
        ("solve karate --time-limit nan", "seconds above 0"),
        ("solve karate --without nothing", "'nothing'"),
        ("solve karate --rules paper --without peel", "--rules fast"),
        ("solve lesmis --columns a", "two columns"),
        ("solve lesmis --encoding klingon", "klingon"),
        ("info karate --format gml", "karate"),
        ("explore missing.clq", "missing.clq"),
        ("explore karate", "needs a terminal"),
        ("bound figure1 -s v1,v9", "no vertex 'v9'"),
        ("bound figure1 -s v1,v1", "twice"),
        ("bound figure1 -s ''", "names no vertex"),
        ("bound figure1 -s '\"v1'", "double quotes"),
        ("bound figure1 -k 1 -s v2,v3", "no 1-plex"),
        ("bound figure1 -s v1 --json --latex", "not allowed with"),
        ("why karate --exact", "--node N"),
        ("why karate --node 99999999999999999999", "there is no node"),
        ("why hamming6-2 --vertex nobody", "no vertex 'nobody'"),
        ("why karate --edge 1 34", "no edge between"),
        ("exercises -k 2", "PUB equals DisePUB"),
        ("exercises -k 7", "at most 6"),
        ("exercises --count 0", "from 1 to"),
        ("serve short.clq", "short.clq"),
        ("serve -", "standard input"),
        ("serve --port 70000", "65535"),
        ("solve '\x1b[2J'", "\\x1b[2J"),
    ],
)
def test_bad_input_gets_one_message(kplex, command, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "short.clq").write_text("p edge 3 3\ne 1 2\n")
    ran = kplex(*shlex.split(command))
    assert (ran.status, ran.out) == (2, "")
    [message] = ran.err.splitlines()
    assert message.startswith("kplex: error: ")
    assert cause in message


def test_serve_without_its_extra_says_what_to_install(kplex, monkeypatch):
    monkeypatch.setattr(serve, "find_spec", lambda _: None)
    assert 'pip install ".[serve]"' in kplex("serve").err


def test_serve_on_a_busy_port(kplex):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        ran = kplex("serve", "--port", busy.getsockname()[1])
    assert ran.status == 2
    assert "in use" in ran.err
