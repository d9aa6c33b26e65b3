"""What a vertex is to the search, and the mark that says so."""

from enum import Enum


class Role(Enum):
    """What a vertex is to the search. Where only one can be shown, the earlier role wins."""

    VIOLATOR = "▲", "misses too many"
    MEMBER = "●", "S"
    PICKED = "■", "π"
    BRANCH = "◆", "B"
    CANDIDATE = "○", "C"
    BEST = "★", "best"
    DROPPED = "⊘", "filtered"
    OTHER = "•", "other"
    REMOVED = "▫", "removed"

    def __init__(self, glyph: str, word: str) -> None:
        self.glyph = glyph
        self.word = word


ROLE_RANK = {role: rank for rank, role in enumerate(Role)}
IN_S = (Role.MEMBER, Role.VIOLATOR)
IN_C = (Role.PICKED, Role.BRANCH, Role.CANDIDATE)
MISS = "×"
"""The mark of two vertices with no edge between them."""
