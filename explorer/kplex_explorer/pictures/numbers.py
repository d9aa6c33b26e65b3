"""Large counts in few cells."""


def compact(count: float) -> str:
    """At most five characters.

    >>> compact(9_999), compact(12_345), compact(999_999), compact(33_900_000)
    ('9,999', '12.3k', '1M', '33.9M')
    """
    if count < 10_000:
        return f"{round(count):,}"
    rounded = float(f"{count:.3g}")
    scale, suffix = next(pair for pair in _UNITS if rounded >= pair[0])
    return f"{rounded / scale:.3g}{suffix}"


def percent(count: int, whole: int) -> str:
    """Never 0% or 100% unless it is exactly that."""
    share = 100 * count / (whole or 1)
    if count in (0, whole) or 1 <= share <= 99:
        return f"{share:.0f}%"
    return "<0.1%" if share < 0.1 else f"{min(share, 99.9):.1f}%"


_UNITS = ((1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k"))
