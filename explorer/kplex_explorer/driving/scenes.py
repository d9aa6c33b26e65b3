"""What each pane shows of a snapshot, as far as the current step has told it."""

from kplex.explaining.narration import vertices
from kplex.explaining.report import Section, report
from kplex.explaining.working import Vertex
from kplex.options import BOUNDS
from kplex.text import braced, counted, printable
from kplex_explorer.driving.snapshot import Mode, Snapshot, has_told
from kplex_explorer.inputs.samples import Sample
from kplex_explorer.pictures.argument import PartitionScene
from kplex_explorer.pictures.levels import LevelsScene
from kplex_explorer.pictures.roles import Role
from kplex_explorer.pictures.scene import Scene
from kplex_explorer.pictures.tree import TreeScene

# Marking more than this many candidates says nothing, and is slow.
_MOST_MARKED = 2000


def tree_scene(s: Snapshot) -> TreeScene:
    return TreeScene(s.rows, s.node, s.is_decided, s.selected, s.bookmarks)


def levels_scene(s: Snapshot) -> LevelsScene:
    return LevelsScene(s.graph.vertex_count, s.graph.edge_count, s.levels, s.shown_lb)


def partition_scene(s: Snapshot, is_predicting: bool, is_asking: bool) -> PartitionScene | None:
    """None until the node is entered. In predict mode, a part's cost shows once it is picked."""
    e, step = s.explanation, s.step
    if not has_told(s.steps, s.step_number, "enter"):
        return None
    return PartitionScene(
        e,
        e.parts[: step.picks],
        is_picking=step.kind == "pick" and not is_asking,
        singles=e.singles if has_told(s.steps, s.step_number, "singles") else (),
        B=e.B if s.is_decided else (),
        selected=s.selected,
        hides_dise=is_predicting and not s.is_decided,
    )


def partition_titles(s: Snapshot) -> tuple[str, str]:
    e = s.explanation
    title = f"Π′ at S = {braced(e.S, 4)} · {counted(len(e.C), 'candidate')}"
    if not has_told(s.steps, s.step_number, "enter"):
        return "Π′", ""
    if not e.C:
        return title, ""
    if s.is_decided:
        results = (f"{BOUNDS[b]} {ub}{' ✗' * e.would_prune(b)}" for b, ub in e.ub.items())
        return title, "ub: " + " · ".join(results)
    spent = sum(part.cost for part in e.parts[: s.step.picks])
    spent += len(e.singles) * has_told(s.steps, s.step_number, "singles")
    return title, f"β = lb {e.lb} − |S| {len(e.S)} = {e.beta}, spent {spent}"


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


def why_sections(s: Snapshot, is_predicting: bool = False) -> list[Section]:
    answer = [(s.answer.title, [s.answer.text, *s.answer.details])] if s.answer else []
    if is_predicting and not s.is_decided:
        hint = "The working shows after the verdict. Press 1 to see Π′, or y to stop predicting."
        return [*answer, ("Predicting", [hint])]
    return [*answer, *report(s.explanation)]


def step_text(s: Snapshot) -> tuple[str, str, str]:
    """A title, a text and a subtitle."""
    if s.answer:
        return s.answer.title, s.answer.text, "press 2 for more" * bool(s.answer.details)
    if s.is_browsing_levels:
        return *_level_text(s), "[ ] other lb · esc back to the step"
    step = s.step
    lines = "–".join(map(str, dict.fromkeys([step.lines[0], step.lines[-1]])))
    place = f"step {s.step_number + 1} of {len(s.steps)} · Alg. {step.algorithm}, line {lines}"
    return step.title, step.text, "n skips to the next node · " * (step.kind == "round") + place


def _level_text(s: Snapshot) -> tuple[str, str]:
    level = next((level for level in s.levels if level.lb == s.shown_lb), None)
    if level is None:
        return "Before any reduction", "The graph as it was read."
    title = f"The graph at lb {level.lb}"
    if not level.rounds:
        return title, "Every vertex and edge that is left passes both properties, so nothing goes."
    return title, (
        f"Property 1 removed {vertices(level.vertices_by_degree)} and with "
        f"them {counted(level.edges_with_vertices, 'edge')}; Property 2 removed "
        f"{counted(level.edges_by_cone, 'edge')}. That took {counted(len(level.rounds), 'round')}."
    )


def about_sections(s: Snapshot, sample: Sample | None) -> list[Section]:
    graph = s.graph
    size = f"{vertices(graph.vertex_count)}, {counted(graph.edge_count, 'edge')}"
    about = [sample.shows, sample.source] if sample else []
    notes = list(graph.notes) or ["None."]
    name = printable(graph.name)
    return [(name, [f"Read as {graph.format}: {size}.", *about]), ("Liberties taken", notes)]
