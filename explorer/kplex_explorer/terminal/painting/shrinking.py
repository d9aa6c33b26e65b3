"""Paints the shrinking: which property took the edges, the size at each lb, and who held out."""

import math

import numpy as np
from rich.cells import cell_len
from rich.style import Style

from kplex.reduce.levels import density
from kplex_explorer.pictures.shrinking import ShrinkingScene
from kplex_explorer.pictures.text import clip, compact, percent, round_step
from kplex_explorer.terminal.painting.canvas import Canvas
from kplex_explorer.terminal.painting.map import property_signs
from kplex_explorer.terminal.painting.marks import ClickableCanvas
from kplex_explorer.terminal.painting.plot import draw_axes
from kplex_explorer.terminal.palette import Palette

_HEADINGS = ("lb", "vertices", "edges", "density", "rounds")
_DECADES = [f"{digits}{unit}" for unit in ("", "k", "M", "G") for digits in (1, 10, 100)]


def paint_levels(
    scene: ShrinkingScene, width: int, height: int, palette: Palette
) -> ClickableCanvas:
    """Which property took the edges, above a table of the levels. A row's target is its lb."""
    canvas = Canvas(width, height)
    lbs = draw_table(canvas, draw_shares(canvas, scene, palette) + (height >= 13), scene, palette)
    return ClickableCanvas(canvas, {(x, y): lb for y, lb in lbs.items() for x in range(width)})


def draw_shares(canvas: Canvas, scene: ShrinkingScene, palette: Palette) -> int:
    """A bar of all the edges, and a line for each part of it. Returns the rows taken."""
    _, counts, reasons = zip(*scene.shares(), strict=True)
    reason_width = 2 + max(map(len, reasons))
    signs = (*property_signs(palette), ("█", palette.heat[-5]))
    width, y = canvas.width, 0
    if canvas.height >= 7:
        canvas.write(0, 0, f"Of {scene.edges:,} edges", palette.muted)
        y = 1
    x = 0
    for (glyph, style), cells in zip(signs, _apportion(counts, width), strict=True):
        x = canvas.write(x, y, glyph * cells, style + Style(reverse=glyph != "█"))
    for sign, (name, count, reason) in zip(signs, scene.shares(), strict=True):
        y += 1
        text = f"{name:<15} {percent(count, scene.edges):>5}"
        x = canvas.write(canvas.write(0, y, *sign) + 1, y, text, palette.text)
        is_beside = width >= x + reason_width
        if width >= x + 7 + is_beside * reason_width:
            x = canvas.write(x, y, f"{compact(count):>7}", palette.muted)
        if is_beside:
            canvas.write(x + 2, y, reason, palette.muted)
        elif reason and canvas.height >= 7 and width >= reason_width:
            y += 1
            canvas.write(2, y, reason, palette.muted)
    return y + 1


def _apportion(counts: tuple[int, ...], cells: int) -> list[int]:
    """Shares out cells in proportion to the counts, with at least one for each that is not 0."""
    shares = [max(count > 0, round(cells * count / (sum(counts) or 1))) for count in counts]
    shares[counts.index(max(counts))] += (cells - sum(shares)) * any(counts)
    return shares


def draw_table(
    canvas: Canvas, top: int, scene: ShrinkingScene, palette: Palette
) -> dict[int, int | None]:
    """The rows around the lb on show, in as many columns as fit. Returns the lb of each row."""
    number = "{:,}".format if canvas.width >= 30 else compact
    levels = scene.table()
    rows = [
        (str(lb or "start"), number(n), number(m), f"{density(n, m):.4f}", str(rounds or ""))
        for lb, n, m, rounds in levels
    ]
    place, room = [level[0] for level in levels].index(scene.shown_lb), canvas.height - top - 1
    if room < 1:
        return {}
    first = max(0, min(place - room // 2, len(rows) - room))
    widths = [1 + max(map(len, column)) for column in zip(_HEADINGS, *rows, strict=True)]
    widths = [w for i, w in enumerate(widths) if sum(widths[: i + 1]) <= canvas.width]
    spare = min(2, (canvas.width - sum(widths)) // max(1, len(widths)))

    def line(row: tuple[str, ...]) -> str:
        return "".join(cell.rjust(w + spare) for cell, w in zip(row, widths, strict=False))[1:]

    canvas.write(1, top, line(_HEADINGS), palette.muted)
    shown = dict(enumerate(range(first, min(first + room, len(rows))), top + 1))
    for y, i in shown.items():
        style = palette.accent if i == place else palette.muted if i > place else palette.text
        canvas.write(0, y, ("▌" if i == place else " ") + line(rows[i]), style)
    return {y: levels[i][0] for y, i in shown.items()}


def paint_course(
    scene: ShrinkingScene, width: int, height: int, palette: Palette
) -> ClickableCanvas:
    """What is left of each community or, for a graph without any, of the whole by round."""
    return (paint_communities if scene.communities else paint_rounds)(scene, width, height, palette)


def paint_communities(
    scene: ShrinkingScene, width: int, height: int, palette: Palette
) -> ClickableCanvas:
    """A row for each community: a bar of what is left of it, or when it went."""
    canvas, rows = Canvas(width, height), scene.community_rows(height - 1)
    shown = [row for row in rows if row]
    names = max((cell_len(row.name) for row in shown), default=0)
    counts = max((len(row.state) for row in shown if row.left), default=0)
    cells = width - names - counts - 2
    heading = "vertices left"
    canvas.write(0, 0, "community", palette.muted)
    canvas.write(width - len(heading), 0, heading, palette.muted)
    for y, row in enumerate(rows, 1):
        if row is None:
            canvas.write(0, y, f"… {len(scene.communities) - len(shown)} more", palette.muted)
            continue
        style = palette.community(row.colour)
        canvas.write(0, y, clip(row.name, width - len(row.state) - 1), style)
        if row.left and cells > 2:
            filled = math.ceil(cells * row.left / row.size)
            x = canvas.write(names + 1, y, "━" * filled, style)
            canvas.write(x, y, "╌" * (cells - filled), palette.faint)
        ink = palette.text if row.left else palette.muted
        canvas.write(width - len(row.state), y, row.state, ink)
    return ClickableCanvas(canvas)


def paint_rounds(
    scene: ShrinkingScene, width: int, height: int, palette: Palette
) -> ClickableCanvas:
    """Plots what is left after each round, on a logarithmic axis. Ticks are whole cells apart."""
    canvas, sizes = Canvas(width, height), np.array(scene.sizes())
    looks = (("edges", 1, palette.heat[-5], 1), ("vertices", 0, palette.good, 2))
    keys = [(("⠒⠂"[every - 1] * 2, style), (name, style)) for name, _, style, every in looks]
    canvas.legend(0, keys)
    rows, left, rounds = height - 3, 5, len(sizes) - 1
    if not rounds:
        canvas.write(0, 1, "Nothing is removed yet.", palette.muted)
    if rows < 2 or width < left + 8 or not rounds:
        return ClickableCanvas(canvas)
    logs = np.log10(np.maximum(sizes, 1))
    low, high = int(logs.min()), max(math.ceil(logs.max()), int(logs.min()) + 1)
    decades, steps, rows_a_tick = _even_decades(high - low, rows - 1)
    rows, low = steps * rows_a_tick + 1, max(0, high - steps * decades)
    columns = width - left
    rounds_a_tick = int(round_step(max(1, (len(str(rounds)) + 3) * rounds / (columns - 1))))
    columns_a_tick = (columns - 1) * rounds_a_tick // rounds
    scale = 2 * columns_a_tick / rounds_a_tick

    area = Canvas(columns, rows)
    now = round(scene.rounds_done * scale)
    area.lines(np.array([[now, 0]]), np.array([[now, 4 * rows - 1]]), palette.text)
    x = np.rint(np.arange(rounds + 1) * scale).astype(int)
    y = 4 * rows - 3 - np.rint((logs - low) * 4 * rows_a_tick / decades).astype(int)
    for _, column, style, every in reversed(looks):
        dots = np.column_stack([x, y[:, column]])
        # Of the many rounds that share a dot, one is enough, and dotted lines stay dotted.
        dots = dots[[*np.unique(x // (2 * every), return_index=True)[1], rounds]]
        area.lines(dots[:-1], dots[1:], style, every=every)
    x_ticks = {
        x: str(i * rounds_a_tick or "") for i, x in enumerate(range(0, columns, columns_a_tick))
    }
    powers = {i * rows_a_tick: min(low + i * decades, len(_DECADES) - 1) for i in range(steps + 1)}
    canvas.write(0, rows + 2, "round", palette.muted)
    draw_axes(canvas, 1, area, x_ticks, {y: _DECADES[p] for y, p in powers.items()}, palette)
    canvas.write(left + now // 2, rows + 1, "▲", palette.text)
    if canvas.is_free(width - 5, 0, 5, margin=1):
        canvas.write(width - 5, 0, "▲ now", palette.text)
    return ClickableCanvas(canvas)


def _even_decades(span: int, rows: int) -> tuple[int, int, int]:
    """The decades between ticks that make the plot tallest, the steps, and the rows of each."""
    choices = [(decades, math.ceil(span / decades)) for decades in range(1, span + 1)]
    fitting = [
        (d, steps, rows // steps) for d, steps in choices if min(2, span, rows) <= steps <= rows
    ]
    return max(fitting, key=lambda choice: choice[2] / choice[0])
