"""Finds the ends of the edges where no headings tell: by the values that columns share."""

import itertools
from typing import NamedTuple

from kplex.reading import headings
from kplex.reading.columns import Column, chance_loops, kinship, loops, shared, variety
from kplex.reading.nominations import may_list_neighbours

Pair = tuple[Column, Column]

# The kinship from which two columns seem to name one set of things.
KIN = 0.25
# Fewer rows or values than this show a pattern by accident.
ENOUGH = 5


class Verdict(NamedTuple):
    """The columns that hold vertices, and why.

    There are none if that is undecided, and more than two if the first names those in the rest.
    """

    columns: tuple[Column, ...]
    reason: str


_UNCLEAR_SERIAL = Verdict((), "the first column may number the rows, or hold vertices")


def closest(columns: list[Column]) -> Pair | None:
    pairs = itertools.combinations(columns, 2)
    return max(pairs, key=lambda pair: kinship(*pair) * shared(*pair), default=None)


def by_values(able: list[Column]) -> Verdict:
    first, second, *rest = able
    text = [column for column in able if not column.is_numeric]
    if (kin := closest(text)) and _stands_out(kin, able):
        return _among_text(kin, able)
    if may_list_neighbours(able):
        return Verdict((), "more than two columns share their values")
    if rest and first.is_numeric != second.is_numeric and rest[0].is_numeric:
        word, numbers = (second, first) if first.is_numeric else (first, second)
        if first is word and word.is_key and len(word.cells) > 2:
            return Verdict((), "the first column may name the rows, or hold vertices")
        # The word may be the kind of relation between two numbered vertices.
        least = min(numbers.variety, rest[0].variety)
        if word.variety < least and kinship(numbers, rest[0]) >= KIN and _avoid(numbers, rest[0]):
            return Verdict((numbers, rest[0]), "they share their values")
        if word.variety < least and (word.variety <= ENOUGH or 10 * word.variety < least):
            return Verdict((), "a column of a few words may hold vertices, or kinds of relation")
    if rest and first.is_numeric and (first.is_epoch or _numbers_rows(first)):
        return _after_serial(able)
    if rest and first.variety == 1 and not second.is_key and _could_replace(rest[0], second):
        return Verdict((), "the first column may be one vertex, or say the same of every edge")
    if first.is_numeric and second.is_numeric:
        return _among_numbers(able)
    if not shared(first, second):
        least = ENOUGH if first.is_numeric else min(first.variety, second.variety)
        if any(c.variety > least for c in rest if not c.is_numeric):
            return Verdict((), "no two columns share their values, and several could be vertices")
    return Verdict((first, second), "they are the first that can hold vertices")


def _stands_out(pair: Pair, able: list[Column]) -> bool:
    """A sample of a large graph shares few values. It is enough if only categories precede."""
    least = min(column.variety for column in pair)
    passed = [c for c in able if c.position < pair[1].position and c is not pair[0]]
    return kinship(*pair) >= (1e-9 if all(c.variety < least for c in passed) else KIN / 2)


def _among_text(kin: Pair, able: list[Column]) -> Verdict:
    first, second = able[:2]
    for other in able:
        if other not in kin and min(kinship(other, end) for end in kin) >= KIN:
            return Verdict((), "more than two columns share their values")
    if first.is_numeric and second.is_numeric and shared(first, second) >= ENOUGH:
        if variety(first, second) == variety(*kin):
            return Verdict((first, second), "they share their values")
        if variety(first, second) > variety(*kin) and not _numbers_rows(first):
            return Verdict((), "two pairs of columns share their values")
    return Verdict(kin, "they share their values")


def _could_replace(rival: Column, end: Column) -> bool:
    return rival.variety > ENOUGH and not rival.is_epoch and _avoid(rival, end)


def _reach_alike(a: Column, b: Column) -> bool:
    """Both ends of numbered vertices run about as high. A weight has a scale of its own."""
    low, high = sorted((a.largest, b.largest))
    return high <= 2 * low


def _avoid(a: Column, b: Column) -> bool:
    """Whether two columns agree within a row less often than unrelated ones would."""
    return loops(a, b) <= chance_loops(a, b) / 4


def _numbers_rows(column: Column) -> bool:
    return column.is_key and (column.is_sorted or headings.names_index(column.name))


def _alternate(a: Column, b: Column) -> bool:
    """Whether two columns count on together, row by row, as the ends of a matching do."""
    in_turn = Column(0, "", [cell for row in zip(a.cells, b.cells, strict=True) for cell in row])
    return in_turn.is_key and in_turn.is_sorted


def _after_serial(able: list[Column]) -> Verdict:
    """The first column looks like a row's number or time. So may vertices, as in a tree."""
    first, second, third = able[:3]
    before, after = kinship(first, second), kinship(second, third)
    if not second.is_numeric:
        return by_values(able[1:])
    if second.is_epoch and first.is_epoch:
        if len(able) == 3 or not kinship(*able[2:4]):
            return _among_numbers(able)
        return Verdict((), "the first two columns may be times")
    if not (first.name or first.is_epoch) and (
        len(first.cells) < ENOUGH or third.is_epoch or _alternate(first, second)
    ):
        return Verdict((first, second), "they are the first that can hold vertices")
    if after > 1.5 * before and _avoid(second, third) and 2 * third.variety >= second.variety:
        if any(kinship(third, other) > 0.9 * after for other in able[3:]):
            return Verdict((), "more than two columns share their values")
        return Verdict((second, third), "they share their values, after a row's number or time")
    if second.variety == 1 and not first.is_epoch and not _avoid(second, third):
        return Verdict((first, second), "they make a star, and the third column would make loops")
    valued = third.is_epoch or third.variety <= ENOUGH or not _avoid(second, third)
    # A tree has about as many vertices as rows, so its ends share values with the rows' numbers.
    may_be_tree = _reach_alike(first, third) and variety(second, third) >= first.variety
    if may_be_tree and not valued and before >= KIN:
        return _UNCLEAR_SERIAL
    if before >= (KIN if valued else max(2 * after, 2 * KIN)) or not third.is_numeric:
        return Verdict((first, second), "they share their values")
    is_index = headings.names_index(first.name) and (first.name or _avoid(second, third))
    if len(able) == 3 and (first.is_epoch or is_index) and before < KIN:
        return _among_numbers(able[1:])
    return _UNCLEAR_SERIAL


def _among_numbers(able: list[Column]) -> Verdict:
    """Weights and times share values with vertices by accident, but then they also make loops."""
    first, second, *rest = able
    usual = kinship(first, second)
    for rival in ((second, rest[0]), (first, rest[0])) if rest else ():
        chance = chance_loops(*rival)
        if shared(*rival) < ENOUGH or kinship(*rival) < KIN or not _avoid(*rival):
            continue
        if not _reach_alike(*rival):
            continue
        telling = chance >= ENOUGH
        looped = loops(first, second) > chance_loops(first, second) / 2
        if usual < kinship(*rival) / (1.5 if looped else 2) or (telling and looped):
            if telling and first.is_sorted and rival[0] is second:
                return Verdict(rival, "they share their values, after a time or a layer")
            return Verdict((), "the first two columns share fewer values than another pair")
    return Verdict((first, second), "they are the first that can hold vertices")
