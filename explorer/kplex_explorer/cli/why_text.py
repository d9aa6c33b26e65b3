"""What `kplex why` prints for people, in the same words as the explorer."""

from collections.abc import Sequence

from rich.text import Text

from kplex.explain import account
from kplex.explain.custom_node import BestCompletion
from kplex.explain.explanation import Explanation, report
from kplex.explain.fates import Fate
from kplex.explain.vertex_facts import SetFate
from kplex.options import BOUNDS, Options
from kplex.text import braced, printable
from kplex_explorer.cli.rich_output import literal, show
from kplex_explorer.inputs.sources import SearchRequest
from kplex_explorer.teaching.handouts.blocks import Block, Heading, Paragraph
from kplex_explorer.teaching.handouts.worked_example import completion_sentence

_VERDICT_STYLES = {
    "pruned": "bold red",
    "branched": "bold magenta",
    "improved": "bold green",
    "listed": "bold green",
}


def show_account(whole: account.Account, graph_name: str, request: SearchRequest) -> None:
    """Print the figures of a whole search, and the command that opens the request's node."""
    parts: list[Block] = [
        Heading(f"{graph_name} · {whole.options}", is_title=True),
        Paragraph(whole.sentence),
    ]
    for heading, lines in account.report(whole):
        parts += [Heading(heading), *map(Paragraph, lines)]
    _show_with_command(parts, request, "To see an example node in the explorer")


def show_node(
    e: Explanation, best: BestCompletion | None, orders: list[str], request: SearchRequest
) -> None:
    """Print a node's explanation, with its true best and its best order of picks, if sought."""
    (title, (sentence, *sets)), *sections = report(e)
    if best:
        sections.append(("The true best here", _true_best_lines(e, best)))
    if orders:
        sections.append(("Greedy picks against the best", orders))
    verdict = literal(sentence)
    verdict.highlight_regex(r"^\w+", _VERDICT_STYLES[e.verdict])
    parts: list[Block | Text] = [Heading(title, is_title=True), verdict, *map(Paragraph, sets)]
    for heading, lines in sections:
        parts += [Heading(heading), *map(Paragraph, lines)]
    if e.options.constraints and not e.lb:
        show(*parts)  # no k-plex meets them, so the explorer would not open
    else:
        _show_with_command(parts, request)


def _show_with_command(
    parts: Sequence[Block | Text],
    request: SearchRequest,
    heading: str = "To see it in the explorer",
) -> None:
    show(*parts, Heading(heading))
    print(f"  {printable(request.command())}")  # unwrapped, so that it can be copied


def _true_best_lines(e: Explanation, best: BestCompletion) -> list[str]:
    slacks = ", ".join(
        f"{BOUNDS[bound].title} {ub - len(best.vertices)}" for bound, ub in e.ub.items()
    )
    return [
        completion_sentence(best, e.k, "within S ∪ C that contains S"),
        f"Slack{'' if best.proven else ', at most'}: {slacks}.",
    ]


def show_fate(fate: Fate, graph_name: str, options: Options, node: int | None) -> None:
    """Print what became of a vertex or an edge, as of `node` or else at the search's end."""
    moment = "at the end of the search" if node is None else f"as of node {node:,}"
    sentence, *causes = str(fate).splitlines()
    parts: list[Block] = [
        Heading(f"{graph_name} · {options} · {moment}", is_title=True),
        Paragraph(sentence),
    ]
    if causes:
        parts += [Heading(causes[0]), *(Paragraph(cause.strip()) for cause in causes[1:])]
    if fate.at_node and node is not None:
        parts += [Heading(f"At node {node:,}"), Paragraph(fate.at_node.sentence)]
    show(*parts)


def show_set(fate: SetFate, graph_name: str, request: SearchRequest) -> None:
    """Print where the search found a set or ruled it out."""
    title = Heading(f"{graph_name} · {request.options} · {braced(fate.vertices, 8)}", is_title=True)
    if fate.is_kplex:
        _show_with_command([title, Paragraph(fate.sentence)], request)
    else:
        show(title, Paragraph(fate.sentence))
