"""The compiled pass over text labels must agree with Python's, row for row."""

import math
import random

import pytest

from kplex import InputError
from kplex.reading import label_table, scan_labels
from kplex.reading.cells import Table, is_marked, number
from kplex.reading.document import Document
from kplex.reading.scan_labels import Listing, UsualRow, unusual_rows

BLANKS = [char for char in map(chr, range(0x3001)) if char.isspace() and char not in "\r\n"]
LABELS = ["a", "b", "ab", "Z", "é", "頂点", "ア", "007", "7", str(2**31), str(2**70), "from", "NA"]
NUMBERS = ["1", "0", "-2.5", "+.5", "3.", "1e3", "2E-400", "1e999", "0.30000000000000004"]
ODDITIES = [*'"""   \t,;|#%{/.e-\x01\n', '""', "// ", "# ", "1,5", "nan", "1_0", "’", '" ']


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
    listing, others, seen = Listing(), [], 0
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
        usual = UsualRow(width, (tail, head), rng.choice([None, *rest]), rng.choice([(), ["from"]]))
        text = random_table(rng, separator, width, usual.weight)
        table = Table(Document("random", text.encode()), separator, [])
        monkeypatch.setattr(scan_labels, "_LEAST_BYTES", math.inf)
        expected, all_rows = listed(table, usual)
        monkeypatch.setattr(scan_labels, "_LEAST_BYTES", 0)
        found, seen = listed(table, usual)
        assert found == expected, text
        rows, left_to_python = rows + all_rows, left_to_python + seen
    assert left_to_python < rows / 2
