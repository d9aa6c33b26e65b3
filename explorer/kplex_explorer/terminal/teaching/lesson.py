"""The lesson's screen: a page of text over a live picture."""

from collections import defaultdict
from dataclasses import replace
from functools import partial
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Container, Horizontal, Vertical
from textual.content import Content
from textual.widgets import Footer, Static

from kplex_explorer.inputs.bundled import read_text
from kplex_explorer.inputs.example import Example
from kplex_explorer.inputs.sources import GraphSource, SearchRequest
from kplex_explorer.pictures.board import Board
from kplex_explorer.pictures.choose_graph_picture import GraphPictureChooser
from kplex_explorer.pictures.miss_matrix import MissMatrix
from kplex_explorer.pictures.roles import IN_S, Role
from kplex_explorer.pictures.table import TableScene, TableSceneRow
from kplex_explorer.teaching.lesson.pages import (
    LessonPage,
    PageControls,
    Slide,
    all_pages,
    chapter_titles,
    example_pages,
    note_of,
)
from kplex_explorer.teaching.sandbox import toggled
from kplex_explorer.terminal.dialogs.question import QuestionDialog
from kplex_explorer.terminal.painting.canvas import Canvas
from kplex_explorer.terminal.painting.miss_matrix import paint_misses
from kplex_explorer.terminal.palette import Palette
from kplex_explorer.terminal.teaching.base_screen import (
    ExploreRequested,
    PageOpened,
    TeachingScreen,
    caption_of,
    filled,
)
from kplex_explorer.terminal.teaching.sandbox import SandboxScreen
from kplex_explorer.terminal.widgets.argument_view import ArgumentView
from kplex_explorer.terminal.widgets.graph_view import GraphView, VertexSelected
from kplex_explorer.terminal.widgets.pseudocode_view import PseudocodeView
from kplex_explorer.terminal.widgets.table_view import RowClicked, TableView
from kplex_explorer.terminal.widgets.whereabouts_view import WhereaboutsView
from kplex_explorer.terminal.window_source import BoardChanged

# A narrower legend has no room to say that rows are left out.
_WIDTH_FOR_A_LEGEND = 30
_FEW_COLUMNS = 8


def _in_fixed_order(misses: MissMatrix) -> MissMatrix:
    """The matrix with S first and rows by name, so that they stay put between pages.

    If S has several members, only their columns are kept.
    """
    dots = misses.vertices
    rows = sorted(range(len(dots)), key=lambda r: (dots[r].role not in IN_S, str(dots[r].label)))
    members = [row for row in rows if dots[row].role in IN_S]
    kept = members if len(members) > 1 else [row for row in rows if row in misses.columns]
    columns = [misses.columns.index(row) for row in kept]
    return MissMatrix(
        tuple(dots[row] for row in rows),
        tuple(map(rows.index, kept)),
        misses.missing[rows][:, columns],
        misses.cut[rows][:, columns],
        None if misses.subject is None else rows.index(misses.subject),
    )


class LessonGraphView(GraphView):
    """The lesson's graph pane, which can draw even a small graph as a matrix of misses."""

    _is_matrix = False

    def choose_matrix(self, is_matrix: bool) -> None:
        self.border_title = "Misses" if is_matrix else "Graph"
        if is_matrix != self._is_matrix:
            self._is_matrix, self.scene = is_matrix, None

    def draw(self, width: int, height: int, palette: Palette) -> Canvas:
        # Given no room for links, the chooser answers with the matrix.
        misses = self._is_matrix and self.scene and GraphPictureChooser().choose(self.scene, 0)
        if not isinstance(misses, MissMatrix):
            return super().draw(width, height, palette)
        self._picture = paint_misses(_in_fixed_order(misses), width, height, palette, self._scroll)
        hidden = len(misses.vertices) - len(set(self._picture.targets.values()))
        if hidden and width < _WIDTH_FOR_A_LEGEND:
            words = f"{hidden} not shown".ljust(width)
            self._picture.canvas.write(0, height - 1, words, palette.muted)
        return self._picture.canvas


def _slide_for(page: LessonPage, controls: PageControls) -> Slide:
    """Calls `slide_for`, importing it on the engine's thread because that loads numba."""
    from kplex_explorer.teaching.lesson.slides import slide_for

    return slide_for(page, controls)


class _LessonQuestionDialog(QuestionDialog):
    """A question that `esc` skips."""

    LEAVING = "esc skip"


class LessonScreen(TeachingScreen):
    """Shows the lesson, or a lesson on `example`, a page at a time.

    `place` is the page's index. `slide` is None from the turn of a page until the engine has
    answered.
    """

    TEXT = "lesson"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("right", "go_on", "next", tooltip="next question, step or page"),
        Binding("left,pageup", "turn(-1)", "back", tooltip="previous page"),
        Binding("pagedown", "turn(1)", show=False),
        Binding("home", "start_again", "start again", show=False),
        Binding("r", "redo", "do this page again", show=False),
        Binding("c", "code", "code", tooltip="show or hide the pseudocode"),
        Binding("down", "move(1)", show=False),
        Binding("up", "move(-1)", show=False),
        Binding("space", "toggle_vertex", show=False),
        Binding("enter", "go", show=False),
        Binding("s", "sandbox", "sandbox"),
        *(
            Binding(
                str(number),
                f"chapter({number})",
                "chapter",
                show=number == 1,
                key_display=f"1-{len(chapter_titles())}" if number == 1 else None,
                tooltip=f"chapter {number}: {title}",
            )
            for number, title in enumerate(chapter_titles(), 1)
        ),
    ]

    def __init__(self, place: int = 0, example: Example | None = None) -> None:
        super().__init__()
        self.place, self.controls, self.example = place, PageControls((), 0), example
        self.pages = example_pages(example) if example else all_pages()
        self._titles = [example.title or "An example"] if example else chapter_titles()
        self._steps: dict[int, int] = {}
        self._shows_code = False
        self.slide: Slide | None = None
        self._is_waiting = True
        self._enabled_actions = {"code": False, "chapter": not example}
        self._heading, self._progress = Static(id="heading"), Static(id="progress")
        self._text, self._hint = Static(id="text"), Static(id="hint")
        self._chapters = TableView(id="chapters", classes="pane")
        self._graph, self._table = LessonGraphView(classes="pane"), TableView(classes="pane")
        self._whereabouts = WhereaboutsView(classes="pane")
        self._partition, self._code = ArgumentView(classes="pane"), PseudocodeView(classes="pane")
        self._pictures = Horizontal(id="pictures")

    @property
    def page(self) -> LessonPage:
        return self.pages[self.place]

    def compose(self) -> ComposeResult:
        yield Horizontal(self._heading, self._progress, id="top")
        with Horizontal():
            yield self._chapters
            with Vertical(id="page"):
                yield self._text
                with self._pictures:
                    yield self._graph
                    figures = (self._table, self._partition, self._whereabouts, self._code)
                    yield Container(*figures, id="figures")
                yield self.note
                yield self._hint
        yield Footer(show_command_palette=False)

    def on_mount(self) -> None:
        self._whereabouts.border_title = "Where is everyone?"
        self.set_class(bool(self.example), "-example")
        self._open(self.place)

    def board(self) -> Board | None:
        if not (self.slide or self._is_waiting):
            return None
        page, status = self.page, self._progress_dots().plain.replace("  ", " · ")
        heading = f"{page.chapter} · " * (not self.example) + self._titles[page.chapter - 1]
        caption = caption_of(page.title, str(self._hint.content), self._text, self.note)
        return (self.slide.board if self.slide else Board)(heading, status, caption)

    def tell_of_compiling(self, notice: str) -> None:
        super().tell_of_compiling(notice)
        if notice and not self.slide:
            self._show_words_alone()

    def action_go_on(self) -> None:
        if self.slide and self.slide.question:
            self.app.push_screen(_LessonQuestionDialog(self.slide.question), self._answered)
        else:
            self.action_turn(1)

    def action_turn(self, by: int) -> None:
        if 0 <= self.place + by < len(self.pages):
            self._open(self.place + by)

    def action_chapter(self, number: int) -> None:
        self._open(next(i for i, page in enumerate(self.pages) if page.chapter == number))

    def action_start_again(self) -> None:
        self._steps.clear()
        self._open(0)

    def action_redo(self) -> None:
        self._steps.pop(self.place, None)
        self._open(self.place)

    def action_code(self) -> None:
        self._shows_code = not self._shows_code
        if self.slide:
            self._show(self.slide)

    def action_move(self, by: int) -> None:
        if self.slide and self.slide.table and not self.slide.question:
            self._set_controls(replace(self.controls, row=self.controls.row + by))

    def action_toggle_vertex(self) -> None:
        if self.slide and self.slide.scene and self.page.toggles and not self.slide.question:
            labels = self.slide.scene.graph.labels
            vertex = labels[self.controls.row % len(labels)]
            self._set_controls(replace(self.controls, S=toggled(self.controls.S, vertex)))

    def action_go(self) -> None:
        if self.page.explores:
            request = SearchRequest(GraphSource(self.page.graph), self.page.options)
            self.post_message(ExploreRequested(request))
        elif self.slide and self.slide.question:
            self.action_go_on()

    def action_sandbox(self) -> None:
        if self.slide and self.slide.sandbox:
            self.app.push_screen(SandboxScreen(*self.slide.sandbox))

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        return self._enabled_actions.get(action, True)

    def on_row_clicked(self, message: RowClicked) -> None:
        if message.view is self._chapters:
            self.action_chapter(message.place + 1)
        elif self.slide:
            self._point_at(message.place)

    def on_vertex_selected(self, message: VertexSelected) -> None:
        message.stop()
        if self.slide and self.slide.scene and self.page.toggles:
            self._point_at(self.slide.scene.graph.index_of(message.vertex))

    def _point_at(self, row: int) -> None:
        if self.slide and not self.slide.question:
            self._set_controls(replace(self.controls, row=row))
            self.action_toggle_vertex()

    def _answered(self, _: object) -> None:
        """Moves past a question, which shows its answer even if it was skipped."""
        self.slide, self._steps[self.place] = None, self.controls.step + 1
        self._set_controls(replace(self.controls, step=self._steps[self.place]))

    def _open(self, place: int) -> None:
        self.place, self.slide = place, None
        if not self.example:
            self.post_message(PageOpened(place))
        page, titles = self.page, self._titles
        lead = titles[0] if self.example else page.chapter
        self._heading.update(Content.assemble((f"{lead}  ", "$accent"), page.title))
        self._progress.update(self._progress_dots())
        rows = tuple(
            TableSceneRow((number, title), Role.OTHER if number <= page.chapter else Role.DROPPED)
            for number, title in enumerate(titles, 1)
        )
        self._chapters.show(TableScene("Chapters", ("", ""), rows, page.chapter - 1))
        if self._is_waiting:
            self._show_words_alone()
        self._set_controls(PageControls(page.S, page.row, self._steps.get(place, 0)))

    def _progress_dots(self) -> Content:
        chapter = self.page.chapter
        places = [i for i, page in enumerate(self.pages) if page.chapter == chapter]
        dots = " ".join("●" if place <= self.place else "○" for place in places)
        where = "" if self.example else f"  chapter {chapter} of {len(self._titles)}"
        return Content.assemble((dots, "$accent"), where)

    def _set_controls(self, controls: PageControls) -> None:
        self.controls = controls
        self.engine.run(partial(_slide_for, self.page, controls), self._show)

    def _show_words_alone(self) -> None:
        """Shows the page's text with no picture, during a long wait for the engine."""
        self._is_waiting, self._pictures.visible = True, False
        self._text.update(filled(self.page.text, defaultdict(lambda: "…")))
        self._hint.update()
        self.post_message(BoardChanged())

    def _show(self, slide: Slide) -> None:
        self.slide, self._is_waiting, page = slide, False, self.page
        caption = Content.styled(f"{page.caption}\n" * bool(page.caption), "italic")
        self._text.update(caption + filled(page.text, slide.facts))
        self.show_note(filled(note_of(page, slide), slide.facts))
        hint = read_text("lesson")["hints"]["question"] if slide.question else page.hint
        self._hint.update(filled(hint, slide.facts))
        self._graph.choose_matrix(page.matrix)
        if slide.scene:
            self._graph.show(slide.scene)
        if slide.whereabouts:
            self._whereabouts.show(slide.whereabouts)
        self._table.show(slide.table)
        self._partition.show(slide.partition)
        self._code.show(slide.step)
        has_code = self._shows_code and bool(slide.step)
        has_room = self.has_class("-tall") or not has_code
        self._graph.display, self._code.display = bool(slide.scene), has_code
        self._table.display = bool(slide.table) and has_room
        self._partition.display = bool(slide.partition) and has_room
        self._whereabouts.display = bool(slide.whereabouts)
        has_numbers = bool(slide.table or slide.partition or slide.whereabouts)
        self._pictures.set_class(has_numbers and has_code, "-crowded")
        self._pictures.set_class(not has_numbers and not has_code, "-graph-only")
        self._pictures.set_class(bool(slide.partition), "-matrix")
        is_long = bool(slide.partition and len(slide.partition.working.C) > _FEW_COLUMNS)
        self._pictures.set_class(is_long, "-long")
        self._pictures.visible = True
        # Rebuilding the footer takes longer than all the rest.
        enabled = {
            **self._enabled_actions,
            "code": bool(slide.step),
            "sandbox": bool(slide.sandbox),
        }
        if enabled != self._enabled_actions:
            self._enabled_actions = enabled
            self.refresh_bindings()
