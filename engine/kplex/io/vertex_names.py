"""Gives vertices their names in place of their ids, also from an archive's table of nodes."""

import csv
import io
from collections import Counter
from collections.abc import Mapping, Sequence

from kplex.graph import Graph
from kplex.io.document import Document, quoted

# What may name a vertex, best first.
NAME_KEYS = ("label", "name")
_ID_HEADINGS = ("id", "index", "node_id", "node", "key")


def distinct_labels(
    document: Document, identifiers: list[str], namings: Mapping[str, Mapping[str, str]]
) -> list[str]:
    """A different label for each id. `namings` has the names by id, for each kind of name.

    A name that repeats is followed by the id. If most repeat they are categories, and the ids stay.
    """
    choices = [
        (naming, [names.get(identifier, identifier) for identifier in identifiers])
        for naming, names in sorted(namings.items(), key=lambda item: -len(item[1]))
        if names
    ]
    if not choices:
        return identifiers
    naming, labels = max(choices, key=lambda choice: len(set(choice[1])))
    uses = Counter(labels)
    if shared := [i for i, label in enumerate(labels) if uses[label] > 1]:
        for i in shared:
            labels[i] += f" ({identifiers[i]})"
        if 2 * len(shared) > len(labels) or len(set(labels)) < len(labels):
            document.note("Many vertices share a label, so their ids are used.")
            return identifiers
        example = quoted(labels[shared[0]])
        document.note(f"Vertices that share a {naming} have their id after it, as in {example}.")
    if labels != identifiers:
        document.note(f"Vertices go by their {naming}s, not their ids.")
    return labels


def with_node_table(document: Document, table: Document, graph: Graph) -> Graph:
    """The graph with the names and the further vertices of a table that lists all of its own."""
    headings, *rows = _rows(table) or [[]]
    headings = [heading.lstrip("#% ").lower() for heading in headings]
    columns = {
        name: [row[i] if i < len(row) else "" for row in rows] for i, name in enumerate(headings)
    }
    ends = [str(label) for label in graph.labels]
    keys = (key for key in (*_ID_HEADINGS, *NAME_KEYS, *headings[:1]) if key in columns)
    key = next((key for key in keys if _lists_each_once(columns[key], ends)), None)
    if key is None:
        document.note(f"{quoted(table.name)} was not used: no column lists each vertex once.")
        return graph
    namings = {
        naming: {at: name for at, name in zip(columns[key], columns[naming], strict=True) if name}
        for naming in NAME_KEYS
        if naming in columns
    }
    document.note(f"Read {quoted(table.name)} from the archive.")
    identifiers = list(dict.fromkeys([*ends, *columns[key]]))
    labels = distinct_labels(document, identifiers, namings)
    return Graph.from_indices(labels, *graph.edge_indices())


def _lists_each_once(column: Sequence[str], ends: Sequence[str]) -> bool:
    listed = set(column)
    return len(listed) == len(column) and "" not in listed and listed.issuperset(ends)


def _rows(table: Document) -> list[list[str]]:
    """A table's filled rows; none if it cannot be split."""
    text = table.data.decode(errors="replace")
    separator = max(",;\t|", key=text.partition("\n")[0].count)
    try:
        rows = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
        return [[cell.strip() for cell in row] for row in rows if any(row)]
    except csv.Error:
        return []
