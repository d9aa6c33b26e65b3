"""From a page and its controls to its slide."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from string import Template

from kplex.explain.steps import Step
from kplex_explorer.inputs.example import Example
from kplex_explorer.pictures.board import Board, StepCaption
from kplex_explorer.teaching.lesson import (
    bound_slides,
    budget_slides,
    questions,
    reduction_slides,
    search_slides,
    set_slides,
)
from kplex_explorer.teaching.lesson.page_graph import PageGraph, lesson_graph
from kplex_explorer.teaching.lesson.pages import (
    LessonPage,
    PageControls,
    Slide,
    example_pages,
    note_of,
)

_MODULES = {"sets": set_slides, "bounds": bound_slides, "picks": bound_slides}
_MODULES |= {"reductions": reduction_slides, "searches": search_slides, "budgets": budget_slides}
_LARGEST_SANDBOX = 60


def slide_for(page: LessonPage, controls: PageControls) -> Slide:
    """A lecturer's questions come first, while the exhibit still hides its answers."""
    graph = page.example.graph if page.example else lesson_graph(page.graph)
    step = max(0, controls.step - len(page.questions))
    stage = PageGraph(graph, page.options.k, controls.S, controls.row, step, page.lb)
    module, name = page.exhibit.split(".")
    exhibit: Callable[[PageGraph], Slide] = getattr(_MODULES[module], name)
    slide = exhibit(stage)
    if controls.step < len(page.questions):
        slide = replace(
            slide, question=questions.written(page.questions[controls.step]), case="ask"
        )
    if page.code:
        slide = replace(slide, step=Step("lesson", page.title, "", page.code[0], page.code[1:]))
    if not slide.sandbox and stage.graph.vertex_count <= _LARGEST_SANDBOX:
        slide = replace(slide, sandbox=(stage.graph, stage.k, stage.S))
    facts = {**stage.facts(), **slide.facts, "prompt": slide.question and slide.question.prompt}
    return replace(slide, facts=facts)


def example_boards(example: Example) -> Iterator[Board]:
    """Every step of an example's lesson. The board after a question opens with its answer."""
    pages = example_pages(example)
    for number, page in enumerate(pages, 1):
        step, answer = 0, ""
        while True:
            slide = slide_for(page, PageControls(page.S, page.row, step))
            text, note = (
                Template(each.replace("*", "")).substitute(slide.facts)
                for each in (page.text, note_of(page, slide))
            )
            asked = questions.in_words(slide.question) if slide.question else ""
            lines = (answer, page.caption, text, "" if slide.case == "ask" else note, asked)
            saying = StepCaption(page.title, "\n".join(filter(None, lines)))
            status = f"page {number} of {len(pages)}"
            yield slide.board(example.title or "An example", status, saying)
            if not slide.question:
                break
            step, answer = step + 1, f"Answer: {slide.question.arithmetic}"
