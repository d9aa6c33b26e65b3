"""Paints the answer: a ring of the solution's members, with its misses as chords."""

import math

import numpy as np

from kplex.text import printable
from kplex_explorer.pictures.answer import JOINS, AnswerScene, SolutionMembers
from kplex_explorer.pictures.miss_matrix import MissMatrix
from kplex_explorer.pictures.roles import Role
from kplex_explorer.window.painting import marks
from kplex_explorer.window.painting.captions import (
    LEADING,
    MARGIN,
    caption,
    legend,
    rows,
    type_size,
)
from kplex_explorer.window.painting.svg import SvgFigure, fitted, tag, text, width_of

# With more members, their edges are a blur, and are left out.
_MOST_WITH_EDGES = 24
_LONGEST_LABEL, _LEAST_TYPE, _MOST_LEVEL = 22, 13, 14


def paint_answer(scene: AnswerScene, width: float, height: float) -> SvgFigure:
    size, room, misses = type_size(width, height), width - 2 * MARGIN, scene.solution.misses
    head = caption(scene.headline, room, size, 3 if scene.rival else 2)
    for change in scene.changes.values():
        head += caption(change, room, size, 2)
    head += caption(scene.summary, room, size, 2, marks.MISSED_NAME)
    is_small = len(misses.vertices) <= _MOST_WITH_EDGES
    keys = [(marks.line_sign(size, marks.MISS_COLOUR, is_small), "not adjacent")]
    if is_small:
        keys.append((marks.line_sign(size, "link"), "edge"))
    else:
        keys.append(("", "all other pairs are edges"))
    if scene.joining:
        keys.append((text(0, 0, JOINS, size, "bold", "middle"), "joins"))
    foot = legend(keys, room, size)
    top = len(head) * LEADING * size + MARGIN
    bottom = max(height - len(foot) * LEADING * size - MARGIN / 2, top + 4 * size)
    ring, listed = (width, bottom - top), ""
    if any(misses.counts) and width > 1.3 * (bottom - top):
        ring = (min(1.3 * (bottom - top), 0.55 * width), bottom - top)
        listed = _list(misses, ring[0] + MARGIN, top, room - ring[0], bottom - top, size)
    elif any(misses.counts):
        ring = (width, 0.72 * (bottom - top))
        listed = _list(misses, MARGIN, top + ring[1], room, bottom - top - ring[1], size)
    words = rows(head, MARGIN, MARGIN / 2, size) + listed + rows(foot, MARGIN, bottom, size)
    drawing = _ring(scene, top, *ring, size)
    drawing = marks.pannable(drawing, ring[0], top - MARGIN / 2, top + ring[1])
    return SvgFigure(
        "Which pairs in the solution are not adjacent?", width, height, drawing + words
    )


def _seating(solution: SolutionMembers) -> list[int]:
    """The members' order around the ring: piece by piece and along the misses, so few chords cross.

    Those who miss nobody sit evenly between the others, which spreads the chords all round.
    """
    misses, seated = solution.misses, dict[int, None]()
    for first in range(len(misses.vertices)):
        waiting = [first]
        while waiting:
            if (row := waiting.pop()) not in seated:
                seated[row] = None
                waiting += np.flatnonzero(misses.missing[row]).tolist()
    pieces = {v: i for i, piece in enumerate(solution.pieces) for v in piece}
    turns: dict[int, float] = {}
    for misses_nobody in (False, True):
        alike = [row for row in seated if (misses.counts[row] == 0) == misses_nobody]
        turns |= {row: (i + misses_nobody / 2) / len(alike) for i, row in enumerate(alike)}
    return sorted(seated, key=lambda row: (pieces[misses.vertices[row].label], turns[row]))


def _ring(scene: AnswerScene, top: float, width: float, height: float, size: float) -> str:
    middle, diameter = complex(width / 2, top + height / 2), min(width, height)
    misses, count = scene.solution.misses, len(scene.solution.misses.vertices)
    if not count:
        return ""
    labels = [printable(drawn.label) for drawn in misses.vertices]
    widest = min(max(width_of(label, 1.1) for label in labels), _LONGEST_LABEL)
    radius = min(1.3 * size, 1.1 * diameter / (count + 4))
    is_inscribed = widest <= 2 and 1.5 * radius / max(widest, 1.4) >= _LEAST_TYPE
    small = min(size, 2.3 * diameter / (count + 2 * widest), width / (4 * widest + 2))
    radius = radius if is_inscribed else min(0.6 * radius, 0.45 * size)
    is_level, beside = count <= _MOST_LEVEL, 0 if is_inscribed else (widest + 0.2) * small
    above = min(beside, 1.5 * small) if is_level else beside
    reach = max(min(width / 2 - beside, height / 2 - above) - 1.5 * radius, radius)
    turns = np.empty(count)
    turns[_seating(scene.solution)] = np.arange(count) / count - 0.25
    points = middle + reach * np.exp(1j * math.tau * turns)

    painted = [_chords(scene, points.tolist(), middle, size)]
    joining = set(scene.joining)
    for row, (drawn, point) in enumerate(zip(misses.vertices, points.tolist(), strict=True)):
        body = marks.shape(Role.BEST, radius)
        if is_inscribed:
            body += marks.inscription(drawn, labels[row], 1.5 * radius / max(widest, 1.4))
        else:
            is_worst = 0 < misses.counts[row] == misses.counts[0]
            colour = marks.MISSED_NAME if is_worst else "text"
            label = fitted(drawn.label, (_LONGEST_LABEL / 1.1 + 0.1) * small, small)
            body += _spoke(label, turns[row], 1.5 * radius + 0.2 * small, small, colour, is_level)
        if drawn.label in joining:
            inward = -(1.3 * radius + 0.5 * size) * np.exp(1j * math.tau * turns[row])
            body += text(inward.real, inward.imag, JOINS, 1.3 * size, "bold", "middle")
        body += marks.halo(1.5 * radius) * (drawn.label == scene.selected)
        painted.append(marks.vertex(drawn, point.real, point.imag, body))
    return "".join(painted)


def _spoke(label: str, turn: float, gap: float, size: float, colour: str, is_level: bool) -> str:
    """A label outside the ring: level while there is room for that, and else along its radius."""
    is_left, across, down = turn > 0.25, math.cos(math.tau * turn), math.sin(math.tau * turn)
    anchor = "end" if is_left else "start"
    if is_level:
        anchor = "middle" if abs(across) < 0.1 else anchor
        return text(gap * across, (gap + 0.5 * size) * down, label, size, colour, anchor)
    along = text(-gap if is_left else gap, 0, label, size, colour, anchor)
    return tag("g", along, transform=f"rotate({360 * turn - 180 * is_left:.1f})")


def _chords(scene: AnswerScene, points: list[complex], middle: complex, size: float) -> str:
    """The edges and the misses. Misses bow inwards, so that one between ring neighbours shows."""
    misses, is_small = scene.solution.misses, len(points) <= _MOST_WITH_EDGES
    chosen = {row for row, drawn in enumerate(misses.vertices) if drawn.label == scene.selected}
    pairs = np.argwhere(np.triu(~misses.missing, 1)).tolist() if is_small else []
    ends = [(points[a].real, points[a].imag, points[b].real, points[b].imag) for a, b in pairs]
    lit, dim = "", ""
    for a, b in np.argwhere(np.triu(misses.missing)).tolist():
        bend = middle + 0.22 * (points[a] + points[b] - 2 * middle)
        if chosen and not chosen & {a, b}:
            dim += marks.curve(points[a], bend, points[b])
        else:
            lit += marks.curve(points[a], bend, points[b])
    weight = size / (6.5 if is_small else 10)
    return (
        marks.lines(ends, 1.3, "link", 0.7 if len(points) < 12 else 0.35)
        + marks.stroke(dim, weight, marks.MISS_COLOUR, 0.3, is_small)
        + marks.stroke(lit, weight, marks.MISS_COLOUR, None, is_small)
    )


def _list(
    misses: MissMatrix, x: float, top: float, width: float, height: float, size: float
) -> str:
    """Whom each misses, from the one who misses the most, for as far as there is room."""
    missers = [row for row, count in enumerate(misses.counts) if count]
    size = max(min(size, height / (LEADING * len(missers))), 0.8 * size, 14)
    room, colour, painted = int(height / (LEADING * size)), marks.MISS_COLOUR, list[str]()
    for done, row in enumerate(missers):
        words = ((misses.vertices[row].label,), " misses ", misses.missed_by(row))
        entry = caption(words, width, size, 2, colour)
        if len(painted) + len(entry) + (row != missers[-1]) > room:
            painted.append(text(0, 0, f"and {len(missers) - done} more", size, "muted"))
            break
        painted += entry
    return rows(painted, x, top + (height - len(painted) * LEADING * size) / 2, size)
