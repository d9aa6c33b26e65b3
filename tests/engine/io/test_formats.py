"""Small files as people have them. Edges are written `a-b`, and lone vertices by themselves."""

import pytest

PATH = "Ash-Birch Birch-Cedar"
GRAPHML = '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">{}</graphml>'

CASES = {
    "dimacs": [
        ("c note\np edge 4 2\ne 1 2\n\nc more\n e  2\t3 \n", "1-2 2-3 4"),
        ("P EDGE 3 2\nE 1 2\nE 02 3", "1-2 2-3"),
        ("p sp 3 2\na 1 2 70\na 3 2 9\n", "1-2 2-3"),
        ("p tw 3 1\n1 3\n", "1-3 2"),
        ("p col 2 0\n", "1 2"),
    ],
    "dimacs-binary": [(b"11\np edge 3 2\n\x00\x80\x40", "1-2 2-3")],
    "mtx": [
        ("%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 -1e-3\n2 1 .5\n", "1-2 3"),
        ("%%MatrixMarket matrix coordinate pattern general\n1 2 1\n1 1\n", "L1-R1 R2"),
        ("%%MatrixMarket matrix array real general\n2 2\n0\n2.5\n0\n0\n", "1-2"),
        ("%%MatrixMarket matrix array real symmetric\n3 3\n0\n0\n1\n0\n0\n0\n", "1-3 2"),
        ("4 4 2\n2 1\n3 1\n", "1-2 1-3 4"),
        ("4 4 2\n2 1 7\n3 1 7\n", "1-2 1-3 4"),
    ],
    "edgelist": [
        ("007 7\n7 NA\n", "007-7 7-NA"),
        ("1 2\n2 007\n7 1\n", "1-2 2-007 7-1"),
        ("1 2\n2 2.0\n-1 1\n", "1-2 2-2.0 -1~1"),
        ("1 4294967298\n1 2\n", "1-4294967298 1-2"),
        ("2000000000 5\n5 70000\n", "2000000000-5 5-70000"),
        ("5 2\n1 2\n2 3\n", "1-2 2-3 4 5"),
        ("4 2\n0 1 0.5\n1 2 0.5\n", "0-1 1-2 3"),
        ('4 2\n"0" "1"\n"1" "2"\n', "0-1 1-2 3"),
        ("3 2\n10 20\n20 30\n", "10-20 20-30"),
        ("3 2\nAsh Birch\nBirch Cedar\n", PATH),
        ("4 2\n0 1\n1 0\n1 2\n2 1\n", "0-1 1-2 3"),
        ("1 2 {}\n2 3 {'weight': 1, 'kind': 'a b'}\n", "1-2 2-3"),
        ("Ash Birch {'a': 1, 'b': 2}\nBirch Cedar {'a': 1, 'b': 2}\n", PATH),
        ("1 2 0,5\n2 3 1,5\n", "1-2 2-3"),
        ("1 2 # first\n#2 4\n2 3\n", "1-2 2-3"),
        ("#a #b\n#b c\n", "#a-#b #b-c"),
        ("#FromNodeId ToNodeId\n1 2\n2 3\n", "1-2 2-3"),
        ("1 2 3\n2 3 1\n3 1 2\n", "1-2 2-3 1-3"),
        ("% bip unweighted\n1 1\n1 2\n", "L1-R1 L1-R2"),
        ("% bip unweighted\n% 1 1 2\n1 2\n", "L1-R2 R1"),
        ("% sym unweighted\n% 1 3 3\n1 3\n", "1-3 2"),
    ],
    "csv": [
        ("Ash,Birch\nBirch,Cedar\n", PATH),
        ("TARGET|kind|SOURCE\nAsh|x|Birch\nBirch|x|Cedar\n", PATH),
        ("sep=;\nwho;whom;strength\nAsh;Birch;1,5\n;;\nBirch;Cedar;2\n", PATH),
        (",0,1\n0,Ash,Birch\n1,Birch,Cedar\n", PATH),
        (",0,1\n0,5,6\n1,6,7\n2,7,8\n", "5-6 6-7 7-8"),
        ("id,p,q\n1,5,6\n2,6,7\n", "5-6 6-7"),
        ("0,Ash,Birch\n1,Birch,Cedar\n", PATH),
        ('"V1","V2"\n"1","Ash","Birch"\n"2","Birch","Cedar"\n', PATH),
        ("#,from,to\n1,Ash,Birch\n2,Birch,Cedar\n", PATH),
        ("Trees\n\nperson,friend\nAsh,Birch\nBirch,Cedar\n", PATH),
        ("Gene A\tGene B\nAsh\tBirch\nBirch\tCedar\n", PATH),
        ("from,to\nAsh,Birch\nfrom,to\nBirch,Cedar\n", PATH),
        ('from,to,why\nAsh,Birch,"two\n# lines"\nBirch,Cedar\n', PATH),
        ('from,to,why\n1,2,"a\n8,9,b"\n2,3,c\n', "1-2 2-3"),
        ("u,v\n#N/A,2\n2,3\n3,4\n4,5\n", "2-3 3-4 4-5"),
        ("Ash,Birch,1,2\nBirch,Cedar,3,4\n", PATH),
        ("start,end\nend,next\n", "start-end end-next"),
        ("node1,node2\nnode3,node4\n", "node1-node2 node3-node4"),
        ("from,to\n#a,#b\n#b,c\n", "#a-#b #b-c"),
    ],
    "matrix": [
        ("0 1 0\n1 0 1\n0 1 0\n", "1-2 2-3"),
        ("0,5,0\n5,0,2.5\n0,2.5,0\n", "1-2 2-3"),
        ("Ash,Birch,Cedar\n0,1,0\n1,0,1\n0,1,0\n", PATH),
        ("0,1,2\n0,1,0\n1,0,1\n0,1,0\n", "0-1 1-2"),
        ("tree;Ash;Birch;Cedar\nCedar;;x;\nAsh;;x;\nBirch;;;\n", PATH),
        ("Ash Birch Cedar\nAsh 0 1 0\nBirch 1 0 1\nCedar 0 1 0\n", PATH),
        (",0,1,2\n0,0,1,0\n1,1,0,1\n2,0,1,0\n", "0-1 1-2"),
        (",ASH,BIRCH,CEDAR,\nAsh,0,1,0,\nBirch,1,0,1,\nCedar,0,1,0,\n", PATH),
        (",p,q,r\na,1,0,0\nb,1,1,0\n", "a-p b-p b-q r"),
    ],
    "metis": [
        ("4 2\n2\n1\n% note\n4\n3 \n", "1-2 3-4"),
        ("4 1\n\n3\n2\n", "2-3 1 4"),
        ("4 4\n2 4\n1 3\n2 4\n1 3\n", "1-2 2-3 3-4 1-4"),
        ("3 1 111 2\n1 7 7 2 9\n1 7 7 1 9\n1 7 7\n", "1-2 3"),
    ],
    "pajek": [
        ('*vertices 3\n1 "Ash" 0.1\n2 Birch\n3 "Cedar"\n*arcs :1 "likes"\n1 2\n3 2 1.0\n', PATH),
        ("*Vertices 3 1\n*Matrix\n1 0\n*Partition p\n*Vertices 3\n1\n1\n2\n", "1-2 3"),
        ("*Vertices 2\n1 same\n2 same\n*Edges\n1 2\n", "1-2"),
    ],
    "gml": [
        (
            '# note\ngraph [ edge [ source 1 target 2 ] node [ id 1 label "R&amp;D" x [ id 9 ] ]'
            ' node [ id 2 label "[#]" ] ]',
            "R&D-[#]",
        ),
    ],
    "graphml": [
        (
            "\n<?xml version='1.0'?>"
            + GRAPHML.format(
                '<key id="k" attr.name="name"/><graph><node id="n0"><data key="k">Ash</data></node>'
                '<node id="n1"><data key="x"><node id="n9"/></data></node>'
                '<edge source="n0" target="n1"/></graph>'
            ),
            "Ash-n1",
        ),
    ],
    "gexf": [
        (
            '<gexf><graph><nodes><node id="0" label="Ash"/><node id="1"/><node id="2"/></nodes>'
            '<edges><edge source="0" target="1"/></edges></graph></gexf>',
            "Ash-1 2",
        ),
    ],
}


def assert_graph(graph, expected):
    items = [item.split("~" if "~" in item else "-") for item in expected.split()]
    assert sorted(graph.labels) == sorted({label for item in items for label in item})
    assert set(map(frozenset, graph.edges())) == {frozenset(i) for i in items if len(i) == 2}


@pytest.mark.parametrize(
    ("format", "contents", "expected"),
    [(format, *case) for format, cases in CASES.items() for case in cases],
)
def test_the_content_decides(read, format, contents, expected):
    graph = read(contents)
    assert graph.format == format
    assert_graph(graph, expected)
    assert_graph(read(contents, format=format), expected)


@pytest.mark.parametrize("name", ["a.mtx", "a.graph", "a.gml", "a.csv", "a.clq", "a.net"])
def test_a_wrong_extension_does_not_mislead(read, name):
    assert_graph(read("1 2\n2 3\n3 4\n", name), "1-2 2-3 3-4")


@pytest.mark.parametrize(
    ("contents", "options", "expected"),
    [
        ("3 2\n1 2\n1 3\n", {"format": "pairs"}, "1-2 1-3 2-3"),
        ("from,to\na,b\n", {"format": "pairs"}, "from-to a-b"),
        ("p,q,r\nx,Ash,Birch\ny,Birch,Cedar\n", {"columns": ("Q", "r")}, PATH),
        ("9 1 2\n9 2 3\n", {"columns": (2, 3)}, "1-2 2-3"),
        ("9 1 2\n9 2 3\n", {"columns": ("2", "3")}, "1-2 2-3"),
        ("1 2\n2 3 0.5\n3 4\n", {"columns": (1, 2)}, "1-2 2-3 3-4"),
        ("Ива Дуб\n".encode("cp1251"), {"encoding": "cp1251"}, "Ива-Дуб"),
    ],
)
def test_options_override_the_guesses(read, contents, options, expected):
    assert_graph(read(contents, **options), expected)


def test_labels_keep_their_spaces_and_separators(read):
    graph = read('Ash Lee,"Birch, Jr."\nAsh Lee,"say ""hi"""\n')
    assert list(graph.labels) == ["Ash Lee", "Birch, Jr.", 'say "hi"']


@pytest.mark.parametrize(
    ("contents", "liberty"),
    [
        ("1 2\n2 2\n", "1 loop"),
        ("1 2\n2 1\n1 2\n", "2 edges that repeated"),
        ("1 2 0.5\n", "Weights"),
        ("% asym unweighted\n1 2\n", "directions"),
        (",a,b,c\na,0,1,0\nb,0,0,0\nc,0,0,0\n", "directions"),
        ("from to\n1 2\n", "Line 1 was taken for a header"),
        ("wer,wen\nAsh,Birch\n", "Line 1 was read as an edge"),
        ("3 2\n0 1\n1 2\n", "Line 1 was taken for counts"),
        ("p edge 3 1\ne 1 2\ne 2 3\n", "all 2 were read"),
        ("1,2.0\n2,3.0\n", 'such as "2.0" and "2"'),
        ("Zo\u00eb Ash\nZoe\u0308 Elm\n", "look alike"),
        ("1 NaN\n1 2\n", "missing value"),
        (b"Zo\xeb Ash\n", "Windows-1252"),
        ("1 2\n".encode("utf-16-be"), "UTF-16"),
    ],
)
def test_each_liberty_is_noted(read, contents, liberty):
    assert any(liberty in note for note in read(contents).notes)


def test_a_clean_file_has_its_name_and_no_notes(read):
    graph = read("p edge 2 1\ne 1 2\n", "tiny.clq")
    assert (graph.name, graph.notes) == ("tiny.clq", ())
