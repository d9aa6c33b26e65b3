"""What `kplex solve` prints for people."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from rich.text import Text

from kplex.explaining.narration import vertices
from kplex.gauging.forecast import Forecast
from kplex.levels import density
from kplex.result import Result
from kplex.text import counted
from kplex_explorer.cli.display import BLANK, facts, literal, show
from kplex_explorer.inputs.sources import quoted
from kplex_explorer.teaching.handouts.blocks import Heading, Table

if TYPE_CHECKING:
    from kplex.graph import Graph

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


def _reductions(graph: "Graph", result: Result) -> Table:
    def row(name: str, n: int, m: int) -> list[str]:
        share = m / max(1, graph.edge_count)
        bar = "━" * round(share * _BAR_WIDTH)
        return [name, f"{n:,}", f"{m:,}", f"{density(n, m):.3f}", f"{share:.1%}", bar]

    rows = [row("input", graph.vertex_count, graph.edge_count)]
    rows += [row(f"lb {level.lb}", level.vertices, level.edges) for level in result.reductions]
    return Table("lrrrrl", ("graph", "vertices", "edges", "density", "edges left", ""), rows)
