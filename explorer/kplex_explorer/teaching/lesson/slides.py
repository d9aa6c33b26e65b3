"""Makes the slide of a page, or all the slides of an example."""

from dataclasses import replace
from importlib import import_module

from kplex.explain.steps import Step
from kplex_explorer.teaching.lesson import questions
from kplex_explorer.teaching.lesson.page_graph import PageGraph, lesson_graph
from kplex_explorer.teaching.lesson.pages import (
    LessonPage,
    PageControls,
    Slide,
)

_LARGEST_SANDBOX = 60


def slide_for(page: LessonPage, controls: PageControls) -> Slide:
    """Runs the function that the page names, and adds what every slide has.

    An example file's own questions come first, while the slide still hides its answers.
    """
    graph = page.example.graph if page.example else lesson_graph(page.graph)
    step = max(0, controls.step - len(page.questions))
    page_graph = PageGraph(graph, page.options.k, controls.S, controls.row, step, page.lb)
    module, name = page.slide.split(".")
    slide: Slide = getattr(import_module(f"{__package__}.{module}"), name)(page_graph)
    if controls.step < len(page.questions):
        question = questions.from_example(page.questions[controls.step])
        slide = replace(slide, question=question, note="")
    if page.code:
        slide = replace(slide, step=Step("lesson", page.title, "", page.code[0], page.code[1:]))
    if not slide.sandbox and graph.vertex_count <= _LARGEST_SANDBOX:
        slide = replace(slide, sandbox=(graph, page_graph.k, controls.S))
    prompt = slide.question and slide.question.prompt
    return replace(slide, facts={**page_graph.facts(), **slide.facts, "prompt": prompt})
