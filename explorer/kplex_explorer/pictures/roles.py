"""What a vertex is to the search, and the mark that says so."""

from collections.abc import Iterable
from enum import Enum


class Role(Enum):
    """What a vertex is to the search: its glyph, its word in legends, and its colour's name.

    Where only one role can be shown, the earlier one wins.
    """

    VIOLATOR = "▲", "misses too many", "vermilion"
    MEMBER = "●", "S", "orange"
    PICKED = "■", "π", "green"
    BRANCH = "◆", "B", "purple"
    CANDIDATE = "○", "C", "blue"
    BEST = "★", "best", "yellow"
    DROPPED = "⊘", "filtered", "muted"
    OTHER = "•", "other", "text"
    REMOVED = "▫", "removed", "link"

    def __init__(self, glyph: str, word: str, colour: str) -> None:
        self.glyph, self.word, self.colour = glyph, word, colour


ROLE_RANK = {role: rank for rank, role in enumerate(Role)}
IN_S = (Role.MEMBER, Role.VIOLATOR)
IN_C = (Role.PICKED, Role.BRANCH, Role.CANDIDATE)
MISS = "×"
"""The mark of two vertices with no edge between them."""
EDGE = "·"
"""The mark of two vertices that an edge joins."""
ITSELF = "╲"
"""The mark where a vertex's row meets its own column."""


def roles_in_legend(roles: Iterable[Role]) -> list[Role]:
    """Those of a picture's roles that its legend explains, in the legend's order."""
    return sorted(set(roles) - {Role.OTHER}, key=ROLE_RANK.__getitem__)
