"""Weighs the evidence for which two columns are the ends of the edges.

Headings speak first, then values that two columns share. The first two columns that could hold
vertices are taken only if nothing speaks against them.
"""

import itertools
from typing import NamedTuple

from kplex.reading import headings
from kplex.reading.columns import (
    Column,
    chance_loops,
    kinship,
    loops,
    may_hold_vertices,
    shared,
    variety,
)
from kplex.reading.nominations import may_nominate, nominations

Pair = tuple[Column, Column]

# The kinship from which two columns seem to name one set of things.
_KIN = 0.25
# Fewer rows or values than this show a pattern by accident.
_ENOUGH = 5
_MANY = 500


class Verdict(NamedTuple):
    """The columns that hold vertices, and why.

    There are none if that is undecided, and more than two if the first names those in the rest.
    """

    columns: tuple[Column, ...]
    reason: str


def find_ends(columns: list[Column], *, headed: bool) -> Verdict:
    if headed and len(columns) > 2 and not columns[0].name and columns[0].is_key:
        columns = columns[1:]  # the row names of pandas and R
    able = list(filter(may_hold_vertices, columns))
    if named := _named(columns, able):
        return Verdict(named, "their headings say so")
    if nominating := nominations(able):
        return Verdict(nominating, "each row names several others")
    if len(columns) > 2 and (paired := _paired(able)):
        if may_nominate(able, paired):
            return Verdict((), "each row may be an edge with its number, or a vertex's choices")
        return Verdict(paired, "their headings make a pair")
    if len(columns) == 2:
        if _lists_nodes(columns, able) and headings.names_key(columns[0].name):
            return _NODES
        return Verdict(tuple(columns), "there are no others")
    if _lists_nodes(columns, able):
        return _NODES
    if len(able) >= 2:
        return _by_values(able)
    if kinship(*columns[:2]) or len(columns[0].cells) < 3:
        return Verdict(tuple(columns[:2]), "they come first")
    return Verdict((), "fewer than two columns seem to hold vertices")


_NODES = Verdict(
    (), "each row seems to describe one thing, as in a node table, and not to join two"
)


def _named(columns: list[Column], able: list[Column]) -> Pair | None:
    """`from` and `to` may also head dates, and `start` and `end` any measure."""

    def is_span(column: Column) -> bool:
        timed = column.is_numeric and column.name.casefold() in ("start", "end")
        return len(columns) > 3 and (column.is_date or (timed and rivalled))

    text = [column for column in able if not column.is_numeric]
    rivalled = len(text) > 1 or len(set(headings.twins([c.name for c in columns]))) > 1
    ends = headings.named_ends(["" if is_span(column) else column.name for column in columns])
    return ends and (columns[ends[0]], columns[ends[1]])


def _paired(able: list[Column]) -> Pair | None:
    """Of several pairs, the one that tells most vertices apart; the others describe them."""
    able = [c for c in able if not (c.is_numeric and c.name.casefold() in ("start", "end"))]
    pairs = [(able[i], able[j]) for i, j in headings.twins([column.name for column in able])]
    roles = [c for c in able if headings.names_role(c.name) and not headings.names_index(c.name)]
    if not pairs and len(roles) == 2 and not any(column.is_key for column in roles):
        pairs = [(roles[0], roles[1])]
    best = max(pairs, key=lambda pair: variety(*pair), default=None)
    kin = _closest([column for column in able if not column.is_numeric])
    if best and kin and kinship(*kin) >= _KIN and variety(*kin) > variety(*best):
        return None
    return best


def _closest(columns: list[Column]) -> Pair | None:
    pairs = itertools.combinations(columns, 2)
    return max(pairs, key=lambda pair: kinship(*pair) * shared(*pair), default=None)


def _lists_nodes(columns: list[Column], able: list[Column]) -> bool:
    """Whether a name or a key is on one row each, and no other column refers to it."""
    key = columns[0]
    if not key.is_key or len(key.cells) < (3 if key.name else _ENOUGH):
        return False
    labelled = all(c.is_key and headings.names_key(c.name) for c in columns[:2])
    if labelled and not shared(key, columns[1]):
        return True
    if any(kinship(a, b) for a, b in itertools.combinations(able, 2) if not _by_accident(a, b)):
        return False
    others = [column for column in able if column is not key]
    if not headings.names_key(key.name):
        if not others or key.is_numeric:
            return not others or (len(others) == 1 and not others[0].is_numeric)
        # In a large graph, a sample may well meet no vertex twice.
        return len(key.cells) < _MANY or 10 * others[0].variety < len(key.cells)
    if len(columns) == 2:
        return not others
    if len(others) < 2 or not key.is_numeric or any(column.is_key for column in others[:2]):
        return True
    # Beside a row number, two columns of traits repeat their pairs. Edges seldom do.
    return 2 * len(set(zip(others[0].cells, others[1].cells, strict=True))) < len(key.cells)


def _by_accident(a: Column, b: Column) -> bool:
    """Small numbers recur in any column of them."""
    return a.is_numeric and a.is_key and headings.names_key(a.name) and not _refers(b)


def _refers(column: Column) -> bool:
    name = column.name
    return headings.names_role(name) or "id" in headings.words(name)


def _by_values(able: list[Column]) -> Verdict:
    first, second, *rest = able
    text = [column for column in able if not column.is_numeric]
    if (kin := _closest(text)) and _stands_out(kin, able):
        return _among_text(kin, able)
    if rest and first.is_numeric and (first.is_epoch or _numbers_rows(first)):
        return _after_serial(able)
    if first.is_numeric and second.is_numeric:
        return _among_numbers(able)
    if rest and first.is_numeric != second.is_numeric and rest[0].is_numeric:
        word, numbers = (second, first) if first.is_numeric else (first, second)
        # The word may be the kind of relation between two numbered vertices.
        least = min(numbers.variety, rest[0].variety)
        if word.variety < least and kinship(numbers, rest[0]) >= 2 * _KIN:
            return Verdict((numbers, rest[0]), "they share their values")
        if word.variety < least and (word.variety <= _ENOUGH or 10 * word.variety < least):
            return Verdict((), "a column of a few words may hold vertices, or kinds of relation")
    if not shared(first, second):
        least = min(first.variety, second.variety)
        if any(c.variety > least for c in rest if not c.is_numeric or first.is_numeric):
            return Verdict((), "no two columns share their values, and several could be vertices")
    return Verdict((first, second), "they are the first that can hold vertices")


def _stands_out(pair: Pair, able: list[Column]) -> bool:
    """A sample of a large graph shares few values. It is enough if only categories precede."""
    least = min(column.variety for column in pair)
    passed = [c for c in able if c.position < pair[1].position and c is not pair[0]]
    return kinship(*pair) >= (1e-9 if all(c.variety < least for c in passed) else _KIN / 2)


def _among_text(kin: Pair, able: list[Column]) -> Verdict:
    first, second = able[:2]
    for other in able:
        if other not in kin and min(kinship(other, end) for end in kin) >= _KIN:
            return Verdict((), "more than two columns share their values")
    if first.is_numeric and second.is_numeric and shared(first, second) >= _ENOUGH:
        if variety(first, second) == variety(*kin):
            return Verdict((first, second), "they share their values")
        if variety(first, second) > variety(*kin) and not _numbers_rows(first):
            return Verdict((), "two pairs of columns share their values")
    return Verdict(kin, "they share their values")


def _numbers_rows(column: Column) -> bool:
    return column.is_key and (column.is_sorted or headings.names_index(column.name))


def _after_serial(able: list[Column]) -> Verdict:
    """The first column looks like a row's number or time. So may vertices, as in a tree."""
    first, second, third = able[:3]
    before, after = kinship(first, second), kinship(second, third)
    if not second.is_numeric:
        return _by_values(able[1:])
    if second.is_epoch and first.is_epoch:
        if len(able) == 3 or not kinship(*able[2:4]):
            return _among_numbers(able)
        return Verdict((), "the first two columns may be times")
    if len(first.cells) < _ENOUGH and not (first.name or first.is_epoch):
        return Verdict((first, second), "they are the first that can hold vertices")
    if after > 1.5 * before and loops(second, third) <= chance_loops(second, third) / 2:
        if any(kinship(third, other) > 0.9 * after for other in able[3:]):
            return Verdict((), "more than two columns share their values")
        return Verdict((second, third), "they share their values, after a row's number or time")
    if before >= max(2 * after, 2 * _KIN) or not third.is_numeric:
        return Verdict((first, second), "they share their values")
    if len(able) == 3 and (first.is_epoch or headings.names_index(first.name)) and before < _KIN:
        return _among_numbers(able[1:])
    return Verdict((), "the first column may number the rows, or hold vertices")


def _among_numbers(able: list[Column]) -> Verdict:
    """Weights and times share values with vertices by accident, but then they also make loops."""
    first, second, *rest = able
    usual = kinship(first, second)
    for rival in ((second, rest[0]), (first, rest[0])) if rest else ():
        chance = chance_loops(*rival)
        if shared(*rival) < _ENOUGH or kinship(*rival) < _KIN or loops(*rival) > chance / 4:
            continue
        telling = chance >= _ENOUGH
        looped = loops(first, second) > chance_loops(first, second) / 2
        if usual < kinship(*rival) / (1.5 if looped else 2) or (telling and looped):
            if telling and first.is_sorted and rival[0] is second:
                return Verdict(rival, "they share their values, after a time or a layer")
            return Verdict((), "the first two columns share fewer values than another pair")
    return Verdict((first, second), "they are the first that can hold vertices")
