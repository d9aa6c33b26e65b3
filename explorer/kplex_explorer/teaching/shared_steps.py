"""The teaching steps of a shared page: a primer on the problem, and an example's lesson."""

from collections.abc import Iterator
from dataclasses import dataclass
from string import Template

from kplex.graph import Graph
from kplex_explorer.inputs.bundled import read_text
from kplex_explorer.inputs.example import Example
from kplex_explorer.pictures.board import Board, StepCaption
from kplex_explorer.teaching.lesson.page_graph import PageGraph
from kplex_explorer.teaching.lesson.pages import PageControls, example_pages, note_of
from kplex_explorer.teaching.lesson.slides import slide_for
from kplex_explorer.teaching.questions.question import Question

PRIMER_TITLE = "The maximum k-plex problem"
_PRIMER_K = 2


@dataclass(frozen=True)
class QuestionBoard(Board):
    """A board whose caption asks `question`, which the reader answers on the page."""

    question: Question | None = None


def primer_boards(for_search: bool) -> Iterator[Board]:
    """Steps that explain the problem, miss, lb and ub, and `for_search` also parts and dise."""
    primer = read_text("primer")
    graph = Graph.from_edges([(u, v) for u, v in primer["edges"]])
    for step in primer["steps"]:
        if for_search or not step.get("for_search"):
            scene = PageGraph(graph, _PRIMER_K, tuple(step["S"]), 0, 0, 0).scene()
            yield Board(PRIMER_TITLE, "", StepCaption(step["title"], step["text"]), scene)


def example_boards(example: Example) -> Iterator[Board]:
    """The primer, and then an example's lesson. Each text, note and question has its own board."""
    yield from primer_boards(for_search=False)
    heading = example.title or "An example"
    for page in example_pages(example):
        step = 0
        while True:
            slide = slide_for(page, PageControls(page.S, page.row, step))
            text, note = (
                Template(each.replace("*", "")).substitute(slide.facts)
                for each in (page.text, note_of(page, slide))
            )
            texts = [] if step else [page.caption, text]
            if slide.note or not slide.question:
                texts.append(note)
            for words in filter(None, texts):
                yield slide.board(heading, "", StepCaption(page.title, words))
            if not slide.question:
                break
            prompt = StepCaption(page.title, f"Your turn. {slide.question.prompt}")
            yield QuestionBoard(**vars(slide.board(heading, "", prompt)), question=slide.question)
            step += 1
