"""The dialog that asks what to export and where, and the saving of it."""

import os
from collections.abc import Callable, Iterable
from pathlib import Path

from textual.widget import Widget
from textual.widgets import Input

from kplex.io.atomic_write import file_to_write, write_whole
from kplex.text import printable
from kplex_explorer.session.commands import exports
from kplex_explorer.terminal.dialogs.form import FormDialog, field, if_answered
from kplex_explorer.terminal.dialogs.options import RadioChoice
from kplex_explorer.terminal.dialogs.prompts import ConfirmDialog
from kplex_explorer.window import draw

# By the file's default name: its description, and the command that returns its text.
# The screenshot has no command, as Textual makes it.
EXPORTS: dict[str, tuple[str, Callable[..., object] | None]] = {
    "screen.svg": ("the screen, as SVG", None),
    "solution.txt": ("the best solution here, as text", exports.solution_text),
    "solution.graphml": ("the best solution here, as GraphML", exports.solution_graphml),
    "graph.graphml": ("the graph at the lb on show, as GraphML", exports.graph_graphml),
    "graph.csv": ("the graph at the lb on show, as CSV", exports.graph_csv),
    "subtree.dot": ("this node's subtree, as DOT", exports.subtree_dot),
    "subtree.json": ("this node's subtree, as JSON", exports.subtree_json),
    "figure.svg": ("this step's picture, for a paper or a slide", draw.figure),
    "run.html": ("a page to share, with the bookmarked nodes", draw.page),
    "membership.graphml": (
        "the graph with who is in, to colour in Gephi",
        exports.membership_graphml,
    ),
}


class ExportDialog(FormDialog[tuple[str, Path]]):
    """Asks what to export and where. Dismisses with a key of `EXPORTS`, and the path."""

    def __init__(self) -> None:
        super().__init__("Export", "Save")
        self._kind = RadioChoice({name: text for name, (text, _) in EXPORTS.items()}, "screen.svg")
        self._path = Input("screen.svg", compact=True)
        self._followed_kind = "screen.svg"

    def fields(self) -> Iterable[Widget]:
        return field("What", self._kind), field("File", self._path)

    def on_radio_set_changed(self) -> None:
        self._follow_kind()

    def _follow_kind(self) -> None:
        """Give the file a newly chosen kind's default name, unless it has a name of its own."""
        if self._kind.chosen != self._followed_kind and self._path.value in EXPORTS:
            self._path.value = self._kind.chosen
        self._followed_kind = self._kind.chosen

    def answer(self) -> tuple[str, Path]:
        self._follow_kind()  # the message of the last change may still be on its way
        return self._kind.chosen, file_to_write(self._path.value)


def save(asker: Widget, path: Path, text: str) -> None:
    """Write a file, after asking if it exists."""

    def write() -> None:
        try:
            write_whole(path, text)
        except (OSError, ValueError) as error:
            asker.notify(f"Could not save: {printable(error)}", severity="error", markup=False)
        else:
            asker.notify(f"Saved {printable(path)}", markup=False)

    if os.path.lexists(path):
        question = f"{printable(path)} exists already. Replace it?"
        dialog = ConfirmDialog("Overwrite", question, "Replace")
        asker.app.push_screen(dialog, if_answered(lambda _: write()))
    else:
        write()
