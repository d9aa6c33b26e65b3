"""The slides of chapters 1 and 2, on k-plexes, room and candidates, and of the last page."""

from dataclasses import replace

from kplex.kplex_check import missed_in
from kplex.text import listed
from kplex_explorer.inputs.bundled import read_text
from kplex_explorer.pictures.graph_scene import GraphScene
from kplex_explorer.pictures.roles import Role
from kplex_explorer.pictures.table import TableScene, TableSceneRow
from kplex_explorer.teaching.lesson import questions
from kplex_explorer.teaching.lesson.page_graph import PageGraph, facts_of
from kplex_explorer.teaching.lesson.pages import Slide
from kplex_explorer.teaching.questions.on_sets import non_candidates, room_of, whom_missed
from kplex_explorer.teaching.vertex_standing import miss_marks, spaced, tagged


def miss_table(page: PageGraph) -> Slide:
    """Asks whom one vertex misses, then shows who misses whom."""
    graph, labels = page.graph, page.graph.labels
    vertex = labels[page.cursor(labels)]
    if not page.step:
        return Slide(
            GraphScene(graph),
            question=whom_missed(graph, vertex, [v for v in labels if v != vertex]),
        )
    rows = tuple(TableSceneRow((v, *miss_marks(graph, v, labels))) for v in labels)
    table = TableScene("Who misses whom", ("", *map(str, labels)), rows, page.cursor(labels))
    facts = {"v": vertex, "missed": listed(missed_in(graph, vertex, labels))}
    return Slide(GraphScene(graph, selected=vertex), facts, table=table)


def too_many(page: PageGraph) -> Slide:
    """Asks which members miss too many, then shows `misses`."""
    if page.step:
        return misses(page)
    return Slide(page.members_only(), question=questions.violators(page.standing))


def misses(page: PageGraph) -> Slide:
    """Shows whom each vertex misses in S, and whether S is a k-plex."""
    standing, labels = page.standing, page.graph.labels
    roles, cursor = standing.member_roles(), page.cursor(labels)
    verdicts = {Role.MEMBER: "fine", Role.VIOLATOR: "too many", Role.OTHER: "not in S"}
    rows = tuple(
        TableSceneRow((tagged(v, role), verdicts[role], spaced(standing.missed[v])), role)
        for v in labels
        for role in [roles.get(v, Role.OTHER)]
    )
    table = TableScene(f"Is S a {page.k}-plex?", ("", "", "misses in S"), rows, cursor)
    scene = GraphScene(page.graph, roles=roles, selected=labels[cursor])
    if standing.violators:
        worst = standing.violators[0]
        facts = {"v": worst, "missed": listed(standing.missed[worst])}
        return Slide(scene, facts, "illegal", table)
    most = page.optimum(())
    return Slide(scene, {"most": most}, "maximum" if len(page.S) == most else "legal", table)


def rooms(page: PageGraph) -> Slide:
    """Asks for the room of two members, then shows each member's δ and room."""
    asked = list(dict.fromkeys(page.S[:2]))
    if page.step < len(asked) and not page.standing.violators:
        question = room_of(page.graph, page.k, page.S, asked[page.step])
        return Slide(page.members_only(), question=question)
    slide, standing = misses(page), page.standing
    roles = standing.member_roles()

    def row(v: object) -> TableSceneRow:
        if v not in roles:
            return TableSceneRow((tagged(v, Role.OTHER), "", "", "", ""))
        delta = len(standing.missed[v])
        room = page.k - 1 - delta
        return TableSceneRow(
            (tagged(v, roles[v]), spaced(standing.missed[v]), delta, room, "□ " * room), roles[v]
        )

    header, rows = ("", "misses in S", "δ", "room", ""), tuple(map(row, page.graph.labels))
    table = TableScene(f"Room · k = {page.k}", header, rows, page.cursor(rows))
    return replace(slide, table=table, note="illegal" if standing.violators else "always")


def candidates(page: PageGraph) -> Slide:
    """Asks which vertices cannot join S, then shows why."""
    if not page.step and len(page.S) < page.graph.vertex_count:
        return Slide(page.members_only(), question=non_candidates(page.graph, page.k, page.S))
    standing, cursor = page.standing, page.cursor(page.graph.labels)
    vertex = page.graph.labels[cursor]
    table = TableScene(
        f"Who can join · k = {page.k}", ("", "", "misses in S"), standing.rows(), cursor
    )
    if standing.working is None:
        return replace(misses(page), table=table)
    drop = next((drop for drop in standing.working.drops if drop.vertex == vertex), None)
    facts = {**facts_of(standing.working), "why": drop}
    return Slide(page.scene(selected=vertex), facts, "out" if drop else "always", table)


def next_steps(page: PageGraph) -> Slide:
    """Shows how to make an example of one's own."""
    rows = tuple(
        TableSceneRow((aim, *how)) for aim, how in read_text("lesson")["next_steps"].items()
    )
    return Slide(None, table=TableScene("Your own example", ("to", "do this", ""), rows))
