"""The lesson's pages as written, and what one of them shows once the engine has run."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import TYPE_CHECKING

from kplex.explaining.steps import Step
from kplex.explaining.working import Vertices
from kplex.options import Options
from kplex_explorer.inputs.samples import find_sample
from kplex_explorer.inputs.texts import read_text
from kplex_explorer.pictures.argument import PartitionScene
from kplex_explorer.pictures.scene import Scene
from kplex_explorer.pictures.table import Table
from kplex_explorer.teaching.questions import Question

if TYPE_CHECKING:
    from kplex.graph import Graph


@dataclass(frozen=True)
class Page:
    """The fields are described at the top of `assets/text/lesson.toml`."""

    chapter: int
    title: str
    text: str
    exhibit: str
    notes: Mapping[str, str]
    hint: str = ""
    graph: str = "figure1"
    k: int = 0
    S: str = ""
    row: int = 0
    toggles: bool = False
    steps: bool = False
    code: tuple[int, ...] = ()

    @property
    def options(self) -> Options:
        sample = find_sample(self.graph)
        return Options(self.k or (sample.k if sample else 0))


@dataclass(frozen=True)
class Controls:
    """What the student has done to a page: the vertices chosen, and the row of the cursor."""

    S: Vertices
    row: int


@dataclass(frozen=True)
class Slide:
    """`case` chooses among the page's notes, and `facts` fill its placeholders."""

    scene: Scene
    facts: Mapping[str, object] = field(default_factory=dict)
    case: str = "always"
    table: Table | None = None
    partition: PartitionScene | None = None
    step: Step | None = None
    question: Question | None = None
    sandbox: "tuple[Graph, int, Vertices] | None" = None


def chapter_titles() -> list[str]:
    return [chapter["title"] for chapter in read_text("lesson")["chapters"]]


@cache
def all_pages() -> tuple[Page, ...]:
    return tuple(
        Page(number, **{**page, "code": tuple(page.get("code", ()))})
        for number, chapter in enumerate(read_text("lesson")["chapters"], 1)
        for page in chapter["pages"]
    )


def toggled(S: Vertices, vertex: object) -> Vertices:
    return tuple(v for v in S if v != vertex) if vertex in S else (*S, vertex)
