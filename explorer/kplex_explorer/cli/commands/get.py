"""`kplex get`: lists the published graphs, or downloads one."""

import argparse
import difflib

from kplex.errors import InputError
from kplex_explorer.cli import arguments
from kplex_explorer.cli.loading import progress_bar, using_engine
from kplex_explorer.cli.output import print_json
from kplex_explorer.inputs.published import (
    PublishedGraph,
    all_published,
    find_published,
    graphs_folder,
)
from kplex_explorer.inputs.samples import find_sample
from kplex_explorer.teaching.handouts.blocks import Paragraph, TableBlock


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", nargs="?", help="the graph to download")
    parser.add_argument("--fresh", action="store_true", help="download it even if it is here")
    arguments.add_json(parser)


def run(args: argparse.Namespace) -> int:
    if args.name is not None:
        _get(_find_or_refuse(args.name), args)
    elif args.json:
        print_json({"folder": str(graphs_folder()), "graphs": list(map(_record, all_published()))})
    else:
        _show_all()
    return 0


def _find_or_refuse(name: str) -> PublishedGraph:
    if graph := find_published(name):
        return graph
    if find_sample(name):
        raise InputError(f"{name} is a sample, so it is here already. Try `kplex explore {name}`.")
    near = difflib.get_close_matches(name, [each.name for each in all_published()], n=1)
    advice = f"Did you mean {near[0]}?" if near else "`kplex get` lists them."
    raise InputError(f"no graph on offer is called {name!r}. {advice}")


def _get(graph: PublishedGraph, args: argparse.Namespace) -> None:
    from kplex_explorer.cli.rich_output import facts, show, title
    from kplex_explorer.inputs.download import fetch

    is_needed = args.fresh or not graph.is_fetched
    if is_needed:
        with using_engine() as status:
            fetch(graph, lambda doing, done: status.show(progress_bar(done) + doing))
    if args.json:
        print_json(_record(graph))
        return
    rows = [
        ("size", f"{graph.vertices:,} vertices, {graph.edges:,} edges"),
        ("credit", graph.source),
        ("kept in", str(graph.path)),
        ("next", f"kplex explore {graph.name}"),
    ]
    show(title(f"{graph.name} · {'downloaded' if is_needed else 'here already'}"), facts(rows))


def _record(graph: PublishedGraph) -> dict[str, object]:
    return vars(graph) | {"path": str(graph.path) if graph.is_fetched else None}


def _show_all() -> None:
    from kplex_explorer.cli.rich_output import BLANK, facts, show

    graphs = all_published()
    credits = list(dict.fromkeys(each.source for each in graphs))
    rows = [
        (
            each.name,
            f"{each.vertices:,}",
            f"{each.edges:,}",
            "yes" if each.is_fetched else "",
            f"{each.shows} [{credits.index(each.source) + 1}]",
        )
        for each in graphs
    ]
    show(
        TableBlock(
            "lrrlw",
            ("name", "vertices", "edges", "here", "what, and where in the paper [credit]"),
            rows,
        ),
        BLANK,
        facts((f"[{number}]", credit) for number, credit in enumerate(credits, 1)),
        BLANK,
        Paragraph(f"`kplex get NAME` downloads one from its publisher into {graphs_folder()}."),
    )
