"""Which part of the search tree is shown: the unfolded rows, and the icicle's zoom and boxes."""

import heapq

import numpy as np

from kplex.explain.explain_node import explain
from kplex.explain.whereabouts import outsiders
from kplex.stepping.outline import OutlineNode, Path, TreeOutline, path_to
from kplex.stepping.timeline import Timeline
from kplex_explorer.pictures.icicle import IcicleBox, IcicleScene
from kplex_explorer.pictures.small_tree import MOST_NODES, SmallTreeNode
from kplex_explorer.pictures.tree import TreeOverview, TreeRow

# Listing a node's children replays the light ones, so only the heaviest nodes are listed.
_MOST_LISTED, _MOST_LISTED_WHILE_MOVING = 80, 4
_NARROWEST_SHARE = 1 / 250
# A search this small is shown whole.
_WHOLE_TREE = 40
_SIBLINGS_EACH_SIDE = 10
# On a larger graph, explaining every node of a small tree would hold up the screen.
_MOST_EDGES_FOR_SMALL_TREE = 100_000


class TreeFolding:
    """Chooses the tree's rows: the path to the current node, and what the user unfolded."""

    def __init__(self, timeline: Timeline, outline: TreeOutline) -> None:
        self._timeline, self._outline = timeline, outline
        self.zoom, self.wants_icicle = IcicleZoom(timeline, outline), False
        self._chosen: dict[int, bool] = {}

    def set(self, node: int, is_unfolded: bool) -> None:
        self._chosen[node] = is_unfolded

    def reset(self) -> None:
        self._chosen.clear()

    def tree(self, is_moving: bool) -> TreeOverview:
        """The rows and, if wanted, the icicle. While the search moves, only its path has rows."""
        icicle = self.zoom.icicle(is_moving) if self.wants_icicle else None
        if is_moving:
            # Listing siblings means replaying them, which would slow the run.
            path = path_to(self._timeline.cursor)
            return TreeOverview(tuple(self._row(each, True) for each in path), icicle)
        return TreeOverview(self.rows(), icicle, outsiders(self._timeline))

    def rows(self) -> tuple[TreeRow, ...]:
        node, visited = self._timeline.cursor.node, self._timeline.visited
        current = self._outline.path(node)
        rows: list[TreeRow] = []
        # A stack rather than recursion: binary branching makes paths thousands of nodes long.
        pending: list[Path | TreeRow] = [current[:1]]
        while pending:
            path = pending.pop()
            if isinstance(path, TreeRow):
                rows.append(path)
                continue
            branch, depth = path[-1], len(path)
            leads_on = depth < len(current) and current[depth - 1].node == branch.node
            by_default = visited <= _WHOLE_TREE or branch.node == 0
            is_unfolded = branch.verdict == "branched" and (
                leads_on or self._chosen.get(branch.node, by_default)
            )
            rows.append(self._row(branch, is_unfolded))
            if is_unfolded:
                around = current[depth].place if leads_on else 0
                pending += reversed(self._children(path, around, visited))
        return tuple(rows)

    def _children(self, path: Path, around: int, visited: int) -> list[Path | TreeRow]:
        """The children near place `around`, with a summary row for those hidden on each side."""
        nodes = self._outline.child_nodes(path)
        reach = _WHOLE_TREE if visited <= _WHOLE_TREE else _SIBLINGS_EACH_SIDE
        start, stop = max(0, around - reach), min(len(nodes), around + reach + 1)
        shown: list[Path | TreeRow] = [
            (*path, child) for child in self._outline.children(path, start, stop)
        ]
        if start > 0:
            shown.insert(0, TreeRow(int(nodes[start - 1]), len(path), hidden=start))
        if stop < len(nodes):
            shown.append(TreeRow(int(nodes[stop]), len(path), hidden=len(nodes) - stop))
        return shown

    def _row(self, branch: OutlineNode, is_unfolded: bool) -> TreeRow:
        is_local_improvement = branch.node in self._timeline.instance.local_search.improvements
        reason = "local search" if is_local_improvement else branch.reason
        move = (branch.vertex, branch.joined)
        return TreeRow(branch.node, branch.depth, *move, reason, branch.size, is_unfolded)


class IcicleZoom:
    """Chooses the icicle's boxes: the largest subtrees below `top`, the node it is zoomed to.

    It zooms out by itself when the current node leaves that subtree.
    """

    def __init__(self, timeline: Timeline, outline: TreeOutline) -> None:
        self._timeline, self._outline = timeline, outline
        self.top = 0
        self._made_for: tuple[int, int, bool] | None = None
        self._boxes: tuple[IcicleBox, ...] = ()
        self._explained: list[SmallTreeNode] = []

    def top_path(self) -> Path:
        """The path to `top`, after zooming out until that holds the current node."""
        node, path = self._timeline.cursor.node, self._outline.path(self.top)
        path = tuple(branch for branch in path if self._box(branch).holds(node))
        self.top = path[-1].node
        return path

    def icicle(self, is_moving: bool) -> IcicleScene:
        timeline, path = self._timeline, self.top_path()
        if self._made_for not in [(self.top, timeline.visited, m) for m in (False, is_moving)]:
            self._made_for = self.top, timeline.visited, is_moving
            self._boxes = self._list(path, _MOST_LISTED_WHILE_MOVING if is_moving else _MOST_LISTED)
        way = path_to(timeline.cursor) if is_moving else self._outline.path(timeline.cursor.node)
        marks = tuple(filter(self._boxes[0].holds, timeline.improvements))
        boxes_on_way, small_tree = tuple(map(self._box, way)), self._small_tree(is_moving)
        position = timeline.cursor.node
        return IcicleScene(
            self._boxes, boxes_on_way, marks, position, timeline.finished, small_tree
        )

    def _small_tree(self, is_moving: bool) -> tuple[SmallTreeNode, ...]:
        """Every visited node, if they are few. Each is replayed and explained once, at rest."""
        timeline, nodes = self._timeline, self._explained
        is_large = timeline.instance.graph.edge_count > _MOST_EDGES_FOR_SMALL_TREE
        if is_large or timeline.visited > MOST_NODES:
            return ()
        if len(nodes) < timeline.visited:
            if is_moving:
                return ()
            here = timeline.cursor.node
            for node in range(len(nodes), timeline.visited):
                timeline.seek(node)
                depth = timeline.cursor.depth if node else 0
                nodes.append(SmallTreeNode.of(explain(timeline.cursor), depth))
            timeline.seek(here)
        return tuple(nodes)

    def _box(self, branch: OutlineNode) -> IcicleBox:
        size = branch.size or self._timeline.visited - branch.node
        move = (branch.vertex, branch.joined)
        return IcicleBox(branch.node, size, branch.depth, *move, branch.verdict)

    def _list(self, top: Path, most: int) -> tuple[IcicleBox, ...]:
        """The boxes from `top` down, opening at most `most` nodes, the largest first."""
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
