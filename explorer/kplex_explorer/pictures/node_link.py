"""A small, sparse graph as nodes and links: which lines are drawn, and where the vertices go."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from kplex_explorer.pictures.arrays import Flags, Floats, Ints
from kplex_explorer.pictures.roles import Role
from kplex_explorer.pictures.small_graph import DrawnVertex, SmallGraphScene
from kplex_explorer.pictures.text import Caption

# With more misses than this, those in C are left to the caption; and then those in S too.
_MOST_MISSES_DRAWN = 10


_ROUNDS = 36
# Several starts make a tangle unlikely. Their number keeps starts × vertices² near this.
_PAIR_BUDGET = 12_000
_MAX_STARTS = 8
# How far coordinates move towards even spacing, which opens up a crowded core.
_EVENNESS = 0.8


class LinkKind(IntEnum):
    """What a line between two vertices stands for. Later kinds are painted over earlier ones."""

    RECEDED = 0
    PLAIN = 1
    INNER = 2
    """Within S, or without an S within the best solution."""
    BRIGHT = 3
    MISS = 4


@dataclass(frozen=True, eq=False)
class NodeLinkPicture:
    """A graph as points and lines. Line i joins `tails[i]` to `heads[i]`, and is of `kinds[i]`.

    Vertex i stands at `layout[places[i]]` in the unit square. The layout keeps the points of
    vertices that are out of view, so that nothing moves when they come back. The lines of the
    vertex in question, `subject`, have it as their tail.
    """

    vertices: tuple[DrawnVertex, ...]
    layout: Floats
    places: Ints
    tails: Ints
    heads: Ints
    kinds: Ints
    subject: int | None
    misses: Caption = ()
    neighbours: Caption = ()

    @property
    def line_legend(self) -> dict[LinkKind | None, str]:
        """What the legend says of the subject's lines. None is for a vertex with no line to it."""
        words = {LinkKind.MISS: "misses", LinkKind.BRIGHT: "neighbour"}
        entries: dict[LinkKind | None, str] = {k: w for k, w in words.items() if k in self.kinds}
        # A neighbour that has been removed has no line either.
        is_plain = all(drawn.role is not Role.REMOVED for drawn in self.vertices)
        is_faded = np.count_nonzero(self.kinds == LinkKind.BRIGHT) < len(self.vertices) - 1
        if self.subject is not None and LinkKind.MISS not in entries and is_plain and is_faded:
            entries[None] = "not adjacent"
        return entries


def links_of(
    scene: SmallGraphScene, layout: Floats, places: Ints, is_whole: bool
) -> NodeLinkPicture:
    """Chooses a scene's lines. `is_whole` says that it has every vertex of the graph."""
    network, subject = scene.network, scene.subject
    in_play = np.outer(scene.matters, scene.matters) & network.linked
    if subject is None:
        best = np.array([drawn.is_best for drawn in scene.vertices], np.bool_)
        inner = scene.in_S if scene.is_at_a_node else best
        is_inner = np.outer(inner, inner) & network.linked
        kinds = np.select([is_inner, in_play], [LinkKind.INNER, LinkKind.PLAIN], LinkKind.RECEDED)
        tails, heads = np.nonzero(np.triu(network.original))
        return NodeLinkPicture(
            scene.vertices, layout, places, tails, heads, kinds[tails, heads], None
        )

    missed = network.missing[subject] & scene.matters
    for fewer in (scene.in_S, False):
        if missed.sum() > _MOST_MISSES_DRAWN:
            missed &= fewer
    has_line = np.triu(in_play)
    has_line[:, subject] = False
    is_gone = ~network.present & network.present[subject]
    has_line[subject] = (network.linked[subject] & ~is_gone) | missed
    tails, heads = np.nonzero(has_line)
    kinds = np.select(
        [tails != subject, missed[heads]], [LinkKind.RECEDED, LinkKind.MISS], LinkKind.BRIGHT
    )
    captions = scene.misses_of(subject, is_whole), scene.neighbours_of(subject, is_whole)
    return NodeLinkPicture(scene.vertices, layout, places, tails, heads, kinds, subject, *captions)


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
