import runpy

import pytest

from kplex.io.read import read_graph
from kplex_explorer.inputs.bundled import SAMPLE_GRAPHS
from kplex_explorer.inputs.samples import all_samples, find_sample


def test_the_index_lists_every_bundled_file():
    listed = {sample.path.name for sample in all_samples()}
    assert listed == {path.name for path in SAMPLE_GRAPHS.iterdir()} - {"index.json"}
    assert find_sample("karate.clq") is None


@pytest.mark.parametrize(
    ("name", "vertices", "edges"),
    [
        ("figure1", 8, 17),
        ("karate", 34, 78),
        ("lesmis", 77, 254),
        ("hamming6-2", 64, 1824),
        ("johnson8-4-4", 70, 1855),
    ],
)
def test_known_graphs_have_their_published_sizes(name, vertices, edges):
    graph = read_graph(find_sample(name).path)
    assert (graph.vertex_count, graph.edge_count) == (vertices, edges)


def test_figure1_is_numbered_as_in_the_paper():
    assert list(read_graph(find_sample("figure1").path).labels) == [f"v{i}" for i in range(1, 9)]


def test_stdlib_follows_absolute_and_relative_imports():
    graph = read_graph(find_sample("stdlib").path)
    assert graph.edge_count >= 5000
    assert graph.has_edge("pathlib", "os")
    assert graph.has_edge("json", "json.decoder")
    assert not graph.has_edge("json", "tkinter")


@pytest.mark.parametrize("name", ["tiny", "sparse"])
def test_seeded_samples_match_their_generators(name):
    edges = runpy.run_path(SAMPLE_GRAPHS.parent / "make_samples.py")[name]()
    expected = {frozenset(v if name == "tiny" else str(v + 1) for v in edge) for edge in edges}
    assert set(map(frozenset, read_graph(find_sample(name).path).edges())) == expected
