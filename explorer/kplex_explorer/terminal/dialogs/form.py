"""The base of dialogs with a few fields, and the controls that they share."""

from collections.abc import Callable, Iterable
from typing import ClassVar, TypeVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, VerticalScroll
from textual.content import Content
from textual.events import Key
from textual.screen import ModalScreen
from textual.widget import Widget
from textual.widgets import Button, Checkbox, Label, RadioButton

from kplex.errors import InputError

_Answer = TypeVar("_Answer")


class _FormBox(VerticalScroll, can_focus=False, inherit_bindings=False):
    """A form's frame. It scrolls with the focus, and leaves the arrow keys to the form."""


class FormDialog(ModalScreen[_Answer | None]):
    """A dialog with fields, where enter accepts and escape cancels. `verb` labels its button."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape", "dismiss"),
        Binding("enter", "queue_accept", priority=True),
        Binding("queued_enter", "accept"),
        Binding("down", "app.focus_next"),
        Binding("up", "app.focus_previous"),
    ]

    def __init__(self, title: str, verb: str, has_ticks: bool = False) -> None:
        super().__init__()
        keys = "space ticks · " * has_ticks
        self._box = _FormBox(classes="dialog form")
        self._box.border_title = Content(title)
        self._box.border_subtitle = f"tab next · {keys}enter {verb.lower()} · esc cancel"
        self.verb, self._problem = verb, Label(classes="problem")
        self._cancel = Button("Cancel", compact=True)

    def fields(self) -> Iterable[Widget]:
        """The widgets above the buttons."""
        raise NotImplementedError

    def answer(self) -> _Answer:
        """What the dialog dismisses with. An `InputError` is shown in place, and keeps it open."""
        raise NotImplementedError

    def compose(self) -> ComposeResult:
        with self._box:
            yield from self.fields()
            yield self._problem
            accept = Button(self.verb, "primary", compact=True)
            yield Horizontal(accept, self._cancel, classes="buttons")

    def on_screen_resume(self) -> None:
        self.app.clear_notifications()  # they would cover the buttons

    def on_button_pressed(self, event: Button.Pressed) -> None:
        event.button.focus()
        self._finish(cancels=event.button is self._cancel)

    def action_queue_accept(self) -> None:
        """Take enter from the focused control, but let the keys typed before it act first."""
        (self.focused or self)._forward_event(Key("queued_enter", None))

    def action_accept(self) -> None:
        self._finish(cancels=self._cancel.has_focus)

    def action_confirm(self) -> None:
        """Accept, wherever the focus is."""
        self._finish(cancels=False)

    def _finish(self, cancels: bool) -> None:
        if not self.is_current:
            return
        try:
            self.dismiss(None if cancels else self.answer())
        except InputError as error:
            self._problem.update(Content(str(error)))


class TickBox(Checkbox):
    """A checkbox that shows its state by a tick, where Textual's own uses colour alone."""

    @property
    def BUTTON_INNER(self) -> str:  # type: ignore[override]
        return "✓" if self.value else "□"


class RadioDot(RadioButton):
    """A radio button that shows its state by a filled dot, and not by colour alone."""

    @property
    def BUTTON_INNER(self) -> str:  # type: ignore[override]
        return "●" if self.value else "○"


def if_answered(then: Callable[[_Answer], None]) -> Callable[[_Answer | None], None]:
    """A callback for `push_screen` that passes on a dialog's answer, unless it was cancelled."""
    return lambda answer: then(answer) if answer else None


def field(label: str, widget: Widget) -> Widget:
    """A row of a form: a label, and its control."""
    return Horizontal(Label(label), widget, classes="field")


def whole_number(text: str, meaning: str) -> int:
    """The number that was typed. `meaning` names the field in the error."""
    digits = text.strip().replace(",", "").replace("_", "")
    if not (digits.isascii() and digits.isdigit() and len(digits) <= 18):
        raise InputError(f"{meaning} must be a whole number of up to 18 digits")
    return int(digits)
