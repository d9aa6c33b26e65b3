"""The explorer's help: its keys, and the marks in its panes."""

from collections.abc import Iterable, Mapping

from textual.binding import Binding
from textual.containers import Horizontal, Vertical
from textual.content import Content
from textual.widget import Widget

from kplex_explorer.terminal.dialogs.page import PageDialog, section
from kplex_explorer.terminal.widgets.tree_view import GLYPHS

_EVERYWHERE = {
    "m": "what each symbol means",
    "T": "light or dark",
    "ctrl+p": "command palette",
    "q": "quit",
}
_TREE = {
    "label": "the vertex that joins S here",
    "▸ ▾": "branched; its subtree's size",
    GLYPHS["improved"]: "improved lb",
    GLYPHS["bound"]: "pruned by the bound",
    GLYPHS["no candidates"]: "pruned: no candidate left",
    f"{GLYPHS['degree']} {GLYPHS['reach']}": "pruned by degree or reach",
    "− v": "the branch that leaves v out",
}
_MATRIX = {
    "●": "not adjacent: in this row's π",
    "■": "picked; ₁ ₂ give the order",
    "∘": "taken by an earlier pick",
    "◆": "in B, so a branch",
    "✗": "after a bound: it prunes here",
}


class HelpDialog(PageDialog):
    def __init__(self, keys: Mapping[str, Mapping[str, str]]) -> None:
        super().__init__("Keys and marks")
        self._keys = keys

    def body(self) -> Iterable[Widget]:
        keys = {
            title: {
                self.app.get_key_display(Binding(key.split(",")[0], "")): meaning
                for key, meaning in group.items()
            }
            for title, group in self._keys.items()
        }
        groups = keys | {"Everywhere": _EVERYWHERE, "In the tree": _TREE, "In Π′": _MATRIX}
        move, look, ask, files, everywhere, tree, matrix = (
            section(title, (_line(*row) for row in rows.items())) for title, rows in groups.items()
        )
        yield Horizontal(Vertical(move, ask, tree), Vertical(look, files, everywhere, matrix))


def _line(key: str, meaning: str) -> Content:
    return Content.assemble((f"{key:>6} ", "bold $primary"), meaning)
