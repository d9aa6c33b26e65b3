"""The account picture: a whole search's nodes by the size of S, its prunes, and a sample."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

from kplex.options import BOUNDS
from kplex.text import counted
from kplex_explorer.pictures.board import Scene
from kplex_explorer.pictures.text import compact

if TYPE_CHECKING:
    from kplex.explain.account import Account

COLUMNS = (("nodes", "blue"), ("pruned", "orange"), ("only DisePUB", "green"))
"""The heading and colour of each count. Each counts some of the nodes of the one before."""


@dataclass(frozen=True)
class SizeRow:
    """The `COLUMNS` for one size of S or a range of sizes, each with an example node if any."""

    sizes: str
    counts: tuple[int, ...]
    examples: tuple[int | None, ...]


@dataclass(frozen=True)
class Finding:
    """A figure, what it measures, and a node that is an example of it."""

    label: str
    value: str
    example: int | None


@dataclass(frozen=True)
class AccountScene(Scene):
    """An `Account`, as rows of bars and lists of findings."""

    account: Account

    def size_rows(self, room: int) -> list[SizeRow]:
        """At most `room` rows, for which neighbouring sizes are added up if need be."""
        by_size, names, rows = self.account.by_size, ("nodes", "pruned", "only_dise"), []
        step = math.ceil(len(by_size) / max(1, room))
        for start in range(0, len(by_size), step):
            group = by_size[start : start + step]
            sizes = f"{start}" + f"–{group[-1].size}" * (len(group) > 1)
            counts = tuple(sum(getattr(each, name) for each in group) for name in names)
            examples = tuple(
                min((each.examples[name] for each in group if name in each.examples), default=None)
                for name in names
            )
            rows.append(SizeRow(sizes, counts, examples))
        return rows

    def sections(self) -> list[tuple[str, list[Finding]]]:
        """The exact prunes by reason, then the sample's figures, each under its heading."""
        sample = self.account.sample
        prunes = [
            Finding(words, compact(self.account.by_reason[reason]), self.account.examples[reason])
            for reason, words in self.account.prune_reasons.items()
        ]
        estimates = [
            Finding(f"{BOUNDS[bound].title} − true best, mean", f"+{slack.mean:.2f}", slack.example)
            for bound, slack in sample.slack.items()
        ]
        if sample.unpruned:
            value = f"{len(sample.missed)} of {sample.unpruned}"
            example = min(sample.missed, default=None)
            estimates.insert(0, Finding("other picks would prune", value, example))
        sections = [
            ("Prunes by reason", prunes),
            (f"In a sample of {counted(len(sample.nodes), 'node')}", estimates),
        ]
        return [section for section in sections if section[1]]
