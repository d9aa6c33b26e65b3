"""`why`, which accounts for a whole search: exact counts, and figures from a sample of nodes."""

import numbers
from collections.abc import Callable, Iterable, Sequence

from kplex.compiler.activity import work_clock
from kplex.errors import InputError
from kplex.explain.account import Account, SizeCounts
from kplex.explain.custom_node import best_at_node
from kplex.explain.explain_node import explain
from kplex.explain.explanation import Explanation
from kplex.explain.sample import is_bounded, measure
from kplex.graph import Vertex
from kplex.io.convert import GraphLike, as_graph
from kplex.kernel.codes import UNLIMITED
from kplex.options import (
    Options,
    for_listing,
    rule_names,
    seconds_allowed,
    vertex_tuple,
    whole_number,
)
from kplex.stepping.counting import CountingRun, NodeCount
from kplex.stepping.instance import Instance

_SECONDS_FOR_A_TRUE_BEST = 0.05


def why(
    G: GraphLike,
    k: int,
    *,
    time_limit: float | None = None,
    node_limit: int | None = None,
    sample: int = 500,
    seed: int = 0,
    progress: Callable[[int], object] | None = None,
    min_size: int | None = None,
    bound: str = "dise",
    rules: str = "paper",
    without: str | Iterable[str] = (),
    inprocessing: bool = True,
    containing: Vertex | Iterable[Vertex] = (),
    avoiding: Vertex | Iterable[Vertex] = (),
    weight: str | int | None = None,
    min_weight: float | None = None,
    mutual: bool = False,
    sheet: str | None = None,
) -> Account:
    """Account for a whole search: where DisePUB beats PUB, which rule prunes, and how loose ub is.

    The counts are exact, and the other figures come from a random sample of the nodes.

    Parameters
    ----------
    G, k
        The graph and k, as in `max_kplex`.
    time_limit, node_limit
        Stop counting after so many seconds or nodes, and account for those visited.
    sample
        How many nodes to draw. With 0 there are only counts.
    seed
        The same seed draws the same nodes from the same search.
    progress
        Called often with the number of nodes so far. It may raise to give up.
    min_size, bound, rules, without, inprocessing, containing, avoiding
        Which search, as in `Search`.
    weight, min_weight, mutual, sheet
        Which ties of `G` count as edges, as in `max_kplex`.

    Examples
    --------
    >>> import kplex, networkx as nx
    >>> account = kplex.why(nx.gnp_random_graph(22, 0.6, seed=3), k=3)
    >>> account.complete, any(row.only_dise for row in account.by_size)
    (True, True)
    >>> trial = account.try_score(lambda size, cost, room: -size)
    >>> len(trial.lost) > len(trial.gained)
    True
    """
    seconds = seconds_allowed(time_limit)
    most = UNLIMITED if node_limit is None else whole_number("node_limit", node_limit)
    for name, value in (("sample", sample), ("seed", seed)):
        if not isinstance(value, numbers.Integral) or value < 0:
            raise InputError(f"{name} must be a whole number of at least 0, not {value!r}")
    constraints = vertex_tuple(containing), vertex_tuple(avoiding)
    options = Options(k, bound, rules, inprocessing, rule_names(without), *constraints)
    graph, report = as_graph(G, weight, min_weight, mutual, sheet), progress or (lambda _: None)
    nodes = 1

    def poll() -> None:
        report(nodes)

    instance = Instance(graph, for_listing(options, min_size), poll)
    run = CountingRun(instance, int(sample), int(seed))
    root, began, stopped_by = explain(run.cursor), work_clock(), None
    while True:
        if nodes >= most:
            # The search may have just so many nodes, so see whether another follows.
            counts, only_dise = _counts_so_far(run, root)
            while not (is_over := run.advance(nodes)) and run.cursor.node < nodes:
                poll()
            stopped_by = None if is_over else "node limit"
            break
        is_over = run.advance(most - 1)
        nodes = run.cursor.node + 1
        poll()
        if is_over or work_clock() - began > seconds:
            counts, only_dise = _counts_so_far(run, root)
            stopped_by = None if is_over else "time limit"
            break
    spent = work_clock() - began

    drawn = sorted((p for p in run.reservoir.points if p.node < nodes), key=lambda p: p.node)
    sampled, true_best = [], {}
    for point in drawn:
        run.cursor.restore(point)
        if is_bounded(node := explain(run.cursor)):
            sampled.append(node)
            if (best := best_at_node(instance, node, _SECONDS_FOR_A_TRUE_BEST)).proven:
                true_best[node.node] = len(best.vertices)
        poll()
    reasons = {each.reason: _total(counts, each.reason) for each in counts}
    order = sorted(reasons, key=lambda reason: (-reasons[reason][0], reason))
    return Account(
        instance.options,
        nodes,
        stopped_by,
        tuple(_of_size(counts, size, only) for size, only in enumerate(only_dise)),
        {reason: reasons[reason][0] for reason in order},
        {reason: reasons[reason][1] for reason in order},
        measure(sampled, true_best, len(drawn), int(seed)),
        spent,
        tuple(sampled),
    )


def _counts_so_far(
    run: CountingRun, root: Explanation
) -> tuple[list[NodeCount], list[tuple[int, int]]]:
    """The run's counts with the root's, and `only_dise` for each size of S."""
    counts = [NodeCount(0, root.reason, root.verdict == "pruned", 1, 0), *run.counts()]
    return counts, [run.only_dise(size) for size in range(counts[-1].size + 1)]


def _total(counts: Sequence[NodeCount], reason: str | None = None) -> tuple[int, int]:
    """How many nodes the counts hold, of one reason or of all, and the first of them."""
    chosen = [each for each in counts if reason in (None, each.reason)]
    return sum(each.nodes for each in chosen), min((each.first for each in chosen), default=0)


def _of_size(counts: Sequence[NodeCount], size: int, only_dise: tuple[int, int]) -> SizeCounts:
    here = [each for each in counts if each.size == size]
    figures = {
        "nodes": _total(here),
        "pruned": _total([each for each in here if each.is_pruned]),
        "only_dise": only_dise,
    }
    nodes, pruned, only = (count for count, _ in figures.values())
    examples = {name: first for name, (count, first) in figures.items() if count}
    return SizeCounts(size, nodes, pruned, only, examples)
