"""The explorer's screen: it hands snapshots to the panes, and keys to the controller."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, ClassVar

from textual.app import ComposeResult
from textual.binding import BindingType
from textual.events import Key, Paste
from textual.screen import Screen
from textual.widgets import Footer

from kplex.explaining.working import Vertices
from kplex.options import Options
from kplex.text import counted
from kplex_explorer.driving import exports, navigation, questions, scenes
from kplex_explorer.driving.controller import Controller
from kplex_explorer.driving.snapshot import WHOLE_GRAPH, Answer, Mode, Snapshot, Stops
from kplex_explorer.inputs.sources import Access, Request
from kplex_explorer.teaching.questions import question_for
from kplex_explorer.terminal.dialogs.export import ExportDialog, save
from kplex_explorer.terminal.dialogs.options import OptionsDialog
from kplex_explorer.terminal.dialogs.page import PageDialog
from kplex_explorer.terminal.dialogs.prompts import BreakpointsDialog, FindDialog
from kplex_explorer.terminal.exploring.help import HelpDialog
from kplex_explorer.terminal.exploring.keys import KEYS
from kplex_explorer.terminal.exploring.link import Link
from kplex_explorer.terminal.exploring.number_entry import NumberEntry
from kplex_explorer.terminal.exploring.panes import Panes
from kplex_explorer.terminal.exploring.race import RaceScreen, rival_of
from kplex_explorer.terminal.teaching.predict import PredictScreen
from kplex_explorer.terminal.widgets.depth_strip import DepthStrip, NodeSought
from kplex_explorer.terminal.widgets.graph_view import VertexSelected
from kplex_explorer.terminal.widgets.levels_view import LevelChosen
from kplex_explorer.terminal.widgets.status import StatusLine, StepView, SummaryLine
from kplex_explorer.terminal.widgets.tree_view import RowChosen

if TYPE_CHECKING:
    from kplex.graph import Graph

_MOST_IN_SANDBOX = 80
_WORK_WITHOUT_A_SEARCH = {"cancel", "help", "view", "focus_next", "focus_previous"}


class ExplorerScreen(Screen[None]):
    BINDINGS: ClassVar[list[BindingType]] = [key for group in KEYS.values() for key in group]

    def __init__(self, request: Request, access: Access) -> None:
        super().__init__()
        self.link = Link(request)
        self.panes, self.step_view = Panes(), StepView(classes="pane")
        self._status, self._summary, self._strip = StatusLine(), SummaryLine(), DepthStrip()
        self._access = access
        self._number: NumberEntry | None = None
        self._score: tuple[int, int] | None = None  # right and answered, in predict mode

    @property
    def snapshot(self) -> Snapshot:
        """`check_action` holds back whatever needs this until there is one."""
        assert self.link.snapshot
        return self.link.snapshot

    @property
    def _controller(self) -> Controller:
        return self.link.controller

    def compose(self) -> ComposeResult:
        yield from (self.link, self._status, self.panes, self.step_view, self._strip, self._summary)
        yield Footer(compact=True, show_command_palette=False)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        if action == "export" and self._access.is_visitor:
            return False
        can_wait = action in ("step", "move")  # the controller keeps these until it is ready
        return bool(self.link.snapshot) or can_wait or action in _WORK_WITHOUT_A_SEARCH or None

    def on_link_opened(self, message: Link.Opened) -> None:
        self.refresh_bindings()
        notes = self.snapshot.graph.notes
        if notes and message.is_new_graph and not self.link.request.source.sample:
            self.notify(f"{counted(len(notes), 'note')} on how the file was read: press a")

    def on_link_changed(self) -> None:
        if snapshot := self.link.snapshot:
            self._status.show(snapshot)
            if snapshot.is_hurried:
                return
            self._summary.show(snapshot)
            self.panes.show(snapshot)
            self._strip.show(snapshot.profile)
        self._summary.notice = "" if self.link.is_opening else self.link.notice
        self._show_step()

    def _show_step(self) -> None:
        snapshot = self.link.snapshot
        if self._number and snapshot:
            self.step_view.show(*self._number.prompt(snapshot.visited))
        elif self.link.notice and self.link.is_opening:
            self.step_view.show("One moment", self.link.notice, "esc cancels")
        elif snapshot:
            title, text, subtitle = scenes.step_text(snapshot)
            score = " · predicting, {} of {} right".format(*self._score) if self._score else ""
            self.step_view.show(title + score, text, subtitle)

    def on_row_chosen(self, message: RowChosen) -> None:
        self._controller.send(navigation.choose_row, message.node)

    def on_node_sought(self, message: NodeSought) -> None:
        self._controller.send(navigation.go_to, message.node)

    def on_level_chosen(self, message: LevelChosen) -> None:
        self._controller.send(navigation.browse_level, message.lb or WHOLE_GRAPH)

    def on_vertex_selected(self, message: VertexSelected) -> None:
        self._hold_still()
        self._controller.send(questions.select, message.vertex, interrupts=False)

    def _hold_still(self) -> None:
        """Each step of a play or a replay would wipe an answer away. A run leaves it standing."""
        if self.snapshot.mode in (Mode.PLAYING, Mode.REPLAYING):
            self._controller.pause()

    def action_move(self, name: str, *arguments: int) -> None:
        self._controller.send(getattr(navigation, name), *arguments)

    def action_aside(self, name: str, *arguments: int) -> None:
        self._controller.send(getattr(questions, name), *arguments, interrupts=False)

    def action_step(self) -> None:
        s, question = self.link.snapshot, None
        if s and self._score and s.step_number + 1 < len(s.steps):
            question = question_for(s.explanation, s.steps[s.step_number + 1])
        if question is None:
            self._controller.send(navigation.step)
            return
        self._controller.pause()
        self.panes.set_predicting(True, is_asking=True)
        self.app.push_screen(PredictScreen(question), self._reveal)

    def _reveal(self, was_right: bool | None) -> None:
        if self._score and was_right is not None:
            self._score = self._score[0] + was_right, self._score[1] + 1
        self.panes.set_predicting(True)
        self._controller.send(navigation.step)

    def action_toggle_predicting(self) -> None:
        self._score = None if self._score else (0, 0)
        self.panes.set_predicting(bool(self._score))
        self._show_step()
        if self._score:
            self.notify("Predict mode: → now asks before each pick and verdict. y ends it.")

    def action_play(self) -> None:
        if self.snapshot.mode == Mode.PAUSED:
            self._controller.send(navigation.play)
        else:
            self._stop()

    def action_cancel(self) -> None:
        if self.link.is_opening:
            self.link.cancel_opening()
        elif self.snapshot.mode == Mode.PAUSED:
            self._controller.send(questions.clear)
        else:
            self._stop()

    def _stop(self) -> None:
        if self.snapshot.mode in (Mode.RUNNING, Mode.SEEKING):
            self._controller.send(navigation.pause)
        else:
            self._controller.pause()

    def action_view(self, view: str) -> None:
        self.panes.arrange_view(view)

    def action_page(self, across: int, down: int) -> None:
        self.panes.page(across, down)

    def action_toggle_local(self) -> None:
        self.panes.toggle_local()

    def action_watch_shrinking(self) -> None:
        self.action_view("graph")
        self._controller.send(navigation.replay_shrinking)

    def action_go_to(self) -> None:
        self._number = NumberEntry()
        self._show_step()

    def on_key(self, event: Key) -> None:
        if self._number is None:
            return
        event.stop()
        if event.key == "enter" and self._number.digits:
            self._controller.send(navigation.go_to, int(self._number.digits))
        if event.key in ("enter", "escape"):
            self._number = None
        else:
            self._number.press(event.key)
        self._show_step()

    def on_paste(self, event: Paste) -> None:
        if self._number:
            for character in event.text:
                self._number.press(character)
            self._show_step()

    def action_find(self) -> None:
        def find(ends: tuple[str, str] | None) -> None:
            if ends:
                self._controller.send(questions.find, ends, interrupts=False)

        self._hold_still()
        self.app.push_screen(FindDialog(), find)

    def action_true_best(self) -> None:
        self._controller.send(questions.true_best)

    def action_breakpoints(self) -> None:
        def set_stops(stops: Stops | None) -> None:
            if stops:
                self._controller.send(questions.set_stops, stops)

        self.app.push_screen(BreakpointsDialog(self.snapshot.stops), set_stops)

    def action_sandbox(self) -> None:
        from kplex_explorer.terminal.teaching.sandbox import (
            SandboxScreen,
        )  # keeps the first screen quick

        def enter(local: "tuple[Graph, Vertices]") -> None:
            self.app.push_screen(SandboxScreen(local[0], self.link.request.options.k, local[1]))

        self._controller.send(questions.local_graph, _MOST_IN_SANDBOX, then=enter)

    def action_race(self) -> None:
        def race(rival: Options | None) -> None:
            if rival:
                self.app.push_screen(RaceScreen(self.link.request, rival, self.snapshot.graph))

        self._controller.pause()
        options = self.link.request.options
        self.app.push_screen(
            OptionsDialog(f"Race {options} against", "Race", rival_of(options)), race
        )

    def action_settings(self) -> None:
        def restart(options: Options | None) -> None:
            if options:
                self.link.open(Request(self.link.request.source, options), self.snapshot.graph)

        dialog = OptionsDialog("Search again with", "Search", self.link.request.options)
        self.app.push_screen(dialog, restart)

    def action_export(self) -> None:
        self._controller.pause()
        self.app.push_screen(ExportDialog(), self._export)

    def _export(self, choice: tuple[str, Path] | None) -> None:
        if choice is None:
            return
        kind, path = choice
        if kind in exports.WRITERS:
            self._controller.send(exports.WRITERS[kind], then=partial(save, self, path))
        else:
            self.call_after_refresh(lambda: save(self, path, self.app.export_screenshot()))

    def action_copy_command(self) -> None:
        command = replace(self.link.request, node=self.snapshot.node).command()
        self.app.copy_to_clipboard(command)
        answer = Answer("This view's command, also sent to the clipboard", command)
        self._controller.send(questions.tell, answer)

    def action_about_graph(self) -> None:
        sections = scenes.about_sections(self.snapshot, self.link.request.source.sample)
        self.app.push_screen(PageDialog("How the graph was read", sections))

    def action_help(self) -> None:
        self.app.push_screen(HelpDialog())
