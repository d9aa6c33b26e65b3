import base64
import gzip
import json
import random
import re
from dataclasses import replace
from itertools import combinations, permutations
from pathlib import Path

import pytest

from app_driver import until
from kplex.errors import InputError
from kplex.explain.custom_node import bounds_for, budgeted_partitions
from kplex_explorer.cli import main
from kplex_explorer.inputs.example import Example, ExampleQuestion
from kplex_explorer.inputs.example_file import (
    decode_example,
    example_text,
    parse_example,
    read_example,
)
from kplex_explorer.inputs.sources import FileAccess, GraphSource
from kplex_explorer.teaching.random_examples import find_example
from kplex_explorer.teaching.sandbox import bound_after, picks_of
from kplex_explorer.terminal.app import KplexApp

VERSION_1 = Path(__file__).with_name("version1.kplex")


def test_version_1_is_read():
    example = read_example(VERSION_1)
    assert example.graph.labels == (*"abcdef", "New York", "alone")
    assert (example.graph.edge_count, example.k, example.S, example.lb) == (10, 3, ("a", "b"), 4)
    assert example.captions["pub"] == "Watch who pays for e, which both members miss."
    why = "It misses two members, and may miss two."
    assert example.questions == (
        ExampleQuestion("Is e a candidate?", ("No", "Yes"), 1, "candidates", why),
    )
    assert example_text(example) == VERSION_1.read_text()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_saving_keeps_the_words_and_comments_of_a_windows_file(encoding):
    example = decode_example(VERSION_1.read_text().replace("\n", "\r\n").encode(encoding), "x")
    changed = replace(example, k=4, edges=example.edges[1:], S=())
    text = example_text(changed)
    assert parse_example(text) == changed
    assert all(f"{comment}\r\n" in text for comment in ("# each may miss two", "# the far side"))


def test_any_label_survives():
    chance = random.Random(0)
    for _ in range(200):
        letters = 'ab -–"\\#,;:\n\r\t\x1b\u2028東'
        labels = tuple(
            {"".join(chance.choices(letters, k=chance.randrange(9))): 0 for _ in range(9)}
        )
        edges = tuple(pair for pair in combinations(labels, 2) if chance.random() < 0.3)
        example = Example(labels, edges, 3, labels[::-2], 5)
        assert parse_example(example_text(example)) == example


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ("edges: a-b\n  c-", "line 3: c- needs its other end"),
        ("edges: a-a", "line 2: a cannot be joined to itself"),
        ('edges: "a-b', "line 2: a quotation mark"),
        ("edges: a-b\n  k: 3", "line 3: a key starts its own line"),
        ("edges: a-b\n\nS: a z", "line 4: S names z, which is not a vertex"),
        ("k: 0", "line 2: k must be"),
        ("k: 2\nk: 3", "line 3: line 2 already"),
        ("egdes: a-b", "line 2: expected one of"),
        ("caption end: x", "line 2: the stage"),
        ("question: Why?\nwrong: a\nwrong: b", "line 2: a question needs one `right:`"),
    ],
)
def test_a_mistake_is_told_with_its_line(lines, cause):
    with pytest.raises(InputError, match=cause):
        parse_example(f"kplex-example 1\n{lines}")


def test_a_newer_version_is_refused_by_name():
    with pytest.raises(InputError, match="kplex-example version 3"):
        parse_example("kplex-example 3\nnew: thing")


@pytest.mark.parametrize("kind", ["dise", "tie", "greedy"])
def test_a_find_makes_its_point(kind):
    finds = [find_example(kind, seed) for seed in range(3)]
    assert len({find.example for find in finds}) == 3
    for find in finds:
        example = find.example
        working = bounds_for(example.graph, example.S, example.k)
        by_order = {bound_after(working, picks_of(working, o)) for o in permutations(example.S)}
        assert {find.dise, find.other} <= by_order
        assert find.dise == working.ub["dise"]
        assert find.dise < working.ub["pub"] if kind == "dise" else find.other < find.dise
        if kind == "dise":
            runs = budgeted_partitions(example.graph, example.S, example.k, example.lb)
            assert runs["pub"].rest and not runs["dise"].rest


def test_the_page_to_share_holds_the_captions_and_questions(tmp_path):
    page = tmp_path / "x.html"
    assert main(["draw", str(VERSION_1), "-o", str(page)]) == 0
    packed = re.search(r'id="steps">([^<]+)', page.read_text())[1]
    steps = gzip.decompress(base64.b64decode(packed)).decode()
    assert "Watch who pays" in steps and "Is e a candidate?" in steps


@pytest.mark.parametrize(("row", "name"), [(1, "Lesson"), (2, "Sandbox"), (3, "Explorer")])
async def test_a_served_example_opens_three_ways(row, name):
    app = KplexApp(access=FileAccess(True, (GraphSource(str(VERSION_1)),)))
    async with app.run_test() as pilot:
        choices = app.screen.query_one("OptionList")
        served = [i for i, entry in enumerate(app.screen._entries) if entry[1] == VERSION_1.name]
        choices.highlighted = served[row - 1]
        await pilot.press("enter")
        await until(lambda: type(app.screen).__name__ == f"{name}Screen")
        await pilot.pause()
        marks = {"Lesson": "Two members", "Sandbox": "lb = 4", "Explorer": "k=3"}
        await until(lambda: (b := app.screen.board()) and marks[name] in b.heading + b.status)


def test_the_commands_take_k_s_and_the_words_from_the_file(capsys):
    assert main(["solve", str(VERSION_1), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["k"] == 3
    assert main(["info", str(VERSION_1)]) == 0
    assert main(["bound", str(VERSION_1), "--markdown"]) == 0
    handout = capsys.readouterr().out
    for words in ("Two members, one", "Watch who pays", "Is e a candidate?", "4 − 2 = 2"):
        assert words in handout
    assert main(["bound", str(VERSION_1), "-s", "c,d"]) == 0
    assert "Watch who pays" not in capsys.readouterr().out
