"""Reads the teaching texts, and fills in their numbers."""

import tomllib
from collections.abc import Mapping
from functools import cache
from string import Template
from typing import Any

from textual.content import Content

from kplex_explorer.bundled import TEXTS


@cache
def read_text(name: str) -> dict[str, Any]:
    return tomllib.loads((TEXTS / f"{name}.toml").read_text(encoding="utf-8"))


def filled(template: str, facts: Mapping[str, object]) -> Content:
    """Stresses `*words*` and replaces each `$name`. A fact is never read as markup."""
    return Content.assemble(
        *(
            (Template(piece).substitute(facts), "bold $primary" if place % 2 else "")
            for place, piece in enumerate(template.strip().split("*"))
        )
    )
