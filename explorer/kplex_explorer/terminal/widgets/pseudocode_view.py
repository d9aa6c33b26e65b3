"""The pane that follows each step through the paper's algorithms."""

from collections.abc import Iterator
from dataclasses import dataclass
from textwrap import wrap

from rich.segment import Segment
from rich.style import Style
from textual.geometry import Size
from textual.scroll_view import ScrollView
from textual.strip import Strip

from kplex.explain.steps import Step
from kplex_explorer.inputs.bundled import read_text
from kplex_explorer.pictures.roles import Role
from kplex_explorer.terminal.palette import palette_of

_GUTTER = len("▶20 ")


@dataclass(frozen=True)
class _PseudocodeLine:
    """One row of wrapped pseudocode. `is_ours` marks what we add to the paper."""

    gutter: str
    text: str
    is_lit: bool
    is_ours: bool = False


class PseudocodeView(ScrollView, can_focus=False):
    """Shows an algorithm with the step's lines highlighted. A `+` marks our additions."""

    step: Step | None = None
    _rows: tuple[_PseudocodeLine, ...] = ()

    def show(self, step: Step | None) -> None:
        if step != self.step:
            self.step = step
            self.on_resize()

    def on_resize(self) -> None:
        step, (width, height) = self.step, self.size
        # One column is left for the scrollbar, so that its coming changes nothing.
        rows = list(_rows_of(step, width - 1)) if step else []
        lit = [y for y, row in enumerate(rows) if row.is_lit] or [0]
        if lit[-1] - lit[0] >= height:
            rows = [row for row in rows if row.is_lit]
            lit = list(range(len(rows))) or [0]
        self._rows = tuple(rows)
        self.border_title = _title(step) if step else "Pseudocode"
        self.border_subtitle = "+ our addition" if any("+" in r.gutter for r in rows) else ""
        self.virtual_size = Size(0, len(rows))
        top = lit[0] - max(0, height - (lit[-1] - lit[0] + 1)) // 2
        self.scroll_to(y=max(0, top), animate=False, force=True)
        self.refresh()

    def render_line(self, y: int) -> Strip:
        place, palette, base = y + self.scroll_offset.y, palette_of(self.app), self.rich_style
        if place >= len(self._rows):
            return Strip.blank(self.size.width, base)
        row = self._rows[place]
        style = palette.text + Style(bold=True) if row.is_lit else palette.muted
        number = palette.accent if row.is_lit else palette.link
        ours = palette[Role.BRANCH]
        segments = [
            Segment(row.gutter[0], base + (ours if row.gutter[0] == "+" else number)),
            Segment(row.gutter[1:], base + number),
            Segment(row.text, base + (ours if row.is_ours else style)),
        ]
        return Strip(segments).adjust_cell_length(self.size.width, base)


def _title(step: Step) -> str:
    name = read_text("pseudocode")["algorithms"][str(step.algorithm)]["title"]
    return f"Alg. {step.algorithm} · {name}"


def _rows_of(step: Step, width: int) -> Iterator[_PseudocodeLine]:
    algorithm = read_text("pseudocode")["algorithms"][str(step.algorithm)]
    for key, line in algorithm["lines"].items():
        number = int(key)
        is_lit, mark = number in step.lines, "+" if number in algorithm.get("added_to", ()) else " "
        yield from _wrapped(f"{'▶' if is_lit else mark}{number:>2} ", line, width, is_lit)
        if step.addition and step.lines[-1:] == (number,):
            yield from _wrapped("+".ljust(_GUTTER), step.addition, width, is_lit=True, is_ours=True)


def _wrapped(
    gutter: str, line: str, width: int, is_lit: bool, is_ours: bool = False
) -> Iterator[_PseudocodeLine]:
    indent = " " * (len(line) - len(line.lstrip()) + 1)
    pieces = wrap(line, max(width - _GUTTER, len(indent) + 8), subsequent_indent=indent)
    for place, piece in enumerate(pieces):
        yield _PseudocodeLine(" " * _GUTTER if place else gutter, piece, is_lit, is_ours)
