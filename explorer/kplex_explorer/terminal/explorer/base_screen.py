"""A node's number, typed in the step pane. Opening and closing a dialog would take far longer.

The explorer's screen without its keys: it hands snapshots to the panes, and clicks back.
"""

from dataclasses import replace
from functools import partial

from textual.app import ComposeResult
from textual.events import Key, Paste
from textual.screen import Screen
from textual.widgets import Footer

from kplex.text import counted
from kplex_explorer.inputs.sources import FileAccess, SearchRequest
from kplex_explorer.pictures.board import Board, StepCaption
from kplex_explorer.pictures.icicle import IcicleScene
from kplex_explorer.session import scenes
from kplex_explorer.session.commands import navigation, questions, shrinking
from kplex_explorer.session.commands import navigation as tree_moves
from kplex_explorer.session.controller import Controller
from kplex_explorer.session.scenes import board_of
from kplex_explorer.session.snapshot import WHOLE_GRAPH, RunMode, Snapshot
from kplex_explorer.teaching import predict_mode
from kplex_explorer.teaching.questions.question import Question
from kplex_explorer.terminal.background import LatestJobRunner
from kplex_explorer.terminal.dialogs.question import QuestionDialog
from kplex_explorer.terminal.explorer.controller_link import ControllerLink
from kplex_explorer.terminal.explorer.panes import ExplorerPanes
from kplex_explorer.terminal.widgets.graph_view import VertexSelected
from kplex_explorer.terminal.widgets.icicle_view import BoxChosen, ZoomTurned
from kplex_explorer.terminal.widgets.shrinking_view import LevelChosen
from kplex_explorer.terminal.widgets.status import StatusLine, StepView
from kplex_explorer.terminal.widgets.tree_view import RowChosen
from kplex_explorer.terminal.window_source import BoardChanged

_MOST_DIGITS = 18


class NodeNumberInput:
    digits = ""

    def press(self, key: str) -> None:
        if key == "backspace":
            self.digits = self.digits[:-1]
        elif key in tuple("0123456789"):
            self.digits = (self.digits + key)[:_MOST_DIGITS]

    def prompt(self, visited: int) -> tuple[str, str, str]:
        """A title, a text and a subtitle."""
        hint = f"Nodes 0 to {visited - 1:,} have been visited; the search runs on to a later one."
        return "Go to a node", f"Node {self.digits}▏\n{hint}", "enter go · esc cancel"


def _k_with_a_tree(s: Snapshot) -> int | None:
    from kplex_explorer.session.nearby_k import k_with_a_tree

    return k_with_a_tree(s.graph, s.explanation.options)


def _has_no_tree(s: Snapshot) -> bool:
    return s.explanation.node == 0 and s.explanation.verdict == "pruned"


class ExplorerScreenBase(Screen[None]):
    def __init__(self, request: SearchRequest, access: FileAccess) -> None:
        super().__init__()
        self.link = ControllerLink(request)
        self.panes, self.step_view = ExplorerPanes(), StepView(classes="pane")
        self._status = StatusLine()
        self.nearby_k: int | None = None
        self._scout = LatestJobRunner(self, lambda is_compiling: None)
        self.access = access
        self._number: NodeNumberInput | None = None
        self._score: predict_mode.PredictScore | None = None  # only in predict mode

    @property
    def snapshot(self) -> Snapshot:
        """`check_action` holds back whatever needs this until there is one."""
        assert self.link.snapshot
        return self.link.snapshot

    @property
    def controller(self) -> Controller:
        return self.link.controller

    def compose(self) -> ComposeResult:
        yield from (self.link, self._status, self.panes, self.step_view)
        yield Footer(compact=True, show_command_palette=False)

    def on_controller_link_opened(self, message: ControllerLink.Opened) -> None:
        self.refresh_bindings()
        notes = self.snapshot.graph.notes
        if notes and message.is_new_graph and not self.link.request.source.sample:
            self.notify(f"{counted(len(notes), 'note')} on how the file was read: press a")

        self.nearby_k = None
        if _has_no_tree(self.snapshot):
            if self._score:
                self._set_score(None)
            self._scout.run(partial(_k_with_a_tree, self.snapshot), self._offer)

    def _offer(self, k: int | None) -> None:
        self.nearby_k = k
        self._show_step()

    def on_controller_link_changed(self) -> None:
        self._status.notice = "" if self.link.is_opening else self.link.notice
        if snapshot := self.link.snapshot:
            self._status.show(snapshot)
            if snapshot.is_hurried:
                return
            self.panes.show(snapshot)
        self._show_step()

    def _show_step(self) -> None:
        snapshot = self.link.snapshot
        if self._number and snapshot:
            self.step_view.show(StepCaption(*self._number.prompt(snapshot.visited)))
        elif self.link.notice and self.link.is_opening:
            self.step_view.show(StepCaption("One moment", self.link.notice, "esc cancels"))
        elif snapshot:
            caption = scenes.caption(snapshot, self.nearby_k)
            if self._score:
                is_at_end = snapshot.steps[snapshot.step_number].kind == "optimal"
                caption = self._score.added_to(caption, is_at_end)
            self.step_view.show(caption)
        self.post_message(BoardChanged())

    def board(self) -> Board | None:
        s, saying = self.link.snapshot, self.step_view.caption
        if s is None:
            return Board(self.app.title, "", saying)
        board = board_of(s, self.panes.subject, self.panes.is_predicting)
        # A box's colour would give the verdict away.
        is_secret = self.panes.is_predicting and not s.is_decided
        beside = tuple(p for p in board.beside if not (is_secret and isinstance(p, IcicleScene)))
        status = board.status if s.mode == RunMode.PAUSED else f"{board.status} · {s.mode}"
        return replace(board, status=status, saying=saying, beside=beside)

    def on_row_chosen(self, message: RowChosen) -> None:
        self.controller.send(tree_moves.choose_row, message.node)

    def on_box_chosen(self, message: BoxChosen) -> None:
        self.controller.send(tree_moves.choose_box, message.node)

    def on_zoom_turned(self, message: ZoomTurned) -> None:
        self.controller.send(tree_moves.turn_zoom, message.direction)

    def on_explorer_panes_icicle_wanted(self, message: ExplorerPanes.IcicleWanted) -> None:
        self.controller.send(tree_moves.want_icicle, message.is_wanted, interrupts=False)

    def on_level_chosen(self, message: LevelChosen) -> None:
        self.controller.send(shrinking.browse_level, message.lb or WHOLE_GRAPH)

    def on_vertex_selected(self, message: VertexSelected) -> None:
        self.hold_still()
        self.controller.send(questions.select, message.vertex, interrupts=False)

    def hold_still(self) -> None:
        """Each step of a play or a replay would wipe an answer away. A run leaves it standing."""
        if self.snapshot.mode in (RunMode.PLAYING, RunMode.REPLAYING):
            self.controller.pause()

    def step(self) -> None:
        if self._score:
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

    def toggle_predicting(self) -> None:
        if not self._score and _has_no_tree(self.snapshot):
            self.notify("Nothing to predict: this search has no tree. Press k to try another k.")
            return
        self._set_score(None if self._score else predict_mode.PredictScore())
        if self._score:
            self.notify("Predict mode: → and space ask before each pick and verdict. y ends it.")

    def _set_score(self, score: predict_mode.PredictScore | None) -> None:
        self._score = score
        self.panes.set_predicting(score is not None)
        self._show_step()

    def play(self) -> None:
        if self.snapshot.mode != RunMode.PAUSED:
            self._stop()
        elif self._score:
            self.controller.send(predict_mode.play, then=self._ask)
        else:
            self.controller.send(navigation.play)

    def cancel(self) -> None:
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

    def ask_for_node(self) -> None:
        self._number = NodeNumberInput()
        self._show_step()

    def on_key(self, event: Key) -> None:
        if self._number is None:
            return
        event.stop()
        if event.key == "enter" and self._number.digits:
            self.controller.send(navigation.go_to, int(self._number.digits))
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
