"""Which panes are in view, and where: what the step is about gets the room."""

from textual.geometry import Region

from kplex_explorer.driving.scenes import Subject
from kplex_explorer.driving.snapshot import Snapshot

Tiles = dict[str, Region]

_WIDE, _TALL = 100, 26
_LEAST_SIDE_GRAPH = 36
_MOST_IN_A_SMALL_GRAPH, _MOST_IN_AN_ANSWERS_MATRIX = 40, 28


def is_small(s: Snapshot) -> bool:
    return s.graph.vertex_count <= _MOST_IN_A_SMALL_GRAPH


def tiles_for(subject: Subject, s: Snapshot, area: Region, argument_width: int) -> Tiles:
    """`argument_width` is what the argument could use. A small graph can stand beside it."""
    is_wide, is_tall = area.width >= _WIDE, area.height >= _TALL
    has_shrunk = s.wave is not None or any(level.rounds for level in s.levels)
    match subject:
        case Subject.ANSWER:
            if not (is_tall and has_shrunk and len(s.best) > _MOST_IN_AN_ANSWERS_MATRIX):
                return {"answer": area}
            answer, below = area.split_horizontal(-12)
            levels, plot = below.split_vertical(below.width // 2)
            return {"answer": answer, "levels": levels, "plot": plot}
        case Subject.SHRINKING:
            if not has_shrunk:
                return {"graph": area}
            graph, side = area.split_vertical(-max(30, area.width // 3))
            levels, plot = side.split_horizontal(side.height * 11 // 20)
            return {"graph": graph, "levels": levels, "plot": plot}
        case Subject.TREE:
            tree, icicle = area.split_vertical(38 if is_wide else 32)
            return {"icicle": icicle, "tree": tree}
        case Subject.WORKING:
            side, why = area.split_vertical(area.width * 3 // 8)
            if not is_tall:
                return {"census": side, "why": why}
            tree, census = side.split_horizontal(side.height * 2 // 5)
            return {"tree": tree, "census": census, "why": why}
        case Subject.CODE:
            if not is_wide:
                return {"code": area}
            code, argument = area.split_vertical(40)
            return {"code": code, "argument": argument}
    tiles: Tiles = {}
    if is_tall:
        area, below = area.split_horizontal(-area.height // 3)
        tiles["tree"], tiles["census"] = below.split_vertical(max(36, area.width * 3 // 10))
    if subject is Subject.NODE:
        if not is_tall:
            area, tiles["census"] = area.split_vertical(-area.width * 3 // 8)
        return tiles | {"graph": area}
    wanted = max(argument_width + 2, area.width * 3 // 5)
    if is_small(s) and is_wide and wanted + _LEAST_SIDE_GRAPH <= area.width:
        area, tiles["graph"] = area.split_vertical(wanted)
    return tiles | {"argument": area}
