"""The sandbox's logic: edits to an example, the engine's results for it, and their tables.

Each edit returns a new example. Importing this loads no kernel.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, TypeVar

from kplex.errors import InputError, TooLarge
from kplex.explain.best_partition import best_partition
from kplex.explain.node_facts import BoundWorking, Part, Partition, Vertex, Vertices
from kplex.options import BOUNDS
from kplex.text import braced, listed, printable
from kplex_explorer.inputs.example import MOST_VERTICES, Example
from kplex_explorer.inputs.sources import GraphSource
from kplex_explorer.inputs.typed_text import (
    Edge,
    distinct,
    other_pairs,
    read_edges,
    read_misses,
    states_misses,
)
from kplex_explorer.pictures.argument import ArgumentScene
from kplex_explorer.pictures.board import Board, StepCaption
from kplex_explorer.pictures.roles import Role
from kplex_explorer.pictures.ruler import Ruler, RulerBar
from kplex_explorer.pictures.table import TableScene, TableSceneRow, bar

if TYPE_CHECKING:
    from kplex.graph import Graph
    from kplex_explorer.teaching.vertex_standing import VertexStanding


_SECONDS_TO_SOLVE = 1.5
_Vertex = TypeVar("_Vertex")


@dataclass(frozen=True)
class SandboxState:
    """One entry of the undo history: an example, and the members whose π was picked, in order."""

    example: Example
    owners: Vertices = ()


@dataclass(frozen=True)
class SandboxResults:
    """What the engine says at once of an example.

    `fault` says why S is no k-plex. `budgeted` holds each bound's run against β, and is empty
    unless lb leaves S a budget.
    """

    standing: "VertexStanding"
    fault: str = ""
    budgeted: Mapping[str, Partition] = field(default_factory=dict)


@dataclass(frozen=True)
class ExactAnswers:
    """The two slow results: the best partition's bound, and the largest k-plex that holds S.

    `best_ub` is None if there were too many partitions to try. `is_proven` is false if the search
    for `optimum` ran out of time.
    """

    best_ub: int | None
    optimum: Vertices
    is_proven: bool


def example_of(graph: "Graph", k: int, S: Iterable[Vertex] = (), lb: int = 0) -> Example:
    """A graph as an example, with its labels as text. Refuses one that is too large."""
    _require_small(graph.vertex_count)
    edges = tuple((str(u), str(v)) for u, v in graph.edges())
    return Example(tuple(map(str, graph.labels)), edges, k, tuple(map(str, S)), lb)


def example_from(source: GraphSource) -> Example:
    """The example in a file or, if it holds a small graph, an example of that."""
    return source.example or example_of(
        source.load(), source.own_k or Example.k, source.own_members
    )


def with_typed(example: Example, text: str) -> Example:
    """Adds the edges and vertices of a text like `a-b b-c d`, or the misses of `p misses a b`."""
    if states_misses(text):
        return _with_misses(example, read_misses(text))
    names, edges = read_edges(text)
    vertices = tuple(dict.fromkeys([*example.vertices, *names]))
    _require_small(len(vertices))
    return replace(example, vertices=vertices, edges=distinct([*example.edges, *edges]))


def _with_misses(example: Example, misses: list[Edge]) -> Example:
    """Takes away the edge of each miss. A new vertex is joined to all that it does not miss."""
    vertices = tuple(dict.fromkeys([*example.vertices, *(v for pair in misses for v in pair)]))
    _require_small(len(vertices))
    earlier = other_pairs(example.vertices, example.edges)
    return replace(example, vertices=vertices, edges=other_pairs(vertices, [*earlier, *misses]))


def with_edge_toggled(example: Example, u: str, v: str) -> Example:
    others = tuple(edge for edge in example.edges if {*edge} != {u, v})
    return replace(example, edges=others if others != example.edges else (*others, (u, v)))


def toggled(S: tuple[_Vertex, ...], vertex: _Vertex) -> tuple[_Vertex, ...]:
    """S without the vertex if it is a member, and otherwise with it at the end."""
    return tuple(v for v in S if v != vertex) if vertex in S else (*S, vertex)


def without(example: Example, vertex: str) -> Example:
    """Deletes a vertex and its edges."""
    return replace(
        example,
        vertices=tuple(v for v in example.vertices if v != vertex),
        edges=tuple(edge for edge in example.edges if vertex not in edge),
        S=tuple(v for v in example.S if v != vertex),
    )


def renamed(example: Example, old: str, new: str) -> Example:
    if not new:
        raise InputError("type a name")
    if new != old and new in example.vertices:
        raise InputError(f"there is already a vertex {printable(new)}")

    def name(vertex: str) -> str:
        return new if vertex == old else vertex

    return replace(
        example,
        vertices=tuple(map(name, example.vertices)),
        edges=tuple((name(u), name(v)) for u, v in example.edges),
        S=tuple(map(name, example.S)),
    )


def _require_small(count: int) -> None:
    if count > MOST_VERTICES:
        raise InputError(f"the sandbox takes up to {MOST_VERTICES} vertices, not {count:,}")


def results_for(example: Example) -> SandboxResults:
    from kplex.explain.custom_node import budgeted_partitions, require_kplex
    from kplex_explorer.teaching.vertex_standing import VertexStanding

    graph, S, k = example.graph, example.S, example.k
    standing = VertexStanding.of(graph, S, k)
    try:
        require_kplex(graph, S, k)
    except InputError as error:
        return SandboxResults(standing, str(error))
    budgeted = budgeted_partitions(graph, S, k, example.lb) if 0 < len(S) <= example.lb else {}
    return SandboxResults(standing, budgeted=budgeted)


def solve_exactly(graph: "Graph", working: BoundWorking) -> ExactAnswers:
    from kplex.explain.custom_node import best_containing

    optimum = best_containing(graph, working.S, working.k, _SECONDS_TO_SOLVE)
    try:
        best_ub = len(working.S) + best_partition(working).total
    except TooLarge:
        best_ub = None
    return ExactAnswers(best_ub, optimum.vertices, optimum.proven)


def picks_of(working: BoundWorking, owners: Vertices) -> tuple[Part, ...]:
    """The parts that result from picking the π of each of `owners` in turn."""
    picks: list[Part] = []
    for owner in owners:
        picks.append(working.parts_after(picks)[working.S.index(owner)])
    return tuple(picks)


def bound_after(working: BoundWorking, picks: tuple[Part, ...]) -> int:
    """The upper bound after `picks`. A candidate in no picked part counts 1."""
    return len(working.S) + len(working.C) - sum(len(p.members) - p.cost for p in picks)


def budget_scene(
    working: BoundWorking, budgeted: Mapping[str, Partition], lb: int
) -> ArgumentScene:
    """The picture of how DisePUB spends β, with each bound's run on the ruler."""
    run = budgeted["dise"]
    bars = tuple(RulerBar.of(bound, working, each.parts) for bound, each in budgeted.items())
    ruler = Ruler(lb, bars, max(each.total for each in bars))
    decided = ArgumentScene(working, run.parts, plan=run.parts, ruler=ruler, is_decided=True)
    return replace(decided, singles=run.singles, B=run.rest)


def slide_of(example: Example, results: SandboxResults) -> Board:
    """The argument for an example's S as a figure: against its lb, or else all of DisePUB."""
    working, lb = results.standing.working, example.lb
    if working is None:
        raise InputError(f"there is no bound to draw, as {results.fault}")
    if not (working.S and working.C):
        lack = "S has no candidate" if working.S else "S is empty"
        raise InputError(f"there is no bound to draw, as {lack}")
    if results.budgeted:
        scene = budget_scene(working, results.budgeted, lb)
        text = f"The budget β = lb − |S| = {lb - len(working.S)} " + (
            f"leaves B = {braced(scene.B, 12)}, so the search branches on B."
            if scene.B
            else "covers all of C, so B is empty and the node is pruned."
        )
    else:
        parts = working.partitions["dise"].parts
        scene = ArgumentScene(working, parts, plan=parts, is_decided=True)
        text = f"DisePUB gives ub = {working.sum_of('dise')}. PUB gives {working.ub['pub']}."
    status = f"k = {example.k} · S = {braced(working.S, 12)}" + f" · lb = {lb}" * bool(lb)
    return Board(printable(example.title) or "An example", status, StepCaption("", text), scene)


def numbers_line(example: Example, results: SandboxResults | None) -> str:
    """The status line: k, |S| and lb, and β and B if there is a budget."""
    line = f"k = {example.k} · |S| = {len(example.S)} · "
    line += f"lb = {example.lb}" if example.lb else "no lb"
    if results and results.budgeted:
        B = results.budgeted["dise"].rest
        line += f" · β = {example.lb - len(example.S)} · B = {braced(B, 4)}"
    return line


def bounds_table(
    working: BoundWorking, picks: tuple[Part, ...], exact: ExactAnswers | None
) -> TableScene:
    """Compares the student's picks with the three bounds and the exact answers."""
    largest = bound_after(working, ())

    def row(
        name: str, value: int | None, role: Role, remark: str = "", sign: str = ""
    ) -> TableSceneRow:
        if value is None:
            return TableSceneRow((name, "?", remark), Role.DROPPED)
        return TableSceneRow((name, f"{sign}{value}", f"{bar(value, largest)} {remark}"), role)

    rows = [row("your picks", bound_after(working, picks) if picks else None, Role.PICKED)]
    rows += [row(BOUNDS[name].title, working.ub[name], Role.CANDIDATE) for name in BOUNDS]
    if exact is None:
        rows += [row(name, None, Role.OTHER, "…") for name in ("best partition", "true optimum")]
    else:
        too_hard = "too many to try" if exact.best_ub is None else ""
        rows.append(row("best partition", exact.best_ub, Role.OTHER, too_hard))
        unproven = ("", "") if exact.is_proven else ("out of time", "≥")
        rows.append(row("true optimum", len(exact.optimum), Role.BEST, *unproven))
    return TableScene("How large can S grow?", ("", "size", ""), tuple(rows))


def in_one_row(scores: TableScene) -> TableScene:
    """The `bounds_table` as one row, for a short screen."""
    names, sizes, _ = zip(*(row.cells for row in scores.rows), strict=True)
    header = ("yours", *names[1:-1], "optimum")
    return TableScene(scores.title, header, (TableSceneRow(sizes, Role.CANDIDATE),))


def violators_table(standing: "VertexStanding") -> TableScene:
    """The members that miss too many, shown in place of the bounds."""
    rows = (
        TableSceneRow((v, listed(standing.missed[v], 4)), Role.VIOLATOR) for v in standing.violators
    )
    return TableScene("No bounds until S is a k-plex", ("member", "misses too many"), tuple(rows))
