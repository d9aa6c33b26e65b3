"""Reads the bundled texts."""

import tomllib
from functools import cache
from typing import Any

from kplex_explorer.inputs.bundled import TEXTS


@cache
def read_text(name: str) -> dict[str, Any]:
    return tomllib.loads((TEXTS / f"{name}.toml").read_text(encoding="utf-8"))
