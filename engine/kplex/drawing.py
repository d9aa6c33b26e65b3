"""`draw`, which writes a search as a page or a figure. The explorer package does the painting."""

import importlib
import numbers
import os
from collections.abc import Iterable
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING

from kplex.errors import InputError
from kplex.options import Options, positive_seconds, rule_names

if TYPE_CHECKING:
    from kplex.io.convert import GraphLike

PICTURES = ("argument", "graph", "tree")
DEFAULT_SECONDS = 20.0


def window_module(name: str) -> ModuleType:
    """Import a module of `kplex_explorer.window`. The engine reaches the explorer only here."""
    return importlib.import_module(f"kplex_explorer.window.{name}")


def draw(
    G: "GraphLike",
    k: int,
    output: str | os.PathLike[str],
    *,
    node: int | Iterable[int] | None = None,
    picture: str | None = None,
    dark: bool = False,
    time_limit: float = DEFAULT_SECONDS,
    force: bool = False,
    bound: str = "dise",
    rules: str = "paper",
    without: str | Iterable[str] = (),
    inprocessing: bool = True,
    weight: str | int | None = None,
    min_weight: float | None = None,
    mutual: bool = False,
    sheet: str | None = None,
) -> Path:
    """Write a search as a page to step through (.html), or one picture of it (.svg).

    Parameters
    ----------
    G
        The graph, in any form that `max_kplex` takes.
    k
        Each member may miss at most k − 1 of the others.
    output
        The file to write. Its suffix decides the format.
    node
        The number of the node to draw or, for a page, of those to include.
    picture
        "argument" (the bound's arithmetic), "graph" or "tree".
    dark
        Whether to use the dark colours.
    time_limit
        The most seconds to search.
    force
        Whether to replace a file that is not an unedited drawing.
    bound, rules, without, inprocessing
        How to search, as in `Search`.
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
    """
    from kplex.io.convert import as_graph

    options = Options(k, bound, rules, inprocessing, rule_names(without))
    nodes = [] if node is None else list(node) if isinstance(node, Iterable) else [node]
    if not all(isinstance(each, numbers.Integral) and int(each) >= 0 for each in nodes):
        raise InputError(f"a node's number must be a whole number of at least 0, not {node!r}")
    if picture not in (None, *PICTURES):
        raise InputError(f"the picture must be one of {', '.join(PICTURES)}, not {picture!r}")
    time_limit, nodes = positive_seconds(time_limit), list(map(int, nodes))
    drawing = window_module("draw").DrawRequest(output, nodes, picture, dark, force, "force=True")
    drawing.write(as_graph(G, weight, min_weight, mutual, sheet), options, time_limit)
    return Path(drawing.path)
