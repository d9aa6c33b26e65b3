import csv

import pytest

from kplex.errors import InputError
from kplex.reading.read import read_graph


@pytest.mark.parametrize("folder", ["files", "inputs"])
def test_each_file_gives_its_known_counts_or_refusal(test_data, folder):
    with open(test_data / folder / "expected.tsv", newline="") as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    assert rows
    for row in rows:
        path = test_data / folder / row["file"]
        if row.get("refusal"):
            with pytest.raises(InputError) as refusal:
                read_graph(path)
            assert row["refusal"] in str(refusal.value).removeprefix(row["file"])
        else:
            graph = read_graph(path)
            expected = (int(row["vertices"]), int(row["edges"]))
            assert (graph.vertex_count, graph.edge_count) == expected, row["file"]
