"""Paints the account of a whole search: bars for each size of S, beside the findings."""

from kplex_explorer.pictures.account import COLUMNS, AccountScene
from kplex_explorer.pictures.text import compact
from kplex_explorer.terminal.painting.canvas import Canvas, Cell
from kplex_explorer.terminal.painting.marks import ClickableCanvas
from kplex_explorer.terminal.palette import Palette

_FINDINGS, _LABELS, _COUNT = 34, 6, 6
_EIGHTHS = " ▏▎▍▌▋▊▉"


def paint_account(
    scene: AccountScene, width: int, height: int, palette: Palette
) -> ClickableCanvas:
    """The target of each figure is its example node."""
    canvas, left = Canvas(width, height), max(0, width - _FINDINGS)
    targets = _draw_bars(canvas, scene, left - 2, palette)
    return ClickableCanvas(canvas, {**targets, **_draw_findings(canvas, scene, left, palette)})


def _draw_bars(
    canvas: Canvas, scene: AccountScene, width: int, palette: Palette
) -> dict[Cell, int]:
    rows, pitch = scene.size_rows(canvas.height - 1), (width - _LABELS) // len(COLUMNS)
    most, targets = max(row.counts[0] for row in rows), dict[Cell, int]()
    if pitch <= _COUNT + 1:
        return {}
    canvas.write(0, 0, "  |S|", palette.muted)
    for y, row in enumerate(rows, 1):
        canvas.write(0, y, f"{row.sizes:>5}", palette.muted)
    for i, (heading, colour) in enumerate(COLUMNS):
        x, style = _LABELS + i * pitch, palette.colours[colour]
        canvas.write(x, 0, f"{heading:>{_COUNT}}"[:pitch], style)
        for y, row in enumerate(rows, 1):
            count, example = row.counts[i], row.examples[i]
            figure = f"{compact(count):>{_COUNT}}"
            end = canvas.write(x, y, figure, palette.text if count else palette.muted)
            if example is not None:
                whole, rest = divmod(max(1, 8 * (pitch - _COUNT - 1) * count // most), 8)
                canvas.write(end + 1, y, ("█" * whole + _EIGHTHS[rest]).rstrip(), style)
                targets |= {(column, y): example for column in range(x, x + pitch)}
    return targets


def _draw_findings(
    canvas: Canvas, scene: AccountScene, x: int, palette: Palette
) -> dict[Cell, int]:
    sections, y, targets = scene.sections(), 0, dict[Cell, int]()
    has_room = sum(len(findings) + 2 for _, findings in sections) <= canvas.height + 1
    for heading, findings in sections:
        canvas.write(x, y, heading, palette.muted)
        for finding in findings:
            y += 1
            line = f"{finding.label} {finding.value:>{max(0, _FINDINGS - 1 - len(finding.label))}}"
            canvas.write(x, y, line, palette.text)
            if finding.example is not None:
                targets |= {(column, y): finding.example for column in range(x, canvas.width)}
        y += 1 + has_room
    return targets
