"""The dialog that asks what to export and where, and the saving of it."""

import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from textual.content import Content
from textual.widget import Widget
from textual.widgets import Input

from kplex.errors import InputError
from kplex.io.atomic_write import file_to_write, write_whole
from kplex.text import printable
from kplex_explorer.session.commands import exports
from kplex_explorer.terminal.dialogs.form import FormDialog, TickBox, field, if_answered
from kplex_explorer.terminal.dialogs.options import RadioChoice
from kplex_explorer.terminal.dialogs.prompts import ConfirmDialog
from kplex_explorer.window import draw
from kplex_explorer.window.png_file import png_of

if TYPE_CHECKING:
    from kplex_explorer.session.session import Session

Exporter = Callable[..., object] | None
"""A command that returns a file's content, or None for the screenshot, which Textual makes."""


def _figure_png(session: "Session") -> bytes:
    return png_of(draw.figure(session))


@dataclass(frozen=True)
class ExportKind:
    """One thing to export, with the exporter for each file ending; the first is the default.

    `variant` is another form of the same thing, which a tick box chooses.
    """

    stem: str
    description: str
    formats: dict[str, Exporter]
    variant: "ExportKind | None" = None

    @property
    def label(self) -> str:
        return f"{self.description} ({' '.join(self.formats)})"

    @property
    def file_name(self) -> str:
        return self.stem + next(iter(self.formats))


_KINDS = (
    ExportKind(
        "figure",
        "the picture",
        {".svg": draw.figure, ".png": _figure_png},
        ExportKind("screen", "the whole screen", {".svg": None}),
    ),
    ExportKind(
        "solution",
        "the solution or groups",
        {".txt": exports.solution_text, ".graphml": exports.solution_graphml},
        ExportKind(
            "membership", "marked in the whole graph", {".graphml": exports.membership_graphml}
        ),
    ),
    ExportKind(
        "graph",
        "the graph at this lb",
        {".graphml": exports.graph_graphml, ".csv": exports.graph_csv},
    ),
    ExportKind(
        "subtree",
        "this node's subtree",
        {".dot": exports.subtree_dot, ".json": exports.subtree_json},
    ),
    ExportKind("run", "the search, as a page to share", {".html": draw.page}),
)
EXPORTS = {kind.stem: kind for kind in _KINDS}


class ExportDialog(FormDialog[tuple[Exporter, Path]]):
    """Asks what to export and where. The file's ending picks the format."""

    def __init__(self) -> None:
        super().__init__("Export", "Save", has_ticks=True)
        self._followed = _KINDS[0]
        self._kind = RadioChoice({kind.stem: kind.label for kind in _KINDS}, self._followed.stem)
        self._path = Input(self._followed.file_name, compact=True)
        self._variant = TickBox(compact=True)

    def fields(self) -> Iterable[Widget]:
        return field("What", self._kind), field("File", self._path), field("", self._variant)

    def on_mount(self) -> None:
        self._follow_kind()

    def on_radio_set_changed(self) -> None:
        self._follow_kind()

    def on_checkbox_changed(self) -> None:
        self._follow_kind()

    def _follow_kind(self) -> None:
        """Offer the chosen kind's variant, and its default name unless the file has its own."""
        kind = EXPORTS[self._kind.chosen]
        self._variant.visible = kind.variant is not None
        if kind.variant:
            self._variant.label = Content(kind.variant.label)
            kind = kind.variant if self._variant.value else kind
        if kind is not self._followed and self._path.value == self._followed.file_name:
            self._path.value = kind.file_name
        self._followed = kind

    def answer(self) -> tuple[Exporter, Path]:
        self._follow_kind()  # the message of the last change may still be on its way
        path, formats = file_to_write(self._path.value), self._followed.formats
        if (ending := path.suffix.lower()) not in formats:
            raise InputError(f"end the file's name with {' or '.join(formats)}")
        return formats[ending], path


def save(asker: Widget, path: Path, content: str | bytes) -> None:
    """Write a file, after asking if it exists."""

    def write() -> None:
        try:
            write_whole(path, content)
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
