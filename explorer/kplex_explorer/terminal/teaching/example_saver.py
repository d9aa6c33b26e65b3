"""Saves the sandbox's example, and asks before unsaved changes are lost."""

import contextlib
import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from textual.app import App

from kplex.errors import InputError
from kplex.io.atomic_write import file_to_write, write_whole
from kplex.text import printable
from kplex_explorer.inputs.example import SUFFIX, Example
from kplex_explorer.inputs.example_file import example_text, read_example
from kplex_explorer.inputs.shell_quoting import command_line
from kplex_explorer.terminal.dialogs.prompts import ConfirmDialog
from kplex_explorer.terminal.teaching.example_dialogs import ChoiceDialog, CopyDialog, LineDialog
from kplex_explorer.terminal.teaching.sandbox_panes import SandboxPanes

Callback = Callable[[], object]


class ExampleSaver:
    """Saves one sandbox's example, and knows whether it has unsaved changes.

    `saved` is the example as it was last opened or saved, and `path` is its file.
    """

    def __init__(self, sandbox: SandboxPanes, saved: Example, path: Path | None = None) -> None:
        self._sandbox, self.saved, self.path = sandbox, saved, path
        self._is_asking = False

    @property
    def is_unsaved(self) -> bool:
        return self._sandbox.example != self.saved

    def before_losing(self, then: Callback) -> None:
        """Calls `then` once the example is saved or given up, and otherwise never."""

        def chosen(choice: str | None) -> None:
            self._is_asking = False
            if choice == "save":
                self.save(then)
            elif choice == "discard":
                then()

        if not self.is_unsaved:
            then()
        elif not self._is_asking:
            self._is_asking = True
            self._sandbox.app.push_screen(ChoiceDialog("unsaved"), chosen)

    def save(self, then: Callback = lambda: None) -> None:
        """Asks for a file, or lets a visitor copy the text. Calls `then` on success."""
        app, text = self._sandbox.app, example_text(self._sandbox.example)

        def copied(agreed: bool | None) -> None:
            if agreed:
                self.saved = self._sandbox.example
                self._sandbox.announce("copied")
                then()

        def named(path: Path | None) -> None:
            if path is None:
                return
            own = self._own_text(path)
            merged = example_text(replace(self._sandbox.example, text=own)) if own else text
            write = partial(self._write, path, merged, then)
            if own or not os.path.lexists(path):
                write()
                return
            state = "has changed on disk" if path == self.path else "exists already"
            dialog = ConfirmDialog(
                "Overwrite", f"{printable(path)} {state}. Replace it?", "Replace"
            )
            app.push_screen(dialog, lambda agreed: write() if agreed else None)

        if self._sandbox.access.is_visitor:
            app.push_screen(CopyDialog(text), copied)
        else:
            name, folder = str(self.path or _free_name("example")), printable(Path.cwd())
            app.push_screen(LineDialog("save", _file_named, name, folder=folder), named)

    def rescue(self) -> None:
        """Writes unsaved changes to a new file, when the app ends with nobody to ask."""
        if self.is_unsaved and not self._sandbox.access.is_visitor:
            with contextlib.suppress(OSError):
                write_whole(Path(_free_name("unsaved")), example_text(self._sandbox.example))

    def _own_text(self, path: Path) -> str:
        """The text now in our file, if its graph, k, S and lb are as saved; else empty."""
        try:
            now = read_example(path) if path == self.path and path.is_file() else None
        except InputError:
            return ""
        is_same = now and _graph_and_settings(now) == _graph_and_settings(self.saved)
        return now.text if now and is_same else ""

    def _write(self, path: Path, text: str, then: Callback) -> None:
        try:
            write_whole(path, text)
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", None) or error
            self._sandbox.announce("not_saved", cause=printable(cause))
            return
        self.saved, self.path = replace(self._sandbox.example, text=text), path
        self._sandbox.announce("saved", file=printable(command_line([str(path)])))
        then()


def saver_of(screen: object) -> ExampleSaver | None:
    """The saver of a screen, if that is a sandbox."""
    return getattr(screen, "saver", None)


def quit_safely(app: App[None], screens: Sequence[object]) -> None:
    """Quits once each sandbox among `screens`, from the top, is saved or given up."""
    if not screens:
        app.exit()
    elif saver := saver_of(screens[-1]):
        saver.before_losing(partial(quit_safely, app, screens[:-1]))
    else:
        quit_safely(app, screens[:-1])


def examples_here() -> list[str]:
    """The names of the example files in the current folder, the newest first."""
    files = (path for path in Path().glob(f"*{SUFFIX}") if path.is_file())
    return [path.name for path in sorted(files, key=os.path.getmtime, reverse=True)]


def _graph_and_settings(example: Example) -> object:
    return example.vertices, set(map(frozenset, example.edges)), example.k, example.S, example.lb


def _file_named(name: str) -> Path:
    path = file_to_write(name)
    return path if path.suffix or os.path.lexists(path) else file_to_write(name + SUFFIX)


def _free_name(stem: str) -> str:
    name, number = f"{stem}{SUFFIX}", 1
    while os.path.lexists(name):
        number += 1
        name = f"{stem}-{number}{SUFFIX}"
    return name
