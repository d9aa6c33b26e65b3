"""What each pane shows of a snapshot, as far as the current step has told it."""

from dataclasses import replace
from enum import Enum, auto

from kplex.explaining.narration import vertices
from kplex.explaining.report import Section, report
from kplex.text import counted, listed, named, ordinal, printable
from kplex_explorer.driving.shrinking_scenes import level_text, wave_text
from kplex_explorer.driving.snapshot import Mode, Snapshot, has_told
from kplex_explorer.inputs.samples import Sample
from kplex_explorer.pictures.argument import PartitionScene, has_argument, scene_at
from kplex_explorer.pictures.board import Saying
from kplex_explorer.pictures.numbers import compact
from kplex_explorer.pictures.tree import TreeScene
from kplex_explorer.pictures.whereabouts import Census

_OTHERS = "there may be others: A finds them"


class Subject(Enum):
    """What the screen is about. Only the user asks for the last two."""

    SHRINKING = auto()
    NODE = auto()
    ARGUMENT = auto()
    ANSWER = auto()
    TREE = auto()
    WORKING = auto()
    CODE = auto()


def subject_of(s: Snapshot) -> Subject:
    e, kind = s.explanation, s.step.kind
    if s.is_browsing_levels or s.wave or s.mode == Mode.REPLAYING:
        return Subject.SHRINKING
    if s.mode == Mode.RUNNING:
        return Subject.SHRINKING if any(level.rounds for level in s.levels) else Subject.TREE
    if kind == "optimal" and e.options.is_listing:
        return Subject.TREE
    if kind in ("optimal", "local") or (kind == "verdict" and e.verdict == "improved"):
        return Subject.ANSWER
    if e.node == 0 or kind in ("round", "resume"):
        return Subject.SHRINKING
    return Subject.ARGUMENT if has_argument(e) and kind not in ("enter", "filter") else Subject.NODE


def tree_scene(s: Snapshot) -> TreeScene:
    return TreeScene(s.tree.rows, s.node, s.is_decided, s.selected, s.bookmarks)


def tallies_text(s: Snapshot) -> str:
    found = s.tallies["improved"] + s.tallies["listed"]
    pruned = sum(s.tallies.values()) - s.tallies["branched"] - found
    counts = {
        "branched": s.tallies["branched"],
        "pruned": pruned,
        "listed" if s.explanation.options.is_listing else "raised lb": found,
    }
    return " · ".join(f"{compact(count)} {word}" for word, count in counts.items())


def census(s: Snapshot) -> Census:
    return Census(s.explanation, s.tree.outsiders or (), s.selected)


def scope_text(s: Snapshot) -> str:
    """The least that must be said beside a verdict, lest it seem to cover more than it does."""
    others = sum(each.count for each in s.tree.outsiders or () if each.place == "other branch")
    return f"only within S ∪ C; other branches try {vertices(others)} more" if others else ""


def partition_scene(s: Snapshot, is_predicting: bool) -> PartitionScene | None:
    """None until the node is entered."""
    if not has_told(s.steps, s.step_number, "enter"):
        return None
    return scene_at(s.explanation, s.steps, s.step_number, s.selected, is_predicting)


def why_sections(s: Snapshot, is_predicting: bool = False) -> list[Section]:
    answer = [(s.answer.title, [s.answer.text, *s.answer.details])] if s.answer else []
    if is_predicting and not s.is_decided:
        hint = "The working shows after the verdict. Press 1 to see Π′, or y to stop predicting."
        return [*answer, ("Predicting", [hint])]
    return [*answer, *report(s.explanation)]


def caption(s: Snapshot, nearby_k: int | None = None) -> Saying:
    saying = _caption(s, nearby_k)
    is_at_an_end = s.node == 0 or s.step.kind == "optimal"
    if s.explanation.options.constraints and is_at_an_end and s.selected is None and not s.answer:
        hints = ["h back to all k-plexes", *saying.hint.split(" · ")[:2]]
        return replace(saying, hint=" · ".join(hints))
    return saying


def _caption(s: Snapshot, nearby_k: int | None) -> Saying:
    if s.answer:
        hints = ["2 for more"] * bool(s.answer.details) + ["esc back"]
        if s.has_pages:
            hints.insert(0, "← → other solutions")
        if s.answer.node not in (None, s.node):
            hints.insert(0, f"enter goes to node {s.answer.node:,}")
        has_answer = s.step.kind == "optimal" and not s.explanation.options.is_listing
        if s.detour:
            hints.insert(0, "h steps through that search")
        elif s.selected is not None and has_answer and s.mode == Mode.PAUSED:
            question = "is it needed?" if s.selected in s.best else "why not in the answer?"
            hints.insert(0, f"h: {question}")
        return Saying(s.answer.title, s.answer.text, " · ".join(hints))
    if s.wave:
        return Saying(*wave_text(s.wave, s.explanation.k), "esc stops")
    if s.is_browsing_levels:
        return Saying(*level_text(s), "[ ] other lb · esc back to the step")
    e, step = s.explanation, s.step
    hint = f"step {s.step_number + 1} of {len(s.steps)} · → next"
    if step.kind == "pick":
        part = e.parts[step.picks - 1]
        whom = f"{'of' if part.owner is None else f'{named(part.owner)} misses'} "
        tinted = (f"{ordinal(step.picks)} pick", whom + listed(part.members, 4))
        return Saying(step.title, step.text, hint, tinted, step.picks - 1)
    if e.node == 0 and e.verdict == "pruned" and s.is_decided and not e.options.is_listing:
        hint = f"{_OTHERS} · s other options" if s.best else "s other options"
        return Saying(f"{step.title}, with no search", _no_tree(s, nearby_k), hint)
    if step.kind == "optimal":
        if e.options.is_listing or not s.best:
            return Saying(step.title, step.text, "4 shows the work · home starts again")
        hint = f"{_OTHERS} · w replays the shrinking"
        return Saying(step.title, step.text, hint)
    if e.node == 0:
        hint += " · space plays · r runs to the answer"
    return Saying(step.title, step.text, hint)


def _no_tree(s: Snapshot, nearby_k: int | None) -> str:
    e = s.explanation
    left = f"only {vertices(len(e.C))}" if e.C else "nothing"
    if e.reason == "lost required":
        lost = listed([v for v in e.awaited if v not in e.C], 3)
        left = f"no place for {lost} in a larger one"
    offer = f" Press k to search with k = {nearby_k}, which has a tree." if nearby_k else ""
    return (
        f"There is no tree to step through. The first solution has {vertices(e.lb)}, and the "
        f"reduction left {left}, so nothing can beat it.{offer}"
    )


def about_sections(s: Snapshot, sample: Sample | None) -> list[Section]:
    graph = s.graph
    size = f"{vertices(graph.vertex_count)}, {counted(graph.edge_count, 'edge')}"
    about = [sample.shows, sample.source] if sample else []
    notes = list(graph.notes) or ["None."]
    name = printable(graph.name)
    return [(name, [f"Read as {graph.format}: {size}.", *about]), ("Liberties taken", notes)]
