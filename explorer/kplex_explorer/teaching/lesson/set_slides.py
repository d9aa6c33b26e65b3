"""Chapters 1 and 2: k-plexes, room and candidates."""

from dataclasses import replace

from kplex.explain.custom_node import missed_in
from kplex.text import listed
from kplex_explorer.inputs.bundled import read_text
from kplex_explorer.pictures.graph_scene import GraphScene
from kplex_explorer.pictures.roles import MISS, Role
from kplex_explorer.pictures.table import SceneRow, TableScene
from kplex_explorer.teaching.lesson import questions
from kplex_explorer.teaching.lesson.page_graph import PageGraph, facts_of
from kplex_explorer.teaching.lesson.pages import Slide
from kplex_explorer.teaching.questions.on_sets import non_candidates, room_of, whom_missed
from kplex_explorer.teaching.vertex_standing import spaced, tagged


def strangers(stage: PageGraph) -> Slide:
    graph, labels = stage.graph, stage.graph.labels
    vertex = labels[stage.cursor(labels)]
    if not stage.step:
        return Slide(
            GraphScene(graph),
            case="ask",
            question=whom_missed(graph, vertex, [v for v in labels if v != vertex]),
        )
    missed = {v: missed_in(graph, v, labels) for v in labels}
    rows = tuple(SceneRow((v, *(MISS if u in missed[v] else "·" for u in labels))) for v in labels)
    table = TableScene("Who misses whom", ("", *map(str, labels)), rows, stage.cursor(labels))
    facts = {"v": vertex, "missed": listed(missed[vertex])}
    return Slide(GraphScene(graph, selected=vertex), facts, table=table)


def too_many(stage: PageGraph) -> Slide:
    if stage.step:
        return misses(stage)
    return Slide(stage.members_alone(), case="ask", question=questions.violators(stage.roster))


def next_steps(stage: PageGraph) -> Slide:
    rows = tuple(SceneRow((aim, *how)) for aim, how in read_text("lesson")["next_steps"].items())
    return Slide(None, table=TableScene("Your own example", ("to", "do this", ""), rows))


def misses(stage: PageGraph) -> Slide:
    roster, labels = stage.roster, stage.graph.labels
    roles, cursor = roster.member_roles(), stage.cursor(labels)
    verdicts = {Role.MEMBER: "fine", Role.VIOLATOR: "too many", Role.OTHER: "not in S"}
    rows = tuple(
        SceneRow((tagged(v, role), verdicts[role], spaced(roster.missed[v])), role)
        for v in labels
        for role in [roles.get(v, Role.OTHER)]
    )
    table = TableScene(f"Is S a {stage.k}-plex?", ("", "", "misses in S"), rows, cursor)
    scene = GraphScene(stage.graph, roles=roles, selected=labels[cursor])
    if roster.violators:
        worst = roster.violators[0]
        facts = {"v": worst, "missed": listed(roster.missed[worst])}
        return Slide(scene, facts, "illegal", table)
    most = stage.optimum(())
    return Slide(scene, {"most": most}, "maximum" if len(stage.S) == most else "legal", table)


def rooms(stage: PageGraph) -> Slide:
    asked = list(dict.fromkeys(stage.S[:2]))
    if stage.step < len(asked) and not stage.roster.violators:
        question = room_of(stage.graph, stage.k, stage.S, asked[stage.step])
        return Slide(stage.members_alone(), case="ask", question=question)
    slide, roster = misses(stage), stage.roster
    roles = roster.member_roles()

    def row(v: object) -> SceneRow:
        if v not in roles:
            return SceneRow((tagged(v, Role.OTHER), "", "", "", ""))
        delta = len(roster.missed[v])
        room = stage.k - 1 - delta
        return SceneRow(
            (tagged(v, roles[v]), spaced(roster.missed[v]), delta, room, "□ " * room), roles[v]
        )

    header, labels = ("", "misses in S", "δ", "room", ""), stage.graph.labels
    table = TableScene(
        f"Room · k = {stage.k}", header, tuple(map(row, labels)), stage.cursor(labels)
    )
    case = "illegal" if roster.violators else "always"
    return replace(slide, table=table, case=case)


def candidates(stage: PageGraph) -> Slide:
    if not stage.step and len(stage.S) < stage.graph.vertex_count:
        return Slide(
            stage.members_alone(),
            case="ask",
            question=non_candidates(stage.graph, stage.k, stage.S),
        )
    roster, cursor = stage.roster, stage.cursor(stage.graph.labels)
    vertex = stage.graph.labels[cursor]
    table = TableScene(
        f"Who can join · k = {stage.k}", ("", "", "misses in S"), roster.rows(), cursor
    )
    if roster.working is None:
        return replace(misses(stage), table=table)
    drop = next((drop for drop in roster.working.drops if drop.vertex == vertex), None)
    facts = {**facts_of(roster.working), "why": drop}
    return Slide(stage.scene(selected=vertex), facts, "out" if drop else "always", table)
