"""The skills that `kplex practice` offers, and the score of one run.

Importing this loads no kernel. The exercises are made in `practice_exercises`.
"""

import json
import random
from dataclasses import dataclass, field

from kplex_explorer.pictures.table import TableScene, TableSceneRow

_RESULTS_FORMAT, _RESULTS_VERSION = "kplex-practice", 1
WHOLE_NODE = "node"
SKILLS = {
    "kplex": "Is it a k-plex?",
    "misses": "Whom a vertex misses",
    "rooms": "Rooms",
    "candidates": "Candidates",
    "row": "A row of Π′",
    "cost": "Cost and dise",
    "pick": "The next pick",
    "pub": "PUB",
    "disepub": "DisePUB",
    "prune": "Prune or not",
    "budget": "Spending β",
    "branch": "The branching set B",
    "remove": "Removing a vertex or edge",
    WHOLE_NODE: "A whole node",
}


def new_seed() -> int:
    """A random seed that is short enough to read out to a class."""
    return random.SystemRandom().randrange(1, 10_000)


@dataclass
class Practice:
    """One run of practice: its settings, and whether each answer so far was right, by skill.

    With no `skill` the skills take turns, and with no `count` there is no end.
    """

    seed: int
    skill: str | None = None
    count: int | None = None
    results: dict[str, list[bool]] = field(default_factory=dict)

    def record(self, skill: str, is_right: bool) -> None:
        self.results.setdefault(skill, []).append(is_right)

    @property
    def score(self) -> str:
        results = [result for each in self.results.values() for result in each]
        return f"{sum(results)} of {len(results)} right" if results else "no answer yet"

    @property
    def command(self) -> str:
        """The command line that gives the same exercises again."""
        flags = {"seed": self.seed, "skill": self.skill, "count": self.count}
        given = (f"--{flag} {value}" for flag, value in flags.items() if value is not None)
        return f"kplex practice {' '.join(given)}"

    @property
    def advice(self) -> str:
        """How to repeat this run, and how to practise its weakest skill."""
        shares = {skill: sum(each) / len(each) for skill, each in self.results.items()}
        weakest = min(shares, key=shares.__getitem__, default=None)
        again = f"The same set again: {self.command}"
        if weakest is None or shares[weakest] == 1:
            return again
        return f"{again}\nMore of what went worst: kplex practice --skill {weakest}"

    def table(self) -> TableScene:
        """The score by skill, with a tick or a cross for each of the last answers."""
        rows = (
            TableSceneRow(
                (title, f"{sum(each)} of {len(each)}", "".join("✗✓"[r] for r in each[-20:]))
            )
            for skill, title in SKILLS.items()
            if (each := self.results.get(skill))
        )
        return TableScene(f"Your score: {self.score}", ("skill", "right", ""), tuple(rows))

    def report(self) -> str:
        """The score as plain text, to print once the app has closed."""
        lines = [f"  {row.cells[0]!s:<27}{row.cells[1]}" for row in self.table().rows]
        return "\n".join([f"Practice, seed {self.seed}: {self.score}", *lines, self.advice])

    def results_json(self) -> str:
        """The file to hand in: the run's settings, its score, and each answer by skill."""
        answers = [result for each in self.results.values() for result in each]
        record = {
            "format": _RESULTS_FORMAT,
            "version": _RESULTS_VERSION,
            "seed": self.seed,
            "skill": self.skill,
            "count": self.count,
            "right": sum(answers),
            "answered": len(answers),
            "by_skill": self.results,
        }
        return json.dumps(record) + "\n"
