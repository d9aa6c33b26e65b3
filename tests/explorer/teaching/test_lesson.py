import json
import subprocess
import sys
import threading
from dataclasses import replace
from itertools import count
from pathlib import Path

import pytest

from kplex_explorer.inputs.example_file import read_example
from kplex_explorer.inputs.samples import find_sample
from kplex_explorer.inputs.sources import FileAccess
from kplex_explorer.teaching.lesson.pages import (
    PageControls,
    all_pages,
    bookmark_path,
    example_pages,
    note_of,
    save_place,
    saved_place,
)
from kplex_explorer.teaching.lesson.slides import slide_for
from kplex_explorer.teaching.questions.question import AnswerKind, choosing
from kplex_explorer.teaching.shared_steps import QuestionBoard, example_boards
from kplex_explorer.terminal.app import KplexApp
from kplex_explorer.terminal.dialogs.question import QuestionDialog
from kplex_explorer.terminal.teaching import lesson as lesson_module
from kplex_explorer.terminal.teaching.base_screen import filled
from kplex_explorer.terminal.teaching.lesson import LessonScreen
from kplex_explorer.terminal.teaching.sandbox import SandboxScreen

pytestmark = pytest.mark.slow

EXAMPLE = read_example(Path(__file__).with_name("version1.kplex"))


def slides_of(page):
    for step in count():
        yield (slide := slide_for(page, PageControls(page.S, page.row, step)))
        if not slide.question:
            return


def slides_on(title):
    return list(slides_of(next(page for page in all_pages() if page.title == title)))


def facts_on(title):
    return slides_on(title)[-1].facts


async def test_every_page_fits_and_one_opens_the_explorer(size, settle, shown):
    app = KplexApp(lesson=True)
    async with app.run_test(size=size) as pilot:
        lesson = app.screen
        for page in all_pages():
            await settle(pilot)
            assert lesson.page is page
            for name in ("#text", "#note", "#hint"):
                widget = lesson.query_one(name)
                assert shown(widget) == " ".join(widget.content.plain.split()), page.title
            assert lesson.query_one("#pictures").size.height >= 11, page.title
            assert not lesson.query_one("PseudocodeView").display
            await pilot.press("pagedown")
        await pilot.press("left", "enter")
        request = app.explorer.link.request
        assert (request.source.name, request.options.k) == ("tiny", find_sample("tiny").k)


@pytest.mark.parametrize("page", all_pages(), ids=lambda page: page.title)
def test_every_row_of_a_page_has_a_note_that_fits(page):
    *asking, last = slides_of(page)
    rows = range(len(last.table.rows)) if last.table else [page.row]
    sets = [page.S, (), tuple(last.scene.graph.labels)] if page.toggles else [page.S]
    later = (slide_for(page, PageControls(S, row, len(asking))) for S in sets for row in rows)
    for slide in (*asking, *later):
        filled(page.text, slide.facts)
        assert len(filled(note_of(page, slide), slide.facts).wrap(78)) <= 2


@pytest.mark.parametrize("chapter", range(1, 10))
def test_every_chapter_asks_by_its_second_page_and_hides_the_answer(chapter):
    pages = [page for page in all_pages() if page.chapter == chapter]
    assert any(next(slides_of(page)).question for page in pages[:2])
    for slide in (slide for page in pages for slide in slides_of(page) if slide.question):
        assert not slide.partition or (slide.partition.hides_dise and not slide.partition.B)


def test_the_budget_meets_an_overlap_and_a_part_that_it_cannot_afford():
    slides = slides_on("Spend it")
    assert [len(slide.partition.picks) for slide in slides] == [0, 1, 2, 2]
    assert max(slides[0].partition.missed_by.values()) == 2
    assert slides[-1].facts["sentence"].startswith("π(r) costs 2, and β has only 1 left.")
    assert facts_on("Branch on what is left")["B"] == "{h, i, j}"


def test_the_examples_show_what_the_text_claims():
    order = facts_on("The order matters")
    assert (order["least"], order["greatest"]) == (6, 8)
    whole = facts_on("Pick, strike out, rate again")
    assert (whole["dise"], whole["pub"], whole["optimum"]) == (6, 8, 6)
    colours = facts_on("Groups that cannot join whole")
    assert colours["col"] < colours["plain"]
    whereabouts = slides_on("Where is everyone?")[-1]
    assert whereabouts.whereabouts.explanation.verdict == "pruned"
    assert whereabouts.facts["v"] in whereabouts.facts["best"]
    ties, trap = facts_on("Ties can matter"), facts_on("PUB can even win")
    assert (ties["greatest"], ties["least"], trap["dise"], trap["pub"]) == (6, 5, 6, 5)


async def test_toggling_by_key_and_by_mouse(settle, shown):
    app = KplexApp(lesson=True)
    async with app.run_test(size=(80, 24)) as pilot:
        lesson = app.screen
        await pilot.press("pagedown", "pagedown")
        await settle(pilot)
        await pilot.press("space")
        await settle(pilot)
        assert "3-plex of size 4" in shown(lesson.note)
        await pilot.click("#figures TableView", offset=(4, 4))
        await settle(pilot)
        assert lesson.controls.S == ("v1", "v2", "v4")


async def test_the_right_arrow_asks_every_question_of_a_chapter(settle, shown):
    app = KplexApp(lesson=True)
    async with app.run_test(size=(80, 24)) as pilot:
        lesson = app.screen
        await pilot.press("6")
        for keys in (["3", "enter"], [], "a", "a", ["1", "enter"], [], [*"hij", "enter"], [], "b"):
            await settle(pilot)
            await pilot.press("right", *keys)
            if keys:
                assert shown(app.screen.query_one("#feedback")).startswith("Right.")
                assert not app.screen.query_one(".dialog").region.overlaps(matrix_rows(lesson))
                await pilot.press("enter")
        await settle(pilot)
        assert "loses nothing" in shown(lesson.note)
        await pilot.press("left")
        await settle(pilot)
        assert not lesson.slide.question
        await pilot.press("c", "r")
        await settle(pilot)
        assert lesson.slide.question.kind is AnswerKind.MARK
        assert lesson.query_one("PseudocodeView").display
        assert lesson.query_one("LessonGraphView").size.width > 10


def matrix_rows(lesson):
    """The head of Π′, its three members and π0."""
    return lesson.query_one("ArgumentView").content_region._replace(height=5)


async def test_the_way_to_other_screens_and_back(settle, shown):
    app = KplexApp(lesson=True)
    async with app.run_test(size=(120, 36)) as pilot:
        lesson = app.screen
        await pilot.click("#chapters", offset=(5, 9))
        await settle(pilot)
        await pilot.press("s")
        assert isinstance(app.screen, SandboxScreen)
        assert (app.screen.state.example.k, app.screen.state.example.S) == (4, ("1", "2", "3"))
        for key, words in [("question_mark", "Toggle an edge"), ("m", "budget: lb − |S|")]:
            await pilot.press(key)
            assert words in shown(app.screen.query_one("Static"))
            await pilot.press("escape")
        await pilot.press("escape", "6")
        await settle(pilot)
        await pilot.press("enter")
        assert isinstance(app.screen, QuestionDialog)
        await pilot.press("escape")
        assert lesson.controls.step == 1
        await pilot.press("escape")
        assert not isinstance(app.screen, LessonScreen)
        await pilot.press("l")
        assert app.screen.place == lesson.place > 0


async def test_the_lesson_reopens_where_it_was_left_but_not_for_a_visitor(settle):
    places = []
    for access, key in [
        (None, "4"),
        (FileAccess(is_visitor=True), "2"),
        (None, "home"),
        (None, "r"),
    ]:
        app = KplexApp(lesson=True, access=access)
        async with app.run_test() as pilot:
            places.append(app.screen.page.chapter)
            await pilot.press(key)
            await settle(pilot)
    assert places == [1, 1, 4, 1]


@pytest.mark.parametrize("stored", [b"", b"\xff", b"[]", b"[" * 4000, b'{"version": 1}'])
def test_a_damaged_bookmark_is_replaced(stored):
    bookmark_path().write_bytes(stored)
    assert saved_place() == 0
    save_place(4)
    assert saved_place() == 4


def test_a_newer_or_unwritable_bookmark_is_left_alone(monkeypatch):
    path, newer = bookmark_path(), json.dumps({"version": 2, "chapter": 3})
    path.write_text(newer)
    save_place(4)
    assert (saved_place(), path.read_text()) == (0, newer)
    monkeypatch.setenv("KPLEX_STATE", str(path))
    save_place(4)
    assert saved_place() == 0


async def test_an_example_runs_as_a_lesson(settle, shown):
    app = KplexApp(lesson=replace(EXAMPLE, captions={"graph": "*[/x]* costs $5"}))
    async with app.run_test(size=(80, 24)) as pilot:
        await settle(pilot)
        assert shown(app.screen.query_one("#text")).startswith("*[/x]* costs $5")
        await pilot.press("5", "pagedown", "pagedown")
        await settle(pilot)
        await pilot.press("right", "b")
        assert "may miss two" in shown(app.screen.query_one("#feedback"))
    assert not bookmark_path().exists()


@pytest.mark.parametrize(
    ("change", "pages"),
    [
        ({}, 10),
        ({"lb": 0}, 7),
        ({"lb": 2}, 10),
        ({"lb": 50}, 10),
        ({"k": 1}, 10),
        ({"S": ()}, 1),
        ({"S": ("a", "alone"), "k": 1}, 1),
        ({"S": EXAMPLE.vertices, "k": 9, "lb": 9}, 10),
    ],
)
def test_any_example_gives_boards_with_all_that_the_lecturer_wrote(change, pages):
    example = replace(EXAMPLE, **change)
    assert len(example_pages(example)) == pages
    boards = list(example_boards(example))
    answers = [b.question.arithmetic for b in boards if isinstance(b, QuestionBoard)]
    said = " ".join([*(board.caption.text for board in boards), *answers])
    for words in (*EXAMPLE.captions.values(), "Is e a candidate?", "may miss two"):
        assert words in said


async def test_pages_turn_while_the_engine_is_busy(monkeypatch, settle, shown):
    release, asked = threading.Event(), []

    def slow(page, controls):
        asked.append(page.chapter)
        release.wait(30)
        return slide_for(page, controls)

    monkeypatch.setattr(lesson_module, "_slide_for", slow)
    app = KplexApp(lesson=True)
    async with app.run_test(size=(80, 24)) as pilot:
        await pilot.press("space", "down", "s", "2", "3", "4")
        assert "chapter 4" in shown(app.screen.query_one("#progress"))
        assert "The candidates that a member" in shown(app.screen.query_one("#text"))
        release.set()
        await settle(pilot)
        assert asked == [1, 4]
        assert "Mark each candidate in π(v2)" in shown(app.screen.note)


def test_importing_the_screens_loads_no_numba():
    code = "import sys, kplex_explorer.terminal.teaching.lesson; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_the_core_has_no_col_and_explains_saturated_before_using_it():
    core = [page for page in all_pages() if page.chapter <= 5]
    said = [
        " ".join([page.text, *page.notes.values(), *(str(s.question) for s in slides_of(page))])
        for page in core
    ]
    assert not any("COL" in words for words in said)
    assert "is called *saturated*" in next(words for words in said if "saturated" in words)


def test_a_tie_says_which_part_goes_on_and_equal_costs_are_not_blamed():
    first, second, after, *_ = slides_on("Pick, strike out, rate again")
    assert len(first.question.right) == 2
    assert f"We go on with {second.partition.picks[0].name}." in first.question.judge(0).arithmetic
    (wrong,) = {0, 1} - second.question.right
    said = second.question.judge(wrong).slip
    assert said == f"{after.partition.picks[1].name} covers more for the same cost."


def test_choices_take_digits_and_any_letter_that_is_not_another_choice():
    question = choosing("Which?", ["π(b)", "π(x)", "π(c)"], [0], "")
    assert question.choice_keys == "123"
    assert [question.choice_for(key) for key in "1234"] == [0, 1, 2, None]
    assert [question.choice_for(key) for key in ("a", "b", "c", "")] == [0, None, 2, None]
    assert choosing("How many?", ["2", "3"], [0], "").choice_keys == "ab"


async def test_an_empty_answer_is_judged_only_when_given_twice(settle, shown):
    app = KplexApp(lesson=True)
    async with app.run_test(size=(80, 24)) as pilot:
        await pilot.press("pagedown")
        await settle(pilot)
        await pilot.press("enter", "enter")
        assert app.screen.judgement is None
        assert shown(app.screen.query_one("#feedback")).startswith("Nothing is marked")
        await pilot.press("enter")
        assert not app.screen.judgement.is_right
