"""What other programs export: read rightly, or refused by name."""

import gzip
import io
import json
import pickle

import networkx as nx
import numpy as np
import openpyxl
import pytest
import scipy.io
import scipy.sparse

from kplex.errors import InputError
from kplex.io import document
from kplex.io.preview import preview_table
from packing import saved, zipped

PATH = np.array([[0, 1, 0], [1, 0, 1], [0, 1, 0]])
EDGES = [("from", "to"), ("a", "b"), ("b", "c")]


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return saved(book.save)


def edges(graph):
    return " ".join(sorted("".join(sorted(edge)) for edge in graph.edges()))


MTX = "%%MatrixMarket matrix coordinate pattern symmetric\n"
NAMED = """<graphml><key id="n" for="node" attr.name="name"/><key id="l" attr.name="label"/><graph>
<node id="0"><data key="n">a</data><data key="l">{}</data></node>
<node id="1"><data key="l">y</data><data key="n">b</data></node>
<edge source="0" target="1"/></graph></graphml>"""
READ = {
    "commented size": (MTX + "% 3 3 2\n2 1\n3 2\n", "12 23"),
    "commented size, values": (MTX + "% 3 3 2\n2 1 4\n3 2 4\n", "12 23"),
    "size said twice": (MTX + "% 3 3 2\n3 3 2\n2 1\n3 2\n", "12 23"),
    "doubled count": ("p edge 3 4\ne 1 2\ne 2 3\n", "12 23"),
    "side files": (zipped({"g/g.mtx": MTX + "2 2 1\n2 1\n", "g/g_coord.mtx": ""}), "12"),
    "negative list": ("*Vertices 3\n*Edgeslist\n2 -1 3\n", "12 23"),
    "partition first": (
        "*Partition p\n*Vertices 2\n1\n2\n*Network n\n*Vertices 2\n*Edges\n1 2\n",
        "12",
    ),
    "label and name": (NAMED.format("x"), "xy"),
    "shared label": (NAMED.format("y"), "ab"),
    "d3 positions": (
        '{"nodes":[{"name":"a"},{"name":"b"}],"links":[{"source":1,"target":0}]}',
        "ab",
    ),
    "ids, not positions": (
        '{"nodes":[{"id":2},{"id":0},{"id":1}],"edges":[{"source":1,"target":0}]}',
        "01",
    ),
    "flat elements": (
        '[{"data":{"id":"a"}},{"data":{"id":"b"}},{"data":{"source":"a","target":"b"}}]',
        "ab",
    ),
    "json pairs": (zipped({"g.json": json.dumps(EDGES[1:]), "README": ""}), "ab bc"),
    "dl labels": ("dl n=3\nlabels:\na,b\nc\ndata:\n0 1 0 1\n0 1 0 1 0\n", "ab bc"),
    "dl embedded": ("DL N=2\nLABELS EMBEDDED\nDATA:\na b\nb 1 0\na 0 0\n", "ab"),
    "dl node list": ("dl n=3, format = nodelist1\nlabels embedded:\ndata:\nb a c\nA B\n", "ab bc"),
    "dl upper half": ("dl n 3 format=uh\ndata:\n0 1 0\n0 1\n0\n", "12 23"),
    "dl two modes": ("dl nr=1 nc=2\nrow labels:\na\ncolumn labels:\nx y\ndata:\n0 1\n", "ay"),
    "dl two matrices": ("dl n=3 nm=2 format=el1\ndata:\n1 2\n1 3 0\n!\n2 3\n", "12"),
    "digraph6": ("&DI?AO?\n", "02 04 13 34"),
    "facebook100": (
        saved(scipy.io.savemat, {"A": scipy.sparse.csc_array(PATH), "local_info": np.ones((3, 7))}),
        "12 23",
    ),
    "compressed mat": (saved(scipy.io.savemat, {"x": PATH > 0}, do_compression=True), "12 23"),
    "dense npz": (saved(np.savez_compressed, m=PATH, ages=np.arange(3)), "01 12"),
    "npy edges": (gzip.compress(saved(np.save, np.array([[5, 7], [7, 9], [9, 5]]))), "57 59 79"),
    "workbook": (workbook(Nodes=[("id",), ("a",)], Edges=EDGES), "ab bc"),
    "workbook matrix": (
        workbook(S=[(None, *"abc"), ("a", 0, 1, 0), ("b", 1, 0, 1), ("c", 0, 1.0, 0)]),
        "ab bc",
    ),
}
HUGE = {"descr": "<f8", "fortran_order": False, "shape": (10**6, 10**6)}
CSR = {"format": b"csr", "data": [1], "indptr": [0, 1, 1]}
MAT = saved(scipy.io.savemat, {"A": PATH})
REFUSED = {
    "pickle": pickle.dumps(EDGES),
    "pickled Python objects": saved(np.save, np.array([{}])),
    "could run any code": saved(np.savez, a=np.array([{}])),
    "more bytes than it has": saved(np.lib.format.write_array_header_1_0, HUGE),
    "above the limit": saved(np.savez, **CSR, indices=[1], shape=[2, 10**10]),
    "npz data": saved(np.savez, **CSR, indices=[10**6], shape=[2, 2]),
    "out of order": saved(np.savez, **CSR | {"indptr": [0, 99, 0]}, indices=[1], shape=[2, 2]),
    "neither square nor pairs": saved(np.save, np.arange(12).reshape(4, 3)),
    "several matrices": saved(scipy.io.savemat, {"x": PATH, "y": PATH}),
    "unknown type of number": MAT[:176] + b"\xee" + MAT[177:],
    "parts that it declares": MAT[:145] + b"\x08" + MAT[146:] + MAT[128:],
    "ends inside a variable": MAT[:-9],
    "MATLAB 7.3": b"MATLAB 7.3 MAT-file" + bytes(500),
    "several sheets": workbook(May=EDGES, June=EDGES),
    "workbook is empty": workbook(),
    "XML entity": zipped({"xl/workbook.xml": '<!DOCTYPE a [<!ENTITY b "c">]><a/>'}),
    "Parquet": b"PAR1\x15\x04",
    "Feather": b"ARROW1\0\0",
    "HDF5": b"\x89HDF\r\n\x1a\n",
    "RData": gzip.compress(b"RDX3\nX\n\0\0\0\3"),
    "xls workbook": b"\xd0\xcf\x11\xe0\xa1\xb1",
    "ods workbook": zipped({"mimetype": "", "content.xml": ""}),
    "SQLite": b"SQLite format 3\0",
    "PDF": b"%PDF-1.7\n1 0 obj\n",
    "PNG": b"\x89PNG\r\n\x1a\n",
    "DOT is not valid": "/* made by hand */\ndigraph {\na -> \n}\n",
    "locator": '<graphml><graph><locator href="other.graphml"/></graph></graphml>',
    "2 graphs": "Bw\nBg\n",
    "not as long": ">>graph6<<~?@?ww\n",
    "JSON is not valid": '{"nodes": [',
    "line 1: the JSON": '// people\n{"nodes": [], "links": []}',
    "too deep": "[" * 100_000,
    "not laid out as a graph": "[[0,1,1],[1,0,0],[1,0,0]]",
    "fewer values": "dl n=50000000\ndata:\n0 1\n",
    "no more values": "dl n=2\ndata:\n0 1 1 0 1\n",
    "calls for 3 labels": "dl n=3\nlabels:\na b\ndata:\n",
    "not supported": "dl n=2 format=blockmatrix\ndata:\n",
}


@pytest.mark.parametrize("name", READ)
def test_an_export_gives_its_edges(read, name):
    contents, expected = READ[name]
    assert edges(read(contents)) == expected


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_names_its_cause(read, cause):
    with pytest.raises(InputError, match=cause):
        read(REFUSED[cause])


@pytest.mark.parametrize("n", [2, 4, 7, 8, 16, 17, 62, 63, 70])
@pytest.mark.parametrize("write", [nx.to_graph6_bytes, nx.to_sparse6_bytes])
def test_graph6_agrees_with_networkx(read, write, n):
    for seed in range(8):
        G = nx.gnp_random_graph(n, seed / 10, seed)
        graph = read(write(G, header=seed % 2)).to_networkx()
        assert graph.adj == nx.relabel_nodes(G, str).adj


def test_weight_picks_one_of_several_matrices(read):
    assert edges(read(READ["dl two matrices"][0], weight=2)) == "23"
    assert edges(read(saved(np.savez, x=PATH, y=1 - PATH), weight="y")) == "02"


def test_a_sheet_has_columns_and_a_preview(read):
    data = workbook(S=[("day", "who", "whom"), (1, "a, jr", "b"), (2, "b", 7.0)])
    assert read(data, columns=("who", "whom")).labels == ["a, jr", "b", "7"]
    assert preview_table(io.BytesIO(data)).rows[1] == ("1", "a, jr", "b")
    assert preview_table(io.BytesIO(MAT)) is None


def test_formats_compressed_within_keep_to_the_limit(read, monkeypatch):
    monkeypatch.setattr(document, "ALWAYS_UNPACKED_BYTES", 1000)
    zeros = np.zeros((600, 600))
    for bomb in (
        saved(np.savez_compressed, a=zeros),
        saved(scipy.io.savemat, {"A": zeros}, do_compression=True),
        zipped({"xl/workbook.xml": zeros.tobytes()}),
    ):
        with pytest.raises(InputError, match="above the limit"):
            read(bomb)
