"""`kplex samples`: the bundled graphs."""

import argparse

from kplex_explorer.cli import arguments
from kplex_explorer.cli.output import print_json
from kplex_explorer.inputs.samples import all_samples


def add_arguments(parser: argparse.ArgumentParser) -> None:
    arguments.add_json(parser)


def run(args: argparse.Namespace) -> int:
    if args.json:
        print_json({"samples": [vars(each) | {"path": str(each.path)} for each in all_samples()]})
        return 0
    from kplex_explorer.cli.rich_output import facts, literal, show

    rows = [
        (each.name, literal(f"k={each.k}. {each.shows} ") + literal(each.source, "dim"))
        for each in all_samples()
    ]
    show(facts(rows))
    return 0
