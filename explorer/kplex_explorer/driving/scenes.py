"""What each pane shows of a snapshot, as far as the current step has told it."""

from kplex.explaining.narration import vertices
from kplex.explaining.report import Section, report
from kplex.options import BOUNDS
from kplex.text import braced, counted, printable
from kplex_explorer.driving.shrinking_scenes import level_text, wave_text
from kplex_explorer.driving.snapshot import Snapshot, has_told
from kplex_explorer.inputs.samples import Sample
from kplex_explorer.pictures.argument import PartitionScene
from kplex_explorer.pictures.tree import TreeScene


def tree_scene(s: Snapshot) -> TreeScene:
    return TreeScene(s.tree.rows, s.node, s.is_decided, s.selected, s.bookmarks)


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
        results = (f"{BOUNDS[b].title} {ub}{' ✗' * e.would_prune(b)}" for b, ub in e.ub.items())
        return title, "ub: " + " · ".join(results)
    spent = sum(part.cost for part in e.parts[: s.step.picks])
    spent += len(e.singles) * has_told(s.steps, s.step_number, "singles")
    return title, f"β = lb {e.lb} − |S| {len(e.S)} = {e.beta}, spent {spent}"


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
    if s.wave:
        return *wave_text(s.wave, s.explanation.k), "esc stops"
    if s.is_browsing_levels:
        return *level_text(s), "[ ] other lb · esc back to the step"
    step = s.step
    lines = "–".join(map(str, dict.fromkeys([step.lines[0], step.lines[-1]])))
    place = f"step {s.step_number + 1} of {len(s.steps)} · Alg. {step.algorithm}, line {lines}"
    return step.title, step.text, "n skips to the next node · " * (step.kind == "round") + place


def about_sections(s: Snapshot, sample: Sample | None) -> list[Section]:
    graph = s.graph
    size = f"{vertices(graph.vertex_count)}, {counted(graph.edge_count, 'edge')}"
    about = [sample.shows, sample.source] if sample else []
    notes = list(graph.notes) or ["None."]
    name = printable(graph.name)
    return [(name, [f"Read as {graph.format}: {size}.", *about]), ("Liberties taken", notes)]
