"""One weighted, directed graph in every format that can hold it."""

import json

import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse

import kplex
from kplex.errors import InputError
from packing import saved

ARCS = [(1, 2, 5), (2, 1, 4), (2, 3, 3), (3, 2, 1), (3, 4, 9), (1, 4, 2)]
G = nx.DiGraph()
G.add_nodes_from(range(1, 5))
G.add_weighted_edges_from(ARCS)
A = nx.to_numpy_array(G)
LINES = "".join(f"{u} {v} {w}\n" for u, v, w in ARCS)
ROWS = "".join(" ".join(f"{x:g}" for x in row) + "\n" for row in A)


FILES = {
    "mtx": "%%MatrixMarket matrix coordinate real general\n4 4 6\n% note\n" + LINES,
    "mtx array": saved(lambda f: scipy.io.mmwrite(f, A)),
    "dimacs": "p sp 4 6\n" + "".join(f"c x\na {line}\n" for line in LINES.splitlines()),
    "pajek": "*Vertices 4\n*Arcs\n" + LINES,
    "pajek matrix": "*Vertices 4\n*Matrix\n" + ROWS,
    "gml": saved(lambda f: nx.write_gml(G, f)),
    "graphml": saved(lambda f: nx.write_graphml(G, f)),
    "gexf": saved(lambda f: nx.write_gexf(G, f)),
    "json": json.dumps(nx.node_link_data(G, edges="links")),
    "json cytoscape": json.dumps(nx.cytoscape_data(G)),
    "dl": "DL n=4\ndata:\n" + ROWS,
    "dl edges": "dl n=4 format=edgelist1\ndata:\n" + LINES,
    "mat": saved(lambda f: scipy.io.savemat(f, {"W": scipy.sparse.csc_array(A)})),
    "npz": saved(lambda f: scipy.sparse.save_npz(f, scipy.sparse.csr_array(A))),
    "npy": saved(lambda f: np.save(f, A)),
}


def pairs(graph):
    return " ".join(f"{u + 1}{v + 1}" for u, v in zip(*graph.edge_indices(), strict=True))


@pytest.mark.parametrize("name", FILES)
def test_the_threshold_comes_before_mutuality_in_every_format(read, name):
    plain = read(FILES[name])
    assert (plain.format, pairs(plain)) == (name.split()[0], "12 14 23 34")
    assert "directions, which were dropped" in " ".join(plain.notes)
    strong = read(FILES[name], min_weight=3)
    assert pairs(strong) == "12 23 34"
    assert "Dropped 2 of 6 ties for a weight below 3." in strong.notes
    assert "ignored" not in " ".join(strong.notes)
    assert pairs(read(FILES[name], mutual=True)) == "12 23"
    both = read(FILES[name], weight="weight", min_weight=3, mutual=True)
    assert pairs(both) == "12"
    assert "Dropped 2 ties that went only one way." in both.notes
    with pytest.raises(InputError, match="--weight"):
        read(FILES[name], weight="age", min_weight=3)


@pytest.mark.parametrize(
    "text",
    [
        "3 2 11\n7 2 5\n% remark\n7 1 5 3 1\n7 2 1\n",
        "p edge 3 2\nn 1 7\ne 1 2 5\ne 2 3 1\n",
        "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 5\n3 2 -6\n",
        "*Vertices 3\n*Edges\n1 2 5\n2 3 c Blue\n",
        "dl n=3 format=lowerhalf diagonal=absent data: 5 0 1",
    ],
)
def test_undirected_formats_have_weights_but_mutual_changes_nothing(read, text):
    assert pairs(read(text, min_weight=2)) == "12"
    graph = read(text, mutual=True)
    assert pairs(graph) == "12 23"
    assert any("--mutual changed nothing" in note for note in graph.notes)


def test_an_undirected_edge_among_arcs_is_mutual(read):
    assert pairs(read("*Vertices 3\n*Arcs\n1 2\n*Edges\n2 3\n", mutual=True)) == "23"


GRAPHML = """<graphml><key id="s" for="edge" attr.name="score"><default>4</default></key>
<key id="k" for="edge" attr.name="kind"/><graph edgedefault="undirected">
<node id="a"/><node id="b"/><node id="c"/>
<edge source="a" target="b" directed="1"><data key="k">friend</data></edge>
<edge source="b" target="c"><data key="s">1</data></edge></graph></graphml>"""


def test_graphml_defaults_and_single_directed_edges(read):
    assert pairs(read(GRAPHML, weight="Score", min_weight=4)) == "12"
    assert pairs(read(GRAPHML, mutual=True)) == "23"
    assert (
        "The edges have directions, which were dropped; --mutual keeps only two-way ties."
        in read(GRAPHML).notes
    )


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("p edge 2 1\ne 1 2\n", {"min_weight": 1}, "carry no weights"),
        ("*Vertices 2\n*Edges\n1 2\n", {"min_weight": 1}, "carry no weights"),
        ("Bw\n", {"weight": "weight"}, "carry no weights"),
        ("p edge 2 1\ne 1 2 x\n", {"min_weight": 1}, 'line 2: the weight "x" is not a number'),
        ("p edge 2 1\ne 1 2 3\n", {"min_weight": float("nan")}, "no number"),
        (GRAPHML, {"min_weight": 1}, 'one of "kind", "score"'),
        (GRAPHML, {"weight": "kind"}, 'line 4: the weight "friend"'),
    ],
)
def test_weights_that_cannot_be_had_are_refused(read, text, options, cause):
    with pytest.raises(InputError, match=cause):
        read(text, **options)


def test_a_correlation_matrix_names_the_flag_that_it_needs(read):
    matrix = np.full((5, 5), 0.1, np.float32)
    matrix[0, 1] = matrix[1, 0] = 0.7
    data = saved(lambda f: np.save(f, matrix))
    assert "--min-weight" in read(data).notes[-1]
    strong = read(data, min_weight=0.7)
    assert pairs(strong) == "12"
    assert "--min-weight" not in " ".join(strong.notes)


def written_weights(source, folder, **reading):
    path = folder / "out.graphml"
    kplex.write_graphml(source, path, kplex.max_kplex(source, 1, **reading), **reading)
    return [weight for *_, weight in nx.read_graphml(path).edges(data="weight")]


@pytest.mark.parametrize("name", FILES)
def test_graphml_keeps_the_largest_weight_of_each_pair_from_every_format(name, tmp_path):
    content, path = FILES[name], tmp_path / "graph"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    assert written_weights(path, tmp_path) == [5, 2, 3, 9]
    assert written_weights(path, tmp_path, min_weight=3, mutual=True) == [5]


def test_graphml_keeps_the_weights_of_objects(tmp_path):
    frame = nx.to_pandas_edgelist(G)
    for source in (G, A, ARCS, frame):
        assert written_weights(source, tmp_path) == [5, 2, 3, 9]
    renamed = frame.rename(columns={"weight": "calls"}).assign(age=1)
    assert written_weights(renamed, tmp_path, weight="calls") == [5, 2, 3, 9]
    assert written_weights(nx.path_graph(3), tmp_path) == [None, None]
    assert written_weights(np.float32([[0, 0.7], [0.7, 0]]), tmp_path) == [0.7]
