"""Workbooks' sheets, DOT, GDF and other exports, and the names that must survive reading."""

import io
import zipfile

import numpy as np
import openpyxl
import pytest

import kplex
from kplex.errors import InputError
from kplex.io.notes import may_change_answer

PATH = [("from", "to"), ("a", "b"), ("b", "c")]


def pairs(graph):
    return " ".join(sorted("-".join(sorted(edge)) for edge in graph.edges()))


def workbook(sheets, hidden=()):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append(row)
    book.save(data)
    return data.getvalue()


GDF = """nodedef>name VARCHAR,label VARCHAR
1,'Lee, A'
2,"O'Neil"
3,c
edgedef>node1 VARCHAR,node2 VARCHAR,weight DOUBLE default 5,directed BOOLEAN
1,2,1,false
2,3,,true
"""


@pytest.mark.parametrize(
    ("contents", "options", "expected"),
    [
        ("graph { a -- b -- c; subgraph cluster_1 { c -- d } }", {}, "a-b b-c c-d"),
        ("digraph { a -> {b c} -> d }", {}, "a-b a-c b-d c-d"),
        ("digraph { {a; b} -> subgraph s { c -> d } }", {}, "a-c a-d b-c b-d c-d"),
        ('graph { node [shape=box]; "a":p:n -- "b:c"; a:q -- "node" }', {}, "a-b:c a-node"),
        ('graph { rankdir=LR; 1 [label="x y"]; 2 [label="\\N"]; 1 -- 2 }', {}, "2-x y"),
        ('graph { edge [weight=3]; a -- b; b -- c [weight="1"] }', {"min_weight": 2}, "a-b"),
        ("digraph { a -> b -> a -> c; c -> d [dir=both] }", {"mutual": True}, "a-b c-d"),
        (GDF, {}, "Lee, A-O'Neil O'Neil-c"),
        (GDF, {"min_weight": 2}, "O'Neil-c"),
        (GDF, {"mutual": True}, "Lee, A-O'Neil"),
        ("dl nr=3 nc=3 format=edgelist1\ndata:\n1 2\n2 3\n", {}, "1-2 2-3"),
        ("dl nr=2 nc=2\ndata:\n0 1\n1 0\n", {}, "1-2"),
        (",x,y\na,1,0\nb,1,1\nc,0,1\n", {}, "a-x b-x b-y c-y"),
        (
            '{"network": {"items": [{"id": 1, "label": "a"}, {"id": 2, "label": "b"}],'
            '"links": [{"source_id": 1, "target_id": 2, "strength": 3}]}}',
            {"min_weight": 2},
            "a-b",
        ),
    ],
)
def test_a_format_gives_its_edges(read, contents, options, expected):
    assert pairs(read(contents, **options)) == expected


@pytest.mark.parametrize(
    "sheets",
    [
        {"Read me": [("By", "us")], "Data": PATH},
        {"Old": PATH[:2], "Data": PATH},
        {"S": [(), *[(None, *row) for row in PATH]]},
        {
            "Edges": [(None, None, "Visual"), ("Vertex 1", "Vertex 2", "Color"), *PATH[1:]],
            "Group Edges": [("Group 1", "Group 2"), ("G1", "G2")],
        },
    ],
)
def test_the_table_of_edges_is_found_in_a_workbook(read, sheets):
    assert pairs(read(workbook(sheets, hidden=["Old"]))) == "a-b b-c"


def test_sheet_picks_one_of_several(tmp_path):
    path = tmp_path / "book.xlsx"
    path.write_bytes(workbook({"May": PATH, "June": PATH[:2]}))
    assert len(list(kplex.list_kplexes(path, k=1, min_size=2, sheet="June"))) == 1
    assert pairs(kplex.read_graph(path, sheet="june")) == "a-b"
    for sheet in (None, "July"):
        with pytest.raises(InputError, match='--sheet one of "May", "June"'):
            kplex.read_graph(path, sheet=sheet)


def test_an_error_cell_is_a_missing_value(read):
    graph = read(workbook({"S": [*PATH, ("d", "#N/A"), ("a", "#REF!")]}))
    assert (pairs(graph), sorted(graph.labels)) == ("a-b b-c", [*"abcd"])
    assert any("2 error cells, such as #N/A" in note for note in graph.notes)


def test_a_huge_sheet_is_refused_before_it_is_laid_out(read):
    book, data = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"] = book.active["ZZ30000"] = 1
    book.save(data)
    with pytest.raises(InputError, match="above the limit"):
        read(data.getvalue())


def test_an_archives_node_table_names_the_vertices(read):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr("links.csv", "source,target\n0,1\n1,2\n")
        archive.writestr("nodes.csv", "Id;Label\n3;oak\n2;oak\n1;elm\n0;ash\n")
    graph = read(data.getvalue())
    assert (pairs(graph), graph.labels[3]) == ("ash-elm elm-oak (2)", "oak (3)")


def test_a_sparse_matrix_is_found_beside_other_arrays(read):
    data = io.BytesIO()
    parts = {"adj_indices": [1, 0], "adj_indptr": [0, 1, 2], "adj_shape": [2, 2]}
    np.savez(data, **parts, features=np.ones((3, 3)), about=np.array({}))
    assert pairs(read(data.getvalue())) == "0-1"


def test_only_the_dropped_directions_of_a_clean_table_matter(read):
    (note,) = filter(may_change_answer, read("from,to\na,b\nb,c\nc,a\na,a\n").notes)
    assert "directions" in note
    assert "--mutual" in note


def test_a_mistyped_vertex_is_found_or_suggested():
    graph = kplex.Graph.from_edges([("Valjean", "ann"), ("Ann", "ann")])
    assert graph.find_vertex("VALJEAN") == "Valjean"
    for typed, meant in (("Valjan", "'Valjean'"), ("ANN", "'ann' or 'Ann'")):
        with pytest.raises(InputError, match=f"Did you mean {meant}"):
            graph.find_vertex(typed)


def test_a_sheets_columns_are_numbered_from_a(tmp_path):
    rows = [[None, "x", u, v] for u, v in ("ab", "bc", "ca", "cd")]
    (path := tmp_path / "book.xlsx").write_bytes(workbook({"one": rows, "two": [["p", "q"]]}))
    assert set(kplex.read_graph(path, sheet="one", columns=(3, 4), header=False).labels) == {
        *"abcd"
    }
    assert kplex.max_kplex(path, 1, sheet="two").vertices == ("p", "q")
