"""The parts that the fast rules make are drawn, and asked about, as what they are."""

import networkx as nx
import pytest

import kplex
from kplex.explain.steps import steps_of
from kplex.text import named
from kplex_explorer.pictures.argument import argument_at, pick_in_brief, row_name
from kplex_explorer.teaching.predict_mode import question_for
from kplex_explorer.window.painting.argument import paint_argument


@pytest.mark.parametrize(
    ("size", "density", "k", "kind", "title"),
    [(40, 0.8, 1, "conflict", "colouring rule"), (60, 0.95, 2, "star", "DisePUB + stars")],
)
def test_a_part_is_named_by_its_kind_and_centre(size, density, k, kind, title):
    search = kplex.Search(nx.gnp_random_graph(size, density, seed=1), k=k, rules="fast")
    nodes = map(search.explain, range(1, 200))
    e, pick = next((e, i) for e in nodes for i, p in enumerate(e.parts) if p.rule == f"{kind}s")
    part, steps = e.parts[pick], steps_of(e)
    scene = argument_at(e, steps, len(steps) - 1)

    assert row_name(part) == f"{kind} {named(part.members[0])}"
    assert row_name(part) in repr(paint_argument(scene, 1000, 1200))
    assert "no edge joins" not in pick_in_brief(pick, part, 80)
    assert scene.ruler.bars[0].title == title
    assert f"{title}: |S| + costs" in str(e)
    assert ("Build Π′" in [step.title for step in steps]) == (k > 1)
    step = next(step for step in steps if step.picks == pick + 1)
    assert kind in repr(question_for(e, step))
