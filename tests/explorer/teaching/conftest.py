import asyncio

import pytest


@pytest.fixture(params=[(80, 24), (120, 36)], ids=["80x24", "120x36"])
def size(request):
    return request.param


@pytest.fixture
def settle():
    """Waits until the engine has answered the top screen, and the answer is drawn."""

    async def wait(pilot):
        screen = pilot.app.screen
        async with asyncio.timeout(120):
            while screen.engine.is_busy or getattr(screen, "solver", screen.engine).is_busy:
                await asyncio.sleep(0.005)
        await pilot.pause(0)

    return wait


@pytest.fixture
def shown():
    """The words that a widget has room to show."""

    def words(widget):
        widget.refresh()
        strips = [widget.render_line(y) for y in range(widget.size.height)]
        return " ".join(" ".join(strip.text for strip in strips).split())

    return words
