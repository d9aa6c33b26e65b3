"""Converts text in any encoding to UTF-8 with line feeds. Text in that form is not copied."""

import codecs
import re

from kplex.io.document import FETCH_AGAIN, Document, quoted

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]{0,100}encoding\s*=\s*["']([\w.-]+)""")
_NAME_ENCODING = "Name its encoding with --encoding"


def decode(document: Document, encoding: str | None) -> None:
    """Convert the document's data, guessing the encoding if none is given. Refuse binary data."""
    data = document.data
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    encoding = encoding or marked or _unmarked_utf16(document)
    if encoding:
        data = _transcode(document, encoding)
    elif not data.isascii():
        data = _transcode_unmarked(document)
    if b"\r" in data:
        # Text mode on Windows turns a CR LF that was written out into CR CR LF.
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    data = data.removesuffix(b"\x1a")  # The end-of-file mark of DOS.
    document.data = data if data.endswith(b"\n") else data + b"\n"
    if document.data.isspace():
        raise document.error("the file is empty", "Download or export it again")
    if (offset := data.find(b"\0")) >= 0:
        remedy = f"{FETCH_AGAIN}, in a format that --format lists"
        raise document.error("this is binary data, not text", remedy, document.line_number(offset))


def _unmarked_utf16(document: Document) -> str | None:
    """The encoding of UTF-16 text that has no byte order mark; None for any other.

    Digits, separators and line ends have a zero byte in UTF-16, always on the same side.
    """
    head = document.data[:1024]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) <= max(1, len(head) // 16, 4 * min(even, odd)):
        return None
    document.note("The encoding was guessed to be UTF-16.")
    return "utf-16-be" if even > odd else "utf-16-le"


def _transcode_unmarked(document: Document) -> bytes:
    """The data as UTF-8, from the encoding that XML declares, UTF-8 or else Windows-1252."""
    declared = _XML_ENCODING.match(document.data)
    if declared and not declared[1].lower().startswith(b"utf"):
        return _transcode(document, declared[1].decode())
    try:
        document.data.decode()
    except UnicodeDecodeError:
        if not document.data.decode(errors="ignore").isascii():
            # Partly UTF-8: any one encoding would garble some labels, so this names the line.
            return _transcode(document, "utf-8")
        document.note("The text is not UTF-8, and was guessed to be Windows-1252; see --encoding.")
        return _transcode(document, "windows-1252")
    return document.data


def _transcode(document: Document, encoding: str) -> bytes:
    try:
        # Files joined end to end keep a mark at the start of each.
        return document.data.decode(encoding).lstrip("\ufeff").replace("\n\ufeff", "\n").encode()
    except UnicodeError as error:
        line = document.line_number(getattr(error, "start", 0))
        raise document.error(f"this is not {encoding} text", _NAME_ENCODING, line) from None
    except (LookupError, ValueError):
        cause = f"{quoted(encoding)} is not a known text encoding"
        raise document.error(cause, f"{_NAME_ENCODING}, such as utf-8 or cp1252") from None
