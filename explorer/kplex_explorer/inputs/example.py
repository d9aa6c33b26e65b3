"""A small graph with a k, an S and an lb, and what a lecturer has to say about it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

from kplex_explorer.inputs.typed_text import Edge

if TYPE_CHECKING:
    from kplex.graph import Graph

FORMAT, SUFFIX = "kplex-example", ".kplex"
# A new file has the first version, which every release reads. Lines of misses need the second.
FIRST_VERSION, MISSES_VERSION = 1, 2
MOST_VERTICES = 80
STAGES = ("graph", "candidates", "parts", "pub", "dise", "branch", "search")


@dataclass(frozen=True)
class ExampleQuestion:
    """A multiple-choice question in an example.

    It is asked at `stage` of the example's lesson. `right` is the index of the answer in `choices`,
    and `why` explains it.
    """

    text: str
    choices: tuple[str, ...]
    right: int
    stage: str = STAGES[-1]
    why: str = ""


@dataclass(frozen=True)
class Example:
    """A small teaching example, as the sandbox edits it and a .kplex file holds it.

    S need not be a k-plex. `captions` maps a stage of its lesson to the author's words. `text` is
    the file that it was read from, if any.
    """

    vertices: tuple[str, ...] = ()
    edges: tuple[Edge, ...] = ()
    k: int = 2
    S: tuple[str, ...] = ()
    lb: int = 0
    title: str = ""
    captions: Mapping[str, str] = field(default_factory=dict, hash=False)
    questions: tuple[ExampleQuestion, ...] = ()
    text: str = field(default="", compare=False, repr=False)

    @cached_property
    def graph(self) -> "Graph":
        from kplex.graph import Graph

        return Graph.from_edges(self.edges, self.vertices)
