"""`kplex exercises`: seeded exercises on which PUB and DisePUB differ."""

import argparse
from functools import partial

from kplex_explorer.cli import arguments
from kplex_explorer.cli.handout_text import print_handout
from kplex_explorer.cli.loading import using_engine

_MOST_EXERCISES = 200


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--seed",
        type=arguments.zero_or_more,
        default=1,
        metavar="S",
        help="the same seed gives the same exercises (default: %(default)s)",
    )
    parser.add_argument(
        "--count",
        type=partial(arguments.whole_number, most=_MOST_EXERCISES),
        default=3,
        metavar="N",
        help="how many (default: %(default)s)",
    )
    parser.add_argument(
        "-k", type=arguments.whole_number, default=3, help="from 3 to 6 (default: %(default)s)"
    )
    arguments.add_handout_formats(parser.add_mutually_exclusive_group())


def run(args: argparse.Namespace) -> int:
    with using_engine() as status:
        from kplex_explorer.teaching.handouts.exercises import exercise_sheet, make_exercises

        status.show("drawing graphs on which the bounds differ")
        exercises = make_exercises(args.seed, args.count, args.k)
    print_handout(exercise_sheet(exercises, args.seed), args)
    return 0
