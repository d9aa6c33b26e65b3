"""What all paintings of a graph share."""

from collections.abc import Iterable
from dataclasses import dataclass

from rich.style import Style

from kplex.explain.node_facts import Vertex
from kplex_explorer.pictures.roles import Role
from kplex_explorer.pictures.small_graph import DrawnVertex
from kplex_explorer.terminal.painting.canvas import Canvas, Cell, Span
from kplex_explorer.terminal.palette import Palette


@dataclass(frozen=True)
class ClickableCanvas:
    """A drawn scene, and the vertex that each clickable cell stands for."""

    canvas: Canvas
    targets: dict[Cell, Vertex]
    scroll: Cell = (0, 0)
    """The first column and row on show, if the picture is a window on something larger."""

    def name(self, x: int, y: int, text: str, style: Style, vertex: Vertex) -> None:
        """Writes text that selects a vertex when clicked."""
        end = self.canvas.write(x, y, text, style)
        self.targets.update({(column, y): vertex for column in range(x, end)})


def style_of(dot: DrawnVertex, palette: Palette) -> Style:
    return palette[dot.role] if dot.part is None else palette.part(dot.part)


def role_keys(roles: Iterable[Role], palette: Palette) -> list[tuple[Span, Span]]:
    """Legend entries for the roles that need one."""
    present = set(roles) - {Role.OTHER}
    return [
        ((role.glyph, palette[role]), (role.word, palette.muted))
        for role in Role
        if role in present
    ]
