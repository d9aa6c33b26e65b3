"""The sandbox's screen: its keys, and the actions that edit, find, search, save and export."""

import os
import random
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, ClassVar, Self

from textual.binding import Binding, BindingType
from textual.events import Paste

from kplex.errors import InputError
from kplex.explain.node_facts import Vertex
from kplex.io.atomic_write import file_to_write
from kplex.options import Options
from kplex.text import printable
from kplex_explorer.inputs.example import MOST_VERTICES, Example
from kplex_explorer.inputs.example_file import decode_example, starts_example
from kplex_explorer.inputs.sources import UNSAVED, GraphSource, SearchRequest
from kplex_explorer.teaching import sandbox
from kplex_explorer.teaching.sandbox import SandboxState
from kplex_explorer.terminal.background import LatestJobRunner
from kplex_explorer.terminal.dialogs.export import save
from kplex_explorer.terminal.dialogs.form import whole_number
from kplex_explorer.terminal.explorer.screen import SandboxSearchScreen
from kplex_explorer.terminal.teaching.example_dialogs import ChoiceDialog, LineDialog
from kplex_explorer.terminal.teaching.example_saver import ExampleSaver, examples_here
from kplex_explorer.terminal.teaching.sandbox_panes import SandboxPanes
from kplex_explorer.window.png_file import png_of
from kplex_explorer.window.svg_file import board_svg

if TYPE_CHECKING:
    from kplex.graph import Graph
    from kplex_explorer.teaching.random_examples import FoundExample

_NEED_A_VERTEX = {"move", "toggle_vertex", "pick", "edge", "rename", "delete", "search", "set_lb"}


class SandboxScreen(SandboxPanes):
    """The sandbox, in which a user builds an example and sees its bounds.

    It adds the keys, dialogs and files to `SandboxPanes`.
    """

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("down", "move(1)", show=False),
        Binding("up", "move(-1)", show=False),
        Binding("pagedown", "move(10)", show=False),
        Binding("pageup", "move(-10)", show=False),
        Binding("right", "next_member(1)", show=False),
        Binding("left", "next_member(-1)", show=False),
        Binding("shift+down", "scroll_matrix(1)", show=False),
        Binding("shift+up", "scroll_matrix(-1)", show=False),
        Binding("a", "add", "add", tooltip="type edges, misses and vertices"),
        Binding("space", "toggle_vertex", "S", tooltip="put the vertex into S, or take it out"),
        Binding("l", "set_lb", "lb", tooltip="set lb"),
        Binding("x", "search", "search", tooltip="search this graph in the explorer"),
        Binding("f", "find", "find", tooltip="find an example that makes a point"),
        Binding("s,ctrl+s", "save", "save", tooltip="save the example"),
        Binding("E", "export", "export the picture of the bound", show=False),
        Binding("o", "open", "open", tooltip="open an example or a sample"),
        Binding("p,enter", "pick", "pick the member's π", show=False),
        Binding("e", "edge", "add or remove an edge", show=False),
        Binding("n", "rename", "rename the vertex", show=False),
        Binding("d,delete", "delete", "delete the vertex", show=False),
        Binding("plus,equals_sign", "change_k(1)", "raise k", show=False),
        Binding("minus", "change_k(-1)", "lower k", show=False),
        Binding("u", "undo", "undo", show=False),
        Binding("r", "reset", "start again", show=False),
        Binding("escape", "leave", "leave"),
        Binding("m", "app.meanings", show=False),
        Binding("q", "app.quit", show=False),
    ]

    def __init__(
        self, graph: "Graph | None" = None, k: int = 2, S: Iterable[Vertex] = (), lb: int = 0
    ) -> None:
        super().__init__(Example(k=k) if graph is None else sandbox.example_of(graph, k, S, lb))
        self.saver = ExampleSaver(self, self.example)
        self._loader = LatestJobRunner(self, self.tell_of_compiling)
        self._found: Example | None = None
        self._kind: str | None = None

    @classmethod
    def of(cls, example: Example, path: Path | None = None) -> Self:
        """A sandbox on an example, which was read from `path` if that is given."""
        screen = cls()
        # With -k, the example differs from its file from the start.
        saved = decode_example(example.text.encode(), str(path)) if path else example
        screen._history, screen.saver = [SandboxState(example)], ExampleSaver(screen, saved, path)
        return screen

    @property
    def heading(self) -> str:
        name = self.saver.path.name if self.saver.path else "Sandbox"
        return printable(name) + " · unsaved" * self.saver.is_unsaved

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "export":  # a visitor may write no file
            return bool(self.example.vertices) and not self.access.is_visitor
        return bool(self.example.vertices) or action not in _NEED_A_VERTEX

    def action_add(self) -> None:
        dialog = LineDialog("add", partial(sandbox.with_typed, self.example))
        self.app.push_screen(dialog, self._change)

    def on_paste(self, event: Paste) -> None:
        try:
            if starts_example(data := event.text.encode(errors="replace")):
                self._opened(None, decode_example(data, "the pasted text"))
            else:
                self._change(sandbox.with_typed(self.example, event.text))
        except InputError as error:
            self.announce("refused", cause=error)

    def action_rename(self) -> None:
        rename = partial(sandbox.renamed, self.example, self.vertex)
        self.app.push_screen(LineDialog("rename", rename, self.vertex), self._change)

    def action_delete(self) -> None:
        vertex = self.vertex
        self._change(sandbox.without(self.example, vertex))
        self.announce("deleted", v=printable(vertex))

    def action_set_lb(self) -> None:
        def read(text: str) -> Example:
            if (lb := whole_number(text or "0", "lb")) > MOST_VERTICES:
                raise InputError(f"lb is the size of a k-plex, so at most {MOST_VERTICES} here")
            return replace(self.example, lb=lb)

        self.app.push_screen(LineDialog("lb", read, str(self.example.lb or "")), self._change)

    def action_search(self) -> None:
        if self.results:
            path = None if self.saver.is_unsaved else self.saver.path
            source = GraphSource(str(path or UNSAVED))
            graph = replace(self.results.standing.graph, name=Path(source.name).name)
            request = SearchRequest(source, Options(self.example.k))
            self.app.push_screen(SandboxSearchScreen(request, self.access, graph))

    def action_find(self) -> None:
        def search(kind: str) -> "FoundExample":
            from kplex_explorer.teaching.random_examples import find_example

            return find_example(kind, random.getrandbits(64))

        def chosen(kind: str | None) -> None:
            if kind:
                self._kind = kind
                self.announce("searching")
                self._loader.run(partial(search, kind), partial(self._open_found, kind))

        self.app.push_screen(ChoiceDialog("find", self._kind), chosen)

    def _open_found(self, kind: str, found: "FoundExample") -> None:
        def take() -> None:
            self._found, self.saver, self._cursor = found.example, ExampleSaver(self, Example()), 0
            self._history = [*earlier, SandboxState(found.example)]
            self._recompute()
            self.announce(f"found_{kind}", dise=found.dise, other=found.other, order=found.order)

        # One find follows another without a question, since undo brings the last one back.
        earlier = self._history if self.example is self._found and not self.saver.path else []
        if earlier:
            take()
        else:
            self.saver.before_losing(take)

    def action_save(self) -> None:
        self.saver.save()

    def action_export(self) -> None:
        def read(name: str) -> Path:
            if (path := file_to_write(name)).suffix.lower() not in (".svg", ".png"):
                raise InputError("end the file's name with .svg or .png")
            return path

        def named(path: Path | None) -> None:
            if path:
                save(self, path, png_of(figure) if path.suffix.lower() == ".png" else figure)

        if self.results is None:
            return
        try:
            figure = board_svg(sandbox.slide_of(self.example, self.results))
        except InputError as error:
            self.announce("not_exported", cause=error)
        else:
            name = f"{self.saver.path.stem if self.saver.path else 'slide'}.svg"
            self.app.push_screen(LineDialog("export", read, name), named)

    def action_open(self) -> None:
        served = {Path(source.name).name: source for source in self.access.graphs}
        names = [*served] if self.access.is_visitor else examples_here()

        def read(name: str) -> GraphSource:
            source = served.get(name) or GraphSource(os.path.expanduser(name))
            if not (self.access.allows(source) and source.is_file):
                raise InputError(f"there is no example or sample {printable(name)!r}")
            return source

        here = printable(", ".join(names[:8])) or "none"
        self.app.push_screen(LineDialog("open", read, "".join(names[:1]), here=here), self.open)

    def open(self, source: GraphSource | None) -> None:
        """Reads an example or a small graph in the background, and then shows it."""

        def load(source: GraphSource) -> Example | InputError:
            try:
                return sandbox.example_from(source)
            except InputError as error:
                return error

        if source:
            self._loader.run(partial(load, source), partial(self._opened, Path(source.name)))

    def _opened(self, path: Path | None, example: Example | InputError) -> None:
        if isinstance(example, InputError):
            self.announce("refused", cause=example)
            return

        def take() -> None:
            # A graph file of another format is never the place to save to.
            self.saver = ExampleSaver(self, example, path if example.text else None)
            self._history, self._cursor = [SandboxState(example)], 0
            self._recompute()

        def take_unless_saved_over() -> None:
            if not (path and self.saver.saved is not saved and self.saver.path == path):
                take()

        saved = self.saver.saved
        self.saver.before_losing(take_unless_saved_over)

    def action_leave(self) -> None:
        if self._edge_from is not None:
            self._edge_from = None
            self._show()
        else:
            # The screen can close only once the dialog above it has gone.
            self.saver.before_losing(partial(self.call_later, self._close))

    def _close(self) -> None:
        if self.is_current:
            self.dismiss()
