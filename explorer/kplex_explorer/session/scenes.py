"""Turns a snapshot into what is shown of it: scenes, captions, and a whole board.

Each goes only as far as the current step has told. What predict mode hides is decided here.
"""

from dataclasses import replace
from enum import Enum, auto

from kplex.explain.explanation import Section, report
from kplex.explain.sentences import vertices
from kplex.text import counted, listed, named, ordinal, printable
from kplex_explorer.inputs.samples import SampleGraph
from kplex_explorer.pictures.answer import AnswerScene, solution_of
from kplex_explorer.pictures.argument import ArgumentScene, argument_at, centre_of, has_argument
from kplex_explorer.pictures.board import Board, Scene, StepCaption
from kplex_explorer.pictures.choose_graph_picture import MOST_VERTICES
from kplex_explorer.pictures.graph_scene import GraphScene, picks_by_vertex
from kplex_explorer.pictures.icicle import IcicleScene
from kplex_explorer.pictures.roles import Role
from kplex_explorer.pictures.shrinking import RemovalWave, ShrinkingScene
from kplex_explorer.pictures.text import compact
from kplex_explorer.pictures.tree import TreeScene
from kplex_explorer.pictures.whereabouts import WhereaboutsScene
from kplex_explorer.session.snapshot import (
    Generation,
    RunMode,
    Snapshot,
    early_proof,
    has_reached_step,
)

_OTHERS = "A all the largest · G other groups"


# Marking more than this many candidates says nothing, and is slow.
_MOST_MARKED = 2000


class ViewSubject(Enum):
    """What the screen is about, which decides what is in view. Only the user picks the last two."""

    SHRINKING = auto()
    NODE = auto()
    ARGUMENT = auto()
    ANSWER = auto()
    GROUPS = auto()
    TREE = auto()
    WORKING = auto()
    CODE = auto()


def subject_of(s: Snapshot) -> ViewSubject:
    """The subject that suits the current step."""
    e, kind = s.explanation, s.step.kind
    if s.groups:
        return ViewSubject.GROUPS
    if s.is_browsing_levels or s.wave or s.mode == RunMode.REPLAYING:
        return ViewSubject.SHRINKING
    if s.mode == RunMode.RUNNING:
        return ViewSubject.SHRINKING if has_shrunk(s) else ViewSubject.TREE
    if kind == "optimal" and e.options.is_listing:
        return ViewSubject.TREE
    if kind in ("optimal", "local") or (kind == "verdict" and e.verdict == "improved"):
        return ViewSubject.ANSWER
    if e.node == 0 or kind in ("round", "resume"):
        return ViewSubject.SHRINKING
    is_argued = has_argument(e) and kind not in ("enter", "filter")
    return ViewSubject.ARGUMENT if is_argued else ViewSubject.NODE


def has_shrunk(s: Snapshot) -> bool:
    """Whether the reductions have removed anything."""
    return any(level.rounds for level in s.levels)


def board_of(s: Snapshot, subject: ViewSubject | None = None, is_predicting: bool = False) -> Board:
    """A snapshot as a board: the subject's picture, with the others beside it.

    The icicle is there only if the session has been asked for it.
    """
    if subject in (None, ViewSubject.WORKING, ViewSubject.CODE):
        subject = subject_of(s)
    graph, tree = graph_scene(s), icicle_scene(s, is_predicting) if s.visited > 1 else None
    levels = levels_scene(s) if has_shrunk(s) else None
    whereabouts = whereabouts_scene(s) if s.tree.outsiders is not None and s.node else None
    argument = argument_scene(s, is_predicting) if has_argument(s.explanation) else None
    pictures: tuple[Scene | None, ...]
    match subject:
        case ViewSubject.ARGUMENT:
            pictures = (argument, graph, tree, whereabouts)
        case ViewSubject.NODE:
            pictures = (graph, whereabouts, tree)
        case ViewSubject.ANSWER:
            pictures = (answer_scene(s), shrinking_scene(s), levels, tree)
        case ViewSubject.GROUPS:
            pictures = (graph,)
        case ViewSubject.TREE:
            pictures = (tree, graph, whereabouts)
        case _:
            pictures = (shrinking_scene(s), levels, tree)
    main, *beside = (picture for picture in pictures if picture is not None)
    heading = f"{printable(s.graph.name)} · {s.explanation.options}".removeprefix(" · ")
    proof = "" if s.optimum is None or hides_verdict(s, is_predicting) else f" · {s.proof}"
    status = f"node {s.node:,} · {bounds_text(s, is_predicting)}{proof}"
    status += f" · {s.time_left}" * bool(s.time_left)
    return Board(heading, status, caption(s), main, tuple(beside))


def hides_verdict(s: Snapshot, is_predicting: bool) -> bool:
    """Whether predict mode must keep the node's verdict, and all that follows it, out of sight."""
    return is_predicting and not s.is_decided


def tree_scene(s: Snapshot, is_predicting: bool) -> TreeScene:
    scene = TreeScene(s.tree.rows, s.node, s.is_decided, s.selected, s.bookmarks)
    return scene.before_verdict() if hides_verdict(s, is_predicting) else scene


def icicle_scene(s: Snapshot, is_predicting: bool) -> IcicleScene | None:
    """None unless the session has been asked for its icicle."""
    icicle = s.tree.icicle
    return icicle.before_verdict() if icicle and hides_verdict(s, is_predicting) else icicle


def argument_scene(s: Snapshot, is_predicting: bool) -> ArgumentScene | None:
    """The argument at the current step, or None until the node is entered."""
    if not has_reached_step(s.steps, s.step_number, "enter"):
        return None
    return argument_at(s.explanation, s.steps, s.step_number, s.selected, is_predicting)


def whereabouts_scene(s: Snapshot) -> WhereaboutsScene:
    return WhereaboutsScene(s.explanation, s.tree.outsiders or (), s.selected)


def graph_scene(s: Snapshot) -> GraphScene:
    """The graph, with each vertex's role at the current step."""
    e, step = s.explanation, s.step
    whole = GraphScene(
        s.graph, s.order, s.remains, best=frozenset(s.best), selected=s.selected, map=s.map
    )
    if s.groups:
        # A small graph's picture tells vertices apart by their parts.
        parts = {v: number for number, group in enumerate(s.groups) for v in group}
        groups, is_large = tuple(map(frozenset, s.groups)), s.graph.vertex_count > MOST_VERTICES
        return replace(whole, best=frozenset(), groups=groups, parts=parts, wants_map=is_large)
    is_about_the_graph = s.is_browsing_levels or step.kind in ("start", "round", "optimal")
    # At full speed the node changes with every frame, and would hide the shrinking.
    if is_about_the_graph or s.mode in (RunMode.RUNNING, RunMode.REPLAYING):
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
        subject = centre_of(e.parts[step.picks - 1])
    asked = [v for v in (subject, s.selected) if v is not None]
    in_play = tuple(dict.fromkeys((*e.S, *e.C, *dropped[dropped_before:], *asked))) if e.S else None
    return replace(whole, roles=roles | members, subject=subject, parts=parts, in_play=in_play)


def shrinking_scene(s: Snapshot) -> GraphScene:
    """The graph as the reductions leave it. A large one stays a map, to show where it survived."""
    scene = graph_scene(s)
    is_large = s.graph.vertex_count > MOST_VERTICES
    return replace(scene, roles={}, parts={}, wants_map=True) if is_large else scene


def answer_scene(s: Snapshot) -> AnswerScene:
    """The best solution as of this step, which the last step or ub may have proved optimal."""
    if constrained_answer := s.constrained_answer:
        solution = solution_of(s.graph, constrained_answer.members)
        return AnswerScene(
            solution, s.explanation.k, False, s.selected, rival=constrained_answer.answer
        )
    if page := s.page:
        solution = solution_of(s.graph, page.members)
        return AnswerScene(solution, s.explanation.k, True, s.selected, rival=page.first)
    solution = solution_of(s.graph, s.best)
    e, is_optimal = s.explanation, s.step.kind == "optimal" or s.is_proven_early
    scene = AnswerScene(solution, e.k, is_optimal, s.selected, s.is_best_local)
    return replace(scene, constraints=e.options.constraints)


def levels_scene(s: Snapshot) -> ShrinkingScene:
    size = (s.graph.vertex_count, s.graph.edge_count)
    return ShrinkingScene(*size, s.levels, s.shown_lb, s.tally, s.rounds_done, s.communities)


def caption(s: Snapshot, nearby_k: int | None = None) -> StepCaption:
    """The title, text and hint under the pictures. `nearby_k` is offered if there is no tree."""
    said = _caption(s, nearby_k)
    is_at_an_end = s.node == 0 or s.step.kind == "optimal"
    if s.explanation.options.constraints and is_at_an_end and s.selected is None and not s.answer:
        hints = ["h back to all k-plexes", *said.hint.split(" · ")[:2]]
        return replace(said, hint=" · ".join(hints))
    return said


def _caption(s: Snapshot, nearby_k: int | None) -> StepCaption:
    if s.answer:
        hints = ["2 for more"] * bool(s.answer.details) + ["esc back"]
        if s.has_pages:
            hints.insert(0, "← → other solutions")
        if s.answer.node not in (None, s.node):
            hints.insert(0, f"enter goes to node {s.answer.node:,}")
        has_answer = s.step.kind == "optimal" and not s.explanation.options.is_listing
        if s.constrained_answer:
            hints.insert(0, "h steps through that search")
        elif s.selected is not None and has_answer and s.mode == RunMode.PAUSED:
            question = "is it needed?" if s.selected in s.best else "why not in the answer?"
            hints.insert(0, f"h: {question}")
        return StepCaption(s.answer.title, s.answer.text, " · ".join(hints))
    if s.is_proven_early and s.mode == RunMode.RUNNING:
        proof = early_proof(s.lb, is_running=True)
        return StepCaption(proof.title, proof.text, "esc stops")
    if s.generation:
        hint = "esc stops" if s.wave else "→ next · ← back · space plays · r runs to the answer"
        return StepCaption(*generation_text(s.generation, s.explanation.k), hint)
    if s.wave:
        return StepCaption(*wave_text(s.wave, s.explanation.k), "esc stops")
    if s.is_browsing_levels:
        return StepCaption(*level_text(s), "[ ] other lb · esc back to the step")
    e, step = s.explanation, s.step
    hint = f"step {s.step_number + 1} of {len(s.steps)} · → next"
    if step.kind == "pick":
        part = e.parts[step.picks - 1]
        members = listed(part.members[centre_of(part) in part.members :], 4)
        whom = "of" if centre_of(part) is None else f"{named(centre_of(part))} misses"
        phrase = members if part.rule == "conflicts" else f"{whom} {members}"
        tinted = (f"{ordinal(step.picks)} pick", phrase)
        return StepCaption(step.title, step.text, hint, tinted, step.picks - 1)
    if e.node == 0 and e.verdict == "pruned" and s.is_decided and not e.options.is_listing:
        hint = f"{_OTHERS} · s other options" if s.best else "s other options"
        return StepCaption(f"{step.title}, with no search", _no_tree(s, nearby_k), hint)
    if step.kind == "optimal":
        if e.options.is_listing or not s.best:
            return StepCaption(step.title, step.text, "4 shows the work · home starts again")
        hint = f"{_OTHERS} · w replays the shrinking"
        return StepCaption(step.title, step.text, hint)
    if e.node == 0:
        hint += " · space plays · r runs to the answer"
    return StepCaption(step.title, step.text, hint)


def _no_tree(s: Snapshot, nearby_k: int | None) -> str:
    e = s.explanation
    left = f"only {vertices(len(e.C))}" if e.C else "nothing"
    if e.reason == "lost required":
        lost = listed([v for v in e.awaited if v not in e.C], 3)
        left = f"no place for {lost} in a larger one"
    offer = f" Press k to search with k = {nearby_k}, which has a tree." if nearby_k else ""
    return (
        f"The first solution has {vertices(e.lb)}, and the "
        f"reduction left {left}, so nothing can beat it.{offer}"
    )


def wave_text(wave: RemovalWave, k: int) -> tuple[str, str]:
    """A title and a sentence on which property is removing what, and why."""
    rounds = f"round {wave.first_round}"
    if wave.last_round > wave.first_round:
        rounds = f"rounds {wave.first_round} to {wave.last_round}"
    place, goal = f"lb {wave.lb}, {rounds}", f"To beat lb {wave.lb},"
    degree = counted(wave.lb - k + 1, "neighbour")
    cone = counted(wave.lb - 2 * k + 1, "common neighbour")
    edges = counted(wave.edges_by_cone, "edge")
    if not wave.edges_by_cone:
        return f"Property 1 at {place}", (
            f"{goal} a vertex needs at least {degree}. Property 1 is removing "
            f"{vertices(wave.vertices)} with fewer, and each loss may leave others short."
        )
    if not wave.vertices:
        return f"Property 2 at {place}", (
            f"{goal} the two ends of an edge need at least {cone}. Property 2 is removing "
            f"{edges} with fewer."
        )
    return f"Both properties at {place}", (
        f"{goal} a vertex needs {degree} and an edge {cone}. Property 1 is removing "
        f"{vertices(wave.vertices)} with fewer, and Property 2 {edges}."
    )


def generation_text(generation: Generation, k: int) -> tuple[str, str]:
    """A title and a sentence on who goes in one generation of Property 1, and why."""
    done, count = generation.round, generation.vertices
    title = (
        f"Property 1 at lb {done.lb}, round {done.number}: "
        f"generation {generation.number:,} of {generation.total:,}"
    )
    names = ", ".join(map(named, generation.notable))
    if more := count - len(generation.notable):
        names += f" and {more:,} more"
    text = (
        f"To beat lb {done.lb}, a vertex needs {counted(done.lb - k + 1, 'neighbour')}. "
        f"{'Now ' * (generation.number > 1)}{counted(count, 'has', 'have')} fewer: {names}."
    )
    if generation.hardest_hit:
        hub, lost = generation.hardest_hit
        share = f"the most, {lost:,}" if lost < count else "them all" if count > 1 else "it"
        text += f" The community of {named(hub)} loses {share}." * (lost > 1 or count == 1)
    return title, text


def level_text(s: Snapshot) -> tuple[str, str]:
    """A title and a sentence on what the reductions removed at the lb on show."""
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


def bounds_text(s: Snapshot, is_predicting: bool) -> str:
    """The bounds for a status line. All but lb already count the current node's verdict."""
    return f"lb {s.lb}" if hides_verdict(s, is_predicting) else s.bounds


def tallies_text(s: Snapshot, is_predicting: bool) -> str:
    """How many of the visited nodes had each verdict."""
    if hides_verdict(s, is_predicting):
        return ""
    found = s.tallies["improved"] + s.tallies["listed"]
    pruned = sum(s.tallies.values()) - s.tallies["branched"] - found
    counts = {
        "branched": s.tallies["branched"],
        "pruned": pruned,
        "listed" if s.explanation.options.is_listing else "raised lb": found,
    }
    return " · ".join(f"{compact(count)} {word}" for word, count in counts.items())


def scope_text(s: Snapshot) -> str:
    """A note that a verdict holds only within S ∪ C, if other branches try other vertices."""
    others = sum(each.count for each in s.tree.outsiders or () if each.place == "other branch")
    return f"only within S ∪ C; other branches try {vertices(others)} more" if others else ""


def why_sections(s: Snapshot, is_predicting: bool = False) -> list[Section]:
    """The sections of the Why pane: the reply to a question, if any, and the node's working."""
    answer = [(s.answer.title, [s.answer.text, *s.answer.details])] if s.answer else []
    if hides_verdict(s, is_predicting):
        hint = "The working follows the verdict. Press 1 for the parts, or y to stop predicting."
        return [*answer, ("Predicting", [hint])]
    return [*answer, *report(s.explanation)]


def about_sections(s: Snapshot, sample: SampleGraph | None) -> list[Section]:
    graph = s.graph
    size = f"{vertices(graph.vertex_count)}, {counted(graph.edge_count, 'edge')}"
    about = [sample.shows, sample.source] if sample else []
    notes = list(graph.notes) or ["None."]
    name = printable(graph.name)
    return [(name, [f"Read as {graph.format}: {size}.", *about]), ("Liberties taken", notes)]


def graph_title(s: Snapshot) -> tuple[str, str]:
    """The graph pane's title and subtitle."""
    size = (s.tally.vertices, s.tally.edges)
    title = "Graph" if s.shown_lb is None else f"Graph at lb {s.shown_lb}"
    if s.groups:
        title = f"{counted(len(s.groups), 'group')} in the whole graph"
    counts = f"{vertices(size[0])} · {counted(size[1], 'edge')}"
    if s.remains and not size[0]:
        return title, "none left; the best solution"
    return title, counts
