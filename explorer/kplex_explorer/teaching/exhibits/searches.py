"""Chapters 6 and 9: nodes of real searches."""

from dataclasses import replace
from functools import cache

from kplex.explaining.explanation import Explanation
from kplex.explaining.steps import Step, steps_of
from kplex.graph import Graph
from kplex.search import Search
from kplex.text import braced
from kplex_explorer.pictures.argument import scene_at
from kplex_explorer.pictures.roles import Role
from kplex_explorer.pictures.scene import Scene, picks_by_vertex
from kplex_explorer.pictures.table import Row, Table
from kplex_explorer.teaching.exhibits.stage import Stage, facts_of
from kplex_explorer.teaching.pages import Slide
from kplex_explorer.teaching.questions import question_for

_VERDICT_ROLES = {"branched": Role.BRANCH, "pruned": Role.DROPPED, "improved": Role.BEST}


@cache
def _nodes(graph: Graph, k: int) -> tuple[Explanation, ...]:
    search = Search(graph, k)
    return (search.explain(), *iter(search.step, None))


def _node_with_parts_and_singles(stage: Stage, verdict: str) -> Explanation:
    nodes = _nodes(stage.graph, stage.k)
    return next(e for e in nodes if e.verdict == verdict and len(e.parts) > 1 and e.singles)


def budget(stage: Stage) -> Slide:
    e = _node_with_parts_and_singles(stage, "branched")
    return _at_step(stage, e, _step(e, "overlap"))


def spending(stage: Stage) -> Slide:
    e = _node_with_parts_and_singles(stage, "branched")
    purchases = [step for step in steps_of(e) if step.kind in ("pick", "singles")]
    return _at_step(stage, e, purchases[stage.cursor(purchases)])


def branching(stage: Stage) -> Slide:
    e = _node_with_parts_and_singles(stage, "branched")
    return _at_step(stage, e, _step(e, "branch"))


def verdict_to_predict(stage: Stage) -> Slide:
    """Here the row counts the questions answered."""
    e = _node_with_parts_and_singles(stage, "pruned")
    verdict = _step(e, "verdict")
    if stage.row:
        return replace(_at_step(stage, e, verdict), case="done")
    return replace(
        _at_step(stage, e, _step(e, "overlap"), is_asking=True), question=question_for(e, verdict)
    )


def _step(e: Explanation, kind: str) -> Step:
    return next(step for step in steps_of(e) if step.kind == kind)


def _at_step(stage: Stage, e: Explanation, step: Step, is_asking: bool = False) -> Slide:
    B = e.B if step.kind == "branch" else ()
    facts = {**facts_of(e), "lb": e.lb, "beta": e.beta, "sentence": step.text, "B": braced(e.B)}
    steps = steps_of(e)
    partition = scene_at(e, steps, steps.index(step), is_predicting=is_asking)
    scene = _scene(stage, e, B, step.picks)
    if step.kind == "pick":
        scene = replace(scene, subject=e.parts[step.picks - 1].owner)
    return Slide(scene, facts, partition=partition, step=step, sandbox=_sandbox(stage, e))


def tree(stage: Stage) -> Slide:
    nodes = _nodes(stage.graph, stage.k)
    e = nodes[stage.cursor(nodes)]
    rows = tuple(
        Row((n.node, _indented(n), n.lb, n.verdict), _VERDICT_ROLES[n.verdict]) for n in nodes
    )
    table = Table("The search tree", ("node", "S gains", "lb", ""), rows, e.node)
    scene, step = _scene(stage, e, e.B), _step(e, "verdict")
    facts = {"nodes": len(nodes), "sentence": e.sentence}
    return Slide(scene, facts, table=table, step=step, sandbox=_sandbox(stage, e))


def first_solution(stage: Stage) -> Slide:
    root = _nodes(stage.graph, stage.k)[0]
    facts = {"lb": root.lb, "solution": braced(root.solution), "left": len(root.C)}
    facts["vertices"] = stage.graph.vertex_count
    gone = {v: Role.REMOVED for v in stage.graph.labels if v not in root.C}
    return Slide(Scene(stage.graph, roles=gone, best=frozenset(root.solution)), facts)


def answer(stage: Stage) -> Slide:
    nodes = _nodes(stage.graph, stage.k)
    best = max((e.solution for e in nodes), key=len)
    facts = {"best": braced(best, 8), "optimum": len(best), "nodes": len(nodes)}
    facts["subsets"] = f"{2**stage.graph.vertex_count:,}"
    return Slide(Scene(stage.graph, best=frozenset(best)), facts)


def _indented(e: Explanation) -> str:
    return f"{'  ' * (len(e.S) - 1)}└ {e.vertex}" if e.S else "root"


def _scene(stage: Stage, e: Explanation, B: tuple[object, ...], picks: int = 0) -> Scene:
    parts = picks_by_vertex(e.parts[:picks])
    groups = ((e.C, Role.CANDIDATE), (parts, Role.PICKED), (B, Role.BRANCH), (e.S, Role.MEMBER))
    roles = {v: role for group, role in groups for v in group}
    return Scene(stage.graph, roles=roles, parts=parts)


def _sandbox(stage: Stage, e: Explanation) -> tuple[Graph, int, tuple[object, ...]]:
    return stage.graph.subgraph([*e.S, *e.C]), e.k, e.S
