"""Runs a process and measures it. The benchmarks need Linux."""

import json
import os
import resource
import subprocess
import sys
import time
from dataclasses import dataclass
from typing import Any

# An installed program has its bytecode, so no run after the first may pay for making it.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)

KPLEX = [sys.executable, "-m", "kplex_explorer"]


@dataclass(frozen=True)
class Finished:
    """An ended process: its standard output, wall time, peak memory and CPU time."""

    output: str
    seconds: float
    megabytes: float
    cpu_seconds: float


def run(
    command: list[str], environment: dict[str, str] | None = None, cpu_seconds: int = 3600
) -> Finished:
    began = time.perf_counter()
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True, env=environment
    ) as process:
        assert process.stdout
        resource.prlimit(process.pid, resource.RLIMIT_CPU, (cpu_seconds, cpu_seconds))
        output = process.stdout.read()
        _, _, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - began
    return Finished(output, seconds, usage.ru_maxrss / 1024, usage.ru_utime + usage.ru_stime)


@dataclass(frozen=True)
class Solved:
    """One run of `kplex solve --json`. `seconds` is reading plus solving, as it reports them."""

    answer: dict[str, Any]
    process: Finished

    @property
    def seconds(self) -> float:
        return float(sum(self.answer["seconds"].values()))


def solve(graph: object, k: int, *options: str) -> Solved:
    process = run([*KPLEX, "solve", str(graph), "-k", str(k), "--json", *options])
    return Solved(json.loads(process.output), process)


def print_heading(*columns: str) -> None:
    print()
    print_row(*columns)
    print_row(*["---"] * len(columns))


def print_row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)
