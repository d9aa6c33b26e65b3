"""What the pictures of the graph show of a snapshot."""

from kplex.explaining.narration import vertices
from kplex.explaining.working import Vertex
from kplex.text import counted
from kplex_explorer.driving.snapshot import Mode, Snapshot
from kplex_explorer.pictures.roles import Role
from kplex_explorer.pictures.scene import Scene

# Marking more than this many candidates says nothing, and is slow.
_MOST_MARKED = 2000


def graph_scene(s: Snapshot, is_local: bool) -> Scene:
    e, step = s.explanation, s.step
    roles: dict[Vertex, Role] = {}
    is_about_the_graph = s.is_browsing_levels or step.kind in ("start", "round", "optimal")
    # At full speed the node changes with every frame, and would hide the shrinking.
    if not is_about_the_graph and (is_local or s.mode != Mode.RUNNING):
        if len(e.C) + len(e.drops) <= _MOST_MARKED:
            roles |= dict.fromkeys(e.C, Role.CANDIDATE)
            roles |= {drop.vertex: Role.CANDIDATE for drop in e.drops[step.drops :]}
            roles |= {drop.vertex: Role.DROPPED for drop in e.drops[: step.drops]}
            roles |= dict.fromkeys(e.B if s.is_decided else (), Role.BRANCH)
        if step.kind == "pick":
            roles |= dict.fromkeys(e.parts[step.picks - 1].members, Role.PICKED)
        roles |= dict.fromkeys(e.S, Role.MEMBER)
    only = (*e.S, *e.C) if is_local and e.S and not is_about_the_graph else None
    return Scene(s.graph, s.order, s.remains, roles, frozenset(s.best), s.selected, only)


def graph_title(s: Snapshot, is_local: bool) -> tuple[str, str]:
    size = (s.graph.vertex_count, s.graph.edge_count)
    if s.remains:
        size = (len(s.remains.vertices), len(s.remains.tails))
    title = "Graph" if s.shown_lb is None else f"Graph at lb {s.shown_lb}"
    counts = f"{vertices(size[0])} · {counted(size[1], 'edge')}"
    if s.remains and not size[0]:
        return title, "none left; the best solution"
    if is_local:
        return f"{title} · S ∪ C only", f"out of {counts}"
    return title, counts
