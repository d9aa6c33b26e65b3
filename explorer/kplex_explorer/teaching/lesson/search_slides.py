"""The slides of chapter 9: the nodes of a real search."""

from functools import cache

from kplex.explain.explanation import Explanation
from kplex.explain.steps import steps_of
from kplex.explain.vertex_facts import OutsiderGroup
from kplex.explain.whereabouts import outsiders
from kplex.graph import Graph
from kplex.options import Options
from kplex.search import Search
from kplex.stepping.instance import Instance
from kplex.stepping.timeline import Timeline
from kplex.text import braced, listed
from kplex_explorer.pictures.graph_scene import GraphScene
from kplex_explorer.pictures.roles import Role
from kplex_explorer.pictures.table import TableScene, TableSceneRow
from kplex_explorer.pictures.whereabouts import WhereaboutsScene
from kplex_explorer.teaching.lesson import questions
from kplex_explorer.teaching.lesson.page_graph import PageGraph
from kplex_explorer.teaching.lesson.pages import Slide

_VERDICT_ROLES = {"branched": Role.BRANCH, "pruned": Role.DROPPED, "improved": Role.BEST}


@cache
def _nodes(graph: Graph, k: int) -> tuple[Explanation, ...]:
    search = Search(graph, k)
    return (search.explain(), *iter(search.step, None))


@cache
def _outside_first_branch(graph: Graph, k: int) -> tuple[OutsiderGroup, ...]:
    timeline = Timeline(Instance(graph, Options(k), poll=lambda: None))
    timeline.seek(1)
    return outsiders(timeline)


def first_solution(page: PageGraph) -> Slide:
    """Shows the first k-plex found, and the vertices that its lb removes."""
    root = _nodes(page.graph, page.k)[0]
    facts = {"lb": root.lb, "solution": braced(root.solution), "left": len(root.C)}
    facts["vertices"] = page.graph.vertex_count
    gone = {v: Role.REMOVED for v in page.graph.labels if v not in root.C}
    return Slide(GraphScene(page.graph, roles=gone, best=frozenset(root.solution)), facts)


def whereabouts(page: PageGraph) -> Slide:
    """Asks what a pruned node rules out, and shows where each vertex is at that node."""
    root, e, *others = _nodes(page.graph, page.k)
    found = max(others, key=lambda node: len(node.solution))
    facts = {"B": braced(root.B, 8), "S": braced(e.S), "later": listed(root.B[1:], 8)}
    facts |= {"best": braced(found.solution, 8), "v": str(e.vertex), "finder": str(found.S[0])}
    picture = WhereaboutsScene(e, _outside_first_branch(page.graph, page.k))
    question = None if page.step else questions.still_possible(e.vertex, root.B[1:])
    return Slide(_scene(page, e, ()), facts, question=question, whereabouts=picture)


def tree(page: PageGraph) -> Slide:
    """Shows every node of the search, and explains the one at the cursor."""
    nodes = _nodes(page.graph, page.k)
    e = nodes[page.cursor(nodes)]
    rows = tuple(
        TableSceneRow((n.node, _indented(n), n.lb, n.verdict), _VERDICT_ROLES[n.verdict])
        for n in nodes
    )
    table = TableScene("The search tree", ("node", "S gains", "lb", ""), rows, e.node)
    step = next(step for step in steps_of(e) if step.kind == "verdict")
    sandbox = page.graph.subgraph([*e.S, *e.C]), e.k, e.S
    facts = {"nodes": len(nodes), "sentence": e.sentence}
    return Slide(_scene(page, e, e.B), facts, table=table, step=step, sandbox=sandbox)


def answer(page: PageGraph) -> Slide:
    """Shows the maximum k-plex."""
    nodes = _nodes(page.graph, page.k)
    best = max((e.solution for e in nodes), key=len)
    facts = {"best": braced(best, 8), "optimum": len(best), "nodes": len(nodes)}
    facts["subsets"] = f"{2**page.graph.vertex_count:,}"
    return Slide(GraphScene(page.graph, best=frozenset(best)), facts)


def _indented(e: Explanation) -> str:
    return f"{'  ' * (len(e.S) - 1)}└ {e.vertex}" if e.S else "root"


def _scene(page: PageGraph, e: Explanation, B: tuple[object, ...]) -> GraphScene:
    groups = ((e.C, Role.CANDIDATE), (B, Role.BRANCH), (e.S, Role.MEMBER))
    roles = {v: role for group, role in groups for v in group}
    return GraphScene(page.graph, roles=roles, only=(*e.S, *e.C))
