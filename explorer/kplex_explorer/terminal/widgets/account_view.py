"""The pane that accounts for the nodes visited so far."""

from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from textual.message import Message

import kplex
from kplex.errors import Cancelled
from kplex.options import Options
from kplex.text import counted
from kplex_explorer.pictures.account import AccountScene
from kplex_explorer.session.snapshot import RunMode, Snapshot
from kplex_explorer.terminal.background import LatestJobRunner
from kplex_explorer.terminal.painting.account import paint_account
from kplex_explorer.terminal.widgets.scene_view import SceneView

if TYPE_CHECKING:
    from kplex.graph import Graph

_MOST_SECONDS = 5.0


@dataclass
class ExampleChosen(Message):
    """The user clicked a figure, of which this node is an example."""

    node: int


@dataclass(frozen=True)
class _Visited:
    """The first so many `nodes` of a search."""

    graph: "Graph"
    options: Options
    nodes: int

    def is_same_search(self, other: "_Visited | None") -> bool:
        return other is not None and self.graph is other.graph and self.options == other.options

    def is_same(self, other: "_Visited | None") -> bool:
        return other is not None and self.is_same_search(other) and self.nodes == other.nodes


class AccountView(SceneView[AccountScene]):
    """Shows the account, for which it searches again on a thread while the explorer is paused."""

    def __init__(self) -> None:
        super().__init__(paint_account, ExampleChosen)
        self._jobs = LatestJobRunner(self, lambda notice: None)
        self._wanted: _Visited | None = None
        self._shown: _Visited | None = None

    def follow(self, s: Snapshot) -> None:
        """Count the snapshot's nodes if it is paused, unless they are counted already."""
        visited = _Visited(s.graph, s.explanation.options, s.visited)
        if not visited.is_same_search(self._shown):
            self._shown, self.border_title = None, "The nodes so far"
            self.show(None)
        if visited.is_same(self._shown):
            self.stop_counting()
            self.border_subtitle = "click a figure for an example node"
        elif s.mode != RunMode.PAUSED:
            self.stop_counting()
            self.border_subtitle = "counts when you pause"
        elif not visited.is_same(self._wanted):
            self._wanted, self.border_subtitle = visited, "counting…"
            self._jobs.run(partial(self._count, visited), partial(self._take, visited))

    def stop_counting(self) -> None:
        self._wanted = None

    def on_unmount(self) -> None:
        self.stop_counting()

    def _count(self, visited: _Visited) -> AccountScene | None:
        def poll(_: int) -> None:
            if self._wanted is not visited:
                raise Cancelled

        try:
            account = kplex.why(
                visited.graph,
                **vars(visited.options),
                node_limit=visited.nodes,
                time_limit=_MOST_SECONDS,
                progress=poll,
            )
        except Cancelled:
            return None
        return AccountScene(account)

    def _take(self, visited: _Visited, scene: AccountScene | None) -> None:
        if scene is None or self._wanted is not visited:
            return
        account, nodes = scene.account, counted(visited.nodes, "node")
        title = f"The whole search: {nodes}" if account.complete else f"The first {nodes}"
        if account.nodes < visited.nodes:
            title = f"The first {account.nodes:,} of {nodes}: counting stops at {_MOST_SECONDS:g} s"
        self._shown, self.border_title = visited, title
        self.border_subtitle = "click a figure for an example node"
        self.show(scene)
