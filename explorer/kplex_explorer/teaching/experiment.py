"""What the sandbox holds, and what the engine makes of it. Importing this loads no kernel."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from kplex.errors import InputError, TooLarge
from kplex.explaining.best_partition import best_partition
from kplex.explaining.working import Part, Partition, Vertices, Working
from kplex.options import BOUNDS
from kplex.text import braced, listed
from kplex_explorer.inputs.example import Example
from kplex_explorer.pictures.argument import PartitionScene
from kplex_explorer.pictures.roles import Role
from kplex_explorer.pictures.ruler import Bar, Ruler
from kplex_explorer.pictures.table import Row, Table, bar

if TYPE_CHECKING:
    from kplex.graph import Graph
    from kplex_explorer.teaching.roster import Roster

_SECONDS_TO_SOLVE = 1.5


@dataclass(frozen=True)
class Setup:
    """`owners` holds the picks."""

    example: Example
    owners: Vertices = ()


@dataclass(frozen=True)
class Findings:
    """`fault` says why S is no k-plex. `budgeted` is empty unless lb leaves S a budget."""

    roster: "Roster"
    fault: str = ""
    budgeted: Mapping[str, Partition] = field(default_factory=dict)


@dataclass(frozen=True)
class Exact:
    """The two slow answers. `best_ub` is None if it was too hard to find."""

    best_ub: int | None
    optimum: Vertices
    is_proven: bool


def examine(example: Example) -> Findings:
    from kplex.explaining.by_hand import require_kplex, spend_budget  # these load numba
    from kplex_explorer.teaching.roster import Roster

    graph, S, k = example.graph, example.S, example.k
    roster = Roster.of(graph, S, k)
    try:
        require_kplex(graph, S, k)
    except InputError as error:
        return Findings(roster, str(error))
    has_budget = 0 < len(S) <= example.lb
    return Findings(roster, budgeted=spend_budget(graph, S, k, example.lb) if has_budget else {})


def spending(working: Working, budgeted: Mapping[str, Partition], lb: int) -> PartitionScene:
    """DisePUB's run against the budget, with each bound's run on the ruler."""
    run = budgeted["dise"]
    bars = tuple(Bar.of(bound, working, each.parts) for bound, each in budgeted.items())
    ruler = Ruler(lb, bars, max(each.total for each in bars))
    decided = PartitionScene(working, run.parts, plan=run.parts, ruler=ruler, is_decided=True)
    return replace(decided, singles=run.singles, B=run.rest)


def numbers_line(example: Example, findings: Findings | None) -> str:
    line = f"k = {example.k} · |S| = {len(example.S)} · "
    line += f"lb = {example.lb}" if example.lb else "no lb"
    if findings and findings.budgeted:
        B = findings.budgeted["dise"].rest
        line += f" · β = {example.lb - len(example.S)} · B = {braced(B, 4)}"
    return line


def solve_exactly(graph: "Graph", working: Working) -> Exact:
    from kplex.explaining.by_hand import best_containing  # loads numba

    optimum = best_containing(graph, working.S, working.k, _SECONDS_TO_SOLVE)
    try:
        best_ub = len(working.S) + best_partition(working).total
    except TooLarge:
        best_ub = None
    return Exact(best_ub, optimum.vertices, optimum.proven)


def picks_of(working: Working, owners: Vertices) -> tuple[Part, ...]:
    picks: list[Part] = []
    for owner in owners:
        picks.append(working.parts_after(picks)[working.S.index(owner)])
    return tuple(picks)


def bound_after(working: Working, picks: tuple[Part, ...]) -> int:
    """Each candidate in no picked part still counts 1."""
    return len(working.S) + len(working.C) - sum(len(p.members) - p.cost for p in picks)


def scoreboard(working: Working, picks: tuple[Part, ...], exact: Exact | None) -> Table:
    largest = bound_after(working, ())

    def row(name: str, value: int | None, role: Role, remark: str = "", sign: str = "") -> Row:
        if value is None:
            return Row((name, "?", remark), Role.DROPPED)
        return Row((name, f"{sign}{value}", f"{bar(value, largest)} {remark}"), role)

    rows = [row("your picks", bound_after(working, picks), Role.PICKED)]
    rows += [row(BOUNDS[name].title, working.ub[name], Role.CANDIDATE) for name in BOUNDS]
    if exact is None:
        rows += [row(name, None, Role.OTHER, "…") for name in ("best partition", "true optimum")]
    else:
        too_hard = "too many to try" if exact.best_ub is None else ""
        rows.append(row("best partition", exact.best_ub, Role.OTHER, too_hard))
        unproven = ("", "") if exact.is_proven else ("out of time", "≥")
        rows.append(row("true optimum", len(exact.optimum), Role.BEST, *unproven))
    return Table("How large can S grow?", ("", "size", ""), tuple(rows))


def in_one_row(scores: Table) -> Table:
    """The scoreboard for a short screen, where the argument needs the room."""
    names, sizes, _ = zip(*(row.cells for row in scores.rows), strict=True)
    header = ("yours", *names[1:-1], "optimum")
    return Table(scores.title, header, (Row(sizes, Role.CANDIDATE),))


def faults(roster: "Roster") -> Table:
    rows = tuple(Row((v, listed(roster.missed[v], 4)), Role.VIOLATOR) for v in roster.violators)
    return Table("No bounds until S is a k-plex", ("member", "misses too many"), rows)
