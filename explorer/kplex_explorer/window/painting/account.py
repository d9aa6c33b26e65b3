"""Paints the account of a whole search: bars for each size of S, above the findings."""

from kplex_explorer.pictures.account import COLUMNS, AccountScene, Finding, SizeRow
from kplex_explorer.pictures.text import compact
from kplex_explorer.window.painting import marks
from kplex_explorer.window.painting.svg import SvgFigure, at, text

_MOST_ROWS, _SIZE, _PITCH = 24, 16, 26
_LABELS, _FIGURES = 64, 180


def paint_account(scene: AccountScene, width: float, height: float) -> SvgFigure:
    rows, sections = scene.size_rows(_MOST_ROWS), scene.sections()
    painted, top = [_bars(rows, width)], (len(rows) + 2) * _PITCH
    for i, (heading, findings) in enumerate(sections):
        painted.append(at(i * width / 2, top, _findings(heading, findings, width / 2)))
    height = top + _PITCH * (1 + max((len(findings) for _, findings in sections), default=0))
    return SvgFigure("Where does the search prune?", width, height - _SIZE, "".join(painted))


def _bars(rows: list[SizeRow], width: float) -> str:
    """A column of bars for each count, all on one scale."""
    pitch, most = (width - _LABELS) / len(COLUMNS), max(row.counts[0] for row in rows)
    painted = [text(_LABELS - _SIZE, _PITCH / 2, "|S|", _SIZE, "muted", "end")]
    for i, (heading, colour) in enumerate(COLUMNS):
        painted.append(text(_LABELS + i * pitch, _PITCH / 2, heading, _SIZE, f"{colour} bold"))
    for number, row in enumerate(rows):
        y = (number + 1.5) * _PITCH
        painted.append(text(_LABELS - _SIZE, y, row.sizes, _SIZE, "muted", "end"))
        for i, (count, example) in enumerate(zip(row.counts, row.examples, strict=True)):
            x = _LABELS + i * pitch
            if count:
                span = max(2, (pitch - _FIGURES) * count / most)
                painted.append(marks.box(x, y - _SIZE / 2, span, _SIZE, COLUMNS[i][1], 2))
                x += span + 6
            painted.append(text(x, y, compact(count), _SIZE, "" if count else "muted"))
            painted.append(_example(x + 0.62 * _SIZE * len(compact(count)) + 6, y, example))
    return "".join(painted)


def _findings(heading: str, findings: list[Finding], width: float) -> str:
    painted = [text(0, 0, heading, _SIZE, "bold")]
    for number, finding in enumerate(findings, 1):
        y = number * _PITCH
        painted.append(text(0, y, finding.label, _SIZE))
        painted.append(text(0.7 * width, y, finding.value, _SIZE, "bold", "end"))
        painted.append(_example(0.7 * width + 8, y, finding.example))
    return "".join(painted)


def _example(x: float, y: float, node: int | None) -> str:
    return "" if node is None else text(x, y, f"e.g. node {node}", 0.8 * _SIZE, "muted")
