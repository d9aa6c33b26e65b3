"""A question with the facts and pictures that are needed to answer it, and no more.

Deals exercises. Each depends only on the seed, the skill and its number.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from random import Random
from typing import TYPE_CHECKING

from kplex.explain.custom_node import missed_in
from kplex.explain.explanation import Explanation
from kplex.explain.node_facts import BoundWorking, Part, Vertex, Vertices
from kplex.explain.steps import steps_of
from kplex_explorer.pictures.argument import ArgumentScene, scene_at
from kplex_explorer.pictures.graph_scene import GraphScene
from kplex_explorer.pictures.roles import Role
from kplex_explorer.pictures.table import SceneRow, TableScene
from kplex_explorer.teaching.practice import SKILLS, WHOLE_NODE
from kplex_explorer.teaching.questions import on_budget, on_reductions, on_sets
from kplex_explorer.teaching.questions import on_parts as parts
from kplex_explorer.teaching.questions.question import Question
from kplex_explorer.teaching.random_examples import (
    RandomCase,
    cases,
    has_one_bound,
    nodes,
    one_of,
    overlapping,
    owners,
    plain_graph,
)

if TYPE_CHECKING:
    from kplex.graph import Graph

Pictures = tuple[GraphScene | TableScene | ArgumentScene, ...]


@dataclass(frozen=True)
class PracticeExercise:
    """`pictures` go with the question, and `revealed` with its answer."""

    skill: str
    question: Question
    facts: str
    pictures: Pictures
    revealed: Pictures


def on_graph(
    skill: str,
    question: Question,
    graph: "Graph",
    k: int | None = None,
    S: Vertices = (),
    C: Vertices = (),
    subject: Vertex | None = None,
    found: dict[Vertex, Role] | None = None,
) -> PracticeExercise:
    """The `subject` is lit only afterwards, since its caption names whom it misses."""
    roles = dict.fromkeys(C, Role.CANDIDATE) | dict.fromkeys(S, Role.MEMBER)
    scene, after = GraphScene(graph, roles=roles), roles | (found or {})
    return PracticeExercise(
        skill,
        question,
        _facts(k, S, C),
        (scene, _neighbours(graph, roles)),
        (replace(scene, roles=after, subject=subject), _neighbours(graph, after)),
    )


def on_parts(
    skill: str,
    question: Question,
    working: BoundWorking,
    done: tuple[Part, ...],
    revealed: ArgumentScene,
    lb: int | None = None,
) -> PracticeExercise:
    """Π′ after the picks `done`, with no cost, dise or order for those to come."""
    facts = _facts(working.k, working.S, working.C) + ("" if lb is None else f" · lb = {lb}")
    asked = ArgumentScene(working, done, hides_dise=True)
    return PracticeExercise(skill, question, facts, (asked,), (revealed,))


def _facts(k: int | None, S: Vertices, C: Vertices) -> str:
    sets = (("S", S), ("C", sorted(map(str, C))))
    facts = [f"{name} = {{{', '.join(map(str, members))}}}" for name, members in sets if members]
    return " · ".join([f"k = {k}"] * (k is not None) + facts)


def _neighbours(graph: "Graph", roles: dict[Vertex, Role]) -> TableScene:
    """Lines that cross in a terminal can be misread, so the edges are listed too."""
    rows = (
        SceneRow((f"{role.glyph} {v}", " ".join(map(str, near))), role)
        for v in graph.labels
        for role in [roles.get(v, Role.OTHER)]
        for near in [[u for u in graph.labels if graph.has_edge(v, u)]]
    )
    return TableScene("The edges", ("vertex", "neighbours"), tuple(rows))


LEVELS = "easy", "medium", "hard"
_EXERCISES_PER_LEVEL = 3


def level_of(skill: str | None, number: int) -> int:
    return min(len(LEVELS) - 1, number // (_EXERCISES_PER_LEVEL if skill else len(SKILLS)))


def deal(seed: int, skill: str | None, number: int) -> list[PracticeExercise]:
    """The questions of one exercise, counted from 0. With no `skill`, the skills take turns."""
    name = skill or list(SKILLS)[number % len(SKILLS)]
    return _DEALERS[name](Random(f"{seed} {name} {number}"), level_of(skill, number))


def _kplex(chance: Random, level: int) -> list[PracticeExercise]:
    k, most_missed = 2 + (level > 0), one_of(chance, (-1, 0))
    while True:
        graph = plain_graph(chance, 5 + 2 * level, 0.6)
        S = tuple(v for v in graph.labels if chance.random() < 0.7)
        counts = {v: len(missed_in(graph, v, S)) for v in S}
        # Just at the limit or just over it, where the slips are made.
        if len(S) >= 4 + level and max(counts.values()) == k + most_missed:
            over = {v: Role.VIOLATOR for v in S if counts[v] >= k}
            worst, question = max(S, key=counts.__getitem__), on_sets.is_kplex(graph, k, S)
            return [on_graph("kplex", question, graph, k, S, (), worst, over)]


def _misses(chance: Random, level: int) -> list[PracticeExercise]:
    while True:
        graph = plain_graph(chance, 5 + 2 * level, 0.5)
        vertex = one_of(chance, graph.labels)
        question = on_sets.whom_missed(graph, vertex, tuple(graph.labels))
        if 0 < len(question.right) < graph.vertex_count - 1:
            return [on_graph("misses", question, graph, subject=vertex)]


def _room(chance: Random, case: RandomCase) -> PracticeExercise:
    graph, k, S = case.graph, case.working.k, case.working.S
    member = one_of(chance, [u for u in S if missed_in(graph, u, S)] or S)
    return on_graph("rooms", on_sets.room_of(graph, k, S, member), graph, k, S, subject=member)


def _rooms(chance: Random, level: int) -> list[PracticeExercise]:
    case = next(c for c in cases(chance, level) if any(c.working.delta))
    graph, k, S = case.graph, case.working.k, case.working.S
    if level and k - 1 in case.working.delta and chance.random() < 0.5:
        return [on_graph("rooms", on_sets.saturated(graph, k, S), graph, k, S)]
    return [_room(chance, case)]


def _strike_out(case: RandomCase) -> PracticeExercise:
    graph, w = case.graph, case.working
    found = {v: Role.CANDIDATE if v in w.C else Role.DROPPED for v in graph.labels if v not in w.S}
    question = on_sets.non_candidates(graph, w.k, w.S)
    # Shown as candidates until struck out: the edges of any other vertex would recede.
    task = on_graph("candidates", question, graph, w.k, w.S, tuple(found), found=found)
    return replace(task, facts=task.facts.replace("C =", "before filtering, C ="))


def _candidates(chance: Random, level: int) -> list[PracticeExercise]:
    rules = {"loss", "saturated"} if level else {"loss"}
    fitting = (c for c in cases(chance, level) if {d.rule for d in c.working.drops} == rules)
    return [_strike_out(next(fitting))]


def _overlapping(chance: Random, level: int, suits: Callable[[BoundWorking], object]) -> RandomCase:
    return next(case for case in overlapping(chance, level) if suits(case.working))


def _row(chance: Random, case: RandomCase) -> PracticeExercise:
    w = case.working
    member = one_of(chance, owners(w))
    return on_graph("row", parts.row_of(w, member), case.graph, w.k, w.S, w.C, member)


def _rating(chance: Random, w: BoundWorking, done: tuple[Part, ...]) -> PracticeExercise:
    part = one_of(chance, [p for p in w.parts_after(done) if p.members])
    question = one_of(chance, (parts.cost_of, parts.dise_of))(w, part)
    return on_parts("cost", question, w, done, ArgumentScene(w, done))


def _cost(chance: Random, level: int) -> list[PracticeExercise]:
    w = _overlapping(chance, level, owners).working
    return [_rating(chance, w, w.partitions["dise"].parts[: level > 1])]


def _next_pick(w: BoundWorking, count: int) -> PracticeExercise | None:
    picks = w.partitions["dise"].parts
    question = parts.which_part(w, picks[:count], picks[count])
    after = ArgumentScene(w, picks[: count + 1], is_picking=True)
    return on_parts("pick", question, w, picks[:count], after) if question else None


def _pick(chance: Random, level: int) -> list[PracticeExercise]:
    w = _overlapping(chance, level, lambda w: _next_pick(w, level > 1)).working
    return [task for task in [_next_pick(w, level > 1)] if task]


def _sum(w: BoundWorking, bound: str) -> PracticeExercise:
    after = ArgumentScene(w, w.partitions[bound].parts, is_decided=True)
    return on_parts("pub" if bound == "pub" else "disepub", parts.bound_of(w, bound), w, (), after)


def _bound(bound: str) -> Callable[[Random, int], list[PracticeExercise]]:
    def dealer(chance: Random, level: int) -> list[PracticeExercise]:
        def suits(w: BoundWorking) -> object:
            return w.pi0 and has_one_bound(w) and (not level or w.ub["pub"] != w.ub["dise"])

        return [_sum(_overlapping(chance, level, suits).working, bound)]

    return dealer


def _after_picks(skill: str, question: Question, e: Explanation) -> PracticeExercise:
    steps = steps_of(e)
    return on_parts(skill, question, e, e.parts, scene_at(e, steps, len(steps) - 1), e.lb)


def _prune(chance: Random, level: int) -> list[PracticeExercise]:
    verdict = one_of(chance, ("pruned", "branched"))
    e = next(e for _, e in nodes(chance, level) if e.verdict == verdict and e.uncovered <= 1)
    return [_after_picks("prune", on_budget.is_pruned(e), e)]


def _beta(e: Explanation) -> PracticeExercise:
    return on_parts("budget", on_budget.beta_of(e), e, (), ArgumentScene(e, hides_dise=True), e.lb)


def _budget(chance: Random, level: int) -> list[PracticeExercise]:
    e = next(e for _, e in nodes(chance, level) if e.singles)
    return [_beta(e), _after_picks("budget", on_budget.singles_bought(e), e)]


def _branch(chance: Random, level: int) -> list[PracticeExercise]:
    e = next(e for _, e in nodes(chance, level) if e.B and bool(e.singles) == bool(level))
    return [_after_picks("branch", on_budget.branching_set(e), e)]


def _remove(chance: Random, level: int) -> list[PracticeExercise]:
    k, is_edge = 2 + (level > 1), level > 0 and chance.random() < 0.6
    while True:
        graph, lb = plain_graph(chance, 6 + level, 0.55), 2 * k + one_of(chance, (0, 1))
        if is_edge and (edges := list(graph.edges())):
            u, v = one_of(chance, edges)
            return [
                on_graph("remove", on_reductions.weak_edge(graph, k, lb, u, v), graph, k, subject=u)
            ]
        question = on_reductions.weak_vertices(graph, k, lb)
        if 0 < len(question.right) <= graph.vertex_count // 2:
            gone = {question.vertices[place]: Role.REMOVED for place in question.right}
            return [on_graph("remove", question, graph, k, found=gone)]


def _whole_node(chance: Random, level: int) -> list[PracticeExercise]:
    graph, e = next(
        (graph, e)
        for graph, e in nodes(chance, level)
        if graph.vertex_count > len(e.S) + len(e.C)
        and has_one_bound(e)
        and (e.ub["dise"] <= e.lb) == (e.verdict == "pruned")
    )
    case, picks = RandomCase(graph, e), e.partitions["dise"].parts
    whole = ArgumentScene(e, picks, is_decided=True)
    tasks: list[PracticeExercise | None] = [
        _room(chance, case),
        _strike_out(case),
        _row(chance, case),
    ]
    rating = _rating(chance, e, ())
    tasks += [
        replace(rating, revealed=rating.pictures),  # every dise would give the next pick away
        *(_next_pick(e, count) for count in range(len(picks))),
        _sum(e, "dise"),
        on_parts("prune", on_budget.prunes(e.ub["dise"], e.lb), e, picks, whole, e.lb),
    ]
    if e.B:
        tasks += [_beta(e), _after_picks("branch", on_budget.branching_set(e), e)]
    return [task for task in tasks if task]


_DEALERS: dict[str, Callable[[Random, int], list[PracticeExercise]]] = {
    "kplex": _kplex,
    "misses": _misses,
    "rooms": _rooms,
    "candidates": _candidates,
    "row": lambda chance, level: [_row(chance, _overlapping(chance, level, owners))],
    "cost": _cost,
    "pick": _pick,
    "pub": _bound("pub"),
    "disepub": _bound("dise"),
    "prune": _prune,
    "budget": _budget,
    "branch": _branch,
    "remove": _remove,
    WHOLE_NODE: _whole_node,
}
