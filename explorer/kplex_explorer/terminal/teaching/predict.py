"""Asks a question at the foot of the screen, leaving what it is about in view."""

from string import ascii_lowercase
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.content import Content
from textual.screen import ModalScreen
from textual.widgets import Static

from kplex_explorer.teaching.questions import MOST_CHOICES, Question
from kplex_explorer.terminal.teaching.glossary import GlossaryScreen

# Letters, since vertices and answers are often numbers.
_LETTERS = ascii_lowercase[:MOST_CHOICES]


class PredictScreen(ModalScreen[bool | None]):
    """Dismisses with whether the answer was right, or with None if there was none."""

    BINDINGS: ClassVar[list[BindingType]] = [
        *(Binding(letter, f"answer({place})") for place, letter in enumerate(_LETTERS)),
        Binding("enter,space,right", "go_on"),
        Binding("escape", "leave"),
        # A modal screen hides the app's keys.
        Binding("m", "meanings"),
        Binding("q", "app.quit"),
    ]

    def __init__(self, question: Question) -> None:
        super().__init__()
        self.question = question
        self._answer: int | None = None
        self._box = Vertical(classes="dialog")
        self._choices, self._feedback = Static(id="choices"), Static(id="feedback")

    def compose(self) -> ComposeResult:
        with self._box:
            yield Static(Content.styled(self.question.prompt, "bold"))
            yield self._choices
            yield self._feedback

    def on_mount(self) -> None:
        self._box.border_title = "Your turn"
        last = _LETTERS[len(self.question.choices) - 1]
        self._box.border_subtitle = f"a–{last} answer · m meanings · esc close"
        self._feedback.display = False
        self._show_choices()

    def action_answer(self, place: int) -> None:
        if self._answer is not None or place >= len(self.question.choices):
            return
        self._answer = place
        is_right = place in self.question.right
        verdict = ("Right. ", "bold $success") if is_right else ("Not quite. ", "bold $error")
        self._feedback.update(Content.assemble(verdict, self.question.arithmetic))
        self._feedback.display = True
        self._box.border_subtitle = "[@click=screen.go_on]enter go on[/]"
        self._show_choices()

    def action_go_on(self) -> None:
        if self._answer is not None:
            self.action_leave()

    def action_leave(self) -> None:
        self.dismiss(None if self._answer is None else self._answer in self.question.right)

    def action_meanings(self) -> None:
        self.app.push_screen(GlossaryScreen())

    def _show_choices(self) -> None:
        places = range(len(self.question.choices))
        self._choices.update(Content("   ").join(map(self._choice, places)))

    def _choice(self, place: int) -> Content:
        text = self.question.choices[place]
        if self._answer is None:
            choice = Content.assemble((f" {_LETTERS[place]} ", "bold reverse"), " ", text)
            return choice.stylize(f"@click=screen.answer({place})")
        if place in self.question.right:
            return Content.styled(f" ✓  {text}", "bold $success")
        if place == self._answer:
            return Content.styled(f" ✗  {text}", "bold $error")
        return Content.styled(f"    {text}", "$text-muted")
