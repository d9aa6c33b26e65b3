"""Sentences that back a picture, with their vertices kept apart so that they can be clicked."""

from kplex.explaining.working import Vertices

Caption = tuple[str | Vertices, ...]
"""Words and lists of vertices, run together. A painter may cut a list short."""


def most_missing(labels: Vertices, counts: list[int]) -> Caption:
    """Who misses the most, given how many each misses."""
    most = max(counts, default=0)
    if not most:
        return ("Nobody misses anybody.",)
    worst = tuple(v for v, count in zip(labels, counts, strict=True) if count == most)
    if len(worst) == len(labels):
        return (f"Each misses exactly {most}.",)
    if len(worst) == 1:
        return (worst, f" misses the most: {most}.")
    return (worst, f" miss the most: {most} each.")
