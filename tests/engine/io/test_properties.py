"""Seeded random graphs, written by networkx and SciPy where they have a writer."""

import csv
import gzip
import io
import json
import random

import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse

from kplex.errors import InputError
from kplex.io.format_records import FORMATS
from kplex.io.read import read_graph
from kplex.text import printable

AWKWARD = ["007", "NA", "C#", "Zoë", "李", "1e3", "=1+1", "[/x]", "a&b", "<b>", "Ash Lee", "a,b;c"]


def lines(rows):
    return "".join(" ".join(map(str, row)) + "\n" for row in rows).encode()


def through(writer):
    def write(graph):
        file = io.BytesIO()
        writer(graph, file)
        return file.getvalue()

    return write


def table(rows, separator):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue().encode()


def counts(graph):
    return len(graph), graph.number_of_edges()


def dimacs(graph):
    return lines([("p edge", *counts(graph)), *(("e", *edge) for edge in graph.edges)])


def dimacs_binary(graph):
    preamble = lines([("p edge", *counts(graph))])
    rows = [np.packbits(row[: v + 1]) for v, row in enumerate(nx.to_numpy_array(graph, dtype=int))]
    return lines([[len(preamble)]]) + preamble + b"".join(map(bytes, rows))


def matrix(graph):
    values = nx.to_numpy_array(graph, dtype=int)
    return table([["", *graph], *([v, *row] for v, row in zip(graph, values, strict=True))], ",")


def mtx(graph, file):
    scipy.io.mmwrite(file, nx.to_scipy_sparse_array(graph))


def mat(graph, file):
    scipy.io.savemat(file, {"A": nx.to_scipy_sparse_array(graph, dtype=float)})


def npz(graph, file):
    scipy.sparse.save_npz(file, nx.to_scipy_sparse_array(graph))


def dl(graph):
    head = [("DL", f"N={len(graph)}"), ["LABELS:"], [f'"{v}"' for v in graph], ["DATA:"]]
    return lines([*head, *nx.to_numpy_array(graph, dtype=int)])


def dot(graph):
    rows = [*([f'"{v}"'] for v in graph), *([f'"{u}" -- "{v}"'] for u, v in graph.edges)]
    return lines([["graph {"], *rows, ["}"]])


def gdf(graph):
    nodes = [["nodedef>name VARCHAR"], *([v] for v in graph)]
    return table([*nodes, ["edgedef>node1 VARCHAR", "node2 VARCHAR"], *graph.edges], ",")


FROM_ZERO = ("graph6", "npz", "npy")
# Each writer, whether it takes any label, and whether it keeps vertices without edges.
WRITERS = {
    "dimacs": (dimacs, False, True),
    "dimacs-binary": (dimacs_binary, False, True),
    "mtx": (through(mtx), False, True),
    "edgelist": (through(nx.write_edgelist), False, False),
    "edgelist with counts": (lambda g: lines([counts(g), *g.edges]), False, True),
    "pairs": (lambda g: lines(g.edges), False, False),
    "csv": (lambda g: table([("Source", "Target"), *g.edges], ","), True, False),
    "csv with tabs": (lambda g: table([("from", "to"), *g.edges], "\t"), True, False),
    "matrix": (matrix, True, True),
    "adjlist": (lambda g: lines((f"{v}:", *g[v]) for v in g), False, True),
    "sif": (lambda g: lines((v, "pp", *g[v]) if g[v] else (v,) for v in g), False, True),
    "metis": (lambda g: lines([counts(g), *(g[v] for v in g)]), False, True),
    "pajek": (through(nx.write_pajek), True, True),
    "gml": (through(nx.write_gml), True, True),
    "graphml": (through(nx.write_graphml), True, True),
    "gexf": (through(nx.write_gexf), True, True),
    "json": (lambda g: json.dumps(nx.node_link_data(g, edges="links")).encode(), True, True),
    "dot": (dot, True, True),
    "gdf": (gdf, True, True),
    "dl": (dl, True, True),
    "graph6": (lambda g: nx.to_graph6_bytes(g, header=False), False, True),
    "mat": (through(mat), False, True),
    "npz": (through(npz), False, True),
    "npy": (through(lambda g, file: np.save(file, nx.to_numpy_array(g))), False, True),
}


def random_graph(rng, writer):
    _, any_label, keeps_lone = WRITERS[writer]
    n = rng.randint(5, 40)
    graph = nx.gnm_random_graph(n, rng.randint(4, 3 * n), seed=rng)
    labels = [str(v + (writer not in FROM_ZERO)) for v in graph]
    if any_label:
        labels = rng.sample(AWKWARD + [f"v{label}" for label in labels], n)
    graph = nx.relabel_nodes(graph, dict(enumerate(labels)))
    if not keeps_lone:
        graph.remove_nodes_from(list(nx.isolates(graph)))
    return graph


def test_every_format_has_a_writer():
    assert set(FORMATS) <= set(WRITERS)


@pytest.mark.parametrize("writer", WRITERS)
def test_write_then_read_gives_the_same_graph(writer):
    for seed in range(6 if writer == "dot" else 60):  # pydot is slow
        written = random_graph(random.Random(seed), writer)
        format = writer if writer in ("pairs", "sif") else None
        graph = read_graph(io.BytesIO(WRITERS[writer][0](written)), format=format)
        assert graph.format == writer.split()[0], seed
        assert sorted(graph.labels) == sorted(written), seed
        assert set(map(frozenset, graph.edges())) == set(map(frozenset, written.edges)), seed


@pytest.mark.parametrize("separator", [" ", "\t", ",", ";", "  \t"])
def test_headerless_rows_are_edges_with_exact_labels(separator):
    for seed in range(150):
        rng = random.Random(seed)
        labels = [str(rng.randrange(10 ** rng.randint(1, 9))) for _ in range(20)]
        labels += rng.choice([[], ["007"], ["2147483648"], ["-4"], ["2.5"], ["9" * 25]])
        extras = rng.randint(0, 3)
        edges = [rng.sample(sorted(set(labels)), 2) for _ in range(rng.randint(8, 60))]
        rows = [[*edge, *(str(rng.randint(1, 99)) for _ in range(extras))] for edge in edges]
        graph = read_graph(io.BytesIO("\n".join(map(separator.join, rows)).encode()))
        assert set(map(frozenset, graph.edges())) == set(map(frozenset, edges)), seed


def damaged(rng, data):
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(min(len(data), rng.choice([30, len(data)])) + 1)
        junk = rng.choice([b"", rng.randbytes(1), bytes(rng.choices(b'\n \t,;"#%*[]<-09', k=2))])
        data = data[:at] + junk + data[at + rng.choice([0, 1, 1, 5, 40, len(data)]) :]
    return data


@pytest.mark.parametrize("writer", WRITERS)
def test_damaged_bytes_give_a_graph_or_a_message(writer):
    rng, refusals = random.Random(writer), 0
    for _ in range(1 if writer == "dot" else 10):
        data = WRITERS[writer][0](random_graph(rng, writer))
        for _ in range(40):
            broken = damaged(rng, gzip.compress(data, mtime=0) if rng.random() < 0.1 else data)
            format = rng.choice([None, None, rng.choice(list(FORMATS))])
            try:
                graph = read_graph(io.BytesIO(broken), format=format)
            except InputError as error:
                assert printable(error) == str(error)
                refusals += 1
            else:
                assert len(set(graph.labels[:1000])) == min(graph.vertex_count, 1000)
    assert refusals


@pytest.mark.parametrize(
    "writer",
    [
        "dimacs",
        "dimacs-binary",
        "mtx",
        "matrix",
        "gml",
        "graphml",
        "gexf",
        "json",
        "dl",
        "mat",
        "npz",
        "npy",
    ],
)
def test_a_file_that_states_its_extent_is_refused_when_cut_short(writer):
    rng = random.Random(writer)
    for _ in range(30):
        data = WRITERS[writer][0](random_graph(rng, writer))
        with pytest.raises(InputError):
            read_graph(io.BytesIO(data[: int(len(data) * rng.uniform(0.6, 0.8))]))
