import pytest

import naive
from kplex import Search
from kplex_explorer.inputs.sources import GraphSource

KARATE = ("why", "karate", "-k", 4)


@pytest.fixture(scope="module")
def karate():
    return GraphSource("karate").load()


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ((), {}),
        (("--no-inprocessing",), {"inprocessing": False}),
        (
            ("--rules", "fast", "--without", "warm-start"),
            {"rules": "fast", "without": "warm-start"},
        ),
    ],
)
def test_nodes_match_the_engine_and_brute_force(kplex, answer, karate, flags, options):
    search = Search(karate, 4, **options)
    search.run()
    assert search.improvements
    for node in {*search.improvements, *range(1, search.nodes, 1 + search.nodes // 12)}:
        e, found = search.explain(node), answer(*KARATE, *flags, "--node", node, "--exact")
        assert [found[key] for key in "SCB"] == [list(e.S), list(e.C), list(e.B)]
        assert (found["lb"], found["verdict"], found["ub"]) == (e.lb, e.verdict, e.ub)
        assert [d["numbers"] for d in found["drops"]] == [dict(d.numbers) for d in e.drops]
        out = kplex(*KARATE, *flags, "--node", node).out
        assert all(line.strip() in out for line in str(e).splitlines())
        if len(e.C) <= 12:
            lb = e.lb if options.get("inprocessing", True) else search.reductions[0].lb
            near = naive.adjacency_of(search.graph_at(lb))
            assert found["best"]["size"] == naive.best_size(near, 4, e.S, e.C)


def test_the_true_best_at_the_root_is_the_optimum(kplex):
    out = kplex(*KARATE, "--node", 0, "--exact", 30).out
    assert "that contains S has 8 vertices" in out


def test_the_true_best_says_when_time_ran_out(kplex):
    assert "Not proven" in kplex("why", "johnson8-4-4", "-k", 6, "--node", 0, "--exact", 0.01).out


def test_a_vertex_is_explained_at_the_end_or_as_of_a_node(kplex, answer):
    end, start = answer(*KARATE, "--vertex", 1), answer(*KARATE, "--vertex", 1, "--node", 0)
    assert (end["removed"], end["lb"], end["rule"]) == (True, 8, "property 1")
    assert end["original"] - len(end["causes"]) == end["removal"]["count"]
    assert (start["removed"], start["lb"], start["rule"]) == (False, None, None)
    out = kplex(*KARATE, "--vertex", 1).out
    assert end["sentence"] in out
    assert "paper rules" in out


def test_an_edge_is_explained(answer):
    graph = GraphSource("lesmis").load()
    search = Search(graph, 6)
    search.run()
    fates = (search.explain_edge(*edge) for edge in graph.edges())
    fate = next(fate for fate in fates if fate.rule == "property 2")
    found = answer("why", "lesmis", "-k", 6, "--edge", *fate.ends)
    assert (found["edge"], found["rule"], found["lb"]) == (list(fate.ends), fate.rule, fate.lb)


def test_a_vertex_of_the_optimum_is_left_to_another_branch_of_a_pruned_node(kplex, answer):
    tiny = ("why", "tiny", "-k", 3)
    node, search = answer(*tiny, "--node", 1), Search(GraphSource("tiny").load(), 3)
    search.run()
    best = search.best
    assert node["verdict"] == "pruned" and set(node["S"]) < set(best)
    assert "another branch" in node["scope"]
    places = {v: answer(*tiny, "--node", 1, "--vertex", v)["at_node"] for v in best}
    v = next(v for v in best if (places[v]["place"], places[v]["node"]) == ("other branch", 0))
    assert places[v]["sentence"] in kplex(*tiny, "--node", 1, "--vertex", v).out


def test_a_set_is_followed_to_the_node_that_found_it(kplex, answer, karate):
    search = Search(karate, 4)
    search.run()
    typed, node = ",".join(f"#{v}" for v in search.best), search.improvements[-1]
    found = answer(*KARATE, "--set", typed)
    assert [found[key] for key in ("is_kplex", "how", "node", "lb")] == [True, "found", node, 7]
    assert f"kplex explore karate -k 4 --node {node}" in kplex(*KARATE, "--set", typed).out
    refused = answer(*KARATE, "--set", ",".join(karate.labels))
    assert (refused["is_kplex"], refused["how"]) == (False, None)


def test_a_vertex_may_be_typed_as_sentences_write_it(answer):
    assert answer(*KARATE, "--vertex", "#1") == answer(*KARATE, "--vertex", 1)
    assert answer(*KARATE, "--edge", "#1", "#2")["edge"] == ["1", "2"]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (("--set", ""), "names no vertex"),
        (("--set", "1,#99"), "no vertex '#99'"),
        (("--set", "1,2", "--node", 1), "takes no --node"),
    ],
)
def test_a_bad_set_is_refused(kplex, flags, cause):
    assert cause in kplex(*KARATE, *flags).err


def test_with_no_question_it_accounts_for_the_search(kplex, answer):
    found, out = answer(*KARATE), kplex(*KARATE).out
    assert (found["nodes"], found["complete"]) == (18, True)
    assert sum(found["by_reason"].values()) == sum(row["nodes"] for row in found["by_size"]) == 18
    for reason, node in found["examples"].items():
        assert answer(*KARATE, "--node", node)["reason"] == reason
    assert "From a sample of" in out and "kplex explore karate -k 4 --node" in out
    cut = answer(*KARATE, "--node-limit", 5, "--sample", 2, "--seed", 1)
    assert (cut["nodes"], cut["complete"], cut["sample"]["seed"]) == (5, False, 1)
    assert "--seed is for the whole search" in kplex(*KARATE, "--node", 1, "--seed", 1).err
    assert "--exact is about one node" in kplex(*KARATE, "--exact").err
