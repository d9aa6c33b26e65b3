"""The slides of chapter 6: the budget β, how it is spent, and the branches that are left."""

from dataclasses import replace

from kplex.explain.node_facts import Part
from kplex.text import braced, counted, listed, named
from kplex_explorer.pictures.argument import ArgumentScene
from kplex_explorer.pictures.graph_scene import picks_by_vertex
from kplex_explorer.pictures.roles import Role
from kplex_explorer.pictures.ruler import Ruler, RulerBar
from kplex_explorer.pictures.table import TableScene, TableSceneRow
from kplex_explorer.teaching.lesson import questions
from kplex_explorer.teaching.lesson.page_graph import PageGraph, facts_of
from kplex_explorer.teaching.lesson.pages import Slide
from kplex_explorer.teaching.questions.on_budget import beta_of, singles_bought
from kplex_explorer.teaching.vertex_standing import spaced


def budget(page: PageGraph) -> Slide:
    """Asks for β, then shows it on the ruler."""
    slide = _after_picks(page, ())
    return slide if page.step else replace(slide, question=beta_of(page.node))


def spending(page: PageGraph) -> Slide:
    """Asks for each pick, and then for the singles, before β pays for them."""
    parts, singles = page.node.parts, page.node.singles
    done = parts[: page.step]
    left = page.node.beta - sum(part.cost for part in done)
    question = None
    if done != parts:
        question = questions.pick(page.working, done, parts[len(done)], left)
    elif singles and page.step == len(parts):
        question = singles_bought(page.node)
    slide = _after_picks(page, done)
    if question and not page.step:
        return replace(slide, question=question)
    if question:
        last = done[-1]
        said = f"{last.name} covers {listed(last.members)} for {last.cost}. β has {left} left."
    else:
        too_costly = [p for p in page.working.parts_after(done) if p.cost > left][:1]
        said = "".join(f"{p.name} costs {p.cost}, and β has only {left} left. " for p in too_costly)
        said += (
            f"The last {left} buys {_singles(page)}; any other unpaid one would do as well."
            if singles
            else f"β has paid for {_bought(page)}."
        )
    return replace(slide, facts={**slide.facts, "sentence": said}, note="always", question=question)


def branching(page: PageGraph) -> Slide:
    """Asks for the vertices of B, then shows them."""
    if not page.step and page.working.C:
        return replace(_after_picks(page, page.node.parts), question=questions.name_B(page.node))
    return _with_B(page)


def size_of_B(page: PageGraph) -> Slide:
    """Asks for |B| with no pick in view, then shows B."""
    if not page.step:
        return replace(_after_picks(page, ()), question=questions.size_of_B(page.node))
    return _with_B(page)


def branches(page: PageGraph) -> Slide:
    """Asks which branch covers a set, then shows the candidates that each is offered."""
    slide, B = _with_B(page), page.node.B
    paid = tuple(v for v in page.working.C if v not in B)
    rows = tuple(
        TableSceneRow(
            (f"S + {named(v)}", spaced((*paid, *B[:place])), spaced(B[place + 1 :])), Role.BRANCH
        )
        for place, v in enumerate(B)
    )
    header = ("branch", "is offered", "not")
    table = TableScene("Who may join, before filtering", header, rows)
    facts = {**slide.facts, "first": B[0], "last": B[-1]}
    if not page.step:
        return Slide(slide.scene, facts, question=questions.which_branch(B))
    return Slide(slide.scene, facts, table=table)


def _singles(page: PageGraph) -> str:
    singles = page.node.singles
    return f"the single{'s' * (len(singles) > 1)} {listed(singles)}"


def _bought(page: PageGraph) -> str:
    names = [part.name for part in page.node.parts]
    return listed([*names, _singles(page)] if page.node.singles else names) or "nothing"


def _after_picks(page: PageGraph, picks: tuple[Part, ...]) -> Slide:
    """The slide after `picks`, which gives away nothing of those to come."""
    bar = RulerBar.of("dise", page.working, picks, is_final=False, is_secret=True)
    ruler = Ruler(page.lb, (bar,), page.lb)
    partition = ArgumentScene(page.working, picks, hides_dise=True, ruler=ruler)
    B, taken = page.node.B, picks_by_vertex(picks)
    facts = {**facts_of(page.working), "lb": page.lb, "beta": page.node.beta, "B": braced(B)}
    facts |= {"bought": _bought(page), "branches": counted(len(B), "branch", "branches")}
    return Slide(replace(page.scene(tuple(taken)), parts=taken), facts, partition=partition)


def _with_B(page: PageGraph) -> Slide:
    """The slide once β is spent, with the singles and B."""
    parts, singles, B = page.node.parts, page.node.singles, page.node.B
    slide = _after_picks(page, parts)
    assert slide.scene
    bar = RulerBar.of("dise", page.working, parts)
    ruler = Ruler(page.lb, (bar,), bar.total)
    partition = ArgumentScene(
        page.working, parts, singles=singles, B=B, plan=parts, ruler=ruler, is_decided=True
    )
    scene = replace(slide.scene, roles={**slide.scene.roles, **dict.fromkeys(B, Role.BRANCH)})
    return Slide(scene, slide.facts, "always" if B else "pruned", partition=partition)
