"""The explorer's help: its keys. Each picture explains its own marks."""

from collections.abc import Iterable, Mapping

from textual.binding import Binding
from textual.containers import Horizontal, Vertical
from textual.content import Content
from textual.widget import Widget

from kplex_explorer.terminal.dialogs.page import PageDialog, section

_FIRST = ("right", "left", "space", "r", "slash", "A", "s", "m")
_EVERYWHERE = {
    "T": "light or dark",
    "W": "a window in your browser",
    "ctrl+p": "command palette",
    "q": "quit",
}


class HelpDialog(PageDialog):
    def __init__(self, keys: Mapping[str, Mapping[str, str]]) -> None:
        super().__init__("Keys")
        self._keys = keys

    def body(self) -> Iterable[Widget]:
        meanings = {key: words for group in self._keys.values() for key, words in group.items()}
        first = [_line(self._shown(key), meanings[key]) for key in _FIRST]
        half = len(first) // 2
        yield Horizontal(
            Vertical(section("Start with these", first[:half])),
            Vertical(section("", first[half:])),
            classes="first",
        )
        keys = {
            title: {self._shown(key): words for key, words in group.items() if key not in _FIRST}
            for title, group in self._keys.items()
        }
        shared = dict(_EVERYWHERE)
        if not self.app.check_action("window", ()):
            del shared["W"]
        groups = keys | {"Everywhere": shared}
        move, look, ask, files, everywhere = (
            section(title, (_line(*row) for row in rows.items())) for title, rows in groups.items()
        )
        yield Horizontal(Vertical(move, ask), Vertical(look, files, everywhere))

    def _shown(self, key: str) -> str:
        return self.app.get_key_display(Binding(key.split(",")[0], ""))


def _line(key: str, meaning: str) -> Content:
    return Content.assemble((f"{key:>6} ", "bold $primary"), meaning)
