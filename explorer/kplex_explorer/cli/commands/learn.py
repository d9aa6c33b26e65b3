"""`kplex learn`: the lesson."""

import argparse

from kplex_explorer.cli.launch_app import add_window_option, run_app


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file",
        nargs="?",
        metavar="FILE",
        help="an example saved by `kplex sandbox`, to run instead",
    )
    add_window_option(parser)


def run(args: argparse.Namespace) -> int:
    if args.file is None:
        return run_app(lesson=True, window=args.window)
    from kplex_explorer.inputs.example_file import read_example
    from kplex_explorer.teaching.lesson.pages import example_pages

    example = read_example(args.file)
    example_pages(example)  # refuses an empty one before the screen is taken over
    return run_app(lesson=example, window=args.window)
