"""Tells binary formats by their first bytes, and names the formats that are not read."""

import io
import re

from kplex.errors import InputError
from kplex.io.document import Document
from kplex.io.format_records import COMMENTS, FORMATS, HEAD_BYTES

_EXPORT = "Export the graph as CSV, an edge list or GraphML"
_AS_XLSX = "Save it as .xlsx or CSV"
_REMEDIES = {
    "a MATLAB 7.3 file": 'Save it again with "-v7"',
    "a Python pickle": f"Opening one could run any code. {_EXPORT}",
    "an xls workbook or another old Office document": _AS_XLSX,
    "an ods workbook or another OpenDocument file": _AS_XLSX,
    "an xlsb workbook": _AS_XLSX,
    **dict.fromkeys(("a 7z archive", "a RAR archive", "Zstandard data"), "Unpack it first"),
}
_UNSUPPORTED_BINARY = {
    "a MATLAB 7.3 file": rb"MATLAB 7\.3",
    "a Parquet table": rb"PAR1[\0-\x08\x15]",
    "a Feather (Arrow) table": rb"ARROW1\0|FEA1\0",
    "an HDF5 file": rb"\x89HDF\r\n",
    "a Python pickle": rb"\x80[\x02-\x05]|ccopy_reg\n_reconstructor|\([dl]p0\n",
    "R data (RData or RDS)": rb"RD[ABX][23]\n|X\n\0\0\0[\x02\x03]",
    "an xls workbook or another old Office document": rb"\xd0\xcf\x11\xe0",
    "an SQLite database": rb"SQLite format 3\0",
    "a Stata data set": rb"<stata_dta>",
    "an SPSS data set": rb"\$FL[23]@\(#\)",
    "a graph-tool file": rb"\xe2\x9b\xbe gt",
    "a PDF document": rb"%PDF-\d",
    "a PNG image": rb"\x89PNG",
    "a JPEG image": rb"\xff\xd8\xff",
    "a GIF image": rb"GIF8[79]a",
    "a TIFF image": rb"II\*\0|MM\0\*",
    "a WebP image": rb"RIFF[\s\S]{4}WEBP",
    "a 7z archive": rb"7z\xbc\xaf",
    "a RAR archive": rb"Rar!\x1a",
    "Zstandard data": rb"\x28\xb5\x2f\xfd",
}
_UNSUPPORTED_TEXT = {
    "VNA": rb"\s*\*(?:node|tie) data",
    "LEDA": COMMENTS + rb"leda\.graph",
    "an RTF document": rb"\{\\rtf",
    "a Git LFS pointer": rb"version https://git-lfs",
}
# Their content can pass for an edge list.
_UNSUPPORTED_SUFFIXES = {".tgf": "TGF", ".lgl": "LGL"}
_UNSUPPORTED_MEMBERS = {
    "xl/workbook.bin": "an xlsb workbook",
    "[Content_Types].xml": "an Office document",
    "mimetype": "an ods workbook or another OpenDocument file",
    "Index/Document.iwa": "a Numbers or Pages document",
    "data.pkl": "a Python pickle",
}


def binary_format(document: Document) -> str | None:
    """The format of a file that is not text, or None. A zip is judged by what it holds."""
    data = document.data
    if document.plain_name.endswith((".##h", ".##d")):
        name = "a UCINET data set (.##h and .##d)"
        raise document.error(f"this is {name}, which is not supported", "Export it as DL or CSV")
    if data.startswith(b"PK\x03\x04"):
        return _zip_format(document)
    _refuse_matches(document, _UNSUPPORTED_BINARY, data)
    return next((f.name for f in FORMATS.values() if f.kind == "binary" and f.match(data)), None)


def refuse_unsupported_text(document: Document) -> None:
    """Raise an error that names the format, if the text is in a known one that is not read."""
    _refuse_matches(document, _UNSUPPORTED_TEXT, document.data[:HEAD_BYTES], re.IGNORECASE)
    for suffix, name in _UNSUPPORTED_SUFFIXES.items():
        if document.plain_name.endswith(suffix):
            raise _refusal(document, name)


def _refuse_matches(
    document: Document, starts: dict[str, bytes], data: bytes, flags: int = 0
) -> None:
    # Only 7z's starts with a digit, and compiling them all takes longer than a small solve.
    if not data[:1].isdigit() or data.startswith(b"7z"):
        for name, start in starts.items():
            if re.match(start, data, flags):
                raise _refusal(document, name)


def _zip_format(document: Document) -> str | None:
    """Gives "xlsx" or "npz" if a zip's members show it to be one; None for an ordinary archive."""
    import zipfile

    try:
        names = zipfile.ZipFile(io.BytesIO(document.data)).namelist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return None  # Unpacking it will name the damage.
    if "xl/workbook.xml" in names:
        return "xlsx"
    for member, name in _UNSUPPORTED_MEMBERS.items():
        if member in names:
            raise _refusal(document, name)
    return "npz" if names and all(name.endswith(".npy") for name in names) else None


def _refusal(document: Document, name: str) -> InputError:
    return document.error(f"this is {name}, which is not supported", _REMEDIES.get(name, _EXPORT))
