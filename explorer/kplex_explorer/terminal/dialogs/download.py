"""Dialogs that offer the published graphs, ask before a download, and show it going."""

from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.content import Content
from textual.screen import ModalScreen
from textual.widgets import OptionList, ProgressBar, Static

from kplex.errors import Cancelled, InputError
from kplex.text import printable
from kplex_explorer.inputs.download import fetch
from kplex_explorer.inputs.published import PublishedGraph, all_published, graphs_folder, host_of
from kplex_explorer.inputs.sources import GraphSource
from kplex_explorer.terminal.background import LatestJobRunner
from kplex_explorer.terminal.dialogs.form import if_answered
from kplex_explorer.terminal.dialogs.prompts import ConfirmDialog

_ROW = "{:<2}{:<16}{:>8}{:>11}   {}"
_REDRAW_SECONDS = 0.1


class PublishedDialog(ModalScreen[GraphSource | None]):
    """Lists the published graphs, and dismisses with the chosen one once it is downloaded."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "dismiss")]

    def __init__(self) -> None:
        super().__init__()
        self._graphs = all_published()
        self._credit = Static(classes="meaning")

    def compose(self) -> ComposeResult:
        with Vertical(classes="dialog") as box:
            box.border_title = "Real graphs, from their publishers"
            box.border_subtitle = "✓ downloaded · ↑ ↓ choose · enter get or open · esc close"
            heads = "", "name", "vertices", "edges", "what, and where in the paper"
            yield Static(_ROW.format(*heads), classes="heads")
            yield OptionList(*map(_row, self._graphs), compact=True)
            yield self._credit

    def on_option_list_option_highlighted(self, event: OptionList.OptionHighlighted) -> None:
        self._credit.update(Content(self._graphs[event.option_index].source))

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        graph = self._graphs[event.option_index]

        def finish(_: bool) -> None:
            self.dismiss(GraphSource(graph.name))

        def download(_: bool) -> None:
            self.app.push_screen(DownloadDialog(graph), if_answered(finish))

        if self.is_current and graph.is_fetched:
            finish(True)
        elif self.is_current:
            hosts = ", or else from ".join(map(host_of, graph.addresses))
            question = f"Download {graph.name} from {hosts}?\n\n"
            question += f"Credit: {graph.source}\nIt will be kept in {printable(graphs_folder())}."
            dialog = ConfirmDialog("Get a graph", question, "Download")
            self.app.push_screen(dialog, if_answered(download))


def _row(graph: PublishedGraph) -> Content:
    here = "✓" if graph.is_fetched else ""
    sizes = f"{graph.vertices:,}", f"{graph.edges:,}"
    return Content(_ROW.format(here, graph.name, *sizes, graph.shows))


class DownloadDialog(ModalScreen[bool]):
    """Downloads a graph with a progress bar. It dismisses with True, or shows the failure."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "dismiss")]

    def __init__(self, graph: PublishedGraph) -> None:
        super().__init__()
        self._graph, self._is_open = graph, True
        self._latest: tuple[str, float | None] = "starting", None
        self._box, self._doing = Vertical(classes="dialog"), Static()
        self._bar = ProgressBar(show_eta=False)

    def compose(self) -> ComposeResult:
        self._box.border_title = f"Getting {self._graph.name}"
        self._box.border_subtitle = "esc cancel"
        with self._box:
            yield from (self._bar, self._doing)

    def on_mount(self) -> None:
        self._redrawing = self.set_interval(_REDRAW_SECONDS, self._redraw)
        LatestJobRunner(self, lambda _: None).run(self._fetch, self._finish)

    def on_unmount(self) -> None:
        self._is_open = False

    def _fetch(self) -> str | None:
        """Download the graph, on a thread. Returns the cause if that fails."""
        try:
            fetch(self._graph, self._note_progress)
        except (InputError, Cancelled) as error:
            return str(error)
        return None

    def _note_progress(self, doing: str, done: float | None) -> None:
        if not self._is_open:
            raise Cancelled
        self._latest = doing, done

    def _redraw(self) -> None:
        doing, done = self._latest
        self._doing.update(Content(doing))
        self._bar.update(total=None if done is None else 1, progress=done or 0)

    def _finish(self, failure: str | None) -> None:
        self._redrawing.stop()
        if failure is None and self.is_active:
            self.dismiss(True)
            return
        self._bar.display, self._box.border_subtitle = False, "esc close"
        self._doing.update(Content.styled(printable(failure), "$error") if failure else "Done.")
