"""The pane that lists the search tree."""

from dataclasses import dataclass

from textual.message import Message

from kplex_explorer.pictures.tree import TreeScene
from kplex_explorer.terminal.painting.tree import paint_tree
from kplex_explorer.terminal.widgets.scene_view import SceneView

_ROWS_A_WHEEL_CLICK = 2


@dataclass
class RowChosen(Message):
    """The user clicked a row that stands for this node."""

    node: int


class TreeView(SceneView[TreeScene]):
    """Shows the search tree. The path from the root stays in view while the rest scrolls."""

    _scroll = 0

    def __init__(self) -> None:
        super().__init__(
            lambda s, w, h, palette: paint_tree(s, w, h, palette, self._scroll), RowChosen
        )

    def show(self, scene: TreeScene | None) -> None:
        if scene != self.scene:
            self._scroll = 0
        super().show(scene)

    def on_mouse_scroll_down(self) -> None:
        self._scroll_rows(_ROWS_A_WHEEL_CLICK)

    def on_mouse_scroll_up(self) -> None:
        self._scroll_rows(-_ROWS_A_WHEEL_CLICK)

    def _scroll_rows(self, rows: int) -> None:
        if self.scene and self.scene.rows:
            here = self.scene.path[-1]
            self._scroll = max(-here, min(self._scroll + rows, len(self.scene.rows) - here))
            self.redraw()
