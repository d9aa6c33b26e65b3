"""`solve --groups`, the pieces of an answer, and the weights in its GraphML."""

import networkx as nx
import pytest


@pytest.fixture
def two_cliques(tmp_path):
    G = nx.disjoint_union(nx.complete_graph(7), nx.complete_graph(5))
    nx.write_edgelist(G, path := tmp_path / "two.txt", data=False)
    return path


def test_groups_stand_beside_the_keys_of_the_first(kplex, answer, two_cliques):
    found = answer("solve", two_cliques, "-k", 1, "--groups", 3, "--containing", 8)
    facts = [(each["size"], each["optimal"], each["pieces"]) for each in found["groups"]]
    assert facts == [(5, True, [5]), (7, True, [7])]
    assert found["vertices"] == found["groups"][0]["vertices"] and found["containing"] == ["8"]
    text = kplex("solve", two_cliques, "-k", 1, "--groups", 3).out
    assert "greedy as a whole" in text and "no vertex is left" in text


def test_no_group_says_why(kplex, answer, two_cliques):
    words = ("solve", two_cliques, "-k", 1, "--groups", 2, "--containing", "0,8")
    found = answer(*words)
    assert found["groups"] == found["pieces"] == [] and found["obstacle"] in kplex(*words).out


@pytest.mark.parametrize("words", [("--all",), ("-k", "1,2"), ("--checkpoint", "c")])
def test_what_cannot_go_with_groups(kplex, words):
    ran = kplex("solve", "tiny", "--groups", 2, *words)
    assert ran.status == 2 and "--groups" in ran.err


@pytest.mark.parametrize("words", [("-k", 8), ("-k", 8, "--all"), ("-k", "2,8")])
def test_an_answer_in_pieces_says_so(kplex, answer, two_cliques, words):
    found = answer("solve", two_cliques, *words)
    assert found.get("rows", [found])[-1]["pieces"] == [7, 5]
    text = kplex("solve", two_cliques, *words).out
    assert "2 pieces, of 7 and 5 vertices" in text and "With -k 4" in text


def test_an_answer_in_one_piece_has_no_warning(kplex, two_cliques):
    out = kplex("solve", two_cliques, "-k", 4).out
    assert "one piece" in out and "pieces" not in out


def test_graphml_from_a_pipe_has_groups_and_weights(spawn, tmp_path):
    path = tmp_path / "out.graphml"
    process = spawn("solve", "-", "-k", 1, "--groups", 2, "-o", path)
    process.communicate("source,target,weight\na,b,2\nb,c,0.5\nc,a,3\nc,d,4\nd,e,\n")
    G = nx.read_graphml(path)
    assert dict(G.nodes(data="group")) == {"a": 1, "b": 1, "c": 1, "d": 2, "e": 2}
    weights = {u + v: weight for u, v, weight in G.edges(data="weight")}
    assert weights == {"ab": 2, "bc": 0.5, "ac": 3, "cd": 4, "de": None}


def test_weights_that_cannot_be_read_are_noted(kplex, tmp_path):
    (source := tmp_path / "in.csv").write_text("source,target,weight\na,b,2\nb,c,many\n")
    ran = kplex("solve", source, "-o", tmp_path / "out.graphml")
    assert ran.status == 0 and "will have no weights" in ran.err and "a number" in ran.err
