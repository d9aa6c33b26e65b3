"""The compiled pass over text labels must agree with Python's, row for row."""

import math
import random
import re

import pytest

from kplex import InputError, read_graph
from kplex.io.document import Document
from kplex.io.tables import label_table, scan_labels, suspect_labels
from kplex.io.tables.cells import TextTable, is_marked, number
from kplex.io.tables.scan_labels import ScannedTies, UsualRowShape, unusual_rows

BLANKS = [char for char in map(chr, range(0x3001)) if char.isspace() and char not in "\r\n"]
LABELS = ["a", "b", "ab", "Z", "é", "頂点", "ア", "007", "7", str(2**31), str(2**70), "from", "NA"]
NUMBERS = ["1", "0", "-2.5", "+.5", "3.", "1e3", "2E-400", "1e999", "0.30000000000000004"]
ODDITIES = [*'"""   \t,;|#%{/.e-\x01\n', '""', "// ", "# ", "1,5", "nan", "1_0", "’", '" ']
ODDITIES += ["(", ")", "(a b)", "}", ",{'w': 1,", "{'"]


def random_table(rng, separator, width, weight):
    oddity = rng.choice([0, 0.01, 0.05, 0.3])

    def cell(column):
        parts = [rng.choice(NUMBERS if column == weight else LABELS)]
        if column != weight and rng.random() < 0.3:
            parts.append(str(rng.randrange(40)))
        while rng.random() < oddity:
            parts.insert(rng.randint(0, len(parts)), rng.choice(rng.choice([ODDITIES, BLANKS])))
        text = "" if rng.random() < oddity / 5 else "".join(parts)
        if rng.random() < 0.3 or ('"' in text and rng.random() < 0.8):
            text = '"' + text.replace('"', '""') + '"'
        return " " * (rng.random() < oddity) + text + " " * (rng.random() < oddity / 2)

    widths = (rng.randrange(6) if rng.random() < oddity / 2 else width for _ in range(40))
    return "".join(separator.join(map(cell, range(each))) + "\n" for each in widths)


def listed(table, usual):
    """The ties, the rows that are not plain ties with their places, and how many Python saw."""
    listing, others, seen = ScannedTies(), [], 0
    try:
        for line, cells in unusual_rows(table, 0, usual, listing):
            seen += 1
            ends = [cells[end] for end in usual.ends] if len(cells) == usual.width else [""]
            value = 0 if usual.weight is None or not all(ends) else number(cells[usual.weight])
            if is_marked(line.text) or value is None or {"", *usual.special} & set(ends):
                others.append((line, cells, len(listing.tails)))
                continue
            listing.tails.append(listing.index.setdefault(ends[0], len(listing.index)))
            listing.heads.append(listing.index.setdefault(ends[1], len(listing.index)))
            listing.weights.extend([] if usual.weight is None else [value])
    except InputError as error:
        others.append(str(error))
    return (list(listing.index), listing, others), seen


@pytest.mark.parametrize("separator", " \t,;|")
def test_the_kernel_agrees_with_python(separator, monkeypatch):
    monkeypatch.setattr(label_table, "_FIRST_SLOTS", 8)
    monkeypatch.setattr(scan_labels, "_ROWS_PER_CALL", 7)
    monkeypatch.setattr(scan_labels, "_WORTHWHILE_ROWS", 0)
    rng, rows, left_to_python = random.Random(separator), 0, 0
    for _ in range(400):
        width = rng.randint(2, 4)
        tail, head, *rest = rng.sample(range(width), width)
        usual = UsualRowShape(
            width, (tail, head), rng.choice([None, *rest]), rng.choice([(), ["from"]])
        )
        text = random_table(rng, separator, width, usual.weight)
        table = TextTable(Document("random", text.encode()), separator, [], [])
        monkeypatch.setattr(scan_labels, "_LEAST_BYTES", math.inf)
        expected, all_rows = listed(table, usual)
        monkeypatch.setattr(scan_labels, "_LEAST_BYTES", 0)
        found, seen = listed(table, usual)
        assert found == expected, text
        rows, left_to_python = rows + all_rows, left_to_python + seen
    assert left_to_python < rows / 2


@pytest.mark.parametrize("options", [{}, {"min_weight": 0.5}])
def test_a_file_reads_the_same_with_the_kernel_which_small_ones_never_call(
    tmp_path, monkeypatch, options
):
    rng = random.Random(1)
    labels = [f"user {i}" for i in range(30)] + ['"Doe, J."', "頂点", str(2**31), '"a""b"', "#tag"]
    weights = ["0.25", "0.5", '"0,75"', "1e1", "0.1", "7", "NA"]
    rows = [
        f"x,{rng.choice(labels)},{rng.choice(weights)},{rng.choice(labels)}" for _ in range(200)
    ]
    header = "kind,target,weight,source"
    rows[100:100] = [header, "# a remark", "", "x,,1,alone", '"two\r\nlines",a,1,b']
    (path := tmp_path / "ties.csv").write_bytes("\r\n".join([header, *rows]).encode())
    scan, calls = scan_labels._scan, []
    monkeypatch.setattr(scan_labels, "_scan", lambda *given: calls.append(1) or scan(*given))
    expected = read_graph(path, **options)
    assert not calls
    monkeypatch.setattr(scan_labels, "_LEAST_BYTES", 0)
    found = read_graph(path, **options)
    assert calls
    assert (list(found.labels), found.notes) == (list(expected.labels), expected.notes)
    assert list(found.edges()) == list(expected.edges())


def test_the_quick_search_for_suspect_labels_misses_none(monkeypatch):
    rng = random.Random(1)
    pool = [*LABELS, *NUMBERS, "A", "e\u0301", "７", "7.0", "-0", "1000", "ß", "SS", "#N/A", "-"]
    cases = [rng.sample(pool, rng.randint(1, 5)) for _ in range(3000)]

    def notes(labels):
        suspect_labels.note_suspect_labels(document := Document("labels"), labels)
        return document.notes

    found = list(map(notes, cases))
    monkeypatch.setattr(suspect_labels, "_MAY_BE_MISSING", re.compile(""))
    monkeypatch.setattr(suspect_labels, "_may_look_alike", lambda _: True)
    assert found == list(map(notes, cases))
    assert {len(each) for each in found} == {0, 1, 2}
