"""Paints the shrinking: which property took the edges, and what is left, by community or round."""

import math

import numpy as np

from kplex_explorer.pictures.shrinking import ShrinkingScene
from kplex_explorer.pictures.text import compact, percent, round_step
from kplex_explorer.window.painting import marks
from kplex_explorer.window.painting.captions import LEADING, MARGIN, legend, rows, type_size
from kplex_explorer.window.painting.map_vertices import community_colour
from kplex_explorer.window.painting.svg import (
    SvgFigure,
    at,
    fitted,
    tag,
    text,
    width_of,
)

DEGREE_COLOUR, CONE_COLOUR, LEFT_COLOUR = "orange", "purple", "blue"


def paint_shrinking(scene: ShrinkingScene, width: float, height: float) -> SvgFigure:
    size = type_size(width, height)
    shares, top = _shares(scene, width - 2 * MARGIN, size)
    plot = (_communities if scene.communities else _plot)(
        scene, width - 2 * MARGIN, height - top - MARGIN, size
    )
    body = at(MARGIN, 0, shares) + at(MARGIN, top, plot)
    title = "What took the edges" + ", and which communities held out" * bool(scene.communities)
    return SvgFigure(title, width, height, body)


def _shares(scene: ShrinkingScene, width: float, size: float) -> tuple[str, float]:
    """A bar of all the edges, a row for each part of it, and the height of all that."""
    _, counts, reasons = zip(*scene.shares(), strict=True)
    spans = np.array([max(width * n / (sum(counts) or 1), 3 * (n > 0)) for n in counts])
    spans *= width / (spans.sum() or 1)
    painted, x, table = [text(0, size, f"Of {scene.edges:,} edges", size, "muted")], 0.0, []
    colours = (DEGREE_COLOUR, CONE_COLOUR, LEFT_COLOUR)
    for (name, count, reason), colour, span in zip(
        scene.shares(), colours, spans.tolist(), strict=True
    ):
        painted.append(marks.box(x, 1.9 * size, span - 1, 1.5 * size, colour, 3))
        x += span
        weight = "bold" * (count == max(counts))
        row = at(0.4 * size, 0, marks.swatch(colour, size)) + text(
            1.3 * size, 0, name, size, weight
        )
        row += text(14.4 * size, 0, percent(count, scene.edges), size, f"{colour} bold", "end")
        row += text(18.4 * size, 0, compact(count), size, "muted", "end")
        fits = 19.4 * size + 0.92 * width_of(max(reasons, key=len), size) <= width + size
        table.append(row + text(19.4 * size, 0, reason, size, "muted") * fits)
    return "".join(painted) + rows(table, 0, 3.7 * size, size), (4.1 + 3 * LEADING) * size


def _communities(scene: ShrinkingScene, width: float, height: float, size: float) -> str:
    """A row for each community: a bar of what is left of it, or when it went."""
    fitting_all = height / (LEADING * (len(scene.communities) + 1.1))
    size = max(min(0.85 * size, fitting_all), 13)
    listed = scene.community_rows(int(height / (LEADING * size)) - 1)
    shown = [row for row in listed if row]
    if not shown:
        return ""
    states = size + max(width_of(row.state, size) for row in shown)
    names = min(size + max(width_of(row.name, size) for row in shown), width - states)
    span = width - names - states
    heading = "vertices left"
    table = [text(0, 0, "community", size, "muted") + text(width, 0, heading, size, "muted", "end")]
    for row in listed:
        if row is None:
            table.append(text(0, 0, f"… {len(scene.communities) - len(shown)} more", size, "muted"))
            continue
        colour = community_colour(row.colour)
        line = text(0, 0, fitted(row.name, names, size), size, colour)
        if row.left and span > size:
            line += marks.box(names, -0.3 * size, span, 0.6 * size, colour, 2, 0.2)
            filled = max(2, span * row.left / row.size)
            line += marks.box(names, -0.3 * size, filled, 0.6 * size, colour, 2)
        table.append(line + text(width, 0, row.state, size, "text" if row.left else "muted", "end"))
    return rows(table, 0, 0, size)


def _plot(scene: ShrinkingScene, width: float, height: float, size: float) -> str:
    """Plots what each round left, on a logarithmic axis that has 0 at its foot."""
    sizes, small = np.array(scene.sizes()), max(0.8 * size, 13)
    rounds = len(sizes) - 1
    if not rounds:
        return text(0, size, "Nothing is removed yet.", size, "muted")
    left, right, top, floor = 3.7 * small, width - small, 3.2 * small, height - 1.4 * small
    if floor - top < 2 * small:
        return ""
    logs = np.log10(np.maximum(sizes, 0.3))
    low = float(logs.min() if logs.min() < 0 else math.floor(logs.min()))
    high = max(float(logs.max()), low + 1)
    xs = np.linspace(left, right, rounds + 1)
    ys = floor - (logs - low) * (floor - top) / (high - low)

    keys = [
        (marks.line_sign(size, LEFT_COLOUR), "edges left"),
        (marks.line_sign(size, "green"), "vertices left"),
    ]
    painted = [
        rows(legend(keys, width, size), 0, 0, size),
        _bands(scene, xs.tolist(), top, floor, small),
    ]
    decades = math.ceil((high - low) * 1.5 * small / (floor - top))
    ticks = {compact(10**p): float(p) for p in range(math.ceil(low), int(high) + 1, decades)}
    ticks |= {"0": low} if low < 0 and -low * (floor - top) / (high - low) > small else {}
    for label, power in ticks.items():
        y = floor - (power - low) * (floor - top) / (high - low)
        painted.append(marks.lines([(left, y, right, y)], 1, "faint", 0.6))
        painted.append(text(left - 10, y, label, small, "muted", "end"))
    step = int(round_step(max(1, 3.5 * small * rounds / max(right - left, 1))))
    painted.append(text(0, floor + small, "round", small, "muted"))
    painted += [
        text(xs[i], floor + small, i, small, "muted", "middle")
        for i in range(step, rounds + 1, step)
    ]
    now = float(np.interp(scene.rounds_done, range(rounds + 1), xs))
    painted.append(at(now, 0, marks.lines([(0, top, 0, floor)], 1.5, "text"), key="now"))
    for column, colour in enumerate(("green", LEFT_COLOUR)):
        y = float(np.interp(now, xs, ys[:, column]))
        course = np.column_stack([xs, ys[:, column]])
        for points, opacity in ((course, 0.5), (np.vstack([course[xs < now], (now, y)]), 1)):
            path = "M" + "L".join(f"{a:.1f} {b:.1f}" for a, b in points.tolist())
            painted.append(marks.stroke(path, size / 6, colour, opacity))
        painted.append(
            at(now, y, tag("circle", r=size / 3.2, fill="currentColor"), classes=colour, key=colour)
        )
    return "".join(painted)


def _bands(scene: ShrinkingScene, xs: list[float], top: float, floor: float, size: float) -> str:
    """The rounds at each lb, under its name wherever that has room."""
    painted, first, free = [], 0, 0.0
    for i, level in enumerate(level for level in scene.levels if level.rounds):
        start, end, label = xs[first], xs[first + len(level.rounds)], f"lb {level.lb}"
        painted.append(
            marks.box(start, top, end - start, floor - top, "link", None, (0.14, 0.05)[i % 2])
        )
        if free <= start <= xs[-1] + size - width_of(label, size):
            colour = "text bold" if level.lb == scene.shown_lb else "muted"
            painted.append(text(start, top - 0.7 * size, label, size, colour))
            free = start + width_of(label, size) + size / 2
        first += len(level.rounds)
    return "".join(painted)
