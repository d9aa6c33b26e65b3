"""Graphs whose shape makes a column look like row numbers, a constant or a node table's key."""

import random

import networkx as nx
import pytest

from kplex.errors import AmbiguousTable

SHAPES = {
    "star": lambda n: [(0, v) for v in range(1, n)],
    "inward star": lambda n: [(v, 0) for v in range(1, n)],
    "path": lambda n: [(v, v + 1) for v in range(n)],
    "matching": lambda n: [(2 * v, 2 * v + 1) for v in range(n)],
    "tree": lambda n: list(nx.random_labeled_tree(n, seed=1).edges),
    "parents": lambda n: [(v, random.Random(v).randrange(v)) for v in range(1, n)],
    "sparse": lambda n: list(nx.gnm_random_graph(n, 2 * n, seed=1).edges),
}
VALUES = {
    "small": lambda rng: rng.randint(1, 3),
    "percent": lambda rng: rng.randint(1, 100),
    "kind": lambda rng: rng.choice(["friend", "kin", "work"]),
    "time": lambda rng: 1_600_000_000 + rng.randrange(10**7),
}


def ties(pairs):
    return {frozenset(map(str, pair)) for pair in pairs}


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("value", VALUES)
def test_a_value_after_the_ends_needs_no_flag(read, shape, value):
    # A short list of parents with large weights looks just like numbered rows, and is refused.
    for n in (400, 5000) if (shape, value) == ("parents", "percent") else (20, 400, 5000):
        edges, rng = SHAPES[shape](n), random.Random(n)
        text = "".join(f"{u} {v} {VALUES[value](rng)}\n" for u, v in edges)
        assert ties(read(text).edges()) == ties(edges)


@pytest.mark.parametrize("shape", ["star", "inward star"])
@pytest.mark.parametrize("value", VALUES)
def test_so_does_a_star_of_names(read, shape, value):
    edges, rng = [(f"p{u}", f"p{v}") for u, v in SHAPES[shape](20)], random.Random(0)
    text = "".join(f"{u},{v},{VALUES[value](rng)}\n" for u, v in edges)
    assert ties(read(text).edges()) == ties(edges)


@pytest.mark.parametrize(
    ("shape", "row"),
    [
        ("tree", "{row} {u} {v}"),
        ("parents", "{row} {u} {v}"),
        ("tree", "1 {u} {v}"),
        ("star", "1 {u} {v}"),
        ("star", "{u} pp {v}"),
    ],
)
def test_a_column_before_an_end_is_passed_over_or_refused(read, shape, row):
    edges = SHAPES[shape](300)
    text = "".join(row.format(row=i, u=u, v=v) + "\n" for i, (u, v) in enumerate(edges))
    try:
        assert ties(read(text).edges()) == ties(edges)
    except AmbiguousTable as refusal:
        assert "--columns" in str(refusal)
