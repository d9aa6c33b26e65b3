"""Chapters 3, 4 and 8: what a bound is for, COL, PUB, and how they compare.

Chapter 5: Π′ and the greedy picks.
"""

from dataclasses import replace
from itertools import permutations

from kplex.explain.best_partition import best_partition
from kplex.explain.custom_node import work_out
from kplex.explain.node_facts import Part, Partition
from kplex.explain.sentences import pick_sentence
from kplex.options import BOUNDS
from kplex.text import braced, listed
from kplex_explorer.pictures.argument import ArgumentScene
from kplex_explorer.pictures.roles import Role
from kplex_explorer.pictures.table import SceneRow, TableScene, bar
from kplex_explorer.teaching.lesson import questions
from kplex_explorer.teaching.lesson.page_graph import PageGraph, facts_of
from kplex_explorer.teaching.lesson.pages import Slide
from kplex_explorer.teaching.questions.on_parts import bound_of, dise_of, row_of
from kplex_explorer.teaching.vertex_standing import spaced


def pruning(stage: PageGraph) -> Slide:
    ub = len(stage.S) + len(stage.working.C)
    if not stage.step:
        return Slide(stage.scene(), case="ask", question=questions.lb_to_prune(stage.working))
    lbs = range(stage.optimum(stage.S) - 1, ub + 2)
    rows = tuple(
        SceneRow((lb, ub, "yes", "prune"), Role.PICKED)
        if ub <= lb
        else SceneRow((lb, ub, "no", "search on"))
        for lb in lbs
    )
    cursor = stage.cursor(lbs)
    table = TableScene("If the best so far were…", ("lb", "ub", "ub ≤ lb?", ""), rows, cursor)
    facts = {**facts_of(stage.working), "lb": lbs[cursor]}
    return Slide(stage.scene(), facts, "pruned" if ub <= lbs[cursor] else "open", table)


def colours(stage: PageGraph) -> Slide:
    parts = stage.working.partitions["col"].parts
    cursor, title = stage.cursor(parts), f"Groups with no edge inside · k = {stage.k}"
    if not stage.step:
        table = TableScene(
            title, ("group", "cost"), tuple(SceneRow((spaced(p.members), "?")) for p in parts)
        )
        return Slide(stage.scene(), case="ask", table=table, question=questions.col(stage.working))
    rows = tuple(
        SceneRow(
            (spaced(p.members), f"min({stage.k}, {len(p.members)}) = {p.cost}"), Role.CANDIDATE
        )
        for p in parts
    )
    table = TableScene(title, ("group", "cost"), rows, cursor)
    return Slide(stage.scene(parts[cursor].members), facts_of(stage.working), table=table)


def parts(stage: PageGraph) -> Slide:
    """Each member's whole π."""
    whole = stage.working.parts_after(())
    if not stage.step:
        owner = whole[stage.cursor(whole)].owner
        question = row_of(stage.working, owner)
        question = replace(question, prompt=f"Mark each candidate in π({owner}).")
        return Slide(stage.scene(), case="ask", question=question)
    return _parts_slide(stage, "Each member's part", whole)


def parts_in_order(stage: PageGraph) -> Slide:
    working = stage.working
    if not any(working.overlapped.values()):
        return Slide(stage.scene(), facts_of(working), "no_parts")
    if not stage.step:
        rows = tuple(SceneRow((u, spaced(working.overlapped[u]), working.room(u))) for u in stage.S)
        table = TableScene("Before anything is taken", ("member", "misses in C", "room"), rows)
        return Slide(
            stage.scene(), facts_of(working), "ask", table, question=bound_of(working, "pub")
        )
    return _parts_slide(stage, "PUB's partition", working.partitions["pub"].parts)


def _parts_slide(stage: PageGraph, title: str, parts: tuple[Part, ...]) -> Slide:
    working, cursor = stage.working, stage.cursor(parts)
    rows = tuple(
        SceneRow((p.name, spaced(p.members), working.room(p.owner), p.cost), Role.CANDIDATE)
        for p in parts
    )
    table = TableScene(title, ("part", "holds", "room", "cost"), rows, cursor)
    part = parts[cursor]
    facts = {**facts_of(working), **_facts_of_part(part), "room": working.room(part.owner)}
    return Slide(stage.scene(part.members, part.owner), facts, table=table)


def compared(stage: PageGraph) -> Slide:
    facts, optimum = facts_of(stage.working), stage.optimum(stage.S)
    ubs = {"|S| + |C|": len(stage.S) + len(stage.working.C)}
    ubs |= {BOUNDS[name].title: stage.working.ub[name] for name in ("pub", "dise")}
    rows = [
        SceneRow((name, ub, bar(ub, max(ubs.values()))), Role.CANDIDATE) for name, ub in ubs.items()
    ]
    rows.append(SceneRow(("largest found", optimum, bar(optimum, max(ubs.values()))), Role.BEST))
    table = TableScene(f"The bounds · k = {stage.k}", ("", "size", ""), tuple(rows))
    return Slide(stage.scene(), {**facts, "optimum": optimum}, table=table)


def pub_orders(stage: PageGraph) -> Slide:
    return _orders(stage, "pub")


def dise_orders(stage: PageGraph) -> Slide:
    if not stage.step:
        partition = ArgumentScene(stage.working, hides_dise=True)
        return Slide(
            stage.scene(), case="ask", partition=partition, question=questions.tie(stage.working)
        )
    return _orders(stage, "dise")


def _orders(stage: PageGraph, bound: str) -> Slide:
    workings = [work_out(stage.graph, order, stage.k) for order in permutations(stage.S)]
    ubs, cursor = [each.ub[bound] for each in workings], stage.cursor(workings)
    rows = tuple(
        SceneRow(
            (spaced(each.S), ub, bar(ub, max(ubs))),
            Role.PICKED if ub == min(ubs) else Role.CANDIDATE,
        )
        for each, ub in zip(workings, ubs, strict=True)
    )
    table = TableScene(
        f"Every order of S · k = {stage.k}", ("order", BOUNDS[bound].title, ""), rows, cursor
    )
    partition = workings[cursor].partitions[bound]
    facts = {**facts_of(workings[cursor]), "parts": _spelled(partition)}
    facts |= {"least": min(ubs), "greatest": max(ubs)}
    first = partition.parts[0]
    return Slide(stage.scene(first.members, first.owner), facts, table=table)


def rivals(stage: PageGraph) -> Slide:
    working = stage.working
    partitions = {BOUNDS[name].title: working.partitions[name] for name in ("dise", "pub", "col")}
    partitions["best partition"] = best_partition(working)
    ubs = {name: len(stage.S) + each.total for name, each in partitions.items()}
    ubs["true optimum"], cursor = stage.optimum(stage.S), stage.cursor(list(partitions))
    rows = tuple(
        SceneRow(
            (name, ub, bar(ub, max(ubs.values()))),
            Role.CANDIDATE if name in partitions else Role.BEST,
        )
        for name, ub in ubs.items()
    )
    table = TableScene(f"The bounds · k = {stage.k}", ("", "size", ""), rows, cursor)
    name, partition = list(partitions.items())[cursor]
    facts = {**facts_of(working), "name": name, "parts": _spelled(partition), "ub": ubs[name]}
    first = partition.parts[0]
    return Slide(stage.scene(first.members, first.owner), facts, table=table)


def _facts_of_part(part: Part) -> dict[str, object]:
    return {"owner": part.owner, "members": listed(part.members), "cost": part.cost}


def _spelled(partition: Partition) -> str:
    return "; ".join(
        f"{'' if part.owner is None else part.name + ' = '}{braced(part.members)} costs {part.cost}"
        for part in partition.parts
    )


def overlap(stage: PageGraph) -> Slide:
    working = stage.working
    if not (owners := [u for u in stage.S if working.overlapped[u]]):
        return Slide(stage.scene(), facts_of(working), "no_parts")
    rows = list(dict.fromkeys((owners[0], owners[-1])))
    if stage.step < len(rows):
        return Slide(stage.scene(), case="ask", question=row_of(working, rows[stage.step]))
    partition = ArgumentScene(working, hides_dise=True)
    shared = tuple(v for v in working.C if partition.missed_by.get(v, 0) > 1)
    facts = {"shared": listed(shared)}
    return Slide(stage.scene(), facts, "always" if shared else "apart", partition=partition)


def dises(stage: PageGraph) -> Slide:
    parts = stage.working.parts_after(())
    if not stage.step:
        partition = ArgumentScene(stage.working, hides_dise=True)
        question = dise_of(stage.working, parts[-1])
        return Slide(stage.scene(), case="ask", partition=partition, question=question)
    sums = ", ".join(f"{p.name} {len(p.members)}/{p.cost} = {p.dise:.3g}" for p in parts)
    return Slide(stage.scene(), {"sums": sums}, partition=ArgumentScene(stage.working))


def picking(stage: PageGraph) -> Slide:
    """Each pick is asked for before it is made, and then the bound."""
    working, facts = stage.working, dict(facts_of(stage.working))
    parts = working.partitions["dise"].parts
    if not parts:
        return Slide(stage.scene(), facts, "no_parts")
    if stage.step > len(parts):
        facts["optimum"] = stage.optimum(stage.S)
        return Slide(stage.scene(), facts, "done", partition=ArgumentScene(working, parts))
    done = parts[: stage.step]
    partition = ArgumentScene(working, done, hides_dise=True)
    question = (
        bound_of(working, "dise")
        if done == parts
        else questions.pick(working, done, parts[len(done)])
    )
    if not done:
        return Slide(stage.scene(), facts, "ask", partition=partition, question=question)
    facts["sentence"] = pick_sentence(working, done[-1], "dise")
    scene = stage.scene(done[-1].members, done[-1].owner, len(done) - 1)
    return Slide(scene, facts, partition=partition, question=question)
