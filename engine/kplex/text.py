"""Small pieces of sentences: vertex labels made safe to print, counts, lists and sets."""

import re
import unicodedata
from collections.abc import Callable, Sequence

# Controls, surrogates and line separators; and the marks that reverse the text after them.
_UNSAFE_CATEGORIES = {"Cc", "Cs", "Zl", "Zp"}
_DIRECTION_OVERRIDES = frozenset("\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069")
_NUMBER = re.compile(r"[-+−]?(\d[\d,]*(\.\d*)?|\.\d+)([eE][-+]?\d+)?")


def printable(label: object) -> str:
    r"""A label on one line, with anything a terminal would act on spelled out.

    >>> printable("a\x1b[31m\nb")
    'a\\x1b[31m\\nb'
    """
    text = str(label)
    if text.isprintable():
        return text
    return "".join(ascii(char)[1:-1] if _is_unsafe(char) else char for char in text)


def _is_unsafe(char: str) -> bool:
    return char in _DIRECTION_OVERRIDES or unicodedata.category(char) in _UNSAFE_CATEGORIES


def named(label: object) -> str:
    """A vertex as a sentence writes it, so that it never looks like a quantity.

    >>> named(84), named("-1.5"), named("v1")
    ('#84', '#-1.5', 'v1')
    """
    text = printable(label)
    return f"#{text}" if _NUMBER.fullmatch(text) else text


def counted(count: int, singular: str, plural: str = "") -> str:
    """A number with its noun.

    >>> counted(1, "edge"), counted(1200, "vertex", "vertices")
    ('1 edge', '1,200 vertices')
    """
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"


def ordinal(number: int) -> str:
    """A place in an order.

    >>> [ordinal(n) for n in (1, 2, 3, 4, 12, 21)]
    ['1st', '2nd', '3rd', '4th', '12th', '21st']
    """
    last = 0 if 11 <= number % 100 <= 13 else number % 10
    return f"{number}{ {1: 'st', 2: 'nd', 3: 'rd'}.get(last, 'th') }"


def listed(labels: Sequence[object], most: int = 6, name: Callable[[object], str] = named) -> str:
    """Labels as a sentence names them, cut short when there are many.

    >>> listed("abc"), listed("abcdef", most=3)
    ('a, b and c', 'a, b and 4 more')
    """
    shown = labels if len(labels) <= most else labels[: most - 1]
    names = [name(label) for label in shown]
    if len(labels) > most:
        names.append(f"{len(labels) - len(names):,} more")
    return " and ".join([", ".join(names[:-1]), names[-1]]) if len(names) > 1 else "".join(names)


def braced(labels: Sequence[object], most: int = 6) -> str:
    """Labels as a set.

    >>> braced("ab"), braced("abcdef", most=3), braced("")
    ('{a, b}', '{a, b, … 4 more}', '∅')
    """
    names = [named(label) for label in (labels if len(labels) <= most else labels[: most - 1])]
    if len(labels) > most:
        names.append(f"… {len(labels) - len(names):,} more")
    return "{" + ", ".join(names) + "}" if names else "∅"
