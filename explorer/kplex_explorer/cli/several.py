"""What `kplex solve` prints for people when there are several answers: by k, or all the largest."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from rich.text import Text

from kplex.by_k import ByK
from kplex.explaining.narration import vertices
from kplex.explaining.working import Vertices
from kplex.text import counted
from kplex_explorer.cli.display import BLANK, facts, literal, show
from kplex_explorer.cli.solution import cause_of, duration, names
from kplex_explorer.teaching.handouts.blocks import Block, Heading, Paragraph, Table

if TYPE_CHECKING:
    from kplex.graph import Graph
    from kplex.optima import Optima

_MOST_ROWS, _MOST_NAMES, _BAR_WIDTH = 10, 60, 12


def show_several(graph: "Graph", answer: "ByK | Optima") -> None:
    if isinstance(answer, ByK):
        _show_by_k(graph, answer)
    else:
        _show_optima(graph, answer)


def _show_by_k(graph: "Graph", table: ByK) -> None:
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
        Table("rrrll", ("k", "size", "density", "joins", "leaves"), rows),
        BLANK,
        *notes,
        Paragraph("Each row is one k-plex. Others may be as large: --all finds them for one k."),
    )


def _show_optima(graph: "Graph", optima: "Optima") -> None:
    """The count comes last, where the tables cannot scroll it away."""
    parts: list[Block] = [Heading(f"{graph.name} · {optima.result.options}", is_title=True), BLANK]
    if optima.count > 1:
        parts += [*_solutions(optima), BLANK, *_shares(optima), BLANK]
    rows: list[Sequence[Text | str]] = [("result", _verdict(optima))]
    if optima.count:
        every = "in every one" if optima.complete else "in all so far"
        rows.append((every if optima.count > 1 else "vertices", names(optima.always) or "nobody"))
    if optima.sometimes:
        rows.append(("in some", vertices(len(optima.sometimes))))
    show(*parts, facts([*rows, ("time", f"{duration(optima.seconds)} to search")]))


def _verdict(optima: "Optima") -> Text:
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


def _solutions(optima: "Optima") -> list[Block]:
    always = set(optima.always)
    rows = [
        [str(number), _few(tuple(v for v in members if v not in always))]
        for number, members in enumerate(optima.solutions[:_MOST_ROWS], 1)
    ]
    head = f"members besides the {len(always):,} in every one" if always else "members"
    table, more = Table("rl", ("", head), rows), optima.count - len(rows)
    kept = "them all" if len(optima.solutions) == optima.count else f"{len(optima.solutions):,}"
    return [table, Paragraph(f"… and {more:,} more; --json lists {kept}.")] if more else [table]


def _shares(optima: "Optima") -> list[Block]:
    some = [(n, who) for n, who in optima.by_frequency.items() if n < optima.count]
    rows = [
        [f"{n:,}", f"{n / optima.count:.1%}", "━" * round(_BAR_WIDTH * n / optima.count), _few(who)]
        for n, who in some[:_MOST_ROWS]
    ]
    table = Table("rrll", ("in", "share", "", "vertices"), rows)
    rarer = sum(len(who) for _, who in some[_MOST_ROWS:])
    return [table, Paragraph(f"… and {vertices(rarer)} in fewer.")] if rarer else [table]


def _few(members: Vertices) -> str:
    more = len(members) - _MOST_NAMES
    return names(members[:_MOST_NAMES]) + f" and {more:,} more" * (more > 0)
