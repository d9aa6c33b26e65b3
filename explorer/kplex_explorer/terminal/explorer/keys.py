"""The table of the explorer's keys, and the help dialog that lists them.

The footer and the command palette are made from the same table, so a new key is one row of `KEYS`.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import ClassVar

from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical
from textual.content import Content
from textual.widget import Widget
from textual.widgets import Static

from kplex_explorer.session.commands import navigation, questions, shrinking
from kplex_explorer.terminal.dialogs.message import MessageDialog, section


@dataclass(frozen=True)
class ExplorerKey:
    """One key of the explorer: what it does, and how the help and the footer describe it.

    `action` is a command for the controller, or else a Textual action: "zoom(1)" calls
    `ExplorerScreen.action_zoom(1)`. A command gets the `arguments`, and stops a run or a play
    unless `interrupts` is false. `footer` is the key's word in the footer, if it is listed there.
    An `early` key works while the search is still being opened.
    """

    key: str
    action: Callable[..., object] | str
    meaning: str
    footer: str = ""
    early: bool = False
    arguments: tuple[object, ...] = ()
    interrupts: bool = True
    shown_as: str | None = None


KEYS: dict[str, list[ExplorerKey]] = {
    "Move": [
        ExplorerKey("right", "forward", "one step forward", "step", shown_as="←→", early=True),
        ExplorerKey("left", "back", "one step back", early=True),
        ExplorerKey("space", "play", "play or pause", "play"),
        ExplorerKey("r", navigation.run, "run to the end or a breakpoint", "run", early=True),
        ExplorerKey("g", "ask_for_node", "go to a node by its number"),
        ExplorerKey("n", navigation.next_node, "next node", early=True),
        ExplorerKey("N", navigation.previous_node, "previous node", early=True),
        ExplorerKey("o", navigation.step_over, "step over this subtree", early=True),
        ExplorerKey("u", navigation.step_out, "skip the rest of the parent", early=True),
        ExplorerKey("p", navigation.next_prune, "next prune", early=True),
        ExplorerKey("P", navigation.previous_prune, "previous prune", early=True),
        ExplorerKey("i", navigation.next_improvement, "next improvement", early=True),
        ExplorerKey("I", navigation.previous_improvement, "previous improvement", early=True),
        ExplorerKey("home", navigation.restart, "back to the start", early=True),
        ExplorerKey("end", navigation.furthest, "the furthest node so far", early=True),
        ExplorerKey("escape", "cancel", "stop, or clear the selection", early=True),
        ExplorerKey(
            "plus,equals_sign",
            questions.change_pace,
            "play faster",
            arguments=(1,),
            interrupts=False,
        ),
        ExplorerKey(
            "minus", questions.change_pace, "play slower", arguments=(-1,), interrupts=False
        ),
    ],
    "Look": [
        ExplorerKey("1", "view", "follow the steps", "steps", early=True),
        ExplorerKey("2", "view('WORKING')", "the node's whole working", "why", early=True),
        ExplorerKey("3", "view('SHRINKING')", "the graph as it shrinks", "graph", early=True),
        ExplorerKey("4", "view('TREE')", "the tree, and what pruned it", "tree", early=True),
        ExplorerKey("5", "view('CODE')", "the pseudocode", early=True),
        ExplorerKey("up", navigation.tree_neighbour, "the row above in the tree", arguments=(-1,)),
        ExplorerKey("down", navigation.tree_neighbour, "the row below in the tree", arguments=(1,)),
        ExplorerKey("enter", navigation.enter, "go to the node shown, or fold"),
        ExplorerKey(
            "left_square_bracket",
            shrinking.neighbouring_level,
            "the graph at a lower lb",
            arguments=(-1,),
        ),
        ExplorerKey(
            "right_square_bracket",
            shrinking.neighbouring_level,
            "the graph at a higher lb",
            arguments=(1,),
        ),
        ExplorerKey("w", "replay_shrinking", "replay the shrinking"),
        ExplorerKey("z", "zoom(1)", "zoom in: map or tree"),
        ExplorerKey("Z", "zoom(-1)", "zoom out"),
        ExplorerKey("pageup", "page(0, -1)", "earlier rows"),
        ExplorerKey("pagedown", "page(0, 1)", "later rows"),
        ExplorerKey("comma", "page(-1, 0)", "earlier columns"),
        ExplorerKey("full_stop", "page(1, 0)", "later columns"),
    ],
    "Ask": [
        ExplorerKey("slash", "find", "ask about a vertex, edge or set", "ask"),
        ExplorerKey("A", "all_largest", "find all the largest k-plexes"),
        ExplorerKey("G", "groups", "find the main disjoint groups"),
        ExplorerKey("t", questions.true_best, "best partition and true best"),
        ExplorerKey("h", "best_with_vertex", "the best k-plex with a vertex"),
        ExplorerKey("x", "breakpoints", "set breakpoints"),
        ExplorerKey("b", questions.toggle_bookmark, "bookmark this node", interrupts=False),
        ExplorerKey("B", navigation.next_bookmark, "go to the next bookmark"),
        ExplorerKey("y", "toggle_predicting", "predict mode: guess each step"),
        ExplorerKey("d", "sandbox", "edit this node in the sandbox"),
        ExplorerKey("v", "race", "race against other options"),
    ],
    "Files and options": [
        ExplorerKey("s", "options", "change k, bound or rules"),
        ExplorerKey("k", "search_nearby", "try a k that needs a search"),
        ExplorerKey("f", "choose_graph", "open a sample or file"),
        ExplorerKey("a", "about_graph", "how the file was read"),
        ExplorerKey("e", "export", "export a figure or the answer"),
        ExplorerKey("c", "copy_command", "the command for this view"),
        ExplorerKey("m", "app.meanings", "what each symbol means", early=True),
        ExplorerKey("question_mark", "help", "this help", "help", early=True),
    ],
}
KEYS_BY_NAME = {key.key: key for group in KEYS.values() for key in group}

_MAIN_KEYS = {
    "Move": ("right", "left", "space", "r", "g", "p", "escape"),
    "Look": ("1", "2", "3", "4", "enter", "z", "Z"),
    "Ask": ("slash", "t", "A", "G", "d"),
    "Files and options": ("s", "f", "e", "m"),
}
_EVERYWHERE = {
    "W": "open a window in your browser",
    "T": "light or dark",
    "ctrl+p": "find any command by name",
    "q": "quit",
}


class HelpDialog(MessageDialog):
    """Lists the explorer's main keys on one small screen, or on request all the others."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("space", "turn_page", "more keys")]

    def __init__(self) -> None:
        super().__init__("Keys")
        self._shows_more = False

    def body(self) -> Iterable[Widget]:
        move, look, ask, files = (
            section(title, map(self._line_of, self._listed(title))) for title in KEYS
        )
        if self._shows_more:
            yield Horizontal(Vertical(move, files), Vertical(look, ask))
        else:
            shared = dict(_EVERYWHERE)
            if not self.app.check_action("window", ()):
                del shared["W"]
            everywhere = section("Everywhere", (self._line(*row) for row in shared.items()))
            yield Horizontal(Vertical(move, ask, everywhere), Vertical(look, files))
        other_page = "the main keys" if self._shows_more else "more keys"
        yield Static(f"Press space for [@click=screen.turn_page]{other_page}[/].", classes="more")

    async def action_turn_page(self) -> None:
        self._shows_more = not self._shows_more
        await self.recompose()
        self.query_one(".dialog").focus()

    def _listed(self, title: str) -> Iterable[str]:
        """The keys of one group that belong on this page."""
        main = _MAIN_KEYS[title]
        return [key.key for key in KEYS[title] if key.key not in main] if self._shows_more else main

    def _line_of(self, key: str) -> Content:
        return self._line(key, KEYS_BY_NAME[key].meaning)

    def _line(self, key: str, meaning: str) -> Content:
        shown = self.app.get_key_display(Binding(key.split(",")[0], ""))
        return Content.assemble((f"{shown:>6} ", "bold $primary"), meaning)
