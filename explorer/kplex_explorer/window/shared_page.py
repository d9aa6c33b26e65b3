"""A search as one HTML file to step through, which holds all that it needs and makes no request.

`SharedPageContents` chooses the steps, and `SharedPage` paints and packs them.
"""

from __future__ import annotations

import base64
import gzip
import hashlib
import json
import re
from collections.abc import Callable, Collection, Generator, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from kplex.explain.sentences import vertices
from kplex.text import braced, counted
from kplex_explorer.pictures.board import Board, StepCaption
from kplex_explorer.session.commands.shrinking import has_waves
from kplex_explorer.session.scenes import ViewSubject
from kplex_explorer.teaching.questions.question import AnswerKind, Question
from kplex_explorer.window.page_html import NARROW, WIDE, asset, fragments, page_html, page_style
from kplex_explorer.window.painting.painter import SvgPainter
from kplex_explorer.window.painting.svg import safe, tag

if TYPE_CHECKING:
    from kplex_explorer.session.headless import HeadlessSearch

MOST_NODES_WHOLE = 60
# Each improvement of a large graph brings maps, which are most of a page's size.
_MOST_IMPROVEMENTS = 40
_SUBJECTS = {"graph": ViewSubject.NODE, "tree": ViewSubject.TREE}
_VERSION = 1
# Figures and their rasters recur from step to step, further apart than gzip can see.
_PIECE_BOUNDARY = re.compile(r'(?=<figure)|(data:image/png;base64,[^"]*)')


def search_page(
    search: HeadlessSearch,
    chosen: Sequence[int],
    picture: str | None = None,
    is_dark: bool = False,
    opening_node: int | None = None,
) -> Generator[str, None, tuple[str, str]]:
    """Search, and make the page. Returns its HTML, and a note on what it holds.

    Between slices of work it yields what it is doing. The `chosen` nodes get all their steps.
    The page opens at `opening_node`, or else at the primer that comes before the search.
    """
    from kplex_explorer.teaching.shared_steps import PRIMER_TITLE, primer_boards

    for _ in search.search_ahead(chosen):
        yield f"searching · {search.timeline.visited:,} nodes"
    contents = SharedPageContents(search, chosen, _SUBJECTS.get(picture or ""))
    page, primer = SharedPage(most_beside_on_phone=0), list(primer_boards(for_search=True))
    for board in primer:
        page.add(board)
    yield "laying the graph out"
    for count, board in enumerate(contents.boards(), 1):
        page.add(board)
        yield f"painting step {count:,}"
    start = 0 if opening_node is None else len(primer) + contents.places[opening_node]
    chapters = {0: PRIMER_TITLE} | {len(primer) + at: t for at, t in contents.chapters.items()}
    return page.html(contents.note, chapters, start, is_dark), contents.note


def finish_page(
    work: Generator[str, None, tuple[str, str]],
    report: Callable[[str], object] = lambda doing: None,
) -> tuple[str, str]:
    """Run `search_page` to its end, passing what it says about its progress to `report`."""
    try:
        while True:
            report(next(work))
    except StopIteration as end:
        page, note = end.value
        return page, note


def shared_page(boards: Iterable[Board], note: str = "", is_dark: bool = False) -> str:
    """The HTML of a page that steps through the given boards."""
    page = SharedPage()
    for board in boards:
        page.add(board)
    return page.html(note, is_dark=is_dark)


class SharedPageContents:
    """Chooses the steps of a search that a page holds, and says what it leaves out.

    A small search is held whole, and of a large one the root, the improvements and the `chosen`
    nodes. `subject` is the main picture at a node's steps. `boards` fills `chapters` and `places`.
    """

    def __init__(
        self, search: HeadlessSearch, chosen: Collection[int], subject: ViewSubject | None = None
    ) -> None:
        self._search, self._chosen, self._subject = search, frozenset(chosen), subject
        timeline = search.timeline
        self._is_whole = timeline.finished and timeline.visited <= MOST_NODES_WHOLE
        self._improvements = timeline.improvements[-_MOST_IMPROVEMENTS:]
        self.chapters: dict[int, str] = {}
        """Titles, by the place of their first board."""
        self.places: dict[int, int] = {}
        """For each node that the page holds, the place of its first board."""

    @property
    def note(self) -> str:
        """The sentence that tells the reader how much of the search the page holds."""
        timeline = self._search.timeline
        if self._is_whole:
            return f"This is the whole search: {counted(timeline.visited, 'node')}."
        held, found = ["the shrinking"], len(timeline.improvements)
        if found > len(self._improvements):
            held.append(f"the last {len(self._improvements)} of {found} improvements")
        elif found:
            held.append(counted(found, "improvement"))
        if chosen := self._chosen - {0}:
            held.append(counted(len(chosen), "chosen node"))
        left_out = timeline.visited - len(self._nodes)
        end = "the answer" if timeline.finished else "the best so far"
        note = (
            f"This holds {', '.join(held)} and {end}. "
            f"It leaves out {left_out:,} of {counted(timeline.visited, 'node')}."
        )
        return note if timeline.finished else f"{note} {self._stop}"

    def boards(self) -> Iterator[Board]:
        search, place, previous = self._search, 0, -1
        search.lay_out()
        for node in self._nodes:
            search.go_to_verdict(node)
            self.chapters[place], self.places[node] = self._title(), place
            for board in self._of_node():
                if skipped := node - previous - 1:
                    hint = f"{counted(skipped, 'node')} before this one left out"
                    board = replace(board, caption=replace(board.caption, hint=hint))
                place, previous = place + 1, node - 1
                yield board
            previous = node
        self.chapters[place] = "The answer" if search.timeline.finished else "The best so far"
        yield self._ending()

    @property
    def _nodes(self) -> list[int]:
        every = range(self._search.timeline.visited if self._is_whole else 1)
        return sorted({*every, *self._improvements, *self._chosen})

    @property
    def _stop(self) -> str:
        return f"The search was stopped by its time limit of {self._search.seconds:g} s."

    def _title(self) -> str:
        e = self._search.explanation
        if e.node == 0:
            return "The first solution and the shrinking"
        verdict = f"lb rises to {e.next_lb}" if e.solution else e.verdict
        verdict += " by local search" * bool(e.local_round)
        return f"Node {e.node:,}: {verdict}"

    def _of_node(self) -> Iterator[Board]:
        """The current node's boards: its reductions, and all its steps or the decisive one."""
        search = self._search
        node = search.explanation.node
        is_in_full = self._is_whole or node == 0 or node in self._chosen
        for number, step in enumerate(search.steps):
            search.step_number = number
            if done := step.round:
                if not has_waves(search, search.rounds_until(done.lb, 1) - 1):
                    yield search.board()
                elif done.number == 1:
                    yield from search.waves(done.lb)
            elif step.kind == ("local" if search.explanation.local_round else "verdict") or (
                is_in_full and step.kind != "optimal"
            ):
                yield search.board(self._subject)

    def _ending(self) -> Board:
        search = self._search
        search.go_to_end()
        board = search.board(ViewSubject.ANSWER)
        if search.timeline.finished:
            return board
        best = search.instance.solution(search.instance.lb)
        text = (
            f"{self._stop} The best after {counted(search.timeline.visited, 'node')} has "
            f"{vertices(len(best))}, and a larger one may exist: {braced(best, 12)}."
        )
        return replace(board, caption=StepCaption("Not proven", text))


class SharedPage:
    """Builds a page's HTML. Each board is painted as it is added, for a wide screen and a phone."""

    def __init__(self, most_beside_on_phone: int = NARROW.most_beside) -> None:
        narrow = replace(NARROW, most_beside=most_beside_on_phone)
        self._layouts = {"wide": (WIDE, SvgPainter()), "narrow": (narrow, SvgPainter())}
        self._questions: dict[int, dict[str, object]] = {}
        self._pieces: dict[str, int] = {}
        self._steps: list[dict[str, dict[str, list[int]]]] = []
        self._titles: list[str] = []
        self._heading = ""

    def add(self, board: Board) -> None:
        from kplex_explorer.teaching.shared_steps import QuestionBoard

        if isinstance(board, QuestionBoard) and board.question:
            self._questions[len(self._steps)] = _question_data(board.question)
        step = {}
        for name, (layout, painter) in self._layouts.items():
            painted = fragments(board, painter, layout)
            step[name] = {slot: self._numbered(html) for slot, html in painted.items()}
        self._steps.append(step)
        self._titles.append(board.caption.title)
        self._heading = board.heading

    def html(
        self,
        note: str = "",
        chapters: Mapping[int, str] | None = None,
        start: int = 0,
        is_dark: bool = False,
    ) -> str:
        """The finished page, opening at board `start`, with `note` always in view.

        `chapters` has the titles for the contents, by board. Without it, each new title starts one.
        """
        content = {"version": _VERSION, "pieces": list(self._pieces), "steps": self._steps}
        content |= {"start": start, "dark": is_dark, "questions": self._questions}
        packed = gzip.compress(json.dumps(content, separators=(",", ":")).encode(), 6, mtime=0)
        data = tag("script", _base64(packed), type="application/octet-stream", id="steps")
        code = asset("board.js") + asset("shared.js")
        policy = (
            "default-src 'none'; img-src data:; style-src 'unsafe-inline'; "
            f"script-src 'sha256-{_base64(hashlib.sha256(code.encode()).digest())}'"
        )
        head = f'<meta http-equiv="Content-Security-Policy" content="{policy}">'
        head += tag("style", page_style(), asset("shared.css"))
        titles = self._titles
        firsts = {at: title for at, title in enumerate(titles) if not at or title != titles[at - 1]}
        controls = self._controls(note, chapters or firsts)
        return page_html(self._heading, head, data + tag("script", code), controls)

    def _numbered(self, html: str) -> list[int]:
        """HTML as the numbers of its pieces, so that a piece that recurs is stored once."""
        pieces = filter(None, _PIECE_BOUNDARY.split(html))
        return [self._pieces.setdefault(each, len(self._pieces)) for each in pieces]

    def _controls(self, note: str, chapters: Mapping[int, str]) -> str:
        contents = (tag("option", safe(title), value=str(at)) for at, title in chapters.items())
        return (
            tag("div", "", id="choices")
            + tag("p", "", id="feedback", aria_live="polite")
            + tag("button", "← Back", id="back")
            + tag("button", "Next →", id="next")
            + f'<input id="slider" type="range" max="{len(self._steps) - 1}" aria-label="Step">'
            + tag("output", id="place")
            + tag("select", *contents, id="contents", aria_label="Contents")
            + tag("p", safe(note), id="note")
            + tag("noscript", "Open this page in a browser that runs JavaScript to see its steps.")
        )


def _question_data(question: Question) -> dict[str, object]:
    """A question for `shared.js`, which accepts any `wanted` choices out of those in `right`.

    A number to type becomes a choice. `slips` pairs wrong sets of choices with their likely cause.
    """
    if question.kind is AnswerKind.NUMBER:
        question = question.as_choices()

    def places(answer: object) -> list[object]:
        return [*sorted(answer)] if isinstance(answer, frozenset) else [answer]

    return {
        "choices": question.choices,
        "right": sorted(question.right),
        "wanted": len(places(question.solution)),
        "marks": question.kind is AnswerKind.MARK,
        "slips": [(places(wrong), cause) for wrong, cause in question.slips],
        "arithmetic": question.explanation,
    }


def _base64(data: bytes) -> str:
    return base64.b64encode(data).decode()
