import json
import random
from itertools import islice
from xml.etree import ElementTree

import networkx as nx
import pytest

import kplex
from kplex.explain.steps import steps_of
from kplex.options import Options
from kplex.text import named
from kplex_explorer.inputs.sources import GraphSource
from kplex_explorer.pictures.argument import argument_at, is_bounded
from kplex_explorer.session import scenes
from kplex_explorer.session.session import Session
from kplex_explorer.window.painting.argument import paint_argument
from kplex_explorer.window.painting.icicle import paint_icicle
from kplex_explorer.window.painting.whereabouts import paint_whereabouts

AWKWARD = ["</script>", "\"q\" & 'r'", "שלום", "李明", "\x1b[31m", "<b>"]


def keyed(figure):
    root = ElementTree.fromstring(figure.inline())
    return {each.get("data-key"): each for each in root.iter() if each.get("data-key")}


@pytest.mark.parametrize("seed", range(6))
def test_lines_are_the_misses_and_regions_are_what_each_part_still_holds(seed):
    rng = random.Random(seed)
    G = nx.gnp_random_graph(34, 0.6, seed)
    G = nx.relabel_nodes(G, dict(enumerate(AWKWARD)))
    search = kplex.Search(G, rng.randint(2, 4), rules="fast" if seed % 3 == 1 else "paper")
    nodes = [e for e in (search.step() for _ in range(25)) if e and is_bounded(e)]
    assert nodes
    for e in nodes:
        steps = steps_of(e)
        for number, step in enumerate(steps):
            marks = keyed(paint_argument(argument_at(e, steps, number), 1000, 1600))
            taker = {v: part.owner for part in e.parts[: step.picks] for v in part.members}
            for u in e.S:
                for v in e.C:
                    line, arm = (marks.get(f"{x} {named(u)} {named(v)}") for x in ("miss", "arm"))
                    assert (line is not None) == (v in e.overlapped[u])
                    is_held = taker.get(v, u) == u
                    assert line is None or (line.get("stroke-dasharray") is None) == is_held
                    assert arm is None or (arm.get("opacity") == "1") == is_held
            landed = [key for key in marks if key.startswith("cost0.")]
            assert sum(marks[key].get("opacity") == "1" for key in landed) == step.picks
            clicked = [json.loads(marks[f"candidate {named(v)}"].get("data-vertex")) for v in e.C]
            assert clicked == list(map(str, e.C))


def written(element, kind):
    return [each.text for each in element.iter("text") if kind in each.get("class", "").split()]


@pytest.mark.parametrize("seed", range(3))
def test_cards_show_each_dise_as_it_falls_and_the_verdict_shows_both_partitions(seed):
    search, falls = kplex.Search(nx.gnp_random_graph(30, 0.7, seed), 3), 0
    nodes = (e for e in iter(search.step, None) if is_bounded(e) and len(e.parts) > 1)
    for e in islice(nodes, 6):
        steps = steps_of(e)
        for number, step in enumerate(steps):
            marks = keyed(paint_argument(argument_at(e, steps, number), 1000, 1600))
            done = step.picks - (step.kind == "pick")
            picked = {part.owner: (i, part) for i, part in enumerate(e.parts[: step.picks])}
            for place, u in enumerate(e.S):
                if not e.overlapped[u]:
                    continue
                card = marks[f"member {named(u)}"]
                when, part = picked.get(u, (done, e.parts_after(e.parts[:done])[place]))
                assert [float(x) for x in written(card, "dise")] == [round(part.dise, 2)]
                fraction = [str(len(part.members)), str(part.cost)] * bool(part.members)
                assert written(card, "size") + written(card, "cost") == fraction
                before = [e.parts_after(e.parts[:i])[place].dise for i in range(when)]
                former = [round(dise, 2) for dise in before if dise > part.dise][:1]
                assert [float(x) for x in written(card, "former")] == former
                falls += len(former)
            assert ("partition pub" in marks) == (step.kind in ("verdict", "branch"))
        is_budgeted = e.verdict == "branched" or e.would_prune("pub")
        pub = (e.budgeted if is_budgeted else e.partitions)["pub"]
        for bound, parts in ("dise", e.parts), ("pub", pub.parts):
            ratios = [f"{len(part.members)}/{part.cost}" for part in parts]
            assert written(marks[f"partition {bound}"], "paper") == ratios
    assert falls


def test_predicting_shows_no_dise_before_a_pick():
    e = kplex.Search(nx.karate_club_graph(), 4).explain(1)
    steps = steps_of(e)
    number = [step.kind for step in steps].index("overlap")
    figure = paint_argument(argument_at(e, steps, number, is_predicting=True), 1000, 640)
    assert written(keyed(figure)["drawing"], "dise") == []


def test_a_huge_argument_keeps_its_size_and_counts_what_it_leaves_out():
    search = kplex.Search(nx.gnp_random_graph(500, 0.99, seed=1), k=4)
    e = next(e for e in iter(search.step, None) if len(e.S) == 60 and e.B)
    figure = paint_argument(argument_at(e, steps_of(e), len(steps_of(e)) - 1), 1000, 640)
    drawn = [key for key in keyed(figure) if key.startswith("candidate")]
    texts = ElementTree.fromstring(figure.inline()).find("g[@data-key='drawing']").findall("text")
    assert len(drawn) + sum(int(each.text) for each in texts) == len(e.C)
    assert figure.height < 760 and f"candidate {named(e.B[0])}" in drawn


def test_the_icicle_and_the_whereabouts_name_their_nodes():
    session = Session(GraphSource("tiny").load(), Options(3), lambda: None)
    session.timeline.seek(10**6)
    session.folding.wants_icicle = True
    s = session.snapshot()
    boxes = keyed(paint_icicle(s.tree.icicle, 1000, 640))
    assert {f"box {node}" for node in range(s.visited)} <= boxes.keys()
    words = "".join(
        ElementTree.fromstring(
            paint_whereabouts(scenes.whereabouts_scene(s), 1000, 640).inline()
        ).itertext()
    )
    assert all(group.reason in words for group in s.tree.outsiders)
