"""The sheet of `kplex exercises`: random graphs on which PUB and DisePUB differ, with answers."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from random import Random

from kplex.errors import InputError
from kplex.explain.custom_node import BestCompletion, best_containing, budgeted_partitions
from kplex.explain.node_facts import BoundWorking, Partition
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
from kplex_explorer.teaching.handouts.worked_example import EDGE, LEGEND, MISS, worked_example
from kplex_explorer.teaching.random_examples import random_case

_LEAST_K, _MOST_K = 3, 6
_BOUNDS_ASKED = ("pub", "dise")
# A vertex or two that cannot join make the first question worth asking.
_MOST_BARRED = 2


@dataclass(frozen=True)
class SheetExercise:
    """One graph on the sheet, with the bounds for its S and the largest k-plex that holds S.

    `budgeted` is how DisePUB spends the budget that `lb` leaves.
    """

    graph: Graph
    working: BoundWorking
    best: BestCompletion
    lb: int
    budgeted: Partition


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
                best = best_containing(graph, w.S, k, float("inf"))
                yield SheetExercise(graph, w, best, *_lb_and_budgeted(graph, w))


def _lb_and_budgeted(graph: Graph, w: BoundWorking) -> tuple[int, Partition]:
    """An lb at which about half of the exercises are pruned, and DisePUB's run against it."""
    # The graph decides, since a random draw would change a seed's later graphs.
    ub = w.ub["dise"]
    lb = max(len(w.S) + 1, ub - 1 - len(w.C) % 2)
    run = budgeted_partitions(graph, w.S, w.k, lb)["dise"]
    if graph.edge_count % 2 and run.rest:
        return lb, run
    return ub, budgeted_partitions(graph, w.S, w.k, ub)["dise"]


def exercise_sheet(exercises: Sequence[SheetExercise], seed: int) -> Iterator[Block | FigureBlock]:
    """The sheet as blocks: the tasks, and then each graph."""
    k = exercises[0].working.k
    yield Heading(
        f"Exercises on PUB and DisePUB · k={k} · paper rules · seed {seed}", is_title=True
    )
    yield Paragraph(
        f"In a {k}-plex, each vertex is adjacent to all but at most {k - 1} of the others. "
        "lb is the size of the best one found so far. For each graph, with its S and lb:"
    )
    tasks = [
        f"Find the candidates C: the vertices that can join S and leave it a {k}-plex.",
        "Write out Π′: π0, and each member's π with its δ, room, cost and dise.",
        *(f"Compute {BOUNDS[bound].title}. {BOUNDS[bound].method}" for bound in _BOUNDS_ASKED),
        f"Find a largest {k}-plex that contains S. How tight is each bound?",
        "Which of the two bounds prune this node? A bound prunes it if ub ≤ lb.",
        "Find the branching set B. Spend the budget β = lb − |S| on DisePUB's picks, each time "
        "the best whose cost still fits, and what is left on single candidates at 1 each. "
        "B holds the candidates that remain.",
    ]
    yield BulletList(tasks, numbered=True)
    for number, exercise in enumerate(exercises, 1):
        yield Heading(f"Exercise {number} · S = {braced(exercise.working.S)} · lb = {exercise.lb}")
        yield graph_figure(exercise.graph, exercise.working.S)
        yield Paragraph(LEGEND)
        yield _adjacency(exercise.graph)


def answer_key(exercises: Sequence[SheetExercise], seed: int) -> Iterator[Block]:
    """Each worked answer as blocks. It names the seed, as it may be kept apart from the sheet."""
    for number, exercise in enumerate(exercises, 1):
        graph, working = exercise.graph, exercise.working
        given = f"S = {braced(working.S)} · lb = {exercise.lb} · k={working.k} · seed {seed}"
        yield Heading(f"Answer {number} · {given}", is_title=True)
        yield from worked_example(working, graph.vertex_count, exercise.best, _BOUNDS_ASKED)
        yield from _pruning_and_branching(exercise)


def _pruning_and_branching(exercise: SheetExercise) -> Iterator[Block]:
    working, lb, run = exercise.working, exercise.lb, exercise.budgeted
    yield Heading("Is the node pruned?")
    ubs = [(BOUNDS[bound].title, working.ub[bound]) for bound in _BOUNDS_ASKED]
    rows = [(name, str(ub), str(lb), "yes" if ub <= lb else "no") for name, ub in ubs]
    yield TableBlock("lrrl", ("bound", "ub", "lb", "prunes"), rows)
    yield Heading("The branching set B")
    yield Paragraph(f"β = lb − |S| = {lb} − {len(working.S)} = {lb - len(working.S)}")
    spent = [(part.name, braced(part.members), str(part.cost)) for part in run.parts]
    if run.singles:
        spent.append(("singles", braced(run.singles), str(len(run.singles))))
    if spent:
        yield TableBlock("lwr", ("spent on", "candidates", "cost"), spent)
    yield Paragraph(f"B = {braced(run.rest)}", strong=True)
    if run.singles and run.rest:
        yield Paragraph("Other singles are as right, and leave a B of the same size.")


def _adjacency(graph: Graph) -> TableBlock:
    labels = [str(label) for label in graph.labels]

    def mark(u: str, v: str) -> str:
        return "" if u == v else EDGE if graph.has_edge(u, v) else MISS

    rows = [[u, *(mark(u, v) for v in labels)] for u in labels]
    return TableBlock("l" + "c" * len(labels), ["", *labels], rows)
