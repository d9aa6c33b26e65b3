"""Recognises the answers to a survey: a row for each person, with the people whom they named."""

import itertools
import re

from kplex import headings
from kplex.io.tables.columns import ColumnSample, loops, shared

_LIST_MARK = re.compile(r"\s*[,;|]\s*")


def nominations(able: list[ColumnSample]) -> tuple[ColumnSample, ...]:
    """The column of those who answer, then the columns of their choices; or nothing.

    A lone column of choices holds lists. It is given twice, to tell it from the end of an edge.
    """
    asked = [column for column in able if headings.names_nominee(column.name)]
    if len(asked) > 2 and (others := [column for column in able if column not in asked]):
        return max(others, key=lambda c: (sum(shared(c, a) for a in asked), c.variety)), *asked
    for owner in able:
        if 10 * owner.variety < 9 * len(owner.cells):
            continue
        others = [column for column in able if column is not owner]
        if listing := [column for column in others if _lists(owner, column)]:
            return owner, listing[0], listing[0]
        chosen = [column for column in others if _draws_on(owner, column)]
        if owner.is_numeric:
            # Any small numbers are among the ids, so only headings can tell.
            chosen = [column for column in chosen if headings.names_nominee(column.name)]
        stems = {headings.stem(column.name) for column in chosen} - {"", "v", "x", "column"}
        chosen = [c for c in others if c in chosen or headings.stem(c.name) in stems]
        if len(chosen) > 2 or (len(chosen) == 2 and _could_answer(owner, chosen)):
            return owner, *chosen
    return ()


def may_nominate(able: list[ColumnSample], pair: tuple[ColumnSample, ColumnSample]) -> bool:
    """Whether two columns of numbers may be the choices of the vertex that numbers the row."""
    owner = able[0]
    if owner in pair or not owner.is_key or headings.names_role(headings.stem(pair[0].name)):
        return False
    drawn = all(_draws_on(owner, column) and not loops(owner, column) for column in pair)
    return drawn and _could_answer(owner, list(pair))


def may_list_neighbours(able: list[ColumnSample]) -> bool:
    """Whether rows of numbers may be the equally long lists of a regular graph."""
    owner, *others = able
    if len(others) < 3 or not owner.is_key or len(owner.cells) <= len(others):
        return False
    distinct = not any(loops(a, b) for a, b in itertools.combinations(able, 2))
    return distinct and all(shared(owner, column) == column.variety for column in others)


def split_list(cell: str) -> list[str]:
    return _LIST_MARK.split(cell)


def _draws_on(owner: ColumnSample, column: ColumnSample) -> bool:
    return 2 * shared(owner, column) >= column.variety and 4 * loops(owner, column) <= len(
        owner.cells
    )


def _could_answer(owner: ColumnSample, chosen: list[ColumnSample]) -> bool:
    """Row numbers run far beyond the vertices, whereas most people are named by someone."""
    named = {cell for column in chosen for cell in column.counts}
    return not owner.is_numeric or 3 * len(named & owner.counts.keys()) >= 2 * owner.variety


def _lists(owner: ColumnSample, column: ColumnSample) -> bool:
    """Whether cells hold several of the owners each, and are not labels such as `Lee, Ash`."""
    if column.is_numeric and not headings.names_role(column.name):
        return False
    lists = [parts for cell in column.counts if len(parts := split_list(cell)) > 1]
    named = [part in owner.counts for parts in lists for part in parts if part]
    return len(lists) > 1 and 3 * sum(named) > 2 * len(named)
