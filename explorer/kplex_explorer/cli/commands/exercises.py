"""`kplex exercises`: seeded exercises on which PUB and DisePUB differ."""

import argparse
from functools import partial
from pathlib import Path

from kplex.errors import InputError
from kplex.io.atomic_write import file_to_write, write_whole
from kplex.text import printable
from kplex_explorer.cli import arguments
from kplex_explorer.cli.handout_text import handout_bytes, print_handout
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
    parser.add_argument(
        "--key",
        metavar="FILE",
        help="write the answers to FILE, in the sheet's format (default: after the questions)",
    )
    parser.add_argument("--force", action="store_true", help="replace FILE if it exists")
    arguments.add_handout_formats(parser.add_mutually_exclusive_group())


def run(args: argparse.Namespace) -> int:
    key_path = None if args.key is None else file_to_write(args.key)
    with using_engine() as status:
        from kplex_explorer.teaching.handouts.exercises import (
            answer_key,
            exercise_sheet,
            make_exercises,
        )

        status.show("drawing graphs on which the bounds differ")
        exercises = make_exercises(args.seed, args.count, args.k)
    sheet, key = exercise_sheet(exercises, args.seed), answer_key(exercises, args.seed)
    if key_path:
        _write_key(key_path, handout_bytes(key, args), args.force)
    print_handout(sheet if key_path else [*sheet, *key], args)
    return 0


def _write_key(path: Path, key: bytes, may_overwrite: bool) -> None:
    try:
        if path.exists() and not may_overwrite and path.read_bytes() != key:
            raise InputError(
                f"{printable(path)} exists, and is not this key. "
                "Choose another name, or replace it with --force"
            )
        write_whole(path, key)
    except OSError as error:
        raise InputError(f"cannot write {printable(path)}: {error.strerror}") from None
