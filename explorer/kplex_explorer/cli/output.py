"""Exit statuses, notes and JSON: the output that needs no Rich.

Stand-ins for the paper's symbols, where the output's encoding lacks them.
"""

import codecs
import io
import json
import sys
from collections.abc import Mapping

from kplex.text import printable

# The last three are what a shell reports for SIGHUP, SIGINT and SIGPIPE.
BAD_INPUT, HUNG_UP, INTERRUPTED, PIPE_CLOSED = 2, 129, 130, 141


def note(message: str) -> None:
    """One line on standard error."""
    print(f"kplex: {printable(message)}", file=sys.stderr)


def print_json(fields: Mapping[str, object]) -> None:
    """One line to a key. ASCII throughout, so labels survive any terminal and any encoding."""
    lines = (f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in fields.items())
    print("{", ",\n".join(lines), "}", sep="\n")


_HANDLER = "kplex-plain-symbols"
_STAND_INS = {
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


def _stand_in(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    lacking = error.object[error.start : error.end]
    return "".join(_STAND_INS.get(char) or ascii(char)[1:-1] for char in lacking), error.end


def tolerate_any_encoding() -> None:
    """From now on, printing a character that the encoding lacks spells it out instead."""
    codecs.register_error(_HANDLER, _stand_in)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_HANDLER)


def encodable(text: str) -> str:
    """Text as standard output will write it, so that it can be measured for a table."""
    encoding = sys.stdout.encoding or "utf-8"
    return text.encode(encoding, _HANDLER).decode(encoding)
