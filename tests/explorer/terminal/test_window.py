"""The app and its window, in real Chromium."""

import contextlib
import json
import re
import shutil

import pytest
import pytest_asyncio

from app_driver import Driver, exploring, until
from kplex_explorer.inputs.sources import FileAccess
from kplex_explorer.teaching.practice import Practice
from kplex_explorer.terminal.app import KplexApp
from kplex_explorer.terminal.dialogs.question import QuestionDialog
from kplex_explorer.terminal.teaching.sandbox import SandboxScreen
from kplex_explorer.window import browser
from kplex_explorer.window.server import ControlPressed, VertexClicked

playwright = pytest.importorskip("playwright.async_api")
expect = playwright.expect
expect.set_options(timeout=60_000)
pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium"),
    pytest.mark.asyncio(loop_scope="module"),
]


@pytest_asyncio.fixture(scope="module", loop_scope="module")
async def chromium():
    async with playwright.async_playwright() as driver:
        chromium = await driver.chromium.launch(executable_path=shutil.which("chromium"))
        yield chromium
        await chromium.close()


@pytest.fixture(autouse=True)
def no_desktop(monkeypatch):
    monkeypatch.setattr(browser, "has_desktop", lambda: False)


@contextlib.asynccontextmanager
async def window(chromium, driver):
    """Opens the address that the terminal shows. The page must report no error."""
    await until(
        lambda: driver.app.window_link and driver.app.window_link.server.address in driver.text
    )
    size = {"width": 1920, "height": 1080}
    page, errors = (
        await chromium.new_page(viewport=size, has_touch=True, reduced_motion="reduce"),
        [],
    )
    page.on("pageerror", lambda error: errors.append(error))
    page.on("console", lambda line: line.type == "error" and errors.append(line.text))
    await page.goto(driver.app.window_link.server.address)
    await expect(slot(page, "main").locator("svg").first).to_be_visible()
    await expect(slot(page, "dialog")).to_be_hidden()
    yield page
    await page.close()
    assert not errors


def slot(page, name):
    return page.locator(f"[data-slot={name}]")


def mark(page, vertex):
    return page.locator(f"[data-vertex={json.dumps(json.dumps(vertex))}]").first


async def type_in(page, *keys):
    for key in keys:
        await page.keyboard.press(key)


async def test_the_window_and_the_terminal_follow_each_other(chromium):
    async with exploring("tiny", 3) as driver:
        link = driver.screen.link
        await driver.press("W")
        async with window(chromium, driver) as page:
            await driver.press("n", "n")
            await expect(slot(page, "status")).to_contain_text("node 2 ")
            await expect(slot(page, "caption")).to_contain_text(link.snapshot.step.text)
            assert await page.evaluate("document.documentElement.scrollHeight") == 1080

            await type_in(page, "g", "1")
            await expect(slot(page, "caption")).to_contain_text("Node 1▏")
            await type_in(page, "Enter")
            await until(lambda: link.snapshot.node == 1)

            await type_in(page, "/", "j")
            await expect(slot(page, "dialog")).to_contain_text(re.compile("Vertex +j "))
            await type_in(page, "Enter")
            await until(lambda: link.snapshot.selected == "j")
            await expect(slot(page, "dialog")).to_be_hidden()

            await type_in(page, "4")
            await expect(slot(page, "main").locator("[data-key=IcicleScene]")).to_be_visible()
            await slot(page, "main").locator("[data-node='2']").first.dispatch_event("click")
            await expect(slot(page, "status")).to_contain_text("node 2 ")
            await slot(page, "main").locator("[data-node='2']").first.dispatch_event("click")
            await until(lambda: link.snapshot.tree.icicle.top.node == 2)

            await type_in(page, "1")
        await until(lambda: link.snapshot.tree.icicle is None)


async def test_predicting_asks_in_the_window_and_keeps_the_verdict_secret(chromium):
    async with exploring("tiny", 3, node=1) as driver:
        await driver.press("y", "W")
        async with window(chromium, driver) as page:
            for _ in range(20):
                await driver.press("right")
                if isinstance(driver.app.screen, QuestionDialog):
                    break
            question = driver.app.screen.question
            await expect(slot(page, "caption")).to_contain_text(
                f"({question.choice_keys[0]}) {question.choices[0]}"
            )
            await type_in(page, "a")
            await expect(slot(page, "caption")).to_contain_text(question.arithmetic)


async def test_labels_stay_text_and_can_be_hovered_and_clicked(chromium, tmp_path):
    labels = ["</script>", "<img src=x onerror=f()>", "it's", "שלום"]
    edges = (f"{u},{v}\n" for u, v in zip(labels, labels[1:] + labels[:1], strict=True))
    (path := tmp_path / "<b>.csv").write_text("source,target\n" + "".join(edges), "utf-8")
    async with exploring(path, 2) as driver:
        await driver.press("3", "W")
        async with window(chromium, driver) as page:
            await expect(slot(page, "heading")).to_contain_text("<b>")
            for label in labels[:2]:
                await mark(page, label).hover(force=True)
                await expect(page.locator("#hint")).to_contain_text(label)
                await page.mouse.down()
                await page.mouse.up()
                await expect(slot(page, "caption")).to_contain_text(f"Where is {label}?")
                assert driver.screen.snapshot.selected == label
            assert await page.locator("img, [data-slot] script").count() == 0

            await page.mouse.wheel(0, -100)
            await expect(page.locator("main .pan")).to_have_css("transform", re.compile(r"\(1\.2,"))


async def test_it_follows_the_lesson_and_the_sandbox_and_ends_with_the_app(chromium):
    app = KplexApp(lesson=True, window=True)
    async with app.run_test(size=(120, 36)) as pilot:
        async with window(chromium, Driver(pilot)) as page:
            lesson = app.screen
            while not (lesson.slide and lesson.slide.sandbox):
                place = lesson.place
                await type_in(page, "ArrowRight")
                await until(lambda: lesson.place > place and lesson.slide)  # noqa: B023
            await expect(slot(page, "caption")).to_contain_text(lesson.page.title)
            await expect(slot(page, "caption")).to_contain_text(lesson.note.visual.plain)

            await type_in(page, "s")
            await expect(slot(page, "heading")).to_have_text("Sandbox")
            await expect(slot(page, "status")).to_contain_text("k = ")
            sandbox = app.screen
            assert isinstance(sandbox, SandboxScreen)
            app.window_link.server.act(VertexClicked("of a graph that has gone"))
            other = sandbox.results.standing.graph.labels[-1]
            await mark(page, other).dispatch_event("click")
            await until(lambda: sandbox.vertex == other)
            k = sandbox.example.k
            await type_in(page, "+")
            await expect(slot(page, "status")).to_contain_text(f"k = {k + 1}")
        page = await chromium.new_page()
        await page.goto(app.window_link.server.address)
        await expect(slot(page, "heading")).to_have_text("Sandbox")
    await expect(page.locator("body")).to_have_class("ended")


async def test_practice_is_answered_by_clicks_on_the_graph(chromium):
    app = KplexApp(practice=Practice(1, "misses", 1))
    async with app.run_test() as pilot:
        await until(lambda: isinstance(app.screen, QuestionDialog))
        question = app.screen.question
        app.action_window()
        async with window(chromium, Driver(pilot)) as page:
            await expect(slot(page, "caption")).to_contain_text(question.prompt)
            for count, place in enumerate(question.right, 1):
                await mark(page, question.vertices[place]).dispatch_event("click")
                await until(lambda: app.screen.caption().text.count("■") == count)  # noqa: B023
            await page.get_by_role("button", name="Check").click()
            await expect(slot(page, "caption")).to_contain_text("Right.")
            await page.keyboard.press("PageDown")
            await expect(slot(page, "caption")).to_contain_text("--seed 1")


MIDDLE_OF = """(dialog, words) => {
  const node = [...dialog.childNodes].find((child) => child.data?.includes(words));
  const range = document.createRange();
  range.setStart(node, node.data.indexOf(words));
  range.setEnd(node, node.data.indexOf(words) + words.length);
  const box = range.getBoundingClientRect();
  return [box.x + box.width / 2, box.y + box.height / 2];
}"""


async def test_a_clicker_turns_the_lesson_and_skips_a_question(chromium):
    app = KplexApp(lesson=True, window=True)
    async with app.run_test(size=(120, 36)) as pilot, window(chromium, Driver(pilot)) as page:
        lesson = app.screen
        while not lesson.slide.question:
            place = lesson.place
            await page.get_by_role("button", name="Next").click()
            await until(lambda: lesson.place > place and lesson.slide)  # noqa: B023
        await type_in(page, "PageDown")
        await expect(page.get_by_role("button", name="Skip")).to_be_visible()
        await type_in(page, "PageDown")
        await until(lambda: app.screen is lesson and lesson.controls.step == 1)


async def test_a_finger_and_a_clicker_drive_the_explorer(chromium):
    async with exploring("tiny", 3) as driver:
        link = driver.screen.link
        await driver.press("W")
        async with window(chromium, driver) as page:
            first = link.snapshot.step.text
            driver.app.window_link.server.act(ControlPressed("app.quit"))  # not on offer
            await page.get_by_role("button", name="Next").tap()
            await until(lambda: link.snapshot.step.text != first)
            await type_in(page, "PageUp")
            await until(lambda: link.snapshot.step.text == first)
            await page.get_by_role("button", name="Bound").tap()
            await expect(slot(page, "dialog")).to_contain_text(" PUB")
            await page.touchscreen.tap(*await slot(page, "dialog").evaluate(MIDDLE_OF, " PUB"))
            await expect(slot(page, "dialog")).to_contain_text(re.compile("●. PUB"))
            await page.get_by_role("button", name="Search").tap()
            await until(lambda: link.request.options.bound == "pub")
            await expect(slot(page, "dialog")).to_be_hidden()
            await page.get_by_role("button", name="k +").tap()
            await until(lambda: link.request.options.k == 4)


async def test_a_visitor_gets_no_window():
    app = KplexApp(access=FileAccess(is_visitor=True))
    async with app.run_test() as pilot:
        await pilot.press("W")
        assert app.window_link is None


async def test_seven_visible_pages_all_follow_and_send_keys(chromium):
    """A browser keeps at most six HTTP connections to one server, for all its pages together."""
    async with exploring("tiny", 3) as driver, await chromium.new_context() as profile:
        await driver.press("W")
        link = driver.app.window_link
        for _ in range(7):
            page = await profile.new_page()
            await page.goto(link.server.address)
            await expect(slot(page, "status")).to_contain_text("node 0 ")
        await type_in(page, "n")
        for page in profile.pages:
            assert not await page.evaluate("document.hidden")
            await expect(slot(page, "status")).to_contain_text("node 1 ")
        await page.close()
        await until(lambda: link.pages == 6)
