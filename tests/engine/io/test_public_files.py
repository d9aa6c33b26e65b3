"""Published graph files, read as they were downloaded."""

import csv

import pytest

from kplex.errors import InputError
from kplex.io.read import read_graph

# In the column of refusals: the file may be refused, but must not be misread.
MAY_BE_REFUSED = "--"


def outcome(path):
    try:
        graph = read_graph(path)
    except InputError as error:
        return str(error).removeprefix(path.name)
    return str(graph.vertex_count), str(graph.edge_count)


def holds(row, found):
    if isinstance(found, str):
        return bool(row.get("refusal")) and row["refusal"].lower() in found.lower()
    counts = row["vertices"], row["edges"]
    return found == counts and row.get("refusal") in (None, "", MAY_BE_REFUSED)


@pytest.mark.parametrize("folder", ["files", "inputs", "tables", "exports"])
def test_each_file_gives_its_known_counts_or_refusal(test_data, folder):
    with open(test_data / folder / "expected.tsv", newline="") as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    assert rows
    found = [(row, outcome(test_data / folder / row["file"])) for row in rows]
    assert not {row["file"]: result for row, result in found if not holds(row, result)}
