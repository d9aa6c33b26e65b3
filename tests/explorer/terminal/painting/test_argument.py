import random
import re

import networkx as nx
import pytest
from rich.cells import cell_len

import kplex
from kplex.explain.steps import steps_of
from kplex.text import ordinal
from kplex_explorer.pictures.argument import argument_at, is_bounded
from kplex_explorer.pictures.tree import TreeRow, TreeScene
from kplex_explorer.terminal.painting.argument import ArgumentScroll, paint_argument
from kplex_explorer.terminal.palette import DARK_PALETTE


def painted(e, kind, width, height, page=None, **options):
    steps = steps_of(e)
    number = [step.kind for step in steps].index(kind)
    scene = argument_at(e, steps, number, **options)
    picture = paint_argument(scene, width, height, DARK_PALETTE, page or ArgumentScroll())
    return picture, picture.canvas.text().plain.split("\n")


def marked(picture, y, glyphs):
    row = picture.canvas.chars[y]
    return [v for (x, at), v in picture.targets.items() if at == y and row[x] in tuple(glyphs)]


def bounded_nodes(seed):
    rng = random.Random(seed)
    options = {"bound": rng.choice(["dise", "pub", "col"]), "rules": rng.choice(["paper", "fast"])}
    search = kplex.Search(nx.gnp_random_graph(34, 0.6, seed), rng.randint(2, 4), **options)
    return [e for e in (search.step() for _ in range(40)) if e and is_bounded(e)]


@pytest.mark.parametrize("seed", range(8))
def test_the_picture_reads_back_as_what_the_kernel_did(seed):
    nodes = bounded_nodes(seed)
    assert nodes
    for e in nodes:
        picture, lines = painted(e, "verdict", 200, 50)
        for y, part in enumerate(e.parts, 1):
            assert lines[y].startswith(ordinal(y))
            assert marked(picture, y, "■") == list(part.members)
            if part.owner is not None:
                assert set(marked(picture, y, "■○×")) == set(e.overlapped[part.owner])
        assert {v for y in range(1, 30) for v in marked(picture, y, "◆")} == set(e.B)
        outcomes = [re.search(r"(\d+): (prunes|(\d+) too many)", line) for line in lines[-3:]]
        assert (outcomes[0][2] == "prunes") == (e.verdict == "pruned")
        assert int(outcomes[0][1]) - e.lb == e.uncovered or e.verdict == "pruned"
        rivals = [name for name in e.budgeted if name != e.options.bound]
        for name, outcome in zip(rivals, outcomes[1:], strict=True):
            assert (outcome[2] == "prunes") == e.would_prune(name)


def test_columns_stay_put_from_the_overlap_to_the_verdict_but_hide_the_plan_from_a_student():
    e = next(e for e in bounded_nodes(2) if [p.owner for p in e.parts][:1] not in ([], [e.S[0]]))
    before, lines = painted(e, "overlap", 200, 50)
    assert lines[0] == painted(e, "verdict", 200, 50)[1][0]
    assert not marked(before, 1, "■○") and "so far" in lines[-3]
    secret = painted(e, "overlap", 200, 50, is_predicting=True)[1]
    assert not re.search("prunes|too many|PUB +█", "\n".join(secret[:-1]))
    assert secret[1].split()[0] == f"#{next(u for u in e.S if e.overlapped[u])}"


@pytest.mark.parametrize(("width", "height"), [(78, 15), (118, 18)])
def test_a_huge_argument_folds_and_its_pages_reach_every_pick(width, height):
    G = nx.gnp_random_graph(700, 0.99, seed=1)
    G = nx.relabel_nodes(G, lambda v: ("東京都", "a.very.long.module.name.")[v % 2] + str(v))
    search = kplex.Search(G, k=4)
    e = next(e for e in iter(search.step, None) if len(e.S) == 60 and e.B)
    assert len(e.C) > 300
    seen = set()
    first = 0
    while first < len(e.parts):
        picture, lines = painted(e, "verdict", width, height, ArgumentScroll(first=first))
        assert picture.lines.stop > first
        first = picture.lines.stop
        assert {cell_len(line) for line in lines} == {width} and "too many" in lines[-3]
        for y, line in enumerate(lines):
            if found := re.match(r"(\d+)(st|nd|rd|th) ", line):
                shown = marked(picture, y, "■")
                assert shown and set(shown) <= set(e.parts[int(found[1]) - 1].members)
                seen.add(int(found[1]))
    assert seen == set(range(1, len(e.parts) + 1))


def test_the_list_keeps_the_root_and_the_current_node_in_view():
    rows = [TreeRow(10 * depth, depth) for depth in range(40)]
    rows += [TreeRow(400 + i, 39) for i in range(30)]
    for height in (4, 9, 30, 80):
        shown = TreeScene(tuple(rows), node=420).in_view(height)
        path = [row.depth for row in shown if isinstance(row, TreeRow) and row.depth < 39]
        assert len(shown) <= height and shown[0] == rows[0] and TreeRow(420, 39) in shown
        assert len(path) + sum(row for row in shown if isinstance(row, int)) == 39


def test_the_pool_rules_picture_adds_up_to_what_the_kernel_noted():
    search = kplex.Search(nx.gnp_random_graph(40, 0.35, 1), 10, rules="fast")
    nodes = [e for e in (search.step() for _ in range(300)) if e and e.reason == "pool"]
    assert nodes
    for e in nodes:
        (picture, lines), numbers = painted(e, "verdict", 250, 50), e.ruling.numbers
        needed = marked(picture, 1 + numbers["crowded"], "▲")
        rows = range(1, 1 + numbers["crowded"])
        misses = [v for y in rows for v in marked(picture, y, "×") if v in needed]
        assert (len(needed), len(misses)) == (numbers["needed"], numbers["used"])
        assert f"room for {numbers['pool']} in all" in lines[-2]
        assert f" {numbers['used'] - numbers['pool']} over: prunes" in lines[-1]
