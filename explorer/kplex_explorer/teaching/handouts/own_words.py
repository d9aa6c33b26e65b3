"""What an example's file adds to a handout: B for its lb, its captions and its questions."""

from collections.abc import Iterable, Iterator, Mapping
from string import ascii_lowercase

from kplex.explaining.working import Partition, Working
from kplex.options import BOUNDS
from kplex.text import braced, printable
from kplex_explorer.inputs.example import Example
from kplex_explorer.teaching.handouts.blocks import Block, Figure, Heading, Items, Paragraph, Table

_BRANCHING = "The branching set B"
_STAGE_UNDER = {
    "Candidates": "candidates",
    "Overlapped partition Π′": "parts",
    BOUNDS["pub"].title: "pub",
    BOUNDS["dise"].title: "dise",
    _BRANCHING: "branch",
}


def branching(working: Working, budgeted: Mapping[str, Partition], lb: int) -> Iterator[Block]:
    size = len(working.S)
    yield Heading(_BRANCHING)
    yield Paragraph(
        f"The budget is β = lb − |S| = {lb} − {size} = {lb - size}. "
        "B holds the candidates that it cannot cover. If B is empty, the node is pruned."
    )
    rows = [(BOUNDS[name].title, braced(run.rest, 24)) for name, run in budgeted.items()]
    yield Table("lw", ("bound", "B"), rows)


def with_own_words(
    example: Example, title: str, figure: Figure, worked: Iterable[Block]
) -> Iterator[Block | Figure]:
    """Each caption goes under its stage's heading, or at the end if there is none."""
    captions = {stage: Paragraph(printable(text)) for stage, text in example.captions.items()}
    yield Heading(printable(example.title) or title, is_title=True)
    if example.title:
        yield Paragraph(title)
    yield figure
    if "graph" in captions:
        yield captions.pop("graph")
    for block in worked:
        yield block
        if isinstance(block, Heading) and _STAGE_UNDER.get(block.text) in captions:
            yield captions.pop(_STAGE_UNDER[block.text])
    yield from captions.values()
    if not example.questions:
        return
    yield Heading("Questions")
    answers = []
    for number, question in enumerate(example.questions, 1):
        lines = [f"({ascii_lowercase[i]}) {printable(c)}" for i, c in enumerate(question.choices)]
        yield Paragraph(f"Question {number}: {printable(question.text)}", strong=True)
        yield Items(lines)
        answers.append(" · ".join(filter(None, (lines[question.right], printable(question.why)))))
    yield Heading("Answers", is_title=True)
    yield Items(answers, numbered=True)
