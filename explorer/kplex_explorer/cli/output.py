"""Output that needs no Rich: exit statuses, notes, JSON, and ASCII spellings of symbols."""

import codecs
import io
import json
import sys
from collections.abc import Mapping

from kplex.text import printable

# The last four are what a shell reports for SIGHUP, SIGINT, SIGPIPE and SIGTERM.
BAD_INPUT, HUNG_UP, INTERRUPTED, PIPE_CLOSED, TERMINATED = 2, 129, 130, 141, 143


_HANDLER = "kplex-plain-symbols"
_ASCII_SPELLINGS = {
    "π": "pi",
    "Π": "Pi",
    "δ": "delta",
    "β": "beta",
    "′": "'",
    "≤": "<=",
    "≥": ">=",
    "∪": "U",
    "∅": "{}",
    "…": "...",
    "×": "x",
    **dict.fromkeys("−–·─░", "-"),
    **dict.fromkeys("●█━", "#"),
    "•": "*",
}


def note(message: str) -> None:
    """Print one line on standard error."""
    print(f"kplex: {printable(message)}", file=sys.stderr)


def print_json(fields: Mapping[str, object]) -> None:
    """Print a JSON object with a key on each line, in ASCII so that it suits any encoding."""
    lines = (f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in fields.items())
    print("{", ",\n".join(lines), "}", sep="\n")


def _spell_in_ascii(error: UnicodeError) -> tuple[str, int]:
    """The codec error handler that replaces characters which an encoding lacks."""
    assert isinstance(error, UnicodeEncodeError)
    lacking = error.object[error.start : error.end]
    return "".join(_ASCII_SPELLINGS.get(char) or ascii(char)[1:-1] for char in lacking), error.end


def tolerate_any_encoding() -> None:
    """From now on, printing a character that the encoding lacks spells it out instead."""
    codecs.register_error(_HANDLER, _spell_in_ascii)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_HANDLER)


def encodable(text: str) -> str:
    """Text as standard output will write it, so that it can be measured for a table."""
    encoding = sys.stdout.encoding or "utf-8"
    return text.encode(encoding, _HANDLER).decode(encoding)
