"""The dialog that shows how a file is read, and reads it again at each change."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, ClassVar

from rich.cells import cell_len, set_cell_size
from textual.binding import Binding, BindingType
from textual.containers import VerticalScroll
from textual.content import Content
from textual.message import Message
from textual.widget import Widget
from textual.widgets import Input, Label, Static

from kplex.errors import AmbiguousTable, Cancelled, InputError
from kplex.text import counted, printable
from kplex_explorer.inputs.sources import GraphSource
from kplex_explorer.inputs.typed_text import finite_number
from kplex_explorer.pictures.table_preview import GAP, first_rows
from kplex_explorer.terminal.background import LatestJobRunner
from kplex_explorer.terminal.dialogs.form import FormDialog, TickBox, field

if TYPE_CHECKING:
    from kplex.graph import Graph
    from kplex.io.preview import TablePreview

_STYLES = {"end": "$primary", "weight": "$accent", "": "$foreground 70%"}


class ReadingDialog(FormDialog[GraphSource]):
    """Lets the user choose a file's columns and filters, and shows the graph that they give.

    `graph` is what `source` gave, if it could be read. `about` goes below the notes. Only what the
    user changes becomes an option; the other fields follow the reader's judgement.
    """

    AUTO_FOCUS = ""

    def __init__(
        self, source: GraphSource, graph: Graph | None = None, about: Sequence[str] = ()
    ) -> None:
        name = printable(os.path.basename(source.name))
        title = f"Choose how to read {name}" if graph is None else f"How {name} was read"
        super().__init__(title, "Open", has_ticks=True)
        self._source, self._graph, self._about = source, graph, about
        self._shown: _TrialReading | None = None
        self._is_open = True
        self._trials = LatestJobRunner(self, lambda _: None)
        self._rows = PreviewRowsView()
        self._ends = ColumnChoice("choose with ← →"), ColumnChoice("choose with ← →")
        self._weight = ColumnChoice("none chosen", is_optional=True)
        self._header = TickBox("the first row names the columns", compact=True)
        hint = "an attribute's name, if not the usual one"
        self._attribute = Input(source.weight, placeholder=hint, compact=True)
        least = "" if source.min_weight is None else repr(source.min_weight).removesuffix(".0")
        self._least = Input(least, placeholder="type a number to drop weaker ties", compact=True)
        self._mutual = TickBox("keep only ties that go both ways", source.mutual, compact=True)
        self._counts, self._notes = Label("Reading…", classes="counts"), Static()
        self._sheet = SheetChoice("choose with ← →")
        self._for_workbooks = field("Sheet", self._sheet)
        self._for_tables = [
            self._rows,
            field("One end", self._ends[0]),
            field("Other end", self._ends[1]),
            field("Header", self._header),
            field("Weight", self._weight),
        ]
        self._for_others = field("Weight", self._attribute)
        for widget in (self._for_workbooks, *self._for_tables, self._for_others):
            widget.display = False

    def fields(self) -> Iterable[Widget]:
        yield from (self._for_workbooks, *self._for_tables, self._for_others)
        yield field("Least weight", self._least)
        yield field("Mutual", self._mutual)
        yield field("Gives", self._counts).add_class("result")
        yield VerticalScroll(self._notes, classes="notes")

    def on_mount(self) -> None:
        self._read(self._graph)

    def on_unmount(self) -> None:
        self._is_open = False

    def on_column_choice_changed(self, event: ColumnChoice.Changed) -> None:
        if event.choice is self._sheet:
            # What was chosen for one sheet's columns means nothing in another.
            for end in self._ends:
                end.offer((), None)
            sheet = self._sheet.option(has_header=False)
            self._change(replace(self._source, sheet=sheet, columns=None, header=None, weight=None))
            return
        is_weight = event.choice is self._weight
        self._change(self._with_columns(self._source, ends=not is_weight, weight=is_weight))

    def _with_columns(self, source: GraphSource, ends: bool, weight: bool) -> GraphSource:
        first, second = (end.option(self._header.value) for end in self._ends)
        if ends and first and second:
            source = replace(source, columns=(first, second))
        return replace(source, weight=self._weight.option(self._header.value)) if weight else source

    def on_checkbox_changed(self, event: TickBox.Changed) -> None:
        if event.checkbox is self._header:
            # Columns that were chosen by name must outlast the header.
            source = replace(self._source, header=event.value)
            self._change(self._with_columns(source, bool(source.columns), bool(source.weight)))
        else:
            self._change(replace(self._source, mutual=event.value))

    def on_input_changed(self, event: Input.Changed) -> None:
        self._problem.update("")
        if event.input is self._attribute:
            self._change(replace(self._source, weight=event.value or None))
        else:
            with contextlib.suppress(InputError):  # it may be half typed
                self._change(replace(self._source, min_weight=self._least_weight()))

    def _least_weight(self) -> float | None:
        try:
            return finite_number(self._least.value) if self._least.value.strip() else None
        except InputError as error:
            raise InputError(f"the least weight {error}") from None

    def _change(self, source: GraphSource) -> None:
        if source != self._source:
            self._source = source
            self._problem.update("")
            self._counts.update("Reading…")
            self._read(None)

    def _read(self, graph: Graph | None) -> None:
        source = self._source
        trial = partial(
            _try,
            source,
            lambda: self._is_open and source == self._source,
            graph,
            self._shown is None,
        )
        self._trials.run(trial, self._show)

    def _show(self, trial: _TrialReading | None) -> None:
        if trial is None:
            return
        if self._shown is None or self._shown.source.sheet != trial.source.sheet:
            for widget in self._for_tables:
                widget.display = trial.preview is not None
            self._for_others.display = trial.preview is None
        if self._shown is None:
            self._sheet.offer(*trial.sheets)
            self._for_workbooks.display = has_sheets = len(trial.sheets[0]) > 1
            first = self._ends[0] if trial.preview else self._least
            (self._sheet if has_sheets else first).focus()
        self._shown = trial
        if trial.preview:
            self._show_table(trial.preview)
        outcome, notes = trial.outcome, []
        if isinstance(outcome, InputError):
            self._counts.update(Content.styled("no graph yet", "$warning"))
            notes = [_advice(trial)]
        else:
            size = counted(outcome.vertex_count, "vertex", "vertices")
            size += f" and {counted(outcome.edge_count, 'edge')}"
            read_as = (f", read as {outcome.format}", "$foreground 70%")
            self._counts.update(Content.assemble((size, "bold $success"), read_as))
            notes = [*outcome.notes, *self._about]
        self._notes.update(Content("\n".join(map(printable, notes))))

    def _show_table(self, preview: TablePreview) -> None:
        self._rows.show(preview)
        for side, end in enumerate(self._ends):
            end.offer(preview.names, preview.ends[side] if preview.ends else end.place)
        self._weight.offer(preview.names, preview.weight)
        with self._header.prevent(TickBox.Changed):
            self._header.value = preview.header

    def answer(self) -> GraphSource:
        self._least_weight()
        shown = self._shown
        if shown and shown.source == self._source and isinstance(shown.outcome, InputError):
            if shown.preview and any(end.place is None for end in self._ends):
                raise InputError("choose the two columns that hold an edge's ends")
            raise InputError("these choices give no graph; change them, or cancel")
        return self._source


class PreviewRowsView(Widget):
    """Shows a table's first rows, with the chosen columns in colour."""

    _preview: TablePreview | None = None

    def show(self, preview: TablePreview) -> None:
        self._preview = preview
        self.refresh()

    def render(self) -> Content:
        if self._preview is None:
            return Content()
        shown = first_rows(self._preview, self.size.height - 1, self.size.width)
        rows = [shown.heads, *shown.rows]
        widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
        lines = [
            Content(" " * GAP).join(
                Content.styled(set_cell_size(cell, width), _STYLES[role])
                for cell, width, role in zip(row, widths, shown.roles, strict=True)
            )
            for row in rows
        ]
        return Content("\n").join([lines[0].stylize("bold underline"), *lines[1:]])


class ColumnChoice(Widget, can_focus=True):
    """A field that picks a table's column by arrow keys or clicks. `place` counts from 0."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("left", "turn(-1)"),
        Binding("right,space", "turn(1)"),
    ]

    @dataclass
    class Changed(Message):
        """The user picked another column."""

        choice: ColumnChoice

    def __init__(self, unchosen: str, is_optional: bool = False) -> None:
        super().__init__()
        self._unchosen, self._is_optional = unchosen, is_optional
        self._names: Sequence[str] = ()
        self.place: int | None = None

    def option(self, has_header: bool) -> str | None:
        """The column for the reader: its number from 1, or its name if a heading is that number."""
        if self.place is None:
            return None
        number = str(self.place + 1)
        return self._names[self.place] if has_header and number in self._names else number

    def offer(self, names: Sequence[str], place: int | None) -> None:
        self._names, self.place = names, place if place is None or place < len(names) else None
        self.refresh()

    def action_turn(self, step: int) -> None:
        places = [*range(len(self._names)), *[None] * (self._is_optional or self.place is None)]
        self.place = places[(places.index(self.place) + step) % len(places)]
        self.refresh()
        self.post_message(self.Changed(self))

    def on_click(self) -> None:
        self.action_turn(1)

    def render(self) -> Content:
        if self.place is None:
            return Content(f"◂ {self._unchosen} ▸")
        name = printable(self._names[self.place])
        return Content(f"◂ column {self.place + 1}{name and ': '}{name} ▸")


class SheetChoice(ColumnChoice):
    """A field that picks a workbook's sheet."""

    def option(self, has_header: bool) -> str | None:
        return None if self.place is None else self._names[self.place]

    def render(self) -> Content:
        name = self._unchosen if self.place is None else printable(self._names[self.place])
        return Content(f"◂ {name} ▸")


@dataclass(frozen=True)
class _TrialReading:
    """The result of reading a file with some choices: its first rows, and a graph or an error."""

    source: GraphSource
    preview: TablePreview | None
    outcome: Graph | InputError
    sheets: tuple[tuple[str, ...], int | None]


def _try(
    source: GraphSource, is_wanted: Callable[[], bool], graph: Graph | None, with_sheets: bool
) -> _TrialReading | None:
    """Read a file, unless its `graph` is known. Returns None once `is_wanted` turns false."""

    def stop_if_unwanted(_: float) -> None:
        if not is_wanted():
            raise Cancelled

    preview, sheets = None, source.sheets() if with_sheets else ((), None)
    with contextlib.suppress(InputError):  # reading will name the cause
        preview = source.preview()
    try:
        graph = source.load(stop_if_unwanted) if graph is None else graph
        return _TrialReading(source, preview, graph, sheets)
    except InputError as error:
        return _TrialReading(source, preview, error, sheets)
    except Cancelled:
        return None


def _advice(trial: _TrialReading) -> str:
    """What to say of a failed reading. The reader's message names flags, so it is last."""
    if len(trial.sheets[0]) > 1 and trial.sheets[1] is None:
        return "Choose the sheet that holds the edges."
    columns = trial.source.columns
    if columns and columns[0] == columns[1]:
        return "Both ends are the same column. Change one of them."
    if trial.preview and isinstance(trial.outcome, AmbiguousTable):
        return trial.preview.reason
    return str(trial.outcome)
