"""`kplex learn`: the lesson."""

from kplex_explorer.cli import arguments
from kplex_explorer.cli.terminal import add_window_option, run_app


def add_parser(commands: arguments.Commands) -> None:
    parser = arguments.add_command(commands, "learn", "take the guided lesson on DisePUB")
    add_window_option(parser)
    parser.set_defaults(run=lambda args: run_app(lesson=True, window=args.window))
