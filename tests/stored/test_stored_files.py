"""Files that released commits wrote open whole in today's code. See README.md."""

import json
import shutil
from pathlib import Path

import pytest

from kplex import max_kplex, read_graph
from kplex_explorer.cli import main
from kplex_explorer.inputs.example import Example, ExampleQuestion
from kplex_explorer.inputs.example_file import example_text, read_example
from kplex_explorer.teaching.lesson.pages import all_pages, bookmark_path, saved_place

STORED = Path(__file__).parent
GRAPH = STORED / "graph.txt"


def test_saved_runs_are_all_reused(tmp_path, capsys):
    stored = STORED / "729bfea/results-1.jsonl"
    copy = Path(shutil.copy(stored, tmp_path))
    flags = ["-k", "2,3", "--node-limit", "2000", "--results", str(copy), "--json"]
    assert main(["compare", str(GRAPH), *flags]) == 0
    out, err = capsys.readouterr()
    assert "reusing 8 saved runs" in err
    saved = stored.read_text().splitlines()[1:]
    runs = json.loads(out)["runs"]
    assert len(runs) == len(saved)
    for line in saved:
        assert any(json.loads(line).items() <= run.items() for run in runs)
    assert copy.read_bytes() == stored.read_bytes()


@pytest.mark.parametrize(
    ("name", "containing", "avoiding", "size"),
    [("823d25c/checkpoint-1.ckpt", [], [], 11), ("823d25c/checkpoint-2.ckpt", ["2"], ["1"], 10)],
)
def test_an_unfinished_checkpoint_resumes_to_the_optimum(
    tmp_path, name, containing, avoiding, size
):
    saved = json.loads((STORED / name).read_text().splitlines()[2])
    graph, copy = read_graph(GRAPH), shutil.copy(STORED / name, tmp_path)
    options = {"rules": "paper", "containing": containing, "avoiding": avoiding, "threads": 1}

    # The count of nodes shows that the search goes on from the file, and does not start again.
    assert max_kplex(graph, 3, checkpoint=copy, node_limit=1, **options).nodes > saved["nodes"] > 1
    result = max_kplex(graph, 3, checkpoint=copy, **options)
    assert result.optimal
    assert len(saved["best"]) < result.size == size
    members = set(result.vertices)
    assert members.issuperset(containing) and members.isdisjoint(avoiding)
    assert all(sum(graph.has_edge(u, v) for v in members - {u}) >= size - 3 for u in members)


def test_an_example_keeps_its_graph_and_words_and_is_saved_unchanged():
    stored = STORED / "823d25c/example-1.kplex"
    example = read_example(stored)
    assert example == Example(
        vertices=("a", "b", "c", "d", "New York", "Zoë"),
        edges=(("a", "b"), ("a", "c"), ("b", "d"), ("c", "d"), ("d", "New York")),
        k=3,
        S=("a", "b"),
        lb=4,
        title="A square with a tail",
        captions={"pub": "Watch who misses d."},
        questions=(
            ExampleQuestion(
                "Is d a candidate?", ("No", "Yes"), 1, "candidates", "It misses only a."
            ),
        ),
    )
    assert example_text(example) == stored.read_text(encoding="utf-8")


def test_a_bookmark_opens_the_lesson_at_its_page():
    shutil.copy(STORED / "823d25c/bookmark-1.json", bookmark_path())
    page = all_pages()[saved_place()]
    assert (page.chapter, page.title) == (8, "Groups that cannot join whole")
