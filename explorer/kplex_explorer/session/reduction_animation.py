"""The timing of the animation in which reductions remove a graph's edges, wave by wave."""

import bisect
import time
from collections.abc import Sequence

from kplex.explain.removal_order import RemovalOrder
from kplex.reduce.levels import ReductionRound, RemovalCounts
from kplex_explorer.pictures.shrinking import RemovalWave, waves_of

_SECONDS_OF_FLASH = 0.35


class ReductionAnimation:
    """Says which removals have happened after `seconds` of playing.

    It follows the clock, so frames that there is no time to draw are skipped. More rounds may be
    added while it plays. A moment is a place in the order of all removals.
    """

    def __init__(self, removals: RemovalOrder, speed: float) -> None:
        self._removals, self._speed = removals, speed
        self._waves: list[RemovalWave] = []
        self._starts = [0.0]
        self._rounds_before: dict[int, int] = {}  # by lb
        self._ticked_at = time.monotonic()
        self.seconds = 0.0

    def add(self, rounds: Sequence[ReductionRound], rounds_before: int, seconds: float) -> None:
        """Append rounds of one lb, which follow `rounds_before` others and last `seconds`."""
        self.add_waves(
            waves_of(rounds, self._removals.tallies[rounds_before], seconds), rounds_before
        )

    def add_waves(self, waves: Sequence[RemovalWave], rounds_before: int) -> None:
        """Append waves of one lb, the first of which is in the round after `rounds_before`."""
        self._rounds_before[waves[0].lb] = rounds_before - waves[0].first_round + 1
        # An animation that ran out of waves has waited for these.
        self._starts[-1] = max(self._starts[-1], self.seconds)
        for wave in waves:
            self._waves.append(wave)
            self._starts.append(self._starts[-1] + wave.seconds)

    def tick(self) -> None:
        """Advance `seconds` by the time since the last tick, scaled by the speed."""
        before, self._ticked_at = self._ticked_at, time.monotonic()
        self.seconds += (self._ticked_at - before) * self._speed

    @property
    def overtime(self) -> float:
        """The seconds since the last flash faded; negative until then."""
        return self.seconds - self._starts[-1] - _SECONDS_OF_FLASH * bool(self._waves)

    @property
    def wave(self) -> RemovalWave:
        return self._at(self.seconds)[0]

    @property
    def moment(self) -> int:
        return self._at(self.seconds)[1]

    @property
    def flash(self) -> tuple[int, int]:
        """Two moments: when the flashing wave's first round began, and its oldest flash."""
        wave, moment = self._at(self.seconds - _SECONDS_OF_FLASH)
        first = self._rounds_before[wave.lb] + wave.first_round - 1
        return self._removals.tallies[first].gone, moment

    def progress(self) -> tuple[RemovalCounts, float]:
        """The graph's counts now, and the rounds done, with a fraction for the current one."""
        wave, moment = self._at(self.seconds)
        tallies, earlier = self._removals.tallies, self._rounds_before[wave.lb]
        span = (earlier + wave.first_round, earlier + wave.last_round)
        current = bisect.bisect_right(tallies, moment, *span, key=lambda tally: tally.gone)
        before, after = tallies[current - 1 : current + 1]
        share = (moment - before.gone + 1) / (after.gone - before.gone + 1)
        return self._removals.tally(current - 1, moment), current - 1 + share

    def _at(self, seconds: float) -> tuple[RemovalWave, int]:
        place = max(0, bisect.bisect_right(self._starts, seconds, hi=len(self._waves)) - 1)
        wave = self._waves[place]
        share = min(max((seconds - self._starts[place]) / wave.seconds, 0), 1)
        return wave, wave.start + round(share * (wave.end - wave.start))
