"""Finds the bundled stylesheets, texts and samples, in a wheel or at the top of a checkout."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any

_PACKAGE = Path(__file__).parents[1]
_TOP = _PACKAGE / "_bundled" if (_PACKAGE / "_bundled").is_dir() else _PACKAGE.parents[1]

STYLESHEETS = tuple(
    _TOP / "assets" / "styles" / name for name in ("app.tcss", "teaching.tcss", "practice.tcss")
)
TEXTS = _TOP / "assets" / "text"
WINDOW = _TOP / "assets" / "window"
SAMPLE_GRAPHS = _TOP / "sample_graphs" / "graphs"


@cache
def read_text(name: str) -> dict[str, Any]:
    """The parsed contents of assets/text/NAME.toml."""
    return tomllib.loads((TEXTS / f"{name}.toml").read_text(encoding="utf-8"))
