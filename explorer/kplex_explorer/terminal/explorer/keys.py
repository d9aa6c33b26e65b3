"""The explorer's help: its keys. Each picture explains its own marks.

The explorer's keys. The footer, the help and the command palette are all made from these.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, TypeVarTuple

from textual.binding import Binding
from textual.containers import Horizontal, Vertical
from textual.content import Content
from textual.widget import Widget

from kplex_explorer.session.commands import all_largest, navigation, questions, shrinking
from kplex_explorer.session.commands import navigation as tree_moves
from kplex_explorer.session.scenes import ViewSubject
from kplex_explorer.terminal.dialogs.message import MessageDialog, section
from kplex_explorer.terminal.explorer import actions
from kplex_explorer.terminal.explorer.base_screen import ExplorerScreenBase

if TYPE_CHECKING:
    from kplex_explorer.session.session import Session

_FIRST = ("right", "left", "space", "r", "slash", "A", "s", "m")
_EVERYWHERE = {
    "T": "light or dark",
    "W": "a window in your browser",
    "ctrl+p": "command palette",
    "q": "quit",
}


class HelpDialog(MessageDialog):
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


Action = Callable[[ExplorerScreenBase], object]
_Arguments = TypeVarTuple("_Arguments")


@dataclass(frozen=True)
class ExplorerKey:
    """`footer` is its word there, if it has one. An `early` key works before the search opens."""

    key: str
    action: Action
    meaning: str
    footer: str = ""
    early: bool = False
    shown_as: str | None = None


def _move(command: Callable[["Session", *_Arguments], object], *arguments: *_Arguments) -> Action:
    return lambda desk: desk.controller.send(command, *arguments)


def _aside(command: Callable[["Session", *_Arguments], object], *arguments: *_Arguments) -> Action:
    return lambda desk: desk.controller.send(command, *arguments, interrupts=False)


def _view(subject: ViewSubject | None) -> Action:
    return lambda desk: desk.panes.choose_view(subject)


def _page(across: int, down: int) -> Action:
    return lambda desk: desk.panes.page(across, down)


def _turning(pages: int, otherwise: Action) -> Action:
    """While one of the largest is on show, the key turns their pages."""

    def act(desk: ExplorerScreenBase) -> object:
        s = desk.link.snapshot
        return (_move(all_largest.turn, pages) if s and s.has_pages else otherwise)(desk)

    return act


def _show_all(desk: ExplorerScreenBase) -> None:
    desk.panes.choose_view(None)
    desk.controller.send(all_largest.show_all)


def _help(desk: ExplorerScreenBase) -> None:
    groups = {title: {key.key: key.meaning for key in group} for title, group in KEYS.items()}
    desk.app.push_screen(HelpDialog(groups))


def _early(*keys: ExplorerKey) -> list[ExplorerKey]:
    """The controller keeps a move until it is ready, and a view needs no search."""
    return [replace(key, early=True) for key in keys]


KEYS: dict[str, list[ExplorerKey]] = {
    "Move": [
        *_early(
            ExplorerKey(
                "right",
                _turning(1, ExplorerScreenBase.step),
                "one step forward",
                "step",
                shown_as="←→",
            ),
            ExplorerKey("left", _turning(-1, _move(navigation.step_back)), "one step back"),
        ),
        ExplorerKey("space", ExplorerScreenBase.play, "play or pause", "play"),
        *_early(ExplorerKey("r", _move(navigation.run), "run to the end or a breakpoint", "run")),
        ExplorerKey("g", ExplorerScreenBase.ask_for_node, "go to a node by its number"),
        *_early(
            ExplorerKey("n", _move(navigation.next_node), "next node"),
            ExplorerKey("N", _move(navigation.previous_node), "previous node"),
            ExplorerKey("o", _move(navigation.step_over), "step over this subtree"),
            ExplorerKey("u", _move(navigation.step_out), "step out of the parent"),
            ExplorerKey("p", _move(navigation.next_prune), "next prune"),
            ExplorerKey("P", _move(navigation.previous_prune), "previous prune"),
            ExplorerKey("i", _move(navigation.next_improvement), "next improvement"),
            ExplorerKey("I", _move(navigation.previous_improvement), "previous improvement"),
            ExplorerKey("home", _move(navigation.restart), "back to the start"),
            ExplorerKey("end", _move(navigation.furthest), "the furthest node so far"),
            ExplorerKey("escape", ExplorerScreenBase.cancel, "stop, or clear the selection"),
        ),
        ExplorerKey("plus,equals_sign", _aside(questions.change_pace, 1), "play faster"),
        ExplorerKey("minus", _aside(questions.change_pace, -1), "play slower"),
    ],
    "Look": [
        *_early(
            ExplorerKey("1", _view(None), "follow the steps", "steps"),
            ExplorerKey("2", _view(ViewSubject.WORKING), "the node's whole working", "why"),
            ExplorerKey("3", _view(ViewSubject.SHRINKING), "the graph as it shrinks", "graph"),
            ExplorerKey("4", _view(ViewSubject.TREE), "the tree: where the work went", "tree"),
            ExplorerKey("5", _view(ViewSubject.CODE), "the pseudocode"),
        ),
        ExplorerKey("up", _move(tree_moves.tree_neighbour, -1), "the row above in the tree"),
        ExplorerKey("down", _move(tree_moves.tree_neighbour, 1), "the row below in the tree"),
        ExplorerKey("enter", _move(tree_moves.enter), "go to the answer's node, or fold"),
        ExplorerKey(
            "left_square_bracket",
            _move(shrinking.neighbouring_level, -1),
            "the graph at a lower lb",
        ),
        ExplorerKey(
            "right_square_bracket",
            _move(shrinking.neighbouring_level, 1),
            "the graph at a higher lb",
        ),
        ExplorerKey("w", actions.watch_shrinking, "replay the shrinking"),
        ExplorerKey("z", lambda desk: actions.zoom(desk, 1), "zoom in on the tree"),
        ExplorerKey("Z", lambda desk: actions.zoom(desk, -1), "zoom out"),
        ExplorerKey("pageup", _page(0, -1), "earlier rows"),
        ExplorerKey("pagedown", _page(0, 1), "later rows"),
        ExplorerKey("comma", _page(-1, 0), "earlier columns"),
        ExplorerKey("full_stop", _page(1, 0), "later columns"),
    ],
    "Ask": [
        ExplorerKey("slash", actions.find, "ask about a vertex, edge or set", "ask"),
        ExplorerKey("A", _show_all, "find all the largest k-plexes"),
        ExplorerKey("t", _move(questions.true_best), "the true best with this S"),
        ExplorerKey("h", actions.with_or_without, "why is it not in the answer?"),
        ExplorerKey("x", actions.breakpoints, "set breakpoints"),
        ExplorerKey("b", _aside(questions.toggle_bookmark), "bookmark this node"),
        ExplorerKey("B", _move(navigation.next_bookmark), "go to the next bookmark"),
        ExplorerKey("y", ExplorerScreenBase.toggle_predicting, "predict mode: guess each step"),
        ExplorerKey("d", actions.sandbox, "this node in the sandbox"),
        ExplorerKey("v", actions.race, "race other options"),
    ],
    "Files and options": [
        ExplorerKey("s", actions.settings, "change k, bound or rules"),
        ExplorerKey("k", actions.search_nearby, "a nearby k, if this has no tree"),
        ExplorerKey("f", actions.choose_graph, "open a sample or file"),
        ExplorerKey("a", actions.about_graph, "how the file was read"),
        ExplorerKey("e", actions.export, "export"),
        ExplorerKey("c", actions.copy_command, "the command for this view"),
        ExplorerKey("m", actions.meanings, "what each symbol means", early=True),
        ExplorerKey("question_mark", _help, "this help", "help", early=True),
    ],
}
