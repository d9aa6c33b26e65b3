import hashlib
import re
from fractions import Fraction
from random import Random

import pytest

import naive
from kplex.explain.custom_node import bounds_for
from kplex_explorer.pictures.argument import ArgumentScene
from kplex_explorer.pictures.graph_scene import GraphScene
from kplex_explorer.teaching.handouts.exercises import make_exercises
from kplex_explorer.teaching.lesson.page_graph import lesson_graph
from kplex_explorer.teaching.practice import SKILLS
from kplex_explorer.teaching.practice_exercises import make_exercise
from kplex_explorer.teaching.questions import on_budget, on_parts, on_reductions, on_sets
from kplex_explorer.teaching.questions.question import AnswerKind, number_in, typing
from kplex_explorer.teaching.random_examples import practice_cases, practice_nodes


def digest(value):
    return hashlib.sha256(repr(value).encode()).hexdigest()[:12]


def marks(question, vertices):
    return frozenset(map(question.vertices.index, vertices))


def is_answer(question, answer):
    given = marks(question, answer) if question.kind is AnswerKind.MARK else Fraction(answer)
    return question.judge(given).is_right


@pytest.mark.parametrize("seed", range(30))
def test_answers_about_sets_and_parts_match_the_twins(seed):
    case = next(practice_cases(Random(seed), seed % 3))
    graph, w, near = case.graph, case.working, naive.adjacency_of(case.graph)
    k, S = w.k, w.S
    C = [v for v in near if v not in S and naive.is_kplex(near, [*S, v], k)]
    rooms = {u: k - 1 - len(naive.misses(near, u, S)) for u in S}
    assert is_answer(on_sets.non_candidates(graph, k, S), set(near) - {*S, *C})
    assert is_answer(on_sets.saturated(graph, k, S), [u for u in S if not rooms[u]])
    for v in set(near) - set(S):
        assert on_sets.is_kplex(graph, k, (*S, v)).judge(0).is_right == (v in C)
    for u, part in zip(S, w.parts_after(()), strict=True):
        row = naive.misses(near, u, C)
        assert is_answer(on_sets.whom_missed(graph, u, list(near)), naive.misses(near, u, near))
        assert is_answer(on_sets.room_of(graph, k, S, u), rooms[u])
        assert is_answer(on_parts.row_of(w, u), row)
        if row:
            cost = min(rooms[u], len(row))
            assert is_answer(on_parts.cost_of(w, part), cost)
            assert is_answer(on_parts.dise_of(w, part), Fraction(len(row), cost))
    for bound in ("pub", "dise"):
        picks, left, _ = naive.picks(near, k, S, C, bound, 99)
        assert is_answer(on_parts.bound_of(w, bound), len(S) + len(left) + sum(p[2] for p in picks))
    lb = 2 * k + seed % 2
    weak = [v for v in near if len(near[v]) + k <= lb]
    assert is_answer(on_reductions.weak_vertices(graph, k, lb), weak)
    for u, v in graph.edges():
        goes = len(near[u] & near[v]) <= lb - 2 * k
        assert on_reductions.weak_edge(graph, k, lb, u, v).judge(0).is_right == goes


@pytest.mark.parametrize("seed", range(20))
def test_answers_about_the_budget_match_the_twin(seed):
    graph, e = next(practice_nodes(Random(seed), seed % 3))
    near, beta = naive.adjacency_of(graph), e.lb - len(e.S)
    assert set(e.C) == {v for v in near if v not in e.S and naive.is_kplex(near, [*e.S, v], e.k)}
    _, left, rest = naive.picks(near, e.k, e.S, e.C, "dise", beta)
    assert is_answer(on_budget.beta_of(e), beta)
    assert is_answer(on_budget.singles_bought(e), min(rest, len(left)))
    assert on_budget.is_pruned(e).judge(0).is_right == (len(left) <= rest)
    question = on_budget.branching_set(e)
    assert is_answer(question, left[rest:]) and is_answer(question, left[::-1][rest:])
    if left[rest:]:
        assert "more than β" in question.judge(marks(question, left[rest + 1 :])).slip
        assert is_answer(question, left) == (rest == 0)


def test_a_wrong_answer_is_told_its_slip():
    near = naive.adjacency("uvabcd", ["ua", "va", "ub", "vd"])
    graph, S = naive.graph_of(near), ("u", "v")
    missed, out = on_sets.whom_missed(graph, "u", list(near)), on_sets.non_candidates(graph, 2, S)
    w = bounds_for(lesson_graph("figure1"), ["v1", "v2", "v3"], 3)
    bound = on_parts.bound_of(w, "dise")
    for question, answer, words in [
        (missed, marks(missed, "ab"), "neighbours"),
        (missed, marks(missed, "uvcd"), "itself"),
        (missed, marks(missed, "vca"), "Wrongly marked: a. Not marked: d."),
        (out, marks(out, "c"), "saturated"),
        (on_sets.room_of(graph, 3, S, "u"), Fraction(2), "k − 1"),
        (bound, Fraction(3), "forgot |S|"),
        (bound, Fraction(5), "forgot π0"),
        (on_budget.prunes(5, 5), 1, "< instead of ≤"),
    ]:
        judged = question.judge(answer)
        assert not judged.is_right and words in judged.slip


def test_numbers_may_be_rounded_but_not_malformed():
    question = typing("", Fraction(5, 3), "")
    typed = ["5/3", "10/6", "1.67", "1.66", "1.7", "1.6", "2", "1.5"]
    assert [t for t in typed if question.judge(number_in(t)).is_right] == typed[:5]
    assert [number_in(text) for text in ("", ".", "1/0", "1/", "1.2.3", "1.5/2")] == [None] * 6


@pytest.mark.parametrize("skill", SKILLS)
def test_every_exercise_can_be_answered_and_hides_its_answer(skill):
    for task in (task for number in (0, 3, 6) for task in make_exercise(1, skill, number)):
        assert task.question.judge(task.question.solution).is_right
        assert not re.search(r"#\d", task.facts + task.question.arithmetic)
        for picture in task.pictures:
            if isinstance(picture, GraphScene):
                assert picture.subject is picture.selected is None
            elif isinstance(picture, ArgumentScene):
                assert picture.hides_dise and not (picture.plan or picture.ruler or picture.B)


def test_a_seed_gives_the_same_set_everywhere():
    tasks = [task for number in range(len(SKILLS)) for task in make_exercise(7, None, number)]
    assert {task.skill for task in tasks} == set(SKILLS) - {"node"}
    made = [
        (t.facts, t.question.choices, sorted(t.question.right), str(t.question.value))
        for t in tasks
    ]
    assert digest(made) == "267c7263be26"


def test_a_seed_gives_the_released_exercises_for_every_skill_level_and_k():
    """The digests come from running the released commit 823d25c."""
    tasks = [t for skill in SKILLS for n in (0, 3, 6) for t in make_exercise(7, skill, n)]
    asked = [(t.facts, t.question.prompt, t.question.arithmetic) for t in tasks]
    assert digest(asked) == "c7b8fd62bfa6"
    sheets = [exercise for k in (3, 4, 5, 6) for exercise in make_exercises(7, 3, k)]
    assert digest([(sorted(e.graph.edges()), e.working.S) for e in sheets]) == "4b353d77c117"
