"""What all paintings of a graph share."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from kplex.explaining.working import Vertex
from kplex_explorer.pictures.roles import Role
from kplex_explorer.terminal.painting.canvas import Canvas, Cell, Span
from kplex_explorer.terminal.palette import Palette


@dataclass(frozen=True)
class Picture:
    """A drawn scene, and the vertex that each clickable cell stands for."""

    canvas: Canvas
    targets: Mapping[Cell, Vertex]


def role_keys(roles: Iterable[Role], palette: Palette) -> list[tuple[Span, Span]]:
    """Legend entries for the roles that need one."""
    present = set(roles) - {Role.OTHER}
    return [
        ((role.glyph, palette[role]), (role.word, palette.muted))
        for role in Role
        if role in present
    ]
