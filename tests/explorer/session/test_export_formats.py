import csv
import io
import json
import re
import subprocess
import sys
from itertools import pairwise

import networkx as nx
import pytest

from kplex import Graph, Search, read_graph
from kplex.io.convert import as_graph
from kplex.io.write_graphml import graphml
from kplex.options import Options
from kplex.stepping.instance import Instance
from kplex.stepping.outline import TreeOutline
from kplex.stepping.timeline import Timeline
from kplex_explorer.session import export_formats

AWKWARD = [
    '"/><node id="extra',
    '"]; 9 -> 9 [x="',
    "ends in \\",
    "\\N &amp; ]]>",
    "two\nlines\r\tand a tab",
    "a,b;c",
    "# not a comment",
    "頂点 🙂",
    "007",
    "-5",
]


def chain(labels, isolated=()):
    return Graph.from_edges(pairwise(labels), isolated)


def edge_set(edges):
    return set(map(frozenset, edges))


def read_back(text):
    return read_graph(io.BytesIO(text.encode()))


def walk(graph, options, node=0, until=10**9):
    timeline = Timeline(Instance(as_graph(graph), options, poll=lambda: None))
    timeline.seek(until)
    outline = TreeOutline(timeline)
    return list(outline.walk(outline.path(node)))


def test_a_solution_has_one_line_for_each_label():
    assert export_formats.solution_text(["a\nb", "\x1b[31m", 7]) == "a\\nb\n\\x1b[31m\n7\n"


def test_graphml_reads_back_equal_here_and_in_networkx():
    graph = chain([*AWKWARD, "=1+1", " padded "], isolated=["alone"])
    text = graphml(graph)
    ours, theirs = read_back(text), nx.parse_graphml(text)
    assert list(ours.labels) == list(theirs) == list(graph.labels)
    assert edge_set(ours.edges()) == edge_set(theirs.edges) == edge_set(graph.edges())


def test_graphml_spells_out_what_xml_forbids_without_merging_vertices():
    graph = nx.parse_graphml(graphml(chain(["\x1b", "\\x1b", "\ud800"])))
    assert list(graph.edges) == [("\\x1b′", "\\x1b"), ("\\x1b", "\\ud800")]


def test_an_edge_table_reads_back_equal():
    graph = chain([label.replace("\r", "") for label in AWKWARD])
    assert edge_set(read_back(export_formats.edge_csv(graph)).edges()) == edge_set(graph.edges())


@pytest.mark.parametrize("label", ["=1+1", "+1", "-1+1", "@SUM(A1)", " =1", "\tx", "＝1", "'=1"])
def test_no_cell_is_a_formula(label):
    assert next(csv.reader([export_formats.csv_cell(label)])) == ["'" + label]
    assert list(csv.reader(io.StringIO(export_formats.edge_csv(chain(["a", label])))))[1] == [
        "a",
        "'" + label,
    ]


def test_numbers_stay_numbers():
    assert list(map(export_formats.csv_cell, [-5, 0.25, 1e-05, None])) == [
        "-5",
        "0.25",
        "1e-05",
        "",
    ]


@pytest.mark.parametrize("rules", ["paper", "fast"])
def test_json_tells_what_the_explanations_tell(rules):
    graph, options = nx.gnp_random_graph(22, 0.5, seed=1), Options(3, rules=rules)
    document = json.loads(export_formats.subtree_json(walk(graph, options), options))
    search = Search(graph, 3, rules=rules)
    search.run()
    assert (document["version"], document["k"], document["rules"]) == (1, 3, rules)
    assert len(document["nodes"]) == document["nodes"][0]["size"] == search.nodes > 5
    for number, node in enumerate(document["nodes"][1:40], start=1):
        told = search.explain(number)
        assert (node["node"], node["vertex"]) == (number, str(told.vertex))
        for key in ("parent", "joined", "verdict", "reason"):
            assert node[key] == getattr(told, key)


def test_dot_holds_one_tree_whatever_the_labels():
    graph = nx.gnp_random_graph(30, 0.3, seed=1)
    graph = nx.relabel_nodes(graph, {v: f"{v}{AWKWARD[v % 5]}" for v in graph})
    paths = walk(graph, Options(3))
    quoted = re.compile(r'"(?:[^"\\\n]|\\["\\n])*"')
    statements = quoted.sub("Q", export_formats.subtree_dot(paths)).splitlines()[3:-1]
    nodes = [line for line in statements if re.fullmatch(r"  \d+ \[\w+=Q(, \w+=Q)*\];", line)]
    assert len(nodes) == len(paths) > 20
    assert [line for line in statements if line not in nodes] == [
        f"  {path[-2].node} -> {path[-1].node};" for path in paths[1:]
    ]


def test_dot_of_an_open_subtree_leaves_out_its_parent():
    graph = nx.gnp_random_graph(22, 0.5, seed=1)
    inner = next(path[-1] for path in walk(graph, Options(3))[1:] if path[-1].size > 3)
    text = export_formats.subtree_dot(walk(graph, Options(3), inner.node, until=inner.node + 1))
    assert re.findall(r"(\d+) -> (\d+)", text) == [(str(inner.node), str(inner.node + 1))]
    assert "still open" in text


def test_importing_loads_no_numba():
    code = "import sys, kplex_explorer.session.commands.exports; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
