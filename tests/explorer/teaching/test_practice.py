import asyncio
import subprocess
import sys

from kplex_explorer.inputs.sources import FileAccess
from kplex_explorer.teaching.practice import Practice
from kplex_explorer.teaching.practice_exercises import make_exercise
from kplex_explorer.teaching.questions.question import AnswerKind
from kplex_explorer.terminal.app import KplexApp
from kplex_explorer.terminal.dialogs.question import QuestionDialog


async def asked(pilot):
    async with asyncio.timeout(120):
        while not isinstance(pilot.app.screen, QuestionDialog):
            await asyncio.sleep(0.005)
    await pilot.pause(0)
    return pilot.app.screen


def keys_for(question):
    answer = question.solution
    if question.kind is AnswerKind.CHOOSE:
        return [question.choice_keys[answer]]
    if answer == frozenset():
        return ["enter", "enter"]
    is_mark = question.kind is AnswerKind.MARK
    return [*([question.vertices[place] for place in answer] if is_mark else str(answer)), "enter"]


async def test_a_whole_node_is_answered_by_keys_and_scored(shown):
    practice, tasks = Practice(3, "node", 1), make_exercise(3, "node", 0)
    app = KplexApp(practice=practice)
    async with app.run_test(size=(80, 24)) as pilot:
        for task in tasks:
            screen = await asked(pilot)
            assert app.screen_stack[-2].board().main.__class__ is task.pictures[0].__class__
            await pilot.press(
                *(keys_for(task.question) if task is not tasks[0] else ["9", "enter"])
            )
            assert screen.query_one(".dialog").region.height <= 7
            assert task.question.arithmetic in screen.caption().text
            await pilot.press("enter")
        assert "Rooms 0 of 1" in shown(app.screen.query_one("TableView"))
    assert f"seed 3: {len(tasks) - 1} of {len(tasks)} right" in practice.report()
    assert practice.report().endswith("--skill rooms")


async def test_a_visitor_types_the_seed_marks_by_click_and_ends_with_q():
    app, (task,) = KplexApp(access=FileAccess(is_visitor=True)), make_exercise(42, "misses", 0)
    async with app.run_test(size=(80, 24)) as pilot:
        await pilot.press("p", "4", "2", "down", "down", "enter")
        screen = await asked(pilot)
        assert screen.question == task.question
        await pilot.click("#choices", offset=(1, 0))
        await pilot.press("right", "space")
        assert screen.caption().text.count("■") == 2
        await pilot.press("a", "b", *keys_for(task.question), "q")
        assert app.screen.board().main.title == "Your score: 1 of 1 right"
        await pilot.press("enter")
        assert (await asked(pilot)).question == make_exercise(42, "misses", 1)[0].question


def test_the_first_screens_load_no_numba():
    modules = (
        "kplex_explorer.cli, kplex_explorer.terminal.app, kplex_explorer.terminal.teaching.practice"
    )
    code = f"import sys, {modules}; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_a_row_of_the_table_of_misses_holds_the_members_part():
    for number in range(9):
        (task,) = make_exercise(1, "row", number)
        (table,), question = task.pictures, task.question
        (row,) = (row for row in table.rows if f"π({row.cells[0][2:]})" in question.prompt)
        crossed = {head for head, mark in zip(table.header, row.cells, strict=True) if mark == "×"}
        part = {f"{question.vertices[place]}○" for place in question.right}
        assert {head for head in crossed if head.endswith("○")} == part
