"""The flags that several commands share: converting values, adding flags and reading them back."""

import argparse
import math
from collections.abc import Callable
from dataclasses import fields
from functools import partial
from typing import Any, NoReturn, TypeVar

from kplex.errors import InputError
from kplex.io.format_records import FORMATS
from kplex.options import BOUNDS, FAST_RULES, MOST_THREADS, RULE_SETS, Options, for_listing
from kplex_explorer.cli.output import note
from kplex_explorer.inputs.sources import GraphSource
from kplex_explorer.inputs.typed_text import finite_number, split_names

DEFAULT_K = 2

_Value = TypeVar("_Value")


class CommandParser(argparse.ArgumentParser):
    """An argument parser that raises `InputError`, so that a mistake takes one line."""

    def __init__(self, **settings: Any) -> None:
        # An abbreviation that works today would break when a flag is added.
        super().__init__(allow_abbrev=False, **settings)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See `{self.prog} --help`.")


class ShowVersion(argparse.Action):
    """Prints the version. It is looked up only when asked for, since that is slow."""

    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        from importlib.metadata import version

        print(f"kplex {version('kplex-explorer')}")
        parser.exit()


def whole_number(text: str, least: int = 1, most: float = math.inf) -> int:
    """Convert a whole number from `least` to `most`. Digits may be grouped, as in 1,000."""
    head, *groups = text.split(",")
    try:
        number = int(head + "".join(groups)) if all(len(g) == 3 for g in groups) else None
    except ValueError:
        number = None
    if number is None or not least <= number <= most:
        span = f"of at least {least}" if most == math.inf else f"from {least} to {most}"
        raise argparse.ArgumentTypeError(f"must be a whole number {span}, not {text!r}")
    return number


def one_or_several(text: str) -> int | tuple[int, ...]:
    """Convert a `-k` that may list several numbers. Grouped digits, as in 1,000, are one number."""
    head, *groups = text.split(",")
    if all(len(group) == 3 for group in groups):
        number = whole_number(text)
        if groups and not any(group.startswith("0") for group in groups):
            several = ",".join([*groups, head.zfill(4) if len(head) == 3 else head])
            note(f"-k {text} was read as the one number {number}. For several, write -k {several}")
        return number
    return tuple(sorted({whole_number(each) for each in text.split(",")}))


def zero_or_more(text: str) -> int:
    return whole_number(text, least=0)


def seconds(text: str) -> float:
    """Convert a time above 0, which may be `inf`."""
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not value > 0:
        raise argparse.ArgumentTypeError(f"must be a number of seconds above 0, not {text!r}")
    return value


def _converted(convert: Callable[[str], _Value], text: str) -> _Value:
    """Convert a flag's value, raising the kind of error to which argparse adds the flag's name."""
    try:
        return convert(text)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


comma_separated = partial(_converted, split_names)


def _two_columns(text: str) -> tuple[str, str]:
    names = comma_separated(text)
    if len(names) != 2 or not all(names):
        raise argparse.ArgumentTypeError(f"must name two columns, such as 1,2, not {text!r}")
    return names[0], names[1]


def _some_vertices(text: str) -> list[str]:
    if not (names := comma_separated(text)):
        raise argparse.ArgumentTypeError("names no vertex")
    return names


def add_graph(parser: argparse.ArgumentParser) -> None:
    """Add GRAPH and the flags that say how to read it."""
    parser.add_argument(
        "graph", metavar="GRAPH", help="a file, a sample's name, or - for standard input"
    )
    add_reading_options(parser)


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading")
    group.add_argument(
        "--format",
        choices=FORMATS,
        metavar="NAME",
        help=f"one of {', '.join(FORMATS)} (default: recognised from the content)",
    )
    group.add_argument("--sheet", metavar="NAME", help="the sheet of a workbook to read")
    group.add_argument(
        "--columns",
        type=_two_columns,
        metavar="A,B",
        help="the two ends in an edge table, by header name or by number from 1",
    )
    group.add_argument(
        "--header",
        action=argparse.BooleanOptionalAction,
        help="whether a table's first row names its columns (default: judged from the content)",
    )
    group.add_argument(
        "--weight", metavar="COLUMN", help="the column or attribute that holds the weights"
    )
    group.add_argument(
        "--min-weight",
        type=partial(_converted, finite_number),
        metavar="X",
        help="keep ties of at least this weight",
    )
    group.add_argument("--mutual", action="store_true", help="keep only ties that go both ways")
    group.add_argument("--encoding", metavar="NAME", help="a text encoding, such as cp1251")


def add_k(parser: "argparse._ActionsContainer", several: bool = False) -> None:
    parser.add_argument(
        "-k",
        type=one_or_several if several else whole_number,
        help=f"each vertex may miss k − 1 of the others{'; 1,2,3 compares several' * several} "
        f"(default: a sample's or an example's own k, otherwise {DEFAULT_K})",
    )


def add_graph_and_search(
    parser: argparse.ArgumentParser, rules: str | None, several_k: bool = False
) -> None:
    """Add GRAPH, `-k` and the flags for the bound and rules.

    `rules` is the default rule set, or None for `draw`, whose picture decides it.
    """
    default = rules or "fast for the answer, otherwise paper"
    group = parser.add_argument_group("search")
    add_k(group, several_k)
    group.add_argument(
        "--bound", choices=BOUNDS, default="dise", help="DisePUB, PUB or colouring (default: dise)"
    )
    group.add_argument(
        "--rules",
        choices=RULE_SETS,
        default=rules,
        help=f"the paper's alone, or with ours added (default: {default})",
    )
    group.add_argument(
        "--without",
        type=comma_separated,
        action="extend",
        default=[],
        metavar="RULE[,RULE]",
        help=f"switch off fast rules: {', '.join(FAST_RULES)}",
    )
    group.add_argument(
        "--no-inprocessing",
        dest="inprocessing",
        action="store_false",
        help="reduce the graph once, instead of at each better solution",
    )
    add_graph(parser)


def add_constraints(parser: argparse.ArgumentParser) -> None:
    """Add `--containing` and `--avoiding`."""
    group = parser.add_argument_group("with or without")
    for flag, meaning in (("--containing", "all"), ("--avoiding", "none")):
        group.add_argument(
            flag,
            type=_some_vertices,
            action="extend",
            default=[],
            metavar="A,B",
            help=f"only k-plexes that hold {meaning} of these vertices",
        )


def add_groups(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--groups",
        type=whole_number,
        metavar="N",
        help="N disjoint groups, each a largest k-plex among the vertices left; greedy as a whole. "
        "--containing binds only the first",
    )


def add_min_size(parser: argparse.ArgumentParser, required: bool = False) -> None:
    meaning = "every maximal k-plex of at least Q vertices"
    parser.add_argument(
        "--min-size",
        type=whole_number,
        required=required,
        metavar="Q",
        help=f"list {meaning}" if required else f"take the search that lists {meaning}",
    )


def add_threads(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--threads",
        type=partial(whole_number, most=MOST_THREADS),
        metavar="N",
        help="default: every core",
    )


def add_time_limit(
    parser: "argparse._ActionsContainer", meaning: str, default: float | None = None
) -> None:
    meaning += " (default: %(default)g)" if default else ""
    parser.add_argument(
        "--time-limit", type=seconds, default=default, metavar="SECONDS", help=meaning
    )


def add_json(parser: "argparse._ActionsContainer") -> None:
    parser.add_argument("--json", action="store_true", help="write JSON")


def add_handout_formats(parser: "argparse._ActionsContainer") -> None:
    parser.add_argument("--markdown", action="store_true", help="write Markdown")
    parser.add_argument("--latex", action="store_true", help="write a LaTeX document")


def source_of(args: argparse.Namespace, name: str | None = None) -> GraphSource:
    """The source that GRAPH, or else `name`, stands for under the reading flags."""
    reading = {each.name: getattr(args, each.name) for each in fields(GraphSource)[1:]}
    return GraphSource(args.graph if name is None else name, **reading)


def k_of(args: argparse.Namespace, source: GraphSource) -> int:
    """The k to use: that of `-k`, else the source's own, else the default."""
    return args.k or source.own_k or DEFAULT_K


def source_and_options(args: argparse.Namespace) -> tuple[GraphSource, Options]:
    """The graph and the search that the flags of `add_graph_and_search` ask for."""
    source = source_of(args)
    if args.without and args.rules != "fast":
        raise InputError("--without switches off fast rules, so it needs --rules fast")
    k = k_of(args, source)
    containing, avoiding = (tuple(getattr(args, side, ())) for side in ("containing", "avoiding"))
    without = frozenset(args.without)
    options = Options(k, args.bound, args.rules, args.inprocessing, without, containing, avoiding)
    return source, for_listing(options, getattr(args, "min_size", None))
