"""Chapter 5: Π′ and the greedy picks."""

from kplex.explaining.narration import pick_sentence
from kplex.text import listed
from kplex_explorer.pictures.argument import PartitionScene
from kplex_explorer.teaching.drills.parts import bound_of, dise_of, row_of
from kplex_explorer.teaching.exhibits import asking
from kplex_explorer.teaching.exhibits.stage import Stage, facts_of
from kplex_explorer.teaching.pages import Slide


def overlap(stage: Stage) -> Slide:
    working = stage.working
    if not (owners := [u for u in stage.S if working.overlapped[u]]):
        return Slide(stage.scene(), facts_of(working), "no_parts")
    rows = list(dict.fromkeys((owners[0], owners[-1])))
    if stage.step < len(rows):
        return Slide(stage.scene(), case="ask", question=row_of(working, rows[stage.step]))
    partition = PartitionScene(working, hides_dise=True)
    shared = tuple(v for v in working.C if partition.missed_by.get(v, 0) > 1)
    facts = {"shared": listed(shared)}
    return Slide(stage.scene(), facts, "always" if shared else "apart", partition=partition)


def dises(stage: Stage) -> Slide:
    parts = stage.working.parts_after(())
    if not stage.step:
        partition = PartitionScene(stage.working, hides_dise=True)
        question = dise_of(stage.working, parts[-1])
        return Slide(stage.scene(), case="ask", partition=partition, question=question)
    sums = ", ".join(f"{p.name} {len(p.members)}/{p.cost} = {p.dise:.3g}" for p in parts)
    return Slide(stage.scene(), {"sums": sums}, partition=PartitionScene(stage.working))


def picking(stage: Stage) -> Slide:
    """Each pick is asked for before it is made, and then the bound."""
    working, facts = stage.working, dict(facts_of(stage.working))
    parts = working.partitions["dise"].parts
    if not parts:
        return Slide(stage.scene(), facts, "no_parts")
    if stage.step > len(parts):
        facts["optimum"] = stage.optimum(stage.S)
        return Slide(stage.scene(), facts, "done", partition=PartitionScene(working, parts))
    done = parts[: stage.step]
    partition = PartitionScene(working, done, hides_dise=True)
    question = (
        bound_of(working, "dise") if done == parts else asking.pick(working, done, parts[len(done)])
    )
    if not done:
        return Slide(stage.scene(), facts, "ask", partition=partition, question=question)
    facts["sentence"] = pick_sentence(working, done[-1], "dise")
    scene = stage.scene(done[-1].members, done[-1].owner, len(done) - 1)
    return Slide(scene, facts, partition=partition, question=question)
