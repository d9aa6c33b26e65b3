"""The `kplex` command: its table of subcommands, and how errors become exit statuses."""

import argparse
import contextlib
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from kplex.errors import Cancelled, InputError
from kplex_explorer.cli.arguments import CommandParser, ShowVersion
from kplex_explorer.cli.launch_app import run_app
from kplex_explorer.cli.loading import prepare_engine
from kplex_explorer.cli.output import (
    BAD_INPUT,
    INTERRUPTED,
    PIPE_CLOSED,
    note,
    tolerate_any_encoding,
)

# Each command and its summary, in the order of `--help`. Its code is in commands/NAME.py.
_COMMANDS = {
    "learn": "take the guided lesson on DisePUB",
    "practice": "do exercises, from easy to hard",
    "sandbox": "make, save and reopen a small example",
    "explore": "step through the search on a graph",
    "solve": "find a maximum k-plex at full speed",
    "list": "list or count the large maximal k-plexes",
    "why": "explain the whole search, or a node, vertex, edge or set",
    "draw": "write a page to step through, or a figure",
    "bound": "work out the three bounds for one set S",
    "exercises": "write exercises with an answer key",
    "compare": "compare the bounds, as the paper does",
    "info": "show how a graph file is read",
    "samples": "list the bundled graphs",
    "get": "list real graphs, or download one",
    "serve": "serve the explorer to web browsers",
}


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    if sys.stdout is None:
        return PIPE_CLOSED
    tolerate_any_encoding()
    prepare_engine()
    try:
        status = _run(argv)
        sys.stdout.flush()
    except InputError as error:
        note(f"error: {error}")
        return BAD_INPUT
    except MemoryError:
        note("error: out of memory. Close other programs, or use a smaller graph.")
        return BAD_INPUT
    except (KeyboardInterrupt, Cancelled):
        note("interrupted")
        return INTERRUPTED
    except BrokenPipeError:
        _discard_output()
        return PIPE_CLOSED
    except OSError as error:  # such as a full disk
        note(f"error: {error}")
        _discard_output()
        return BAD_INPUT
    return status


def _discard_output() -> None:
    """Send standard output nowhere, since Python's last flush at exit would fail again."""
    with contextlib.suppress(OSError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _run(argv: Sequence[str] | None) -> int:
    try:
        args = _parser().parse_args(argv)
    except SystemExit:  # after --help or --version; `CommandParser` raises InputError for mistakes
        return 0
    status: int = args.run(args)
    return status


def _parser() -> CommandParser:
    parser = CommandParser(
        prog="kplex",
        description="Find a maximum k-plex, and watch the search: step it, rewind it, ask it why.\n"
        "With no command, open the start screen.",
        epilog="try:\n"
        "  kplex learn\n"
        "  kplex explore karate -k 4\n"
        "  kplex solve lesmis\n"
        "  kplex bound figure1 -s v1,v2,v3",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action=ShowVersion, nargs=0, help="show the version and exit")
    parser.set_defaults(run=lambda _: run_app())
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for name, summary in _COMMANDS.items():
        module = import_module(f"{__name__}.commands.{name}")
        description = f"{summary[0].upper()}{summary[1:]}."
        command = commands.add_parser(name, help=summary, description=description)
        module.add_arguments(command)
        command.set_defaults(run=module.run)
    return parser
