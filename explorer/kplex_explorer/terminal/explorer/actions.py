"""What the keys do that need more than one command: most open a dialog first."""

from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from textual.message import Message

from kplex.explain.node_facts import Vertices
from kplex.options import Options
from kplex_explorer.inputs.example import MOST_VERTICES
from kplex_explorer.inputs.sources import UNSAVED, GraphSource, SearchRequest
from kplex_explorer.session import scenes
from kplex_explorer.session.commands import (
    best_with_vertex,
    exports,
    navigation,
    questions,
    shrinking,
)
from kplex_explorer.session.scenes import ViewSubject
from kplex_explorer.session.snapshot import BreakpointSettings, Reply
from kplex_explorer.terminal.dialogs.export import ExportDialog, save
from kplex_explorer.terminal.dialogs.glossary import GlossaryDialog
from kplex_explorer.terminal.dialogs.message import MessageDialog
from kplex_explorer.terminal.dialogs.options import OptionsDialog
from kplex_explorer.terminal.dialogs.prompts import BreakpointsDialog, FindDialog, FindQuery
from kplex_explorer.terminal.dialogs.reading import ReadingDialog
from kplex_explorer.terminal.explorer.base_screen import ExplorerScreenBase
from kplex_explorer.terminal.explorer.race import RaceScreen, rival_of
from kplex_explorer.terminal.start_screen import StartScreen
from kplex_explorer.window import draw

if TYPE_CHECKING:
    from kplex.graph import Graph


@dataclass
class SandboxRequested(Message):
    """Asks the app to open a node of the search in the sandbox. `graph` holds S ∪ C."""

    graph: "Graph"
    k: int
    S: Vertices
    lb: int


def find(desk: ExplorerScreenBase) -> None:
    def ask(query: FindQuery | None) -> None:
        if query and query.is_set:
            desk.controller.send(questions.follow, query.names)
        elif query:
            desk.controller.send(questions.find, query.names, interrupts=False)

    desk.hold_still()
    desk.app.push_screen(FindDialog(), ask)


def with_or_without(desk: ExplorerScreenBase) -> None:
    """Ask about the selected vertex; then open the search that answered; then come back."""
    s, request = desk.snapshot, desk.link.request
    desk.panes.choose_view(None)
    if s.detour:
        desk.link.open(SearchRequest(request.source, s.detour.options), s.graph)
    elif s.selected is not None:
        desk.controller.send(best_with_vertex.ask, s.selected)
    elif request.options.constraints:
        desk.link.open(SearchRequest(request.source, request.options.unconstrained()), s.graph)
    else:
        text = "Choose a vertex first, with a click or with /. Then press h."
        desk.controller.send(questions.tell, Reply("Why is it not in the answer?", text))


def breakpoints(desk: ExplorerScreenBase) -> None:
    def set_stops(stops: BreakpointSettings | None) -> None:
        if stops:
            desk.controller.send(questions.set_stops, stops)

    desk.app.push_screen(BreakpointsDialog(desk.snapshot.stops), set_stops)


def sandbox(desk: ExplorerScreenBase) -> None:
    def enter(local: "tuple[Graph, Vertices]") -> None:
        e = desk.snapshot.explanation
        desk.post_message(SandboxRequested(local[0], e.k, local[1], e.lb))

    desk.controller.send(questions.local_graph, MOST_VERTICES, then=enter)


def race(desk: ExplorerScreenBase) -> None:
    def start(rival: Options | None) -> None:
        if rival:
            desk.app.push_screen(RaceScreen(desk.link.request, rival, desk.snapshot.graph))

    desk.controller.pause()
    options = desk.link.request.options
    desk.app.push_screen(OptionsDialog(f"Race {options} against", "Race", rival_of(options)), start)


def settings(desk: ExplorerScreenBase) -> None:
    def restart(options: Options | None) -> None:
        if options:
            desk.link.open(SearchRequest(desk.link.request.source, options), desk.snapshot.graph)

    dialog = OptionsDialog("Search again with", "Search", desk.link.request.options)
    desk.app.push_screen(dialog, restart)


def export(desk: ExplorerScreenBase) -> None:
    desk.controller.pause()
    desk.app.push_screen(ExportDialog(), partial(_export, desk))


def _export(desk: ExplorerScreenBase, choice: tuple[str, Path] | None) -> None:
    if choice is None:
        return
    kind, path = choice
    if writer := exports.WRITERS.get(kind) or draw.WRITERS.get(kind):
        desk.controller.send(writer, then=partial(save, desk, path))
    else:
        desk.call_after_refresh(lambda: save(desk, path, desk.app.export_screenshot()))


def copy_command(desk: ExplorerScreenBase) -> None:
    if desk.link.request.source.name == UNSAVED:
        desk.controller.send(questions.tell, Reply("No command", "Save the example first."))
        return
    command = replace(desk.link.request, node=desk.snapshot.node).command()
    desk.app.copy_to_clipboard(command)
    answer = Reply("This view's command, also sent to the clipboard", command)
    desk.controller.send(questions.tell, answer)


def about_graph(desk: ExplorerScreenBase) -> None:
    request, graph = desk.link.request, desk.snapshot.graph
    sample = request.source.sample

    def reopen(source: GraphSource | None) -> None:
        if source and source != request.source:
            desk.link.open(SearchRequest(source, request.options))

    if desk.access.may_reread(request.source):
        about = (sample.shows, sample.source) if sample else ()
        desk.app.push_screen(ReadingDialog(request.source, graph, about), reopen)
    else:
        sections = scenes.about_sections(desk.snapshot, sample)
        desk.app.push_screen(MessageDialog("How the graph was read", sections))


def search_nearby(desk: ExplorerScreenBase) -> None:
    if desk.nearby_k:
        source, options = desk.link.request.source, desk.link.request.options
        desk.link.open(
            SearchRequest(source, replace(options, k=desk.nearby_k)), desk.snapshot.graph
        )
    else:
        settings(desk)


def zoom(desk: ExplorerScreenBase, direction: int) -> None:
    if desk.panes.subject is ViewSubject.TREE:
        desk.controller.send(navigation.turn_zoom, direction)
    desk.panes.choose_view(ViewSubject.TREE)


def meanings(desk: ExplorerScreenBase) -> None:
    desk.app.push_screen(GlossaryDialog())


def choose_graph(desk: ExplorerScreenBase) -> None:
    desk.app.push_screen(StartScreen(desk.access))


def watch_shrinking(desk: ExplorerScreenBase) -> None:
    desk.panes.choose_view(None)
    desk.controller.send(shrinking.replay_shrinking)
