"""The dialog that asks what to export and where, and the saving of it."""

import os
from collections.abc import Iterable
from pathlib import Path

from textual.widget import Widget
from textual.widgets import Input

from kplex.io.atomic_write import file_to_write, write_whole
from kplex.text import printable
from kplex_explorer.terminal.dialogs.form import FormDialog, field
from kplex_explorer.terminal.dialogs.options import RadioChoice
from kplex_explorer.terminal.dialogs.prompts import ConfirmDialog

# By the file's default name
EXPORTS = {
    "screen.svg": "the screen, as SVG",
    "solution.txt": "the best solution here, as text",
    "solution.graphml": "the best solution here, as GraphML",
    "graph.graphml": "the graph at the lb on show, as GraphML",
    "graph.csv": "the graph at the lb on show, as CSV",
    "subtree.dot": "this node's subtree, as DOT",
    "subtree.json": "this node's subtree, as JSON",
    "figure.svg": "this step's picture, for a paper or a slide",
    "run.html": "a page to share, with the bookmarked nodes",
    "membership.graphml": "the graph with who is in, to colour in Gephi",
}


class ExportDialog(FormDialog[tuple[str, Path]]):
    def __init__(self) -> None:
        super().__init__("Export", "Save")
        self._kind = RadioChoice(EXPORTS, "screen.svg")
        self._path = Input("screen.svg", compact=True)

    def fields(self) -> Iterable[Widget]:
        return field("What", self._kind), field("File", self._path)

    def on_radio_set_changed(self) -> None:
        if self._path.value in EXPORTS:
            self._path.value = self._kind.chosen

    def answer(self) -> tuple[str, Path]:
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
        asker.app.push_screen(dialog, lambda agreed: write() if agreed else None)
    else:
        write()
