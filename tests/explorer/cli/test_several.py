"""`kplex solve` with several k, with --all, and with GraphML to write."""

import networkx as nx
import pytest


def test_several_k_make_one_table(kplex, answer):
    table = answer("solve", "karate", "-k", "4,1,2,3")
    assert table["k"] == [1, 2, 3, 4]
    assert [row["size"] for row in table["rows"]] == [5, 6, 6, 8]
    lines = [line.split() for line in kplex("solve", "karate", "-k", "1,2").out.splitlines()]
    assert ["k", "size", "density", "joins", "leaves"] in lines
    assert ["1", "5", "1.000"] in [line[:3] for line in lines]


def test_grouped_digits_are_one_k(answer):
    assert answer("solve", "karate", "-k", "1,000")["k"] == 1000
    assert answer("solve", "karate", "-k", "100,10")["k"] == [10, 100]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("-k 1,2 --all", "one k"),
        ("-k 1,2 --checkpoint x", "one k"),
        ("-k 1,,2", "whole number"),
        ("-k 0,2", "whole number"),
        ("--all --checkpoint x", "--checkpoint"),
        ("-o x.csv", "FILE.graphml"),
        ("-o nowhere/x.graphml", "no folder"),
    ],
)
def test_what_makes_no_sense_is_refused(kplex, words, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ran = kplex("solve", "karate", *words.split())
    assert ran.status == 2 and cause in ran.err and not list(tmp_path.iterdir())


def test_all_says_who_is_in_every_one(kplex, answer):
    found = answer("solve", "karate", "-k", 1, "--all")
    assert (found["count"], found["complete"], found["size"]) == (2, True, 5)
    assert set(found["always"]) == set.intersection(*map(set, found["solutions"]))
    assert "2 1-plexes of 5 vertices, all" in kplex("solve", "karate", "-k", 1, "--all").out


def test_a_huge_count_is_cut_short_and_says_so(kplex, tmp_path):
    nx.write_edgelist(nx.Graph((v, v + 100) for v in range(100)), tmp_path / "g.txt", data=False)
    flags = ("-k", 9, "--all", "--time-limit", 0.5)
    out = kplex("solve", tmp_path / "g.txt", *flags).out
    assert "incomplete (time limit)" in out and len(out.splitlines()) < 40


def test_graphml_carries_membership(kplex, answer, tmp_path):
    path = tmp_path / "out.graphml"

    def marked(name):
        return {v: n for v, n in nx.read_graphml(path).nodes(data=name) if n != 0}

    one = answer("solve", "karate", "-k", 1, "-o", path)
    assert marked("in_solution") == dict.fromkeys(one["vertices"], 1)
    assert nx.read_graphml(path).number_of_edges() == one["graph"]["edges"]
    assert "--force" in kplex("solve", "karate", "-o", path).err
    every = answer("solve", "karate", "-k", 1, "--all", "-o", path, "--force")
    assert marked("solutions") == every["frequency"]
    for row in answer("solve", "karate", "-k", "1,3", "-o", path, "--force")["rows"]:
        assert set(marked(f"in_k{row['k']}")) == set(row["vertices"])


@pytest.mark.parametrize(("typed", "ks"), [("10,100", [10, 100]), ("100,200", [100, 200])])
def test_a_k_that_may_be_several_says_how_to_write_those(kplex, answer, typed, ks):
    advice = kplex("solve", "karate", "-k", typed).err.split()[-1]
    assert [row["k"] for row in answer("solve", "karate", "-k", advice)["rows"]] == ks
    assert not kplex("solve", "karate", "-k", "1,000").err
