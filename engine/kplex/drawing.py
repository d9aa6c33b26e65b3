"""Pictures, in files and notebooks. The explorer paints them, and is loaded only then."""

import importlib
import numbers
import os
from collections.abc import Iterable
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING

from kplex.errors import InputError
from kplex.options import Options, rule_names

if TYPE_CHECKING:
    from kplex.io.convert import GraphLike

PICTURES = ("argument", "graph", "tree")
DEFAULT_SECONDS = 20.0


def surface(name: str) -> ModuleType:
    """The engine's one way up to the explorer."""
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
) -> Path:
    """Write a search as a page to step through (.html), or one picture of it (.svg).

    `node` is the node to draw or, for a page, those to include. `picture` is "argument", "graph"
    or "tree". Only with `force` is a file replaced that is not an unedited drawing. The other
    arguments are those of `Search`.

    >>> import networkx as nx, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     draw(nx.karate_club_graph(), 4, f"{folder}/bound.svg", node=1).name
    'bound.svg'
    """
    from kplex.io.convert import as_graph

    options = Options(k, bound, rules, inprocessing, rule_names(without))
    nodes = [] if node is None else list(node) if isinstance(node, Iterable) else [node]
    if not all(isinstance(each, numbers.Integral) and int(each) >= 0 for each in nodes):
        raise InputError(f"a node's number must be a whole number of at least 0, not {node!r}")
    if picture not in (None, *PICTURES):
        raise InputError(f"the picture must be one of {', '.join(PICTURES)}, not {picture!r}")
    if not (isinstance(time_limit, numbers.Real) and time_limit > 0):
        raise InputError(f"the time limit must be a number of seconds above 0, not {time_limit!r}")
    nodes = list(map(int, nodes))
    drawing = surface("draw").DrawRequest(output, nodes, picture, dark, force, "force=True")
    drawing.write(as_graph(G, weight, min_weight, mutual), options, time_limit)
    return Path(drawing.path)
