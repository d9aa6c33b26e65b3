"""Weighs the evidence for which two columns are the ends of the edges.

Headings speak first, then values that two columns share. The first two columns that could hold
vertices are taken only if nothing speaks against them.
"""

import itertools

from kplex.reading import headings
from kplex.reading.columns import (
    Column,
    kinship,
    may_hold_vertices,
    shared,
    variety,
)
from kplex.reading.ends_by_values import ENOUGH, KIN, Pair, Verdict, by_values, closest
from kplex.reading.nominations import may_nominate, nominations

# A sample of this many rows is likely to be part of a larger file.
_MANY = 500


def find_ends(columns: list[Column], *, headed: bool) -> Verdict:
    if not headed and len(columns) == 2 and all("".join(c.cells).isdecimal() for c in columns):
        return Verdict(tuple(columns), "there are no others")  # the usual file, with no more ado
    if headed and len(columns) > 2 and not columns[0].name and columns[0].is_key:
        columns = columns[1:]  # the row names of pandas and R
    able = list(filter(may_hold_vertices, columns))
    if any(column.is_fragment for column in columns[:2]):
        return Verdict((), "the cells open brackets that they do not close")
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
        fractions = all(column.is_numeric and not column.holds_labels for column in columns)
        if fractions and not shared(*columns) and len(columns[0].cells) > 2:
            return Verdict((), "they hold fractions, and share none")
        return Verdict(tuple(columns), "there are no others")
    if not headed and _make_a_star(able):
        return Verdict((able[0], able[1]), "they make a star")
    if _lists_nodes(columns, able):
        return _NODES
    if len(able) >= 2:
        return by_values(able)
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
    kin = closest([column for column in able if not column.is_numeric])
    if best and kin and kinship(*kin) >= KIN and variety(*kin) > variety(*best):
        return None
    return best


def _make_a_star(able: list[Column]) -> bool:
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


def _lists_nodes(columns: list[Column], able: list[Column]) -> bool:
    """Whether a name or a key is on one row each, and no other column refers to it."""
    key = columns[0]
    if not key.is_key or len(key.cells) < (3 if key.name else ENOUGH):
        return False
    labelled = all(c.is_key and headings.names_key(c.name) for c in columns[:2])
    if labelled and not kinship(key, columns[1]):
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
