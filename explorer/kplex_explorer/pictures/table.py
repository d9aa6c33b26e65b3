"""A small table with a cursor."""

from dataclasses import dataclass

from kplex_explorer.pictures.roles import Role


@dataclass(frozen=True)
class SceneRow:
    cells: tuple[object, ...]
    role: Role = Role.OTHER


@dataclass(frozen=True)
class TableScene:
    title: str
    header: tuple[str, ...]
    rows: tuple[SceneRow, ...]
    cursor: int | None = None


def bar(value: int, largest: int, width: int = 12) -> str:
    """One cell for each unit, if that fits."""
    return "▇" * (value if largest <= width else -(-value * width // largest))
