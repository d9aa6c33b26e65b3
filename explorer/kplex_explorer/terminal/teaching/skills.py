"""The choice of what to practise."""

from string import digits
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.events import Key
from textual.screen import Screen
from textual.widgets import Footer, OptionList, Static

from kplex_explorer.teaching.drills.practice import Practice
from kplex_explorer.teaching.drills.skills import SKILLS, new_seed
from kplex_explorer.terminal.teaching.practice import PracticeScreen

_LONGEST_SEED = 18


class SkillScreen(Screen[None]):
    """From the start screen, where no flag can name a skill or a seed."""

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
