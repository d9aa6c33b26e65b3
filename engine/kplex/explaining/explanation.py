"""What happened at one node of the search."""

from dataclasses import dataclass

from kplex.display import surface
from kplex.explaining.narration import scope_sentence, verdict_sentence
from kplex.explaining.report import report
from kplex.explaining.visit import Visit


@dataclass(frozen=True, repr=False)
class Explanation(Visit):
    """A `Visit` with its words. Printing it tells the story; the fields hold the numbers."""

    @property
    def sentence(self) -> str:
        """The verdict and its cause, with the node's numbers."""
        return verdict_sentence(self)

    @property
    def scope(self) -> str:
        """Which k-plexes this node answers for. Its verdict says nothing about the others."""
        return scope_sentence(self)

    def __str__(self) -> str:
        return "\n".join(
            line for title, lines in report(self) for line in (title, *(f"  {x}" for x in lines))
        )

    def __repr__(self) -> str:
        return str(self)  # so that the prompt shows the whole account

    def _repr_html_(self) -> str:
        return str(surface("notebook").explanation_html(self))
