"""From a page and its controls to its slide."""

from collections.abc import Callable
from dataclasses import replace

from kplex.explaining.steps import Step
from kplex_explorer.teaching.exhibits import bounds, picks, reductions, searches, sets
from kplex_explorer.teaching.exhibits.stage import Stage, lesson_graph
from kplex_explorer.teaching.pages import Controls, Page, Slide

_MODULES = {"sets": sets, "bounds": bounds, "picks": picks}
_MODULES |= {"reductions": reductions, "searches": searches}
_LARGEST_SANDBOX = 60


def slide_for(page: Page, controls: Controls) -> Slide:
    stage = Stage(lesson_graph(page.graph), page.options.k, controls.S, controls.row)
    module, name = page.exhibit.split(".")
    exhibit: Callable[[Stage], Slide] = getattr(_MODULES[module], name)
    slide = exhibit(stage)
    if page.code:
        slide = replace(slide, step=Step("lesson", page.title, "", page.code[0], page.code[1:]))
    if not slide.sandbox and stage.graph.vertex_count <= _LARGEST_SANDBOX:
        slide = replace(slide, sandbox=(stage.graph, stage.k, stage.S))
    return replace(slide, facts={**stage.facts(), **slide.facts})
