"""The pane that shows where the search spent its work."""

from dataclasses import dataclass

from textual.content import Content
from textual.message import Message

from kplex_explorer.pictures.icicle import IcicleScene
from kplex_explorer.terminal.painting.icicle import paint_icicle
from kplex_explorer.terminal.widgets.scene_view import SceneView


@dataclass
class BoxChosen(Message):
    """The user clicked the icicle's box for this node."""

    node: int


@dataclass
class ZoomTurned(Message):
    """The user turned the wheel over the icicle. A `direction` of 1 zooms in, and −1 out."""

    direction: int


class IcicleView(SceneView[IcicleScene]):
    """Shows the icicle, and keeps the last one while a new one is worked out."""

    def __init__(self) -> None:
        super().__init__(paint_icicle, BoxChosen)

    def show(self, scene: IcicleScene | None) -> None:
        if scene:
            self.border_title = Content(scene.title)
            super().show(scene)

    def on_mouse_scroll_up(self) -> None:
        self.post_message(ZoomTurned(1))

    def on_mouse_scroll_down(self) -> None:
        self.post_message(ZoomTurned(-1))
