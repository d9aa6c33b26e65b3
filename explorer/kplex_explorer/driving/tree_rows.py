"""Which rows the search tree shows: the path to the current node, and what the user unfolded."""

from kplex.explaining.whereabouts import outsiders
from kplex.searching.outline import Branch, Outline, Path, path_to
from kplex.searching.timeline import Timeline
from kplex_explorer.driving.zoom import Zoom
from kplex_explorer.pictures.tree import Tree, TreeRow

# A search this small is shown whole.
_WHOLE_TREE = 40
_SIBLINGS_EACH_SIDE = 10


class Folding:
    def __init__(self, timeline: Timeline, outline: Outline) -> None:
        self._timeline, self._outline = timeline, outline
        self.zoom, self.wants_icicle = Zoom(timeline, outline), False
        self._chosen: dict[int, bool] = {}

    def set(self, node: int, is_unfolded: bool) -> None:
        self._chosen[node] = is_unfolded

    def reset(self) -> None:
        self._chosen.clear()

    def tree(self, is_moving: bool) -> Tree:
        icicle = self.zoom.icicle(is_moving) if self.wants_icicle else None
        if is_moving:
            # Listing siblings means replaying them, which would slow the run.
            return Tree(
                tuple(self._row(each, True) for each in path_to(self._timeline.cursor)), icicle
            )
        return Tree(self.rows(), icicle, outsiders(self._timeline))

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

    def _row(self, branch: Branch, is_unfolded: bool) -> TreeRow:
        is_leap = branch.node in self._timeline.instance.local_search.leaps
        reason = "local search" if is_leap else branch.reason
        return TreeRow(
            branch.node,
            branch.depth,
            branch.vertex,
            branch.joined,
            reason,
            branch.size,
            is_unfolded,
        )
