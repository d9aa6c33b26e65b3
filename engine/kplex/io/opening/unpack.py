"""Gets the bytes of a file or stream, out of whatever they are packed in."""

import importlib
import io
import os
import re
import sys
from collections.abc import Callable
from typing import IO, cast

from kplex.io import document as limits
from kplex.io.document import Document, quoted
from kplex.io.format_records import FORMATS
from kplex.io.opening.guards import check_bytes, guarded
from kplex.io.opening.signatures import binary_format
from kplex.io.opening.workbook import sheet_to_text

Source = str | os.PathLike[str] | IO[bytes]

_CHUNK = 1 << 22
_MAX_LAYERS = 3
_PACKED = re.compile(
    rb"(?P<gzip>\x1f\x8b)|(?P<bz2>BZh[1-9](?:1AY&SY|\x17rE8P))|(?P<xz>\xfd7zXZ\0)"
    rb"|(?P<zip>PK\x03\x04|PK\x05\x06)|(?P<tar>.{257}ustar[\0 ][0 ])",
    re.DOTALL,
)
_DECOMPRESSORS = {"gzip": "gzip", "bz2": "bz2", "xz": "lzma"}
_PACKING_SUFFIXES = re.compile(r"(\.(t?gz|bz2|xz|zip|tar))+$")
_COMPANION_NAME = re.compile(
    r"^(\.|read_?me|licen[cs]e|citation|meta\.|ent\.)|\.(html?|md|pdf|png|jpe?g|bib|json)$"
)
_NODE_TABLE = re.compile(
    r"(?!.*(?:edge|link))(.*[-_. ])?(nodes?|vertices|nodelist)([-_. ].*)?\.[ct]sv"
)
_JSON_NAME = re.compile(r"[^.].*\.json")


def source_name(source: Source) -> str:
    """What messages call the source."""
    if source == "-":
        return "standard input"
    name = source if isinstance(source, str | os.PathLike) else getattr(source, "name", None)
    if not isinstance(name, str | os.PathLike):
        return "the input"
    return str(os.path.basename(name) or name)


def load(document: Document, source: Source) -> None:
    """Read the source into the document, unpacking it and turning a workbook into text."""
    document.plain_name = _plain_name(document.name)
    try:
        document.data = _read_source(document, source)
    except OSError as error:
        place = os.fspath(source) if isinstance(source, str | os.PathLike) else "it"
        cause = f"cannot read {place}: {(error.strerror or str(error)).lower()}"
        raise document.error(cause, "Give the path of a graph file that you may read") from None
    allowed = max(limits.ALWAYS_UNPACKED_BYTES, limits.MAX_EXPANSION * len(document.data))
    document.allowed_bytes = min(allowed, limits.MAX_BYTES)
    layers = 0
    while not (kind := binary_format(document)) and (packing := _PACKED.match(document.data)):
        layers += 1
        if layers > _MAX_LAYERS:
            raise document.error("it has too many archives inside one another", "Unpack it first")
        document.data = _unpack(document, str(packing.lastgroup))
    if kind == "xlsx":
        sheet_to_text(document)
    elif document.sheet is not None:
        raise document.error("it is not a workbook, so it has no sheets", "Leave out --sheet")


def _plain_name(name: str) -> str:
    """A file's name in lower case, without its folders and packing suffixes."""
    return _PACKING_SUFFIXES.sub("", name.rpartition("/")[2].lower())


def _read_source(document: Document, source: Source) -> bytes:
    if source == "-":
        source = sys.stdin.buffer
    if not isinstance(source, str | os.PathLike):
        return _read_all(document, source.read, lambda: 0.0)
    with open(source, "rb", buffering=0) as file:
        size = os.fstat(file.fileno()).st_size
        check_bytes(document, size)
        # Pipes have no size. A file of modest size is read in one call, without a copy.
        if 0 < size <= 64 * _CHUNK:
            return file.readall()
        return _read_all(document, file.read, lambda: size and file.tell() / size)


def _read_all(document: Document, read: Callable[[int], bytes], done: Callable[[], float]) -> bytes:
    """Call `read` until it is exhausted, within the size limit, and report the fraction `done`."""
    contents = io.BytesIO()
    while chunk := read(_CHUNK):
        if isinstance(chunk, str):
            raise document.error("it is open as text", 'Open it with mode "rb"')
        check_bytes(document, contents.tell() + len(chunk))
        contents.write(chunk)
        document.report_unpacked(done())
    return contents.getvalue()


def _unpack(document: Document, packing: str) -> bytes:
    """Remove one layer of compression, or take the graph out of an archive."""
    packed = io.BytesIO(document.data)
    # Only the unpacker is guarded, so that a progress callback's exceptions pass.
    with guarded(document, packing):
        stream = _open(document, packing, packed)

    def read(size: int) -> bytes:
        with guarded(document, packing):
            return stream.read(size)

    return _read_all(document, read, lambda: packed.tell() / len(document.data))


def _open(document: Document, packing: str, packed: io.BytesIO) -> IO[bytes]:
    """A stream of the unpacked bytes. Each library is imported only when it is needed."""
    if module := _DECOMPRESSORS.get(packing):
        return cast(IO[bytes], importlib.import_module(module).open(packed))
    if packing == "tar":
        import tarfile

        tar = tarfile.open(fileobj=packed, mode="r:")  # noqa: SIM115
        files = [entry.name for entry in tar if entry.isfile()]
        return _open_member(document, files, lambda name: tar.extractfile(name) or io.BytesIO())
    import zipfile

    archive = zipfile.ZipFile(packed)

    def open_checked(name: str) -> IO[bytes]:
        check_bytes(document, archive.getinfo(name).file_size)
        return archive.open(name)

    files = [name for name in archive.namelist() if not name.endswith("/")]
    return _open_member(document, files, open_checked)


def _open_member(
    document: Document, names: list[str], open_file: Callable[[str], IO[bytes]]
) -> IO[bytes]:
    """A stream of an archive's graph. A sole table of nodes beside it is kept in the document."""
    files = [name for name in names if not _COMPANION_NAME.search(_plain_name(name))]
    tables = [name for name in files if _NODE_TABLE.fullmatch(_plain_name(name))]
    if len(tables) == 1 < len(files):
        names = [name for name in names if name != tables[0]]
        data = open_file(tables[0]).read(document.allowed_bytes + 1)
        check_bytes(document, len(data))
        document.node_table = Document(tables[0], data) if data.strip() else None
    return open_file(_choose_member(document, names))


def _choose_member(document: Document, names: list[str]) -> str:
    """The one graph in an archive, among read-me files and the like."""
    others = [name for name in names if not _COMPANION_NAME.search(_plain_name(name))]
    graphs = (
        [name for name in others if _is_graph_name(_plain_name(name))]
        or [name for name in others if "edge" in _plain_name(name)]
        or others
        or [name for name in names if _JSON_NAME.fullmatch(_plain_name(name))]
    )
    graphs = [name for name in graphs if _has_side_files(document, name, graphs)] or graphs
    if not graphs:
        raise document.error("the archive holds no graph file", "Check what was downloaded")
    if len(graphs) > 1:
        cause = f"the archive holds several graphs, such as {' and '.join(map(quoted, graphs[:2]))}"
        raise document.error(cause, "Unpack it and open one of them")
    document.plain_name = _plain_name(graphs[0])
    document.note(f"Read {quoted(graphs[0])} from the archive.")
    return graphs[0]


def _is_graph_name(name: str) -> bool:
    """Whether a file is named as KONECT's graphs are, or has a format's suffix."""
    return name.startswith("out.") or any(format.has_suffix(name) for format in FORMATS.values())


def _has_side_files(document: Document, name: str, graphs: list[str]) -> bool:
    """Whether it is named like its folder or archive, and the rest like `NAME_coord.mtx`."""
    stem = _plain_name(name).rpartition(".")[0]
    if stem not in (document.plain_name, _plain_name(name.rpartition("/")[0])):
        return False
    return all(other == name or _plain_name(other).startswith(f"{stem}_") for other in graphs)
