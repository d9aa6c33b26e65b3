"""Redraws the pictures in the docs from the real app: `python scripts/screenshots.py`.

The README's picture shows the browser window too, and so needs `chromium` on the path.
"""

import asyncio
import base64
import re
import shutil
from collections.abc import Sequence
from pathlib import Path

from playwright.async_api import async_playwright

from kplex.options import Options
from kplex.warm_up import warm_up
from kplex_explorer.inputs.sources import GraphSource, SearchRequest
from kplex_explorer.terminal.app import KplexApp
from kplex_explorer.terminal.window_link import WindowLink

FOLDER = Path(__file__).parents[1] / "assets" / "screenshots"
SIZE = (100, 32)
WINDOW_WIDTH, WINDOW_HEIGHT = 1200, 800

Press = tuple[str, float]
"""Keys to press, separated by spaces, and the seconds to wait after them."""

SPARSE = SearchRequest(GraphSource("sparse"), Options(4))
PRUNE = SearchRequest(GraphSource("sparse"), Options(4), node=3018)
PICTURES: dict[str, tuple[SearchRequest, list[Press]]] = {
    "argument": (PRUNE, [("", 1)]),
    "graph": (SPARSE, [("", 3), ("r", 4)]),
    "tree": (SPARSE, [("r", 2), ("escape g 3 0 1 8 enter 4", 2)]),
}
SIDE_BY_SIDE = """<!doctype html>
<body style="margin: 0; width: max-content; display: flex; gap: 16px">
<img style="height: 640px; border: 1px solid #888; border-radius: 8px"
     src="data:image/png;base64,{window}">
<img style="height: 642px" src="data:image/svg+xml;base64,{terminal}">"""


def is_at(app: KplexApp, request: SearchRequest) -> bool:
    """Whether the explorer has reached the node that was asked for."""
    return bool(app.explorer and (s := app.explorer.link.snapshot) and s.node == request.node)


def screen_of(app: KplexApp, request: SearchRequest) -> str:
    """The terminal's screen, as an SVG that loads nothing from elsewhere."""
    svg = app.export_screenshot(title=f"kplex explore {request.source.name}", simplify=True)
    svg = re.sub(r"@font-face \{.*?\}", "", svg, flags=re.DOTALL)
    return svg.replace("Fira Code, monospace", "DejaVu Sans Mono, Menlo, monospace")


async def terminal_picture(request: SearchRequest, presses: Sequence[Press]) -> str:
    """The terminal's screen after these keys, as SVG."""
    app = KplexApp(request)
    async with app.run_test(size=SIZE) as pilot:
        while not is_at(app, request):
            await pilot.pause(0.1)
        for keys, seconds in presses:
            for key in keys.split():
                await pilot.press(key)
                await pilot.pause(0.2)
            await pilot.pause(seconds)
        return screen_of(app, request)


async def window_beside_terminal(request: SearchRequest) -> bytes:
    """The browser window and the terminal of one running app, side by side, as PNG."""
    app = KplexApp(request)
    async with async_playwright() as driver, app.run_test(size=SIZE) as pilot:
        while not is_at(app, request):
            await pilot.pause(0.1)
        await pilot.pause(1)
        terminal = screen_of(app, request).encode()
        app.window_link = WindowLink(app)  # `W` would also open the user's own browser
        chromium = await driver.chromium.launch(executable_path=shutil.which("chromium"))
        page = await chromium.new_page(viewport={"width": WINDOW_WIDTH, "height": WINDOW_HEIGHT})
        await page.goto(app.window_link.server.address)
        await page.wait_for_selector("svg text")
        await pilot.pause(1.5)
        window = await page.screenshot()
        both = await chromium.new_page()
        await both.set_content(
            SIDE_BY_SIDE.format(
                window=base64.b64encode(window).decode(),
                terminal=base64.b64encode(terminal).decode(),
            )
        )
        return await both.locator("body").screenshot(omit_background=True)


def main() -> None:
    warm_up()
    (FOLDER / "window-and-terminal.png").write_bytes(asyncio.run(window_beside_terminal(PRUNE)))
    for name, (request, presses) in PICTURES.items():
        svg = asyncio.run(terminal_picture(request, presses))
        (FOLDER / f"{name}.svg").write_text(svg, encoding="utf-8")


if __name__ == "__main__":
    main()
