"""Dialogs that ask for a vertex, breakpoints, or a yes."""

from collections.abc import Iterable
from dataclasses import dataclass

from textual.content import Content
from textual.widget import Widget
from textual.widgets import Input, Label

from kplex.errors import InputError
from kplex_explorer.inputs.typed_text import split_names
from kplex_explorer.session.snapshot import BreakpointSettings
from kplex_explorer.terminal.dialogs.form import FormDialog, TickBox, field, whole_number


@dataclass(frozen=True)
class FindQuery:
    """A vertex, the two ends of an edge, or a set to follow, as they were typed."""

    names: tuple[str, ...]
    is_set: bool = False


class FindDialog(FormDialog[FindQuery]):
    """Asks for a vertex, an edge or a set whose fate the user wants to know."""

    def __init__(self) -> None:
        super().__init__("Where did it go?", "Find")
        self._vertex = Input(placeholder="its label in the file", compact=True)
        self._other = Input(
            placeholder="optional: asks about the edge between the two", compact=True
        )
        self._set = Input(
            placeholder="a, b, c: go to where that set was found or ruled out", compact=True
        )

    def fields(self) -> Iterable[Widget]:
        yield field("Vertex", self._vertex)
        yield field("Other end", self._other)
        yield field("Or a k-plex", self._set)

    def answer(self) -> FindQuery:
        if bool(self._vertex.value) == bool(self._set.value):
            raise InputError("type either a vertex's label, or the labels of a set")
        if self._set.value:
            return FindQuery(tuple(filter(None, split_names(self._set.value))), is_set=True)
        return FindQuery(tuple(filter(None, (self._vertex.value, self._other.value))))


class BreakpointsDialog(FormDialog[BreakpointSettings]):
    """Asks where a run should stop."""

    def __init__(self, stops: BreakpointSettings) -> None:
        super().__init__("Where r stops", "Set", has_ticks=True)
        self._improvement = TickBox("at an improvement", stops.improvement, compact=True)
        self._dise_only = TickBox(
            "where DisePUB prunes and PUB would not", stops.dise_only, compact=True
        )
        depth, vertex = (
            "" if value is None else str(value) for value in (stops.depth, stops.vertex)
        )
        self._depth = Input(depth, placeholder="when S grows to this size", compact=True)
        self._vertex = Input(vertex, placeholder="when this vertex joins S", compact=True)

    def fields(self) -> Iterable[Widget]:
        yield field("Stop", self._improvement)
        yield field("", self._dise_only)
        yield field("Depth", self._depth)
        yield field("Vertex", self._vertex)

    def answer(self) -> BreakpointSettings:
        depth = whole_number(self._depth.value, "the depth") if self._depth.value else None
        return BreakpointSettings(
            self._improvement.value, depth, self._vertex.value or None, self._dise_only.value
        )


class ConfirmDialog(FormDialog[bool]):
    """Asks a yes-or-no question. It starts on Cancel, so a second enter cannot agree to it."""

    def __init__(self, title: str, question: str, verb: str) -> None:
        super().__init__(title, verb)
        self._box.border_subtitle = "tab other button · enter choose"
        self._question = question

    def fields(self) -> Iterable[Widget]:
        yield Label(Content(self._question), classes="question")

    def on_mount(self) -> None:
        self._cancel.focus()

    def answer(self) -> bool:
        return True
