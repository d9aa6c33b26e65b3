"""Weighs the evidence for which two columns are the ends of the edges.

Headings count first, then values that two columns share. The first two columns that could hold
vertices are taken only if nothing speaks against them.
"""

import itertools
from typing import NamedTuple

from kplex import headings
from kplex.io.tables.columns import (
    ColumnSample,
    chance_loops,
    loops,
    may_hold_vertices,
    overlap,
    shared,
    variety,
)
from kplex.io.tables.nominations import may_list_neighbours, may_nominate, nominations

# A sample of this many rows is likely to be part of a larger file.
_MANY = 500


Pair = tuple[ColumnSample, ColumnSample]

# The overlap from which two columns seem to name one set of things.
MIN_OVERLAP = 0.25
# Fewer rows or values than this show a pattern by accident.
ENOUGH = 5


class EndpointGuess(NamedTuple):
    """The columns that hold vertices, and why.

    There are none if that is undecided, and more than two if the first names those in the rest.
    """

    columns: tuple[ColumnSample, ...]
    reason: str


_UNCLEAR_SERIAL = EndpointGuess((), "the first column may number the rows, or hold vertices")


def find_ends(columns: list[ColumnSample], *, headed: bool) -> EndpointGuess:
    """Choose the columns that hold the edges' ends. `headed` says whether there is a header."""
    if not headed and len(columns) == 2 and all("".join(c.cells).isdecimal() for c in columns):
        return EndpointGuess(tuple(columns), "there are no others")  # The usual file.
    if headed and len(columns) > 2 and not columns[0].name and columns[0].is_key:
        columns = columns[1:]  # the row names of pandas and R
    able = list(filter(may_hold_vertices, columns))
    if any(column.is_fragment for column in columns[:2]):
        return EndpointGuess((), "the cells open brackets that they do not close")
    if named := _named(columns, able):
        return EndpointGuess(named, "their headings say so")
    if nominating := nominations(able):
        return EndpointGuess(nominating, "each row names several others")
    if len(columns) > 2 and (paired := _paired(able)):
        if may_nominate(able, paired):
            return EndpointGuess(
                (), "each row may be an edge with its number, or a vertex's choices"
            )
        return EndpointGuess(paired, "their headings make a pair")
    if len(columns) == 2:
        if _lists_nodes(columns, able) and headings.names_key(columns[0].name):
            return _NODES
        fractions = all(column.is_numeric and not column.holds_labels for column in columns)
        if fractions and not shared(*columns) and len(columns[0].cells) > 2:
            return EndpointGuess((), "they hold fractions, and share none")
        return EndpointGuess(tuple(columns), "there are no others")
    if not headed and _make_a_star(able):
        return EndpointGuess((able[0], able[1]), "they make a star")
    if _lists_nodes(columns, able):
        return _NODES
    if len(able) >= 2:
        return by_values(able)
    if overlap(*columns[:2]) or len(columns[0].cells) < 3:
        return EndpointGuess(tuple(columns[:2]), "they come first")
    return EndpointGuess((), "fewer than two columns seem to hold vertices")


_NODES = EndpointGuess(
    (), "each row seems to describe one thing, as in a node table, and not to join two"
)


def _named(columns: list[ColumnSample], able: list[ColumnSample]) -> Pair | None:
    """The two columns that are headed like source and target, unless they hold a span of time."""

    def is_span(column: ColumnSample) -> bool:
        timed = column.is_numeric and column.name.casefold() in ("start", "end")
        return len(columns) > 3 and (column.is_date or (timed and rivalled))

    text = [column for column in able if not column.is_numeric]
    rivalled = len(text) > 1 or len(set(headings.paired([c.name for c in columns]))) > 1
    ends = headings.named_ends(["" if is_span(column) else column.name for column in columns])
    return ends and (columns[ends[0]], columns[ends[1]])


def _paired(able: list[ColumnSample]) -> Pair | None:
    """The two columns whose headings make a pair; of several, those with most different values."""
    able = [c for c in able if not (c.is_numeric and c.name.casefold() in ("start", "end"))]
    pairs = [(able[i], able[j]) for i, j in headings.paired([column.name for column in able])]
    roles = [c for c in able if headings.names_role(c.name) and not headings.names_index(c.name)]
    if not pairs and len(roles) == 2 and not any(column.is_key for column in roles):
        pairs = [(roles[0], roles[1])]
    best = max(pairs, key=lambda pair: variety(*pair), default=None)
    kin = closest([column for column in able if not column.is_numeric])
    if best and kin and overlap(*kin) >= MIN_OVERLAP and variety(*kin) > variety(*best):
        return None
    return best


def _make_a_star(able: list[ColumnSample]) -> bool:
    """Whether the first two columns tie one vertex to all others, and the rest only describe."""
    if [column.position for column in able[:2]] != [0, 1]:
        return False
    centre, leaves = sorted(able[:2], key=lambda column: column.variety)
    if centre.variety > 1 or not leaves.is_key or shared(centre, leaves):
        return False
    if (centre.is_numeric, centre.is_epoch) != (leaves.is_numeric, leaves.is_epoch):
        return False
    rivals = [c for c in able[2:] if c.is_numeric == leaves.is_numeric and not c.is_epoch]
    if len(rivals) != 1:
        return not rivals
    (rival,) = rivals
    if rival.is_numeric:
        return centre is able[1] and not (rival.is_key and rival.is_sorted)
    return 1 < rival.variety <= min(ENOUGH, leaves.variety - 1) and not shared(rival, leaves)


def _lists_nodes(columns: list[ColumnSample], able: list[ColumnSample]) -> bool:
    """Whether a name or a key is on one row each, and no other column refers to it."""
    key = columns[0]
    if not key.is_key or len(key.cells) < (3 if key.name else ENOUGH):
        return False
    labelled = all(c.is_key and headings.names_key(c.name) for c in columns[:2])
    if labelled and not overlap(key, columns[1]):
        return True
    if any(overlap(a, b) for a, b in itertools.combinations(able, 2) if not _by_accident(a, b)):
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


def _by_accident(a: ColumnSample, b: ColumnSample) -> bool:
    """Whether `a` numbers the rows, and shares values with `b` only because both are small."""
    return a.is_numeric and a.is_key and headings.names_key(a.name) and not _refers(b)


def _refers(column: ColumnSample) -> bool:
    name = column.name
    return headings.names_role(name) or "id" in headings.words(name)


def closest(columns: list[ColumnSample]) -> Pair | None:
    """The two columns that share most values."""
    pairs = itertools.combinations(columns, 2)
    return max(pairs, key=lambda pair: overlap(*pair) * shared(*pair), default=None)


def by_values(able: list[ColumnSample]) -> EndpointGuess:
    """Choose the ends, where headings do not tell, by the values that the columns share."""
    first, second, *rest = able
    text = [column for column in able if not column.is_numeric]
    if (kin := closest(text)) and _stands_out(kin, able):
        return _among_text(kin, able)
    if may_list_neighbours(able):
        return EndpointGuess((), "more than two columns share their values")
    if rest and first.is_numeric != second.is_numeric and rest[0].is_numeric:
        word, numbers = (second, first) if first.is_numeric else (first, second)
        if first is word and word.is_key and len(word.cells) > 2:
            return EndpointGuess((), "the first column may name the rows, or hold vertices")
        # The word may be the kind of relation between two numbered vertices.
        least = min(numbers.variety, rest[0].variety)
        if (
            word.variety < least
            and overlap(numbers, rest[0]) >= MIN_OVERLAP
            and _avoid(numbers, rest[0])
        ):
            return EndpointGuess((numbers, rest[0]), "they share their values")
        if word.variety < least and (word.variety <= ENOUGH or 10 * word.variety < least):
            return EndpointGuess(
                (), "a column of a few words may hold vertices, or kinds of relation"
            )
    if rest and first.is_numeric and (first.is_epoch or _numbers_rows(first)):
        return _after_serial(able)
    if rest and first.variety == 1 and not second.is_key and _could_replace(rest[0], second):
        return EndpointGuess(
            (), "the first column may be one vertex, or say the same of every edge"
        )
    if first.is_numeric and second.is_numeric:
        return _among_numbers(able)
    if not shared(first, second):
        least = ENOUGH if first.is_numeric else min(first.variety, second.variety)
        if any(c.variety > least for c in rest if not c.is_numeric):
            return EndpointGuess(
                (), "no two columns share their values, and several could be vertices"
            )
    return EndpointGuess((first, second), "they are the first that can hold vertices")


def _stands_out(pair: Pair, able: list[ColumnSample]) -> bool:
    """Whether a pair shares enough values. Any at all will do if only categories precede it."""
    least = min(column.variety for column in pair)
    passed = [c for c in able if c.position < pair[1].position and c is not pair[0]]
    return overlap(*pair) >= (1e-9 if all(c.variety < least for c in passed) else MIN_OVERLAP / 2)


def _among_text(kin: Pair, able: list[ColumnSample]) -> EndpointGuess:
    first, second = able[:2]
    for other in able:
        if other not in kin and min(overlap(other, end) for end in kin) >= MIN_OVERLAP:
            return EndpointGuess((), "more than two columns share their values")
    if first.is_numeric and second.is_numeric and shared(first, second) >= ENOUGH:
        if variety(first, second) == variety(*kin):
            return EndpointGuess((first, second), "they share their values")
        if variety(first, second) > variety(*kin) and not _numbers_rows(first):
            return EndpointGuess((), "two pairs of columns share their values")
    return EndpointGuess(kin, "they share their values")


def _could_replace(rival: ColumnSample, end: ColumnSample) -> bool:
    return rival.variety > ENOUGH and not rival.is_epoch and _avoid(rival, end)


def _reach_alike(a: ColumnSample, b: ColumnSample) -> bool:
    """Whether two columns' numbers run about as high, as ends do and weights do not."""
    low, high = sorted((a.largest, b.largest))
    return high <= 2 * low


def _avoid(a: ColumnSample, b: ColumnSample) -> bool:
    """Whether two columns agree within a row less often than unrelated ones would."""
    return loops(a, b) <= chance_loops(a, b) / 4


def _numbers_rows(column: ColumnSample) -> bool:
    return column.is_key and (column.is_sorted or headings.names_index(column.name))


def _alternate(a: ColumnSample, b: ColumnSample) -> bool:
    """Whether two columns count on together, row by row, as the ends of a matching do."""
    in_turn = ColumnSample(
        0, "", [cell for row in zip(a.cells, b.cells, strict=True) for cell in row]
    )
    return in_turn.is_key and in_turn.is_sorted


def _after_serial(able: list[ColumnSample]) -> EndpointGuess:
    """Choose the ends when the first column looks like a row's number or time."""
    first, second, third = able[:3]
    before, after = overlap(first, second), overlap(second, third)
    if not second.is_numeric:
        return by_values(able[1:])
    if second.is_epoch and first.is_epoch:
        if len(able) == 3 or not overlap(*able[2:4]):
            return _among_numbers(able)
        return EndpointGuess((), "the first two columns may be times")
    if not (first.name or first.is_epoch) and (
        len(first.cells) < ENOUGH or third.is_epoch or _alternate(first, second)
    ):
        return EndpointGuess((first, second), "they are the first that can hold vertices")
    if after > 1.5 * before and _avoid(second, third) and 2 * third.variety >= second.variety:
        if any(overlap(third, other) > 0.9 * after for other in able[3:]):
            return EndpointGuess((), "more than two columns share their values")
        return EndpointGuess(
            (second, third), "they share their values, after a row's number or time"
        )
    if second.variety == 1 and not first.is_epoch and not _avoid(second, third):
        return EndpointGuess(
            (first, second), "they make a star, and the third column would make loops"
        )
    valued = third.is_epoch or third.variety <= ENOUGH or not _avoid(second, third)
    # A tree has about as many vertices as rows, so its ends share values with the rows' numbers.
    may_be_tree = _reach_alike(first, third) and variety(second, third) >= first.variety
    if may_be_tree and not valued and before >= MIN_OVERLAP:
        return _UNCLEAR_SERIAL
    if (
        before >= (MIN_OVERLAP if valued else max(2 * after, 2 * MIN_OVERLAP))
        or not third.is_numeric
    ):
        return EndpointGuess((first, second), "they share their values")
    is_index = headings.names_index(first.name) and (first.name or _avoid(second, third))
    if len(able) == 3 and (first.is_epoch or is_index) and before < MIN_OVERLAP:
        return _among_numbers(able[1:])
    return _UNCLEAR_SERIAL


def _among_numbers(able: list[ColumnSample]) -> EndpointGuess:
    """Choose the ends among columns of numbers.

    Weights and times share values with vertices by accident, but then they also make loops.
    """
    first, second, *rest = able
    usual = overlap(first, second)
    for rival in ((second, rest[0]), (first, rest[0])) if rest else ():
        chance = chance_loops(*rival)
        if shared(*rival) < ENOUGH or overlap(*rival) < MIN_OVERLAP or not _avoid(*rival):
            continue
        if not _reach_alike(*rival):
            continue
        telling = chance >= ENOUGH
        looped = loops(first, second) > chance_loops(first, second) / 2
        if usual < overlap(*rival) / (1.5 if looped else 2) or (telling and looped):
            if telling and first.is_sorted and rival[0] is second:
                return EndpointGuess(rival, "they share their values, after a time or a layer")
            return EndpointGuess((), "the first two columns share fewer values than another pair")
    return EndpointGuess((first, second), "they are the first that can hold vertices")
