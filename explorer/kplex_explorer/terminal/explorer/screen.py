"""The explorer's screen: it shows a search's snapshots, and acts on keys and clicks."""

from dataclasses import dataclass, replace
from functools import partial, reduce
from pathlib import Path
from typing import TYPE_CHECKING, ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.events import Key, Paste
from textual.message import Message
from textual.screen import Screen
from textual.widgets import Footer

from kplex.explain.node_facts import Vertices
from kplex.options import Options
from kplex.text import counted
from kplex_explorer.inputs.example import MOST_VERTICES
from kplex_explorer.inputs.sources import UNSAVED, FileAccess, GraphSource, SearchRequest
from kplex_explorer.pictures.board import Board, StepCaption
from kplex_explorer.session import scenes
from kplex_explorer.session.commands import (
    all_largest,
    best_with_vertex,
    groups,
    navigation,
    questions,
    shrinking,
)
from kplex_explorer.session.controller import Controller
from kplex_explorer.session.nearby_k import k_with_a_tree
from kplex_explorer.session.scenes import ViewSubject, board_of
from kplex_explorer.session.snapshot import (
    WHOLE_GRAPH,
    BreakpointSettings,
    Reply,
    RunMode,
    Snapshot,
)
from kplex_explorer.teaching import predict_mode
from kplex_explorer.teaching.questions.question import Question
from kplex_explorer.terminal.background import LatestJobRunner
from kplex_explorer.terminal.dialogs.form import if_answered
from kplex_explorer.terminal.dialogs.message import MessageDialog
from kplex_explorer.terminal.dialogs.options import OptionsDialog
from kplex_explorer.terminal.dialogs.prompts import BreakpointsDialog, FindDialog, FindQuery
from kplex_explorer.terminal.dialogs.question import QuestionDialog
from kplex_explorer.terminal.dialogs.reading import ReadingDialog
from kplex_explorer.terminal.explorer.controller_link import ControllerLink
from kplex_explorer.terminal.explorer.keys import KEYS_BY_NAME, HelpDialog
from kplex_explorer.terminal.explorer.panes import ExplorerPanes
from kplex_explorer.terminal.explorer.race import RaceScreen, rival_of
from kplex_explorer.terminal.start_screen import StartScreen
from kplex_explorer.terminal.widgets.account_view import ExampleChosen
from kplex_explorer.terminal.widgets.graph_view import VertexSelected
from kplex_explorer.terminal.widgets.icicle_view import BoxChosen, ZoomTurned
from kplex_explorer.terminal.widgets.shrinking_view import LevelChosen
from kplex_explorer.terminal.widgets.status import StatusLine, StepView
from kplex_explorer.terminal.widgets.tree_view import RowChosen
from kplex_explorer.terminal.window_source import BoardChanged

if TYPE_CHECKING:
    from kplex.graph import Graph

_MOST_DIGITS = 18


@dataclass
class SandboxRequested(Message):
    """Asks the app to open a node of the search in the sandbox. `graph` holds S ∪ C."""

    graph: "Graph"
    k: int
    S: Vertices
    lb: int


class ExplorerScreen(Screen[None]):
    """The screen that shows one search: a status line, the panes, and the current step's caption.

    Keys and clicks become commands for the controller, whose snapshots come back through `link`.
    `graph` is the request's graph, if that is loaded already.
    """

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding(
            key.key,
            f"press({key.key!r})",
            key.footer or key.meaning,
            show=bool(key.footer),
            key_display=key.shown_as,
            tooltip=key.meaning,
        )
        for key in KEYS_BY_NAME.values()
    ]

    def __init__(
        self, request: SearchRequest, access: FileAccess, graph: "Graph | None" = None
    ) -> None:
        super().__init__()
        self.link = ControllerLink(request, graph)
        self.panes, self.step_view = ExplorerPanes(), StepView(classes="pane")
        self._status = StatusLine()
        self.nearby_k: int | None = None
        self._nearby_k_jobs = LatestJobRunner(self, lambda notice: None)
        self.access = access
        self._digits: str | None = None  # only while a node's number is typed
        self._score: predict_mode.PredictScore | None = None  # only in predict mode

    @property
    def snapshot(self) -> Snapshot:
        """The latest snapshot. `check_action` holds back the keys that need one until it exists."""
        assert self.link.snapshot
        return self.link.snapshot

    @property
    def controller(self) -> Controller:
        return self.link.controller

    def compose(self) -> ComposeResult:
        yield from (self.link, self._status, self.panes, self.step_view)
        yield Footer(compact=True, show_command_palette=False)

    # News from the controller

    def on_controller_link_opened(self, message: ControllerLink.Opened) -> None:
        self.refresh_bindings()
        notes = self.snapshot.graph.notes
        if notes and message.is_new_graph and not self.link.request.source.sample:
            self.notify(f"{counted(len(notes), 'note')} on how the file was read: press a")

        self.nearby_k = None
        if _has_no_tree(self.snapshot):
            if self._score:
                self._set_score(None)
            find_k = partial(k_with_a_tree, self.snapshot.graph, self.snapshot.explanation.options)
            self._nearby_k_jobs.run(find_k, self._offer_nearby_k)

    def _offer_nearby_k(self, k: int | None) -> None:
        self.nearby_k = k
        self._show_step()

    def on_controller_link_changed(self) -> None:
        self._status.notice = "" if self.link.is_opening else self.link.notice
        if snapshot := self.link.snapshot:
            self._status.show(snapshot)
            if snapshot.is_status_only:
                return
            self.panes.show(snapshot)
        self._show_step()

    def _show_step(self) -> None:
        """Fill the step pane: with a number being typed, a notice, or the step's caption."""
        snapshot = self.link.snapshot
        if self._digits is not None and snapshot:
            text = f"Node {self._digits}▏\nNodes 0 to {snapshot.visited - 1:,} have been visited; "
            text += "the search runs on to a later one."
            self.step_view.show(StepCaption("Go to a node", text, "enter go · esc cancel"))
        elif self.link.notice and self.link.is_opening:
            self.step_view.show(StepCaption("One moment", self.link.notice, "esc cancels"))
        elif snapshot:
            caption = scenes.caption(snapshot, self.nearby_k)
            if self._score:
                caption = self._score.added_to(caption, snapshot.step.kind == "optimal")
            self.step_view.show(caption)
        self.post_message(BoardChanged())

    def board(self) -> Board | None:
        """What the browser window shows of this screen."""
        s, caption = self.link.snapshot, self.step_view.caption
        if s is None:
            return Board(self.app.title, "", caption)
        board = board_of(s, self.panes.subject, self.panes.is_predicting)
        status = board.status if s.mode == RunMode.PAUSED else f"{board.status} · {s.mode}"
        return replace(board, status=status, caption=caption)

    # Clicks in the panes

    def on_row_chosen(self, message: RowChosen) -> None:
        self.controller.send(navigation.choose_row, message.node)

    def on_box_chosen(self, message: BoxChosen) -> None:
        self.controller.send(navigation.choose_box, message.node)

    def on_example_chosen(self, message: ExampleChosen) -> None:
        self.controller.send(navigation.go_to, message.node)

    def on_zoom_turned(self, message: ZoomTurned) -> None:
        self.controller.send(navigation.turn_zoom, message.direction)

    def on_explorer_panes_icicle_wanted(self, message: ExplorerPanes.IcicleWanted) -> None:
        self.controller.send(navigation.want_icicle, message.is_wanted, interrupts=False)

    def on_level_chosen(self, message: LevelChosen) -> None:
        self.controller.send(shrinking.browse_level, message.lb or WHOLE_GRAPH)

    def on_vertex_selected(self, message: VertexSelected) -> None:
        self._pause_playback()
        self.controller.send(questions.select, message.vertex, interrupts=False)

    def _pause_playback(self) -> None:
        """Pause a play or a replay, whose next step would wipe a reply away. A run goes on."""
        if self.snapshot.mode in (RunMode.PLAYING, RunMode.REPLAYING):
            self.controller.pause()

    # The actions that `KEYS` names

    async def action_press(self, name: str) -> None:
        """Do what the table of keys says for this key."""
        key = KEYS_BY_NAME[name]
        if isinstance(key.action, str):
            await self.run_action(key.action)
        else:
            self.controller.send(key.action, *key.arguments, interrupts=key.interrupts)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        """Hide export from a web visitor, and dim the keys that must wait for the search."""
        if action != "press":
            return True
        key = KEYS_BY_NAME[str(parameters[0])]
        if key.action == "export" and self.access.is_visitor:
            return False
        return key.early or bool(self.link.snapshot) or None

    def action_back(self) -> None:
        """One step back or, among all the largest k-plexes, one page back."""
        if self.link.snapshot and self.snapshot.has_pages:
            self.controller.send(all_largest.turn, -1)
        else:
            self.controller.send(navigation.step_back)

    def action_forward(self) -> None:
        """One step or page forward. Predict mode asks its question first."""
        if self.link.snapshot and self.snapshot.has_pages:
            self.controller.send(all_largest.turn, 1)
        elif self._score:
            self.controller.send(predict_mode.step, then=self._ask)
        else:
            self.controller.send(navigation.step)

    def _ask(self, question: Question | None) -> None:
        if question and self._score and self.is_active:
            self.app.push_screen(QuestionDialog(question), self._reveal)

    def _reveal(self, was_right: bool | None) -> None:
        if self._score:
            self._score.record(was_right)
        self.controller.send(navigation.step)

    def action_toggle_predicting(self) -> None:
        if not self._score and _has_no_tree(self.snapshot):
            self.notify("Nothing to predict: this search has no tree. Press k to try another k.")
            return
        self._set_score(None if self._score else predict_mode.PredictScore())
        if self._score:
            self.panes.choose_view(None)  # the questions are about the picks
            self.notify("Predict mode: → and space ask before each pick and verdict. y ends it.")

    def _set_score(self, score: predict_mode.PredictScore | None) -> None:
        self._score = score
        self.panes.set_predicting(score is not None)
        self._show_step()

    def action_play(self) -> None:
        if self.snapshot.mode != RunMode.PAUSED:
            self._stop()
        elif self._score:
            self.controller.send(predict_mode.play, then=self._ask)
        else:
            self.controller.send(navigation.play)

    def action_cancel(self) -> None:
        if self.link.is_opening:
            self.link.cancel_opening()
        elif self.snapshot.mode == RunMode.PAUSED:
            self.controller.send(questions.clear)
        else:
            self._stop()

    def _stop(self) -> None:
        if self.snapshot.mode in (RunMode.RUNNING, RunMode.SEEKING):
            self.controller.send(navigation.pause)
        else:
            self.controller.pause()

    def action_ask_for_node(self) -> None:
        """Take a node's number in the step pane, which is far quicker than opening a dialog."""
        self._digits = ""
        self._show_step()

    def on_key(self, event: Key) -> None:
        if self._digits is None:
            return
        event.stop()
        if event.key == "enter" and self._digits:
            self.controller.send(navigation.go_to, int(self._digits))
        self._digits = None if event.key in ("enter", "escape") else _typed(self._digits, event.key)
        self._show_step()

    def on_paste(self, event: Paste) -> None:
        if self._digits is not None:
            self._digits = reduce(_typed, event.text, self._digits)
            self._show_step()

    def action_view(self, subject: str | None = None) -> None:
        """Show the `ViewSubject` of that name or, without one, whatever each step is about."""
        self.panes.choose_view(ViewSubject[subject] if subject else None, may_turn=True)

    def action_page(self, across: int, down: int) -> None:
        self.panes.page(across, down)

    def action_all_largest(self) -> None:
        self.panes.choose_view(None)
        self.controller.send(all_largest.show_all)

    def action_groups(self) -> None:
        self.panes.choose_view(None)
        self.controller.send(groups.show_groups)

    def action_help(self) -> None:
        self.app.push_screen(HelpDialog())

    def action_find(self) -> None:
        def ask(query: FindQuery) -> None:
            if query.is_set:
                self.controller.send(questions.follow, query.names)
            else:
                self.controller.send(questions.find, query.names, interrupts=False)

        self._pause_playback()
        self.app.push_screen(FindDialog(), if_answered(ask))

    def action_best_with_vertex(self) -> None:
        """Show the best k-plex with or without the selected vertex.

        Pressed again, it opens the search that found it; and from there, the original search.
        """
        s, options = self.snapshot, self.link.request.options
        self.panes.choose_view(None)
        if s.constrained_answer:
            self._search_again(s.constrained_answer.options)
        elif s.selected is not None:
            self.controller.send(best_with_vertex.ask, s.selected)
        elif options.constraints:
            self._search_again(options.unconstrained())
        else:
            text = "Choose a vertex first, with a click or with /. Then press h."
            self.controller.send(questions.show_reply, Reply("Why is it not in the answer?", text))

    def action_breakpoints(self) -> None:
        def set_stops(stops: BreakpointSettings) -> None:
            self.controller.send(questions.set_stops, stops)

        self.app.push_screen(
            BreakpointsDialog(self.snapshot.breakpoint_settings), if_answered(set_stops)
        )

    def action_sandbox(self) -> None:
        def enter(local: "tuple[Graph, Vertices]") -> None:
            e = self.snapshot.explanation
            self.post_message(SandboxRequested(local[0], e.k, local[1], e.lb))

        self.controller.send(questions.local_graph, MOST_VERTICES, then=enter)

    def action_race(self) -> None:
        def start(rival: Options) -> None:
            self.app.push_screen(RaceScreen(self.link.request, rival, self.snapshot.graph))

        self.controller.pause()
        options = self.link.request.options
        dialog = OptionsDialog(f"Race {options} against", "Race", rival_of(options))
        self.app.push_screen(dialog, if_answered(start))

    def action_options(self) -> None:
        dialog = OptionsDialog("Search again with", "Search", self.link.request.options)
        self.app.push_screen(dialog, if_answered(self._search_again))

    def action_change_k(self, by: int) -> None:
        options = self.link.request.options
        self._search_again(replace(options, k=options.k + by))

    def _search_again(self, options: Options) -> None:
        """Replace the search by one with other options, on the same graph."""
        self.link.open(SearchRequest(self.link.request.source, options), self.snapshot.graph)

    def action_export(self) -> None:
        # This loads the SVG painter, which the first screen does not need.
        from kplex_explorer.terminal.dialogs.export import ExportDialog, Exporter, save

        def export(choice: tuple[Exporter, Path]) -> None:
            command, path = choice
            if command:
                self.controller.send(command, then=partial(save, self, path))
            else:
                self.call_after_refresh(lambda: save(self, path, self.app.export_screenshot()))

        self.controller.pause()
        self.app.push_screen(ExportDialog(), if_answered(export))

    def action_copy_command(self) -> None:
        reply = Reply("No command", "Save the example first.")
        if self.link.request.source.name != UNSAVED:
            command = replace(self.link.request, node=self.snapshot.node).command()
            self.app.copy_to_clipboard(command)
            reply = Reply("This view's command, also sent to the clipboard", command)
        self.controller.send(questions.show_reply, reply)

    def action_about_graph(self) -> None:
        request, graph = self.link.request, self.snapshot.graph
        sample = request.source.sample

        def reopen(source: GraphSource | None) -> None:
            if source and source != request.source:
                self.link.open(SearchRequest(source, request.options))

        if self.access.may_reread(request.source):
            about = (sample.shows, sample.source) if sample else ()
            self.app.push_screen(ReadingDialog(request.source, graph, about), reopen)
        else:
            sections = scenes.about_sections(self.snapshot, sample)
            self.app.push_screen(MessageDialog("How the graph was read", sections))

    def action_search_nearby(self) -> None:
        """Search with the suggested k or, if there is none, ask for options."""
        if self.nearby_k:
            self._search_again(replace(self.link.request.options, k=self.nearby_k))
        else:
            self.action_options()

    def action_zoom(self, direction: int) -> None:
        if self.panes.zoom_map(direction):
            return
        if self.panes.subject is ViewSubject.TREE:
            self.controller.send(navigation.turn_zoom, direction)
        self.panes.choose_view(ViewSubject.TREE)

    def action_choose_graph(self) -> None:
        self.app.push_screen(StartScreen(self.access))

    def action_replay_shrinking(self) -> None:
        self.panes.choose_view(None)
        self.controller.send(shrinking.replay_shrinking)


class SandboxSearchScreen(ExplorerScreen):
    """The explorer on a graph that exists only in the sandbox, to which escape returns."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape", "go_back", "sandbox", tooltip="go back to the sandbox"),
        Binding("q", "app.quit", show=False),
    ]

    def on_controller_link_opened(self, message: ControllerLink.Opened) -> None:
        self.notify("Press esc to go back to the sandbox.", timeout=3)

    def action_go_back(self) -> None:
        if self.link.is_opening or self.snapshot.mode == RunMode.PAUSED:
            self.app.clear_notifications()
            self.dismiss()
        else:
            self.action_cancel()


def _typed(digits: str, key: str) -> str:
    """The digits of a node's number after one more key. Keys that are no digit change nothing."""
    if key == "backspace":
        return digits[:-1]
    return (digits + key)[:_MOST_DIGITS] if key in tuple("0123456789") else digits


def _has_no_tree(s: Snapshot) -> bool:
    return s.explanation.node == 0 and s.explanation.verdict == "pruned"
