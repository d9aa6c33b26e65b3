"""Questions about what the solver does next, each with the arithmetic that settles it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from kplex.explaining.explanation import Explanation
from kplex.explaining.steps import Step
from kplex.explaining.working import Part, Working
from kplex.text import counted, listed, named
from kplex_explorer.pictures.labels import clip

MOST_CHOICES = 5
_WIDEST_NAME = 10


@dataclass(frozen=True)
class Question:
    """`right` holds every choice that is accepted."""

    prompt: str
    choices: tuple[str, ...]
    right: frozenset[int]
    arithmetic: str


def question_for(explanation: Explanation, step: Step) -> Question | None:
    """What to ask before `step` is revealed, if it leaves anything to predict."""
    e = explanation
    if step.kind == "verdict" and e.S and e.C and e.reason in ("bound", "branched"):
        return _is_pruned(e)
    if step.kind != "pick":
        return None
    *done, part = e.parts[: step.picks]
    if part.owner is None:
        return _colour_cost(e.k, part)
    budget = e.beta - sum(each.cost for each in done)
    if e.options.bound == "pub":
        return _next_in_order(e, done, part, budget) or _part_cost(e, part)
    # The answer to either question gives away the other's, so they take turns.
    which = which_part(e, done, part, budget) if step.picks % 2 else None
    return which or what_dise(e, part)


def which_part(
    working: Working, done: Sequence[Part], part: Part, budget: int | None = None
) -> Question | None:
    """Which π DisePUB picks after `done`. None if every answer would be right."""
    parts = _offered(working, done, part)
    affordable = [p for p in parts if p == part or budget is None or p.cost <= budget]
    best = [p for p in affordable if _dise(p) == _dise(part)]
    if len(best) == len(parts):
        return None
    sums = "; ".join(
        f"{_name(p)} {_ratio(p)}" if p in affordable else f"{_name(p)} costs {p.cost} > β"
        for p in parts
    )
    names = listed([_name(p) for p in best])
    outcome = f"{names} tie, so any of them is right" if best[1:] else f"{names} has the largest"
    return Question(
        "Which π is picked next?" + ("" if budget is None else f" The budget β is {budget}."),
        tuple(map(_name, parts)),
        frozenset(map(parts.index, best)),
        f"dise = |π|/cost: {sums}. {outcome}.",
    )


def what_dise(working: Working, part: Part) -> Question:
    size, room = len(part.members), working.room(part.owner)
    slips = (Fraction(part.cost, size), Fraction(size, room), Fraction(size, room + 1), size)
    return _numeric(
        f"{_name(part)} is picked next. What is its dise?",
        _dise(part),
        (*slips, size + 1, size + 2),
        f"{_cost_sum(working, part)}, so dise = |π|/cost = {_ratio(part)}.",
    )


def what_bound(working: Working) -> Question:
    ub, size = working.ub["dise"], len(working.S)
    return _numeric(
        "Nothing is left to pick. What is ub?",
        ub,
        (ub - size, ub - len(working.pi0), size + len(working.C), ub + 1),
        f"ub = {working.sum_of('dise')}.",
    )


def _next_in_order(e: Explanation, done: list[Part], part: Part, budget: int) -> Question | None:
    parts = _offered(e, done, part)
    if len(parts) < 2:
        return None
    idle = " or, under the fast rules, may save nothing" if e.options.rules == "fast" else ""
    return Question(
        f"Which π does PUB take next? The budget β is {budget}.",
        tuple(map(_name, parts)),
        frozenset([parts.index(part)]),
        f"PUB goes through S once, in order, passing over parts that cost more than β{idle}. "
        f"Next is {_name(part)}: {_cost_sum(e, part)}.",
    )


def _part_cost(working: Working, part: Part) -> Question:
    slips = (len(part.members), working.room(part.owner), working.k, part.cost + 1, part.cost - 1)
    prompt = f"{_name(part)} is taken next. What does it cost?"
    return _numeric(prompt, part.cost, slips, f"{_cost_sum(working, part)}.")


def _colour_cost(k: int, part: Part) -> Question:
    size = len(part.members)
    return _numeric(
        f"The next independent set has {counted(size, 'candidate')}, and k = {k}. Its cost?",
        part.cost,
        (size, k, k - 1, k + 1),
        f"cost = min(k {k}, size {size}) = {part.cost}.",
    )


def _is_pruned(e: Explanation) -> Question:
    covered = sum(len(part.members) for part in e.parts)
    # Not `e.singles`: the binary rule only counts them, and never names them.
    spent, singles = sum(part.cost for part in e.parts), len(e.C) - covered - e.uncovered
    return Question(
        f"Is this node pruned? lb = {e.lb}, |S| = {len(e.S)} and |C| = {len(e.C)}.",
        ("yes, pruned", "no, it branches"),
        frozenset([int(e.verdict != "pruned")]),
        f"Of β = {e.beta}, the parts take {spent} and cover {covered}; the rest buys "
        f"{counted(singles, 'single')}. That leaves {len(e.C)} − {covered} − "
        f"{singles} = {e.uncovered}. {e.sentence}",
    )


def _numeric(
    prompt: str, answer: Fraction | int, slips: Iterable[Fraction | int], arithmetic: str
) -> Question:
    """The wrong choices are what the usual slips would give."""
    values = list(dict.fromkeys(f"{float(value):.3g}" for value in (answer, *slips)))
    choices = tuple(sorted(values[: MOST_CHOICES - 1], key=float))
    return Question(prompt, choices, frozenset([choices.index(values[0])]), arithmetic)


def _offered(working: Working, done: Sequence[Part], part: Part) -> list[Part]:
    """The pick and its closest rivals, in the order of S."""
    parts = [p for p in working.parts_after(done) if p.members]
    closest = sorted(parts, key=lambda p: (p != part, -len(p.members)))[:MOST_CHOICES]
    return [p for p in parts if p in closest]


def _dise(part: Part) -> Fraction:
    return Fraction(len(part.members), part.cost)


def _name(part: Part) -> str:
    return f"π({clip(named(part.owner), _WIDEST_NAME)})"


def _ratio(part: Part) -> str:
    return f"{len(part.members)}/{part.cost} = {part.dise:.3g}"


def _cost_sum(working: Working, part: Part) -> str:
    return f"cost = min(room {working.room(part.owner)}, |π| {len(part.members)}) = {part.cost}"
