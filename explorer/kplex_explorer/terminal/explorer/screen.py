"""The explorer's screen: the desk, with its keys.

The explorer on a graph that exists only in the sandbox, to which escape returns.
"""

from typing import TYPE_CHECKING, ClassVar

from textual.binding import Binding, BindingType

from kplex_explorer.inputs.sources import FileAccess, SearchRequest
from kplex_explorer.session.snapshot import RunMode
from kplex_explorer.terminal.explorer import actions
from kplex_explorer.terminal.explorer.base_screen import ExplorerScreenBase
from kplex_explorer.terminal.explorer.controller_link import ControllerLink
from kplex_explorer.terminal.explorer.keys import KEYS

if TYPE_CHECKING:
    from kplex.graph import Graph

_KEYS = {key.key: key for group in KEYS.values() for key in group}


class ExplorerScreen(ExplorerScreenBase):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding(
            key.key,
            f"press({key.key!r})",
            key.footer or key.meaning,
            show=bool(key.footer),
            key_display=key.shown_as,
            tooltip=key.meaning,
        )
        for key in _KEYS.values()
    ]

    def action_press(self, key: str) -> None:
        _KEYS[key].action(self)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        if action != "press":
            return True
        key = _KEYS[str(parameters[0])]
        if key.action is actions.export and self.access.is_visitor:
            return False
        return key.early or bool(self.link.snapshot) or None


class SandboxSearchScreen(ExplorerScreen):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape", "go_back", "sandbox", tooltip="go back to the sandbox"),
        Binding("q", "app.quit", show=False),
    ]

    def __init__(self, request: SearchRequest, access: FileAccess, graph: "Graph") -> None:
        super().__init__(request, access)
        self.link = ControllerLink(request, graph)

    def on_controller_link_opened(self, message: ControllerLink.Opened) -> None:
        self.notify("Press esc to go back to the sandbox.", timeout=3)

    def action_go_back(self) -> None:
        if self.link.is_opening or self.snapshot.mode == RunMode.PAUSED:
            self.app.clear_notifications()
            self.dismiss()
        else:
            self.cancel()
