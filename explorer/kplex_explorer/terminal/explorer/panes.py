"""Which panes are in view, and where: what the step is about gets the room.

The explorer's panes. Only those in view are brought up to date.
"""

from dataclasses import dataclass

from textual.app import ComposeResult
from textual.containers import Container
from textual.content import Content
from textual.geometry import Region
from textual.message import Message
from textual.widget import Widget

from kplex_explorer.session import scenes
from kplex_explorer.session import scenes as graph_scenes
from kplex_explorer.session import scenes as shrinking_scenes
from kplex_explorer.session.scenes import ViewSubject
from kplex_explorer.session.snapshot import RunMode, Snapshot
from kplex_explorer.terminal.painting.argument import wanted_width
from kplex_explorer.terminal.widgets.answer_view import AnswerView
from kplex_explorer.terminal.widgets.argument_view import ArgumentView
from kplex_explorer.terminal.widgets.graph_view import GraphView
from kplex_explorer.terminal.widgets.icicle_view import IcicleView
from kplex_explorer.terminal.widgets.pseudocode_view import PseudocodeView
from kplex_explorer.terminal.widgets.shrinking_view import ShrinkingPlotView, ShrinkingTableView
from kplex_explorer.terminal.widgets.tree_view import TreeView
from kplex_explorer.terminal.widgets.whereabouts_view import WhereaboutsView
from kplex_explorer.terminal.widgets.working_view import WorkingView
from kplex_explorer.terminal.window_source import BoardChanged

Tiles = dict[str, Region]

_WIDE, _TALL = 100, 26
_LEAST_SIDE_GRAPH = 36
_MOST_IN_A_SMALL_GRAPH, _MOST_IN_AN_ANSWERS_MATRIX = 40, 28


def is_small(s: Snapshot) -> bool:
    return s.graph.vertex_count <= _MOST_IN_A_SMALL_GRAPH


def tiles_for(subject: ViewSubject, s: Snapshot, area: Region, argument_width: int) -> Tiles:
    """`argument_width` is what the argument could use. A small graph can stand beside it."""
    is_wide, is_tall = area.width >= _WIDE, area.height >= _TALL
    has_shrunk = s.wave is not None or any(level.rounds for level in s.levels)
    match subject:
        case ViewSubject.ANSWER:
            if not (is_tall and has_shrunk and len(s.best) > _MOST_IN_AN_ANSWERS_MATRIX):
                return {"answer": area}
            answer, below = area.split_horizontal(-12)
            levels, plot = below.split_vertical(below.width // 2)
            return {"answer": answer, "levels": levels, "plot": plot}
        case ViewSubject.SHRINKING:
            if not has_shrunk:
                return {"graph": area}
            graph, side = area.split_vertical(-max(30, area.width // 3))
            levels, plot = side.split_horizontal(side.height * 11 // 20)
            return {"graph": graph, "levels": levels, "plot": plot}
        case ViewSubject.TREE:
            tree, icicle = area.split_vertical(38 if is_wide else 32)
            return {"icicle": icicle, "tree": tree}
        case ViewSubject.WORKING:
            side, why = area.split_vertical(area.width * 3 // 8)
            if not is_tall:
                return {"census": side, "why": why}
            tree, census = side.split_horizontal(side.height * 2 // 5)
            return {"tree": tree, "census": census, "why": why}
        case ViewSubject.CODE:
            if not is_wide:
                return {"code": area}
            code, argument = area.split_vertical(40)
            return {"code": code, "argument": argument}
    tiles: Tiles = {}
    if is_tall:
        area, below = area.split_horizontal(-area.height // 3)
        tiles["tree"], tiles["census"] = below.split_vertical(max(36, area.width * 3 // 10))
    if subject is ViewSubject.NODE:
        if not is_tall:
            area, tiles["census"] = area.split_vertical(-area.width * 3 // 8)
        return tiles | {"graph": area}
    wanted = max(argument_width + 2, area.width * 3 // 5)
    if is_small(s) and is_wide and wanted + _LEAST_SIDE_GRAPH <= area.width:
        area, tiles["graph"] = area.split_vertical(wanted)
    return tiles | {"argument": area}


class ExplorerPanes(Container):
    """`view` is the subject that the user chose, or None to follow the steps."""

    @dataclass
    class IcicleWanted(Message):
        is_wanted: bool

    def __init__(self) -> None:
        super().__init__()
        self.view: ViewSubject | None = None
        self.subject = ViewSubject.SHRINKING
        self.is_predicting = self._keeps_icicle = False
        self._snapshot: Snapshot | None = None
        self._tiles: Tiles = {}
        self.search_tree, self.icicle, self.census = TreeView(), IcicleView(), WhereaboutsView()
        self.argument, self.why, self.code = ArgumentView(), WorkingView(), PseudocodeView()
        self.graph, self.answer = GraphView(), AnswerView()
        self.levels, self.plot = ShrinkingTableView(), ShrinkingPlotView()
        self._by_name: dict[str, Widget] = {
            "tree": self.search_tree,
            "icicle": self.icicle,
            "census": self.census,
            "argument": self.argument,
            "why": self.why,
            "code": self.code,
            "graph": self.graph,
            "answer": self.answer,
            "levels": self.levels,
            "plot": self.plot,
        }

    def compose(self) -> ComposeResult:
        self.search_tree.border_title, self.why.border_title = "Search tree", "Why"
        self.census.border_title = "Where is everyone?"
        self.census.border_subtitle = "click, or / to ask"
        self.levels.border_title, self.plot.border_title = "What took the edges?", "Round by round"
        self.why.border_subtitle = "p next prune · t true best · PgDn scroll"
        self.levels.border_subtitle = Content("[ ] lb · w replay")
        for pane in self._by_name.values():
            pane.display = False
            yield pane.add_class("pane")

    def on_resize(self) -> None:
        self.update()

    def choose_view(self, view: ViewSubject | None) -> None:
        self.view = view
        self.update()
        self.post_message(BoardChanged())

    def show(self, snapshot: Snapshot) -> None:
        self._snapshot = snapshot
        self.update()

    def set_predicting(self, is_predicting: bool) -> None:
        self.is_predicting = is_predicting
        self.update()

    def keep_icicle(self, is_kept: bool) -> None:
        """The window shows the icicle whichever panes are in view."""
        if is_kept != self._keeps_icicle:
            self._keeps_icicle = is_kept
            self.update()

    def update(self) -> None:
        if (s := self._snapshot) is None:
            return
        # A seek passes through nodes that nobody asked to see.
        if self.view or s.mode != RunMode.SEEKING:
            self.subject = self.view or scenes.subject_of(s)
        argument = scenes.partition_scene(s, self.is_predicting)
        width = wanted_width(argument) if argument and is_small(s) else 0
        tiles = tiles_for(self.subject, s, self.size.region, width)
        self._arrange(tiles)
        wants_icicle = "icicle" in tiles or self._keeps_icicle
        if wants_icicle != (s.tree.icicle is not None):
            self.post_message(self.IcicleWanted(wants_icicle))
        if "tree" in tiles:
            self.search_tree.show(scenes.tree_scene(s))
        if "icicle" in tiles:
            self.icicle.show(s.tree.icicle)
            self.icicle.border_subtitle = scenes.tallies_text(s)
        if "census" in tiles and s.tree.outsiders is not None:
            self.census.show(scenes.census(s))
        if "argument" in tiles:
            self.argument.show(argument)
            self.argument.border_subtitle = "" if "census" in tiles else scenes.scope_text(s)
        if "why" in tiles:
            self.why.show(scenes.why_sections(s, self.is_predicting), s.selected)
        if "code" in tiles:
            self.code.show(s.step)
        if "graph" in tiles:
            is_whole = self.subject is ViewSubject.SHRINKING
            self.graph.show(
                (graph_scenes.shrinking_scene if is_whole else graph_scenes.graph_scene)(s)
            )
            _entitle(self.graph, *graph_scenes.graph_title(s))
        if "answer" in tiles:
            self.answer.show(graph_scenes.answer_scene(s))
        if "levels" in tiles:
            self.levels.show(levels := shrinking_scenes.levels_scene(s))
            self.plot.show(levels)

    def _arrange(self, tiles: Tiles) -> None:
        if tiles == self._tiles:
            return
        self._tiles = tiles
        for name, pane in self._by_name.items():
            pane.display = name in tiles
            if name in tiles:
                pane.styles.offset = tiles[name].x, tiles[name].y
                pane.styles.width, pane.styles.height = (max(0, n) for n in tiles[name].size)

    def page(self, across: int, down: int) -> None:
        """Turn the pages of whatever has more than fits."""
        if self.argument.display:
            self.argument.turn(across, down)
        elif self.graph.display:
            self.graph.pan(across * 8, down * max(1, self.graph.size.height // 2))
        for pane in (self.why, self.answer):
            pane.scroll_relative(y=down * max(1, pane.size.height // 2), animate=False)


def _entitle(pane: Widget, title: str, subtitle: str) -> None:
    pane.border_title, pane.border_subtitle = Content(title), Content(subtitle)
