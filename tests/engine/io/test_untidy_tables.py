"""Tables with borders, totals, error values, or columns that only look like the ends."""

import io
import random

import pytest

from kplex.errors import AmbiguousTable, InputError
from kplex.io.read import read_graph


def read_text(text, **options):
    return read_graph(io.BytesIO(text.encode()), **options)


def shown(graph):
    lone = set(graph.labels) - {end for edge in graph.edges() for end in edge}
    return " ".join(sorted("-".join(sorted(edge)) for edge in graph.edges()) + sorted(lone))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("| wer | wen |\n|:-|-:|\n| a | b |\n| b | c |\n", "a-b b-c"),
        ("wer | wen\n--- | ---\na | b\nb | c\n", "a-b b-c"),
        ("+---+---+\n| p | q |\n+---+---+\n| a | b |\n| b | c |\n+---+---+\n", "a-b b-c"),
        (" p | q\n---+---\n a | b\n b | c\n(2 rows)\n", "a-b b-c"),
        ("from to\n---- --\na b\nb c\n", "a-b b-c"),
        ("| | a | b | c |\n|-|-|-|-|\n|a|0|1|0|\n|b|1|0|1|\n|c|0|1|0|\n", "a-b b-c"),
        ('"from,to"\n"a,""b"""\n"b,c"\n', "a-b b-c"),
        ('"a;b;0.5",\n"b;c;1.5",\n', "a-b b-c"),
        ("from,to,n\na,b,1\nb,c,2\n,Grand total:,3\n", "a-b b-c"),
        ("from,to,n\n1,2,1\n2,3,2\nSUM,,3\n", "1-2 2-3"),
        ("from,to,n\na,Total,1\nTotal,c,2\n", "Total-a Total-c"),
        ("from,to\na,b\n#N/A,c\nd,#REF!\n#VALUE!,#N/A\n", "a-b c d"),
        ("1 2\n#N/A 3\n2 #DIV/0!\n", "1-2 3"),
        ("a: b, #N/A\nb: c\n", "a-b b-c"),
        (",x,y\na,1,1\nb,1,0\nc,0,1\n", "a-x a-y b-x c-y"),
    ],
)
def test_only_the_edges_are_read(text, expected):
    assert shown(read_text(text)) == expected


def test_an_error_value_is_named_in_a_note():
    assert any("#REF!" in note for note in read_text("from,to\na,b\nb,#REF!\n").notes)


@pytest.mark.parametrize(
    ("text", "flag", "options", "expected"),
    [
        ("9 2\n70 80\n80 90\n", "--header", {"header": True}, "70-80 80-90"),
        ("4 2\na b\nb c\n", "--no-header", {"header": False}, "2-4 a-b b-c"),
        ("who,count\na,2\nb,1\na,7\n", "--columns", {"columns": (1, 2)}, "1-b 2-a 7-a"),
        ("a 2.5\nb 1.5\na 0.5\n", "--columns", {"columns": (1, 2)}, "0.5-a 1.5-b 2.5-a"),
        (
            "who,p,q,r,s\n1,3,4,,\n2,,,,\n3,1,,,\n4,5,1,,\n5,4,,,\n",
            "--format adjlist",
            {"format": "adjlist"},
            "1-3 1-4 4-5 2",
        ),
    ],
)
def test_the_flag_that_a_refusal_names_reads_the_table(text, flag, options, expected):
    with pytest.raises(InputError, match=flag):
        read_text(text)
    assert shown(read_text(text, **options)) == expected


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("talks,listens,from_home,to_home", "{u},{v},{flags}"),
        ("talks,listens,home_a,home_b", "p{u},q{v},{flags}"),
        ("part,maker,before,after", "p{u},q{v},{states}"),
    ],
)
def test_flags_and_categories_are_not_taken_for_the_ends(header, row, seed):
    rng, rows = random.Random(seed), [header]
    for _ in range(200):
        u, v = rng.sample(range(40), 2)
        flags, states = ",".join(rng.choices("01", k=2)), ",".join(rng.choices("ABCDEFGH", k=2))
        rows.append(row.format(u=u, v=v, flags=flags, states=states))
    with pytest.raises(AmbiguousTable, match=r"columns 1 .* and 2 .* likelier graph.*--columns"):
        read_text("\n".join(rows), header=True)
