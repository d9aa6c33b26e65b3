"""Drives the real app with Textual's pilot."""

import asyncio
import contextlib

from kplex.options import Options
from kplex_explorer.inputs.sources import GraphSource, SearchRequest
from kplex_explorer.session.snapshot import RunMode
from kplex_explorer.terminal.app import KplexApp


async def until(condition):
    """The limit only ends a test that hangs; a first compilation must fit into it."""
    async with asyncio.timeout(240):
        while not condition():
            await asyncio.sleep(0.005)


async def idle(link):
    """The link's snapshot once every command sent so far is done."""
    await until(lambda: not link.is_opening)
    modes = []
    while modes[-1:] != [RunMode.PAUSED]:
        asked = len(modes)
        link.controller.send(
            lambda s: s.is_status_only or s.mode, then=modes.append, interrupts=False
        )
        await until(lambda: len(modes) > asked)  # noqa: B023
        before = link.snapshot
        link.controller.send(lambda session: None, interrupts=False)
        await until(lambda: link.snapshot is not before)  # noqa: B023
    return link.snapshot


class Driver:
    def __init__(self, pilot):
        self.pilot, self.app = pilot, pilot.app

    @property
    def screen(self):
        return self.app.explorer

    async def press(self, *keys):
        """Presses each key, waits for its work, and returns the snapshot."""
        for key in keys:
            await self.pilot.press(key)
            await idle(self.screen.link)
        await self.pilot.pause()
        return await idle(self.screen.link)

    async def fill(self, key, *typed):
        """Opens a dialog, types into it and accepts."""
        await self.pilot.press(key, *typed, "enter")
        return await self.press()

    async def click_on(self, text):
        y, line = next((y, line) for y, line in enumerate(self.text.split("\n")) if text in line)
        await self.pilot.click(offset=(line.index(text), y))

    @property
    def text(self):
        strips = self.app.screen._compositor.render_strips()
        return "\n".join(strip.text for strip in strips)


@contextlib.asynccontextmanager
async def exploring(graph, k, size=(120, 36), node=0, access=None, **options):
    app = KplexApp(
        SearchRequest(GraphSource(str(graph)), Options(k, **options), node), access=access
    )
    async with app.run_test(size=size, notifications=True) as pilot:
        driver = Driver(pilot)
        await driver.press()
        yield driver
