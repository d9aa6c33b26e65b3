"""Deals exercises. Each depends only on the seed, the skill and its number."""

from collections.abc import Callable
from dataclasses import replace
from random import Random

from kplex.explaining.by_hand import missed_in
from kplex.explaining.explanation import Explanation
from kplex.explaining.steps import steps_of
from kplex.explaining.working import Part, Working
from kplex_explorer.pictures.argument import PartitionScene, scene_at
from kplex_explorer.pictures.roles import Role
from kplex_explorer.teaching.drills import budget, parts, removing, sets
from kplex_explorer.teaching.drills.cases import (
    Case,
    cases,
    has_one_bound,
    nodes,
    one_of,
    overlapping,
    owners,
    plain_graph,
)
from kplex_explorer.teaching.drills.question import Question
from kplex_explorer.teaching.drills.skills import SKILLS, WHOLE_NODE
from kplex_explorer.teaching.drills.task import Task, on_graph, on_parts

LEVELS = "easy", "medium", "hard"
_EXERCISES_PER_LEVEL = 3


def level_of(skill: str | None, number: int) -> int:
    return min(len(LEVELS) - 1, number // (_EXERCISES_PER_LEVEL if skill else len(SKILLS)))


def deal(seed: int, skill: str | None, number: int) -> list[Task]:
    """The questions of one exercise, counted from 0. With no `skill`, the skills take turns."""
    name = skill or list(SKILLS)[number % len(SKILLS)]
    return _DEALERS[name](Random(f"{seed} {name} {number}"), level_of(skill, number))


def _kplex(chance: Random, level: int) -> list[Task]:
    k, most_missed = 2 + (level > 0), one_of(chance, (-1, 0))
    while True:
        graph = plain_graph(chance, 5 + 2 * level, 0.6)
        S = tuple(v for v in graph.labels if chance.random() < 0.7)
        counts = {v: len(missed_in(graph, v, S)) for v in S}
        # Just at the limit or just over it, where the slips are made.
        if len(S) >= 4 + level and max(counts.values()) == k + most_missed:
            over = {v: Role.VIOLATOR for v in S if counts[v] >= k}
            worst, question = max(S, key=counts.__getitem__), sets.is_kplex(graph, k, S)
            return [on_graph("kplex", question, graph, k, S, (), worst, over)]


def _misses(chance: Random, level: int) -> list[Task]:
    while True:
        graph = plain_graph(chance, 5 + 2 * level, 0.5)
        vertex = one_of(chance, graph.labels)
        question = sets.whom_missed(graph, vertex, tuple(graph.labels))
        if 0 < len(question.right) < graph.vertex_count - 1:
            return [on_graph("misses", question, graph, subject=vertex)]


def _room(chance: Random, case: Case) -> Task:
    graph, k, S = case.graph, case.working.k, case.working.S
    member = one_of(chance, [u for u in S if missed_in(graph, u, S)] or S)
    return on_graph("rooms", sets.room_of(graph, k, S, member), graph, k, S, subject=member)


def _rooms(chance: Random, level: int) -> list[Task]:
    case = next(c for c in cases(chance, level) if any(c.working.delta))
    graph, k, S = case.graph, case.working.k, case.working.S
    if level and k - 1 in case.working.delta and chance.random() < 0.5:
        return [on_graph("rooms", sets.saturated(graph, k, S), graph, k, S)]
    return [_room(chance, case)]


def _strike_out(case: Case) -> Task:
    graph, w = case.graph, case.working
    found = {v: Role.CANDIDATE if v in w.C else Role.DROPPED for v in graph.labels if v not in w.S}
    question = sets.non_candidates(graph, w.k, w.S)
    # Shown as candidates until struck out: the edges of any other vertex would recede.
    task = on_graph("candidates", question, graph, w.k, w.S, tuple(found), found=found)
    return replace(task, facts=task.facts.replace("C =", "before filtering, C ="))


def _candidates(chance: Random, level: int) -> list[Task]:
    rules = {"loss", "saturated"} if level else {"loss"}
    fitting = (c for c in cases(chance, level) if {d.rule for d in c.working.drops} == rules)
    return [_strike_out(next(fitting))]


def _overlapping(chance: Random, level: int, suits: Callable[[Working], object]) -> Case:
    return next(case for case in overlapping(chance, level) if suits(case.working))


def _row(chance: Random, case: Case) -> Task:
    w = case.working
    member = one_of(chance, owners(w))
    return on_graph("row", parts.row_of(w, member), case.graph, w.k, w.S, w.C, member)


def _rating(chance: Random, w: Working, done: tuple[Part, ...]) -> Task:
    part = one_of(chance, [p for p in w.parts_after(done) if p.members])
    question = one_of(chance, (parts.cost_of, parts.dise_of))(w, part)
    return on_parts("cost", question, w, done, PartitionScene(w, done))


def _cost(chance: Random, level: int) -> list[Task]:
    w = _overlapping(chance, level, owners).working
    return [_rating(chance, w, w.partitions["dise"].parts[: level > 1])]


def _next_pick(w: Working, count: int) -> Task | None:
    picks = w.partitions["dise"].parts
    question = parts.which_part(w, picks[:count], picks[count])
    after = PartitionScene(w, picks[: count + 1], is_picking=True)
    return on_parts("pick", question, w, picks[:count], after) if question else None


def _pick(chance: Random, level: int) -> list[Task]:
    w = _overlapping(chance, level, lambda w: _next_pick(w, level > 1)).working
    return [task for task in [_next_pick(w, level > 1)] if task]


def _sum(w: Working, bound: str) -> Task:
    after = PartitionScene(w, w.partitions[bound].parts, is_decided=True)
    return on_parts("pub" if bound == "pub" else "disepub", parts.bound_of(w, bound), w, (), after)


def _bound(bound: str) -> Callable[[Random, int], list[Task]]:
    def dealer(chance: Random, level: int) -> list[Task]:
        def suits(w: Working) -> object:
            return w.pi0 and has_one_bound(w) and (not level or w.ub["pub"] != w.ub["dise"])

        return [_sum(_overlapping(chance, level, suits).working, bound)]

    return dealer


def _after_picks(skill: str, question: Question, e: Explanation) -> Task:
    steps = steps_of(e)
    return on_parts(skill, question, e, e.parts, scene_at(e, steps, len(steps) - 1), e.lb)


def _prune(chance: Random, level: int) -> list[Task]:
    verdict = one_of(chance, ("pruned", "branched"))
    e = next(e for _, e in nodes(chance, level) if e.verdict == verdict and e.uncovered <= 1)
    return [_after_picks("prune", budget.is_pruned(e), e)]


def _beta(e: Explanation) -> Task:
    return on_parts("budget", budget.beta_of(e), e, (), PartitionScene(e, hides_dise=True), e.lb)


def _budget(chance: Random, level: int) -> list[Task]:
    e = next(e for _, e in nodes(chance, level) if e.singles)
    return [_beta(e), _after_picks("budget", budget.singles_bought(e), e)]


def _branch(chance: Random, level: int) -> list[Task]:
    e = next(e for _, e in nodes(chance, level) if e.B and bool(e.singles) == bool(level))
    return [_after_picks("branch", budget.branching_set(e), e)]


def _remove(chance: Random, level: int) -> list[Task]:
    k, is_edge = 2 + (level > 1), level > 0 and chance.random() < 0.6
    while True:
        graph, lb = plain_graph(chance, 6 + level, 0.55), 2 * k + one_of(chance, (0, 1))
        if is_edge and (edges := list(graph.edges())):
            u, v = one_of(chance, edges)
            return [on_graph("remove", removing.weak_edge(graph, k, lb, u, v), graph, k, subject=u)]
        question = removing.weak_vertices(graph, k, lb)
        if 0 < len(question.right) <= graph.vertex_count // 2:
            gone = {question.vertices[place]: Role.REMOVED for place in question.right}
            return [on_graph("remove", question, graph, k, found=gone)]


def _whole_node(chance: Random, level: int) -> list[Task]:
    graph, e = next(
        (graph, e)
        for graph, e in nodes(chance, level)
        if graph.vertex_count > len(e.S) + len(e.C)
        and has_one_bound(e)
        and (e.ub["dise"] <= e.lb) == (e.verdict == "pruned")
    )
    case, picks = Case(graph, e), e.partitions["dise"].parts
    whole = PartitionScene(e, picks, is_decided=True)
    tasks: list[Task | None] = [_room(chance, case), _strike_out(case), _row(chance, case)]
    rating = _rating(chance, e, ())
    tasks += [
        replace(rating, revealed=rating.pictures),  # every dise would give the next pick away
        *(_next_pick(e, count) for count in range(len(picks))),
        _sum(e, "dise"),
        on_parts("prune", budget.prunes(e.ub["dise"], e.lb), e, picks, whole, e.lb),
    ]
    if e.B:
        tasks += [_beta(e), _after_picks("branch", budget.branching_set(e), e)]
    return [task for task in tasks if task]


_DEALERS: dict[str, Callable[[Random, int], list[Task]]] = {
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
