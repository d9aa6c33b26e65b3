"""What the pictures of the shrinking graph show."""

from dataclasses import dataclass

from kplex.levels import Level


@dataclass(frozen=True)
class LevelsScene:
    vertices: int = 0
    edges: int = 0
    levels: tuple[Level, ...] = ()
    shown_lb: int | None = None
