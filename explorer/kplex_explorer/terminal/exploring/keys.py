"""The explorer's keys. The footer, the help and the command palette are all made from these."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, TypeVarTuple

from kplex_explorer.driving import largest, navigation, questions, shrinking, tree_moves
from kplex_explorer.driving.scenes import Subject
from kplex_explorer.terminal.exploring import actions
from kplex_explorer.terminal.exploring.desk import Desk
from kplex_explorer.terminal.exploring.help import HelpDialog

if TYPE_CHECKING:
    from kplex_explorer.driving.session import Session

Action = Callable[[Desk], object]
_Arguments = TypeVarTuple("_Arguments")


@dataclass(frozen=True)
class Key:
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


def _view(subject: Subject | None) -> Action:
    return lambda desk: desk.panes.choose_view(subject)


def _page(across: int, down: int) -> Action:
    return lambda desk: desk.panes.page(across, down)


def _turning(pages: int, otherwise: Action) -> Action:
    """While one of the largest is on show, the key turns their pages."""

    def act(desk: Desk) -> object:
        s = desk.link.snapshot
        return (_move(largest.turn, pages) if s and s.has_pages else otherwise)(desk)

    return act


def _show_all(desk: Desk) -> None:
    desk.panes.choose_view(None)
    desk.controller.send(largest.show_all)


def _help(desk: Desk) -> None:
    groups = {title: {key.key: key.meaning for key in group} for title, group in KEYS.items()}
    desk.app.push_screen(HelpDialog(groups))


def _early(*keys: Key) -> list[Key]:
    """The controller keeps a move until it is ready, and a view needs no search."""
    return [replace(key, early=True) for key in keys]


KEYS: dict[str, list[Key]] = {
    "Move": [
        *_early(
            Key("right", _turning(1, Desk.step), "one step forward", "step", shown_as="←→"),
            Key("left", _turning(-1, _move(navigation.step_back)), "one step back"),
        ),
        Key("space", Desk.play, "play or pause", "play"),
        *_early(Key("r", _move(navigation.run), "run to the end or a breakpoint", "run")),
        Key("g", Desk.ask_for_node, "go to a node by its number"),
        *_early(
            Key("n", _move(navigation.next_node), "next node"),
            Key("N", _move(navigation.previous_node), "previous node"),
            Key("o", _move(navigation.step_over), "step over this subtree"),
            Key("u", _move(navigation.step_out), "step out of the parent"),
            Key("p", _move(navigation.next_prune), "next prune"),
            Key("P", _move(navigation.previous_prune), "previous prune"),
            Key("i", _move(navigation.next_improvement), "next improvement"),
            Key("I", _move(navigation.previous_improvement), "previous improvement"),
            Key("home", _move(navigation.restart), "back to the start"),
            Key("end", _move(navigation.furthest), "the furthest node so far"),
            Key("escape", Desk.cancel, "stop, or clear the selection"),
        ),
        Key("plus,equals_sign", _aside(questions.change_pace, 1), "play faster"),
        Key("minus", _aside(questions.change_pace, -1), "play slower"),
    ],
    "Look": [
        *_early(
            Key("1", _view(None), "follow the steps", "steps"),
            Key("2", _view(Subject.WORKING), "the node's whole working", "why"),
            Key("3", _view(Subject.SHRINKING), "the graph as it shrinks", "graph"),
            Key("4", _view(Subject.TREE), "the tree: where the work went", "tree"),
            Key("5", _view(Subject.CODE), "the pseudocode"),
        ),
        Key("up", _move(tree_moves.tree_neighbour, -1), "the row above in the tree"),
        Key("down", _move(tree_moves.tree_neighbour, 1), "the row below in the tree"),
        Key("enter", _move(tree_moves.enter), "go to the answer's node, or fold"),
        Key(
            "left_square_bracket",
            _move(shrinking.neighbouring_level, -1),
            "the graph at a lower lb",
        ),
        Key(
            "right_square_bracket",
            _move(shrinking.neighbouring_level, 1),
            "the graph at a higher lb",
        ),
        Key("w", actions.watch_shrinking, "replay the shrinking"),
        Key("z", lambda desk: actions.zoom(desk, 1), "zoom in on the tree"),
        Key("Z", lambda desk: actions.zoom(desk, -1), "zoom out"),
        Key("pageup", _page(0, -1), "earlier rows"),
        Key("pagedown", _page(0, 1), "later rows"),
        Key("comma", _page(-1, 0), "earlier columns"),
        Key("full_stop", _page(1, 0), "later columns"),
    ],
    "Ask": [
        Key("slash", actions.find, "ask about a vertex, edge or set", "ask"),
        Key("A", _show_all, "find all the largest k-plexes"),
        Key("t", _move(questions.true_best), "the true best with this S"),
        Key("h", actions.with_or_without, "why is it not in the answer?"),
        Key("x", actions.breakpoints, "set breakpoints"),
        Key("b", _aside(questions.toggle_bookmark), "bookmark this node"),
        Key("B", _move(navigation.next_bookmark), "go to the next bookmark"),
        Key("y", Desk.toggle_predicting, "predict mode: guess each step"),
        Key("d", actions.sandbox, "this node in the sandbox"),
        Key("v", actions.race, "race other options"),
    ],
    "Files and options": [
        Key("s", actions.settings, "change k, bound or rules"),
        Key("k", actions.search_nearby, "a nearby k, if this has no tree"),
        Key("f", actions.choose_graph, "open a sample or file"),
        Key("a", actions.about_graph, "how the file was read"),
        Key("e", actions.export, "export"),
        Key("c", actions.copy_command, "the command for this view"),
        Key("m", actions.meanings, "what each symbol means", early=True),
        Key("question_mark", _help, "this help", "help", early=True),
    ],
}
