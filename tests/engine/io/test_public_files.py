"""Published graph files, read as they were downloaded."""

import csv

import pytest

from kplex.errors import InputError
from kplex.io.read import read_graph


def outcome(path):
    try:
        graph = read_graph(path)
    except InputError as error:
        return str(error).removeprefix(path.name)
    return str(graph.vertex_count), str(graph.edge_count)


def holds(row, found):
    """A row that gives both counts and a refusal is of an ambiguous file, and allows either."""
    if isinstance(found, str):
        return bool(row.get("refusal")) and row["refusal"].lower() in found.lower()
    return found == (row["vertices"], row["edges"])


@pytest.mark.parametrize("folder", ["files", "inputs", "tables", "exports", "sheets"])
def test_each_file_gives_its_known_counts_or_refusal(test_data, folder):
    with open(test_data / folder / "expected.tsv", newline="") as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    assert rows
    found = [(row, outcome(test_data / folder / row["file"])) for row in rows]
    assert not {row["file"]: result for row, result in found if not holds(row, result)}
