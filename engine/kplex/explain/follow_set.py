"""Follows a set of vertices down the search tree, to the node that finds it or rules it out."""

from collections.abc import Generator, Iterable

from kplex.errors import InputError
from kplex.explain import sentences
from kplex.explain.explain_node import explain
from kplex.explain.explanation import Explanation
from kplex.explain.fates import FateFinder, Removal
from kplex.explain.node_facts import Vertex, Vertices
from kplex.explain.vertex_facts import How, SetFate
from kplex.explain.whereabouts import node_reaching
from kplex.explain.why_no_kplex import refusal
from kplex.kernel import codes
from kplex.kernel.state import B_ROW, C_ROW, S_ROW, TO_EXCLUDE
from kplex.rules import RULES
from kplex.stepping.moves import TimelineMoves
from kplex.stepping.outline import TreeOutline
from kplex.stepping.timeline import Breakpoints, Timeline
from kplex.stepping.workspace import elements
from kplex.text import listed, named

Following = Generator[None, None, SetFate]


def follow(timeline: Timeline, outline: TreeOutline, vertices: Iterable[Vertex]) -> Following:
    """Move the timeline to the node that settles a set, and return the set's `SetFate`.

    It yields now and then, so that the caller can stay responsive. For a set that is no k-plex, the
    timeline does not move.
    """
    members = tuple(dict.fromkeys(vertices))
    if not members:
        raise InputError("the set names no vertex")
    graph, options = timeline.instance.graph, timeline.instance.options
    if refused := refusal(graph, members, options.k, f"This set is no {options.k}-plex"):
        return refused
    if lacking := [v for v in options.containing if v not in members]:
        raise InputError(f"this search is only for sets that hold {listed(lacking)}")
    if avoided := [v for v in options.avoiding if v in members]:
        raise InputError(f"this search is only for sets without {listed(avoided)}")
    return (yield from _SetFollower(timeline, outline, members).from_the_root())


class _SetFollower:
    """Takes, from the root down, the one branch at each node that could lead to a given k-plex."""

    def __init__(self, timeline: Timeline, outline: TreeOutline, members: Vertices) -> None:
        self._timeline, self._outline = timeline, outline
        self._moves = TimelineMoves(timeline, outline)
        self._instance, self._members = timeline.instance, members
        self._ranks = {self._instance.rank(v) for v in members}

    def from_the_root(self) -> Following:
        """Follow the set into the root's branch on its outermost vertex, if it lasts until then."""
        timeline, instance = self._timeline, self._instance
        lb, outermost = instance.first_lb, max(self._ranks)
        if set(self._members) == set(instance.solution(lb)):
            yield from self._moves.go_to(0)
            return self._fate("found", lb, f"is the first solution, and so sets lb to {lb}.")
        removal = self._removal_by(lb)
        if not removal and outermost < instance.first_root():
            yield from self._moves.go_to(0)
            how: How = "covered" if timeline.outcome == codes.BRANCHED else "pruned"
            why = f"lies among the {lb:,} innermost vertices, so the root needs no branch for it."
            return self._fate(how, lb, why)
        while not removal:
            node = int(timeline.summaries.records.root_nodes[outermost])
            if lb < (now := timeline.lb_at(node or timeline.visited)):
                if found := (yield from self._found_locally()):
                    return found
                lb, removal = now, self._removal_by(now)
            elif node:
                return (yield from self._from(node))
            else:
                timeline.cursor.restore(timeline.frontier)
                timeline.advance(Breakpoints(rank=outermost).limits())
                yield
        yield from self._moves.go_to(node_reaching(timeline, removal.lb))
        why = f"was broken up by the reduction {self._here}: {removal}."
        return self._fate("reduced", removal.lb, why, removal.ends)

    def _found_locally(self) -> Generator[None, None, SetFate | None]:
        """The set's fate if the local search found it, after going to that node; else None."""
        instance, size = self._instance, len(self._members)
        for node, found in instance.local_search.improvements.items():
            if found.size == size and set(instance.solution(size)) == set(self._members):
                yield from self._moves.go_to(node)
                lb = self._timeline.cursor.lb
                why = (
                    f"was found by round {found.round} of the local search, after node {node:,}. "
                    f"It beat lb {lb}, and raised it to {size}."
                )
                return self._fate("found", lb, why)
        return None

    def _removal_by(self, lb: int) -> Removal | None:
        fates = FateFinder(self._instance.reduction, self._instance.reduced_at(lb))
        return fates.first_removal(sorted(self._ranks))

    def _from(self, node: int) -> Following:
        timeline = self._timeline
        while True:
            yield from self._moves.go_to(node)
            if (place := self._branch_to_take()) is None:
                return self._settled(explain(timeline.cursor))
            child = yield from self._child(node, place)
            if child is None:
                if found := (yield from self._found_locally()):
                    return found
                yield from self._moves.go_to(min(n for n in timeline.cuts if n >= node))
                lb, root = timeline.cursor.next_lb, self._instance.label(timeline.cursor.root)
                why = (
                    f"was still waiting for its branch when lb rose to {lb} {self._here}. A root "
                    f"vertex can raise lb by only 1, so the rest under {named(root)} was cut off."
                )
                return self._fate("cut off", lb, why)
            node = child
            yield

    def _branch_to_take(self) -> int | None:
        """The place of the child that covers the set, or None if this node settles it."""
        cursor = self._timeline.cursor
        S, C, B = (
            cursor.sub.ranks[elements(cursor.frame_set(cursor.depth, row))].tolist()
            for row in (S_ROW, C_ROW, B_ROW)
        )
        if self._timeline.outcome != codes.BRANCHED or not self._ranks <= {*S, *C}:
            return None
        # A branch leaves out the rest of B. The binary rule's second branch leaves out all of it.
        is_binary = cursor.frames[cursor.depth, TO_EXCLUDE] != codes.NOBODY
        places = [place for place, rank in enumerate(B) if rank in self._ranks]
        return max(places, default=len(B) if is_binary else None)

    def _child(self, node: int, place: int) -> Generator[None, None, int | None]:
        """Searches on until that child is visited. None if an improvement ends the parent first."""
        timeline, outline = self._timeline, self._outline
        while len(known := outline.children(outline.path(node))) <= place:
            if timeline.cuts and timeline.cuts[-1] >= node:
                return None
            yield from self._moves.go_to(known[-1].node if known else node + 1)
            if known:
                yield from self._moves.leave_subtree(0)
            yield
        return known[place].node

    def _settled(self, e: Explanation) -> SetFate:
        """The set's fate at a node that has no branch for it."""
        if e.verdict == "improved":
            why = f"was found {self._here}. It beat lb {e.lb}, and raised it to {e.lb + 1}."
            return self._fate("found", e.lb, why)
        lost = set(self._members).difference(e.S, e.C)
        # Later filters count on the earlier ones, so only the first loss is a reason.
        first = next((drop for drop in e.drops if drop.vertex in lost), None)
        far = lost.difference(drop.vertex for drop in e.drops) if e.unreached else set()
        if far and not (first and first.rule == "peel"):
            v = next(v for v in self._members if v in far)
            why = f"lost {named(v)} {self._here}. {sentences.unreached_sentence(e)}"
            return self._fate("unreached", e.lb, why, (v,))
        if first:
            why = f"lost {named(first.vertex)} {self._here} ({RULES[first.rule].title}): {first}."
            return self._fate("filtered", e.lb, why, (first.vertex,))
        if e.verdict == "listed":
            if others := [v for v in e.solution if v not in self._members]:
                why = f"lies inside the one listed {self._here}, which adds {listed(others)}."
                return self._fate("covered", e.lb, why)
            return self._fate("found", e.lb, f"was listed {self._here}.")
        if e.reason == "large enough":
            why = f"is the S of node {e.node:,}, and {named(e.C[0])} can join it."
            return self._fate("covered", e.lb, why)
        if e.verdict == "pruned":
            return self._fate("pruned", e.lb, f"belongs to node {e.node:,}. {e.sentence}")
        why = (
            f"belongs to node {e.node:,}, but holds no vertex of its B. The budget pays for all "
            "the other candidates, so no branch is needed for it."
        )
        return self._fate("covered", e.lb, why)

    @property
    def _here(self) -> str:
        return f"at node {self._timeline.cursor.node:,}"

    def _fate(self, how: How, lb: int, why: str, culprits: Vertices = ()) -> SetFate:
        size = len(self._members)
        sentence = f"This {self._instance.options.k}-plex of {sentences.vertices(size)} {why}"
        if how != "found" and self._instance.options.is_listing:
            fault = "not maximal" if size > lb else "too small"
            sentence += f" Nothing is lost: the set is {fault}."
        elif how != "found":
            outcome = "only ties with" if size == lb else "is smaller than"
            sentence += f" Nothing is lost: the set {outcome} the {lb:,} already found."
        return SetFate(self._members, True, how, self._timeline.cursor.node, lb, sentence, culprits)
