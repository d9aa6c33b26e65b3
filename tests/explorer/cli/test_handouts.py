import base64
import re
import shutil
import subprocess
from xml.etree import ElementTree

import pytest
from markdown_it import MarkdownIt

import naive
from kplex.text import printable
from kplex_explorer.cli import main
from kplex_explorer.teaching.handouts.exercises import make_exercises

EXAMPLE = ("bound", "figure1", "-s", "v1,v2,v3")


def test_the_papers_example(answer):
    found = answer(*EXAMPLE)
    assert found["candidates"] == ["v4", "v5", "v6", "v7", "v8"]
    assert found["pi0"] == ["v4"]
    assert found["overlapped"] == {"v1": ["v6", "v8"], "v2": ["v7", "v8"], "v3": ["v5", "v6"]}
    assert found["picks"] == [
        {"owner": "v2", "members": ["v7", "v8"], "cost": 1, "dise": 2.0},
        {"owner": "v3", "members": ["v5", "v6"], "cost": 1, "dise": 2.0},
    ]
    assert (found["ub"]["dise"], found["ub"]["pub"], found["best"]["size"]) == (6, 8, 6)
    assert [pick["cost"] for pick in answer(*EXAMPLE, "--bound", "pub")["picks"]] == [2, 1, 1]


@pytest.mark.parametrize("flags", [(), ("--markdown",), ("--latex",)])
def test_each_format_shows_the_sums(kplex, flags):
    out = kplex(*EXAMPLE, *flags).out
    assert "= 3 + 1 + (1 + 1) = 6" in out
    assert "= 3 + 1 + (2 + 1 + 1) = 8" in out
    assert "paper rules" in out


def test_labels_stay_text_on_screen_and_in_markdown(kplex, awkward):
    path, labels = awkward
    words = ("bound", path, "-s", '"a, b",*b*|<i>,[l](u)')
    tokens = MarkdownIt().enable("table").parse(kplex(*words, "--markdown").out)
    spans = [span for token in tokens for span in token.children or ()]
    assert {span.type for span in spans} == {"text", "strong_open", "strong_close"}
    assert "π(*b*|<i>)" in [span.content for span in spans]
    for shown in ("\n".join(span.content for span in spans), kplex(*words).out):
        assert all(printable(label) in shown for label in labels)


def figures_in(document):
    sources = re.findall(r'src="data:image/svg\+xml;base64,(.*?)"', document)
    return [ElementTree.fromstring(base64.b64decode(source)) for source in sources]


def test_markdown_embeds_each_graph(kplex):
    [figure] = figures_in(kplex(*EXAMPLE, "--markdown").out)
    assert {f"v{i}" for i in range(1, 9)} <= set(figure.itertext())
    assert len(figures_in(kplex("exercises", "--count", 2, "--markdown").out)) == 2


def test_tikz_draws_the_exercises_graph_and_gives_no_candidate_away(kplex):
    [exercise] = make_exercises(seed=7, count=1, k=3)
    out = kplex("exercises", "--seed", 7, "--count", 1, "--latex").out
    names = dict(re.findall(r"\\node\[.*\] at \((\w+)\) \{(\w+)\};", out))
    drawn = {frozenset(map(names.get, ends)) for ends in re.findall(r"\((\w+)\) -- \((\w+)", out)}
    assert drawn == set(map(frozenset, exercise.graph.edges()))
    assert re.findall(r"orange.*\{(\w+)\};", out) == list(exercise.working.S)
    assert "cyan" not in out


def test_a_large_graph_is_drawn_in_part_and_says_so(kplex):
    out = kplex("bound", "lesmis", "-k", 3, "-s", "Valjean", "--latex").out
    assert out.count(r"\node[") == 14
    assert "the first 14 of the 77 in S and C" in out


def test_labels_stay_text_in_latex(kplex, awkward):
    out = kplex("bound", awkward[0], "-s", "[/x],\\input{x}", "--latex").out
    assert out.isascii()
    assert r"\input" not in out
    assert r"\textbackslash{}input\{x\}" in out
    assert r"\$\_\%\&\#" in out


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_compiles(kplex, awkward, tmp_path):
    for words in [
        ("bound", awkward[0], "-s", "[/x],\\input{x}"),
        ("bound", "lesmis", "-k", 3, "-s", "Valjean,Marius,Fantine"),
        ("exercises", "-k", 6),
    ]:
        (tmp_path / "out.tex").write_text(kplex(*words, "--latex").out, encoding="utf-8")
        command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "out.tex"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, errors="replace")
        assert done.returncode == 0, done.stdout


@pytest.mark.parametrize("k", [3, 4, 5, 6])
def test_exercises_tell_the_bounds_apart(k):
    for exercise in make_exercises(seed=k, count=4, k=k):
        working, near = exercise.working, naive.adjacency_of(exercise.graph)
        best = naive.best_size(near, k, working.S)
        assert len(exercise.best.vertices) == best <= min(working.ub.values())
        assert working.ub["pub"] != working.ub["dise"]


def test_the_answer_key_fits_the_printed_graph(kplex, answer, tmp_path):
    sheet = kplex("exercises", "--seed", 7, "--count", 1).out
    question, key = sheet.split("Answer 1")
    rows = [line.split() for line in question.splitlines() if re.match(r"\s+v\d+ +[·×]", line)]
    for place, row in enumerate(rows, 1):
        row.insert(place, "")  # the blank diagonal
    edges = [f"{u} v{i}" for u, *marks in rows for i, mark in enumerate(marks, 1) if mark == "·"]
    (path := tmp_path / "g.txt").write_text("\n".join(edges))
    S = re.search(r"S = \{(.*)\}", key)[1]
    ub = answer("bound", path, "-k", 3, "-s", S)["ub"]
    assert re.findall(r"ub = .* = (\d+)", key) == [str(ub["pub"]), str(ub["dise"])]


def test_a_seed_decides_the_exercises(kplex):
    first, again, other = (kplex("exercises", "--seed", seed).out for seed in (1, 1, 2))
    assert first == again
    assert first.partition("\n")[2] != other.partition("\n")[2]


@pytest.mark.parametrize("flags", [(), ("--markdown",), ("--latex",)])
def test_the_key_goes_to_its_own_file(kplex, tmp_path, flags):
    key = tmp_path / "key"
    sheet = kplex("exercises", "--count", 1, "--key", key, *flags).out
    assert "Exercise 1" in sheet and "lb = " in sheet and "Answer" not in sheet
    answers = key.read_text(encoding="utf-8")
    assert "Answer 1" in answers and "B = " in answers and "Exercise" not in answers


def test_the_key_replaces_another_file_only_by_force(tmp_path):
    (key := tmp_path / "key").write_text("mine")
    words = ["exercises", "--count", "1", "--key", str(key)]
    assert main(words) == 2 and key.read_text() == "mine"
    assert main([*words, "--force"]) == 0 and main(words) == 0


def test_an_exercise_has_no_branch_just_when_it_is_pruned():
    exercises = make_exercises(seed=1, count=12, k=3)
    pruned = [each.working.ub["dise"] <= each.lb for each in exercises]
    assert pruned == [not each.budgeted.rest for each in exercises]
    assert set(pruned) == {True, False}
