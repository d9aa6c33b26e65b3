"""Chapter 5: Π′ and the greedy picks. On these pages the row counts the picks made."""

from collections import Counter
from dataclasses import replace

from kplex.explaining.narration import pick_sentence
from kplex.text import listed
from kplex_explorer.pictures.argument import PartitionScene
from kplex_explorer.teaching.exhibits.stage import Stage, facts_of
from kplex_explorer.teaching.pages import Slide
from kplex_explorer.teaching.questions import what_bound, what_dise, which_part


def overlap(stage: Stage) -> Slide:
    working = stage.working
    marks = Counter(v for members in working.overlapped.values() for v in members)
    shared = tuple(v for v in working.C if marks[v] > 1)
    facts = {**facts_of(working), "shared": listed(shared)}
    return Slide(stage.scene(), facts, partition=PartitionScene(working, hides_dise=True))


def dises(stage: Stage) -> Slide:
    sums = ", ".join(
        f"{part.name} {len(part.members)}/{part.cost} = {part.dise:.3g}"
        for part in stage.working.parts_after(())
    )
    return Slide(stage.scene(), {"sums": sums}, partition=PartitionScene(stage.working))


def pick(stage: Stage) -> Slide:
    working = stage.working
    picks = working.partitions["dise"].parts[: stage.row]
    part, ub = picks[-1], len(working.S) + len(working.pi0) + sum(p.cost for p in picks)
    facts = {**facts_of(working), "sentence": pick_sentence(working, part, "dise")}
    facts |= {"before": ub - part.cost, "cost": part.cost, "after": ub, "name": part.name}
    facts["earlier"] = listed([v for each in picks[:-1] for v in each.members])
    scene = stage.scene(part.members, part.owner, len(picks) - 1)
    return Slide(
        scene,
        facts,
        partition=PartitionScene(
            working, picks, is_picking=True, plan=working.partitions["dise"].parts
        ),
    )


def all_picked(stage: Stage) -> Slide:
    working = stage.working
    facts = {**facts_of(working), "optimum": stage.optimum(stage.S)}
    partition = PartitionScene(working, working.partitions["dise"].parts)
    return Slide(stage.scene(), facts, partition=partition)


def practice(stage: Stage) -> Slide:
    """Here the row counts the questions answered."""
    working = stage.working
    parts = working.partitions["dise"].parts
    quiz = [
        (parts[:done], question)
        for done, part in enumerate(parts)
        for question in [which_part(working, parts[:done], part) or what_dise(working, part)]
    ]
    quiz.append((parts, what_bound(working)))
    if stage.row >= len(quiz):
        return replace(all_picked(stage), case="done")
    picks, question = quiz[stage.row]
    facts = {**facts_of(working), "number": stage.row + 1, "questions": len(quiz)}
    facts["prompt"] = question.prompt
    partition = PartitionScene(working, picks, hides_dise=True)
    return Slide(stage.scene(), facts, partition=partition, question=question)
