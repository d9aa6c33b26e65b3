"""Exit statuses, notes and JSON: the output that needs no Rich."""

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
