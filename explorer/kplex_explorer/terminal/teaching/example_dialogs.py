"""The dialogs in which an example is typed, saved and opened."""

from collections.abc import Callable, Iterable
from typing import TypeVar

from textual.content import Content
from textual.events import Paste
from textual.widget import Widget
from textual.widgets import Input, Label

from kplex_explorer.inputs.bundled import read_text
from kplex_explorer.inputs.typed_text import comment_in
from kplex_explorer.terminal.dialogs.form import FormDialog, field
from kplex_explorer.terminal.dialogs.options import RadioChoice
from kplex_explorer.terminal.teaching.base_screen import filled

_Answer = TypeVar("_Answer")


class _LineInput(Input):
    """A one-line input that takes a paste of several lines."""

    def _on_paste(self, event: Paste) -> None:
        """Joins the pasted lines, of which Textual would keep only the first."""
        event.prevent_default().stop()
        lines = event.text.splitlines()
        if len(lines) > 1:
            lines = [line.removesuffix(comment_in(line)) for line in lines]
        self.replace(" ".join(lines), *self.selection)


class LineDialog(FormDialog[_Answer]):
    """Asks for one line, which `read` turns into the answer.

    `name` is the dialog's table in `sandbox.toml`, and `facts` fill the placeholders of its advice.
    """

    def __init__(
        self, name: str, read: Callable[[str], _Answer], value: str = "", **facts: object
    ) -> None:
        words = read_text("sandbox")["dialogs"][name]
        super().__init__(words["title"], words["verb"])
        self._read, self._label = read, words["label"]
        self._advice = Label(filled(words["advice"], facts), classes="advice")
        self._line = _LineInput(value, compact=True)

    def fields(self) -> Iterable[Widget]:
        return field(self._label, self._line), self._advice

    def answer(self) -> _Answer:
        return self._read(self._line.value.strip())


class ChoiceDialog(FormDialog[str]):
    """Asks for one of the choices that `sandbox.toml` lists for the dialog `name`."""

    def __init__(self, name: str, chosen: str | None = None) -> None:
        words = read_text("sandbox")["dialogs"][name]
        super().__init__(words["title"], words["verb"])
        self._box.border_subtitle = f"↑ ↓ choose · enter {words['verb'].lower()} · esc cancel"
        self._label, choices = words["label"], words["choices"]
        self._choice = RadioChoice(choices, chosen or next(iter(choices)))

    def fields(self) -> Iterable[Widget]:
        yield field(self._label, self._choice)

    def answer(self) -> str:
        return self._choice.chosen


class CopyDialog(FormDialog[bool]):
    """Shows an example's text and copies it to the clipboard, for a visitor who cannot save."""

    def __init__(self, text: str) -> None:
        self._words, self._text = read_text("sandbox")["dialogs"]["copy"], text
        super().__init__(self._words["title"], self._words["verb"])

    def fields(self) -> Iterable[Widget]:
        yield Label(Content(self._text.strip()), classes="text")
        yield Label(filled(self._words["advice"], {}), classes="advice")

    def on_mount(self) -> None:
        self.app.copy_to_clipboard(self._text)

    def answer(self) -> bool:
        return True
