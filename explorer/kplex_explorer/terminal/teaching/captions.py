"""The teaching texts, with their numbers filled in."""

from collections.abc import Mapping
from string import Template

from textual.content import Content


def filled(template: str, facts: Mapping[str, object]) -> Content:
    """Stresses `*words*` and replaces each `$name`. A fact is never read as markup."""
    return Content.assemble(
        *(
            (Template(piece).substitute(facts), "bold $primary" if place % 2 else "")
            for place, piece in enumerate(template.strip().split("*"))
        )
    )
