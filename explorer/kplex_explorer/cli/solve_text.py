"""What `kplex solve` prints for people.

What `kplex solve` prints for people when there are several answers: by k, or all the largest.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from rich.text import Text

from kplex.explain.node_facts import Vertices
from kplex.explain.sentences import vertices
from kplex.progress.forecast import Forecast
from kplex.queries.by_k import ResultsByK
from kplex.reduce.levels import density
from kplex.result import Result
from kplex.text import counted
from kplex_explorer.cli.rich_output import BLANK, facts, literal, show
from kplex_explorer.inputs.sources import quoted
from kplex_explorer.teaching.handouts.blocks import Block, Heading, Paragraph, TableBlock

if TYPE_CHECKING:
    from kplex.graph import Graph
    from kplex.queries.all_largest import AllLargest

_BAR_WIDTH = 16


def show_solution(graph: "Graph", result: Result, read_seconds: float) -> None:
    """The answer comes last, where a long table cannot scroll it away."""
    rows: list[Sequence[Text | str]] = [
        ("result", _verdict(result)),
        ("vertices", names(result.vertices)),
        ("search", f"{counted(result.nodes, 'node')} on {counted(result.threads, 'thread')}"),
        ("time", f"{duration(read_seconds)} to read, {duration(result.seconds)} to search"),
    ]
    if result.optimal and 0 < result.size < graph.vertex_count:
        rows.insert(2, ("others", "there may be others as large; --all finds them"))
    if result.estimated_nodes and not result.optimal:
        rows.append(("outlook", _outlook(result.nodes, result.estimated_nodes, result.seconds)))
    heading = Heading(f"{graph.name} · {result.options}", is_title=True)
    show(heading, BLANK, _reductions(graph, result), BLANK, facts(rows))


def _verdict(result: Result) -> Text:
    if result.obstacle:
        return literal(result.obstacle, "bold yellow")
    found = f"a {result.options.k}-plex of {vertices(result.size)}"
    if result.optimal:
        return Text.assemble(literal(found, "bold"), ", ", literal("optimal", "bold green"))
    return Text.assemble(
        literal(found, "bold"),
        ", ",
        literal("not proven", "bold yellow"),
        literal(f"; upper bound {result.upper_bound:,} ({cause_of(result.stopped_by)})"),
    )


def _outlook(nodes: int, whole: int, seconds: float) -> str:
    forecast = Forecast(whole, nodes / whole, seconds * (whole - nodes) / max(1, nodes))
    return f"{forecast}, unless a larger k-plex turns up"


def cause_of(stopped_by: str | None) -> str | None:
    return "Ctrl-C" if stopped_by == "cancelled" else stopped_by


def names(members: Iterable[object]) -> str:
    return ", ".join(quoted(str(vertex)) for vertex in members)


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:,.2f} s"


def _reductions(graph: "Graph", result: Result) -> TableBlock:
    def row(name: str, n: int, m: int) -> list[str]:
        share = m / max(1, graph.edge_count)
        bar = "━" * round(share * _BAR_WIDTH)
        return [name, f"{n:,}", f"{m:,}", f"{density(n, m):.3f}", f"{share:.1%}", bar]

    rows = [row("input", graph.vertex_count, graph.edge_count)]
    rows += [row(f"lb {level.lb}", level.vertices, level.edges) for level in result.reductions]
    return TableBlock("lrrrrl", ("graph", "vertices", "edges", "density", "edges left", ""), rows)


_MOST_ROWS, _MOST_NAMES, _SHARE_BAR_WIDTH = 10, 60, 12


def show_several(graph: "Graph", answer: "ResultsByK | AllLargest") -> None:
    if isinstance(answer, ResultsByK):
        _show_by_k(graph, answer)
    else:
        _show_optima(graph, answer)


def _show_by_k(graph: "Graph", table: ResultsByK) -> None:
    rows, notes = [], []
    for row in table.rows:
        result = row.result
        size = f"{row.size:,}" + f" to {result.upper_bound:,}" * (not result.optimal)
        rows.append([str(row.k), size, f"{row.density:.3f}", _few(row.joins), _few(row.leaves)])
        if result.obstacle:
            notes.append(Paragraph(f"k={row.k}: {result.obstacle}"))
        if not result.optimal:
            notes.append(Paragraph(f"k={row.k} is not proven ({cause_of(result.stopped_by)})."))
    options = replace(table.rows[0].result.options, k=1)
    ks = ",".join(str(row.k) for row in table.rows)
    show(
        Heading(f"{graph.name} · k={ks}{str(options).removeprefix('k=1')}", is_title=True),
        BLANK,
        TableBlock("rrrll", ("k", "size", "density", "joins", "leaves"), rows),
        BLANK,
        *notes,
        Paragraph("Each row is one k-plex. Others may be as large: --all finds them for one k."),
    )


def _show_optima(graph: "Graph", optima: "AllLargest") -> None:
    """The count comes last, where the tables cannot scroll it away."""
    parts: list[Block] = [Heading(f"{graph.name} · {optima.result.options}", is_title=True), BLANK]
    if optima.count > 1:
        parts += [*_solutions(optima), BLANK, *_shares(optima), BLANK]
    rows: list[Sequence[Text | str]] = [("result", _all_largest_verdict(optima))]
    if optima.count:
        every = "in every one" if optima.complete else "in all so far"
        rows.append((every if optima.count > 1 else "vertices", names(optima.always) or "nobody"))
    if optima.sometimes:
        rows.append(("in some", vertices(len(optima.sometimes))))
    show(*parts, facts([*rows, ("time", f"{duration(optima.seconds)} to search")]))


def _all_largest_verdict(optima: "AllLargest") -> Text:
    result, k = optima.result, optima.result.options.k
    if not optima.count and optima.complete:
        return literal(result.obstacle or f"There is no such {k}-plex.", "bold yellow")
    found = f"{counted(optima.count, f'{k}-plex', f'{k}-plexes')} of {vertices(result.size)}"
    if optima.complete:
        which = "all the largest" if optima.count > 1 else "the only largest"
        return Text.assemble(literal(found, "bold"), ", ", literal(which, "bold green"))
    doubt = "" if result.optimal else f"; the largest may have up to {result.upper_bound:,}"
    return Text.assemble(
        literal(f"at least {found}", "bold"),
        ", ",
        literal("incomplete", "bold yellow"),
        literal(f" ({cause_of(optima.stopped_by)}){doubt}"),
    )


def _solutions(optima: "AllLargest") -> list[Block]:
    always = set(optima.always)
    rows = [
        [str(number), _few(tuple(v for v in members if v not in always))]
        for number, members in enumerate(optima.solutions[:_MOST_ROWS], 1)
    ]
    head = f"members besides the {len(always):,} in every one" if always else "members"
    table, more = TableBlock("rl", ("", head), rows), optima.count - len(rows)
    kept = "them all" if len(optima.solutions) == optima.count else f"{len(optima.solutions):,}"
    return [table, Paragraph(f"… and {more:,} more; --json lists {kept}.")] if more else [table]


def _shares(optima: "AllLargest") -> list[Block]:
    some = [(n, who) for n, who in optima.by_frequency.items() if n < optima.count]
    rows = [
        [
            f"{n:,}",
            f"{n / optima.count:.1%}",
            "━" * round(_SHARE_BAR_WIDTH * n / optima.count),
            _few(who),
        ]
        for n, who in some[:_MOST_ROWS]
    ]
    table = TableBlock("rrll", ("in", "share", "", "vertices"), rows)
    rarer = sum(len(who) for _, who in some[_MOST_ROWS:])
    return [table, Paragraph(f"… and {vertices(rarer)} in fewer.")] if rarer else [table]


def _few(members: Vertices) -> str:
    more = len(members) - _MOST_NAMES
    return names(members[:_MOST_NAMES]) + f" and {more:,} more" * (more > 0)
