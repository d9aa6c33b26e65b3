"""The status line above the panes, and the step's caption below them."""

import re
from dataclasses import replace

from rich.cells import cell_len
from rich.text import Text
from textual.content import Content
from textual.reactive import reactive
from textual.widget import Widget

from kplex_explorer.pictures.board import StepCaption
from kplex_explorer.pictures.roles import Role
from kplex_explorer.pictures.text import clip, compact
from kplex_explorer.session.scenes import bounds_text, hides_verdict
from kplex_explorer.session.snapshot import BreakpointSettings, RunMode, Snapshot
from kplex_explorer.terminal.palette import Palette, palette_of

_EXTENSIONS = re.compile(r"(?<=.)(\.[A-Za-z]\w{0,6}){1,2}$")


class StatusLine(Widget):
    """One line that names the graph and its options, or a notice, and says where the search is.

    When it is too long, its left end is cut.
    """

    snapshot: Snapshot | None = None
    notice = ""
    is_predicting = reactive(False)

    def show(self, snapshot: Snapshot) -> None:
        self.snapshot = snapshot
        self.refresh()

    def render(self) -> Text:
        if (s := self.snapshot) is None:
            return Text()
        is_secret = hides_verdict(s, self.is_predicting)
        palette, name, room = palette_of(self.app), s.graph.name, max(16, self.size.width // 5)
        if len(name) > room:
            name = _EXTENSIONS.sub("", name)
        notes = ["breakpoints set"] * (s.breakpoint_settings != BreakpointSettings())
        # Single steps are all overhead, and would give a rate that says nothing of the kernel.
        if s.mode == RunMode.RUNNING and s.visited > 1000:
            notes.append(f"{compact(s.visited / s.seconds)} nodes/s")
        state = state_of(replace(s, optimum=None) if is_secret else s, palette)
        parts = [
            *notes,
            f"node {s.node:,}",
            bounds_text(s, self.is_predicting),
            *filter(None, [s.time_left]),
            "",
        ]
        # A racing node number says less than the outlook, so that gives way too.
        spare = self.size.width - state.cell_len - room
        while len(parts) > 3 and len(" · ".join(parts)) > spare:
            del parts[0]
        right = Text.assemble(" · ".join(parts), state)
        name, options = clip(name, room), str(s.explanation.options).split(" · ")
        while (
            len(options) > 1
            and cell_len(" · ".join([name, *options])) >= self.size.width - right.cell_len
        ):
            options.pop()
        left = Text.assemble((name, "bold"), *(f" · {option}" for option in options))
        if self.notice:
            left = Text(self.notice, palette[Role.MEMBER])
        left.truncate(max(1, self.size.width - right.cell_len - 1), overflow="ellipsis", pad=True)
        return Text.assemble(left, " ", right, no_wrap=True)


def state_of(snapshot: Snapshot, palette: Palette) -> Text:
    """What the search is doing, in a word or two."""
    mode = snapshot.mode
    if mode == RunMode.SEEKING and snapshot.target:
        return Text(f"seeking {snapshot.node / snapshot.target:.0%}, esc stops", palette.accent)
    if mode == RunMode.PLAYING:
        return Text(f"playing ×{snapshot.steps_a_second:g}", palette.accent)
    if mode in (RunMode.PAUSED, RunMode.REPLAYING) and snapshot.optimum is not None:
        replay = ("replaying · " * (mode == RunMode.REPLAYING), palette.accent)
        return Text.assemble(replay, (snapshot.proof, palette[Role.PICKED]))
    return Text(mode, palette.text if mode == RunMode.PAUSED else palette.accent)


class StepView(Widget):
    """Shows a step's caption under its title. Neither is ever read as markup."""

    caption = StepCaption("", "")

    def show(self, caption: StepCaption) -> None:
        self.border_title, self.border_subtitle = Content(caption.title), Content(caption.hint)
        self.caption = caption
        self.on_resize()
        self.refresh()

    def on_resize(self) -> None:
        """Grows past its usual height only for a long text, since that moves every pane."""
        lines = len(Text(self.caption.text).wrap(self.app.console, max(20, self.size.width)))
        usual = self.styles.min_height.cells if self.styles.min_height else 0
        self.styles.height = max(lines + self.gutter.height, usual or 0)

    def render(self) -> Text:
        text = Text(self.caption.text)
        if self.caption.tinted:
            text.highlight_words(self.caption.tinted, palette_of(self.app).part(self.caption.pick))
        return text
