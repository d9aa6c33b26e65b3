"""The shrinking in figures: which property took the edges, the size at each lb, and a plot."""

import math

import numpy as np
from rich.style import Style

from kplex.reduce.levels import density
from kplex_explorer.pictures.shrinking import ShrinkingScene
from kplex_explorer.pictures.text import compact, percent
from kplex_explorer.terminal.painting.canvas import Canvas
from kplex_explorer.terminal.painting.map import property_signs
from kplex_explorer.terminal.palette import Palette

_HEADINGS = ("lb", "vertices", "edges", "density", "rounds")
_REASONS = ("too few neighbours", "too few common neighbours", "")
_DECADES = [f"{digits}{unit}" for unit in ("", "k", "M", "G") for digits in (1, 10, 100)]


def draw_shares(canvas: Canvas, scene: ShrinkingScene, palette: Palette) -> int:
    """A bar of all the edges, and a line for each part of it. Returns the rows taken."""
    counts = (scene.now.by_degree, scene.now.by_cone, scene.now.edges)
    signs = (*property_signs(palette), ("█", palette.heat[-5]))
    width, y = canvas.width, 0
    if canvas.height >= 7:
        canvas.write(0, 0, f"Of {scene.edges:,} edges", palette.muted)
        y = 1
    x = 0
    for (glyph, style), cells in zip(signs, _apportion(counts, width), strict=True):
        x = canvas.write(x, y, glyph * cells, style + Style(reverse=glyph != "█"))
    names = ("Property 1 took", "Property 2 took", "still left")
    for sign, name, count, reason in zip(signs, names, counts, _REASONS, strict=True):
        y += 1
        text = f"{name:<15} {percent(count, scene.edges):>5}"
        x = canvas.write(canvas.write(0, y, *sign) + 1, y, text, palette.text)
        is_beside = width >= x + 2 + len(_REASONS[1])
        if width >= x + 7 + is_beside * (2 + len(_REASONS[1])):
            x = canvas.write(x, y, f"{compact(count):>7}", palette.muted)
        if is_beside:
            canvas.write(x + 2, y, reason, palette.muted)
        elif reason and canvas.height >= 7 and width >= 2 + len(_REASONS[1]):
            y += 1
            canvas.write(2, y, reason, palette.muted)
    return y + 1


def _apportion(counts: tuple[int, ...], cells: int) -> list[int]:
    """In proportion, but with a cell for any part that is not empty."""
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


def draw_rounds(scene: ShrinkingScene, width: int, height: int, palette: Palette) -> Canvas:
    """What is left after each round, on a logarithmic axis. Ticks are whole cells apart."""
    canvas, sizes = Canvas(width, height), np.array(scene.sizes())
    looks = (("edges", 1, palette.heat[-5], 1), ("vertices", 0, palette.good, 2))
    keys = [(("⠒⠂"[every - 1] * 2, style), (name, style)) for name, _, style, every in looks]
    canvas.legend(0, keys)
    rows, left, rounds = height - 3, 5, len(sizes) - 1
    if not rounds:
        canvas.write(0, 1, "Nothing is removed yet.", palette.muted)
    if rows < 2 or width < left + 8 or not rounds:
        return canvas
    logs = np.log10(np.maximum(sizes, 1))
    low, high = int(logs.min()), max(math.ceil(logs.max()), int(logs.min()) + 1)
    decades, steps, rows_a_tick = _even_decades(high - low, rows - 1)
    rows, low = steps * rows_a_tick + 1, max(0, high - steps * decades)
    columns = width - left
    rounds_a_tick, columns_a_tick = _even_ticks(rounds, columns - 1)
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
    canvas.paste(left, 1, area)
    for row in range(rows):
        tick, rest = divmod(rows - 1 - row, rows_a_tick)
        label = "" if rest else _DECADES[min(low + tick * decades, len(_DECADES) - 1)]
        canvas.write(0, 1 + row, label.rjust(left - 1), palette.muted)
        canvas.write(left - 1, 1 + row, "│" if rest else "┤", palette.link)
    rule = "".join("─" if column % columns_a_tick else "┬" for column in range(columns))
    canvas.write(left - 1, rows + 1, "└", palette.link)
    for column, stroke in enumerate(rule):
        look = ("▲", palette.text) if column == now // 2 else (stroke, palette.link)
        canvas.write(left + column, rows + 1, *look)
    canvas.write(0, rows + 2, "round", palette.muted)
    for tick, column in enumerate(range(left, width, columns_a_tick)):
        label = str(tick * rounds_a_tick)
        start = min(column - len(label) // 2, width - len(label))
        if tick and canvas.is_free(start, rows + 2, len(label), 1):
            canvas.write(start, rows + 2, label, palette.muted)
    if canvas.is_free(width - 5, 0, 5, margin=1):
        canvas.write(width - 5, 0, "▲ now", palette.text)
    return canvas


def _even_decades(span: int, rows: int) -> tuple[int, int, int]:
    """The decades between ticks that make the plot tallest, the steps, and the rows of each."""
    choices = [(decades, math.ceil(span / decades)) for decades in range(1, span + 1)]
    fitting = [
        (d, steps, rows // steps) for d, steps in choices if min(2, span, rows) <= steps <= rows
    ]
    return max(fitting, key=lambda choice: choice[2] / choice[0])


def _even_ticks(rounds: int, columns: int) -> tuple[int, int]:
    """The least round number of rounds between ticks that leaves room for labels, and columns."""
    steps = (factor * 10**power for power in range(12) for factor in (1, 2, 5))
    step = next(step for step in steps if columns * step // rounds >= len(str(rounds)) + 3)
    return step, columns * step // rounds
