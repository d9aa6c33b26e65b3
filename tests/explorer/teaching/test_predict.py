import random
from itertools import combinations

import pytest

from kplex.explain.custom_node import bounds_for
from kplex.explain.steps import Step, steps_of
from kplex.graph import Graph
from kplex.options import FAST_RULES
from kplex.search import Search
from kplex_explorer.teaching.lesson.page_graph import lesson_graph
from kplex_explorer.teaching.predict_mode import question_for
from kplex_explorer.teaching.questions.on_parts import which_part
from kplex_explorer.teaching.questions.question import Question
from kplex_explorer.terminal.app import KplexApp
from kplex_explorer.terminal.dialogs.question import QuestionDialog
from kplex_explorer.terminal.widgets.pseudocode_view import PseudocodeView


def steps_in(**options):
    chance = random.Random(1)
    graph = Graph.from_edges(e for e in combinations(range(80), 2) if chance.random() < 0.5)
    search = Search(graph, 2, **options)
    nodes = [search.explain(), *filter(None, (search.step() for _ in range(250)))]
    return [(e, step) for e in nodes for step in steps_of(e)]


@pytest.mark.parametrize("rules", ["paper", "fast"])
@pytest.mark.parametrize("bound", ["dise", "pub", "col"])
def test_the_accepted_answers_are_what_the_search_does(bound, rules):
    asked = set()
    for e, step in steps_in(bound=bound, rules=rules):
        if not (question := question_for(e, step)):
            continue
        asked.add(step.kind)
        accepted = {question.choices[place] for place in question.right}
        assert len(accepted) < len(set(question.choices)) == len(question.choices)
        if step.kind == "verdict":
            assert accepted == {"yes, pruned" if e.verdict == "pruned" else "no, it branches"}
            assert (" = 0. " in question.arithmetic) == (e.verdict == "pruned")
            assert f" = {e.uncovered}. " in question.arithmetic
            continue
        *done, part = e.parts[: step.picks]
        if not question.prompt.startswith("Which"):
            assert accepted == {f"{part.dise if bound == 'dise' else part.cost:.3g}"}
        elif bound == "pub":
            assert accepted == {part.name}
        else:
            budget = e.beta - sum(each.cost for each in done)
            affordable = [p for p in e.parts_after(done) if p.cost <= budget]
            best = {p.name for p in affordable if p.dise == max(a.dise for a in affordable)}
            assert part.name in accepted == best & set(question.choices)
    assert asked == {"pick", "verdict"}


def test_ties_are_accepted_and_the_budget_rules_parts_out():
    working = bounds_for(lesson_graph("figure1"), ["v1", "v2", "v3"], 3)
    question = which_part(working, (), working.partitions["dise"].parts[0], budget=1)
    assert [question.choices[place] for place in sorted(question.right)] == ["π(v2)", "π(v3)"]
    assert "π(v1) costs 2 > β; π(v2) 2/1 = 2" in question.arithmetic


async def test_the_dialog_reports_right_wrong_or_skipped(shown):
    question, app, results = (
        Question("[/x]?", ("[/y]", "no"), frozenset([0]), "[/z]"),
        KplexApp(),
        [],
    )
    async with app.run_test(size=(80, 24)) as pilot:
        for keys in (["a", "enter"], ["enter", "e", "b", "a", "escape"], ["escape"]):
            await app.push_screen(QuestionDialog(question), results.append)
            await pilot.press(*keys)
        await app.push_screen(QuestionDialog(question), results.append)
        await pilot.click("#choices", offset=(1, 0))
        assert shown(app.screen.query_one("#feedback")) == "Right. [/z]"
    assert results == [True, False, None]


async def test_a_small_pseudocode_pane_keeps_each_step_in_view(shown):
    steps = [step for rules in ("paper", "fast") for _, step in steps_in(rules=rules)]
    kinds = {(step.algorithm, step.lines, step.addition) for step in steps}
    app, view = KplexApp(), PseudocodeView()
    assert {name for name, rule in FAST_RULES.items() if not rule.addition} == {"fixpoint"}
    view.add_class("pane").styles.dock, view.styles.width, view.styles.height = "top", 36, 6
    async with app.run_test() as pilot:
        await app.screen.mount(view)
        for algorithm, lines, addition in sorted(kinds):
            view.show(Step("", "", "", algorithm, lines, addition))
            await pilot.pause(0)
            assert f"▶{lines[0]}" in shown(view).replace("▶ ", "▶")
            assert addition in shown(view)
            assert view.border_title.startswith(f"Alg. {algorithm}")
