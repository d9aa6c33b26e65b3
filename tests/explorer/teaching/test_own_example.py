import json
from dataclasses import replace

import pytest

from kplex.errors import InputError
from kplex_explorer.cli import main
from kplex_explorer.inputs.example import Example
from kplex_explorer.inputs.example_file import example_text, parse_example
from kplex_explorer.inputs.sources import GraphSource
from kplex_explorer.teaching.sandbox import example_from, renamed, with_edge_toggled, with_typed

BY_MISSES = "kplex-example 2\nvertices: p q a b\np misses a  # mine\n  b\nq misses b\n"


def pairs(example):
    return {"".join(sorted(edge)) for edge in example.edges}


def test_pairs_that_are_not_missed_are_edges():
    typed = with_typed(Example(), "p misses a b, q misses b")
    assert pairs(parse_example(BY_MISSES)) == pairs(typed) == {"pq", "aq", "ab"}


def test_typed_misses_leave_the_other_old_pairs_alone():
    assert pairs(with_typed(with_typed(Example(), "a-b-c"), "a misses b p")) == {"bc", "bp", "cp"}


def test_a_file_of_misses_is_saved_as_misses():
    example = parse_example(BY_MISSES)
    assert example_text(example) == BY_MISSES
    example = renamed(example, "a", "misses")
    for u, v in [("p", "misses"), ("p", "b"), ("q", "b")]:
        assert "edges:" not in example_text(example)
        example = with_edge_toggled(example, u, v)
        text = example_text(example)
        assert pairs(parse_example(text)) == pairs(example) and "# mine" in text


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1\np misses a", "line 2: to give misses, make the first line"),
        ("2\nedges: x-y a-p\np misses a", "line 3: a-p is an edge"),
        ("2\np misses a b-c", "b-c is an edge"),
        ("2\np misses p", "cannot miss itself"),
        ("2\np misses", "say whom p misses"),
        ("2\np q misses a", "one vertex goes before"),
        ("2\nedges: p misses a", "starts its own line"),
    ],
)
def test_doubtful_misses_are_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_example(f"kplex-example {text}")


def test_misses_is_a_name_in_version_1():
    assert parse_example("kplex-example 1\nedges: p misses a").vertices == ("p", "misses", "a")


@pytest.mark.parametrize(("lb", "verdict"), [(6, "node is pruned"), (5, "branches on B")])
def test_a_slide_argues_about_the_examples_s_and_lb(tmp_path, lb, verdict):
    path, slide = tmp_path / "x.kplex", tmp_path / "slide.svg"
    path.write_text(example_text(replace(example_from(GraphSource("figure1")), lb=lb)))
    assert main(["draw", str(path), "-o", str(slide)]) == 0
    drawn = slide.read_text(encoding="utf-8")
    assert f"S = {{v1, v2, v3}} · lb = {lb}" in drawn and verdict in drawn


def test_practice_leaves_a_file_to_hand_in_and_replaces_none(tmp_path, monkeypatch):
    def answer_twice(practice, window):
        practice.record("pub", True)
        practice.record("pub", False)
        return 0

    monkeypatch.setattr("kplex_explorer.cli.commands.practice.run_app", answer_twice)
    path = tmp_path / "mine.json"
    assert main(["practice", "--seed", "7", "--results", str(path)]) == 0
    assert main(["practice", "--seed", "8", "--results", str(path)]) == 2
    record = json.loads(path.read_text())
    assert [record[key] for key in ("version", "seed", "right", "answered")] == [1, 7, 1, 2]
