"""What the terminal's painters share: a canvas that can be clicked, and the look of a vertex."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from rich.style import Style

from kplex.explain.node_facts import Vertex
from kplex_explorer.pictures.roles import Role, roles_in_legend
from kplex_explorer.pictures.small_graph import DrawnVertex
from kplex_explorer.terminal.painting.canvas import Canvas, Cell, Span
from kplex_explorer.terminal.palette import Palette


@dataclass(frozen=True)
class ClickableCanvas:
    """A painted scene, with each clickable cell's target: a vertex, a node or an lb."""

    canvas: Canvas
    targets: dict[Cell, Vertex] = field(default_factory=dict)
    scroll: Cell = (0, 0)
    """The first column and row on show, if the picture is a window on something larger."""
    is_map: bool = False

    def name(self, x: int, y: int, text: str, style: Style, vertex: Vertex) -> None:
        """Writes text that selects a vertex when clicked."""
        end = self.canvas.write(x, y, text, style)
        self.targets.update({(column, y): vertex for column in range(x, end)})


def style_of(drawn: DrawnVertex, palette: Palette) -> Style:
    return palette[drawn.role] if drawn.part is None else palette.part(drawn.part)


def role_keys(roles: Iterable[Role], palette: Palette) -> list[tuple[Span, Span]]:
    """Legend entries for the roles that need one."""
    return [((r.glyph, palette[r]), (r.word, palette.muted)) for r in roles_in_legend(roles)]
