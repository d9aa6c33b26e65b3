"""The explorer's screen without its keys: it hands snapshots to the panes, and clicks back."""

from dataclasses import replace
from functools import partial

from textual.app import ComposeResult
from textual.events import Key, Paste
from textual.screen import Screen
from textual.widgets import Footer

from kplex.text import counted
from kplex_explorer.driving import navigation, questions, scenes, shrinking, tree_moves
from kplex_explorer.driving.boards import board_of
from kplex_explorer.driving.controller import Controller
from kplex_explorer.driving.snapshot import WHOLE_GRAPH, Mode, Snapshot
from kplex_explorer.inputs.sources import Access, Request
from kplex_explorer.pictures.board import Board, Saying
from kplex_explorer.pictures.icicle import Icicle
from kplex_explorer.teaching import predicting
from kplex_explorer.teaching.drills.question import Question
from kplex_explorer.terminal.background import LatestOnly
from kplex_explorer.terminal.exploring.link import Link
from kplex_explorer.terminal.exploring.number_entry import NumberEntry
from kplex_explorer.terminal.exploring.panes import Panes
from kplex_explorer.terminal.followed import BoardChanged
from kplex_explorer.terminal.teaching.predict import PredictScreen
from kplex_explorer.terminal.widgets.graph_view import VertexSelected
from kplex_explorer.terminal.widgets.icicle_view import BoxChosen, ZoomTurned
from kplex_explorer.terminal.widgets.levels_view import LevelChosen
from kplex_explorer.terminal.widgets.status import StatusLine, StepView
from kplex_explorer.terminal.widgets.tree_view import RowChosen


def _k_with_a_tree(s: Snapshot) -> int | None:
    from kplex_explorer.driving.nearby import k_with_a_tree  # loads numba

    return k_with_a_tree(s.graph, s.explanation.options)


def _has_no_tree(s: Snapshot) -> bool:
    return s.explanation.node == 0 and s.explanation.verdict == "pruned"


class Desk(Screen[None]):
    def __init__(self, request: Request, access: Access) -> None:
        super().__init__()
        self.link = Link(request)
        self.panes, self.step_view = Panes(), StepView(classes="pane")
        self._status = StatusLine()
        self.nearby_k: int | None = None
        self._scout = LatestOnly(self, lambda is_compiling: None)
        self.access = access
        self._number: NumberEntry | None = None
        self._score: predicting.Score | None = None  # only in predict mode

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

    def on_link_opened(self, message: Link.Opened) -> None:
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

    def on_link_changed(self) -> None:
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
            self.step_view.show(Saying(*self._number.prompt(snapshot.visited)))
        elif self.link.notice and self.link.is_opening:
            self.step_view.show(Saying("One moment", self.link.notice, "esc cancels"))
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
        beside = tuple(p for p in board.beside if not (is_secret and isinstance(p, Icicle)))
        status = board.status if s.mode == Mode.PAUSED else f"{board.status} · {s.mode}"
        return replace(board, status=status, saying=saying, beside=beside)

    def on_row_chosen(self, message: RowChosen) -> None:
        self.controller.send(tree_moves.choose_row, message.node)

    def on_box_chosen(self, message: BoxChosen) -> None:
        self.controller.send(tree_moves.choose_box, message.node)

    def on_zoom_turned(self, message: ZoomTurned) -> None:
        self.controller.send(tree_moves.turn_zoom, message.direction)

    def on_panes_icicle_wanted(self, message: Panes.IcicleWanted) -> None:
        self.controller.send(tree_moves.want_icicle, message.is_wanted, interrupts=False)

    def on_level_chosen(self, message: LevelChosen) -> None:
        self.controller.send(shrinking.browse_level, message.lb or WHOLE_GRAPH)

    def on_vertex_selected(self, message: VertexSelected) -> None:
        self.hold_still()
        self.controller.send(questions.select, message.vertex, interrupts=False)

    def hold_still(self) -> None:
        """Each step of a play or a replay would wipe an answer away. A run leaves it standing."""
        if self.snapshot.mode in (Mode.PLAYING, Mode.REPLAYING):
            self.controller.pause()

    def step(self) -> None:
        if self._score:
            self.controller.send(predicting.step, then=self._ask)
        else:
            self.controller.send(navigation.step)

    def _ask(self, question: Question | None) -> None:
        if question and self._score and self.is_active:
            self.app.push_screen(PredictScreen(question), self._reveal)

    def _reveal(self, was_right: bool | None) -> None:
        if self._score:
            self._score.record(was_right)
        self.controller.send(navigation.step)

    def toggle_predicting(self) -> None:
        if not self._score and _has_no_tree(self.snapshot):
            self.notify("Nothing to predict: this search has no tree. Press k to try another k.")
            return
        self._set_score(None if self._score else predicting.Score())
        if self._score:
            self.notify("Predict mode: → and space ask before each pick and verdict. y ends it.")

    def _set_score(self, score: predicting.Score | None) -> None:
        self._score = score
        self.panes.set_predicting(score is not None)
        self._show_step()

    def play(self) -> None:
        if self.snapshot.mode != Mode.PAUSED:
            self._stop()
        elif self._score:
            self.controller.send(predicting.play, then=self._ask)
        else:
            self.controller.send(navigation.play)

    def cancel(self) -> None:
        if self.link.is_opening:
            self.link.cancel_opening()
        elif self.snapshot.mode == Mode.PAUSED:
            self.controller.send(questions.clear)
        else:
            self._stop()

    def _stop(self) -> None:
        if self.snapshot.mode in (Mode.RUNNING, Mode.SEEKING):
            self.controller.send(navigation.pause)
        else:
            self.controller.pause()

    def ask_for_node(self) -> None:
        self._number = NumberEntry()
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
