"""A debugger's moves on a timeline. Each yields between slices, so that it can be abandoned."""

from collections.abc import Generator, Iterator

from kplex.kernel import codes
from kplex.kernel.state import B_ROW, JOINED, VERTEX
from kplex.options import Options
from kplex.stepping.cursor import NO_LIMITS
from kplex.stepping.instance import Instance
from kplex.stepping.outline import TreeOutline
from kplex.stepping.timeline import Breakpoints, Timeline
from kplex.stepping.workspace import elements

Move = Generator[None, None, bool]
"""Returns whether it found what it was after."""

# Each dive ends in a prune or an improvement, so the last prune is seldom further back.
_LOOK_BACK = 128


class TimelineMoves:
    """Moves a timeline's cursor: to a node, a breakpoint, a prune or an improvement."""

    def __init__(self, timeline: Timeline, outline: TreeOutline) -> None:
        self._timeline, self._outline = timeline, outline

    def go_to(self, node: int) -> Move:
        if node < self._timeline.visited:
            # A replay is short, and abandoning it would leave the cursor at some earlier node.
            self._timeline.seek(node)
        while not self._timeline.approach(node):
            yield
        return self._timeline.cursor.node == node

    def run(self, breakpoints: Breakpoints) -> Move:
        """Run to the next breakpoint, or else to the end."""
        if breakpoints == Breakpoints():
            return (yield from self.go_to(codes.UNLIMITED))
        if breakpoints == Breakpoints(improvement=True):
            start = self._timeline.cursor.node
            if later := [node for node in self._timeline.improvements if node > start]:
                return (yield from self.go_to(later[0]))
            yield from self.go_to(self._timeline.frontier.node)
        while (stop := self._timeline.advance(breakpoints.limits())) != codes.OUT_OF_ROOTS:
            if stop == codes.AT_BREAKPOINT or (
                breakpoints.improvement and self._timeline.cursor.local_improvement
            ):
                return True
            if stop == codes.FOUND_BETTER and breakpoints.stops_at_improvement(
                self._timeline.cursor
            ):
                return True
            yield
        return False

    def next_improvement(self) -> Move:
        return self.run(Breakpoints(improvement=True))

    def previous_improvement(self) -> Move:
        earlier = [
            node for node in self._timeline.improvements if node < self._timeline.cursor.node
        ]
        return bool(earlier) and (yield from self.go_to(earlier[-1]))

    def next_prune(self) -> Move:
        while (yield from self.go_to(self._timeline.cursor.node + 1)):
            if self._timeline.outcome >= codes.PRUNED_BY_BOUND:
                return True
        return False

    def previous_prune(self) -> Move:
        origin = end = self._timeline.cursor.node
        while end > 0:
            found = None
            for node in range(max(0, end - _LOOK_BACK), end):
                self._timeline.seek(node)
                found = node if self._timeline.outcome >= codes.PRUNED_BY_BOUND else found
            if found is not None:
                return (yield from self.go_to(found))
            end -= _LOOK_BACK
        yield from self.go_to(origin)
        return False

    def leave_subtree(self, levels_up: int) -> Move:
        """Go to the first node after the subtree of the current node, or of an ancestor."""
        path = self._outline.path(self._timeline.cursor.node)
        top = path[max(0, len(path) - 1 - levels_up)]
        if top.size is not None or top.depth == 0:
            return (yield from self.go_to(top.node + (top.size or codes.UNLIMITED)))
        yield from self.go_to(self._timeline.frontier.node)
        while not self._timeline.cursor.ends_root:
            stop = self._timeline.advance(NO_LIMITS._replace(min_depth=top.depth))
            if stop in (codes.LEFT_SUBTREE, codes.OUT_OF_ROOTS):
                break
            yield
        return (yield from self.go_to(self._timeline.cursor.node + 1))

    def part_from(self, rival: Options) -> Generator[None, None, int | None]:
        """The first node that other options decide differently, or None. Searches both afresh."""
        instance = self._timeline.instance
        timelines = [
            Timeline(Instance(instance.graph, options, lambda: None))
            for options in (instance.options, rival)
        ]
        one, other = (TimelineMoves(each, TreeOutline(each)) for each in timelines)
        first, second = (each.instance for each in timelines)
        if first.first_lb != second.first_lb:
            return 0
        node = 0
        if first.settings == second.settings:
            # Only inprocessing and the local search can differ. They first show when lb rises.
            ours, theirs = (
                (each.uses("local-search"), each.inprocessing) for each in (first.options, rival)
            )
            earlier = int(theirs > ours)
            if ours == theirs or not (yield from (one, other)[earlier].next_improvement()):
                return None
            node = timelines[earlier].cursor.node
        while all(arrived := [(yield from one.go_to(node)), (yield from other.go_to(node))]):
            if list(_decision(timelines[0])) != list(_decision(timelines[1])):
                return node
            node += 1
            yield
        return node - 1 if any(arrived) else None


def _decision(timeline: Timeline) -> Iterator[int]:
    cursor = timeline.cursor
    yield from (cursor.depth, min(timeline.outcome, codes.PRUNED_BY_BOUND))
    if cursor.node:
        frame, ranks = cursor.frames[cursor.depth], cursor.sub.ranks
        yield from (int(ranks[frame[VERTEX]]), int(frame[JOINED]))
        if timeline.outcome == codes.BRANCHED:
            yield from ranks[elements(cursor.frame_set(cursor.depth, B_ROW))].tolist()
