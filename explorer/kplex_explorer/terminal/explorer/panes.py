"""The explorer's panes: a record for each, and which are in view for each subject, and where."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from textual.app import ComposeResult
from textual.containers import Container
from textual.content import Content
from textual.geometry import Region
from textual.message import Message
from textual.widget import Widget

from kplex_explorer.pictures.shrinking import ShrinkingScene
from kplex_explorer.session import scenes
from kplex_explorer.session.scenes import ViewSubject
from kplex_explorer.session.snapshot import RunMode, Snapshot
from kplex_explorer.terminal.painting.argument import wanted_width
from kplex_explorer.terminal.painting.shrinking import paint_course, paint_levels
from kplex_explorer.terminal.widgets.account_view import AccountView
from kplex_explorer.terminal.widgets.answer_view import AnswerView
from kplex_explorer.terminal.widgets.argument_view import ArgumentView
from kplex_explorer.terminal.widgets.graph_view import GraphView
from kplex_explorer.terminal.widgets.icicle_view import IcicleView
from kplex_explorer.terminal.widgets.pseudocode_view import PseudocodeView
from kplex_explorer.terminal.widgets.scene_view import SceneView
from kplex_explorer.terminal.widgets.shrinking_view import LevelChosen
from kplex_explorer.terminal.widgets.status import StatusLine
from kplex_explorer.terminal.widgets.tree_view import TreeView
from kplex_explorer.terminal.widgets.whereabouts_view import WhereaboutsView
from kplex_explorer.terminal.widgets.working_view import WorkingView
from kplex_explorer.terminal.window_source import BoardChanged

Tiles = dict[str, Region]

_WIDE, _TALL = 100, 26
_LEAST_SIDE_GRAPH = 36
_MOST_IN_A_SMALL_GRAPH, _MOST_IN_AN_ANSWERS_MATRIX = 40, 28


@dataclass(frozen=True)
class PaneRecord:
    """One pane of the explorer: how to make its widget, and how to bring that up to date.

    `show` gets the widget, the snapshot and the `ExplorerPanes`, whenever the pane is in view.
    """

    make: Callable[[], Widget]
    show: Callable[[Any, Snapshot, "ExplorerPanes"], None]
    title: str = ""
    subtitle: str = ""


def _show_icicle(view: IcicleView, s: Snapshot, panes: "ExplorerPanes") -> None:
    view.show(scenes.icicle_scene(s, panes.is_predicting))
    view.border_subtitle = scenes.tallies_text(s, panes.is_predicting)


def _show_whereabouts(view: WhereaboutsView, s: Snapshot, _: "ExplorerPanes") -> None:
    if s.tree.outsiders is not None:
        view.show(scenes.whereabouts_scene(s))


def _show_argument(view: ArgumentView, s: Snapshot, panes: "ExplorerPanes") -> None:
    view.show(scenes.argument_scene(s, panes.is_predicting))
    view.border_subtitle = "" if "whereabouts" in panes.tiles else scenes.scope_text(s)


def _show_graph(view: GraphView, s: Snapshot, panes: "ExplorerPanes") -> None:
    is_whole = panes.subject is ViewSubject.SHRINKING
    view.show(scenes.shrinking_scene(s) if is_whole else scenes.graph_scene(s))
    view.border_title, view.border_subtitle = map(Content, scenes.graph_title(s))


def _show_course(view: SceneView[ShrinkingScene], s: Snapshot, _: "ExplorerPanes") -> None:
    view.show(scenes.levels_scene(s))
    view.border_title = "Communities holding out" if s.communities else "Round by round"


PANES = {
    "tree": PaneRecord(
        TreeView, lambda view, s, p: view.show(scenes.tree_scene(s, p.is_predicting)), "Search tree"
    ),
    "icicle": PaneRecord(IcicleView, _show_icicle),
    "account": PaneRecord(AccountView, lambda view, s, _: view.follow(s)),
    "whereabouts": PaneRecord(
        WhereaboutsView, _show_whereabouts, "Where is everyone?", "click, or / to ask"
    ),
    "argument": PaneRecord(ArgumentView, _show_argument),
    "why": PaneRecord(
        WorkingView,
        lambda view, s, p: view.show(scenes.why_sections(s, p.is_predicting), s.selected),
        "Why",
        "p next prune · t true best · PgDn scroll",
    ),
    "code": PaneRecord(PseudocodeView, lambda view, s, _: view.show(s.step)),
    "graph": PaneRecord(GraphView, _show_graph),
    "answer": PaneRecord(AnswerView, lambda view, s, _: view.show(scenes.answer_scene(s))),
    "levels": PaneRecord(
        lambda: SceneView(paint_levels, LevelChosen),
        lambda view, s, _: view.show(scenes.levels_scene(s)),
        "What took the edges?",
        "[ ] lb · w replay",
    ),
    "plot": PaneRecord(lambda: SceneView(paint_course), _show_course),
}
"""Every pane, by the name under which `tiles_for` gives it a place."""


def is_small(s: Snapshot) -> bool:
    """Whether the graph has few enough vertices to be drawn beside the argument."""
    return s.graph.vertex_count <= _MOST_IN_A_SMALL_GRAPH


def tiles_for(subject: ViewSubject, s: Snapshot, area: Region, argument_width: int) -> Tiles:
    """The panes in view for a subject, by name, each with its part of `area`.

    `argument_width` is what the argument could use. A small graph can stand beside it.
    """
    is_wide, is_tall = area.width >= _WIDE, area.height >= _TALL
    has_shrunk = s.wave is not None or scenes.has_shrunk(s)
    match subject:
        case ViewSubject.ANSWER:
            if not (is_tall and has_shrunk and len(s.best) > _MOST_IN_AN_ANSWERS_MATRIX):
                return {"answer": area}
            answer, below = area.split_horizontal(-12)
            levels, plot = below.split_vertical(below.width // 2)
            return {"answer": answer, "levels": levels, "plot": plot}
        case ViewSubject.GROUPS:
            return {"graph": area}
        case ViewSubject.SHRINKING:
            if not has_shrunk:
                return {"graph": area}
            graph, side = area.split_vertical(-max(30, area.width // 3))
            share = min(max(8, side.height * 9 // 20), side.height)
            levels, plot = side.split_horizontal(share if s.communities else side.height * 11 // 20)
            return {"graph": graph, "levels": levels, "plot": plot}
        case ViewSubject.TREE:
            tree, icicle = area.split_vertical(38 if is_wide else 32)
            return {"icicle": icicle, "tree": tree}
        case ViewSubject.WORKING:
            side, why = area.split_vertical(area.width * 3 // 8)
            if not is_tall:
                return {"whereabouts": side, "why": why}
            tree, whereabouts = side.split_horizontal(side.height * 2 // 5)
            return {"tree": tree, "whereabouts": whereabouts, "why": why}
        case ViewSubject.CODE:
            if not is_wide:
                return {"code": area}
            code, argument = area.split_vertical(40)
            return {"code": code, "argument": argument}
    tiles: Tiles = {}
    if is_tall:
        area, below = area.split_horizontal(-area.height // 3)
        tiles["tree"], tiles["whereabouts"] = below.split_vertical(max(36, area.width * 3 // 10))
    if subject is ViewSubject.NODE:
        if not is_tall:
            area, tiles["whereabouts"] = area.split_vertical(-area.width * 3 // 8)
        return tiles | {"graph": area}
    wanted = max(argument_width + 2, area.width * 3 // 5)
    if is_small(s) and is_wide and wanted + _LEAST_SIDE_GRAPH <= area.width:
        area, tiles["graph"] = area.split_vertical(wanted)
    return tiles | {"argument": area}


class ExplorerPanes(Container):
    """Holds every pane, places those that the subject calls for, and updates only those.

    `view` is the subject that the user chose, or None to follow the steps.
    """

    @dataclass
    class IcicleWanted(Message):
        """The icicle has come into view or left it, so snapshots must hold it or need not."""

        is_wanted: bool

    def __init__(self) -> None:
        super().__init__()
        self.view: ViewSubject | None = None
        self.subject = ViewSubject.SHRINKING
        self.is_predicting: bool = False
        self._keeps_icicle = self._prefers_account = False
        self._snapshot: Snapshot | None = None
        self.tiles: Tiles = {}
        self._by_name = {name: pane.make() for name, pane in PANES.items()}

    def compose(self) -> ComposeResult:
        for name, pane in self._by_name.items():
            pane.border_title = PANES[name].title or None
            pane.border_subtitle = Content(PANES[name].subtitle)
            pane.display = False
            yield pane.add_class("pane")

    def on_resize(self) -> None:
        self.update()

    def choose_view(self, view: ViewSubject | None, may_turn: bool = False) -> None:
        """With `may_turn`, choosing the tree again turns between it and its account."""
        self._prefers_account = may_turn and view is self.view and not self._prefers_account
        self.view = view
        self.update()
        self.post_message(BoardChanged())

    def show(self, snapshot: Snapshot) -> None:
        self._snapshot = snapshot
        self.update()

    def set_predicting(self, is_predicting: bool) -> None:
        self.is_predicting = self.screen.query_one(StatusLine).is_predicting = is_predicting
        self.update()

    def keep_icicle(self, is_kept: bool) -> None:
        """Asks for the icicle even when its pane is out of view, as the browser window needs it."""
        if is_kept != self._keeps_icicle:
            self._keeps_icicle = is_kept
            self.update()

    def update(self) -> None:
        if (s := self._snapshot) is None:
            return
        # A seek passes through nodes that nobody asked to see.
        if self.view or s.mode != RunMode.SEEKING:
            self.subject = self.view or scenes.subject_of(s)
        argument = scenes.argument_scene(s, self.is_predicting) if is_small(s) else None
        width = wanted_width(argument) if argument else 0
        tiles = self._with_account(s, partial(tiles_for, self.subject, s, argument_width=width))
        if "account" not in tiles:
            self.query_one(AccountView).stop_counting()
        self._arrange(tiles)
        wants_icicle = "icicle" in tiles or self._keeps_icicle
        if wants_icicle != (s.tree.icicle is not None):
            self.post_message(self.IcicleWanted(wants_icicle))
        for name in tiles:
            PANES[name].show(self._by_name[name], s, self)

    def _with_account(self, s: Snapshot, tiles_in: Callable[[Region], Tiles]) -> Tiles:
        """The tiles, with the account below the tree or, on a short screen, taking turns."""
        area, tree = self.size.region, self._by_name["tree"]
        tree.border_subtitle = ""
        # Its counts include verdicts that predict mode has yet to ask for.
        if self.view is not ViewSubject.TREE or s.visited < 2 or self.is_predicting:
            return tiles_in(area)
        if area.height >= _TALL:
            above, account = area.split_horizontal(-area.height * 9 // 20)
            return tiles_in(above) | {"account": account}
        tree.border_subtitle = "4 again for the counts"
        return {"account": area} if self._prefers_account else tiles_in(area)

    def _arrange(self, tiles: Tiles) -> None:
        if tiles == self.tiles:
            return
        self.tiles = tiles
        for name, pane in self._by_name.items():
            pane.display = name in tiles
            if name in tiles:
                pane.styles.offset = tiles[name].x, tiles[name].y
                pane.styles.width, pane.styles.height = (max(0, n) for n in tiles[name].size)

    def zoom_map(self, direction: int) -> bool:
        """Zoom the map if it is the main picture, and say whether it is."""
        graph = self.query_one(GraphView)
        is_main = self.subject in (ViewSubject.SHRINKING, ViewSubject.GROUPS) and graph.shows_map
        if is_main:
            graph.zoom(direction)
        return is_main

    def page(self, across: int, down: int) -> None:
        """Turn the pages of whatever has more than fits."""
        if "argument" in self.tiles:
            self.query_one(ArgumentView).turn(across, down)
        elif "graph" in self.tiles:
            graph = self.query_one(GraphView)
            graph.pan(across * 8, down * max(1, graph.size.height // 2))
        for pane in (self._by_name["why"], self._by_name["answer"]):
            pane.scroll_relative(y=down * max(1, pane.size.height // 2), animate=False)
