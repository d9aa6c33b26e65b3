import subprocess
import sys
import threading

import pytest

from kplex_explorer.inputs.samples import find_sample
from kplex_explorer.inputs.texts import read_text
from kplex_explorer.teaching.exhibits.catalogue import slide_for
from kplex_explorer.teaching.pages import Controls, all_pages
from kplex_explorer.terminal.app import KplexApp
from kplex_explorer.terminal.teaching import lesson as lesson_module
from kplex_explorer.terminal.teaching.captions import filled
from kplex_explorer.terminal.teaching.lesson import LessonScreen
from kplex_explorer.terminal.teaching.predict import PredictScreen
from kplex_explorer.terminal.teaching.sandbox import SandboxScreen


def opening_slide(page):
    return slide_for(page, Controls(tuple(page.S.split()), page.row))


def facts_on(title):
    return opening_slide(next(page for page in all_pages() if page.title == title)).facts


async def test_every_page_fits_and_the_last_opens_the_explorer(size, settle, shown):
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
            await pilot.press("right")
        await pilot.press("enter")
        request = app.explorer.link.request
        assert (request.source.name, request.options.k) == ("tiny", find_sample("tiny").k)


@pytest.mark.parametrize("page", all_pages(), ids=lambda page: page.title)
def test_every_row_of_a_page_has_a_note_that_fits(page):
    opening = opening_slide(page)
    assert opening.case != "illegal"
    notes, S = read_text("lesson")["notes"] | page.notes, tuple(page.S.split())
    rows = range(len(opening.table.rows)) if opening.table else [page.row]
    sets = [S, (), tuple(opening.scene.graph.labels)] if page.toggles else [S]
    for controls in (Controls(each, row) for each in sets for row in rows):
        slide = slide_for(page, controls)
        filled(page.text, slide.facts)
        assert len(filled(notes[slide.case], slide.facts).wrap(78)) <= 2


def test_the_examples_show_what_the_text_claims():
    order = facts_on("The order matters")
    assert (order["least"], order["greatest"]) == (6, 8)
    whole = facts_on("That is DisePUB")
    assert (whole["dise"], whole["pub"], whole["optimum"]) == (6, 8, 6)
    assert facts_on("The colouring bound")["col"] < facts_on("The colouring bound")["plain"]
    assert facts_on("What colouring overlooks")["col"] == whole["plain"]
    ties, trap = facts_on("Ties can matter"), facts_on("PUB can even win")
    assert (ties["greatest"], ties["least"], trap["dise"], trap["pub"]) == (6, 5, 6, 5)


async def test_toggling_by_key_and_by_mouse(settle, shown):
    app = KplexApp(lesson=True)
    async with app.run_test(size=(80, 24)) as pilot:
        lesson = app.screen
        await settle(pilot)
        await pilot.press("space")
        await settle(pilot)
        assert "clique of size 4" in shown(lesson.note)
        await pilot.click("#figures TableView", offset=(4, 4))
        await settle(pilot)
        assert shown(lesson.note) == "Not a clique: v2 misses v3."


async def test_the_exercises_can_be_answered(size, settle, shown):
    app = KplexApp(lesson=True)
    async with app.run_test(size=size) as pilot:
        lesson, answers = app.screen, []
        for next_chapter in "67":
            await pilot.press(next_chapter, "left")
            await settle(pilot)
            while question := lesson.slide.question:
                [right] = question.right
                answers.append(question.choices[right])
                await pilot.press("enter", "abcde"[right])
                assert shown(app.screen.query_one("#feedback")).startswith("Right.")
                assert not app.screen.query_one(".dialog").region.overlaps(matrix_rows(lesson))
                await pilot.press("enter")
                await settle(pilot)
        assert answers == ["π(y)", "π(z)", "1", "7", "yes, pruned"]


def matrix_rows(lesson):
    view = lesson.query_one("PartitionView")
    used = max(y for y in range(view.size.height) if view.render_line(y).text.strip())
    return view.content_region._replace(height=used + 1)


async def test_the_way_to_other_screens_and_back(settle, shown):
    app = KplexApp(lesson=True)
    async with app.run_test(size=(120, 36)) as pilot:
        lesson = app.screen
        await pilot.click("#chapters", offset=(5, 9))
        await settle(pilot)
        await pilot.press("s")
        assert isinstance(app.screen, SandboxScreen)
        assert (app.screen.setup.k, app.screen.setup.S) == (4, ("1", "2", "3"))
        for key, words in [("question_mark", "Toggle an edge"), ("m", "budget: lb − |S|")]:
            await pilot.press(key)
            assert words in shown(app.screen.query_one("Static"))
            await pilot.press("escape")
        await pilot.press("escape", "6", "left")
        await settle(pilot)
        await pilot.press("enter")
        assert isinstance(app.screen, PredictScreen)
        await pilot.press("escape")
        assert lesson.controls.row == 0
        await pilot.press("escape")
        assert not isinstance(app.screen, LessonScreen)
        await pilot.press("l")
        assert app.screen.place == lesson.place > 0


async def test_the_budget_is_spent_one_purchase_at_a_time(settle):
    app = KplexApp(lesson=True)
    async with app.run_test(size=(80, 24)) as pilot:
        await pilot.press("6", "right")
        bought = []
        for _ in range(3):
            await settle(pilot)
            scene = app.screen.slide.partition
            bought.append((len(scene.picks), len(scene.singles)))
            await pilot.press("down")
        assert bought == [(1, 0), (2, 0), (2, 1)]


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
        assert "Take a member" in shown(app.screen.query_one("#text"))
        release.set()
        await settle(pilot)
        assert asked == [1, 4]
        assert "v2 misses v7 and v8" in shown(app.screen.note)


def test_importing_the_screens_loads_no_numba():
    code = "import sys, kplex_explorer.terminal.teaching.lesson; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
