"""The panes that show the graph's size at each lb: the paper's Table 3, and its plot."""

from dataclasses import dataclass

from rich.text import Text
from textual.events import Click
from textual.message import Message
from textual.widget import Widget

from kplex.levels import density
from kplex_explorer.pictures.levels import LevelsScene
from kplex_explorer.pictures.numbers import compact
from kplex_explorer.terminal.painting.canvas import Canvas
from kplex_explorer.terminal.painting.plot import line_plot
from kplex_explorer.terminal.palette import Palette, palette_of
from kplex_explorer.terminal.widgets.canvas_view import CanvasView

# P1 and P2 are the properties; "w/V" counts the edges that went with a removed vertex.
_HEADINGS = ("lb", "|V|", "|E|", "density", "−V P1", "−E w/V", "−E P2")


@dataclass
class LevelChosen(Message):
    """None stands for the graph before any reduction."""

    lb: int | None


class LevelsView(CanvasView):
    """Shows as many of the columns as fit."""

    scene: LevelsScene | None = None
    _lbs: tuple[int | None, ...] = ()

    def show(self, scene: LevelsScene) -> None:
        if scene != self.scene:
            self.scene = scene
            self.redraw()

    def draw(self, width: int, height: int, palette: Palette) -> Canvas:
        canvas, scene = Canvas(width, height), self.scene
        if scene is None:
            return canvas
        rows = _table(scene, exact=width >= 30)
        lbs = [None, *(level.lb for level in scene.levels)]
        place = lbs.index(scene.shown_lb)
        top = max(0, min(place - (height - 1) // 2, len(rows) - height + 1))
        self._lbs = tuple(lbs[top:])
        widths = [1 + max(map(len, column)) for column in zip(_HEADINGS, *rows, strict=True)]
        count = max(n for n in range(len(widths) + 1) if n == 0 or sum(widths[:n]) < width)
        spare = min(2, (width - 1 - sum(widths[:count])) // max(1, count))
        for y, row in enumerate([_HEADINGS, *rows[top : top + height - 1]]):
            is_shown, is_ahead = y > 0 and top + y - 1 == place, top + y - 1 > place
            style = palette.muted if y == 0 or is_ahead else palette.text
            cells = (
                cell.rjust(room + spare) for cell, room in zip(row[:count], widths, strict=False)
            )
            line = ("▌" if is_shown else " ") + "".join(cells)
            canvas.write(0, y, line, palette.accent if is_shown else style)
        return canvas

    def on_click(self, event: Click) -> None:
        cell = event.get_content_offset(self)
        if cell is not None and 0 < cell.y <= len(self._lbs):
            self.post_message(LevelChosen(self._lbs[cell.y - 1]))


def _table(scene: LevelsScene, exact: bool) -> list[tuple[str, ...]]:
    def row(lb: str, vertices: int, edges: int, removed: tuple[int, ...]) -> tuple[str, ...]:
        sizes = (f"{count:,}" if exact else compact(count) for count in (vertices, edges))
        lost = (compact(count) if count else "" for count in removed)
        return lb, *sizes, f"{density(vertices, edges):.4f}", *lost

    return [
        row("all", scene.vertices, scene.edges, (0, 0, 0)),
        *(
            row(
                str(level.lb),
                level.vertices,
                level.edges,
                (level.vertices_by_degree, level.edges_with_vertices, level.edges_by_cone),
            )
            for level in scene.levels
        ),
    ]


class LevelsPlot(Widget):
    scene = LevelsScene()

    def show(self, scene: LevelsScene) -> None:
        if scene != self.scene:
            self.scene = scene
            self.refresh()

    def render(self) -> Text:
        scene = self.scene
        before = scene.levels[0].lb - 1 if scene.levels else 0
        series = [
            ("|V|", [(before, scene.vertices), *((x.lb, x.vertices) for x in scene.levels)]),
            ("|E|", [(before, scene.edges), *((x.lb, x.edges) for x in scene.levels)]),
        ]
        return line_plot(
            series,
            *self.size,
            palette_of(self.app),
            x_label="lb",
            y_label="left",
            log_y=True,
            marker_x=scene.shown_lb or before,
            first_x_name="all",
        )
