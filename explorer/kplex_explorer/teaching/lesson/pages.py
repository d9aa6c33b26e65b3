"""The lesson's pages as written, and what one of them shows once the engine has run.

The page at which the lesson was left. Losing it never stops the lesson.
"""

import contextlib
import json
import os
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from kplex.errors import InputError
from kplex.explain.node_facts import Vertices
from kplex.explain.steps import Step
from kplex.io.atomic_write import write_whole
from kplex.options import Options
from kplex_explorer.inputs.bundled import read_text
from kplex_explorer.inputs.example import Example
from kplex_explorer.inputs.example import ExampleQuestion as WrittenQuestion
from kplex_explorer.inputs.samples import find_sample
from kplex_explorer.pictures.argument import ArgumentScene
from kplex_explorer.pictures.board import Board, StepCaption
from kplex_explorer.pictures.graph_scene import GraphScene
from kplex_explorer.pictures.table import TableScene
from kplex_explorer.pictures.whereabouts import WhereaboutsScene
from kplex_explorer.teaching.questions.question import Question

if TYPE_CHECKING:
    from kplex.graph import Graph


@dataclass(frozen=True)
class LessonPage:
    """The fields are described at the top of `assets/text/lesson.toml`."""

    chapter: int
    title: str
    text: str
    exhibit: str
    notes: Mapping[str, str]
    hint: str = ""
    graph: str = "figure1"
    k: int = 0
    S: tuple[str, ...] = ()
    lb: int = 0
    row: int = 0
    toggles: bool = False
    matrix: bool = False
    explores: bool = False
    code: tuple[int, ...] = ()
    stage: str = ""
    example: Example | None = None
    caption: str = ""
    questions: tuple[WrittenQuestion, ...] = ()

    @property
    def options(self) -> Options:
        sample = find_sample(self.graph)
        return Options(self.k or (sample.k if sample else 0))


@dataclass(frozen=True)
class PageControls:
    """What the student has done to a page. `step` counts the questions and steps gone by."""

    S: Vertices
    row: int
    step: int = 0


@dataclass(frozen=True)
class Slide:
    """`case` chooses among the page's notes, and `facts` fill its placeholders.

    A slide with a `question` is followed by another on the same page.
    """

    scene: GraphScene | None
    facts: Mapping[str, object] = field(default_factory=dict)
    case: str = "always"
    table: TableScene | None = None
    partition: ArgumentScene | None = None
    step: Step | None = None
    question: Question | None = None
    census: WhereaboutsScene | None = None
    sandbox: "tuple[Graph, int, Vertices] | None" = None

    def board(self, heading: str, status: str, saying: StepCaption) -> Board:
        pictures = (self.partition, self.census, self.scene, self.table)
        main, *beside = (picture for picture in pictures if picture is not None)
        return Board(heading, status, saying, main, tuple(beside))


def chapter_titles() -> list[str]:
    return [chapter["title"] for chapter in read_text("lesson")["chapters"]]


@cache
def all_pages() -> tuple[LessonPage, ...]:
    return tuple(
        _page(number, written)
        for number, chapter in enumerate(read_text("lesson")["chapters"], 1)
        for written in chapter["pages"]
    )


def example_pages(example: Example) -> tuple[LessonPage, ...]:
    """What was written for a stage that the example lacks goes on its last page."""
    if not example.vertices:
        raise InputError("the example has no vertices. Add some with `kplex sandbox`.")
    S, pages = example.S, [_page(1, written) for written in read_text("lesson")["example"]]
    edges = set(map(frozenset, example.edges))
    if not S or any(sum(frozenset((u, v)) not in edges for u in S) > example.k for v in S):
        pages = pages[:1]
    elif example.lb < len(S):
        pages = [page for page in pages if not page.exhibit.startswith("budgets.")]
    places = {page.stage: place for place, page in enumerate(pages)}

    def own(place: int, page: LessonPage) -> LessonPage:
        def is_here(stage: str) -> bool:
            return places.get(stage, len(pages) - 1) == place

        caption = " ".join(text for stage, text in example.captions.items() if is_here(stage))
        questions = tuple(each for each in example.questions if is_here(each.stage))
        page = replace(page, example=example, k=example.k, S=S, lb=example.lb, matrix=True)
        return replace(page, caption=caption, questions=questions)

    return tuple(own(place, page) for place, page in enumerate(pages))


def _page(chapter: int, written: Mapping[str, Any]) -> LessonPage:
    S, code = tuple(written.get("S", "").split()), tuple(written.get("code", ()))
    return LessonPage(chapter, **{**written, "S": S, "code": code})


def note_of(page: LessonPage, slide: Slide) -> str:
    return str({**read_text("lesson")["notes"], **page.notes}[slide.case])


def toggled(S: Vertices, vertex: object) -> Vertices:
    return tuple(v for v in S if v != vertex) if vertex in S else (*S, vertex)


_VERSION, _MOST_BYTES = 1, 4096


def bookmark_path() -> Path:
    from platformdirs import user_state_path

    return Path(os.environ.get("KPLEX_STATE") or user_state_path("kplex-explorer"), "lesson.json")


def saved_place() -> int:
    """Found by its title, so that adding pages moves nobody; failing that, by its chapter."""
    stored, pages = _stored(), all_pages()
    if stored.get("version") != _VERSION:
        return 0
    chapter = [i for i, page in enumerate(pages) if page.chapter == stored.get("chapter")]
    same = [i for i in chapter if pages[i].title == stored.get("title")]
    return (same or chapter or [0])[0]


def save_place(place: int) -> None:
    version, page, path = _stored().get("version"), all_pages()[place], bookmark_path()
    if isinstance(version, int) and version > _VERSION:
        return  # a newer release still needs what it wrote
    with contextlib.suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        stored = {"version": _VERSION, "chapter": page.chapter, "title": page.title}
        write_whole(path, json.dumps(stored) + "\n")


def _stored() -> dict[str, object]:
    with contextlib.suppress(OSError, ValueError, RecursionError):
        if bookmark_path().is_file():
            with bookmark_path().open("rb") as file:
                stored = json.loads(file.read(_MOST_BYTES))
            return stored if isinstance(stored, dict) else {}
    return {}
