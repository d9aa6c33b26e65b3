"""Gives the upper bound and the forecast a small share of a search's time."""

import contextlib
import math
from collections.abc import Iterator

from kplex.compiler.activity import work_clock
from kplex.errors import TooLarge
from kplex.kernel.state import ROOT
from kplex.progress.forecast import Forecast
from kplex.progress.lb_prediction import LbPredictor
from kplex.progress.metered_cursor import Job
from kplex.progress.tree_size import TreeSizeSampler
from kplex.progress.upper_bound import UpperBound
from kplex.stepping.instance import Instance
from kplex.stepping.timeline import Timeline

# A short search pays nothing. The share is larger at first, when nothing is known.
_FREE_SECONDS, _EARLY_SECONDS, _EARLY_SHARE, _SHARE = 0.2, 5.0, 0.05, 0.02
_SHORTEST_TURN, _LONGEST_TURN = 0.002, 0.02
# The work that each job may do once a search has been stopped.
_LAST_TURN = 60_000_000
_FEWEST_PROBES, _AMPLE_PROBES = 12, 200
# The shares of predicting lb, sampling and tightening: with too few probes, enough, and ample.
_SHARES = ((0.25, 0.65, 0.1), (0.3, 0.35, 0.35), (0.2, 0.15, 0.65))
_MOST_NODES = 1e300
# A graph this small is coloured before the first picture of it.
_COLOURED_AT_FIRST = 1000


class ProgressTracker:
    """Keeps a running search's upper bound and forecast up to date.

    The search calls `note` and then `work` now and then, and `finish_estimates` if it stops early.
    Use it from one thread; the search may go on in others.
    """

    def __init__(self, instance: Instance) -> None:
        self._instance, self._upper_bound = instance, UpperBound(instance)
        self._colouring, self._tightening = self._upper_bound.colour(), self._upper_bound.tighten()
        if instance.options.is_listing:
            self._tightening = iter(())  # it looks for a better solution, which a listing never has
        self._predictor = LbPredictor(instance)
        self._predicting = self._predictor.search()
        self._sampler: TreeSizeSampler | None = None
        self._sampling: Job = iter(())
        self._root = self._nodes = self._nodes_before_root = 0
        self._first_seen: tuple[int, float] | None = None
        self._seconds = self._spent = 0.0
        self._time_used = [0.0, 0.0, 0.0]
        self._latest_bound = math.inf

    @property
    def upper_bound(self) -> int:
        """No k-plex is larger. It never rises."""
        bound = self._latest_bound = self._upper_bound.bound()
        return bound

    @property
    def is_proven(self) -> bool:
        """Whether lb has met the upper bound, as last worked out. It costs nothing to ask.

        A short search is never told so, which keeps its node count the same from run to run.
        """
        if self._seconds <= _FREE_SECONDS or self._instance.options.is_listing:
            return False
        return self._instance.lb >= self._latest_bound

    @property
    def forecast(self) -> Forecast | None:
        """The estimate of the work that is left, or None while there is no telling."""
        sampler = self._sampler
        if not sampler or self._probes < _FEWEST_PROBES:
            return None
        in_root = self._nodes - self._nodes_before_root
        # A root that has outgrown its estimate is still not done.
        left = max(
            sampler.nodes_from(self._root) - in_root,
            sampler.nodes_from(self._root + 1) + in_root / 4,
            1.0,
        )
        left, (nodes, seconds) = min(left, _MOST_NODES), self._first_seen or (0, 0.0)
        pace = (self._seconds - seconds) / max(1, self._nodes - nodes)
        return Forecast(self._nodes + round(left), self._nodes / (self._nodes + left), left * pace)

    @property
    def _probes(self) -> int:
        sampler = self._sampler
        return sampler.probes if sampler and sampler.holds_at(self._instance.lb) else 0

    def note(self, unsearched_from: int, nodes: int, seconds: float) -> None:
        """Record how far the search is: the roots inside the rank `unsearched_from` are done."""
        if unsearched_from > self._root:
            self._root, self._nodes_before_root = unsearched_from, nodes
        self._nodes, self._seconds = nodes, seconds
        if self._sampler:
            self._sampler.unsearched_from = self._root
        if not self._instance.options.is_listing:  # there, a searched root may still beat lb
            self._upper_bound.unsearched_from = self._root
        if nodes and self._first_seen is None:
            self._first_seen = nodes, seconds

    def work(self) -> None:
        """Improve the estimates for a moment, unless they have used up their share of the time."""
        paying = self._seconds - _FREE_SECONDS
        earned = _SHARE * paying + (_EARLY_SHARE - _SHARE) * min(paying, _EARLY_SECONDS)
        turn = min(earned - self._spent, _LONGEST_TURN)
        if turn < _SHORTEST_TURN or not self._instance.reduction.levels:
            return
        began = work_clock()
        if not _run_for_seconds(self._colouring, turn):
            # A step may overrun its turn, so the job furthest below its share goes next.
            shares = _SHARES[(self._probes >= _FEWEST_PROBES) + (self._probes >= _AMPLE_PROBES)]
            job = self._time_used.index(min(self._time_used))
            _run_for_seconds((self._predicting, self._sample(), self._tightening)[job], turn)
            self._time_used[job] += max(turn, work_clock() - began) / shares[job]
        self._latest_bound = self._upper_bound.bound()
        self._spent += work_clock() - began

    def colour(self) -> None:
        """Finish the colourings that lower the upper bound."""
        for _ in self._colouring:
            pass

    def finish_estimates(self, *, predict_lb: bool = True) -> None:
        """Spend a fixed amount of work on the estimates, once the search has been stopped."""
        self.colour()
        if self._instance.reduction.levels:
            _run_for_work(self._tightening, _LAST_TURN)
            if predict_lb:
                _run_for_work(self._predicting, _LAST_TURN)
            _run_for_work(self._sample(_AMPLE_PROBES), _LAST_TURN)
            _run_for_work(self._sample(_FEWEST_PROBES), 8 * _LAST_TURN)

    def _sample(self, most: float = math.inf) -> Job:
        """Probe the tree up to `most` times, starting afresh whenever the predicted lb changes."""
        instance, lb = self._instance, self._instance.lb
        if instance.options.inprocessing:
            lb = max(instance.reduction.levels)  # a reduction at a later lb may be under way
        while True:
            if not (self._sampler and self._sampler.holds_at(lb)):
                self._sampler = TreeSizeSampler(instance, lb, self._predictor)
                self._sampler.unsearched_from, self._sampling = self._root, self._sampler.sample()
            if self._probes >= most or (work := next(self._sampling, None)) is None:
                return
            yield work


class TimelineProgressTracker(ProgressTracker):
    """Tracks a search that can be rewound. The estimates are those of its furthest node."""

    def __init__(self, timeline: Timeline) -> None:
        super().__init__(timeline.instance)
        self._timeline = timeline
        if timeline.instance.reduction.size[0] <= _COLOURED_AT_FIRST:
            self.colour()

    def catch_up(self) -> None:
        """Read how far the timeline has come, and improve the estimates if there is time."""
        timeline, is_done = self._timeline, self._timeline.finished
        root = self._instance.reduction.core if is_done else int(timeline.frontier.status[ROOT])
        self.note(root, timeline.visited, timeline.seconds)
        if not is_done:
            self.work()


def _run_for_seconds(job: Iterator[object], seconds: float) -> bool:
    """Advance a job for that long. Returns whether it has more to do."""
    until = work_clock() + seconds
    try:
        return any(work_clock() >= until for _ in job)
    except TooLarge:  # the search will say so, if it gets that far
        return False


def _run_for_work(job: Job, work: int) -> None:
    """Advance a job until it has done that much work, or ends."""
    with contextlib.suppress(TooLarge):
        for done in job:
            if (work := work - done) <= 0:
                return
