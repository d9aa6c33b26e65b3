"""The graphs that come with the program."""

import json
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from kplex_explorer.inputs.bundled import SAMPLE_GRAPHS

INDEX = SAMPLE_GRAPHS / "index.json"


@dataclass(frozen=True)
class SampleGraph:
    """A bundled graph, a k that suits it, what it shows and where it comes from.

    `S` is where the sandbox starts.
    """

    name: str
    path: Path
    k: int
    shows: str
    source: str
    S: tuple[str, ...] = ()


@cache
def all_samples() -> tuple[SampleGraph, ...]:
    """Every sample, in the order in which a newcomer should meet them."""
    return tuple(
        SampleGraph(
            row["name"],
            SAMPLE_GRAPHS / row["file"],
            row["k"],
            row["shows"],
            row["source"],
            tuple(row.get("S", ())),
        )
        for row in json.loads(INDEX.read_text(encoding="utf-8"))
    )


def find_sample(name: str) -> SampleGraph | None:
    return next((sample for sample in all_samples() if sample.name == name), None)
