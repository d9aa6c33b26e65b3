"""The pane that accounts for every vertex at the current node."""

from textual.message import Message

from kplex_explorer.pictures.whereabouts import WhereaboutsScene
from kplex_explorer.terminal.painting.whereabouts import DecidingNode, paint_whereabouts
from kplex_explorer.terminal.widgets.graph_view import VertexSelected
from kplex_explorer.terminal.widgets.scene_view import SceneView
from kplex_explorer.terminal.widgets.tree_view import RowChosen


class WhereaboutsView(SceneView[WhereaboutsScene]):
    """Shows where every vertex is. Clicking a name selects it, and a reason goes to its node."""

    def __init__(self, *, classes: str | None = None) -> None:
        super().__init__(paint_whereabouts, _message_for, classes=classes)


def _message_for(target: object) -> Message:
    return RowChosen(target.node) if isinstance(target, DecidingNode) else VertexSelected(target)
