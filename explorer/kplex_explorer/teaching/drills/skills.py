"""What can be practised, in the order of the lesson. Importing this loads no kernel."""

import random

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
    """Short enough to read out to a class."""
    return random.SystemRandom().randrange(1, 10_000)
