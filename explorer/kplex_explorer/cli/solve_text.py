"""What `kplex solve` prints for people: one k-plex, a table by k, groups, or all the largest."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from rich.text import Text

from kplex.explain.node_facts import Vertices
from kplex.explain.sentences import vertices
from kplex.graph import Graph
from kplex.pieces import surely_connected_k
from kplex.progress.forecast import Forecast
from kplex.queries.all_largest import AllLargest
from kplex.queries.by_k import ResultsByK
from kplex.queries.groups import Groups
from kplex.reduce.levels import density
from kplex.result import Result
from kplex.text import counted, listed
from kplex_explorer.cli.rich_output import BLANK, facts, literal, show
from kplex_explorer.inputs.sources import quoted
from kplex_explorer.teaching.handouts.blocks import Block, Heading, Paragraph, TableBlock

_BAR_WIDTH, _SHARE_BAR_WIDTH = 16, 12
_MOST_ROWS, _MOST_NAMES = 10, 60
_GREEDY = (
    "Each group is sought among the vertices that those before it left. This is greedy as a whole: "
    "other disjoint groups may hold more vertices in all."
)


def show_answer(
    graph: Graph, answer: Result | ResultsByK | AllLargest | Groups, read_seconds: float
) -> None:
    """Print whichever kind of answer the command was asked for."""
    if isinstance(answer, Result):
        _show_solution(graph, answer, read_seconds)
    elif isinstance(answer, ResultsByK):
        _show_by_k(graph, answer)
    elif isinstance(answer, Groups):
        _show_groups(graph, answer)
    else:
        _show_all_largest(graph, answer)


def _show_solution(graph: Graph, result: Result, read_seconds: float) -> None:
    """Print the reductions, then the k-plex, so that a long table cannot scroll it away."""
    rows: list[Sequence[Text | str]] = [
        ("result", _verdict(result)),
        ("vertices", _names(result.vertices)),
        ("search", f"{counted(result.nodes, 'node')} on {counted(result.threads, 'thread')}"),
        ("time", f"{_duration(read_seconds)} to read, {_duration(result.seconds)} to search"),
    ]
    if result.optimal and 0 < result.size < graph.vertex_count:
        rows.insert(2, ("others", "there may be others as large; --all finds them"))
    if len(result.pieces) > 1:
        rows.insert(1, ("pieces", f"{_pieces(result)}. {_how_to_connect(result)}"))
    elif result.size > 1:
        rows.insert(1, ("shape", "connected: one piece"))
    if result.estimated_nodes and not result.optimal:
        rows.append(("outlook", _outlook(result.nodes, result.estimated_nodes, result.seconds)))
    heading = Heading(f"{graph.name} · {result.options}", is_title=True)
    show(heading, BLANK, _reductions(graph, result), BLANK, facts(rows))


def _verdict(result: Result) -> Text:
    if result.obstacle:
        return literal(result.obstacle, "bold yellow")
    found = f"a {result.options.k}-plex of {vertices(result.size)}"
    if result.optimal:
        return _result_line(found, "optimal")
    doubt = f"; upper bound {result.upper_bound:,} ({_stop_cause(result.stopped_by)})"
    return _result_line(found, "not proven", doubt)


def _pieces(result: Result) -> str:
    """Says that a k-plex is in several pieces, and how large they are."""
    sizes = result.pieces
    if len(sizes) > _MOST_ROWS:
        each = f"the largest of {vertices(sizes[0])}"
    else:
        each = f"of {listed([f'{size:,}' for size in sizes], _MOST_ROWS, str)} vertices"
    return f"not connected: {len(sizes):,} pieces, {each}, with no edge between them"


def _connected_from(k: int) -> str:
    return f"A k-plex is sure to be connected only from 2k − 1 = {2 * k - 1:,} vertices up."


def _how_to_connect(result: Result) -> str:
    """Advice on a k-plex in several pieces. It promises only what is proven."""
    k = result.options.k
    rule = _connected_from(k)
    sure = 1 if result.options.containing else surely_connected_k(result.pieces, k)
    # The largest piece may well be a k-plex for a k at which it is too large to fall apart.
    likely = min(k - 1, (result.pieces[0] + 1) // 2)
    if sure > 1:
        return f"{rule} With -k {sure}, a largest one is connected."
    if likely > 1:
        return f"{rule} Try a smaller k, such as -k {likely}."
    return f"{rule} Try a smaller k: with -k 1, it is always connected."


def _show_groups(graph: Graph, found: Groups) -> None:
    """Print each group with its members, and what the groups are as a whole."""
    first, rows = found.result, list[Sequence[Text | str]]()
    for number, group in enumerate(found.groups, 1):
        rows += [(f"group {number:,}", _verdict(group)), ("", _names(group.vertices))]
        if len(group.pieces) > 1:
            rows.append(("", literal(_pieces(group), "yellow")))
        rows.append(("", ""))
    covered = sum(group.size for group in found.groups)
    if not found.groups:
        rows.append(("result", _verdict(first)))
    else:
        whole = f"{counted(len(found.groups), 'group')} with {covered:,} of "
        whole += vertices(graph.vertex_count)
        if covered + len(first.options.avoiding) == graph.vertex_count:
            whole += "; no vertex is left for another"
        if found.stopped_by:
            whole += f"; stopped early ({_stop_cause(found.stopped_by)})"
        rows += [("in all", whole), ("method", _GREEDY)]
    if any(len(group.pieces) > 1 for group in found.groups):
        rows.append(("pieces", f"{_connected_from(first.options.k)} Try a smaller k."))
    rows.append(("time", f"{_duration(found.seconds)} to search"))
    show(Heading(f"{graph.name} · {first.options}", is_title=True), BLANK, facts(rows))


def _outlook(nodes: int, whole: int, seconds: float) -> str:
    """A sentence on how much of an unfinished search is left, of an estimated `whole` nodes."""
    forecast = Forecast(whole, nodes / whole, seconds * (whole - nodes) / max(1, nodes))
    return f"{forecast}, unless a larger k-plex turns up"


def _reductions(graph: Graph, result: Result) -> TableBlock:
    def row(name: str, n: int, m: int) -> list[str]:
        share = m / max(1, graph.edge_count)
        bar = "━" * round(share * _BAR_WIDTH)
        return [name, f"{n:,}", f"{m:,}", f"{density(n, m):.3f}", f"{share:.1%}", bar]

    rows = [row("input", graph.vertex_count, graph.edge_count)]
    rows += [
        row(f"left at lb {level.lb}", level.vertices, level.edges) for level in result.reductions
    ]
    return TableBlock("lrrrrl", ("graph", "vertices", "edges", "density", "edges left", ""), rows)


def _show_by_k(graph: Graph, table: ResultsByK) -> None:
    rows, notes = [], []
    for row in table.rows:
        result = row.result
        size = f"{row.size:,}" + f" to {result.upper_bound:,}" * (not result.optimal)
        rows.append(
            [
                str(row.k),
                size,
                f"{row.density:.3f}",
                _first_names(row.joins),
                _first_names(row.leaves),
            ]
        )
        if result.obstacle:
            notes.append(Paragraph(f"k={row.k}: {result.obstacle}"))
        if not result.optimal:
            notes.append(Paragraph(f"k={row.k} is not proven ({_stop_cause(result.stopped_by)})."))
        if len(result.pieces) > 1:
            notes.append(Paragraph(f"k={row.k} is {_pieces(result)}. {_how_to_connect(result)}"))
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


def _show_all_largest(graph: Graph, largest: AllLargest) -> None:
    """Print the largest k-plexes and how often each vertex is in one, then their count."""
    parts: list[Block] = [Heading(f"{graph.name} · {largest.result.options}", is_title=True), BLANK]
    if largest.count > 1:
        parts += [*_solutions(largest), BLANK, *_shares(largest), BLANK]
    rows: list[Sequence[Text | str]] = [("result", _all_largest_verdict(largest))]
    if largest.count:
        every = "in every one" if largest.complete else "in all so far"
        rows.append(
            (every if largest.count > 1 else "vertices", _names(largest.always) or "nobody")
        )
    if len((first := largest.result).pieces) > 1:
        which = "the first is " * (largest.count > 1)
        rows.append(("pieces", f"{which}{_pieces(first)}. {_how_to_connect(first)}"))
    if largest.sometimes:
        rows.append(("in some", vertices(len(largest.sometimes))))
    show(*parts, facts([*rows, ("time", f"{_duration(largest.seconds)} to search")]))


def _all_largest_verdict(largest: AllLargest) -> Text:
    result, k = largest.result, largest.result.options.k
    if not largest.count and largest.complete:
        return literal(result.obstacle or f"There is no such {k}-plex.", "bold yellow")
    found = f"{counted(largest.count, f'{k}-plex', f'{k}-plexes')} of {vertices(result.size)}"
    if largest.complete:
        return _result_line(found, "all the largest" if largest.count > 1 else "the only largest")
    doubt = "" if result.optimal else f"; the largest may have up to {result.upper_bound:,}"
    return _result_line(
        f"at least {found}", "incomplete", f" ({_stop_cause(largest.stopped_by)}){doubt}"
    )


def _solutions(largest: AllLargest) -> list[Block]:
    always = set(largest.always)
    rows = [
        [str(number), _first_names(tuple(v for v in members if v not in always))]
        for number, members in enumerate(largest.solutions[:_MOST_ROWS], 1)
    ]
    head = f"members besides the {len(always):,} in every one" if always else "members"
    table, more = TableBlock("rl", ("", head), rows), largest.count - len(rows)
    kept = "them all" if len(largest.solutions) == largest.count else f"{len(largest.solutions):,}"
    return [table, Paragraph(f"… and {more:,} more; --json lists {kept}.")] if more else [table]


def _shares(largest: AllLargest) -> list[Block]:
    """The table of vertices that are in some of the largest k-plexes, by how many."""
    some = [(n, who) for n, who in largest.by_frequency.items() if n < largest.count]
    rows = [
        [
            f"{n:,}",
            f"{n / largest.count:.1%}",
            "━" * round(_SHARE_BAR_WIDTH * n / largest.count),
            _first_names(who),
        ]
        for n, who in some[:_MOST_ROWS]
    ]
    table = TableBlock("rrll", ("in", "share", "", "vertices"), rows)
    rarer = sum(len(who) for _, who in some[_MOST_ROWS:])
    return [table, Paragraph(f"… and {vertices(rarer)} in fewer.")] if rarer else [table]


def _result_line(found: str, status: str, doubt: str = "") -> Text:
    """What was found, and its status: green if it is certain, yellow if there is a doubt."""
    style = "bold yellow" if doubt else "bold green"
    return Text.assemble(literal(found, "bold"), ", ", literal(status, style), literal(doubt))


def _stop_cause(stopped_by: str | None) -> str | None:
    return "Ctrl-C" if stopped_by == "cancelled" else stopped_by


def _names(members: Iterable[object]) -> str:
    return ", ".join(quoted(str(vertex)) for vertex in members)


def _duration(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:,.2f} s"


def _first_names(members: Vertices) -> str:
    more = len(members) - _MOST_NAMES
    return _names(members[:_MOST_NAMES]) + f" and {more:,} more" * (more > 0)
