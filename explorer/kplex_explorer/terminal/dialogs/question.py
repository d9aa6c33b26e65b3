"""Asks a question at the foot of the screen, leaving what it is about in view."""

from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.content import Content
from textual.events import Key
from textual.screen import ModalScreen
from textual.widgets import Static

from kplex_explorer.pictures.board import StepCaption
from kplex_explorer.teaching.questions.question import (
    Answer,
    AnswerKind,
    Judgement,
    Question,
    number_in,
)

_MOST_TYPED = 9
_NOTHING_MARKED = "Nothing is marked yet. If your answer is “none”, press enter again."
_RIGHT, _WRONG = "bold $success", "bold $error"


class QuestionDialog(ModalScreen[bool | None]):
    """Asks a teaching question, judges the answer, and shows the arithmetic.

    It dismisses with whether the answer was right, or with None if there was none.
    """

    LEAVING: ClassVar[str] = "esc close"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "enter"),
        Binding("space", "space"),
        Binding("left", "move(-1)"),
        Binding("right", "move(1)"),
        Binding("escape", "leave"),
        # A modal screen hides the app's keys.
        Binding("m", "app.meanings"),
        Binding("q", "app.quit"),
    ]

    def __init__(self, question: Question, title: str = "Your turn") -> None:
        super().__init__()
        self.question, self._title = question, title
        self.judgement: Judgement | None = None
        self._keys = _keys_of(question)
        self._marked: frozenset[int] = frozenset()
        self._cursor, self._typed = 0, ""
        self._is_confirming_none = False
        self._box = Vertical(classes="dialog")
        self._choices, self._feedback = Static(id="choices"), Static(id="feedback")

    def compose(self) -> ComposeResult:
        with self._box:
            yield Static(Content.styled(self.question.prompt, "bold"))
            yield self._choices
            yield self._feedback

    def on_mount(self) -> None:
        self._box.border_title = Content(self._title)
        self._show()

    def on_key(self, event: Key) -> None:
        character = event.character or ""
        if self.judgement:
            return
        if self.question.kind is AnswerKind.CHOOSE:
            if (place := self.question.choice_for(character)) is not None:
                event.stop()
                self.action_answer(place)
        elif character and character in self._keys:
            event.stop()
            self.action_answer(self._keys.index(character))
        elif self.question.kind is AnswerKind.NUMBER:
            if event.key == "backspace":
                self.action_erase()
            elif character in tuple("0123456789./,"):
                self.action_type(character.replace(",", "."))

    def action_type(self, character: str) -> None:
        self._typed = (self._typed + character)[:_MOST_TYPED]
        self._show()

    def action_erase(self) -> None:
        self._typed = self._typed[:-1]
        self._show()

    def action_answer(self, place: int) -> None:
        """Chooses a choice, or marks or unmarks a vertex."""
        if self.judgement:
            return
        self._marked, self._cursor = self._marked ^ {place}, place
        self._is_confirming_none = False
        if self.question.kind is AnswerKind.CHOOSE:
            self.give(place)
        self._show()

    def click_vertex(self, label: str) -> None:
        labels = [str(vertex) for vertex in self.question.vertices]
        if label in labels:
            self.action_answer(labels.index(label))

    def give(self, answer: Answer) -> None:
        """Judge an answer, and show the result."""
        self.judgement = self.question.judge(answer)
        self._show()

    def action_enter(self) -> None:
        if self.judgement:
            self.go_on()
        elif self.question.kind is AnswerKind.MARK:
            if self._marked or self._is_confirming_none:
                self.give(self._marked)
            else:
                self._is_confirming_none = True
                self._show()
        elif (number := number_in(self._typed)) is not None:
            self.give(number)

    def action_space(self) -> None:
        if self.judgement:
            self.go_on()
        elif self.question.kind is AnswerKind.MARK and self.question.choices:
            self.action_answer(self._cursor)

    def action_move(self, step: int) -> None:
        if not self.judgement:
            self._cursor = (self._cursor + step) % max(1, len(self.question.choices))
            self._show()
        elif step > 0:
            self.go_on()

    def go_on(self) -> None:
        """Close the dialog, with whether the answer was right."""
        self.dismiss(self.judgement.is_right if self.judgement else None)

    def action_leave(self) -> None:
        self.go_on()

    def caption(self) -> StepCaption:
        """The dialog's contents as a caption, for the browser window."""
        question, line = self.question, self._line().plain.strip()
        tinted: tuple[str, ...] = ("Right.", "✓", "■")
        if question.kind is AnswerKind.CHOOSE and not self.judgement:
            tinted = tuple(f"({key})" for key in self._keys)
            line = "     ".join(map(" ".join, zip(tinted, question.choices, strict=True)))
        text = "\n".join([question.prompt, line, self._verdict().plain]).strip()
        return StepCaption(self._title, text, Content.from_markup(self._hint()).plain, tinted)

    def _show(self) -> None:
        self._choices.update(self._line())
        self._feedback.update(self._verdict())
        self._feedback.display = self.judgement is not None or self._is_confirming_none
        self._box.border_subtitle = self._hint()

    def _hint(self) -> str:
        if self.judgement:
            return "[@click=screen.enter]enter go on[/]"
        check = "[@click=screen.enter]enter check[/]"
        ways = {
            AnswerKind.CHOOSE: f"{'–'.join(self._keys[:1] + self._keys[-1:])} answer",
            AnswerKind.MARK: f"mark by {'name' if all(self._keys) else '← → space'} or click"
            f" · {check}",
            AnswerKind.NUMBER: f"such as 2, 1.5 or 3/2 · {check}",
        }
        return f"{ways[self.question.kind]} · m meanings · {self.LEAVING}"

    def _verdict(self) -> Content:
        if not (judged := self.judgement):
            return Content.styled(_NOTHING_MARKED * self._is_confirming_none, "$warning")
        verdict = ("Right. ", _RIGHT) if judged.is_right else ("Not quite. ", _WRONG)
        slip = (f"{judged.slip} " * bool(judged.slip), "$warning")
        return Content.assemble(verdict, slip, judged.arithmetic)

    def _line(self) -> Content:
        """The line where the user answers: the choices, the vertices, or the typed number."""
        kind, places = self.question.kind, range(len(self.question.choices))
        if kind is AnswerKind.CHOOSE:
            return Content("   ").join(map(self._choice, places))
        if kind is AnswerKind.MARK:
            return Content(" ").join(map(self._vertex, places))
        if not self.judgement:
            return Content.assemble("Type a number: ", (self._typed, "bold"), ("▏", "$accent"))
        sign, style = ("✓", _RIGHT) if self.judgement.is_right else ("✗", _WRONG)
        return Content.styled(f" {sign}  {self._typed}", style)

    def _choice(self, place: int) -> Content:
        text = self.question.choices[place]
        if not self.judgement:
            choice = Content.assemble((f" {self._keys[place]} ", "bold reverse"), " ", text)
            return choice.stylize(f"@click=screen.answer({place})")
        if place in self.question.right:
            return Content.styled(f" ✓  {text}", _RIGHT)
        if place in self._marked:
            return Content.styled(f" ✗  {text}", _WRONG)
        return Content.styled(f"    {text}", "$text-muted")

    def _vertex(self, place: int) -> Content:
        question, is_marked = self.question, place in self._marked
        # A space that does not break keeps a box with its name.
        text = f"{'■' if is_marked else '□'}\N{NO-BREAK SPACE}{question.choices[place]}"
        if not self.judgement:
            cursor = "▸" if place == self._cursor else " "
            box = Content.assemble(cursor, (text, "bold reverse" if is_marked else "bold"))
            return box.stylize(f"@click=screen.answer({place})")
        is_due = place in question.right and (is_marked or question.any_of is None)
        if is_due != is_marked:
            return Content.styled(f"✗{text}", _WRONG)
        return Content.styled(f" {text}", _RIGHT if is_marked else "$text-muted")


def _keys_of(question: Question) -> list[str]:
    """The key for each choice: its own, or a vertex's name if that is one character."""
    if question.kind is AnswerKind.CHOOSE:
        return list(question.choice_keys)
    names = map(str, question.vertices)
    return [name if len(name) == 1 and name.isalnum() else "" for name in names]
