"""A snapshot as a board: the step's subject, with the other pictures beside it."""

from kplex.text import printable
from kplex_explorer.driving import graph_scenes, scenes
from kplex_explorer.driving.scenes import Subject
from kplex_explorer.driving.shrinking_scenes import levels_scene
from kplex_explorer.driving.snapshot import Snapshot
from kplex_explorer.pictures.argument import has_argument
from kplex_explorer.pictures.board import Board, Picture


def board_of(s: Snapshot, subject: Subject | None = None, is_predicting: bool = False) -> Board:
    """The tree is there only if the session has been asked for its icicle."""
    if subject in (None, Subject.WORKING, Subject.CODE):
        subject = scenes.subject_of(s)
    graph, tree = graph_scenes.graph_scene(s), s.tree.icicle if s.visited > 1 else None
    levels = levels_scene(s) if any(level.rounds for level in s.levels) else None
    census = scenes.census(s) if s.tree.outsiders is not None and s.node else None
    argument = scenes.partition_scene(s, is_predicting) if has_argument(s.explanation) else None
    pictures: tuple[Picture | None, ...]
    match subject:
        case Subject.ARGUMENT:
            pictures = (argument, graph, tree, census)
        case Subject.NODE:
            pictures = (graph, census, tree)
        case Subject.ANSWER:
            pictures = (graph_scenes.answer_scene(s), graph_scenes.shrinking_scene(s), levels, tree)
        case Subject.TREE:
            pictures = (tree, graph, census)
        case _:
            pictures = (graph_scenes.shrinking_scene(s), levels, tree)
    main, *beside = (picture for picture in pictures if picture is not None)
    heading = f"{printable(s.graph.name)} · {s.explanation.options}".removeprefix(" · ")
    proof = "" if s.optimum is None else f" · {s.proof}"
    status = f"node {s.node:,} · {s.bounds}{proof}" + f" · {s.outlook}" * bool(s.outlook)
    return Board(heading, status, scenes.caption(s), main, tuple(beside))
