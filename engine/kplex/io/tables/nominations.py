"""Recognises the answers to a survey: a row for each person, with the people whom they named."""

import itertools
import re

from kplex import headings
from kplex.io.tables.columns import ColumnSample, loops, shared

LIST_SEPARATOR = re.compile(r"\s*[,;|]\s*")


def nominations(candidates: list[ColumnSample]) -> tuple[ColumnSample, ...]:
    """The column of those who answer, then the columns of their choices; or nothing.

    A lone column of choices holds lists. It is given twice, to tell it from the end of an edge.
    """
    asked = [column for column in candidates if headings.names_nominee(column.name)]
    if len(asked) > 2 and (others := [column for column in candidates if column not in asked]):
        return max(others, key=lambda c: (sum(shared(c, a) for a in asked), c.variety)), *asked
    for person in candidates:
        if 10 * person.variety < 9 * len(person.cells):
            continue
        others = [column for column in candidates if column is not person]
        if listing := [column for column in others if _holds_lists(person, column)]:
            return person, listing[0], listing[0]
        chosen = [column for column in others if _names_people(person, column)]
        if person.is_numeric:
            # Any small numbers are among the ids, so only headings can tell.
            chosen = [column for column in chosen if headings.names_nominee(column.name)]
        stems = {headings.stem(column.name) for column in chosen} - {"", "v", "x", "column"}
        chosen = [c for c in others if c in chosen or headings.stem(c.name) in stems]
        if len(chosen) > 2 or (len(chosen) == 2 and _most_are_named(person, chosen)):
            return person, *chosen
    return ()


def may_nominate(candidates: list[ColumnSample], pair: tuple[ColumnSample, ColumnSample]) -> bool:
    """Whether two columns of numbers may be the choices of the vertex that numbers the row."""
    person = candidates[0]
    if person in pair or not person.is_key or headings.names_role(headings.stem(pair[0].name)):
        return False
    drawn = all(_names_people(person, column) and not loops(person, column) for column in pair)
    return drawn and _most_are_named(person, list(pair))


def may_list_neighbours(candidates: list[ColumnSample]) -> bool:
    """Whether rows of numbers may each be a vertex and its neighbours."""
    person, *others = candidates
    least = 2 if "" in others[0].cells else 3
    if len(others) < least or not person.is_key or len(person.cells) <= len(others):
        return False
    distinct = not any(loops(a, b) for a, b in itertools.combinations(candidates, 2))
    return distinct and all(shared(person, column) == column.variety for column in others)


def _names_people(person: ColumnSample, column: ColumnSample) -> bool:
    """Whether a column's values are mostly in `person`, and seldom in the same row."""
    few_loops = 4 * loops(person, column) <= len(person.cells)
    return few_loops and 2 * shared(person, column) >= column.variety


def _most_are_named(person: ColumnSample, chosen: list[ColumnSample]) -> bool:
    """Whether most numbers in `person` are named by someone, as row numbers would not be."""
    named = {cell for column in chosen for cell in column.counts}
    return not person.is_numeric or 3 * len(named & person.counts.keys()) >= 2 * person.variety


def _holds_lists(person: ColumnSample, column: ColumnSample) -> bool:
    """Whether cells hold several of the owners each, and are not labels such as `Lee, Ash`."""
    if column.is_numeric and not headings.names_role(column.name):
        return False
    lists = [parts for cell in column.counts if len(parts := LIST_SEPARATOR.split(cell)) > 1]
    named = [part in person.counts for parts in lists for part in parts if part]
    return len(lists) > 1 and 3 * sum(named) > 2 * len(named)
