"""The explorer's panes, tiled to suit the chosen view and the size of the terminal."""

from textual.app import ComposeResult
from textual.containers import Container
from textual.content import Content
from textual.geometry import Size
from textual.widget import Widget

from kplex_explorer.driving import graph_scenes, scenes, shrinking_scenes
from kplex_explorer.driving.snapshot import Snapshot
from kplex_explorer.terminal.widgets.graph_view import GraphView
from kplex_explorer.terminal.widgets.levels_view import LevelsPlot, LevelsView
from kplex_explorer.terminal.widgets.partition_view import PartitionView
from kplex_explorer.terminal.widgets.pseudocode import PseudocodeView
from kplex_explorer.terminal.widgets.tree_view import TreeView
from kplex_explorer.terminal.widgets.why_view import WhyView

Tiles = dict[str, tuple[int, int, int, int]]
"""Each pane's left, top, right and bottom edge, in percent."""

_GRAPH: Tiles = {"graph": (0, 0, 54, 100), "levels": (54, 0, 100, 44), "plot": (54, 44, 100, 100)}
_SMALL: dict[str, Tiles] = {
    "search": {"tree": (0, 0, 31, 64), "levels": (0, 64, 31, 100), "matrix": (31, 0, 100, 100)},
    "why": {"tree": (0, 0, 28, 100), "why": (28, 0, 100, 100)},
    "graph": _GRAPH | {"levels": (54, 0, 100, 40), "plot": (54, 40, 100, 100)},
    "code": {"matrix": (0, 0, 100, 55), "code": (0, 55, 100, 100)},
}
_MEDIUM: dict[str, Tiles] = {
    "search": {
        "tree": (0, 0, 27, 66),
        "levels": (0, 66, 27, 100),
        "matrix": (27, 0, 100, 48),
        "graph": (27, 48, 64, 100),
        "code": (64, 48, 100, 100),
    },
    "why": {"tree": (0, 0, 27, 100), "matrix": (27, 0, 100, 38), "why": (27, 38, 100, 100)},
    "graph": _GRAPH,
    "code": {"code": (0, 0, 46, 100), "matrix": (46, 0, 100, 48), "graph": (46, 48, 100, 100)},
}
_LARGE: dict[str, Tiles] = _MEDIUM | {
    "search": {
        "tree": (0, 0, 20, 68),
        "matrix": (20, 0, 66, 36),
        "why": (20, 36, 66, 68),
        "graph": (66, 0, 100, 68),
        "levels": (0, 68, 30, 100),
        "plot": (30, 68, 60, 100),
        "code": (60, 68, 100, 100),
    }
}


def _tiles(view: str, size: Size) -> Tiles:
    if size.width >= 160 and size.height >= 38:
        return _LARGE[view]
    return (_MEDIUM if size.width >= 100 and size.height >= 21 else _SMALL)[view]


class Panes(Container):
    """Only the panes in view are brought up to date."""

    def __init__(self) -> None:
        super().__init__()
        self.view, self.is_local = "search", False
        self.is_predicting = self.is_asking = False
        self._snapshot: Snapshot | None = None
        self.search_tree, self.matrix, self.why = TreeView(), PartitionView(), WhyView()
        self.graph, self.code = GraphView(), PseudocodeView()
        self.levels, self.plot = LevelsView(), LevelsPlot()
        self._by_name: dict[str, Widget] = {
            "tree": self.search_tree,
            "matrix": self.matrix,
            "why": self.why,
            "graph": self.graph,
            "code": self.code,
            "levels": self.levels,
            "plot": self.plot,
        }

    def compose(self) -> ComposeResult:
        self.search_tree.border_title, self.why.border_title = "Search tree", "Why"
        self.levels.border_title, self.plot.border_title = "Size at each lb", "Shrinking"
        self.search_tree.border_subtitle = "subtree size"
        self.why.border_subtitle = "p next prune · t true best · PgDn scroll"
        self.levels.border_subtitle = Content("[ ] lb · w replay")
        self.plot.border_subtitle = "/ why did a vertex go?"
        for pane in self._by_name.values():
            pane.display = False
            yield pane.add_class("pane")

    def on_resize(self) -> None:
        self.arrange_view(self.view)

    def arrange_view(self, view: str) -> None:
        self.view, (width, height) = view, self.size
        tiles = _tiles(view, self.size)
        for name, pane in self._by_name.items():
            pane.display = name in tiles
            if name in tiles:
                scaled = zip(tiles[name], (width, height) * 2, strict=True)
                left, top, right, bottom = (round(edge * whole / 100) for edge, whole in scaled)
                pane.styles.offset = (left, top)
                pane.styles.width, pane.styles.height = right - left, bottom - top
        self.update()

    def show(self, snapshot: Snapshot) -> None:
        self._snapshot = snapshot
        self.update()

    def set_predicting(self, is_predicting: bool, is_asking: bool = False) -> None:
        self.is_predicting, self.is_asking = is_predicting, is_asking
        self.update()

    def toggle_local(self) -> None:
        self.is_local = not self.is_local
        self.update()

    def update(self) -> None:
        if (s := self._snapshot) is None:
            return
        if self.search_tree.display:
            self.search_tree.show(scenes.tree_scene(s))
        if self.matrix.display:
            self.matrix.show(scenes.partition_scene(s, self.is_predicting, self.is_asking))
            _entitle(self.matrix, *scenes.partition_titles(s))
        if self.why.display:
            self.why.show(scenes.why_sections(s, self.is_predicting), s.selected)
        if self.graph.display:
            self.graph.show(graph_scenes.graph_scene(s, self.is_local))
            _entitle(self.graph, *graph_scenes.graph_title(s, self.is_local))
        if self.code.display:
            self.code.show(s.step)
        levels = shrinking_scenes.levels_scene(s)
        self.levels.show(levels)
        self.plot.show(levels)

    def page(self, across: int, down: int) -> None:
        """Scroll the matrix sideways; and down, the working if it is in view, else the matrix."""
        pane = self.why if down and self.why.display else self.matrix
        width, height = pane.size
        pane.scroll_relative(across * width // 3, down * max(1, height // 2), animate=False)


def _entitle(pane: Widget, title: str, subtitle: str) -> None:
    pane.border_title, pane.border_subtitle = Content(title), Content(subtitle)
