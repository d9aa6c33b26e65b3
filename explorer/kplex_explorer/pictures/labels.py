"""Labels cut to the room that a picture has for them."""

from rich.cells import cell_len, set_cell_size

from kplex.explaining.working import Vertex
from kplex.text import named, printable


def clip(label: object, width: int) -> str:
    """A label made printable and cut to at most `width` cells. Show it as `Text`, not markup."""
    if width <= 0:
        return ""
    text = printable(label)
    if cell_len(text) <= width:
        return text
    # Long labels often share their beginning, as paths and dotted names do.
    tail = set_cell_size(text[::-1], width // 2 if width > 4 else 0).rstrip()[::-1]
    return set_cell_size(text, width - 1 - cell_len(tail)).rstrip() + "…" + tail


def move_name(vertex: Vertex | None, joined: bool) -> str:
    """What leads to a node."""
    if vertex is None:
        return "root"
    return named(vertex) if joined else f"not {named(vertex)}"
