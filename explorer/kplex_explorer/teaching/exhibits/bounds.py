"""Chapters 3, 4 and 8: what a bound is for, COL, PUB, and how they compare."""

from dataclasses import replace
from itertools import permutations

from kplex.explaining.best_partition import best_partition
from kplex.explaining.by_hand import work_out
from kplex.explaining.working import Part, Partition
from kplex.options import BOUNDS
from kplex.text import braced, listed
from kplex_explorer.pictures.argument import PartitionScene
from kplex_explorer.pictures.roles import Role
from kplex_explorer.pictures.table import Row, Table, bar
from kplex_explorer.teaching.drills.parts import bound_of, row_of
from kplex_explorer.teaching.exhibits import asking
from kplex_explorer.teaching.exhibits.stage import Stage, facts_of
from kplex_explorer.teaching.pages import Slide
from kplex_explorer.teaching.roster import spaced


def pruning(stage: Stage) -> Slide:
    ub = len(stage.S) + len(stage.working.C)
    if not stage.step:
        return Slide(stage.scene(), case="ask", question=asking.lb_to_prune(stage.working))
    lbs = range(stage.optimum(stage.S) - 1, ub + 2)
    rows = tuple(
        Row((lb, ub, "yes", "prune"), Role.PICKED) if ub <= lb else Row((lb, ub, "no", "search on"))
        for lb in lbs
    )
    cursor = stage.cursor(lbs)
    table = Table("If the best so far were…", ("lb", "ub", "ub ≤ lb?", ""), rows, cursor)
    facts = {**facts_of(stage.working), "lb": lbs[cursor]}
    return Slide(stage.scene(), facts, "pruned" if ub <= lbs[cursor] else "open", table)


def colours(stage: Stage) -> Slide:
    parts = stage.working.partitions["col"].parts
    cursor, title = stage.cursor(parts), f"Groups with no edge inside · k = {stage.k}"
    if not stage.step:
        table = Table(title, ("group", "cost"), tuple(Row((spaced(p.members), "?")) for p in parts))
        return Slide(stage.scene(), case="ask", table=table, question=asking.col(stage.working))
    rows = tuple(
        Row((spaced(p.members), f"min({stage.k}, {len(p.members)}) = {p.cost}"), Role.CANDIDATE)
        for p in parts
    )
    table = Table(title, ("group", "cost"), rows, cursor)
    return Slide(stage.scene(parts[cursor].members), facts_of(stage.working), table=table)


def parts(stage: Stage) -> Slide:
    """Each member's whole π."""
    whole = stage.working.parts_after(())
    if not stage.step:
        owner = whole[stage.cursor(whole)].owner
        question = row_of(stage.working, owner)
        question = replace(question, prompt=f"Mark each candidate in π({owner}).")
        return Slide(stage.scene(), case="ask", question=question)
    return _parts_slide(stage, "Each member's part", whole)


def parts_in_order(stage: Stage) -> Slide:
    working = stage.working
    if not any(working.overlapped.values()):
        return Slide(stage.scene(), facts_of(working), "no_parts")
    if not stage.step:
        rows = tuple(Row((u, spaced(working.overlapped[u]), working.room(u))) for u in stage.S)
        table = Table("Before anything is taken", ("member", "misses in C", "room"), rows)
        return Slide(
            stage.scene(), facts_of(working), "ask", table, question=bound_of(working, "pub")
        )
    return _parts_slide(stage, "PUB's partition", working.partitions["pub"].parts)


def _parts_slide(stage: Stage, title: str, parts: tuple[Part, ...]) -> Slide:
    working, cursor = stage.working, stage.cursor(parts)
    rows = tuple(
        Row((p.name, spaced(p.members), working.room(p.owner), p.cost), Role.CANDIDATE)
        for p in parts
    )
    table = Table(title, ("part", "holds", "room", "cost"), rows, cursor)
    part = parts[cursor]
    facts = {**facts_of(working), **_facts_of_part(part), "room": working.room(part.owner)}
    return Slide(stage.scene(part.members, part.owner), facts, table=table)


def compared(stage: Stage) -> Slide:
    facts, optimum = facts_of(stage.working), stage.optimum(stage.S)
    ubs = {"|S| + |C|": len(stage.S) + len(stage.working.C)}
    ubs |= {BOUNDS[name].title: stage.working.ub[name] for name in ("pub", "dise")}
    rows = [Row((name, ub, bar(ub, max(ubs.values()))), Role.CANDIDATE) for name, ub in ubs.items()]
    rows.append(Row(("largest found", optimum, bar(optimum, max(ubs.values()))), Role.BEST))
    table = Table(f"The bounds · k = {stage.k}", ("", "size", ""), tuple(rows))
    return Slide(stage.scene(), {**facts, "optimum": optimum}, table=table)


def pub_orders(stage: Stage) -> Slide:
    return _orders(stage, "pub")


def dise_orders(stage: Stage) -> Slide:
    if not stage.step:
        partition = PartitionScene(stage.working, hides_dise=True)
        return Slide(
            stage.scene(), case="ask", partition=partition, question=asking.tie(stage.working)
        )
    return _orders(stage, "dise")


def _orders(stage: Stage, bound: str) -> Slide:
    workings = [work_out(stage.graph, order, stage.k) for order in permutations(stage.S)]
    ubs, cursor = [each.ub[bound] for each in workings], stage.cursor(workings)
    rows = tuple(
        Row(
            (spaced(each.S), ub, bar(ub, max(ubs))),
            Role.PICKED if ub == min(ubs) else Role.CANDIDATE,
        )
        for each, ub in zip(workings, ubs, strict=True)
    )
    table = Table(
        f"Every order of S · k = {stage.k}", ("order", BOUNDS[bound].title, ""), rows, cursor
    )
    partition = workings[cursor].partitions[bound]
    facts = {**facts_of(workings[cursor]), "parts": _spelled(partition)}
    facts |= {"least": min(ubs), "greatest": max(ubs)}
    first = partition.parts[0]
    return Slide(stage.scene(first.members, first.owner), facts, table=table)


def rivals(stage: Stage) -> Slide:
    working = stage.working
    partitions = {BOUNDS[name].title: working.partitions[name] for name in ("dise", "pub", "col")}
    partitions["best partition"] = best_partition(working)
    ubs = {name: len(stage.S) + each.total for name, each in partitions.items()}
    ubs["true optimum"], cursor = stage.optimum(stage.S), stage.cursor(list(partitions))
    rows = tuple(
        Row(
            (name, ub, bar(ub, max(ubs.values()))),
            Role.CANDIDATE if name in partitions else Role.BEST,
        )
        for name, ub in ubs.items()
    )
    table = Table(f"The bounds · k = {stage.k}", ("", "size", ""), rows, cursor)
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
