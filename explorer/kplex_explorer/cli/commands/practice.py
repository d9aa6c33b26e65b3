"""`kplex practice`: seeded exercises, and a score by skill."""

import argparse

from kplex_explorer.cli import arguments
from kplex_explorer.cli.launch_app import add_window_option, run_app
from kplex_explorer.teaching.practice import SKILLS, new_seed


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--seed",
        type=arguments.zero_or_more,
        metavar="N",
        help="the same seed deals the same exercises (default: a new one)",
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
    add_window_option(parser)


def run(args: argparse.Namespace) -> int:
    from kplex_explorer.teaching.practice import Practice

    practice = Practice(new_seed() if args.seed is None else args.seed, args.skill, args.count)
    status = run_app(practice=practice, window=args.window)
    print(practice.report())
    return status
