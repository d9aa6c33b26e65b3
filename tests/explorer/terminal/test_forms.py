"""Keys that reach a form all at once count as if they had come one by one."""

from functools import partial
from pathlib import Path

import pytest
from textual.app import App
from textual.events import Key

from app_driver import until
from kplex.options import BOUNDS, Options
from kplex_explorer.terminal.dialogs.export import EXPORTS, ExportDialog
from kplex_explorer.terminal.dialogs.options import OptionsDialog

pytestmark = pytest.mark.asyncio


async def answer_to_burst(make_dialog, keys):
    app, answers = App(), []
    async with app.run_test() as pilot:
        await app.push_screen(make_dialog(), answers.append)
        await pilot.pause()
        for key in [*keys, "enter"]:
            app.post_message(Key(key, key if len(key) == 1 else None))
        await until(lambda: answers)
    return answers[0]


@pytest.mark.parametrize(("downs", "ups"), [(4, 0), (3, 2), (0, 2), (12, 1)])
async def test_every_arrow_moves_the_export_and_its_file(downs, ups):
    command, path = await answer_to_burst(ExportDialog, ["down"] * downs + ["up"] * ups)
    kind = list(EXPORTS.values())[(downs - ups) % len(EXPORTS)]
    assert (Path(path).name, command) == (kind.file_name, kind.formats[path.suffix])


async def test_enter_waits_for_the_digits_and_arrows_before_it():
    dialog = partial(OptionsDialog, "Options", "Apply", Options(2))
    options = await answer_to_burst(dialog, ["1", "3", "down", "down", "down"])
    bounds = list(BOUNDS)
    assert options.k == 13
    assert options.bound == bounds[(bounds.index(Options(2).bound) + 2) % len(bounds)]
