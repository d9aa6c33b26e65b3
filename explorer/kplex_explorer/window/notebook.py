"""The library's answers as HTML for a notebook's output. The engine finds this by name."""

from html import escape

import numpy as np

from kplex.explain.account import Account
from kplex.explain.explanation import Explanation
from kplex.explain.steps import steps_of
from kplex.graph import Graph
from kplex.result import Result
from kplex.stepping.timeline import Timeline
from kplex.text import counted
from kplex_explorer.pictures.answer import AnswerScene, solution_of
from kplex_explorer.pictures.argument import argument_at, has_argument
from kplex_explorer.pictures.board import Board, StepCaption
from kplex_explorer.pictures.whereabouts import WhereaboutsScene
from kplex_explorer.session.headless import HeadlessSearch
from kplex_explorer.window.shared_page import finish_page, search_page, shared_page
from kplex_explorer.window.svg_file import account_svg, as_image, standalone

# Showing a value must not keep a notebook waiting.
_SECONDS = 2.0
_SIZE = (860, 480)


def explanation_html(e: Explanation) -> str:
    """A node's picture, with its full working folded away below."""
    board = _boards(e)[-1]
    assert board.main is not None
    title = None if has_argument(e) else f"Who is in S and C at node {e.node:,}?"
    source = f"{board.heading} · {board.status}"
    figure = standalone(board.main, e.sentence, source, title=title, size=_SIZE)
    account = f"<details><summary>The working</summary><pre>{escape(str(e))}</pre></details>"
    return as_image(figure, e.sentence) + account


def account_html(account: Account) -> str:
    """The picture of a whole search, with all its figures folded away below."""
    text = f"<details><summary>All the figures</summary><pre>{escape(str(account))}</pre></details>"
    return as_image(account_svg(account), account.sentence) + text


def result_html(result: Result, edges: bytes) -> str:
    """A picture of a result's k-plex. `edges` is two rows of int32: places in its vertices."""
    graph = Graph.from_indices(result.vertices, *np.frombuffer(edges, np.int32).reshape(2, -1))
    scene = AnswerScene(solution_of(graph, result.vertices), result.options.k, result.optimal)
    proof = "optimal" if result.optimal else f"not proven: at most {result.upper_bound}"
    facts = f"{result.options} · size {result.size}, {proof} · {counted(result.nodes, 'node')}"
    return as_image(standalone(scene, source=facts, size=_SIZE), facts)


def search_html(timeline: Timeline, here: Explanation) -> str:
    """A page in a frame, opened at the current node. The timeline is only read."""
    graph, options = timeline.instance.graph, timeline.instance.options
    if timeline.seconds <= _SECONDS:
        search = HeadlessSearch(graph, options, _SECONDS, at_least=timeline.visited - 1)
        page, _ = finish_page(search_page(search, [here.node], opening_node=here.node))
    else:
        note = f"This holds only the current node, out of {timeline.visited:,} so far."
        page = shared_page(_boards(here), note)
    return (
        '<div><iframe title="The search, step by step" sandbox="allow-scripts" '
        f'style="width:100%;height:620px;border:0" srcdoc="{escape(page)}"></iframe></div>'
    )


def _boards(e: Explanation) -> list[Board]:
    """A node's steps, with the pictures that need no graph."""
    steps = steps_of(e)
    return [
        Board(
            str(e.options),
            f"node {e.node:,} · lb {e.lb}",
            StepCaption(step.title, step.text),
            argument_at(e, steps, number) if has_argument(e) else WhereaboutsScene(e, (), None),
        )
        for number, step in enumerate(steps)
    ]
