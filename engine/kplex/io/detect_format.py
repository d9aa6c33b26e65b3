"""Recognises the format of a text file, by trying the records of `FORMATS` in their order."""

from kplex.io.document import Document
from kplex.io.format_records import FORMATS
from kplex.io.opening.signatures import refuse_unsupported_text
from kplex.io.tables.cells import BLANKS, TextTable


def text_format(document: Document) -> str | None:
    """The format that a decoded file's first lines show; None for a plain table."""
    for format in FORMATS.values():
        if format.kind != "binary" and format.match(document.data):
            return format.name
    for format in FORMATS.values():
        if format.text_test and format.call(format.text_test, document):
            return format.name
    refuse_unsupported_text(document)
    return None


def table_format(table: TextTable) -> str:
    """The format of a plain table. It is an edge table if columns were chosen, or nothing fits."""
    if not table.document.columns:
        for format in FORMATS.values():
            if format.suffix_decides and format.has_suffix(table.document.plain_name):
                return format.name
        for format in FORMATS.values():
            if format.table_test and format.call(format.table_test, table):
                return format.name
    return "edgelist" if table.separator == BLANKS or table.first_numbers else "csv"
