"""One random graph, laid out as people's tables are. None may be misread."""

import io
import itertools
import random

import networkx as nx
import numpy as np
import pytest

from kplex.errors import AmbiguousTable, InputError
from kplex.io.preview import preview_table
from kplex.io.read import read_graph

NAMES = ["".join(parts) for parts in itertools.product("BDKLMNRT", "aeiou", ["n", "ra", "lo", "s"])]

# A header and a row. u and v are the ends; the other fields are explained by `fields`.
EVIDENT = [
    ("", "{u} {v}"),
    ("", "{u} {v} {w}"),
    ("", "{u} {v} {real}"),
    ("", "{u} {v} {epoch}"),
    ("", "{u},{v},{w},{epoch}"),
    ("", "{u}\t{v}\t{kind}"),
    ("", "{u} {kind} {v}"),
    ("", "{u} -> {v}"),
    ("", "{u}->{v}"),
    ("", "{u} -- {v};"),
    ("", "{u} -> {v} {real}"),
    ("", "({u}, {v})"),
    ("", "('{u}', '{v}', {{'weight': {w}}}),"),
    ("", "{real};{u};{v}"),
    ("", "{date},{u},{v}"),
    ("", "{epoch} {u} {v}"),
    ("", "{epoch}\t{u}\t{v}\t{class_u}\t{class_v}"),
    ("", "{u} {v} {class_u} {class_v}"),
    ("# time\tsource\ttarget", "{tick}\t{u}\t{v}"),
    ("# t i j", "{tick} {u} {v}"),
    ("#weight,node1,node2", "{w},{u},{v}"),
    ("# source, target, weight", "{u},{v},{w}"),
    ("protein1 protein2 neighborhood combined_score", "{u} {v} {w} {tick}"),
    ("#ID\tGene A\tGene B\tOrganism A\tOrganism B", "{gappy}\t{u}\t{v}\t9606\t9606"),
    ("Gewicht;Von;Nach", "{w};{u};{v}"),
    ("fecha,origen,destino", "{date},{u},{v}"),
    ("Datum;Absender;Empfänger;Anzahl", "{date};{u};{v};{w}"),
    ("序号,起点,终点", "{row},{u},{v}"),
    ("id,node_a,node_b", "{row},{u},{v}"),
    ("edge,person,friend", "{row},{u},{v}"),
    ("date,home_score,away_score,home_team,away_team", "{date},{w},{w2},{u},{v}"),
    ("trip_id,start_time,end_time,start_station,end_station", "{gappy},{tick},{epoch},{u},{v}"),
    ("from,to,sender,recipient", "{date},{date},{u},{v}"),
    ("start,end,caller,callee", "{tick},{gappy},{u},{v}"),
    ("name1,age1,name2,age2", "{u},{w},{v},{w2}"),
    ("class1,class2,pupil1,pupil2", "{class_u},{class_v},{u},{v}"),
    ("Source,Target,Type,Id,Label,Weight", "{u},{v},Undirected,{row},,{real}"),
    ('"","V1","V2","V3"', '"{gappy}","{u}","{v}",{w}'),
    ("head\trelation\ttail", "{u}\t{kind}\t{v}"),
    ("year,type,a,b", "2020,{kind},{u},{v}"),
]
# Evident between names, whereas numbers may leave a doubt.
DOUBTFUL = [
    ("", "{row},{u},{v}"),
    ("", "{gappy} {u} {v} {real}"),
    ("", "{tick} {u} {v}"),
    ("", "{kind},{u},{v}"),
    ("", "{u}\t{w}\t{v}"),
    ("", "{layer} {u} {v} 1"),
    ("Nr;Wer;Wen", "{row};{u};{v}"),
    ("lfd,kuka,kenet,paino", "{row},{u},{v},{w}"),
    ("0,1,2", "{u},{v},{real}"),
]


def network(seed, numbered):
    rng = random.Random(seed)
    n = rng.choice([12, 30, 100])
    labels = rng.sample(range(1, n + 1), n) if numbered else rng.sample(NAMES, n)
    graph = nx.gnm_random_graph(n, rng.choice([2, 3, 4]) * n, seed=rng)
    return nx.relabel_nodes(graph, dict(enumerate(map(str, labels)))), rng


def fields(rng, row, u, v):
    return {
        "u": u,
        "v": v,
        "row": row + 1,
        "gappy": 100 + 7 * row + rng.randrange(7),
        "tick": 20 * (row // 3 + 1),
        "layer": 1 + row // 15,
        "epoch": 1_400_000_000 + 900 * row,
        "date": f"2021-03-{rng.randint(1, 28):02}",
        "w": rng.randint(1, 5),
        "w2": rng.randint(1, 5),
        "real": round(rng.uniform(0.01, 0.99), 3),
        "kind": rng.choice(["likes", "knows", "helps"]),
        "class_u": f"{ord(u[0]) % 3}B",
        "class_v": f"{ord(v[0]) % 3}B",
    }


def read_text(text, **options):
    return read_graph(io.BytesIO(text.encode()), **options)


def pairs(edges):
    return set(map(frozenset, edges))


@pytest.mark.parametrize("numbered", [False, True])
@pytest.mark.parametrize(("header", "row"), EVIDENT + DOUBTFUL)
def test_a_table_is_read_rightly_or_refused_with_the_choices(header, row, numbered):
    for seed in range(6):
        graph, rng = network(seed, numbered)
        rows = [row.format(**fields(rng, i, *edge)) for i, edge in enumerate(graph.edges)]
        try:
            found = read_text("\n".join([header, *rows]))
        except AmbiguousTable as error:
            assert numbered and (header, row) in DOUBTFUL, (seed, error)
            assert "--columns" in str(error)
        else:
            assert pairs(found.edges()) == pairs(graph.edges), seed


@pytest.mark.parametrize("numbered", [False, True])
@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("pupil,friend 1,friend 2,friend 3", "{u},{a},{b},{c}"),
        ("Timestamp,ID,Age,Best friend,Second friend,Third friend", "{date},{u},{w},{a},{b},{c}"),
        ("Schüler;Klasse;Freund1;Freund2;Freund3", "{u};{class_u};{a};{b};{c}"),
        ("name,friends", '{u},"{a}; {b}; {c}"'),
        ("", "{u}: {a}, {b}, {c}"),
    ],
)
def test_nominations_have_directions(header, row, numbered):
    for seed in range(4):
        graph, rng = network(seed, numbered)
        rows, named = [], set()
        for i, u in enumerate(graph):
            chosen = rng.sample(sorted(graph[u]), min(3, len(graph[u])))
            named |= {(u, v) for v in chosen}
            a, b, c = [*chosen, "", "", ""][:3]
            rows.append(row.format(**fields(rng, i, u, u), a=a, b=b, c=c))
        text = "\n".join([header, *rows])
        assert pairs(read_text(text).edges()) == pairs(named)
        assert sorted(read_text(text).labels) == sorted(graph)
        mutual = {(u, v) for u, v in named if (v, u) in named}
        assert pairs(read_text(text, mutual=True).edges()) == pairs(mutual)


def shown(graph):
    lone = set(graph.labels) - {end for edge in graph.edges() for end in edge}
    return " ".join(sorted("-".join(sorted(edge)) for edge in graph.edges()) + sorted(lone))


TWO_RELATIONS = "from,to,help,play\na,b,1,0\na,c,0,1\nb,c,0,1\n"
CORRELATIONS = "1,0.8,-0.9\n0.8,1,0.3\n-0.9,0.3,1\n"


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("from,to\na,b\nc,\nd\n,e\n", {}, "a-b c d e"),
        ("from,to\na,b\nc,NA\nd,NA\n", {}, "a-b c d"),
        ("from,to\nZA,NA\nNA,BW\n", {}, "BW-NA NA-ZA"),
        ("from,to\n1,2\n2,3\n4,NA\n", {}, "1-2 2-3 4"),
        ("0,1\na,b\nb,c\n", {}, "a-b b-c"),
        ("wer,wen\nAl,Bo\nBo,Cy\nCy,Di\nDi,Al\n", {}, "Al-Bo Al-Di Bo-Cy Cy-Di"),
        ("p,q\na,b\n", {"header": True}, "a-b"),
        ("from,to\na,b\n", {"header": False}, "a-b from-to"),
        ("[(1, 2), (2, 3)]", {}, "1-2 2-3"),
        ("Al Li -> Bo\nBo -> Cy\n", {}, "Al Li-Bo Bo-Cy"),
        ("0 -> 1,2\n1 -> 2\n", {}, "0-1 0-2 1-2"),
        ("% 4 4 2\n1 2\n2 3\n", {}, "1-2 2-3 4"),
        ("(0, 1): 5\n(1, 2): 1\n", {"min_weight": 2}, "0-1 2"),
        ("1 -- 2 [color=red];\n2 -- 3;\n", {}, "1-2 2-3"),
        ("a: b\nb: c\na: c\n", {}, "a-b a-c b-c"),
        ("name,pick1,pick2,pick3\na,b,x,y\nb,z,,\n", {}, "a-b a-x a-y b-z"),
        (",a,b,c\n0,0,1,0\n1,0,0,1\n2,0,1,0\n", {"mutual": True}, "b-c a"),
        (TWO_RELATIONS, {"weight": "help"}, "a-b c"),
        ("```csv\nfrom,to\na,b\n```\n", {}, "a-b"),
        ("Who,Whom,,,\n,a,b,c,d\na,0,1,0,0\nb,1,0,0,0\nc,0,0,0,1\nd,0,0,1,0\n", {}, "a-b c-d"),
        ("a,b,c,Total\n0,1,0,1\n1,0,1,2\n0,1,0,1\n", {}, "a-b b-c"),
        ("4\n0 1\n1 2\n", {}, "0-1 1-2 3"),
        ("4\n2\n0 1\n1 2\n", {}, "0-1 1-2 3"),
        ("3\na b\nb c\nc d\n", {}, "a-b b-c c-d"),
        ("4 6\n1 2\n2 3\n3 4\n", {}, "1-2 2-3 3-4"),
        ("a,b,knows\nx,y,yes\nx,z,no\ny,z,yes\n", {"header": True}, "x-y y-z"),
        ("u,v,w\na,x,1\na,y,0\nb,x,0\nb,y,2\n", {}, "a-x b-y"),
        ("a b 0\nb c 1\nc d 1\nd e 0\n", {}, "a-b b-c c-d d-e"),
        ("a b 1\nb c 3\nc d 2\n", {"min_weight": 2}, "b-c c-d a"),
        ("u;v;n;m\na;b;1,5;9\nb;c;2,5;1\n", {"weight": "n", "min_weight": 2}, "b-c a"),
        ("1 2 1 9\n2 3 5 1\n", {"weight": 4, "min_weight": 2}, "1-2 3"),
        ("a b {'weight': 1}\nb c {'x': 0, 'weight': 3}\n", {"min_weight": 2}, "b-c a"),
        ("a,b,{'x': 5, 'y': 1}\nb,c,{'x': 1}\n", {"weight": "x", "min_weight": 2}, "a-b c"),
        ("3 2\n1 2 5\n2 3 1\n", {"min_weight": 2}, "1-2 3"),
        ("a b\nb a\nb c\n", {"mutual": True}, "a-b c"),
        ("a pp b c\nd\n", {"format": "sif"}, "a-b a-c d"),
        ("1\n2 3 4\n3 4\n", {"format": "adjlist"}, "2-3 2-4 3-4 1"),
        (CORRELATIONS, {"min_weight": 0.5}, "1-2 3"),
        ("a,b,c\n" + CORRELATIONS, {"min_weight": 0.2}, "a-b b-c"),
        (",a,b,c\na,1\nb,.8,1\nc,-.9,.3,1\n", {"min_weight": 0.2, "mutual": True}, "a-b b-c"),
        (",a,b,c\na,0,1,1\nb,1,0,0\nc,0,1,0\n", {"mutual": True}, "a-b c"),
        ("0\n1 0\n0 1 0\n0 0 1 0\n", {}, "1-2 2-3 3-4"),
        ("0 1 0 0\n0 1 0\n0 1\n0\n", {}, "1-2 2-3 3-4"),
        (",X1,X2,X3\n1,0,1,0\n2,1,0,1\n3,0,1,0\n", {}, "1-2 2-3"),
        ("who,a,b,c,All\na,0,1,0,1\nb,1,0,1,2\nc,0,1,0,1\nAll,1,2,1,4\n", {}, "a-b b-c"),
        (",a,b,c,Sum\na,0,1,0,1\nb,1,0,1,2\nc,0,1,0,1\n", {}, "a-b b-c"),
        (",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\nTotal,1,2,1\n", {}, "a-b b-c"),
    ],
)
def test_small_tables(text, options, expected):
    assert shown(read_text(text, **options)) == expected


@pytest.mark.parametrize(
    "text",
    [
        "Id,Label\nAl,Al\nBo,Bo\nCy,Cy\nDi,D\n",
        "node,community\n0,0\n1,0\n2,1\n3,1\n",
        "x,y\n0.5,0.25\n0.1,0.7\n0.3,0.35\n",
        "1 2 3 4\n2 1 3 5\n3 1 2 6\n4 1 5 6\n5 2 4 6\n6 3 4 5\n",
        "species,s1,s2,s3\nash,2,1,4\nelm,1,3,1\nfir,5,2,7\n",
        "{0: [1, 2], 1: [2]}\n",
        "id,name\n1,Al\n2,Bo\n3,Cy\n",
        "name,age,height\nAl,12,150\nBo,13,149\nCy,12,160\n",
        "Id,Label,group\n1,Al,1\n2,Bo,1\n3,Cy,2\n",
        "Vorname;Klasse;Ort\nAl;4a;Ulm\nBo;4a;Hof\nCy;4b;Ulm\nDi;4b;Ulm\nEd;4b;Au\n",
        "al eats figs\nal eats nuts\nbo eats figs\ncy eats kale\n",
        "a,b,c\nb,c,d\na,d,b\nc,a,d\nd,b,a\n",
    ],
)
def test_a_table_without_evident_ends_is_refused_but_previewed(text):
    with pytest.raises(AmbiguousTable, match="--columns, from 1"):
        read_text(text)
    assert preview_table(io.BytesIO(text.encode())).ends is None
    assert read_text(text, columns=(1, 2)).edge_count


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("a b\nb c\n", {"min_weight": 1}, "no weights"),
        ("from,to,n,m\na,b,1,2\n", {"min_weight": 1}, 'one of "n", "m"'),
        ("from,to,n\na,b,1\n", {"weight": "size"}, 'no value called "size"'),
        ("from,to,weight\na,b,1\nb,c,high\n", {"weight": 3}, 'line 3: the weight "high"'),
        ("1 2 3\n2 3 4\n", {"weight": 2}, "both an end and the weight"),
        ("2\n1 5\n5 7\n7 9\n", {}, "line 1: expected an edge, or the count"),
        (TWO_RELATIONS, {}, 'all pairs .* one of "help", "play"'),
        ("id,friend1,friend2\n", {}, "empty below its header"),
        ("a pp\n", {"format": "sif"}, "line 1: expected a vertex alone"),
    ],
)
def test_a_fault_is_named(text, options, message):
    with pytest.raises(InputError, match=message):
        read_text(text, **options)


def test_zeros_that_stay_edges_are_counted():
    assert any("2 edges of weight 0" in n for n in read_text("a b 0\nb c 1\nc d 1\nd e 0\n").notes)


def test_a_large_correlation_matrix_is_cut_at_a_threshold():
    values = np.corrcoef(np.random.default_rng(0).normal(size=(40, 12)))
    text = "\n".join(" ".join(f"{value:.18e}" for value in row) for row in values)
    assert read_text(text, min_weight=0.3).edge_count == np.triu(values >= 0.3, 1).sum()
    assert any("--min-weight" in note for note in read_text(text).notes)


def test_the_evidence_comes_from_all_over_a_sorted_file():
    edges = [(0, v) for v in range(1, 900)] + [(u, u + 1) for u in range(1, 899)]
    text = "".join(f"v{u} knows v{v}\n" for u, v in edges)
    assert read_text(text).edge_count == len(edges)


def test_a_preview_shows_what_was_taken():
    preview = preview_table(io.BytesIO(b"weight,from,to\n2,a,b\n"))
    assert preview.rows == (("weight", "from", "to"), ("2", "a", "b"))
    assert (preview.header, preview.ends, preview.weight) == (True, (1, 2), 0)
    assert preview_table(io.BytesIO(b"p edge 2 1\ne 1 2\n")) is None


def test_a_weighted_star_is_not_taken_for_numbered_rows():
    rows = "".join(f"{leaf} 1 {leaf % 4 + 1}\n" for leaf in range(2, 20))
    graph = read_graph(io.BytesIO(rows.encode()))
    assert (graph.vertex_count, graph.edge_count) == (19, 18)
