"""The figure for a report: the groups that were found, inside their network."""

from collections.abc import Sequence

from kplex.errors import InputError
from kplex.graph import Graph
from kplex.kplex_check import is_kplex
from kplex.queries.groups import Groups
from kplex.result import Result
from kplex.text import counted, listed
from kplex_explorer.pictures.answer_in_network import answer_in_network
from kplex_explorer.window.svg_file import standalone

_SIZE = (1200, 800)


def answer_svg(graph: Graph, found: object, is_dark: bool) -> tuple[str, str]:
    """The SVG file of a `Result` or `Groups` inside `graph`, and the caption that it has."""
    if not isinstance(found, Result | Groups):
        raise InputError(f"expected k, a Result or Groups, not a {type(found).__name__}")
    first = found if isinstance(found, Result) else found.result
    groups = (found,) if isinstance(found, Result) else found.groups
    if not first.size:
        raise InputError(f"there is no group to draw. {first.obstacle or 'No vertex is left.'}")
    for group in groups:
        if not is_kplex(graph, list(map(graph.index_of, group.vertices)), first.options.k):
            raise InputError(
                f"this result is no {first.options.k}-plex of this graph: give the graph that was "
                "searched, with the same weight, min_weight and mutual"
            )
    caption = _caption(groups, found.stopped_by)
    size = (
        f"{counted(graph.vertex_count, 'vertex', 'vertices')}, {counted(graph.edge_count, 'edge')}"
    )
    source = " · ".join(filter(None, (graph.name, size, first.options.constraints)))
    scene = answer_in_network(graph, [group.vertices for group in groups])
    return standalone(scene, caption, source, is_dark=is_dark, size=_SIZE), caption


def _caption(groups: Sequence[Result], stopped_by: str | None) -> str:
    """What the groups are, for a reader who knows nothing of the solver, and any doubt."""
    first, k = groups[0], groups[0].options.k
    article = "a largest" if all(group.optimal for group in groups) else "a"
    ties = f"all but at most {k - 1:,} of the others" if k > 1 else "all the others"
    sizes = listed([f"{group.size:,}" for group in groups], name=str)
    if len(groups) == 1:
        what = f"The group is {article} {k}-plex, of size {sizes}"
    else:
        what = f"The groups have {sizes} members. Each in turn is {article} {k}-plex of those left"
    sentences = [f"{what}: every member is tied to {ties}."]
    if split := [n for n, group in enumerate(groups, 1) if len(group.pieces) > 1]:
        who = "It is" if len(groups) == 1 else f"{_numbered(split)}"
        sentences.append(f"{who} in several pieces, with no tie between them.")
    cause = "an interruption" if stopped_by == "cancelled" else stopped_by
    if unproven := [n for n, group in enumerate(groups, 1) if not group.optimal]:
        who = "It is" if len(groups) == 1 else _numbered(unproven)
        most = f", and one of up to {first.upper_bound:,} may exist" * (len(groups) == 1)
        sentences.append(f"{who} not proven largest: the search stopped early ({cause}){most}.")
    elif stopped_by:
        sentences.append(f"The search stopped early ({cause}), so there may be further groups.")
    return " ".join(sentences)


def _numbered(numbers: Sequence[int]) -> str:
    """The start of a sentence on some groups: "Group 2 is", or "Groups 1 and 2 are"."""
    names = listed(numbers, name=str)
    return f"Group {names} is" if len(numbers) == 1 else f"Groups {names} are"
