"""The handout of `kplex bound`: the bounds for one S, worked out as a student would on paper.

An example file adds B for its lb, its captions and its questions.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import accumulate
from typing import TYPE_CHECKING

from kplex.explain.node_facts import BoundWorking, Part, Partition
from kplex.explain.sentences import vertices
from kplex.options import BOUNDS
from kplex.text import braced, printable
from kplex_explorer.inputs.example import Example
from kplex_explorer.teaching.handouts.blocks import (
    Block,
    BulletList,
    FigureBlock,
    Heading,
    Paragraph,
    TableBlock,
)

if TYPE_CHECKING:
    from kplex.explain.custom_node import BestCompletion

_MOST_NAMES, _MOST_DROPS, _MOST_PARTS, _MOST_RIVALS = 24, 5, 30, 4
# With the other columns, a matrix of this many characters fills 80.
_WIDEST_MATRIX = 40
_WIDEST_CELL = 48
MISS, EDGE = "×", "·"
LEGEND = f"{MISS} is a miss (no edge), and {EDGE} is an edge."
_BRANCHING = "The branching set B"
_STAGE_OF_HEADING = {
    "Candidates": "candidates",
    "Overlapped partition Π′": "parts",
    BOUNDS["pub"].title: "pub",
    BOUNDS["dise"].title: "dise",
    _BRANCHING: "branch",
}


def worked_example(
    working: BoundWorking, vertex_count: int, best: "BestCompletion", bounds: Sequence[str]
) -> Iterator[Block]:
    """The sections on C, on Π′, on each of `bounds`, and on how tight they are."""
    yield Heading("Candidates")
    yield from _candidates(working, vertex_count)
    if working.C:
        yield Heading("Overlapped partition Π′")
        yield Paragraph(
            "π(v) holds the candidates not adjacent to v, and π0 those adjacent to all of S. "
            "v already misses δ members of S, which leaves room for k − 1 − δ more. "
            "The cost is the smaller of room and |π|, and dise = |π| / cost."
        )
        yield from _overlapped(working)
        for bound in bounds:
            yield Heading(BOUNDS[bound].title)
            yield Paragraph(BOUNDS[bound].method)
            yield from _picks(working, bound)
            yield Paragraph(f"ub = {working.sum_of(bound)}", strong=True)
    yield Heading("How tight is each bound?")
    yield Paragraph(completion_sentence(best, working.k, "that contains S"))
    slack = "slack" if best.proven else "slack, at most"
    ubs = [(BOUNDS[bound].title, working.ub[bound]) for bound in bounds]
    rows = [(name, str(ub), str(ub - len(best.vertices))) for name, ub in ubs]
    yield TableBlock("lrr", ("bound", "ub", slack), rows)


def completion_sentence(best: "BestCompletion", k: int, where: str) -> str:
    """Says what the largest k-plex is. `where` is a phrase such as "that contains S"."""
    found = f"{vertices(len(best.vertices))}: {braced(best.vertices, _MOST_NAMES)}."
    if best.proven:
        return f"The largest {k}-plex {where} has {found}"
    return f"Not proven, as time ran out: the largest {k}-plex {where} has at least {found}"


def branching(working: BoundWorking, budgeted: Mapping[str, Partition], lb: int) -> Iterator[Block]:
    """The section on β, and on the B that each bound leaves."""
    size = len(working.S)
    yield Heading(_BRANCHING)
    yield Paragraph(
        f"The budget is β = lb − |S| = {lb} − {size} = {lb - size}. "
        "B holds the candidates that it cannot cover. If B is empty, the node is pruned."
    )
    rows = [(BOUNDS[name].title, braced(run.rest, 24)) for name, run in budgeted.items()]
    yield TableBlock("lw", ("bound", "B"), rows)


def with_own_words(
    example: Example, title: str, figure: FigureBlock, worked: Iterable[Block]
) -> Iterator[Block | FigureBlock]:
    """A whole handout: the `worked` blocks with an example's title, captions and questions.

    Each caption goes under the heading of its stage, or at the end if there is no such heading.
    """
    captions = {stage: Paragraph(printable(text)) for stage, text in example.captions.items()}
    yield Heading(printable(example.title) or title, is_title=True)
    if example.title:
        yield Paragraph(title)
    yield figure
    if "graph" in captions:
        yield captions.pop("graph")
    for block in worked:
        yield block
        if isinstance(block, Heading) and _STAGE_OF_HEADING.get(block.text) in captions:
            yield captions.pop(_STAGE_OF_HEADING[block.text])
    yield from captions.values()
    if not example.questions:
        return
    yield Heading("Questions")
    answers = []
    for number, question in enumerate(example.questions, 1):
        lines = [f"({n}) {printable(c)}" for n, c in enumerate(question.choices, 1)]
        yield Paragraph(f"Question {number}: {printable(question.text)}", strong=True)
        yield BulletList(lines)
        answers.append(" · ".join(filter(None, (lines[question.right], printable(question.why)))))
    yield Heading("Answers", is_title=True)
    yield BulletList(answers, numbered=True)


def _candidates(working: BoundWorking, vertex_count: int) -> Iterator[Block]:
    yield Paragraph(f"C = {braced(working.C, _MOST_NAMES)}", strong=True)
    barred = vertex_count - len(working.S) - len(working.C)
    if not barred:
        yield Paragraph("Each vertex outside S could join it.")
        return
    yield Paragraph(f"{vertices(barred)} cannot join S.")
    reasons = [str(drop) for drop in working.drops[:_MOST_DROPS]]
    if reasons:
        more = barred - len(reasons)
        yield BulletList([*reasons, f"… and {more:,} more"] if more else reasons)


def _overlapped(working: BoundWorking) -> Iterator[Block]:
    names = [printable(v) for v in working.C]
    is_matrix = sum(len(name) + 2 for name in names) <= _WIDEST_MATRIX

    def shown(members: Sequence[object]) -> list[str]:
        if is_matrix:
            return [MISS if v in members else EDGE for v in working.C]
        return [_cell(members)]

    rows = []
    for part, delta in zip(working.parts_after(()), working.delta, strict=True):
        room = working.room(part.owner)
        rows.append([part.name, str(delta), str(room), *shown(part.members), *_numbers(part)])
    middle, align = (names, "c" * len(names)) if is_matrix else (["candidates"], "w")
    header = ["part", "δ", "room", *middle, "|π|", "cost", "dise"]
    if rows:
        yield TableBlock(f"lrr{align}rrr", header, rows)
        if is_matrix:
            yield Paragraph(LEGEND)
    yield Paragraph(f"π0 = {braced(working.pi0, _MOST_NAMES)}, which costs {len(working.pi0)}.")


def _cell(members: Sequence[object]) -> str:
    """As many of `members` as fit in a table's cell, so that long labels make no tall column."""
    lengths = accumulate(len(printable(v)) + 2 for v in members[:_MOST_NAMES])
    return braced(members, max(3, sum(length <= _WIDEST_CELL for length in lengths)))


def _numbers(part: Part) -> list[str]:
    return [str(len(part.members)), str(part.cost), _dise(part) if part.members else ""]


def _dise(part: Part) -> str:
    return f"{part.dise:.3g}"


def _picks(working: BoundWorking, bound: str) -> Iterator[Block]:
    parts = working.partitions[bound].parts
    rows = [
        [str(number), part.name, _cell(part.members), *_numbers(part)]
        for number, part in enumerate(parts[:_MOST_PARTS], 1)
    ]
    header = ["pick", "part", "candidates", "|π|", "cost", "dise"]
    if not rows:
        yield Paragraph("There is no part to take: all of C is in π0.")
    elif bound == "col":
        sets = [(number, members, size, cost) for number, _, members, size, cost, _ in rows]
        yield TableBlock("rwrr", ["set", "candidates", "size", "cost"], sets)
    elif bound == "pub":
        yield TableBlock("rlwrr", header[:-1], [row[:-1] for row in rows])
    else:
        rows = [[*row, _rivals(working, parts[:i], parts[i])] for i, row in enumerate(rows)]
        yield TableBlock("rlwrrrw", [*header, "others' dise"], rows)
    if len(parts) > _MOST_PARTS:
        yield Paragraph(f"… and {len(parts) - _MOST_PARTS:,} more.")


def _rivals(working: BoundWorking, taken: Sequence[Part], pick: Part) -> str:
    """The dise of the best parts that were passed over for `pick`."""
    left = [part for part in working.parts_after(taken) if part.members]
    rivals = sorted((part for part in left if part.owner != pick.owner), key=lambda p: -p.dise)
    shown = [f"{part.name} {_dise(part)}" for part in rivals[:_MOST_RIVALS]]
    return ", ".join(shown + ["…"] * (len(rivals) > _MOST_RIVALS))
