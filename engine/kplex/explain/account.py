"""`Account`, the figures of a whole search, and their layout as sections of text."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from kplex.drawing import window_module
from kplex.explain.explanation import Explanation, Section
from kplex.explain.sample import NO_OVERLAP, NodeSample, Score, ScoreTrial, try_score
from kplex.options import BOUNDS, Options
from kplex.text import counted

_OUTCOMES = {
    "bound": "pruned by the bound",
    "no candidates": "pruned: no candidate left",
    "degree": "pruned by the degree rule",
    "reach": "pruned by the reach rule",
    "pool": "pruned by the pool rule",
    "lost required": "pruned: a required vertex is gone",
    "not maximal": "pruned: not maximal",
    "required": "branched on a required vertex",
    "large enough": "branched: large enough to list",
    "improved": "raised lb",
}


@dataclass(frozen=True)
class SizeCounts:
    """Exact counts of the nodes whose S has one size.

    Attributes
    ----------
    size
        The size of S. Under the paper's rules it is the depth in the tree.
    nodes
        How many nodes there are.
    pruned
        How many of them were pruned, for any reason.
    only_dise
        How many were pruned by a bound, where DisePUB prunes and PUB would not.
    examples
        The first node behind each of "nodes", "pruned" and "only_dise" that is not 0.

    Examples
    --------
    >>> import kplex, networkx as nx
    >>> row = kplex.why(nx.karate_club_graph(), k=4).by_size[1]
    >>> row.size, row.nodes, row.pruned, row.examples["pruned"]
    (1, 4, 2, 1)
    """

    size: int
    nodes: int
    pruned: int
    only_dise: int
    examples: Mapping[str, int]


@dataclass(frozen=True, repr=False)
class Account:
    """Why a whole search went as it did, as `why` returns it. Printing it gives all the figures.

    Every example is a node's number, for `Search.explain` or the explorer with the same options.

    Attributes
    ----------
    options
        The `Options` of the search.
    nodes
        How many nodes were visited, with the root.
    stopped_by
        "time limit" or "node limit" if the counts cover only the start of the search; or None.
    by_size
        A `SizeCounts` for each size of S, from 0.
    by_reason
        For each `reason` of an `Explanation` that occurs, how many nodes have it. Most come first.
    examples
        For each of those reasons, the first node that has it.
    sample
        A `NodeSample`, with the figures that are estimates.
    seconds
        The time that counting took, without the sample.

    Examples
    --------
    >>> import kplex, networkx as nx
    >>> kplex.why(nx.karate_club_graph(), k=4).by_reason
    {'branched': 14, 'bound': 2, 'improved': 2}
    """

    options: Options
    nodes: int
    stopped_by: str | None
    by_size: tuple[SizeCounts, ...]
    by_reason: Mapping[str, int]
    examples: Mapping[str, int]
    sample: NodeSample
    seconds: float = field(compare=False)
    _sampled: tuple[Explanation, ...] = field(compare=False)

    @property
    def complete(self) -> bool:
        """Whether the counts cover the whole search."""
        return self.stopped_by is None

    @property
    def sentence(self) -> str:
        """How many nodes were pruned, and how many of them only by DisePUB."""
        pruned = sum(row.pruned for row in self.by_size)
        only = sum(row.only_dise for row in self.by_size)
        nodes = counted(self.nodes, "node")
        start = f"The search has {nodes}"
        if not self.complete:
            start = f"The {self.stopped_by} stopped the search after {nodes}"
        text = f"{start}, of which it pruned {pruned:,}."
        if pruned and self.options.k <= 2:
            return f"{text} {NO_OVERLAP}"
        if not only:
            return f"{text} No prune needed DisePUB in place of PUB." if pruned else text
        peak = max(self.by_size, key=lambda row: row.only_dise)
        return (
            f"{text} DisePUB makes {only:,} of those prunes ({only / pruned:.0%}) where PUB would "
            f"not, most often when S has {counted(peak.size, 'member')}."
        )

    @property
    def prune_reasons(self) -> dict[str, str]:
        """The keys of `by_reason` that are prunes, each with its meaning in a few words."""
        outcomes = {reason: _OUTCOMES.get(reason, reason) for reason in self.by_reason}
        return {
            reason: words.removeprefix("pruned").lstrip(": ")
            for reason, words in outcomes.items()
            if words.startswith("pruned")
        }

    def try_score(self, score: Score) -> ScoreTrial:
        """Try another order of picks on the sample, and count the prunes that it gains and loses.

        `score` is a function of a part's size, its cost and its owner's room, in that order. The
        affordable part with the highest score is picked first. dise is size / cost.
        """
        return try_score(self._sampled, self.options.k, score)

    def _repr_html_(self) -> str:
        return str(window_module("notebook").account_html(self))

    def __repr__(self) -> str:
        sections = [(f"The whole search · {self.options}", [self.sentence]), *report(self)]
        return "\n".join(
            line for title, lines in sections for line in (title, *(f"  {x}" for x in lines))
        )


def report(account: Account) -> list[Section]:
    """An account's figures as titled sections of plain lines. `→` leads to an example node."""
    sample = account.sample
    drawn = f"From a sample of {counted(len(sample.nodes), 'node')} (seed {sample.seed})"
    sections = [
        ("Exact counts by the size of S, each with → an example node", _by_size(account)),
        ("Exact counts by outcome", _by_reason(account)),
        (f"{drawn}: how far ub is above the true best", _slack(sample)),
        (f"{drawn}: greedy picks against the best", _missed(sample)),
    ]
    return [section for section in sections if section[1]]


def _by_size(account: Account) -> list[str]:
    rows = [["|S|", "nodes", "", "pruned", "", "only DisePUB", "", "of prunes"]]
    for row in account.by_size:
        cells = [str(row.size)]
        for name in ("nodes", "pruned", "only_dise"):
            cells += [f"{getattr(row, name):,}", _leading_to(row.examples.get(name))]
        rows.append([*cells, f"{row.only_dise / row.pruned:.0%}" if row.pruned else ""])
    shown = 8 if any(row.only_dise for row in account.by_size) else 5
    return _aligned([row[:shown] for row in rows], ">><><><>"[:shown])


def _by_reason(account: Account) -> list[str]:
    rows = [
        [
            _OUTCOMES.get(reason, reason),
            f"{count:,}",
            f"{count / account.nodes:.1%}",
            _leading_to(account.examples[reason]),
        ]
        for reason, count in account.by_reason.items()
    ]
    return _aligned(rows, "<>><")


def _slack(sample: NodeSample) -> list[str]:
    rows = [["bound", "exact at", "mean", "most", ""]]
    for bound, slack in sample.slack.items():
        figures = f"{slack.exact / sample.measured:.0%}", f"+{slack.mean:.2f}", f"+{slack.most}"
        rows.append([BOUNDS[bound].title, *figures, _leading_to(slack.example)])
    lines = _aligned(rows, "<>>><") if sample.slack else []
    if late := len(sample.nodes) - sample.measured:
        lines.append(f"This leaves out {counted(late, 'node')} whose true best took too long.")
    return lines


def _missed(sample: NodeSample) -> list[str]:
    if not sample.unpruned:
        return []
    examples = " ".join(map(_leading_to, sample.missed[:3]))
    lines = [
        f"DisePUB's greedy picks fail to prune {sample.unpruned:,} of them.",
        f"Another order of picks prunes {len(sample.missed):,} of those. {examples}".strip(),
    ]
    if sample.undecided:
        lines.append(f"At {counted(sample.undecided, 'node')} there were too many orders to tell.")
    return lines


def _leading_to(node: int | None) -> str:
    return "" if node is None else f"→ {node}"


def _aligned(rows: list[list[str]], sides: str) -> list[str]:
    """Rows as lines of a table. `sides` has "<" or ">" for each column."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    layout = "  ".join(f"{{:{side}{width}}}" for side, width in zip(sides, widths, strict=True))
    return [layout.format(*row).rstrip() for row in rows]
