"""The sheet of `kplex exercises`: random graphs on which PUB and DisePUB differ, with answers."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from random import Random

from kplex.errors import InputError
from kplex.explain.custom_node import BestCompletion, best_containing
from kplex.explain.node_facts import BoundWorking
from kplex.graph import Graph
from kplex.options import BOUNDS
from kplex.text import braced
from kplex_explorer.teaching.handouts.blocks import (
    Block,
    BulletList,
    FigureBlock,
    Heading,
    Paragraph,
    TableBlock,
)
from kplex_explorer.teaching.handouts.figures import graph_figure
from kplex_explorer.teaching.handouts.worked_example import worked_example
from kplex_explorer.teaching.random_examples import random_case

_LEAST_K, _MOST_K = 3, 6
_BOUNDS_ASKED = ("pub", "dise")
# A vertex or two that cannot join make the first question worth asking.
_MOST_BARRED = 2


@dataclass(frozen=True)
class SheetExercise:
    """One graph on the sheet, with the bounds for its S and the largest k-plex that holds S."""

    graph: Graph
    working: BoundWorking
    best: BestCompletion


def make_exercises(seed: int, count: int, k: int) -> list[SheetExercise]:
    """Draws `count` exercises. A seed fixes them, and a larger count only adds to them."""
    if k < _LEAST_K:
        raise InputError(
            f"k must be at least {_LEAST_K}: below that no candidate can miss two members of S, "
            "so the parts never overlap and PUB equals DisePUB"
        )
    if k > _MOST_K:
        raise InputError(f"k must be at most {_MOST_K}, to keep the graphs small enough for paper")
    return list(islice(_exercises(Random(seed), k), count))


def _exercises(rng: Random, k: int) -> Iterator[SheetExercise]:
    while True:
        size = 3 + (rng.random() < 0.3)
        labels = [f"v{number}" for number in range(1, size + k + 4)]
        if case := random_case(rng, k, labels[:size], labels[size:], lambda u, v: 0.5):
            graph, w = case
            if w.ub["pub"] != w.ub["dise"] and len(w.drops) <= _MOST_BARRED:
                yield SheetExercise(graph, w, best_containing(graph, w.S, k, float("inf")))


def exercise_sheet(exercises: Sequence[SheetExercise], seed: int) -> Iterator[Block | FigureBlock]:
    """The sheet as blocks: the tasks, each graph, and then each worked answer."""
    k = exercises[0].working.k
    yield Heading(
        f"Exercises on PUB and DisePUB · k={k} · paper rules · seed {seed}", is_title=True
    )
    yield Paragraph(
        f"In a {k}-plex, each vertex is adjacent to all but at most {k - 1} of the others. "
        "For each graph and its S:"
    )
    tasks = [
        f"Find the candidates C: the vertices that can join S and leave it a {k}-plex.",
        "Write out Π′: π0, and each member's π with its δ, room, cost and dise.",
        *(f"Compute {BOUNDS[bound].title}. {BOUNDS[bound].method}" for bound in _BOUNDS_ASKED),
        f"Find a largest {k}-plex that contains S. How tight is each bound?",
    ]
    yield BulletList(tasks, numbered=True)
    for number, exercise in enumerate(exercises, 1):
        yield Heading(f"Exercise {number} · S = {braced(exercise.working.S)}")
        yield graph_figure(exercise.graph, exercise.working.S)
        yield Paragraph("A mark joins two adjacent vertices.")
        yield _adjacency(exercise.graph)
    for number, exercise in enumerate(exercises, 1):
        graph, working = exercise.graph, exercise.working
        yield Heading(f"Answer {number} · S = {braced(working.S)}", is_title=True)
        yield from worked_example(working, graph.vertex_count, exercise.best, _BOUNDS_ASKED)


def _adjacency(graph: Graph) -> TableBlock:
    labels = [str(label) for label in graph.labels]
    rows = [[u, *("●" if graph.has_edge(u, v) else "·" for v in labels)] for u in labels]
    return TableBlock("l" + "c" * len(labels), ["", *labels], rows)
