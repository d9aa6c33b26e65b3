"""Captions and legends, set in rows."""

import re
from collections.abc import Iterable, Mapping, Sequence

from kplex.explain.node_facts import Vertex, Vertices
from kplex.text import named
from kplex_explorer.pictures.text import Caption
from kplex_explorer.window.painting.svg import about, at, fitted, safe, tag, text, width_of

Key = tuple[str, str]
"""A sign that is centred on the origin, and what it means."""
Word = tuple[str, Vertex | None]
MARGIN, LEADING = 10, 1.4
_LONGEST_NAME, _LONGEST_LIST = 16, 64
# Around a name, it keeps a list of right-to-left names in order.
_LEFT_TO_RIGHT = "\u200e"
# Prose, with its spaces and commas, is narrower than names and numbers.
_PROSE = 0.92


def type_size(width: float, height: float) -> float:
    """The font size for a figure of this width and height."""
    return round(min(max(min(width / 45, height / 26), 15), 26))


def rows(painted: Sequence[str], x: float, top: float, size: float) -> str:
    """Stacks painted rows downwards from `top`."""
    return "".join(at(x, top + (i + 0.5) * LEADING * size, row) for i, row in enumerate(painted))


def caption(
    words: Caption, width: float, size: float, most: int, colour: str = "bold"
) -> list[str]:
    """Sets a caption in at most `most` rows, cutting its lists short. Names get that `colour`.

    A name that opens the caption is what it is about, and is set apart from those.
    """
    longest = max((len(part) for part in words if not isinstance(part, str)), default=1)
    listed = min(longest, _LONGEST_LIST)
    while True:
        broken = _broken(_words(words, listed, size), width, size, "bold" in colour)
        if len(broken) <= most or listed <= 1:
            break
        listed -= 1 + listed // 12
    if len(broken) > most > 0:
        broken[most - 1][-1] = ("…", None)
    opening = words[0] if words and not isinstance(words[0], str) else ()
    return [_row(row, size, colour, opening[:1]) for row in broken[: max(most, 0)]]


def _words(words: Caption, listed: int, size: float) -> list[Word]:
    found: list[Word] = []
    for part in words:
        if isinstance(part, str):
            found += [(word, None) for word in re.findall(r"\s*\S+|\s+", part)]
            continue
        for i, v in enumerate(part[:listed]):
            found += [(", ", None)] * (i > 0)
            found.append((fitted(named(v), _LONGEST_NAME * size, size), v))
        if len(part) > listed:
            found.append((f" and {len(part) - listed} more", None))
    return found


def _broken(words: list[Word], width: float, size: float, is_bold: bool) -> list[list[Word]]:
    broken: list[list[Word]] = []
    used = 0.0
    for word, v in words:
        span = width_of(word, size) * (_PROSE if v is None else 1.22 if is_bold else 1.1)
        clings = v is None and word.strip() in ",.;)"
        if not broken or (used + span > width - size and not clings):
            broken.append([])
            used = 0
        broken[-1].append((word, v))
        used += span * (0.6 if clings else 1)
    return broken


def _row(words: list[Word], size: float, colour: str, subject: Vertices) -> str:
    spans = (
        safe(word)
        if v is None
        else tag(
            "tspan", safe(word), classes="bold" if v in subject else colour, data_vertex=about(v)
        )
        + _LEFT_TO_RIGHT * (not word.isascii())
        for word, v in words
    )
    return tag("text", *spans, classes="text", y=0.35 * size, font_size=size)


def keys_of(entries: Iterable[tuple[str, str]], drawn: Mapping[str, str]) -> list[Key]:
    """A scene's legend with each sign as it is `drawn`. A sign with no drawing stays text."""
    return [(drawn[s], words) if drawn.get(s) else ("", f"{s} {words}") for s, words in entries]


def legend(keys: Iterable[Key], width: float, size: float) -> list[str]:
    """Sets a legend's entries in as many rows as they need."""
    painted: list[str] = []
    x, small = 0.0, max(0.85 * size, 14)
    for sign, meaning in keys:
        indent = 1.4 * size * bool(sign)
        span = indent + _PROSE * width_of(meaning, small) + 0.4 * size
        if not painted or x + span > width:
            painted.append("")
            x = 0
        painted[-1] += at(
            x + 0.55 * size, 0, sign, text(indent - 0.55 * size, 0, meaning, small, "muted")
        )
        x += span + 0.5 * size
    return painted
