"""Times the explorer as a user meets it: the real program, in a pseudo-terminal of 120 × 36.

python benchmarks/live.py hamming6-2 PATH/socfb-Stanford3.clq.gz -k 4
python benchmarks/live.py hamming6-2 --only window
"""

import argparse
import fcntl
import os
import pty
import random
import re
import select
import shutil
import statistics
import struct
import subprocess
import tempfile
import termios
import time
from pathlib import Path

from measuring import KPLEX, print_heading, print_row, solve

_ESCAPES = re.compile(rb"\x1b\[[0-9;?<>=$]*[A-Za-z]")
_VIEWS = {"2": "Why", "4": "Where did the work go?", "3": "Graph"}
_SAMPLES, _RUNS = 20, 3
_ADDRESS = re.compile(rb"http://127\.0\.0\.1:\d+/[\w-]+/")
# A timeout set in an animation frame fires once that frame is drawn.
_NOTE_DRAWINGS = """
window.drawn = [];
new MutationObserver(() => setTimeout(() => drawn.push(Date.now() / 1000))).observe(
    document.querySelector("[data-slot=caption]"),
    {subtree: true, childList: true, characterData: true},
);
"""


class Terminal:
    """`kplex explore` running in a pseudo-terminal, with methods that press keys and time it."""

    def __init__(self, graph: str, k: int, **environment: str) -> None:
        self._screen, child = pty.openpty()
        fcntl.ioctl(child, termios.TIOCSWINSZ, struct.pack("4H", 36, 120, 0, 0))
        self._began = time.perf_counter()
        self._process = subprocess.Popen(
            [*KPLEX, "explore", graph, "-k", str(k)],
            stdin=child,
            stdout=child,
            stderr=child,
            env=os.environ | {"TERM": "xterm-256color", "COLORTERM": "truecolor"} | environment,
        )
        os.close(child)

    def since_start(self, keys: str, text: str) -> float:
        self.press(keys, text)
        return time.perf_counter() - self._began

    def press(self, keys: str, text: str) -> float:
        """Send keys, and return the seconds until `text` is drawn."""
        began, self.seen = time.perf_counter(), b""
        os.write(self._screen, keys.encode())
        while text.encode() not in _ESCAPES.sub(b"", self.seen):
            if not select.select([self._screen], [], [], 30)[0]:
                raise TimeoutError(f"{text!r} never came after {keys!r}")
            self.seen = self.seen[-5000:] + os.read(self._screen, 1 << 16)
        return time.perf_counter() - began

    def wait(self, seconds: float) -> None:
        until = time.perf_counter() + seconds
        while select.select([self._screen], [], [], max(0, until - time.perf_counter()))[0]:
            os.read(self._screen, 1 << 16)

    @property
    def peak_megabytes(self) -> float:
        status = Path(f"/proc/{self._process.pid}/status").read_text()
        return int(status.split("VmHWM:")[1].split()[0]) / 1024

    def quit(self) -> float:
        began = time.perf_counter()
        os.write(self._screen, b"q")
        try:
            self.wait(60)
        except OSError:  # the other end has closed
            self._process.wait()
        os.close(self._screen)
        return time.perf_counter() - began


def milliseconds(samples: list[float]) -> str:
    return f"{1000 * statistics.median(samples):.0f} ms, at most {1000 * max(samples):.0f}"


def measure_runs(graph: str, k: int) -> dict[str, str]:
    alone, live, first_screens, seeks, rng = [], [], [], [], random.Random(1)
    for _ in range(_RUNS):
        answer = solve(graph, k, "--rules", "paper", "--threads", "1").answer
        alone.append(answer["seconds"]["solve"])
        terminal = Terminal(graph, k)
        first_screens.append(terminal.since_start("", "One moment"))
        terminal.press("", "paused")
        terminal.wait(0.5)
        memory_before = terminal.peak_megabytes
        live.append(terminal.press("r", f"optimal {answer['size']}"))
        terminal.wait(2)
        for node in (rng.randrange(answer["nodes"]) for _ in range(_SAMPLES)):
            terminal.press("g", "Go to a node")
            terminal.press(str(node), str(node))
            terminal.wait(0.2)
            seeks.append(terminal.press("\r", f"node {node:,} "))
            terminal.wait(0.2)
        memory = f"{memory_before:.0f} → {terminal.peak_megabytes:.0f} MB"
        terminal.quit()
    solving, watching = statistics.median(alone), statistics.median(live)
    return {
        "nodes": f"{answer['nodes']:,}",
        "`kplex solve`, paper rules, one thread": f"{solving:.2f} s",
        "from `r` to “optimal”": f"{watching:.2f} s ({solving / watching:.0%} of its speed)",
        "go to a visited node": milliseconds(seeks),
        "peak memory, before the run → at the end": memory,
        "first screen": f"{statistics.median(first_screens):.2f} s",
    }


def measure_keys(graph: str, k: int) -> dict[str, str]:
    terminal, pauses, views = Terminal(graph, k), [], []
    terminal.press("", "paused")
    for _ in range(_SAMPLES // 4):
        terminal.wait(0.2)
        terminal.press("r", "running")
        terminal.wait(0.05)
        views += [terminal.press(key, title) for key, title in _VIEWS.items()]
        terminal.wait(0.05)
        pauses.append(terminal.press(" ", "paused"))
    terminal.press("r", "running")
    return {
        "pause during a run": milliseconds(pauses),
        "change the view during a run": milliseconds(views),
        "quit during a run": f"{terminal.quit():.2f} s",
    }


def measure_first_use(graph: str, k: int) -> dict[str, str]:
    with tempfile.TemporaryDirectory() as empty_cache:
        terminal = Terminal(graph, k, NUMBA_CACHE_DIR=empty_cache)
        terminal.press("", "Compiling")
        help_seconds = terminal.press("?", "Keys")
        terminal.press("?", "step")
        root = terminal.since_start("", "First solution")
        first_node = terminal.since_start("n", "node 1 ")
        terminal.quit()
    return {
        "first use: open the help while compiling": f"{1000 * help_seconds:.0f} ms",
        "first use: the first step": f"{root:.1f} s",
        "first use: the first node below the root": f"{first_node:.1f} s",
    }


def measure_window(graph: str, k: int) -> dict[str, str]:
    """In headless Chromium at 1920 × 1080, which shares the machine with the search."""
    from playwright.sync_api import sync_playwright

    answer = solve(graph, k, "--rules", "paper", "--threads", "1").answer
    terminal, steps = (
        Terminal(graph, k, BROWSER="", DISPLAY="", WAYLAND_DISPLAY="", SSH_CONNECTION="yes"),
        [],
    )
    terminal.press("", "paused")
    terminal.press("W", "Over SSH")
    address = _ADDRESS.findall(_ESCAPES.sub(b"", terminal.seen))[0].decode()
    with sync_playwright() as driver:
        chromium = driver.chromium.launch(executable_path=shutil.which("chromium"))
        page = chromium.new_page(viewport={"width": 1920, "height": 1080})
        page.goto(address)
        terminal.wait(0.5)
        terminal.press("n", "node 1 ")
        terminal.wait(1)
        page.evaluate(_NOTE_DRAWINGS)
        for _ in range(_SAMPLES):
            began = time.time()
            terminal.press("\x1b[C", "")
            terminal.wait(0.6)
            page.wait_for_function("() => drawn.length", timeout=10_000)
            steps.append(page.evaluate("drawn.splice(0)[0]") - began)
        watching = terminal.press("r", f"optimal {answer['size']}")
        terminal.quit()
    share = answer["seconds"]["solve"] / watching
    return {
        "window: from → to the step drawn": milliseconds(steps),
        "window: from `r` to “optimal”": f"{watching:.2f} s ({share:.0%} of `kplex solve`'s speed)",
    }


_MEASURES = {
    "runs": measure_runs,
    "keys": measure_keys,
    "first-use": measure_first_use,
    "window": measure_window,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", nargs="+", metavar="GRAPH")
    parser.add_argument("-k", type=int, default=4)
    parser.add_argument("--only", choices=_MEASURES, help="take this measurement alone")
    args = parser.parse_args()
    measures = [_MEASURES[args.only]] if args.only else _MEASURES.values()
    columns = [
        {row: figure for measure in measures for row, figure in measure(graph, args.k).items()}
        for graph in args.graphs
    ]
    print_heading("", *(Path(graph).name.split(".clq")[0] for graph in args.graphs))
    for measure in columns[0]:
        print_row(measure, *(column[measure] for column in columns))


if __name__ == "__main__":
    main()
