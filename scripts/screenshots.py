"""Redraws the pictures in the docs from the real app: `python scripts/screenshots.py`."""

import asyncio
import re
from pathlib import Path

from kplex.options import Options
from kplex.warm_up import warm_up
from kplex_explorer.inputs.sources import Request, Source
from kplex_explorer.terminal.app import KplexApp

FOLDER = Path(__file__).parents[1] / "assets" / "screenshots"
SECONDS_AFTER_A_KEY = 2.0

SHOTS = {
    "search": (Request(Source("sparse"), Options(4), node=3018), ["l"]),
    "why": (Request(Source("hamming6-2"), Options(4), node=12_345_678), ["p", "2"]),
    "graph": (Request(Source("sparse"), Options(4)), ["r", "3", *["left_square_bracket"] * 6]),
}


async def shoot(name: str, request: Request, keys: list[str]) -> None:
    app = KplexApp(request)
    async with app.run_test(size=(120, 36)) as pilot:
        while not (app.explorer and (s := app.explorer.link.snapshot) and s.node == request.node):
            await pilot.pause(0.1)
        for key in keys:
            await pilot.press(key)
            await pilot.pause(SECONDS_AFTER_A_KEY)
        svg = app.export_screenshot(title=f"kplex explore {request.source.name}", simplify=True)
    # The pictures should load nothing from elsewhere.
    svg = re.sub(r"@font-face \{.*?\}", "", svg, flags=re.DOTALL)
    (FOLDER / f"{name}.svg").write_text(svg, encoding="utf-8")


def main() -> None:
    warm_up()
    FOLDER.mkdir(exist_ok=True)
    for name, (request, keys) in SHOTS.items():
        asyncio.run(shoot(name, request, keys))


if __name__ == "__main__":
    main()
