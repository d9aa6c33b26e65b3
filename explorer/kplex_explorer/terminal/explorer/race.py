"""Two configurations side by side on one graph, each on its own thread."""

from dataclasses import replace
from typing import TYPE_CHECKING, ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical
from textual.content import Content
from textual.screen import Screen
from textual.widgets import Footer, Static

from kplex.options import Options
from kplex_explorer.inputs.sources import SearchRequest
from kplex_explorer.pictures.table import bar
from kplex_explorer.pictures.text import compact
from kplex_explorer.session import scenes
from kplex_explorer.session.commands import navigation, questions
from kplex_explorer.session.snapshot import RunMode, Snapshot
from kplex_explorer.terminal.explorer.controller_link import ControllerLink
from kplex_explorer.terminal.palette import Palette, palette_of
from kplex_explorer.terminal.widgets.status import state_of
from kplex_explorer.terminal.widgets.working_view import WorkingView

if TYPE_CHECKING:
    from kplex.graph import Graph


def rival_of(options: Options) -> Options:
    """The options to offer as the opponent: the same, with another bound."""
    return replace(options, bound="pub" if options.bound == "dise" else "dise")


def race_counts(s: Snapshot) -> dict[str, int]:
    """The counts in which two searches may differ, by name."""
    verdicts = {"branched": "branched", "improved": "improvements", "listed": "listed"}
    left = s.levels[-1] if s.levels else s.tally  # The tally alone would follow the animation.
    return {
        "nodes": s.visited,
        **{verdicts.get(key, f"pruned: {key}"): count for key, count in s.tallies.items()},
        "lb": s.lb,
        "vertices left": left.vertices,
        "edges left": left.edges,
    }


def differences_text(
    own: dict[str, int], rival: dict[str, int], width: int, palette: Palette
) -> Text:
    """A bar for each count that differs, on a scale that both lanes share, and then the others."""
    pairs = {name: (own.get(name, 0), rival.get(name, 0)) for name in own | rival}
    differing = {name: pair for name, pair in pairs.items() if pair[0] != pair[1]}
    names, text = max(map(len, differing), default=0), Text()
    for name, (count, other) in differing.items():
        cells, largest = max(1, width - names - 7), max(count, other)
        text.append(f"{name:<{names}} {compact(count):>5} ", palette.text)
        style = palette.accent if count > other else palette.muted
        text.append(bar(count * cells, largest * cells, cells) + "\n", style)
    if same := [name for name, (count, other) in pairs.items() if 0 < count == other]:
        text.append("\n" * bool(differing) + f"The same in both: {', '.join(same)}", palette.muted)
    return text


class RaceLane(Vertical):
    """One side of a race: its totals, above how it differs, or its node's working."""

    def __init__(self, request: SearchRequest, graph: "Graph") -> None:
        super().__init__(classes="pane")
        self.link = ControllerLink(request, graph)
        self.totals, self.why = Static(), WorkingView()
        self.differences = Static(classes="differences")
        self.border_title = Content(str(request.options))

    def compose(self) -> ComposeResult:
        self.why.display = False
        yield from (self.link, self.totals, self.differences, self.why)

    def explain(self, is_explaining: bool) -> None:
        """Show the node's working or, if false, the differences."""
        self.why.display, self.differences.display = is_explaining, not is_explaining
        self.on_controller_link_changed()

    def on_controller_link_changed(self) -> None:
        if (s := self.link.snapshot) is None or self.link.notice:
            self.totals.update(Content(self.link.notice))
            return
        self.totals.update(self._totals(s))
        if self.why.display:
            self.why.show(scenes.why_sections(s))

    def _totals(self, s: Snapshot) -> Text:
        palette = palette_of(self.app)
        rate = f" · {compact(s.visited / s.seconds)}/s" if s.visited > 1000 else ""
        return Text.assemble(
            (f"{s.visited:,} nodes", palette.accent),
            f" in {s.seconds:.2f} s{rate}\nlb {s.lb} · ",
            state_of(s, palette),
            f"\n{scenes.graph_title(s)[1]}",
        )


class RaceScreen(Screen[None]):
    """Runs two searches side by side, and finds the first node where they differ."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("space,r", "run", "run/pause"),
        Binding("d", "part", "where they part"),
        Binding("right", "go_by(1)", "next"),
        Binding("left", "go_by(-1)", "back"),
        Binding("pagedown", "page(1)", "scroll"),
        Binding("pageup", "page(-1)", show=False),
        Binding("escape", "dismiss", "leave"),
    ]

    def __init__(self, request: SearchRequest, rival: Options, graph: "Graph") -> None:
        super().__init__()
        self.lanes = [
            RaceLane(SearchRequest(request.source, options), graph)
            for options in (request.options, rival)
        ]
        self.headline = Static(Content(f"Race on {graph.name}"), classes="headline")

    def compose(self) -> ComposeResult:
        yield self.headline
        yield Horizontal(*self.lanes)
        yield Footer(compact=True, show_command_palette=False)

    def on_mount(self) -> None:
        self.call_after_refresh(self.action_run)

    def on_controller_link_nothing_opened(self, message: ControllerLink.NothingOpened) -> None:
        """Only the race ends. The app would take this for its own search failing."""
        message.stop()
        self.notify(message.cause or "", title="No race", severity="error", markup=False)
        if self.is_current:
            self.dismiss()

    def on_controller_link_changed(self) -> None:
        counts = [race_counts(s) for lane in self.lanes if (s := lane.link.snapshot)]
        if len(counts) == len(self.lanes):
            width = self.size.width // 2 - 4  # less a lane's border and padding
            for lane, own, rival in zip(self.lanes, counts, counts[::-1], strict=True):
                lane.differences.update(differences_text(own, rival, width, palette_of(self.app)))

    def on_resize(self) -> None:
        self.on_controller_link_changed()

    def action_run(self) -> None:
        snapshots = [lane.link.snapshot for lane in self.lanes]
        is_busy = any(s and s.mode != RunMode.PAUSED for s in snapshots)
        for lane in self.lanes:
            if is_busy:
                lane.link.controller.pause()
            else:
                lane.link.controller.send(navigation.run)
                lane.explain(False)

    def action_go_by(self, nodes: int) -> None:
        for lane in self.lanes:
            lane.link.controller.send(navigation.go_by, nodes)
            lane.explain(True)

    def action_page(self, direction: int) -> None:
        for lane in self.lanes:
            lane.why.scroll_relative(y=direction * lane.why.size.height // 2, animate=False)

    def action_part(self) -> None:
        left, right = (lane.link for lane in self.lanes)
        self.headline.update("Looking for the first node where they differ. Space stops")
        right.controller.pause()
        left.controller.send(
            questions.first_difference, right.request.options, then=self._show_parting
        )

    def _show_parting(self, node: int | None) -> None:
        if node is None:
            self.headline.update("The two searches visit the same nodes and decide them alike")
            return
        self.headline.update(
            f"The two searches first differ at node {node:,}: compare the verdicts and B"
        )
        for lane in self.lanes:
            lane.link.controller.send(navigation.go_to, node)
            lane.explain(True)
