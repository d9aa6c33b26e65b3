import shutil

import pytest

from kplex_explorer.pictures.board import Board, StepCaption
from kplex_explorer.teaching.questions.question import marking, typing
from kplex_explorer.teaching.shared_steps import QuestionBoard
from kplex_explorer.window.shared_page import shared_page


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium")
def test_a_page_takes_answers_by_touch_and_steps_by_clicker():
    playwright = pytest.importorskip("playwright.sync_api")
    marks = marking("Mark.", ["a", "b", "c"], ["a", "c"], "a and c.", [(["b"], "A neighbour.")])
    number = typing("Room?", 2, "3 − 1.", [(3, "That is k.")])
    boards = [QuestionBoard("", "", StepCaption("", q.prompt), question=q) for q in (marks, number)]
    html = shared_page([*boards, Board("", "", StepCaption("", "The end"))])
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(has_touch=True, viewport={"width": 390, "height": 844})
        page.set_content(html)

        def said_after(*choices):
            for choice in choices:
                page.tap(f"#choices button:text-is('{choice}')")
            return page.text_content("#feedback")

        assert said_after("b", "Check") == "Not yet. A neighbour. Try again."
        assert said_after("b", "a", "Check").startswith("Not yet.")
        assert said_after("c", "Check") == "Right. a and c."
        page.tap("#next")
        assert said_after("3") == "Not yet. That is k. Try again."
        page.set_viewport_size({"width": 1280, "height": 720})
        page.keyboard.press("PageDown")
        assert said_after() == "Answer: 3 − 1."
        page.keyboard.press("PageDown")
        assert page.text_content("#place") == "3 / 3"
        page.keyboard.press("PageUp")
        assert said_after() == "Answer: 3 − 1."
