"""The changes that the sandbox makes to an example. Each returns a new one.

What the sandbox holds, and what the engine makes of it. Importing this loads no kernel.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from kplex.errors import InputError, TooLarge
from kplex.explain.best_partition import best_partition
from kplex.explain.node_facts import BoundWorking, Part, Partition, Vertex, Vertices
from kplex.options import BOUNDS
from kplex.text import braced, listed, printable
from kplex_explorer.inputs.example import MOST_VERTICES, Example
from kplex_explorer.inputs.sources import GraphSource
from kplex_explorer.inputs.typed_text import distinct, read_edges
from kplex_explorer.pictures.argument import ArgumentScene
from kplex_explorer.pictures.roles import Role
from kplex_explorer.pictures.ruler import Ruler, RulerBar
from kplex_explorer.pictures.table import SceneRow, TableScene, bar

if TYPE_CHECKING:
    from kplex.graph import Graph
    from kplex_explorer.teaching.vertex_standing import VertexStanding


def example_of(graph: "Graph", k: int, S: Iterable[Vertex] = (), lb: int = 0) -> Example:
    _require_small(graph.vertex_count)
    edges = tuple((str(u), str(v)) for u, v in graph.edges())
    return Example(tuple(map(str, graph.labels)), edges, k, tuple(map(str, S)), lb)


def example_from(source: GraphSource) -> Example:
    """An example's file, or any small graph."""
    return source.example or example_of(source.load(), source.own_k or Example.k)


def with_typed(example: Example, text: str) -> Example:
    names, edges = read_edges(text)
    vertices = tuple(dict.fromkeys([*example.vertices, *names]))
    _require_small(len(vertices))
    return replace(example, vertices=vertices, edges=distinct([*example.edges, *edges]))


def with_edge_toggled(example: Example, u: str, v: str) -> Example:
    others = tuple(edge for edge in example.edges if {*edge} != {u, v})
    return replace(example, edges=others if others != example.edges else (*others, (u, v)))


def with_member_toggled(example: Example, vertex: str) -> Example:
    others = tuple(v for v in example.S if v != vertex)
    return replace(example, S=others if vertex in example.S else (*others, vertex))


def without(example: Example, vertex: str) -> Example:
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


_SECONDS_TO_SOLVE = 1.5


@dataclass(frozen=True)
class SandboxState:
    """`owners` holds the picks."""

    example: Example
    owners: Vertices = ()


@dataclass(frozen=True)
class SandboxResults:
    """`fault` says why S is no k-plex. `budgeted` is empty unless lb leaves S a budget."""

    roster: "VertexStanding"
    fault: str = ""
    budgeted: Mapping[str, Partition] = field(default_factory=dict)


@dataclass(frozen=True)
class ExactAnswers:
    """The two slow answers. `best_ub` is None if it was too hard to find."""

    best_ub: int | None
    optimum: Vertices
    is_proven: bool


def examine(example: Example) -> SandboxResults:
    from kplex.explain.custom_node import require_kplex, spend_budget
    from kplex_explorer.teaching.vertex_standing import VertexStanding

    graph, S, k = example.graph, example.S, example.k
    roster = VertexStanding.of(graph, S, k)
    try:
        require_kplex(graph, S, k)
    except InputError as error:
        return SandboxResults(roster, str(error))
    has_budget = 0 < len(S) <= example.lb
    return SandboxResults(
        roster, budgeted=spend_budget(graph, S, k, example.lb) if has_budget else {}
    )


def spending(working: BoundWorking, budgeted: Mapping[str, Partition], lb: int) -> ArgumentScene:
    """DisePUB's run against the budget, with each bound's run on the ruler."""
    run = budgeted["dise"]
    bars = tuple(RulerBar.of(bound, working, each.parts) for bound, each in budgeted.items())
    ruler = Ruler(lb, bars, max(each.total for each in bars))
    decided = ArgumentScene(working, run.parts, plan=run.parts, ruler=ruler, is_decided=True)
    return replace(decided, singles=run.singles, B=run.rest)


def numbers_line(example: Example, findings: SandboxResults | None) -> str:
    line = f"k = {example.k} · |S| = {len(example.S)} · "
    line += f"lb = {example.lb}" if example.lb else "no lb"
    if findings and findings.budgeted:
        B = findings.budgeted["dise"].rest
        line += f" · β = {example.lb - len(example.S)} · B = {braced(B, 4)}"
    return line


def solve_exactly(graph: "Graph", working: BoundWorking) -> ExactAnswers:
    from kplex.explain.custom_node import best_containing

    optimum = best_containing(graph, working.S, working.k, _SECONDS_TO_SOLVE)
    try:
        best_ub = len(working.S) + best_partition(working).total
    except TooLarge:
        best_ub = None
    return ExactAnswers(best_ub, optimum.vertices, optimum.proven)


def picks_of(working: BoundWorking, owners: Vertices) -> tuple[Part, ...]:
    picks: list[Part] = []
    for owner in owners:
        picks.append(working.parts_after(picks)[working.S.index(owner)])
    return tuple(picks)


def bound_after(working: BoundWorking, picks: tuple[Part, ...]) -> int:
    """Each candidate in no picked part still counts 1."""
    return len(working.S) + len(working.C) - sum(len(p.members) - p.cost for p in picks)


def scoreboard(
    working: BoundWorking, picks: tuple[Part, ...], exact: ExactAnswers | None
) -> TableScene:
    largest = bound_after(working, ())

    def row(name: str, value: int | None, role: Role, remark: str = "", sign: str = "") -> SceneRow:
        if value is None:
            return SceneRow((name, "?", remark), Role.DROPPED)
        return SceneRow((name, f"{sign}{value}", f"{bar(value, largest)} {remark}"), role)

    rows = [row("your picks", bound_after(working, picks), Role.PICKED)]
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
    """The scoreboard for a short screen, where the argument needs the room."""
    names, sizes, _ = zip(*(row.cells for row in scores.rows), strict=True)
    header = ("yours", *names[1:-1], "optimum")
    return TableScene(scores.title, header, (SceneRow(sizes, Role.CANDIDATE),))


def faults(roster: "VertexStanding") -> TableScene:
    rows = tuple(
        SceneRow((v, listed(roster.missed[v], 4)), Role.VIOLATOR) for v in roster.violators
    )
    return TableScene("No bounds until S is a k-plex", ("member", "misses too many"), rows)
