"""`kplex serve`: the app in a browser."""

import argparse
from functools import partial
from importlib.util import find_spec

from kplex.errors import InputError
from kplex_explorer.cli import arguments
from kplex_explorer.cli.loading import load_with_notes, using_engine
from kplex_explorer.cli.output import INTERRUPTED, note


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "graphs", nargs="*", metavar="GRAPH", help="files that visitors may open, besides samples"
    )
    parser.add_argument(
        "--host", default="127.0.0.1", help="0.0.0.0 lets other machines in (default: %(default)s)"
    )
    parser.add_argument(
        "--port",
        type=partial(arguments.whole_number, least=0, most=65535),
        default=8000,
        help="0 picks a free one (default: %(default)s)",
    )
    parser.add_argument(
        "--allow-host",
        action="append",
        default=[],
        metavar="NAME",
        help="a name to answer to besides localhost, such as a proxy's",
    )
    arguments.add_reading_options(parser)


def run(args: argparse.Namespace) -> int:
    if find_spec("textual_serve") is None:
        raise InputError('serving needs textual-serve. In the checkout: pip install ".[serve]"')
    if "-" in args.graphs:
        raise InputError("each visitor reads the graph anew, so it cannot come from standard input")
    named = (arguments.source_of(args, name) for name in dict.fromkeys(args.graphs))
    sources = [source for source in named if not source.is_plain_sample]
    if sources:
        # The host should hear of a bad file now, before any visitor does.
        with using_engine(*sources) as status:
            for source in sources:
                load_with_notes(source, status)
    from kplex_explorer.terminal import web_server

    with web_server.listen(args.host, args.port) as listener:
        print(f"Serving on {web_server.address_of(listener)}", flush=True)
        if not web_server.is_loopback(listener):
            note("there is no password: anyone who can reach this port can run searches here")
        note("press Ctrl-C to stop")
        web_server.serve(listener, sources, [args.host, *args.allow_host])
    return INTERRUPTED
