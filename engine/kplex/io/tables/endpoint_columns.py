"""Finds the two columns of a table that are the ends of the edges.

Headings such as source and target decide. Any other choice is a guess, from headings that make a
pair or from the values, and stands only if no other two columns make a likelier graph.
"""

import itertools
from typing import NamedTuple

from kplex import headings
from kplex.io.tables.columns import (
    ColumnSample,
    avoid,
    chance_loops,
    edges,
    loops,
    may_hold_vertices,
    overlap,
    reach_alike,
    shared,
    variety,
)
from kplex.io.tables.nominations import may_list_neighbours, may_nominate, nominations

Pair = tuple[ColumnSample, ColumnSample]

# The overlap from which two columns seem to name one set of things.
_MIN_OVERLAP = 0.25
# Fewer rows or values than this show a pattern by accident.
_ENOUGH = 5
# A sample of this many rows is likely to be part of a larger file.
_MANY = 500


class EndpointGuess(NamedTuple):
    """The columns that hold vertices, and why.

    There are none if that is undecided, and more than two if the first names those in the rest.
    """

    columns: tuple[ColumnSample, ...]
    reason: str


def _unclear(reason: str) -> EndpointGuess:
    return EndpointGuess((), reason)


def find_ends(columns: list[ColumnSample], *, headed: bool) -> EndpointGuess:
    """Choose the columns that hold the edges' ends. `headed` says whether there is a header."""
    if headed and len(columns) > 2 and not columns[0].name and columns[0].is_key:
        columns = columns[1:]  # the row names of pandas and R
    able = list(filter(may_hold_vertices, columns))
    if any(column.is_fragment for column in columns[:2]):
        return _unclear("the cells open brackets that they do not close")
    if named := _named(columns, able):
        return EndpointGuess(named, "their headings say so")
    if nominating := nominations(able):
        return EndpointGuess(nominating, "each row names several others")
    if len(columns) > 2 and (paired := _paired(able)):
        if may_nominate(able, paired):
            return _unclear("each row may be an edge with its number, or a vertex's choices")
        guess = EndpointGuess(paired, "their headings make a pair")
    elif not headed and _make_a_star(able):
        guess = EndpointGuess((able[0], able[1]), "they make a star")
    elif _lists_nodes(columns, able):
        return _unclear("each row seems to describe one thing, as in a node table")
    elif len(able) >= 2:
        guess = _by_values(able)
    elif _may_be_ends(*columns[:2], alone=len(columns) == 2):
        guess = EndpointGuess(tuple(columns[:2]), "they come first")
    else:
        return _unclear("fewer than two columns seem to hold vertices")
    if guess.columns and (rival := _likelier_pair(guess.columns, able)):
        return _unclear(f"columns {rival[0]} and {rival[1]} may make a likelier graph")
    return guess


def _likelier_pair(ends: tuple[ColumnSample, ...], able: list[ColumnSample]) -> Pair | None:
    """Two other columns that make a larger graph, where `ends` may be flags or categories."""
    a, b = ends
    size, found, chance = variety(a, b), loops(a, b), chance_loops(a, b)
    # Ends seldom agree within a row. Flags and categories do so as often as chance has it.
    unlikely = found > 0 and chance / 4 < found <= 2 * chance + 2
    others = [c for c in able if c not in (a, b) and not c.is_epoch]
    for x, y in itertools.combinations(others, 2):
        if variety(x, y) <= size or edges(x, y) < edges(a, b) or not avoid(x, y):
            continue
        # Numbers also share values by accident, above all with those of the rows.
        leading = y.position < a.position and shared(x, y) >= _ENOUGH and not x.numbers_rows
        telling = leading or not x.is_numeric or chance_loops(x, y) >= _ENOUGH
        akin = telling and overlap(x, y) >= _MIN_OVERLAP
        larger = (size <= 2 or not a.is_numeric or min(x.variety, y.variety) > size) and edges(
            x, y
        ) > edges(a, b)
        if akin or (unlikely and larger):
            return x, y
    return None


def _may_be_ends(a: ColumnSample, b: ColumnSample, *, alone: bool) -> bool:
    """Whether two columns are the ends after all, though one looks like a value."""
    if any(c.is_numeric and len(c.name) > 1 and headings.names_weight(c.name) for c in (a, b)):
        return False
    if overlap(a, b) or len(a.cells) < 3:
        return True
    fractions = any(c.is_numeric and not c.holds_labels for c in (a, b))
    return alone and (shared(a, b) > 0 or not fractions)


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
    kin = _closest_text(able)
    if best and kin and overlap(*kin) >= _MIN_OVERLAP and variety(*kin) > variety(*best):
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
    return 1 < rival.variety <= min(_ENOUGH, leaves.variety - 1) and not shared(rival, leaves)


def _lists_nodes(columns: list[ColumnSample], able: list[ColumnSample]) -> bool:
    """Whether a name or a key is on one row each, and no other column refers to it."""
    key = columns[0]
    if not key.is_key or len(key.cells) < (3 if key.name else _ENOUGH):
        return False
    if len(columns) == 2 and not headings.names_key(key.name):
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
    refers = headings.names_role(b.name) or "id" in headings.words(b.name)
    return a.is_numeric and a.is_key and headings.names_key(a.name) and not refers


def _closest_text(able: list[ColumnSample]) -> Pair | None:
    """The two columns of text that share most values. Two values alone are those of flags."""
    pairs = itertools.combinations([column for column in able if not column.is_numeric], 2)
    kin = [pair for pair in pairs if overlap(*pair) and variety(*pair) > 2]
    return max(kin, key=lambda pair: overlap(*pair) * shared(*pair), default=None)


def _by_values(able: list[ColumnSample]) -> EndpointGuess:
    """Guess the ends by the values: two columns that share them, or else the first two."""
    first, second, *later = able
    rest = [column for column in later if not column.is_epoch or second.is_epoch]
    usual = EndpointGuess((first, second), "they are the first that can hold vertices")
    if not rest:
        return usual
    third, numeric = rest[0], first.is_numeric and second.is_numeric
    if (kin := _closest_text(able)) and _stands_out(kin, able):
        if any(min(overlap(c, end) for end in kin) >= _MIN_OVERLAP for c in able):
            return _unclear("more than two columns share their values")
        if not numeric or shared(first, second) < _ENOUGH or variety(*able[:2]) != variety(*kin):
            return EndpointGuess(kin, "they share their values")
        return usual  # The vertices' numbers, and then their names.
    if may_list_neighbours(able):
        return _unclear("more than two columns share their values")
    if first.is_numeric != second.is_numeric and third.is_numeric:
        word, numbers = (second, first) if first.is_numeric else (first, second)
        if first is word and word.is_key and len(word.cells) > 2:
            return _unclear("the first column may name the rows, or hold vertices")
        if word.variety < (least := min(numbers.variety, third.variety)):
            if overlap(numbers, third) >= _MIN_OVERLAP and avoid(numbers, third):
                return EndpointGuess((numbers, third), "they share their values")
            if word.variety <= _ENOUGH or 10 * word.variety < least:
                return _unclear("a column of a few words may hold vertices, or kinds of relation")
    if first.is_epoch and second.is_epoch:
        if len(rest) > 1 and overlap(*rest[:2]):
            return _unclear("the first two columns may be times")
    elif first.is_epoch or (first.numbers_rows and not second.is_numeric):
        return _by_values(able[1:])
    elif first.numbers_rows:
        return _after_row_numbers(first, second, rest) or usual
    if (
        first.variety == 1
        and not second.is_key
        and third.variety > _ENOUGH
        and avoid(second, third)
    ):
        return _unclear("the first column may be one vertex, or say the same of every edge")
    if numeric:
        return _among_numbers(first, second, third) or usual
    least = _ENOUGH if first.is_numeric else min(first.variety, second.variety)
    if not shared(first, second) and any(c.variety > least for c in rest if not c.is_numeric):
        return _unclear("no two columns share their values, and several could be vertices")
    return usual


def _stands_out(pair: Pair, able: list[ColumnSample]) -> bool:
    """Whether a pair shares enough values. Any at all will do if only categories precede it."""
    least = min(column.variety for column in pair)
    passed = [c for c in able if c.position < pair[1].position and c is not pair[0]]
    return all(c.variety < least for c in passed) or overlap(*pair) >= _MIN_OVERLAP / 2


def _after_row_numbers(
    first: ColumnSample, second: ColumnSample, rest: list[ColumnSample]
) -> EndpointGuess | None:
    """The guess where the first column may number the rows; None if it holds vertices."""
    third = rest[0]
    before, after = overlap(first, second), overlap(second, third)
    apart = after and not before and reach_alike(second, third) and not reach_alike(first, second)
    matching = second.numbers_rows and not shared(first, second) and reach_alike(first, second)
    if not (first.name or apart) and (len(first.cells) < _ENOUGH or matching):
        return None
    if after > 1.5 * before and avoid(second, third) and 2 * third.variety >= second.variety:
        if any(overlap(third, other) > 0.9 * after for other in rest[1:]):
            return _unclear("more than two columns share their values")
        return EndpointGuess((second, third), "they share their values, after a row's number")
    if not third.is_numeric or (second.variety == 1 and not avoid(second, third)):
        return None
    valued = third.variety <= _ENOUGH or not avoid(second, third)
    # A tree has about as many vertices as rows, so its ends share values with the rows' numbers.
    tree = reach_alike(first, third) and variety(second, third) >= first.variety
    if before >= _MIN_OVERLAP and (valued or (not tree and before >= 2 * max(after, _MIN_OVERLAP))):
        return None
    is_index = headings.names_index(first.name) and (first.name or avoid(second, third))
    if is_index and not (first.position or rest[1:]) and before < _MIN_OVERLAP:
        return EndpointGuess((second, third), "they follow a row's number")
    return _unclear("the first column may number the rows, or hold vertices")


def _among_numbers(
    first: ColumnSample, second: ColumnSample, third: ColumnSample
) -> EndpointGuess | None:
    """The guess where a third column of numbers may be an end; None if it is a value.

    Weights and times share values with vertices by accident, but then they also make loops.
    """
    looped = loops(first, second) > chance_loops(first, second) / 2
    for pair in (second, third), (first, third):
        akin = shared(*pair) >= _ENOUGH and overlap(*pair) >= _MIN_OVERLAP
        if not (akin and avoid(*pair) and reach_alike(*pair)):
            continue
        telling = chance_loops(*pair) >= _ENOUGH
        if overlap(first, second) < overlap(*pair) / (1.5 if looped else 2) or (telling and looped):
            if telling and first.is_sorted and pair[0] is second:
                return EndpointGuess(pair, "they share their values, after a time or a layer")
            return _unclear("the first two columns share fewer values than another pair")
    return None
