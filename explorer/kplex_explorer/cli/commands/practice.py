"""`kplex practice`: seeded exercises, and a score by skill."""

import argparse

from kplex.errors import InputError
from kplex.io.atomic_write import file_to_write, write_whole
from kplex.text import printable
from kplex_explorer.cli import arguments
from kplex_explorer.cli.launch_app import add_window_option, run_app
from kplex_explorer.teaching.practice import SKILLS, new_seed


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--seed",
        type=arguments.zero_or_more,
        metavar="N",
        help="the same seed gives the same exercises (default: a new one)",
    )
    parser.add_argument(
        "--skill",
        choices=SKILLS,
        metavar="NAME",
        help=f"one of {', '.join(SKILLS)} (default: each in turn)",
    )
    parser.add_argument(
        "--count", type=arguments.whole_number, metavar="N", help="end after N exercises"
    )
    parser.add_argument(
        "--results", metavar="FILE", help="leave the seed and the score in a new FILE, to hand in"
    )
    add_window_option(parser)


def run(args: argparse.Namespace) -> int:
    from kplex_explorer.teaching.practice import Practice

    path = None if args.results is None else file_to_write(args.results)
    if path and path.exists():
        raise InputError(f"{printable(path)} exists already. Choose another name for the results")
    practice = Practice(new_seed() if args.seed is None else args.seed, args.skill, args.count)
    status = run_app(practice=practice, window=args.window)
    print(practice.report())
    if path and not practice.results:
        print(f"Nothing was answered, so {printable(path)} was not written.")
    elif path:
        try:
            write_whole(path, practice.results_json())
        except OSError as error:
            raise InputError(f"cannot write {printable(path)}: {error.strerror}") from None
        print(f"Wrote {printable(path)}, to hand in.")
    return status
