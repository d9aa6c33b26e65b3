"""Where the vertices of a small graph go."""

import numpy as np
from numpy.typing import NDArray

from kplex_explorer.pictures.arrays import Flags, Floats, Ints

_ROUNDS = 36
# Several starts make a tangle unlikely. Their number keeps starts × vertices² near this.
_PAIR_BUDGET = 12_000
_MAX_STARTS = 8
# How far coordinates move towards even spacing, which opens up a crowded core.
_EVENNESS = 0.8


def stress_layout(linked: Flags) -> Floats:
    """Points in the unit square whose distances follow the graph's, the same on every call."""
    count = len(linked)
    if count < 2:
        return np.full((count, 2), 0.5)
    distance = _distances(linked)
    weight = distance**-2
    np.fill_diagonal(weight, 0)
    starts = min(max(_PAIR_BUDGET // count**2, 1), _MAX_STARTS)
    # Points are complex numbers. Each round moves each to where the others, on average, want it.
    points = np.random.default_rng(0).normal(size=(starts, count, 2)) @ np.array([1, 1j])
    points = points.astype(np.complex64)
    # Equal weights first: they untangle the whole before near pairs get their say.
    for pull, rounds in ((np.sign(weight), _ROUNDS // 2), (weight, _ROUNDS)):
        share = pull / pull.sum(axis=1, keepdims=True)
        for _ in range(rounds):
            apart = points[:, :, None] - points[:, None, :]
            gap = np.abs(apart) + 1e-6
            points += np.einsum("sij,sij->si", apart, share * (distance / gap - 1))
    stress = (weight * (gap - distance) ** 2).sum(axis=(1, 2))
    return _fill_square(points[stress.argmin()])


def _distances(linked: Flags) -> NDArray[np.float32]:
    """Path lengths between all pairs, with separate components just beyond the farthest pair.

    A link between busy vertices counts as longer, which gives a dense core room for its lines.
    """
    room = np.sqrt(linked.sum(axis=1, dtype=np.float32))
    lengths = np.where(linked, np.minimum.outer(room, room), np.float32(np.inf))
    for via in range(len(linked)):
        np.minimum(lengths, lengths[:, via, None] + lengths[via], out=lengths)
    joined = np.isfinite(lengths)
    lengths[~joined] = lengths[joined].max(initial=1) + 1
    return lengths


def _fill_square(points: NDArray[np.complex64]) -> Floats:
    """Turns the long axis horizontal, as panes are wide, and spreads the points out."""
    centred = points - points.mean()
    turned = centred * np.exp(-0.5j * np.angle((centred**2).sum()))
    plane = np.column_stack([turned.real, turned.imag]).astype(np.float64)
    scaled = (plane - plane.min(axis=0)) / np.maximum(np.ptp(plane, axis=0), 1e-6)
    even = plane.argsort(axis=0).argsort(axis=0) / (len(plane) - 1)
    # A handful of points has no crowd to open up, and would only be bent.
    share = _EVENNESS * min(len(plane) / 30, 1)
    spread: Floats = (1 - share) * scaled + share * even
    return spread


def snap(points: Floats, width: int, height: int) -> Ints:
    """An (x, y) cell for each point, near its place yet clear of the others.

    No two are side by side while there is room, so a second mark fits to the right of each.
    """
    margin = min(width // 12, 6)
    wanted = points * [max(width - 2 - 2 * margin, 0), height - 1] + [margin, 0]
    columns, rows = np.arange(max(width - 1, 1)), np.arange(height)[:, None]
    # A cell is twice as high as it is wide.
    elbow = max(np.sqrt(2 * width * height / max(len(points), 1)) * 0.75, 1)
    crowding = np.zeros((height, len(columns)))
    cells = np.zeros((len(points), 2), np.int64)
    for index, (x, y) in enumerate(wanted.tolist()):
        cost = crowding + (columns - x) ** 2 + (2 * (rows - y)) ** 2
        row, column = divmod(int(cost.argmin()), len(columns))
        cells[index] = column, row
        squared = (columns - column) ** 2 + (2 * (rows - row)) ** 2
        crowding += 2 * np.maximum(elbow**2 - squared, 0)
        crowding[row, max(column - 1, 0) : column + 2] += 1e9
    return cells
