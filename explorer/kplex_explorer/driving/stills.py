"""One picture of a search, for a figure."""

from dataclasses import replace

from kplex.errors import InputError
from kplex.text import counted
from kplex_explorer.driving import graph_scenes, scenes
from kplex_explorer.driving.touring import Tour
from kplex_explorer.pictures.argument import has_argument
from kplex_explorer.pictures.board import Board, Picture, Saying

_LOOK_AHEAD = 200


def still(tour: Tour, node: int | None, picture: str | None) -> Board:
    """At a node's verdict or, without a node, at the end. The argument is the first choice."""
    if picture == "argument" and node is None:
        raise InputError("an argument belongs to one node, so name the node")
    for _ in tour.search([node or 0], to_the_end=node is None or picture == "tree"):
        pass
    if node is None:
        tour.stand_at_the_end()
    else:
        tour.stand_at(node)
    is_argued = node is not None and has_argument(tour.explanation)
    picture = picture or ("argument" if is_argued else "graph")
    if picture == "argument" and not is_argued:
        raise InputError(_no_argument(tour))
    if picture == "graph":
        tour.lay_out()
    s, board = tour.snapshot(), tour.board()
    main: Picture | None
    if picture == "argument":
        main = scenes.partition_scene(s, is_predicting=False)
    elif picture == "tree":
        main = s.tree.icicle
    else:
        main = graph_scenes.graph_scene(s) if node else graph_scenes.shrinking_scene(s)
    text = board.saying.text
    if not tour.timeline.finished and (node is None or picture == "tree"):
        text = (
            f"The time limit of {tour.seconds:g} s stopped the search after "
            f"{counted(s.visited, 'node')}, so lb {tour.instance.lb} is not proven optimal."
        )
    return replace(board, saying=Saying("", text), main=main, beside=())


def _no_argument(tour: Tour) -> str:
    e = tour.explanation
    refusal = f"node {e.node:,} has no argument to draw, as no partition decided it. {e.sentence}"
    for node in range(e.node + 1, e.node + _LOOK_AHEAD):
        tour.timeline.seek(node)
        if has_argument(tour.explanation):
            return f"{refusal} The next node with one is {node:,}."
        if tour.timeline.at_end:
            break
    return refusal
