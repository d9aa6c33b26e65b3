"""The lesson's pages as they are written, and the bookmark of the page where it was left.

A bookmark that cannot be read or written never stops the lesson.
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
from kplex.kplex_check import missing_too_many
from kplex.options import Options
from kplex_explorer.inputs.bundled import read_text
from kplex_explorer.inputs.example import Example, ExampleQuestion
from kplex_explorer.inputs.samples import find_sample
from kplex_explorer.pictures.argument import ArgumentScene
from kplex_explorer.pictures.board import Board, StepCaption
from kplex_explorer.pictures.graph_scene import GraphScene
from kplex_explorer.pictures.table import TableScene
from kplex_explorer.pictures.whereabouts import WhereaboutsScene
from kplex_explorer.teaching.questions.question import Question

if TYPE_CHECKING:
    from kplex.graph import Graph


_BOOKMARK_VERSION, _MOST_BOOKMARK_BYTES = 1, 4096


@dataclass(frozen=True)
class LessonPage:
    """One page as it is written, before the engine has filled in its numbers.

    Most fields are described at the top of `assets/text/lesson.toml`. `example`, `caption` and
    `questions` come from an example file that is run as a lesson.
    """

    chapter: int
    title: str
    text: str
    slide: str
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
    questions: tuple[ExampleQuestion, ...] = ()

    @property
    def options(self) -> Options:
        sample = find_sample(self.graph)
        return Options(self.k or (sample.k if sample else 0))


@dataclass(frozen=True)
class PageControls:
    """What the student has changed on a page: S, the cursor's row, and the questions gone by."""

    S: Vertices
    row: int
    step: int = 0


@dataclass(frozen=True)
class Slide:
    """What a page shows at one moment: its pictures, and the `facts` that fill its placeholders.

    `note` names the note beneath. By default that is "ask" if there is a `question`, and otherwise
    "always". A slide with a question is followed by another on the same page. `step` lights the
    pseudocode, and `sandbox` is the graph, k and S that `s` opens.
    """

    scene: GraphScene | None
    facts: Mapping[str, object] = field(default_factory=dict)
    note: str = ""
    table: TableScene | None = None
    partition: ArgumentScene | None = None
    step: Step | None = None
    question: Question | None = None
    whereabouts: WhereaboutsScene | None = None
    sandbox: "tuple[Graph, int, Vertices] | None" = None

    def board(self, heading: str, status: str, caption: StepCaption) -> Board:
        """The slide as the browser window and a shared page show it."""
        pictures = (self.partition, self.whereabouts, self.scene, self.table)
        main, *beside = (picture for picture in pictures if picture is not None)
        return Board(heading, status, caption, main, tuple(beside))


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
    """The pages of a lesson on an example, with its own captions and questions.

    Pages that need a k-plex S, or an lb, are left out if it has none. What was written for them
    goes on the last page.
    """

    if not example.vertices:
        raise InputError("the example has no vertices. Add some with `kplex sandbox`.")
    S, pages = example.S, [_page(1, written) for written in read_text("lesson")["example"]]
    if not S or missing_too_many(example.graph, S, example.k):
        pages = pages[:1]
    elif example.lb < len(S):
        pages = [page for page in pages if not page.slide.startswith("budget_slides.")]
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
    """The text of the note under a slide, with its placeholders still to fill."""
    name = slide.note or ("ask" if slide.question else "always")
    return str({**read_text("lesson")["notes"], **page.notes}[name])


def bookmark_path() -> Path:
    from platformdirs import user_state_path

    return Path(os.environ.get("KPLEX_STATE") or user_state_path("kplex-explorer"), "lesson.json")


def saved_place() -> int:
    """The index of the bookmarked page, or 0.

    The page is found by its title, so that adding or moving pages moves nobody. The chapter
    decides between pages of one title, and stands in for a title that is gone.
    """
    stored, pages = _read_bookmark(), all_pages()
    if stored.get("version") != _BOOKMARK_VERSION:
        return 0
    chapter = [i for i, page in enumerate(pages) if page.chapter == stored.get("chapter")]
    titled = [i for i, page in enumerate(pages) if page.title == stored.get("title")]
    return ([i for i in titled if i in chapter] or titled or chapter or [0])[0]


def save_place(place: int) -> None:
    """Bookmarks the page with this index."""
    version, page, path = _read_bookmark().get("version"), all_pages()[place], bookmark_path()
    if isinstance(version, int) and version > _BOOKMARK_VERSION:
        return  # a newer release still needs what it wrote
    with contextlib.suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        stored = {"version": _BOOKMARK_VERSION, "chapter": page.chapter, "title": page.title}
        write_whole(path, json.dumps(stored) + "\n")


def _read_bookmark() -> dict[str, object]:
    with contextlib.suppress(OSError, ValueError, RecursionError):
        if bookmark_path().is_file():
            with bookmark_path().open("rb") as file:
                stored = json.loads(file.read(_MOST_BOOKMARK_BYTES))
            return stored if isinstance(stored, dict) else {}
    return {}
