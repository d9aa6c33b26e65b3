"""The lines around the panes: what is open and where the search is, the step, and the totals."""

import re

from rich.text import Text
from textual.content import Content
from textual.widget import Widget

from kplex.text import counted
from kplex_explorer.driving.snapshot import Mode, Snapshot, Stops
from kplex_explorer.pictures.labels import clip
from kplex_explorer.pictures.numbers import compact
from kplex_explorer.pictures.roles import Role
from kplex_explorer.terminal.palette import Palette, palette_of
from kplex_explorer.terminal.widgets.tree_view import GLYPHS

_EXTENSIONS = re.compile(r"(?<=.)(\.[A-Za-z]\w{0,6}){1,2}$")


class SnapshotLine(Widget):
    """One line, with a left and a right end. The left gives way when they do not both fit."""

    snapshot: Snapshot | None = None

    def show(self, snapshot: Snapshot) -> None:
        self.snapshot = snapshot
        self.refresh()

    def ends(self, snapshot: Snapshot, palette: Palette) -> tuple[Text, Text]:
        raise NotImplementedError

    def render(self) -> Text:
        if self.snapshot is None:
            return Text()
        left, right = self.ends(self.snapshot, palette_of(self.app))
        left.truncate(max(1, self.size.width - right.cell_len - 1), overflow="ellipsis", pad=True)
        return Text.assemble(left, " ", right, no_wrap=True)


class StatusLine(SnapshotLine):
    def ends(self, snapshot: Snapshot, palette: Palette) -> tuple[Text, Text]:
        name, room = snapshot.graph.name, max(10, self.size.width // 5)
        if len(name) > room:
            name = _EXTENSIONS.sub("", name)
        left = Text.assemble((clip(name, room), "bold"), f" · {snapshot.explanation.options}")
        position = f"node {snapshot.node:,} · lb {len(snapshot.best)} · "
        return left, Text.assemble(position, state_of(snapshot, palette))


def state_of(snapshot: Snapshot, palette: Palette) -> Text:
    mode = snapshot.mode
    if mode == Mode.SEEKING and snapshot.target:
        return Text(f"seeking {snapshot.node / snapshot.target:.0%}, esc stops", palette.accent)
    if mode == Mode.PLAYING:
        return Text(f"playing ×{snapshot.steps_a_second:g}", palette.accent)
    if mode in (Mode.PAUSED, Mode.REPLAYING) and snapshot.optimum is not None:
        replay = ("replaying · " * (mode == Mode.REPLAYING), palette.accent)
        return Text.assemble(replay, (f"optimal {snapshot.optimum}", palette[Role.PICKED]))
    return Text(mode, palette.text if mode == Mode.PAUSED else palette.accent)


class SummaryLine(SnapshotLine):
    notice = ""

    def ends(self, snapshot: Snapshot, palette: Palette) -> tuple[Text, Text]:
        if self.notice:
            return Text(self.notice, palette[Role.MEMBER]), Text()
        left = Text(counted(snapshot.visited, "node"), palette.muted)
        for reason, glyph in GLYPHS.items():
            if count := snapshot.tallies[reason]:
                style = palette[Role.BEST] if reason == "improved" else palette.bad
                word = reason.replace("no candidates", "empty")
                if reason == "bound" and self.size.width >= 100:
                    word = "pruned by the bound"
                left.append(f"  {glyph}", style).append(f" {word} {compact(count)}")
        notes = ["● breakpoints set"] * (snapshot.stops != Stops())
        # Single steps are all overhead, and would give a rate that says nothing of the kernel.
        if snapshot.visited > 1000:
            notes.append(f"{compact(snapshot.visited / snapshot.seconds)} nodes/s")
        return left, Text("  ".join(notes), palette.muted)


class StepView(Widget):
    """A sentence or two under a title. Neither is ever read as markup."""

    text = ""

    def show(self, title: str, text: str, subtitle: str = "") -> None:
        self.border_title, self.border_subtitle = Content(title), Content(subtitle)
        self.text = text
        self.on_resize()
        self.refresh()

    def on_resize(self) -> None:
        """Grows past its usual height only for a long text, since that moves every pane."""
        lines = len(Text(self.text).wrap(self.app.console, max(20, self.size.width)))
        usual = self.styles.min_height.cells if self.styles.min_height else 0
        self.styles.height = max(lines + self.gutter.height, usual or 0)

    def render(self) -> Content:
        return Content(self.text)
