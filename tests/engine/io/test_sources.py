"""Paths, streams, archives and encodings; size limits, progress and the records of formats."""

import bz2
import gzip
import importlib
import io
import lzma
import subprocess
import sys
import tarfile

import pytest

from kplex.errors import Cancelled, InputError
from kplex.io import document
from kplex.io.format_records import FORMATS
from kplex.io.read import read_graph
from kplex.io.tables import scan_numbers
from packing import zipped

TEXT = "Source,Target\nZoë,Ash\nAsh,Élm\n"
EDGES = [("Zoë", "Ash"), ("Ash", "Élm")]


def as_zip(data):
    return zipped({"README.txt": "a b", "__MACOSX/._g.txt": "c d", "g/g.txt": data})


def as_tar_bz2(data):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w:bz2") as archive:
        for name, contents in (("g/meta.g", b"name: g"), ("g/out.g", data)):
            entry = tarfile.TarInfo(name)
            entry.size = len(contents)
            archive.addfile(entry, io.BytesIO(contents))
    return packed.getvalue()


packers = pytest.mark.parametrize(
    "pack", [gzip.compress, bz2.compress, lzma.compress, as_zip, as_tar_bz2]
)


@packers
def test_packed_files_are_known_by_content(read, pack):
    assert list(read(pack(TEXT.encode())).edges()) == EDGES


@packers
def test_packed_files_that_are_cut_short_are_refused(read, pack):
    with pytest.raises(InputError, match="cannot be unpacked"):
        read(pack(TEXT.encode())[:-9])


@packers
def test_bombs_are_refused(read, pack, monkeypatch):
    monkeypatch.setattr(document, "ALWAYS_UNPACKED_BYTES", 1000)
    with pytest.raises(InputError, match="limit"):
        read(pack(b"1 2\n" * 200_000))


def test_a_file_above_the_size_limit_is_refused(read, monkeypatch):
    monkeypatch.setattr(document, "MAX_BYTES", 10)
    with pytest.raises(InputError, match="limit"):
        read(TEXT)


@pytest.mark.parametrize(
    ("members", "message"),
    [
        ({"a.mtx": "", "b.edges": ""}, "several graphs"),
        ({"readme.html": ""}, "no graph"),
        ({"[Content_Types].xml": "", "word/document.xml": ""}, "Office document"),
    ],
)
def test_an_archive_must_hold_one_graph(read, members, message):
    with pytest.raises(InputError, match=message):
        read(zipped(members))


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_and_line_ends(read, encoding, ending):
    assert list(read(TEXT.replace("\n", ending).encode(encoding)).edges()) == EDGES


def test_xml_declares_its_encoding(read):
    text = '<?xml version="1.0" encoding="koi8-r"?><gexf><graph><node id="Ива"/></graph></gexf>'
    assert list(read(text.encode("koi8-r")).labels) == ["Ива"]


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(TEXT.encode()))))
    graph = read_graph("-")
    assert (graph.name, list(graph.edges())) == ("standard input", EDGES)


def test_sources_that_cannot_be_read(tmp_path):
    for source in (tmp_path / "absent", tmp_path, io.StringIO(TEXT)):
        with pytest.raises(InputError, match=r"cannot read|open as text"):
            read_graph(source)


@pytest.mark.parametrize("line", ["{} {}\n", "v{} v{}\n"])
def test_progress_rises_and_can_cancel_at_any_call(read, line, monkeypatch):
    monkeypatch.setattr(scan_numbers, "_CHUNK", 100_000)
    data = gzip.compress("".join(line.format(i, i + 1) for i in range(35_000)).encode())
    fractions = []
    assert read(data, progress=fractions.append).edge_count == 35_000
    assert fractions == sorted(fractions)
    assert len(set(fractions)) > 4
    assert fractions[-1] == 1
    for last in fractions:

        def cancel(fraction, last=last):
            if fraction >= last:
                raise Cancelled

        with pytest.raises(Cancelled):
            read(data, progress=cancel)


@pytest.mark.parametrize("format", FORMATS.values(), ids=FORMATS)
def test_each_record_names_functions_that_exist(format):
    module, reader = format.reader.split(":")
    functions = vars(importlib.import_module(f"kplex.io.formats.{module}"))
    assert {reader, format.text_test, format.table_test} - {""} <= functions.keys()


def test_format_names_need_no_heavy_import():
    script = "import sys, kplex.io.format_records; sys.exit('numpy' in sys.modules)"
    subprocess.run([sys.executable, "-c", script], check=True)
