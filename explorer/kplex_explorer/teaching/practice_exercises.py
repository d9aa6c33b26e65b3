"""Makes the exercises of `kplex practice`: questions on random graphs, with their pictures.

An exercise depends only on the seed, the skill and its number. `_MAKERS`, at the end, has one
function for each skill.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from random import Random

from kplex.explain.explanation import Explanation
from kplex.explain.node_facts import BoundWorking, Part, Vertex, Vertices
from kplex.explain.steps import steps_of
from kplex.graph import Graph
from kplex.kplex_check import missed_in, missing_too_many
from kplex_explorer.pictures.argument import ArgumentScene, argument_at
from kplex_explorer.pictures.graph_scene import GraphScene
from kplex_explorer.pictures.roles import EDGE, MISS, Role
from kplex_explorer.pictures.table import TableScene, TableSceneRow
from kplex_explorer.teaching.practice import SKILLS, WHOLE_NODE
from kplex_explorer.teaching.questions import on_budget, on_parts, on_reductions, on_sets
from kplex_explorer.teaching.questions.question import Question
from kplex_explorer.teaching.random_examples import (
    cases_with_picks,
    one_of,
    plain_graph,
    practice_cases,
    practice_nodes,
)
from kplex_explorer.teaching.vertex_standing import miss_marks, tagged

LEVELS = "easy", "medium", "hard"

_EXERCISES_PER_LEVEL = 3

Pictures = tuple[GraphScene | TableScene | ArgumentScene, ...]


@dataclass(frozen=True)
class PracticeExercise:
    """A question, with the facts and pictures that are needed to answer it and no more.

    `pictures` are shown with the question, and `revealed` with its answer.
    """

    skill: str
    question: Question
    facts: str
    pictures: Pictures
    revealed: Pictures


def level_of(skill: str | None, number: int) -> int:
    """The index in `LEVELS` of the exercise with this number, counted from 0."""
    return min(len(LEVELS) - 1, number // (_EXERCISES_PER_LEVEL if skill else len(SKILLS)))


def make_exercise(seed: int, skill: str | None, number: int) -> list[PracticeExercise]:
    """The questions of exercise `number`, counted from 0. With no `skill`, skills take turns."""
    name = skill or list(SKILLS)[number % len(SKILLS)]
    return _MAKERS[name](Random(f"{seed} {name} {number}"), level_of(skill, number))


def _on_graph(
    skill: str,
    question: Question,
    graph: Graph,
    k: int | None = None,
    S: Vertices = (),
    C: Vertices = (),
    subject: Vertex | None = None,
    found: dict[Vertex, Role] | None = None,
) -> PracticeExercise:
    """An exercise that shows whom each member of S misses or, with no S, the graph and its edges.

    The answer adds the roles in `found`. In the graph it also lights `subject`.
    """
    roles = dict.fromkeys(C, Role.CANDIDATE) | dict.fromkeys(S, Role.MEMBER)
    scene, after = GraphScene(graph, roles=roles), roles | (found or {})
    if S:
        asked, answered = _misses_of(graph, S, roles), _misses_of(graph, S, after)
        return PracticeExercise(skill, question, _facts(k, S, C), (asked,), (answered,))
    pictures = scene, _neighbours(graph, roles)
    revealed = replace(scene, roles=after, subject=subject), _neighbours(graph, after)
    return PracticeExercise(skill, question, _facts(k, S, C), pictures, revealed)


def _on_partition(
    skill: str,
    question: Question,
    working: BoundWorking,
    done: tuple[Part, ...],
    revealed: ArgumentScene,
    lb: int | None = None,
) -> PracticeExercise:
    """An exercise that shows Π′ after the picks `done`, and hides the costs of those to come."""
    facts = _facts(working.k, working.S, working.C) + ("" if lb is None else f" · lb = {lb}")
    asked = ArgumentScene(working, done, hides_dise=True)
    return PracticeExercise(skill, question, facts, (asked,), (revealed,))


def _facts(k: int | None, S: Vertices, C: Vertices) -> str:
    sets = (("S", S), ("C", sorted(map(str, C))))
    facts = [f"{name} = {{{', '.join(map(str, members))}}}" for name, members in sets if members]
    return " · ".join([f"k = {k}"] * (k is not None) + facts)


def _misses_of(graph: Graph, S: Vertices, roles: dict[Vertex, Role]) -> TableScene:
    """A table with a row for each member and a column for each vertex, the members first."""
    columns = (*S, *(v for v in graph.labels if v not in S))
    header = ("", *(f"{v}{roles[v].glyph if v in roles else ''}" for v in columns))
    rows = (TableSceneRow((tagged(u, roles[u]), *miss_marks(graph, u, columns))) for u in S)
    return TableScene(f"Whom each member misses: {MISS} miss, {EDGE} edge", header, tuple(rows))


def _neighbours(graph: Graph, roles: dict[Vertex, Role]) -> TableScene:
    """A table of each vertex's neighbours, since lines that cross in a terminal mislead."""
    rows = (
        TableSceneRow((f"{role.glyph} {v}", " ".join(map(str, near))), role)
        for v in graph.labels
        for role in [roles.get(v, Role.OTHER)]
        for near in [[u for u in graph.labels if graph.has_edge(v, u)]]
    )
    return TableScene("The edges", ("vertex", "neighbours"), tuple(rows))


def _kplex(rng: Random, level: int) -> list[PracticeExercise]:
    k, most_missed = 2 + (level > 0), one_of(rng, (-1, 0))
    while True:
        graph = plain_graph(rng, 5 + 2 * level, 0.6)
        S = tuple(v for v in graph.labels if rng.random() < 0.7)
        counts = {v: len(missed_in(graph, v, S)) for v in S}
        # Just at the limit or just over it, where the slips are made.
        if len(S) >= 4 + level and max(counts.values()) == k + most_missed:
            over = dict.fromkeys(missing_too_many(graph, S, k), Role.VIOLATOR)
            return [_on_graph("kplex", on_sets.is_kplex(graph, k, S), graph, k, S, found=over)]


def _misses(rng: Random, level: int) -> list[PracticeExercise]:
    while True:
        graph = plain_graph(rng, 5 + 2 * level, 0.5)
        vertex = one_of(rng, graph.labels)
        question = on_sets.whom_missed(graph, vertex, tuple(graph.labels))
        if 0 < len(question.right) < graph.vertex_count - 1:
            return [_on_graph("misses", question, graph, subject=vertex)]


def _room(rng: Random, graph: Graph, w: BoundWorking) -> PracticeExercise:
    k, S = w.k, w.S
    member = one_of(rng, [u for u in S if missed_in(graph, u, S)] or S)
    return _on_graph("rooms", on_sets.room_of(graph, k, S, member), graph, k, S)


def _rooms(rng: Random, level: int) -> list[PracticeExercise]:
    graph, w = next(c for c in practice_cases(rng, level) if any(c.working.delta))
    if level and w.k - 1 in w.delta and rng.random() < 0.5:
        return [_on_graph("rooms", on_sets.saturated(graph, w.k, w.S), graph, w.k, w.S)]
    return [_room(rng, graph, w)]


def _non_candidates(graph: Graph, w: BoundWorking) -> PracticeExercise:
    found = {v: Role.CANDIDATE if v in w.C else Role.DROPPED for v in graph.labels if v not in w.S}
    question = on_sets.non_candidates(graph, w.k, w.S)
    # Shown as candidates until struck out.
    exercise = _on_graph("candidates", question, graph, w.k, w.S, tuple(found), found=found)
    return replace(exercise, facts=exercise.facts.replace("C =", "before filtering, C ="))


def _candidates(rng: Random, level: int) -> list[PracticeExercise]:
    rules = {"loss", "saturated"} if level else {"loss"}
    fitting = (c for c in practice_cases(rng, level) if {d.rule for d in c.working.drops} == rules)
    return [_non_candidates(*next(fitting))]


def _suitable(rng: Random, level: int, suits: Callable[[BoundWorking], object]) -> BoundWorking:
    return next(w for _, w in cases_with_picks(rng, level) if suits(w))


def _row(rng: Random, graph: Graph, w: BoundWorking) -> PracticeExercise:
    member = one_of(rng, [u for u in w.S if w.overlapped[u]])
    return _on_graph("row", on_parts.row_of(w, member), graph, w.k, w.S, w.C)


def _cost_or_dise(rng: Random, w: BoundWorking, done: tuple[Part, ...]) -> PracticeExercise:
    part = one_of(rng, [p for p in w.parts_after(done) if p.members])
    question = one_of(rng, (on_parts.cost_of, on_parts.dise_of))(w, part)
    return _on_partition("cost", question, w, done, ArgumentScene(w, done))


def _cost(rng: Random, level: int) -> list[PracticeExercise]:
    w = next(cases_with_picks(rng, level)).working
    return [_cost_or_dise(rng, w, w.partitions["dise"].parts[: level > 1])]


def _next_pick(w: BoundWorking, count: int) -> PracticeExercise | None:
    """Asks for the pick that follows `count` others. None if every answer would be right."""
    picks = w.partitions["dise"].parts
    question = on_parts.which_part(w, picks[:count], picks[count])
    after = ArgumentScene(w, picks[: count + 1], is_picking=True)
    return _on_partition("pick", question, w, picks[:count], after) if question else None


def _pick(rng: Random, level: int) -> list[PracticeExercise]:
    w = _suitable(rng, level, lambda w: _next_pick(w, level > 1))
    return [exercise for exercise in [_next_pick(w, level > 1)] if exercise]


def _bound_exercise(w: BoundWorking, bound: str) -> PracticeExercise:
    after = ArgumentScene(w, w.partitions[bound].parts, is_decided=True)
    return _on_partition(
        "pub" if bound == "pub" else "disepub", on_parts.bound_of(w, bound), w, (), after
    )


def _bound(bound: str, rng: Random, level: int) -> list[PracticeExercise]:
    def suits(w: BoundWorking) -> object:
        return w.pi0 and _ignores_ties(w) and (not level or w.ub["pub"] != w.ub["dise"])

    return [_bound_exercise(_suitable(rng, level, suits), bound)]


def _ignores_ties(working: BoundWorking) -> bool:
    """Whether DisePUB comes out the same however its ties are broken."""

    def totals(done: tuple[Part, ...]) -> set[int]:
        dises = {p: Fraction(len(p.members), p.cost) for p in working.parts_after(done) if p.cost}
        best = [part for part, dise in dises.items() if dise == max(dises.values())]
        return {p.cost + rest for p in best for rest in totals((*done, p))} or {0}

    return len(totals(())) == 1


def _after_picks(skill: str, question: Question, e: Explanation) -> PracticeExercise:
    """An exercise that shows a node's picks, and reveals its verdict."""
    steps = steps_of(e)
    return _on_partition(skill, question, e, e.parts, argument_at(e, steps, len(steps) - 1), e.lb)


def _prune(rng: Random, level: int) -> list[PracticeExercise]:
    verdict = one_of(rng, ("pruned", "branched"))
    e = next(e for _, e in practice_nodes(rng, level) if e.verdict == verdict and e.uncovered <= 1)
    return [_after_picks("prune", on_budget.is_pruned(e), e)]


def _beta(e: Explanation) -> PracticeExercise:
    return _on_partition(
        "budget", on_budget.beta_of(e), e, (), ArgumentScene(e, hides_dise=True), e.lb
    )


def _budget(rng: Random, level: int) -> list[PracticeExercise]:
    e = next(e for _, e in practice_nodes(rng, level) if e.singles)
    return [_beta(e), _after_picks("budget", on_budget.singles_bought(e), e)]


def _branch(rng: Random, level: int) -> list[PracticeExercise]:
    e = next(e for _, e in practice_nodes(rng, level) if e.B and bool(e.singles) == bool(level))
    return [_after_picks("branch", on_budget.branching_set(e), e)]


def _remove(rng: Random, level: int) -> list[PracticeExercise]:
    k, is_edge = 2 + (level > 1), level > 0 and rng.random() < 0.6
    while True:
        graph, lb = plain_graph(rng, 6 + level, 0.55), 2 * k + one_of(rng, (0, 1))
        if is_edge and (edges := list(graph.edges())):
            u, v = one_of(rng, edges)
            question = on_reductions.weak_edge(graph, k, lb, u, v)
            return [_on_graph("remove", question, graph, k, subject=u)]
        question = on_reductions.weak_vertices(graph, k, lb)
        if 0 < len(question.right) <= graph.vertex_count // 2:
            gone = {question.vertices[place]: Role.REMOVED for place in question.right}
            return [_on_graph("remove", question, graph, k, found=gone)]


def _whole_node(rng: Random, level: int) -> list[PracticeExercise]:
    """The questions that work through one node, from its rooms to its branching set."""
    graph, e = next(
        (graph, e)
        for graph, e in practice_nodes(rng, level)
        if graph.vertex_count > len(e.S) + len(e.C)
        and _ignores_ties(e)
        and (e.ub["dise"] <= e.lb) == (e.verdict == "pruned")
    )
    picks = e.partitions["dise"].parts
    whole = ArgumentScene(e, picks, is_decided=True)
    first = _room(rng, graph, e), _non_candidates(graph, e), _row(rng, graph, e)
    rating = _cost_or_dise(rng, e, ())
    exercises = [
        *first,
        replace(rating, revealed=rating.pictures),  # every dise would give the next pick away
        *(_next_pick(e, count) for count in range(len(picks))),
        _bound_exercise(e, "dise"),
        _on_partition("prune", on_budget.prunes(e.ub["dise"], e.lb), e, picks, whole, e.lb),
    ]
    if e.B:
        exercises += [_beta(e), _after_picks("branch", on_budget.branching_set(e), e)]
    return [exercise for exercise in exercises if exercise]


_MAKERS: dict[str, Callable[[Random, int], list[PracticeExercise]]] = {
    "kplex": _kplex,
    "misses": _misses,
    "rooms": _rooms,
    "candidates": _candidates,
    "row": lambda rng, level: [_row(rng, *next(cases_with_picks(rng, level)))],
    "cost": _cost,
    "pick": _pick,
    "pub": partial(_bound, "pub"),
    "disepub": partial(_bound, "dise"),
    "prune": _prune,
    "budget": _budget,
    "branch": _branch,
    "remove": _remove,
    WHOLE_NODE: _whole_node,
}
