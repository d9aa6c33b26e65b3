"""`Forecast`: how much of a search is left, and its wording. Importing this loads no kernel."""

from dataclasses import dataclass

NO_FORECAST = "no telling yet how long"

_MINUTE, _HOUR, _DAY, _YEAR = 60, 3600, 86_400, 31_557_600
_SPANS = (
    (40, "seconds"),
    (2 * _MINUTE, "a minute or so"),
    (40 * _MINUTE, "some minutes"),
    (2 * _HOUR, "an hour or so"),
    (16 * _HOUR, "some hours"),
    (2 * _DAY, "a day or so"),
    (14 * _DAY, "some days"),
    (60 * _DAY, "weeks"),
    (2 * _YEAR, "months"),
)


@dataclass(frozen=True)
class Forecast:
    """An estimate of a search's whole work, if lb rises no further. It prints in round words.

    Attributes
    ----------
    nodes
        The likely number of nodes in the whole tree.
    share_done
        The share of them that has been visited, from 0 to 1.
    seconds_left
        The likely time for the rest, at the pace so far.

    Examples
    --------
    >>> print(Forecast(10**11, 0.031, 20_000))
    about 3% done, some hours to go
    >>> print(Forecast(10**20, 1e-11, 1e12))
    under 1% done, years to go
    >>> print(Forecast(10**8, 0.99, 0.1))
    about 90% done, seconds to go
    """

    nodes: int
    share_done: float
    seconds_left: float

    def __str__(self) -> str:
        percent = min(90.0, float(f"{100 * self.share_done:.1g}"))
        share = "under 1%" if percent < 1 else f"about {percent:.0f}%"
        span = next((words for most, words in _SPANS if self.seconds_left < most), "years")
        return f"{share} done, {span} to go"
