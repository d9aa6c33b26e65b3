"""Chapter 6: the budget, how it is spent, and the branches that are left."""

from dataclasses import replace

from kplex.explain.node_facts import Part
from kplex.text import braced, counted, listed, named
from kplex_explorer.pictures.argument import ArgumentScene
from kplex_explorer.pictures.graph_scene import picks_by_vertex
from kplex_explorer.pictures.roles import Role
from kplex_explorer.pictures.ruler import Ruler, RulerBar
from kplex_explorer.pictures.table import SceneRow, TableScene
from kplex_explorer.teaching.lesson import questions
from kplex_explorer.teaching.lesson.page_graph import PageGraph, facts_of
from kplex_explorer.teaching.lesson.pages import Slide
from kplex_explorer.teaching.questions.on_budget import beta_of, singles_bought
from kplex_explorer.teaching.questions.question import Question
from kplex_explorer.teaching.vertex_standing import spaced


def budget(stage: PageGraph) -> Slide:
    slide = _after(stage, ())
    return slide if stage.step else replace(slide, case="ask", question=beta_of(stage.node))


def spending(stage: PageGraph) -> Slide:
    """Each purchase is asked for before it is made."""
    parts, singles = stage.node.parts, stage.node.singles
    done = parts[: stage.step]
    left = stage.node.beta - sum(part.cost for part in done)
    question: Question | None
    if done != parts:
        question = questions.pick(stage.working, done, parts[len(done)], left)
    else:
        question = singles_bought(stage.node) if singles and stage.step == len(parts) else None
    if question and not stage.step:
        return replace(_after(stage, done), case="ask", question=question)
    if question:
        last = done[-1]
        said = f"{last.name} covers {listed(last.members)} for {last.cost}. β has {left} left."
    else:
        dear = [p for p in stage.working.parts_after(done) if p.cost > left][:1]
        said = "".join(f"{p.name} costs {p.cost}, and β has only {left} left. " for p in dear)
        said += (
            f"The last {left} buys {_singles(stage)}; any other unpaid one would do as well."
            if singles
            else f"β has paid for {_bought(stage)}."
        )
    slide = _after(stage, done)
    return replace(slide, facts={**slide.facts, "sentence": said}, question=question)


def branching(stage: PageGraph) -> Slide:
    if not stage.step and stage.working.C:
        return replace(
            _after(stage, stage.node.parts), case="ask", question=questions.name_B(stage.node)
        )
    return _decided(stage)


def unaided(stage: PageGraph) -> Slide:
    if not stage.step:
        return replace(_after(stage, ()), case="ask", question=questions.size_of_B(stage.node))
    return _decided(stage)


def dividing(stage: PageGraph) -> Slide:
    slide, B = _decided(stage), stage.node.B
    paid = tuple(v for v in stage.working.C if v not in B)
    rows = tuple(
        SceneRow(
            (f"S + {named(v)}", spaced((*paid, *B[:place])), spaced(B[place + 1 :])), Role.BRANCH
        )
        for place, v in enumerate(B)
    )
    header = ("branch", "is offered", "not")
    table = TableScene("Who may join, before filtering", header, rows)
    facts = {**slide.facts, "first": B[0], "last": B[-1]}
    if not stage.step:
        return Slide(slide.scene, facts, "ask", question=questions.which_branch(B))
    return Slide(slide.scene, facts, table=table)


def _singles(stage: PageGraph) -> str:
    singles = stage.node.singles
    return f"the single{'s' * (len(singles) > 1)} {listed(singles)}"


def _bought(stage: PageGraph) -> str:
    names = [part.name for part in stage.node.parts]
    return listed([*names, _singles(stage)] if stage.node.singles else names) or "nothing"


def _after(stage: PageGraph, picks: tuple[Part, ...]) -> Slide:
    """Tells nothing of the purchases to come."""
    bar = RulerBar.of("dise", stage.working, picks, is_final=False, is_secret=True)
    ruler = Ruler(stage.lb, (bar,), stage.lb)
    partition = ArgumentScene(stage.working, picks, hides_dise=True, ruler=ruler)
    B, taken = stage.node.B, picks_by_vertex(picks)
    facts = {**facts_of(stage.working), "lb": stage.lb, "beta": stage.node.beta, "B": braced(B)}
    facts |= {"bought": _bought(stage), "branches": counted(len(B), "branch", "branches")}
    return Slide(replace(stage.scene(tuple(taken)), parts=taken), facts, partition=partition)


def _decided(stage: PageGraph) -> Slide:
    parts, singles, B = stage.node.parts, stage.node.singles, stage.node.B
    slide = _after(stage, parts)
    assert slide.scene
    bar = RulerBar.of("dise", stage.working, parts)
    ruler = Ruler(stage.lb, (bar,), bar.total)
    partition = ArgumentScene(
        stage.working, parts, singles=singles, B=B, plan=parts, ruler=ruler, is_decided=True
    )
    scene = replace(slide.scene, roles={**slide.scene.roles, **dict.fromkeys(B, Role.BRANCH)})
    return Slide(scene, slide.facts, "always" if B else "pruned", partition=partition)
