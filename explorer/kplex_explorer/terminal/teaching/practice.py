"""The screens of practice: the exercises with their score, and the choice of a skill."""

from __future__ import annotations

from functools import partial
from string import digits
from typing import TYPE_CHECKING, ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.content import Content
from textual.events import Key
from textual.screen import Screen
from textual.widgets import Footer, OptionList, Static

from kplex_explorer.inputs.bundled import read_text
from kplex_explorer.pictures.argument import ArgumentScene
from kplex_explorer.pictures.board import Board, StepCaption
from kplex_explorer.pictures.graph_scene import GraphScene
from kplex_explorer.teaching.practice import SKILLS, Practice, new_seed
from kplex_explorer.teaching.questions.question import Answer
from kplex_explorer.terminal.background import LatestJobRunner
from kplex_explorer.terminal.dialogs.question import QuestionDialog
from kplex_explorer.terminal.painting.canvas import Canvas
from kplex_explorer.terminal.painting.node_link import field_height
from kplex_explorer.terminal.palette import Palette
from kplex_explorer.terminal.widgets.argument_view import ArgumentView
from kplex_explorer.terminal.widgets.graph_view import GraphView
from kplex_explorer.terminal.widgets.table_view import TableView
from kplex_explorer.terminal.window_source import BoardChanged

if TYPE_CHECKING:
    from kplex_explorer.teaching.practice_exercises import Pictures, PracticeExercise


_LONGEST_SEED = 18


def _generate(practice: Practice, number: int) -> tuple[str, list[PracticeExercise]]:
    """The level and the questions of an exercise. It loads numba, so run it in the background."""
    from kplex_explorer.teaching.practice_exercises import LEVELS, level_of, make_exercise

    level = LEVELS[level_of(practice.skill, number)]
    return level, make_exercise(practice.seed, practice.skill, number)


class _UnselectableGraphView(GraphView):
    """A graph pane without the line that invites selecting a vertex."""

    def draw(self, width: int, height: int, palette: Palette) -> Canvas:
        canvas = super().draw(width, height, palette)
        if self.scene and self.scene.subject is None and field_height(width, height) < height - 1:
            canvas.write(0, height - 2, " " * width, palette.muted)
        return canvas


class _PracticeQuestionDialog(QuestionDialog):
    """A question whose answer is scored and revealed on the screen behind it."""

    LEAVING = "esc end"
    BINDINGS: ClassVar[list[BindingType]] = [Binding("q", "leave")]

    def __init__(self, exercise: PracticeExercise, title: str, behind: PracticeScreen) -> None:
        super().__init__(exercise.question, title)
        self._asked, self._behind = exercise, behind

    def give(self, answer: Answer) -> None:
        super().give(answer)
        self._behind.reveal(self._asked, bool(self.judgement and self.judgement.is_right))

    def action_leave(self) -> None:
        self.dismiss(None)


class PracticeScreen(Screen[None]):
    """Asks exercises one after another, and then shows the score."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "go_on", "go on practising"),
        Binding("escape", "dismiss", "leave"),
    ]

    def __init__(self, practice: Practice) -> None:
        super().__init__()
        self.practice = practice
        self.engine = LatestJobRunner(self, self._tell_of_compiling)
        self._number, self._level, self._place = -1, "", 0
        self._exercises: list[PracticeExercise] = []
        self._board: Board | None = None
        self._heading, self._score = Static(id="heading"), Static(id="score")
        self._facts, self._advice = Static(id="facts"), Static(id="advice")
        self._graph, self._table = _UnselectableGraphView(classes="pane"), TableView(classes="pane")
        self._partition = ArgumentView(classes="pane")
        self._graph.border_title = "The graph"

    def compose(self) -> ComposeResult:
        yield Horizontal(self._heading, self._score, id="top")
        yield self._facts
        yield Horizontal(self._graph, self._partition, self._table, id="pictures")
        yield self._advice
        yield Footer(compact=True, show_command_palette=False)

    def on_mount(self) -> None:
        self._show("Practice", read_text("waiting")["loading"], ())
        self.action_go_on()

    def board(self) -> Board | None:
        return self._board

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "go_on" or (self.has_class("-ended") and not self._is_done)

    @property
    def _is_done(self) -> bool:
        return self._place == len(self._exercises) and self._number + 1 == self.practice.count

    def action_go_on(self) -> None:
        self.remove_class("-ended")
        if self._is_done:
            self._end()
        elif self._place < len(self._exercises):
            self._ask(self._exercises[self._place])
        else:
            self.engine.run(partial(_generate, self.practice, self._number + 1), self._begin)

    def _begin(self, made: tuple[str, list[PracticeExercise]]) -> None:
        (self._level, self._exercises), self._place = made, 0
        self._number += 1
        self.action_go_on()

    def _ask(self, exercise: PracticeExercise) -> None:
        self._show(self._title(), exercise.facts, exercise.pictures)
        step = f" · step {self._place + 1} of {len(self._exercises)}" * (len(self._exercises) > 1)
        self.app.push_screen(
            _PracticeQuestionDialog(exercise, SKILLS[exercise.skill] + step, self), self._answered
        )

    def reveal(self, exercise: PracticeExercise, is_right: bool) -> None:
        """Scores an answer, and shows the pictures that explain it."""
        self.practice.record(exercise.skill, is_right)
        self._place += 1
        self._show(self._title(), exercise.facts, exercise.revealed)

    def _answered(self, was_right: bool | None) -> None:
        if was_right is None:
            self._end()
        else:
            self.action_go_on()

    def _end(self) -> None:
        self.add_class("-ended")
        self._advice.update(Content(self.practice.advice))
        self._show("Practice", "", (self.practice.table(),))
        self.refresh_bindings()

    def _title(self) -> str:
        count = self.practice.count
        return f"Exercise {self._number + 1}{f' of {count}' if count else ''} · {self._level}"

    def _show(self, heading: str, facts: str, pictures: Pictures) -> None:
        status = f"seed {self.practice.seed} · {self.practice.score}"
        for line, text in ((self._heading, heading), (self._score, status), (self._facts, facts)):
            line.update(Content(text))
        self._graph.display = self._partition.display = self._table.display = False
        for picture in pictures:
            if isinstance(picture, GraphScene):
                self._graph.display = True
                self._graph.show(picture)
            elif isinstance(picture, ArgumentScene):
                self._partition.display = True
                self._partition.show(picture)
            else:
                self._table.display = True
                self._table.show(picture)
        caption = StepCaption(heading, facts)
        if self.has_class("-ended"):
            hint = "enter go on practising · " * (not self._is_done) + "esc leave"
            caption = StepCaption("Your score", self.practice.advice, hint)
        # In the window the question takes the place of what is said, so the facts go on top.
        top = f"{heading} · {facts}" if facts and pictures else heading
        self._board = Board(top, status, caption, next(iter(pictures), None), pictures[1:])
        self.post_message(BoardChanged())

    def _tell_of_compiling(self, notice: str) -> None:
        if notice:
            self._show("Practice", f"{notice}…", ())


class ChooseSkillScreen(Screen[None]):
    """Asks for a skill and a seed, when practice is opened from the start screen."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "dismiss", "back")]

    def __init__(self) -> None:
        super().__init__()
        self._fresh, self._typed = new_seed(), ""
        self._seed = Static(id="seed")

    def compose(self) -> ComposeResult:
        skills = OptionList("Every skill in turn", *SKILLS.values(), classes="pane")
        skills.border_title, skills.border_subtitle = "Practise", "↑ ↓ choose · enter start"
        yield from (skills, self._seed, Footer(compact=True, show_command_palette=False))

    def on_mount(self) -> None:
        self._show_seed()

    def on_key(self, event: Key) -> None:
        if event.key == "backspace":
            self._typed = self._typed[:-1]
        elif event.key in tuple(digits):
            self._typed = (self._typed + event.key)[:_LONGEST_SEED]
        self._show_seed()

    def _show_seed(self) -> None:
        seed = self._typed or self._fresh
        self._seed.update(f"Seed [b]{seed}[/]. Type your class's seed to get the same exercises.")

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        skill = (None, *SKILLS)[event.option_index]
        self.app.push_screen(PracticeScreen(Practice(int(self._typed or self._fresh), skill)))
