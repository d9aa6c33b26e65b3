"""The slides of chapter 7: Properties 1 and 2, Algorithm 2, and inprocessing."""

from functools import cache

import numpy as np

from kplex.explain import sentences
from kplex.explain.fates import Fate
from kplex.explain.node_facts import Vertex, Vertices
from kplex.graph import Graph
from kplex.search import Search
from kplex.stepping.instance import RemainingGraph
from kplex.text import counted, listed
from kplex_explorer.pictures.graph_scene import GraphScene, indices_of
from kplex_explorer.pictures.roles import Role
from kplex_explorer.pictures.table import TableScene, TableSceneRow, bar
from kplex_explorer.teaching.lesson.page_graph import PageGraph
from kplex_explorer.teaching.lesson.pages import Slide
from kplex_explorer.teaching.questions.on_reductions import weak_vertices


@cache
def _finished(graph: Graph, k: int) -> Search:
    search = Search(graph, k)
    search.run()
    return search


def _neighbours(graph: Graph, vertex: Vertex) -> Vertices:
    return tuple(graph.labels[i] for i in graph.neighbours(graph.index_of(vertex)).tolist())


def degrees(page: PageGraph) -> Slide:
    """Asks which vertices Property 1 removes, then shows its test of each."""
    if not page.step:
        graph, lb = page.graph, page.optimum(())
        rows = tuple(TableSceneRow((v, len(_neighbours(graph, v)))) for v in graph.labels)
        table = TableScene(f"k = {page.k} · lb = {lb}", ("vertex", "deg"), rows)
        return Slide(GraphScene(graph), table=table, question=weak_vertices(graph, page.k, lb))
    groups: list[Vertices] = [(v,) for v in page.graph.labels]
    return _removal_slide(page, groups, ("vertex", "deg", "+ k", ""))


def cones(page: PageGraph) -> Slide:
    """Shows Property 2's test of each edge."""
    return _removal_slide(page, list(page.graph.edges()), ("edge", "cone", "+ 2k", ""))


def _removal_slide(page: PageGraph, groups: list[Vertices], header: tuple[str, ...]) -> Slide:
    """Shows which `groups`, each a vertex or an edge, are removed.

    Both properties compare lb with a group's common neighbours plus k for each of its vertices.
    """
    graph, lb, cursor = page.graph, page.optimum(()), page.cursor(groups)
    common = [
        [v for v in _neighbours(graph, group[0]) if graph.has_edge(v, group[-1])]
        for group in groups
    ]
    ubs = [len(near) + page.k * len(group) for group, near in zip(groups, common, strict=True)]
    names = ["–".join(map(str, group)) for group in groups]
    rows = tuple(
        TableSceneRow((name, len(near), ub, "≤ lb: remove"), Role.VIOLATOR)
        if ub <= lb
        else TableSceneRow((name, len(near), ub, "keep"))
        for name, near, ub in zip(names, common, ubs, strict=True)
    )
    table = TableScene(f"k = {page.k} · lb = {lb}", header, rows, cursor)
    facts = {"lb": lb, "name": names[cursor], "count": len(common[cursor]), "ub": ubs[cursor]}
    facts["near"] = listed(common[cursor]) or "none"
    # An edge's cone shows only when it stands alone.
    only = (*groups[cursor], *common[cursor]) if len(groups[cursor]) > 1 else None
    scene = GraphScene(graph, selected=None if only else groups[cursor][0], only=only)
    return Slide(scene, facts, "goes" if ubs[cursor] <= lb else "stays", table)


def rounds(page: PageGraph) -> Slide:
    """Shows what is left after each round of the first reduction."""
    graph, search = page.graph, _finished(page.graph, page.k)
    level = search.reductions[0]
    rows = (
        TableSceneRow(("before", graph.vertex_count, graph.edge_count)),
        *(
            TableSceneRow((f"round {done.number}", done.vertices, done.edges))
            for done in level.rounds
        ),
    )
    cursor = page.cursor(rows)

    def is_left(fate: Fate) -> bool:
        return not fate.removal or (fate.removal.lb, fate.removal.round) > (level.lb, cursor)

    vertices = [v for v in graph.labels if is_left(search.explain_vertex(v))]
    edges = np.array([is_left(search.explain_edge(u, v)) for u, v in graph.edges()])
    tails, heads = graph.edge_indices()
    remains = RemainingGraph(
        indices_of(graph, vertices).astype(np.int32), tails[edges], heads[edges]
    )
    table = TableScene(f"k = {page.k} · lb = {level.lb}", ("", "vertices", "edges"), rows, cursor)
    facts: dict[str, object] = {"lb": level.lb, "vertices": graph.vertex_count}
    if cursor:
        done = level.rounds[cursor - 1]
        facts["by_degree"] = sentences.vertices(done.vertices_by_degree)
        facts["by_cone"] = counted(done.edges_by_cone, "edge")
    scene = GraphScene(graph, remains=remains)
    return Slide(scene, facts, "always" if cursor else "before", table)


def inprocessing(page: PageGraph) -> Slide:
    """Shows what is left at each lb that the search reaches."""
    search = _finished(page.graph, page.k)
    levels = search.reductions
    level, first = levels[cursor := page.cursor(levels)], levels[0]
    rows = tuple(
        TableSceneRow(
            (each.lb, f"{each.vertices:>8,}", bar(each.vertices, first.vertices, 20)),
            Role.CANDIDATE,
        )
        for each in levels
    )
    table = TableScene("What is left at each lb", ("lb", "vertices", ""), rows, cursor)
    facts = {"vertices": f"{page.graph.vertex_count:,}", "first_lb": first.lb, "lb": level.lb}
    facts |= {"first": f"{first.vertices:,}", "left": f"{level.vertices:,}"}
    facts["edges"] = f"{level.edges:,}"
    whole, left = page.graph, search.graph_at(level.lb)
    places, (tails, heads) = indices_of(whole, left.labels).astype(np.int32), left.edge_indices()
    remains = RemainingGraph(places, places[tails], places[heads])
    scene = GraphScene(whole, remains=remains)
    return Slide(scene, facts, "always" if level.vertices else "empty", table)
