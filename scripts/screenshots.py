"""Redraws the pictures in the docs from the real app: `python scripts/screenshots.py`."""

import asyncio
import re
from collections.abc import Sequence
from pathlib import Path

from kplex.options import Options
from kplex.warm_up import warm_up
from kplex_explorer.inputs.sources import GraphSource, SearchRequest
from kplex_explorer.terminal.app import KplexApp

FOLDER = Path(__file__).parents[1] / "assets" / "screenshots"
SIZE = (100, 32)

Shot = tuple[str, float]
"""Keys to press, separated by spaces, and the seconds to wait before the picture."""

SPARSE = SearchRequest(GraphSource("sparse"), Options(4))
PRUNE = SearchRequest(GraphSource("sparse"), Options(4), node=3018)
PICTURES: dict[str, tuple[SearchRequest, list[Shot]]] = {
    "argument": (PRUNE, [("", 1)]),
    "graph": (SPARSE, [("", 3), ("r", 4)]),
    "tree": (SPARSE, [("r", 2), ("escape g 3 0 1 8 enter 4", 2)]),
}
ANIMATION: list[tuple[SearchRequest, list[Shot]]] = [
    (SPARSE, [("", 3), ("r", 1), *[("", 1.8)] * 4]),
    (PRUNE, [("N n right right", 1), *[("right", 0.5)] * 4]),
    (SPARSE, [("r", 2), ("escape", 1)]),
]
SECONDS_A_FRAME = 1.4


async def take_screenshots(request: SearchRequest, shots: Sequence[Shot]) -> list[str]:
    app, frames = KplexApp(request), []
    async with app.run_test(size=SIZE) as pilot:
        while not (app.explorer and (s := app.explorer.link.snapshot) and s.node == request.node):
            await pilot.pause(0.1)
        for keys, seconds in shots:
            for key in keys.split():
                await pilot.press(key)
                await pilot.pause(0.2)
            await pilot.pause(seconds)
            svg = app.export_screenshot(title=f"kplex explore {request.source.name}", simplify=True)
            # The pictures should load nothing from elsewhere.
            frames.append(re.sub(r"@font-face \{.*?\}", "", svg, flags=re.DOTALL))
    return frames


def animation(frames: Sequence[str]) -> str:
    """One SVG that shows each frame in turn, for ever."""
    box = re.findall(r'viewBox="[^"]*"', frames[0])[0]
    style = (
        f".frame {{ visibility: hidden; animation: turn {len(frames) * SECONDS_A_FRAME:g}s "
        "step-end infinite } "
        f"@keyframes turn {{ 0% {{ visibility: visible }} "
        f"{100 / len(frames):.3f}% {{ visibility: hidden }} }}"
    )
    groups = (
        f'<g class="frame" style="animation-delay: {place * SECONDS_A_FRAME:g}s">{frame}</g>'
        for place, frame in enumerate(frames)
    )
    start = f'<svg xmlns="http://www.w3.org/2000/svg" {box}><style>{style}</style>'
    return f"{start}{''.join(groups)}</svg>\n"


def main() -> None:
    warm_up()
    for name, scene in PICTURES.items():
        (FOLDER / f"{name}.svg").write_text(
            asyncio.run(take_screenshots(*scene))[-1], encoding="utf-8"
        )
    frames = [
        frame
        for request, shots in ANIMATION
        for frame in asyncio.run(take_screenshots(request, shots))
    ]
    del frames[-2]  # the run on the way to the answer has been seen already
    (FOLDER / "story.svg").write_text(animation(frames), encoding="utf-8")


if __name__ == "__main__":
    main()
