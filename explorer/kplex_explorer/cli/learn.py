"""`kplex learn`: the lesson."""

from kplex_explorer.cli import arguments
from kplex_explorer.cli.terminal import run_app


def add_parser(commands: arguments.Commands) -> None:
    parser = arguments.add_command(commands, "learn", "take the guided lesson on DisePUB")
    parser.set_defaults(run=lambda _: run_app(lesson=True))
