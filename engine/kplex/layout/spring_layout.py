"""A layout for a small graph that needs no compiler: links attract, and vertices repel."""

import numpy as np

from kplex.compiler.arrays import Float32s, Int32s

_STEPS, _MOST_PAIRS = 120, 160_000
_BETWEEN_COMMUNITIES, _GRAVITY = 0.25, 0.6


def spring_layout(tails: Int32s, heads: Int32s, communities: Int32s) -> Float32s:
    """An x, y in the unit square for each vertex, given its community. The same every time."""
    n, random = len(communities), np.random.default_rng(0)
    if n < 3:
        return np.array([[0.3, 0.5], [0.7, 0.5]], np.float32)[:n]
    rows, columns = np.append(tails, heads), np.append(heads, tails)
    mass = (np.bincount(rows, minlength=n) + 1).astype(np.float32)
    weights = np.where(communities[rows] == communities[columns], 1, _BETWEEN_COMMUNITIES)
    scale = float(mass.sum()) ** 0.5
    centres = random.standard_normal((communities.max() + 1, 2))
    points = (scale * (centres[communities] + 0.3 * random.standard_normal((n, 2)))).astype("f4")
    for step in range(_STEPS):
        others = random.permutation(n)[: max(_MOST_PAIRS // n, 16)]
        dx, dy = (points[:, i, None] - points[others, i] for i in (0, 1))
        push = mass[others] * np.float32(n / len(others)) / (dx * dx + dy * dy + 1)
        force = np.column_stack([(push * dx).sum(axis=1), (push * dy).sum(axis=1)])
        for i in (0, 1):
            pull = weights * (points[columns, i] - points[rows, i])
            force[:, i] += 4 * np.bincount(rows, pull, n) / mass - _GRAVITY * points[:, i]
        longest = 0.3 * scale * (1 - step / _STEPS) ** 2
        points += force * np.minimum(0.2, longest / (np.hypot(*force.T) + 1e-9))[:, None]
    return _evened(points)


def _evened(points: Float32s) -> Float32s:
    """Turn the points to be widest along x, open up crowds and draw outliers in."""
    turned = (points - points.mean(axis=0)) @ np.linalg.eigh(np.cov(points.T))[1][:, ::-1]
    turned /= turned.std(axis=0) + 1e-9
    radii = np.hypot(*turned.T) + 1e-9
    even = np.sqrt((radii.argsort().argsort() + 0.5) / len(points))
    turned *= ((0.7 * even + 0.3 * np.tanh(radii / 2)) / radii)[:, None]
    spans = np.maximum(np.ptp(turned, axis=0), 1e-9)
    return np.asarray(0.04 + 0.92 * (turned - turned.min(axis=0)) / spans, np.float32)
