"""The slides of chapters 3, 4, 5 and 8: pruning, PUB, DisePUB, COL, and how they compare."""

from dataclasses import replace
from itertools import permutations

from kplex.explain.best_partition import best_partition
from kplex.explain.custom_node import bounds_for
from kplex.explain.node_facts import Part, Partition
from kplex.explain.sentences import pick_sentence
from kplex.options import BOUNDS
from kplex.text import braced, listed
from kplex_explorer.pictures.argument import ArgumentScene
from kplex_explorer.pictures.roles import Role
from kplex_explorer.pictures.table import TableScene, TableSceneRow, bar
from kplex_explorer.teaching.lesson import questions
from kplex_explorer.teaching.lesson.page_graph import PageGraph, facts_of
from kplex_explorer.teaching.lesson.pages import Slide
from kplex_explorer.teaching.questions.on_parts import bound_of, dise_of, row_of
from kplex_explorer.teaching.vertex_standing import spaced


def pruning(page: PageGraph) -> Slide:
    """Asks which lb prunes S, then shows the verdict for each lb."""
    ub = len(page.S) + len(page.working.C)
    if not page.step:
        return Slide(page.scene(), question=questions.lb_to_prune(page.working))
    lbs = range(page.optimum(page.S) - 1, ub + 2)
    rows = tuple(
        TableSceneRow((lb, ub, "yes", "prune"), Role.PICKED)
        if ub <= lb
        else TableSceneRow((lb, ub, "no", "search on"))
        for lb in lbs
    )
    cursor = page.cursor(lbs)
    table = TableScene("If the best so far were…", ("lb", "ub", "ub ≤ lb?", ""), rows, cursor)
    facts = {**facts_of(page.working), "lb": lbs[cursor]}
    return Slide(page.scene(), facts, "pruned" if ub <= lbs[cursor] else "open", table)


def colours(page: PageGraph) -> Slide:
    """Asks for COL, then shows the cost of each independent set."""
    parts = page.working.partitions["col"].parts
    title, header = f"Groups with no edge inside · k = {page.k}", ("group", "cost")
    if not page.step:
        table = TableScene(
            title, header, tuple(TableSceneRow((spaced(p.members), "?")) for p in parts)
        )
        return Slide(page.scene(), table=table, question=questions.col(page.working))
    rows = tuple(
        TableSceneRow(
            (spaced(p.members), f"min({page.k}, {len(p.members)}) = {p.cost}"), Role.CANDIDATE
        )
        for p in parts
    )
    table = TableScene(title, header, rows, cursor := page.cursor(parts))
    return Slide(page.scene(parts[cursor].members), facts_of(page.working), table=table)


def parts(page: PageGraph) -> Slide:
    """Asks for one member's π, then shows each member's whole π."""
    whole = page.working.parts_after(())
    if not page.step:
        owner = whole[page.cursor(whole)].owner
        question = replace(
            row_of(page.working, owner), prompt=f"Mark each candidate in π({owner})."
        )
        return Slide(page.scene(), question=question)
    return _parts_slide(page, "Each member's part", whole)


def parts_in_order(page: PageGraph) -> Slide:
    """Asks for PUB, then shows its partition."""
    working = page.working
    if not any(working.overlapped.values()):
        return Slide(page.scene(), facts_of(working), "no_parts")
    if not page.step:
        rows = tuple(
            TableSceneRow((u, spaced(working.overlapped[u]), working.room(u))) for u in page.S
        )
        table = TableScene("Before anything is taken", ("member", "misses in C", "room"), rows)
        return Slide(
            page.scene(), facts_of(working), table=table, question=bound_of(working, "pub")
        )
    return _parts_slide(page, "PUB's partition", working.partitions["pub"].parts)


def pub_orders(page: PageGraph) -> Slide:
    return _orders(page, "pub")


def overlap(page: PageGraph) -> Slide:
    """Asks for up to two rows of Π′, then shows the candidates that rows share."""
    working = page.working
    if not (owners := [u for u in page.S if working.overlapped[u]]):
        return Slide(page.scene(), facts_of(working), "no_parts")
    rows = list(dict.fromkeys((owners[0], owners[-1])))
    if page.step < len(rows):
        return Slide(page.scene(), question=row_of(working, rows[page.step]))
    partition = ArgumentScene(working, hides_dise=True)
    shared = tuple(v for v in working.C if partition.missed_by.get(v, 0) > 1)
    facts = {"shared": listed(shared)}
    return Slide(page.scene(), facts, "always" if shared else "apart", partition=partition)


def dises(page: PageGraph) -> Slide:
    """Asks for one part's dise, then shows them all."""
    parts = page.working.parts_after(())
    if not page.step:
        partition = ArgumentScene(page.working, hides_dise=True)
        question = dise_of(page.working, parts[-1])
        return Slide(page.scene(), partition=partition, question=question)
    sums = ", ".join(f"{p.name} {len(p.members)}/{p.cost} = {p.dise:.3g}" for p in parts)
    return Slide(page.scene(), {"sums": sums}, partition=ArgumentScene(page.working))


def picking(page: PageGraph) -> Slide:
    """Asks for each of DisePUB's picks before it is made, and then for the bound."""
    working, facts = page.working, dict(facts_of(page.working))
    parts = working.partitions["dise"].parts
    if not parts:
        return Slide(page.scene(), facts, "no_parts")
    if page.step > len(parts):
        facts["optimum"] = page.optimum(page.S)
        return Slide(page.scene(), facts, "done", partition=ArgumentScene(working, parts))
    done = parts[: page.step]
    partition = ArgumentScene(working, done, hides_dise=True)
    to_come = parts[page.step :]
    question = questions.pick(working, done, to_come[0]) if to_come else bound_of(working, "dise")
    if not done:
        return Slide(page.scene(), facts, partition=partition, question=question)
    facts["sentence"] = pick_sentence(working, done[-1], "dise")
    scene = page.scene(done[-1].members, done[-1].owner, len(done) - 1)
    return Slide(scene, facts, "always", partition=partition, question=question)


def compared(page: PageGraph) -> Slide:
    """Shows |S| + |C|, PUB and DisePUB beside the largest k-plex found."""
    ubs = {"|S| + |C|": len(page.S) + len(page.working.C)}
    ubs |= {BOUNDS[name].title: page.working.ub[name] for name in ("pub", "dise")}
    optimum = page.optimum(page.S)
    table = _bounds_table(page, ubs, "largest found", optimum)
    return Slide(page.scene(), {**facts_of(page.working), "optimum": optimum}, table=table)


def dise_orders(page: PageGraph) -> Slide:
    """Asks which parts tie, then shows DisePUB for every order of S."""
    if not page.step:
        partition = ArgumentScene(page.working, hides_dise=True)
        return Slide(page.scene(), partition=partition, question=questions.tie(page.working))
    return _orders(page, "dise")


def partitions_compared(page: PageGraph) -> Slide:
    """Shows each bound's partition beside the best one and the optimum."""
    working = page.working
    partitions = {BOUNDS[name].title: working.partitions[name] for name in ("dise", "pub", "col")}
    partitions["best partition"] = best_partition(working)
    ubs = {name: len(page.S) + each.total for name, each in partitions.items()}
    cursor = page.cursor(list(partitions))
    table = replace(_bounds_table(page, ubs, "true optimum", page.optimum(page.S)), cursor=cursor)
    name, partition = list(partitions.items())[cursor]
    facts = {**facts_of(working), "name": name, "ub": ubs[name]}
    return _partition_slide(page, partition, facts, table)


def _parts_slide(page: PageGraph, title: str, parts: tuple[Part, ...]) -> Slide:
    working, cursor = page.working, page.cursor(parts)
    rows = tuple(
        TableSceneRow((p.name, spaced(p.members), working.room(p.owner), p.cost), Role.CANDIDATE)
        for p in parts
    )
    table = TableScene(title, ("part", "holds", "room", "cost"), rows, cursor)
    part = parts[cursor]
    facts = {**facts_of(working), "owner": part.owner, "room": working.room(part.owner)}
    facts |= {"members": listed(part.members), "cost": part.cost}
    return Slide(page.scene(part.members, part.owner), facts, table=table)


def _bounds_table(page: PageGraph, ubs: dict[str, int], best_name: str, best: int) -> TableScene:
    """A bar for each bound, and a last one for the size of the best k-plex."""
    sizes = [(*row, Role.CANDIDATE) for row in ubs.items()] + [(best_name, best, Role.BEST)]
    rows = tuple(
        TableSceneRow((name, n, bar(n, max(ubs.values()))), role) for name, n, role in sizes
    )
    return TableScene(f"The bounds · k = {page.k}", ("", "size", ""), rows)


def _orders(page: PageGraph, bound: str) -> Slide:
    """The bound for every order of S."""
    workings = [bounds_for(page.graph, order, page.k) for order in permutations(page.S)]
    ubs, cursor = [each.ub[bound] for each in workings], page.cursor(workings)
    least, greatest = min(ubs), max(ubs)
    roles = dict.fromkeys(ubs, Role.CANDIDATE) | {least: Role.PICKED}
    rows = tuple(
        TableSceneRow((spaced(each.S), ub, bar(ub, greatest)), roles[ub])
        for each, ub in zip(workings, ubs, strict=True)
    )
    header = ("order", BOUNDS[bound].title, "")
    table = TableScene(f"Every order of S · k = {page.k}", header, rows, cursor)
    facts = {**facts_of(workings[cursor]), "least": least, "greatest": greatest}
    return _partition_slide(page, workings[cursor].partitions[bound], facts, table)


def _partition_slide(
    page: PageGraph, partition: Partition, facts: dict[str, object], table: TableScene
) -> Slide:
    """A slide that lights a partition's first part, and spells out all of them as `$parts`."""
    parts = "; ".join(
        f"{'' if part.owner is None else part.name + ' = '}{braced(part.members)} costs {part.cost}"
        for part in partition.parts
    )
    first = partition.parts[0]
    return Slide(page.scene(first.members, first.owner), {**facts, "parts": parts}, table=table)
