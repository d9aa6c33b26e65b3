"""The dialog for k, the bound, the rules and inprocessing."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from textual.containers import Grid
from textual.events import DescendantFocus
from textual.widget import Widget
from textual.widgets import Input, Label, RadioButton, RadioSet

from kplex.options import BOUNDS, FAST_RULES, RULE_SETS, Options
from kplex_explorer.terminal.dialogs.form import FormDialog, RadioDot, TickBox, field, whole_number


class RadioChoice(RadioSet):
    """Radio buttons that the arrow keys choose among directly. `labels` maps keys to texts."""

    def __init__(self, labels: Mapping[str, str], chosen: str) -> None:
        self._keys = list(labels)
        self._radios = [RadioDot(label, key == chosen) for key, label in labels.items()]
        super().__init__(*self._radios, compact=True)

    @property
    def chosen(self) -> str:
        return self._keys[self.pressed_index]

    def action_next_button(self) -> None:
        self._choose(1)

    def action_previous_button(self) -> None:
        self._choose(-1)

    def _choose(self, direction: int) -> None:
        # The base class also calls this while mounting, before any button counts as pressed.
        if self._pressed_button is None:
            return
        # The base class would learn of the change by a message, which the next key can overtake.
        self._selected = (self.pressed_index + direction) % len(self._radios)
        pressed = self._radios[self._selected]
        with self.prevent(RadioButton.Changed):
            self._pressed_button.value = False
            pressed.value = True
        self._pressed_button = pressed
        self.post_message(self.Changed(self, pressed))


class OptionsDialog(FormDialog[Options]):
    """Lets the user change a search's options, and dismisses with the new ones."""

    def __init__(self, title: str, verb: str, options: Options) -> None:
        super().__init__(title, verb, has_ticks=True)
        self._options = options
        self._k = Input(str(options.k), compact=True)
        self._bound = RadioChoice(
            {name: each.title for name, each in BOUNDS.items()}, options.bound
        )
        self._rules = RadioChoice({name: name for name in RULE_SETS}, options.rules)
        self._inprocessing = TickBox(
            "reduce again at each improvement", options.inprocessing, compact=True
        )
        self._fast = {
            name: TickBox(name, name not in options.without, tooltip=rule.meaning, compact=True)
            for name, rule in FAST_RULES.items()
        }
        self._fast_field = field("Fast rules", Grid(*self._fast.values()))
        self._fast_field.display = options.rules == "fast"
        self._meaning = Label(classes="meaning")

    def fields(self) -> Iterable[Widget]:
        yield field("k", self._k)
        yield field("Bound", self._bound)
        yield field("Inprocessing", self._inprocessing)
        yield field("Rules", self._rules)
        yield from (self._fast_field, self._meaning)

    def on_radio_set_changed(self) -> None:
        self._fast_field.display = self._rules.chosen == "fast"

    def on_descendant_focus(self, event: DescendantFocus) -> None:
        self._meaning.update(event.widget.tooltip or "")

    def answer(self) -> Options:
        rules = self._rules.chosen
        without = [rule for rule, box in self._fast.items() if rules == "fast" and not box.value]
        return replace(
            self._options,
            k=whole_number(self._k.value, "k"),
            bound=self._bound.chosen,
            rules=rules,
            inprocessing=self._inprocessing.value,
            without=frozenset(without),
        )
