"""The visited part of the search tree, listed on demand. The tree itself is never stored."""

import functools
from collections import OrderedDict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from kplex.compiler.arrays import Int64s
from kplex.graph import Vertex
from kplex.kernel import codes
from kplex.kernel.state import B_ROW, DEPTH, JOINED, NODE, NUMBER, OUTCOME, VERTEX
from kplex.rules import REASONS, VERDICTS
from kplex.stepping.cursor import NO_LIMITS, Cursor, RestorePoint
from kplex.stepping.timeline import SLICE_SECONDS, Timeline
from kplex.stepping.workspace import elements

_MOST_CACHED_LISTS = 512


@dataclass(frozen=True, slots=True)
class OutlineNode:
    """A node as the tree shows it. `size` counts its subtree, and is None while that is open."""

    node: int
    depth: int
    place: int  # among its siblings
    vertex: Vertex | None
    joined: bool
    outcome: int
    size: int | None

    @property
    def verdict(self) -> str:
        return VERDICTS[self.outcome]

    @property
    def reason(self) -> str:
        return REASONS[self.outcome]


Path = tuple[OutlineNode, ...]


def path_to(cursor: Cursor) -> Path:
    """The path from the root to the cursor's node, read from its stack, without places or sizes."""
    below = (_branch_at(cursor, depth, 0, None) for depth in range(1, cursor.depth + 1))
    return (OutlineNode(0, 0, 0, None, True, cursor.root_outcome, None), *below)


def _branch_at(cursor: Cursor, depth: int, place: int, size: int | None) -> OutlineNode:
    frame = cursor.frames[depth].tolist()
    vertex = cursor.instance.label(cursor.sub.ranks[frame[VERTEX]])
    return OutlineNode(
        frame[NUMBER], depth, place, vertex, bool(frame[JOINED]), frame[OUTCOME], size
    )


class TreeOutline:
    """Lists the children of visited nodes, by replaying them on a cursor of its own.

    That cursor jumps over subtrees of known size.
    """

    def __init__(self, timeline: Timeline) -> None:
        self._timeline = timeline
        self._cursor = Cursor(timeline.instance, SLICE_SECONDS)
        self._lists: OrderedDict[int, list[OutlineNode]] = OrderedDict()
        self._last_parent: RestorePoint | None = None  # the next list is often its child's
        self._outcome_of_root = functools.lru_cache(_MOST_CACHED_LISTS)(self._replay_root)
        self._roots_as_of, self._root_ranks = -1, np.zeros(0, np.int64)

    @property
    def root(self) -> OutlineNode:
        size = self._timeline.visited if self._timeline.finished else None
        return OutlineNode(0, 0, 0, None, True, self._cursor.root_outcome, size)

    def child_nodes(self, path: Path) -> Int64s:
        """The numbers of the visited children of the path's last node."""
        if len(path) > 1:
            return np.array([child.node for child in self._children(path)], np.int64)
        return self._timeline.summaries.records.root_nodes[self._ranks()]

    def children(self, path: Path, start: int = 0, stop: int | None = None) -> list[OutlineNode]:
        """A range of the visited children of the path's last node."""
        if len(path) > 1:
            return self._children(path)[start:stop]
        ranks = self._ranks()
        return [self._root_child(i) for i in range(len(ranks))[start:stop]]

    def path(self, node: int) -> Path:
        """The path from the root to a visited node."""
        path: Path = (self.root,)
        while path[-1].node != node:
            place = int(self.child_nodes(path).searchsorted(node, side="right")) - 1
            path += tuple(self.children(path, place, place + 1))
        return path

    def walk(self, path: Path) -> Iterator[Path]:
        """The paths to every visited node of a subtree, in visiting order."""
        pending = [path]
        while pending:
            path = pending.pop()
            yield path
            pending += [(*path, child) for child in reversed(self.children(path))]

    def _ranks(self) -> Int64s:
        if self._roots_as_of != self._timeline.visited:
            self._roots_as_of = self._timeline.visited
            self._root_ranks = np.flatnonzero(self._timeline.summaries.records.root_nodes)
        return self._root_ranks

    def _root_child(self, place: int) -> OutlineNode:
        timeline, ranks = self._timeline, self._root_ranks
        starts = timeline.summaries.records.root_nodes
        node, rank = int(starts[ranks[place]]), int(ranks[place])
        is_last = place + 1 == len(ranks)
        end = timeline.visited if is_last else int(starts[ranks[place + 1]])
        outcome = self._outcome_of_root(node) if end == node + 1 else codes.BRANCHED
        size = None if is_last and self._is_open(node, outcome) else end - node
        return OutlineNode(node, 1, place, timeline.instance.label(rank), True, outcome, size)

    def _replay_root(self, node: int) -> int:
        self._enter_root(node)
        return int(self._cursor.frames[1, OUTCOME])

    def _is_open(self, node: int, outcome: int) -> bool:
        timeline = self._timeline
        on_frontier = node in timeline.frontier.frames[:, NUMBER]
        return outcome == codes.BRANCHED and on_frontier and not timeline.finished

    def _children(self, path: Path) -> list[OutlineNode]:
        parent, visited = path[-1], self._timeline.visited
        if parent.outcome != codes.BRANCHED:
            return []
        known = self._lists.setdefault(parent.node, [])
        self._lists.move_to_end(parent.node)
        if len(self._lists) > _MOST_CACHED_LISTS:
            self._lists.popitem(last=False)
        if known and known[-1].size is None:
            known.pop()
        end = visited if parent.size is None else parent.node + parent.size
        following = known[-1].node + (known[-1].size or 0) if known else parent.node + 1
        if following < end:
            self._descend(path)
            self._skip_children(len(known))
            while following < end:
                self._visit(following)
                known.append(self._measured(len(known)))
                self._cursor.status[DEPTH] = parent.depth
                following += known[-1].size or end
        return known

    def _enter_root(self, node: int) -> None:
        ranks = self._ranks()
        place = self._timeline.summaries.records.root_nodes[ranks].searchsorted(node)
        self._cursor.start_at_root(int(ranks[place]))
        self._visit(node)

    def _descend(self, path: Path) -> None:
        """Stand on the path's last node, as if it had just been visited."""
        last = self._last_parent
        depth = len(last.frames) - 1 if last else 0
        if last and depth < len(path) and path[depth].node == last.node:
            self._cursor.restore(last)
        else:
            self._enter_root(path[1].node)
            depth = 1
        for branch in path[depth + 1 :]:
            self._skip_children(branch.place)
            self._visit(branch.node)
        self._last_parent = self._cursor.save()

    def _skip_children(self, count: int) -> None:
        B = self._cursor.frame_set(self._cursor.depth, B_ROW)
        for v in elements(B)[:count] if count else ():
            B[v // 64] ^= np.uint64(1 << v % 64)

    def _visit(self, node: int) -> None:
        cursor = self._cursor
        cursor.status[NODE] = node - 1
        if cursor.lb != (lb := self._timeline.lb_at(node)):
            cursor.set_lb(lb)
        while cursor.node < node:
            cursor.advance(NO_LIMITS._replace(last_node=node))

    def _measured(self, place: int) -> OutlineNode:
        """The node just visited, with its size; a light subtree is replayed to count it."""
        cursor = self._cursor
        node, depth = cursor.node, cursor.depth
        outcome = int(cursor.frames[depth, OUTCOME])
        if outcome != codes.BRANCHED:
            return _branch_at(cursor, depth, place, 1)
        if self._is_open(node, outcome):
            return _branch_at(cursor, depth, place, None)
        size = self._timeline.summaries.subtree_size(node)
        if size is None:
            limits = NO_LIMITS._replace(min_depth=depth)
            while (stop := cursor.advance(limits)) != codes.LEFT_SUBTREE:
                if stop == codes.FOUND_BETTER:
                    cursor.take_improvement()
            size = cursor.node + 1 - node
        return _branch_at(cursor, depth, place, size)
