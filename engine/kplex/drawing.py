"""`draw`, which writes an answer or a search as a figure or a page. The explorer paints it."""

import importlib
import numbers
import os
from collections.abc import Hashable, Iterable, Mapping
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Protocol

from kplex.errors import InputError
from kplex.options import Options, positive_seconds, rule_names, vertex_tuple, whole_number

if TYPE_CHECKING:
    from kplex.io.convert import GraphLike

PICTURES = ("answer", "argument", "graph", "tree", "account")
DEFAULT_SECONDS = 20.0


class _Found(Protocol):
    """A `Result` or `Groups`, which this module may not import."""

    @property
    def membership(self) -> Mapping[str, Mapping[Hashable, int]]: ...


def default_rules(picture: str | None, groups: int | None) -> str:
    """The rules for a drawing: the fast ones for the answer, and the paper's to show a search."""
    return "fast" if picture == "answer" or groups is not None else "paper"


def window_module(name: str) -> ModuleType:
    """Import a module of `kplex_explorer.window`. The engine reaches the explorer only here."""
    return importlib.import_module(f"kplex_explorer.window.{name}")


def draw(
    G: "GraphLike",
    k: int | _Found,
    output: str | os.PathLike[str],
    *,
    node: int | Iterable[int] | None = None,
    picture: str | None = None,
    groups: int | None = None,
    containing: Hashable | Iterable[Hashable] = (),
    avoiding: Hashable | Iterable[Hashable] = (),
    dark: bool = False,
    time_limit: float = DEFAULT_SECONDS,
    force: bool = False,
    bound: str = "dise",
    rules: str | None = None,
    without: str | Iterable[str] = (),
    inprocessing: bool = True,
    weight: str | int | None = None,
    min_weight: float | None = None,
    mutual: bool = False,
    sheet: str | None = None,
) -> Path:
    """Write a figure (.svg, .png) of an answer or a search, or a page to step through (.html).

    `draw(G, result, "group.png")` shows a result that you have inside its network, with names.
    `draw(G, k, "group.png", picture="answer")` searches first.

    Parameters
    ----------
    G
        The graph, in any form that `max_kplex` takes.
    k
        Each member may miss at most k − 1 of the others. Or, in its place, the `Result` or `Groups`
        of a search on `G`, which is drawn as the "answer" without searching again.
    output
        The file to write. Its suffix decides the format.
    node
        The number of the node to draw or, for a page, of those to include.
    picture
        "answer" (the group inside the network, for a report), or of the search: "argument" (the
        bound's arithmetic), "graph", "tree" or "account" (the figures of `why`).
    groups
        How many disjoint groups the answer shows, as in `max_kplex_groups`.
    containing, avoiding
        A vertex or several that the k-plex must hold, or must not.
    dark
        Whether to use the dark colours.
    time_limit
        The most seconds to search.
    force
        Whether to replace a file that is not an unedited drawing.
    bound, rules, without, inprocessing
        How to search, as in `max_kplex`. The rules are "fast" for the answer, else "paper".
    weight, min_weight, mutual, sheet
        Which ties of `G` count as edges, as in `max_kplex`.

    Returns
    -------
    Path
        The file that was written.

    Examples
    --------
    >>> import kplex, networkx as nx
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     kplex.draw(nx.karate_club_graph(), 4, f"{folder}/bound.svg", node=1).name
    'bound.svg'
    >>> G = nx.les_miserables_graph()
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     kplex.draw(G, kplex.max_kplex(G, 2), f"{folder}/group.png").name
    'group.png'
    """
    from kplex.io.convert import as_graph

    constraints = vertex_tuple(containing), vertex_tuple(avoiding)
    options = None
    if isinstance(k, numbers.Integral) or not hasattr(k, "membership"):
        rules = default_rules(picture, groups) if rules is None else rules
        k = whole_number("k", k)
        options = Options(k, bound, rules, inprocessing, rule_names(without), *constraints)
    elif picture not in (None, "answer") or groups is not None or any(constraints):
        raise InputError(
            "a result is drawn as it is. For another picture, groups, containing or avoiding, "
            "give k in its place"
        )
    else:
        picture = "answer"
    groups = None if groups is None else whole_number("groups", groups)
    nodes = [] if node is None else list(node) if isinstance(node, Iterable) else [node]
    if not all(isinstance(each, numbers.Integral) and int(each) >= 0 for each in nodes):
        raise InputError(f"a node's number must be a whole number of at least 0, not {node!r}")
    if picture not in (None, *PICTURES):
        raise InputError(f"the picture must be one of {', '.join(PICTURES)}, not {picture!r}")
    time_limit, nodes = positive_seconds(time_limit), list(map(int, nodes))
    drawing = window_module("draw").DrawRequest(
        output, nodes, picture, dark, force, "force=True", groups
    )
    graph = as_graph(G, weight, min_weight, mutual, sheet)
    if options is None:
        drawing.write_answer(graph, k)
    else:
        drawing.write(graph, options, time_limit)
    return Path(drawing.path)
