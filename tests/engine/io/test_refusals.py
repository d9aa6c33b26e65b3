"""Faulty files are refused with their cause."""

import pytest

from kplex.errors import InputError

BANNER = "%%MatrixMarket matrix coordinate pattern general\n"
LAUGHS = '<!DOCTYPE g [\n<!ENTITY a "ha"><!ENTITY b "&a;&a;">]><graphml>&b;</graphml>'


@pytest.mark.parametrize(
    ("contents", "message"),
    [
        (" \n\n", "empty"),
        ("# only a comment\n", "empty"),
        ("from,to\n", "empty below its header"),
        (b"1 2\n\x00\x01\x02\x03", "line 2: this is binary"),
        (b"\xef\xbb\xbfa b\n\xff c\n", "line 2: this is not utf-8"),
        (b"Zo\xc3\xab b\nZo\xeb c\n", "line 2: this is not utf-8"),
        (",a,b,c\na,?,1,0\nb,1,0,1\nc,0,1,0\n", "line 2: expected only numbers"),
        ("c,b,a,\n0,1,0,a\n1,0,1,b\n0,1,0,c\n", "line 2: expected .* matrix row"),
        ("p edge 3 3\ne 1 2\n", "line 1: the header declares 3 edges"),
        ("p edge 3 2\ne 1 2\ne 0 1\n", 'line 3: vertex "0"'),
        ("p edge 3 2\ne 1 2\ne 3", "line 3: expected an edge"),
        ("p edge 3 1\ne 1 2\np edge 4 1\n", "line 3: expected an edge"),
        ("p edge 3\ne 1 2\ne 2 3\n", "line 1: expected a line such as"),
        ("e 1 2\ne 2 3\n", "line 1: expected a line such as"),
        ("p cnf 3 1\n1 2 0\n", "line 1: expected a line such as"),
        ("p edge 9 99999999999\n", "limit"),
        (b"11\np edge 3 2\n\x00\x80", "take 17 bytes"),
        (BANNER + "3 3 2\n1 2\n1 4\n", 'line 4: vertex "4"'),
        (BANNER + "1 99999999999 1\n1 2\n", "limit"),
        ("9 9 5\n1 2\n", "declares 5 edges"),
        ("99999999999 1\n1 2\n", "limit"),
        ("6 9\n0 1\n1 2\n", "line 1: this looks like counts"),
        ("# Nodes: 3 Edges: 3\n0 1\n", "line 1: the header declares 3"),
        ("% sym unweighted\n% 3 3 3\n1 2\n", "line 2: the header declares 3"),
        ("0 1 2 3\n1 2\n2 3\n", "line 2: .* fields"),
        ("Paris Rome\nNew York Paris\n", "line 2: .* fields"),
        ("from,to\na,b\nAsh, Jr.,b\n", "line 3: .* fields"),
        ('from,to\na,"b\nc,d\n', "line 2: the row cannot be split"),
        (",a,b,c\na,0,1,0\nb,1,0,1\n", "3 columns but 2 rows"),
        (",a,b,c\na,0,1,0\nb,1,0,?\nc,0,1,0\n", "line 3: expected only numbers"),
        (",a,b,c\na,0,1,0\nb,1,0,1\nd,0,1,0\n", 'a row "d" but no such column'),
        ("5 6\n2 3 4\n1\n1 4 5\n", "line 1: the METIS header calls for"),
        ("4 2\n2 3 4\n1\n", "lists disagree"),
        ("*Vertices 3\n1 a\n", r"no \*Edges"),
        ("*Vertices 2\n*Edges\n1 3\n", 'line 3: vertex "3"'),
        ("*Vertices 99999999999\n*Edges\n", "limit"),
        ("*Vertices 2\n*Edges\n*Vertices 2\n", "line 3: a second network"),
        ("graph [\nnode [ id 1 ]\n", "line 1: .* never closed"),
        ("graph [\nnode [ id 1 ]\nnode [ id 1 ] ]", "line 3: two nodes"),
        ("graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]", "line 2: .* not declared"),
        ("<graphml><graph>\n<node id='a'>", "the XML is not valid"),
        ("<graphml><graph/>\n<graph/></graphml>", "line 2: a second graph"),
        ("<graphml><graph><hyperedge/></graph></graphml>", "hyperedges"),
        (LAUGHS, "line 2: .* entity"),
        ("<!DOCTYPE html>\n<html><body>Not found</body></html>", "web page"),
        ('{"people": []}', "JSON"),
        ("graph G {\na -- b\n", "DOT"),
    ],
)
def test_a_faulty_file_gets_its_line_and_cause(read, contents, message):
    with pytest.raises(InputError, match=f"^sample.*{message}"):
        read(contents)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"format": "png"}, "not a format"),
        ({"format": "metis"}, "line 1: expected a METIS header"),
        ({"encoding": "runic"}, "not a known text encoding"),
        ({"columns": ("from", "nowhere")}, 'no column "nowhere"'),
        ({"columns": (0, 1)}, 'no column "0"'),
        ({"columns": (1, 3)}, "columns 1 and 3"),
        ({"columns": (1, "from")}, "two different columns"),
    ],
)
def test_a_faulty_option_is_named(read, options, message):
    with pytest.raises(InputError, match=message):
        read("from,to\na,b\n", **options)


def test_quoted_content_is_short_and_harmless(read):
    with pytest.raises(InputError) as refusal:
        read("1 2\n\x1b[2J" + "x" * 5000)
    assert str(refusal.value).isprintable()
    assert len(str(refusal.value)) < 300
