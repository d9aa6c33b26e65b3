"""The explorer on a graph that exists only in the sandbox, to which escape returns."""

from typing import TYPE_CHECKING, ClassVar

from textual.binding import Binding, BindingType

from kplex_explorer.driving.snapshot import Mode
from kplex_explorer.inputs.sources import Access, Request
from kplex_explorer.terminal.exploring.link import Link
from kplex_explorer.terminal.exploring.screen import ExplorerScreen

if TYPE_CHECKING:
    from kplex.graph import Graph


class VisitScreen(ExplorerScreen):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape", "go_back", "sandbox", tooltip="go back to the sandbox"),
        Binding("q", "app.quit", show=False),
    ]

    def __init__(self, request: Request, access: Access, graph: "Graph") -> None:
        super().__init__(request, access)
        self.link = Link(request, graph)

    def on_link_opened(self, message: Link.Opened) -> None:
        self.notify("Press esc to go back to the sandbox.", timeout=3)

    def action_go_back(self) -> None:
        if self.link.is_opening or self.snapshot.mode == Mode.PAUSED:
            self.app.clear_notifications()
            self.dismiss()
        else:
            self.cancel()
