import io
import itertools
import sys

import pytest

import naive
from kplex_explorer.inputs.samples import find_sample
from kplex_explorer.inputs.sources import GraphSource

HARD = ("solve", "hamming6-2", "-k", 5, "--rules", "paper", "--bound", "col")


def test_json_holds_a_checked_optimum(answer):
    found = answer("solve", "karate", "-k", 2)
    assert (found["size"], found["upper_bound"], found["optimal"]) == (6, 6, True)
    assert len(found["vertices"]) == 6
    assert naive.is_kplex(
        naive.adjacency_of(GraphSource("karate").load()), set(found["vertices"]), 2
    )
    assert found["graph"] == {"name": "karate", "vertices": 34, "edges": 78}
    assert found["rules"] == "fast"
    assert set(found["seconds"]) == {"read", "solve"}


def test_k_defaults_to_the_samples_own_and_otherwise_to_two(answer):
    sample = find_sample("figure1")
    assert answer("solve", "figure1")["k"] == sample.k != 2
    assert answer("solve", sample.path)["k"] == 2


def test_text_names_the_rules_and_shows_each_reduction(kplex, answer):
    words = ("solve", "karate", "-k", 4, "--without", "warm-start", "--without", "peel,binary")
    lines, found = kplex(*words).out.splitlines(), answer(*words)
    assert lines[0] == "karate · k=4 · DisePUB · fast rules without binary, peel, warm-start"
    rows = [line.split()[3:6] for line in lines if line.startswith("left at lb ")]
    assert len(rows) > 1
    assert rows == [
        [str(r[key]) for key in ("lb", "vertices", "edges")] for r in found["reductions"]
    ]
    assert "a 4-plex of 8 vertices, optimal" in "\n".join(lines)


@pytest.mark.parametrize("limit", [("--node-limit", "1,000"), ("--time-limit", 0.05)])
def test_a_limit_gives_an_unproven_answer(kplex, answer, limit, monkeypatch):
    # Time passes by looks at the clock, so that no stall can end the search before it has begun.
    monkeypatch.setattr("kplex.solve.work_clock", itertools.count(0, 0.001).__next__)
    found, ran = answer(*HARD, *limit), kplex(*HARD, *limit)
    assert not found["optimal"]
    assert found["size"] < found["upper_bound"]
    assert found["stopped_by"] == limit[0][2:].replace("-", " ")
    assert found["estimated_nodes"] > found["nodes"]
    assert ran.status == 0
    assert "not proven; upper bound" in ran.out
    assert "optimal" not in ran.out


def test_standard_input_is_read_with_the_flags_and_notes_go_to_stderr(kplex, monkeypatch):
    table = "год,кто,кого\n1,а,б\n1,б,в\n1,в,а\n1,а,а\n".encode("cp1251")
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(table)))
    ran = kplex("solve", "-", "-k", 1, "--columns", "кто,3", "--encoding", "cp1251")
    assert "а, б, в" in ran.out
    assert "Weights" in ran.err
    assert "loop" not in ran.err
    assert "Weights" not in ran.out


def test_printed_vertices_are_text_that_bound_accepts(kplex, answer, awkward):
    path, labels = awkward
    assert set(answer("solve", path)["vertices"]) == set(labels)
    out = kplex("solve", path).out
    assert "\x1b" not in out
    printed = next(line for line in out.splitlines() if line.startswith("vertices"))
    S = printed.removeprefix("vertices").strip().replace("\\x1b", "\x1b")
    assert set(answer("bound", path, "-s", S)["S"]) == set(labels)


def test_info_reports_how_a_file_was_read(kplex, answer, tmp_path):
    path = tmp_path / "g.clq"
    path.write_text("p edge 4 3\ne 1 2\ne 2 1\ne 2 3\n")
    found, out = answer("info", path), kplex("info", path).out
    assert (found["format"], found["vertices"], found["edges"]) == ("dimacs", 4, 2)
    assert found["degrees"] == {"least": 0, "mean": 1.0, "most": 2, "isolated": 1}
    assert found["notes"]
    assert all(note in out for note in found["notes"])


def test_samples_are_listed(kplex, answer):
    karate = next(each for each in answer("samples")["samples"] if each["name"] == "karate")
    assert karate["shows"] in kplex("samples").out
