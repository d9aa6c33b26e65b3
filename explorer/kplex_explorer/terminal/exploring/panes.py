"""The explorer's panes. Only those in view are brought up to date."""

from dataclasses import dataclass

from textual.app import ComposeResult
from textual.containers import Container
from textual.content import Content
from textual.message import Message
from textual.widget import Widget

from kplex_explorer.driving import graph_scenes, scenes, shrinking_scenes
from kplex_explorer.driving.scenes import Subject
from kplex_explorer.driving.snapshot import Mode, Snapshot
from kplex_explorer.terminal.exploring.tiling import Tiles, is_small, tiles_for
from kplex_explorer.terminal.followed import BoardChanged
from kplex_explorer.terminal.painting.argument import wanted_width
from kplex_explorer.terminal.widgets.answer_view import AnswerView
from kplex_explorer.terminal.widgets.census_view import CensusView
from kplex_explorer.terminal.widgets.graph_view import GraphView
from kplex_explorer.terminal.widgets.icicle_view import IcicleView
from kplex_explorer.terminal.widgets.levels_view import LevelsPlot, LevelsView
from kplex_explorer.terminal.widgets.partition_view import PartitionView
from kplex_explorer.terminal.widgets.pseudocode import PseudocodeView
from kplex_explorer.terminal.widgets.tree_view import TreeView
from kplex_explorer.terminal.widgets.why_view import WhyView


class Panes(Container):
    """`view` is the subject that the user chose, or None to follow the steps."""

    @dataclass
    class IcicleWanted(Message):
        is_wanted: bool

    def __init__(self) -> None:
        super().__init__()
        self.view: Subject | None = None
        self.subject = Subject.SHRINKING
        self.is_predicting = self._keeps_icicle = False
        self._snapshot: Snapshot | None = None
        self._tiles: Tiles = {}
        self.search_tree, self.icicle, self.census = TreeView(), IcicleView(), CensusView()
        self.argument, self.why, self.code = PartitionView(), WhyView(), PseudocodeView()
        self.graph, self.answer = GraphView(), AnswerView()
        self.levels, self.plot = LevelsView(), LevelsPlot()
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

    def choose_view(self, view: Subject | None) -> None:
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
        if self.view or s.mode != Mode.SEEKING:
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
            is_whole = self.subject is Subject.SHRINKING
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
