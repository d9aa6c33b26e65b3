"""What the pictures of the graph show of a snapshot."""

from dataclasses import replace

from kplex.explaining.narration import vertices
from kplex.text import counted
from kplex_explorer.driving.snapshot import Mode, Snapshot
from kplex_explorer.pictures.answer import AnswerScene, solution_of
from kplex_explorer.pictures.composer import MOST_VERTICES
from kplex_explorer.pictures.roles import Role
from kplex_explorer.pictures.scene import Scene, picks_by_vertex

# Marking more than this many candidates says nothing, and is slow.
_MOST_MARKED = 2000


def graph_scene(s: Snapshot) -> Scene:
    e, step = s.explanation, s.step
    whole = Scene(
        s.graph, s.order, s.remains, best=frozenset(s.best), selected=s.selected, map=s.map
    )
    is_about_the_graph = s.is_browsing_levels or step.kind in ("start", "round", "optimal")
    # At full speed the node changes with every frame, and would hide the shrinking.
    if is_about_the_graph or s.mode in (Mode.RUNNING, Mode.REPLAYING):
        return whole
    members = dict.fromkeys(e.S, Role.MEMBER)
    if len(e.C) + len(e.drops) > _MOST_MARKED:
        return replace(whole, roles=members, subject=e.vertex)

    dropped = [drop.vertex for drop in e.drops]
    dropped_before = s.steps[s.step_number - 1].drops if step.kind == "filter" else step.drops
    just_dropped = dropped[dropped_before : step.drops]
    parts = picks_by_vertex(e.parts[: step.picks])
    roles = dict.fromkeys((*e.C, *dropped), Role.CANDIDATE)
    roles |= dict.fromkeys(dropped[: step.drops], Role.DROPPED)
    roles |= dict.fromkeys(parts, Role.PICKED)
    roles |= dict.fromkeys(e.B if s.is_decided else (), Role.BRANCH)

    subject = e.vertex
    if just_dropped:
        subject = just_dropped[0]
    elif step.kind == "pick":
        subject = e.parts[step.picks - 1].owner
    asked = [v for v in (subject, s.selected) if v is not None]
    in_play = tuple(dict.fromkeys((*e.S, *e.C, *dropped[dropped_before:], *asked))) if e.S else None
    return replace(whole, roles=roles | members, subject=subject, parts=parts, in_play=in_play)


def shrinking_scene(s: Snapshot) -> Scene:
    """A large graph stays a map to the end, so that one sees where it survived."""
    if s.graph.vertex_count <= MOST_VERTICES:
        return graph_scene(s)
    scene = graph_scene(s)
    return replace(scene, roles={}, parts={}, wants_map=True)


def answer_scene(s: Snapshot) -> AnswerScene:
    """The best solution as of this step, which only the last step has proved optimal."""
    if detour := s.detour:
        solution = solution_of(s.graph, detour.members)
        return AnswerScene(solution, s.explanation.k, False, s.selected, rival=detour.answer)
    if page := s.page:
        solution = solution_of(s.graph, page.members)
        return AnswerScene(solution, s.explanation.k, True, s.selected, rival=page.first)
    solution = solution_of(s.graph, s.best)
    e, is_optimal = s.explanation, s.step.kind == "optimal"
    scene = AnswerScene(solution, e.k, is_optimal, s.selected, s.is_best_local)
    return replace(scene, constraints=e.options.constraints)


def graph_title(s: Snapshot) -> tuple[str, str]:
    size = (s.tally.vertices, s.tally.edges)
    title = "Graph" if s.shown_lb is None else f"Graph at lb {s.shown_lb}"
    counts = f"{vertices(size[0])} · {counted(size[1], 'edge')}"
    if s.remains and not size[0]:
        return title, "none left; the best solution"
    return title, counts
