"""Which boxes the icicle shows: the heaviest subtrees below the node that it is zoomed to."""

import heapq

import numpy as np

from kplex.searching.outline import Branch, Outline, Path, path_to
from kplex.searching.timeline import Timeline
from kplex_explorer.pictures.icicle import Box, Icicle

# Listing a node's children replays the light ones, so only the heaviest nodes are listed.
_MOST_LISTED, _MOST_LISTED_WHILE_MOVING = 80, 4
_NARROWEST_SHARE = 1 / 250


class Zoom:
    """It backs out by itself when the current node leaves its subtree."""

    def __init__(self, timeline: Timeline, outline: Outline) -> None:
        self._timeline, self._outline = timeline, outline
        self.top = 0
        self._made_for: tuple[int, int, bool] | None = None
        self._boxes: tuple[Box, ...] = ()

    def top_path(self) -> Path:
        node, path = self._timeline.cursor.node, self._outline.path(self.top)
        path = tuple(branch for branch in path if self._box(branch).holds(node))
        self.top = path[-1].node
        return path

    def icicle(self, is_moving: bool) -> Icicle:
        timeline, path = self._timeline, self.top_path()
        if self._made_for not in [(self.top, timeline.visited, m) for m in (False, is_moving)]:
            self._made_for = self.top, timeline.visited, is_moving
            self._boxes = self._list(path, _MOST_LISTED_WHILE_MOVING if is_moving else _MOST_LISTED)
        way = path_to(timeline.cursor) if is_moving else self._outline.path(timeline.cursor.node)
        marks = tuple(filter(self._boxes[0].holds, timeline.improvements))
        return Icicle(
            self._boxes, tuple(map(self._box, way)), marks, timeline.cursor.node, timeline.finished
        )

    def _box(self, branch: Branch) -> Box:
        size = branch.size or self._timeline.visited - branch.node
        move = (branch.vertex, branch.joined)
        return Box(branch.node, size, branch.depth, *move, branch.verdict)

    def _list(self, top: Path, most: int) -> tuple[Box, ...]:
        boxes = {top[-1].node: self._box(top[-1])}
        least = boxes[top[-1].node].size * _NARROWEST_SHARE
        waiting = [(0, top[-1].node, top)]
        for _ in range(most):
            if not waiting:
                break
            _, node, path = heapq.heappop(waiting)
            parent = boxes[node]
            sizes = np.diff(self._outline.child_nodes(path), append=node + parent.size)
            for place in np.flatnonzero(sizes >= min(least, sizes.max(initial=0))).tolist()[:250]:
                [child] = self._outline.children(path, place, place + 1)
                box = boxes[child.node] = self._box(child)
                if box.size > max(1, least):
                    heapq.heappush(waiting, (-box.size, box.node, (*path, child)))
        return tuple(boxes.values())
