"""The first screen: the lesson, the samples, and a way to one's own file."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar

from rich.table import Table
from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.content import Content
from textual.message import Message
from textual.screen import Screen
from textual.widgets import Footer, OptionList, Static
from textual.widgets.option_list import Option

from kplex.text import printable
from kplex_explorer.inputs.example_file import is_example
from kplex_explorer.inputs.published import fetched_samples
from kplex_explorer.inputs.samples import SampleGraph, all_samples
from kplex_explorer.inputs.sources import FileAccess, GraphSource

_WELCOME = (
    "[b $primary]kplex-explorer[/]  watch an exact maximum k-plex solver think\n"
    "[$text-muted]A k-plex is a group of vertices in which each misses at most k − 1 others.[/]"
)
_NAME_WIDTH = 14

_Entry = tuple[GraphSource | str, str, str, str]
"""What a row opens (a graph, or an action of the app), its name, its summary and its detail."""


@dataclass
class SourceChosen(Message):
    """Tells the app that the user chose a graph to explore."""

    source: GraphSource


class StartScreen(Screen[None]):
    """The menu of things to open: the lesson, practice, the sandbox, files and samples."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("l", "app.learn", "lesson"),
        Binding("d", "app.sandbox", "sandbox"),
        Binding("p", "app.practise", "practice", show=False),
        Binding("f", "app.pick_file", "open a file"),
        Binding("g", "app.get_graph", "get a real graph"),
        Binding("escape", "app.go_back", "back"),
    ]

    def __init__(self, access: FileAccess) -> None:
        super().__init__()
        samples = (*all_samples(), *fetched_samples())
        self._entries: list[_Entry] = [
            ("learn", "Lesson", "Learn to compute the DisePUB bound by hand, in 15 minutes.", ""),
            ("practise", "Practice", "Exercises from easy to hard, with a score by skill.", ""),
            *(entry for place, each in enumerate(access.graphs) for entry in _served(each, place)),
            *map(_sample_entry, samples),
        ]
        if not access.is_visitor:
            formats = "Edge lists, CSV, Excel, DIMACS, Matrix Market, Pajek, GraphML and more."
            offer = "Download a real network, or one of the paper's graphs."
            asks_first = "It lists them, and asks before it downloads."
            self._entries[2:2] = [
                ("pick_file", "Open a file…", "Explore your own graph.", formats),
                ("get_graph", "Get a graph…", offer, asks_first),
            ]
        sandbox = "Make an example of your own, save it, and reopen it."
        self._entries.insert(-len(samples), ("sandbox", "Sandbox", sandbox, ""))
        self._detail = Static(classes="detail")

    def compose(self) -> ComposeResult:
        yield Static(_WELCOME, classes="welcome")
        choices = OptionList(*(_option(name, shows) for _, name, shows, _ in self._entries))
        choices.border_title, choices.border_subtitle = "Start here", "↑ ↓ choose · enter open"
        yield choices.add_class("pane")
        yield self._detail
        yield Footer(compact=True, show_command_palette=False)

    def on_option_list_option_highlighted(self, event: OptionList.OptionHighlighted) -> None:
        self._detail.update(Content(self._entries[event.option_index][3]))

    async def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        target = self._entries[event.option_index][0]
        if isinstance(target, GraphSource):
            self.post_message(SourceChosen(target))
        else:
            await self.app.run_action(target)


def _sample_entry(sample: SampleGraph) -> _Entry:
    return GraphSource(sample.name), sample.name, sample.shows, f"k={sample.k}. {sample.source}"


def _served(source: GraphSource, place: int) -> Iterator[_Entry]:
    """The rows for a file given to `kplex serve`. An example can be opened in three ways."""
    name = printable(Path(source.name).name)
    if is_example(source.name):
        yield f"learn_served({place})", name, "Take the lesson on this example.", ""
        yield f"sandbox({place})", name, "Change this example in the sandbox.", ""
        yield source, name, "Search its graph in the explorer.", ""
    else:
        yield source, name, "", ""


def _option(name: str, shows: str) -> Option:
    row = Table.grid(padding=(0, 1))
    row.add_column(min_width=_NAME_WIDTH, style="bold", overflow="fold")
    row.add_row(Text(name), Text(shows))
    return Option(row)
