import io
import json
import shlex
from dataclasses import replace

import pytest

from kplex.options import Options
from kplex_explorer.inputs.shell_quoting import command_line
from kplex_explorer.inputs.sources import GraphSource, SearchRequest
from kplex_explorer.terminal.web_visitor import prepare_command, visitor_access

CALLS = "from,to,calls\na,b,5\nb,a,4\nb,c,3\nc,a,1\nc,d,1\nd,c,1\n"
EVERY_OPTION = GraphSource("-a b.csv", "csv", ("-x", 'y, "z"'), "utf-8", False, "-w", -1e-7, True)


@pytest.fixture
def calls(tmp_path):
    (tmp_path / "calls.csv").write_text(CALLS)
    return tmp_path / "calls.csv"


@pytest.mark.parametrize(
    ("flags", "edges"),
    [
        ("", 4),
        ("--weight calls --min-weight 3", 2),
        ("--mutual", 2),
        ("--weight 3 --min-weight 3 --mutual", 1),
        ("--no-header --columns 1,2", 5),
    ],
)
def test_each_command_reads_with_the_flags(answer, calls, flags, edges):
    assert answer("info", calls, *flags.split())["edges"] == edges
    for command in (["solve"], ["why", "--node", 0], ["bound", "-s", "a"]):
        assert answer(*command, calls, *flags.split())["graph"]["edges"] == edges


def test_compare_keeps_runs_with_other_flags_apart(kplex, calls, tmp_path):
    words = ["compare", calls, "-k", 1, "--bound", "pub", "--results", tmp_path / "r", "--json"]
    for flags, size, is_reused in [
        (["--mutual"], 2, False),
        ([], 3, False),
        (["--mutual"], 2, True),
    ]:
        ran = kplex(*words, *flags)
        assert (json.loads(ran.out)["runs"][0]["size"], "reusing" in ran.err) == (size, is_reused)


@pytest.mark.parametrize("value", ["nan", "inf", "heavy"])
def test_the_least_weight_is_a_number(kplex, calls, value):
    assert "must be a number" in kplex("info", calls, "--min-weight", value).err


@pytest.mark.parametrize("source", [EVERY_OPTION, GraphSource("g", header=True, min_weight=0.0)])
def test_the_options_reach_the_reopened_view_and_visitors(kplex, monkeypatch, tmp_path, source):
    monkeypatch.chdir(tmp_path)
    (tmp_path / source.name).touch()
    opened = []
    monkeypatch.setattr(
        "kplex_explorer.cli.commands.explore.run_app", lambda r, window: opened.append(r) or 0
    )
    monkeypatch.setattr("kplex_explorer.inputs.sources.command_line", shlex.join)
    kplex(*shlex.split(SearchRequest(source, Options(2)).command())[1:])
    assert replace(opened[0].source, name=source.name) == source
    monkeypatch.setenv("KPLEX_SERVED_GRAPHS", "")
    prepare_command([source])
    assert visitor_access().graphs == (source,)


@pytest.mark.parametrize(
    ("word", "written"),
    [
        (r"C:\data\net-1.csv", r"C:\data\net-1.csv"),
        (r"C:\My Data\Jo's.csv", r'''"C:\My Data\Jo's.csv"'''),
        ("--min-weight", "--min-weight"),
        ("--min-weight=-0.5", '"--min-weight=-0.5"'),
        ("1,2", '"1,2"'),
        ('"a, b",c', '"""a, b"",c"'),
        ("$Jo's", "'$Jo''s'"),
    ],
)
def test_quoting_for_windows(word, written):
    assert command_line([word], "win32") == written


def test_info_shows_the_columns_taken_even_from_a_pipe(kplex, answer, calls, monkeypatch):
    preview = answer("info", calls, "--weight", "calls")["preview"]
    assert (preview["ends"], preview["weight"], preview["header"]) == ([1, 2], 3, True)
    assert answer("info", "hamming6-2")["preview"] is None
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(CALLS.encode())))
    text = kplex("info", "-").out
    assert "standard input" in text and "1 = end" in text and "2 = end" in text


def test_info_shows_the_rows_of_a_table_that_it_refuses(kplex, tmp_path):
    path = tmp_path / "doubt.csv"
    path.write_text("p,q,r\n" + "".join(f"a{n % 5},b{n % 4},[/c{n % 7}]\n" for n in range(20)))
    ran = kplex("info", path)
    assert ran.status == 2 and "[/c1]" in ran.out and "--columns" in ran.err
    record = json.loads(kplex("info", path, "--json").out)
    assert record["preview"]["ends"] is None and "--columns" in record["error"]


def test_bound_takes_a_vertex_as_sentences_write_it(answer):
    assert answer("bound", "karate", "-s", "#1,2")["S"] == ["1", "2"]
