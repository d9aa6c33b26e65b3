"""Arrows, long dashes and curly quotes in a saved example."""

import pytest

from kplex_explorer.inputs.example_file import parse_example


@pytest.mark.parametrize(
    ("lines", "edges"),
    [
        ("edges: a->b b <-> c c—d d → a", [("a", "b"), ("b", "c"), ("c", "d"), ("d", "a")]),
        ("edges: “New York”-a b->“x: y”", [("New York", "a"), ("b", "x: y")]),
        ("vertices: a >b c—d\nedges: a->b a-c—d", [("a", ">b"), ("a", "c—d")]),
    ],
)
def test_marks_join_and_quote_unless_they_are_in_a_listed_name(lines, edges):
    assert list(parse_example(f"kplex-example 1\n{lines}\n").edges) == edges
