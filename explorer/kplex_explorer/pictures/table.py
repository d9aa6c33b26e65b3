"""The table picture, which the lesson, the exercises and the sandbox fill with their own rows."""

from dataclasses import dataclass

from kplex_explorer.pictures.board import Scene
from kplex_explorer.pictures.roles import Role


@dataclass(frozen=True)
class TableSceneRow:
    """One row of a table, in the colour of its `role`."""

    cells: tuple[object, ...]
    role: Role = Role.OTHER


@dataclass(frozen=True)
class TableScene(Scene):
    """A titled table. `cursor` is the place of the highlighted row, if there is one."""

    title: str
    header: tuple[str, ...]
    rows: tuple[TableSceneRow, ...]
    cursor: int | None = None


def bar(value: int, largest: int, width: int = 12) -> str:
    """A value as blocks: one for each unit, or scaled down if `largest` exceeds `width`."""
    return "▇" * (value if largest <= width else -(-value * width // largest))
