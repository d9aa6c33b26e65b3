"""A screen's end of a controller: it keeps the latest snapshot, and swaps in other searches."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from textual.message import Message
from textual.widget import Widget

from kplex.errors import AmbiguousTable, InputError
from kplex_explorer.inputs.sources import SearchRequest
from kplex_explorer.session.commands import navigation
from kplex_explorer.session.controller import (
    CommandAnswered,
    CommandFailed,
    Controller,
    ControllerReport,
    NoticeChanged,
    SnapshotTaken,
)
from kplex_explorer.session.snapshot import Snapshot

if TYPE_CHECKING:
    from kplex.graph import Graph


class ControllerLink(Widget):
    """An invisible widget that owns a screen's controller, and turns its reports into messages.

    A search that is being opened replaces the current one only once it works.
    """

    @dataclass
    class Reported(Message, bubble=False):
        """Carries a controller's report from its thread to the UI thread."""

        report: ControllerReport

    class Changed(Message):
        """There is a new snapshot or notice."""

    @dataclass
    class Opened(Message):
        """A search has sent its first snapshot, and is now the current one."""

        is_new_graph: bool

    @dataclass
    class NothingOpened(Message):
        """The first search failed for this cause, or was cancelled."""

        cause: str | None

    @dataclass
    class ChoiceNeeded(Message):
        """The file can be read in several ways. Answer with `open` or `cancel_opening`."""

        link: "ControllerLink"
        request: SearchRequest
        cause: str

    def __init__(self, request: SearchRequest, graph: "Graph | None" = None) -> None:
        super().__init__()
        self.request, self._first_graph = request, graph
        self.snapshot: Snapshot | None = None
        self.notice = ""
        self._opening: tuple[Controller, SearchRequest] | None = None

    @property
    def is_opening(self) -> bool:
        return self._opening is not None or self.snapshot is None

    def on_mount(self) -> None:
        self.controller = self._start(self.request, self._first_graph)

    def on_unmount(self) -> None:
        self._drop_opening()
        self.controller.close()

    def open(self, request: SearchRequest, graph: "Graph | None" = None) -> None:
        """Start opening another search. Giving its `graph` saves reading the file again."""
        self._drop_opening()
        self.controller.pause()
        self._start(request, graph)

    def _start(self, request: SearchRequest, graph: "Graph | None") -> Controller:
        load = request.source.load if graph is None else lambda _: graph
        controller = Controller(
            load, request.options, lambda r: self.post_message(self.Reported(r))
        )
        if request.node:
            controller.send(navigation.go_to, request.node)
        self._opening = controller, request
        return controller

    def _drop_opening(self) -> None:
        if self._opening:
            self._opening[0].close()
        self._opening, self.notice = None, ""

    def cancel_opening(self, cause: str | None = None) -> None:
        """Give up the search being opened, and tell the user the cause if there is one."""
        self._drop_opening()
        self.post_message(self.Changed())
        if self.snapshot is None:
            self.post_message(self.NothingOpened(cause))
        elif cause:
            self.notify(cause, title="Not opened", severity="error", timeout=15, markup=False)

    def on_controller_link_reported(self, message: Reported) -> None:
        newest = self._opening[0] if self._opening else self.controller
        match report := message.report:
            case SnapshotTaken():
                self._take(report)
            case NoticeChanged() if report.controller is newest:
                self.notice = report.text
                self.post_message(self.Changed())
            case CommandFailed():
                self._fail(report)
            case CommandAnswered() if report.controller is self.controller:
                report.deliver()

    def _take(self, report: SnapshotTaken) -> None:
        if self._opening and report.controller is self._opening[0]:
            if self.controller is not report.controller:
                self.controller.close()
            (self.controller, self.request), self._opening = self._opening, None
            is_same_graph = self.snapshot and self.snapshot.graph is report.snapshot.graph
            self.post_message(self.Opened(not is_same_graph))
        if report.controller is self.controller:
            self.snapshot = report.snapshot
            self.post_message(self.Changed())

    def _fail(self, report: CommandFailed) -> None:
        error = report.error
        if not isinstance(error, InputError | MemoryError):
            raise error
        cause = str(error) if isinstance(error, InputError) else "there is not enough memory"
        if self._opening and report.controller is self._opening[0]:
            if isinstance(error, AmbiguousTable):
                self.notice = ""
                self.post_message(self.Changed())
                self.post_message(self.ChoiceNeeded(self, self._opening[1], cause))
            else:
                self.cancel_opening(cause)
        elif report.controller is self.controller:
            self.notify(cause, severity="error", markup=False)
