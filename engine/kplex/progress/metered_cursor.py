"""A cursor that counts its work, so that a slow or busy machine gets the same estimates."""

from collections.abc import Iterator

from kplex.kernel.state import EFFORT, AdvanceLimits, SummaryArrays
from kplex.stepping.cursor import NO_LIMITS, Cursor
from kplex.stepping.instance import Instance

# Yields now and then the work that it has done since, in units of very roughly a nanosecond.
Job = Iterator[int]

_WORK_OF_A_CALL, _WORK_OF_AN_EFFORT = 25_000, 10


class MeteredCursor(Cursor):
    """A cursor that adds up the work of its kernel calls, whose length no clock changes."""

    def __init__(self, instance: Instance) -> None:
        super().__init__(instance, slice_seconds=0)
        self._work = 0

    def advance(
        self, limits: AdvanceLimits = NO_LIMITS, records: SummaryArrays | None = None
    ) -> int:
        stop = super().advance(limits, records)
        self._work += _WORK_OF_A_CALL + _WORK_OF_AN_EFFORT * int(self.facts[EFFORT])
        return stop

    def take_work(self) -> int:
        """The work done since the last call, in the units of a `Job`."""
        work, self._work = self._work, 0
        return work
