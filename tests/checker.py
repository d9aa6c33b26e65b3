"""Audits a whole search from its explanations alone, as a sceptical reader would.

It rebuilds each node's candidates from its parent, redoes every rule's arithmetic, and makes
sure that the branches cover all that the bound did not. Passing it proves the result optimal.
"""

from dataclasses import dataclass

import naive


@dataclass
class Open:
    node: int
    S: tuple
    kept: list
    moves: list


def audit(near, search, brute_force=True):
    """Returns the explanations of all nodes."""
    e = search.explain(0)
    k, lb, explanations = e.k, e.lb, [e]
    assert naive.is_kplex(near, e.solution, k) and len(e.solution) == lb
    graph = naive.reduced(near, k, lb)
    assert set(e.C) == set(graph)
    if set(e.awaited) <= set(graph):
        assert e.C[: len(e.awaited)] == e.awaited
        assert (e.singles, e.B) == (e.C[:lb], e.C[lb:])
    else:
        assert (e.reason, e.B) == ("lost required", ())
    order = {v: i for i, v in enumerate(e.C)}
    stack = [opened(e)]
    while e := search.step():
        explanations.append(e)
        assert (e.node, e.lb) == (len(explanations) - 1, lb)
        while not stack[-1].moves:
            stack.pop()
        parent = stack[-1]
        assert (e.parent, (e.vertex, e.joined)) == (parent.node, parent.moves.pop(0))
        assert parent.S + (e.vertex,) * e.joined == e.S
        arriving = sorted(set(parent.kept) - {e.vertex}, key=order.get)
        parent.kept.append(e.vertex)
        check_node(near, graph, e, arriving)
        if brute_force and e.verdict != "improved":
            check_nothing_lost(graph, e, arriving)
        if e.local_round:
            assert e.options.uses("local-search") and e.verdict != "improved"
            assert naive.is_kplex(near, e.solution, k) and len(set(e.solution)) > lb
        if e.verdict == "improved" or e.local_round:
            lb = len(e.solution)
            if e.options.inprocessing:
                graph = naive.reduced(near, k, lb)
            if e.options.inprocessing or e.local_round:
                root = stack[0]
                moves = [move for move in root.moves if move[0] in graph]
                stack = [Open(0, (), [v for v in root.kept if v in graph], moves)]
        else:
            stack.append(opened(e))
    assert not any(each.moves for each in stack)
    assert len(search.best) == lb
    return explanations


def opened(e):
    moves = [(v, True) for v in e.B] + [(v, False) for v in e.B if e.pivot]
    return Open(e.node, e.S, [v for v in e.C if v not in e.B], moves)


def check_nothing_lost(graph, e, arriving):
    S = (*e.S, *e.awaited)
    if not (set(e.awaited) <= set(arriving) and naive.is_kplex(graph, S, e.k)):
        return
    best = naive.best_size(graph, e.k, S, [v for v in arriving if v not in S])
    if best > e.lb:
        assert e.verdict == "branched"
        assert naive.best_size(graph, e.k, S, [v for v in e.C if v not in S]) == best


def check_node(original, graph, e, arriving):
    k, S = e.k, e.S
    assert naive.is_kplex(graph, S, k)
    assert e.delta == tuple(len(naive.misses(graph, v, S)) for v in S)
    assert e.overlapped == {u: tuple(v for v in e.C if v not in graph[u]) for u in S}
    for u in S:
        for v in naive.misses(graph, u, [*S, *e.C]):
            assert (frozenset((u, v)) in e.reduced_edges) == (v in original[u])
    if not e.C and not e.drops and e.reason in ("degree", "reach"):
        return check_root_ruled_out(graph, e, arriving)
    assert list(e.C) == replay_drops(graph, e, arriving)
    assert all(naive.is_kplex(graph, [*S, v], k) for v in e.C)
    for bound in e.partitions:
        parts, left, _ = naive.picks(graph, k, S, e.C, bound, len(e.C))
        assert e.ub[bound] == len(S) + len(left) + sum(cost for *_, cost in parts)
        _, left, spare = naive.picks(graph, k, S, e.C, bound, e.lb - len(S))
        assert e.would_prune(bound) == (len(left) <= max(spare, 0))

    if len(S) > e.lb:
        assert (e.verdict, e.solution, e.C) == ("improved", S, ()) and not e.awaited
    elif e.reason == "required":
        assert set(e.awaited) <= set(e.C) and e.awaited[:1] == e.B
    elif e.reason == "lost required":
        assert not set(e.awaited) <= set(e.C)
    elif e.reason == "degree":
        member, degree = e.weak_member
        assert member in S and degree == len(graph[member] & {*S, *e.C}) <= e.lb - k
    elif e.reason == "pool":
        pool, losses = pooled(graph, e, e.C)
        used = sum(sorted(losses.values())[: e.beta + 1])
        assert (e.ruling.numbers["used"], e.ruling.numbers["pool"]) == (used, pool) and used > pool
    elif e.reason == "no candidates":
        assert not e.C
    else:
        check_partition(graph, e)
    assert (e.verdict == "branched") == bool(e.B)
    return None


def check_root_ruled_out(graph, e, arriving):
    (root,) = e.S
    if e.reason == "degree":
        assert e.weak_member == (root, len(graph[root] & set(arriving)))
        assert e.weak_member[1] <= e.lb - e.k
    else:
        assert root not in peeled_ball(graph, e, arriving)


def peeled_ball(graph, e, arriving):
    ball = set(e.S)
    for _ in range(e.ball.radius):
        ball |= {v for u in ball for v in graph[u] if v in arriving}
    assert len(ball) == e.ball.size
    while weak := {v for v in ball if len(graph[v] & ball) <= e.lb - e.k}:
        ball -= weak
    assert len(ball) == e.ball.kept
    return ball


def replay_drops(graph, e, arriving):
    k, S, C, drops = e.k, e.S, list(arriving), list(e.drops)
    if len(S) == 1 and e.parent == 0:
        C = replay_gathering(graph, e, C, drops)
    earlier = []
    for drop in drops:
        v, n, everyone = drop.vertex, drop.numbers, {*S, *C}
        earlier.append(list(C))
        if drop.rule == "loss":
            assert n["loss"] == len(naive.misses(graph, v, S)) >= k
        elif drop.rule == "saturated":
            assert v not in graph[drop.member]
            assert len(naive.misses(graph, drop.member, S)) == k - 1
        elif drop.rule == "property 2":
            assert len(S) == 2
            check_cone(graph, e, drop, everyone)
        elif drop.rule == "degree":
            assert n["degree"] == len(graph[v] & everyone) == n["ub"] - k <= e.lb - k
        elif drop.rule == "pool":
            # One pass drops several against the same pool, and a later pass starts afresh.
            assert any(is_over_the_pool(graph, e, drop, before) for before in earlier)
        elif drop.rule == "pairs":
            assert drop.member in S
            rooms = [k - 1 - len(naive.misses(graph, u, [*S, v])) for u in (v, drop.member)]
            common = len(graph[v] & graph[drop.member] & set(C))
            assert (n["common"], n["room"]) == (common, sum(rooms))
            assert n["ub"] == len(S) + 1 + common + sum(rooms) <= e.lb
        else:
            assert drop.rule == "look-ahead"
            assert n["ub"] == bound_with(graph, e, v, drop.parts, C) <= e.lb
        assert drop.rule in ("loss", "saturated", "property 2") or e.options.uses(drop.rule)
        C.remove(v)
    return C


def pooled(graph, e, C):
    """The room of the members that are short of it, and how many of them each candidate misses."""
    crowded = [u for u in e.S if len(naive.misses(graph, u, C)) > e.room(u)]
    return sum(map(e.room, crowded)), {v: len(naive.misses(graph, v, crowded)) for v in C}


def is_over_the_pool(graph, e, drop, C):
    pool, losses = pooled(graph, e, C)
    loss = losses.pop(drop.vertex)
    others = sum(sorted(losses.values())[: e.beta])
    numbers = [drop.numbers[name] for name in ("loss", "others", "pool")]
    return numbers == [loss, others, pool] and loss + others > pool


def replay_gathering(graph, e, C, drops):
    """A root vertex's first filters count in rounds, and skip those out of sight."""
    (root,) = e.S
    neighbours = graph[root] & set(C)
    while drops and drops[0].rule == "peel":
        weak = {v for v in neighbours if len(graph[v] & neighbours) <= e.lb - 2 * e.k}
        assert weak == {drop.vertex for drop in drops[: len(weak)]} != set()
        for _ in weak:
            check_cone(graph, e, drops.pop(0), neighbours)
        neighbours -= weak
        C = [v for v in C if v not in weak]
    while drops and drops[0].rule == "property 2":
        check_cone(graph, e, drops[0], neighbours)
        C.remove(drops.pop(0).vertex)
    unreached = set(C) - set(e.C) - {drop.vertex for drop in drops}
    assert len(unreached) == e.unreached
    if e.ball:
        assert not unreached & peeled_ball(graph, e, C)
    elif unreached:
        assert 2 * e.k - 2 <= e.lb
        assert not any(v in neighbours or graph[v] & neighbours for v in unreached)
    return [v for v in C if v not in unreached]


def check_cone(graph, e, drop, among):
    cone = len(graph[drop.vertex] & graph[drop.member] & among)
    ub = cone + 2 * e.k - (0 if drop.vertex in graph[drop.member] else 2)
    assert drop.member in e.S
    assert (drop.numbers["cone"], drop.numbers["ub"]) == (cone, ub) and ub <= e.lb


def bound_with(graph, e, v, parts, C):
    R, ub = set(C), len(e.S) + 1
    for part in parts:
        members = set(part.members)
        if part.rule:
            check_part_of_a_rule(graph, e, part)
        elif part.owner is None:
            assert part.cost == e.k and not any(graph[u] & members for u in members)
        else:
            assert part.cost == e.room(part.owner) and not graph[part.owner] & members
        ub += part.cost - (part.owner is not None and v not in graph[part.owner])
        R -= members
    allowance = e.k - 1 - len(naive.misses(graph, v, e.S))
    return ub + len(graph[v] & R) + min(allowance, len(naive.misses(graph, v, R)))


def check_part_of_a_rule(graph, e, part):
    centre, *others = part.members
    assert part.owner is None and e.options.uses(part.rule)
    if part.rule == "stars":
        assert not graph[centre] & set(others)
        assert part.cost == len(others) == e.k - len(naive.misses(graph, centre, e.S))
    else:
        assert naive.best_size(graph, 1, [], part.members) <= part.cost
        assert part.rule == "conflicts" or part.cost == 1


def check_partition_by_rules(graph, e):
    """The rules may choose any parts, so it is their costs and the cover that are checked."""
    taken = [v for part in e.parts for v in part.members]
    assert sorted([*taken, *e.singles, *e.B]) == sorted(e.C)
    assert sum(part.cost for part in e.parts) + len(e.singles) <= e.beta
    own, *_ = naive.picks(graph, e.k, e.S, e.C, e.options.bound, e.beta, gainful=True)
    plain = [(part.owner, part.members, part.cost) for part in e.parts if not part.rule]
    assert plain == ([] if e.options.uses("colouring") else own)
    for part in e.parts[len(plain) :]:
        check_part_of_a_rule(graph, e, part)


def check_partition(graph, e):
    if e.options.uses("colouring") or any(part.rule for part in e.parts):
        return check_partition_by_rules(graph, e)
    found = [(part.owner, part.members, part.cost) for part in e.parts]
    arguments = (graph, e.k, e.S, e.C, e.options.bound, e.lb - len(e.S))
    parts, left, spare = naive.picks(*arguments, gainful=True)
    is_tightened = any(
        map(e.options.uses, ("degree", "look-ahead", "binary", "pool", "pairs", "stars"))
    )
    if not (is_tightened and (e.pivot or len(left) <= spare)):
        parts, left, spare = naive.picks(*arguments)
    assert found == parts
    assert e.uncovered == max(0, len(left) - spare)
    if e.pivot:
        (pivot,) = e.B
        assert len(left) > spare
        ub, among_r = e.pivot
        bounds = {v: bound_with(graph, e, v, e.parts, e.C) for v in (left if among_r else e.C)}
        degrees = {v: 8 * len(graph[v] & {*e.S, *e.C}) + len(set(e.S) - graph[v]) for v in e.C}
        assert e.pivot_is_weakest == (e.options.uses("weakest") and 8 * len(e.C) <= 11 * e.beta)
        ranking = degrees if e.pivot_is_weakest else bounds
        assert ub == bounds[pivot] and ranking[pivot] == min(ranking.values())
    else:
        assert (list(e.singles), list(e.B)) == (left[:spare], left[spare:])
    return None


class Accounts:
    """Says from an audited search's explanations alone where every vertex and set must be."""

    def __init__(self, near, explanations):
        self.near, self.nodes, self.first = near, explanations, explanations[0]
        lbs = {len(e.solution) for e in explanations if e.solution}
        self.reached = {len(e.solution): e.node for e in explanations if e.solution}
        self.graphs = {lb: naive.reduced(near, self.first.k, lb) for lb in lbs}

    def graph_at(self, lb):
        return self.graphs[lb if self.first.options.inprocessing else self.first.lb]

    def path(self, e):
        return [e] if e.parent is None else [*self.path(self.nodes[e.parent]), e]

    def left_to_others(self, e):
        """The vertices of its parent's C that a node never had."""
        B = self.nodes[e.parent].B
        return set(B[B.index(e.vertex) + e.joined :])

    def answers_for(self, e, T):
        if e.parent is None:
            return True
        parent = self.nodes[e.parent]
        return set(e.S) <= T <= {*parent.S, *parent.C} - self.left_to_others(e)

    def place_of(self, e, v):
        if v not in self.graph_at(e.lb):
            return "removed", self.reached[
                min(lb for lb in self.graphs if v not in self.graphs[lb])
            ]
        for above in self.path(e)[1:]:
            if v in above.S:
                return "S", above.node
            if v in self.left_to_others(above):
                return "other branch", above.parent
            if v not in above.C:
                was_dropped = any(drop.vertex == v for drop in above.drops)
                return "filtered" if was_dropped else "unreached", above.node
        return "C", e.node

    def check_set(self, T, fate):
        e, T = self.nodes[fate.node], set(T)
        if fate.how == "found":
            assert (set(e.solution), fate.lb) == (T, e.lb)
            return
        assert len(T) <= fate.lb and all(set(each.solution) != T for each in self.nodes)
        last = [each for each in self.nodes if self.answers_for(each, T)][-1]
        if fate.how == "reduced":
            assert fate.node == self.reached[fate.lb] and set(fate.culprits) <= T
            assert not self.is_whole(fate.culprits, self.graph_at(fate.lb))
            assert e.node == 0 or self.is_whole(T, self.graph_at(e.lb))
            assert e.node == 0 or last.node == 0 or last.node > e.node
            return
        assert self.is_whole(T, self.graph_at(last.lb))
        is_kept, needs_branch = {*last.S, *last.C} >= T, bool(T & set(last.B) or last.pivot)
        if fate.how == "cut off":
            assert is_kept and needs_branch and last in self.path(e)[1:]
            assert e.local_round or (e.options.inprocessing and e.verdict == "improved")
            assert fate.lb == len(e.solution) > e.lb
            return
        assert (fate.node, fate.lb) == (last.node, last.lb)
        dropped = [drop.vertex for drop in e.drops if drop.vertex in T]
        if fate.how == "filtered":
            assert fate.culprits == (dropped[0],)
        elif fate.how == "unreached":
            (v,) = fate.culprits
            assert v in T and e.unreached and self.place_of(e, v) == ("unreached", e.node)
        elif fate.how == "pruned":
            assert e.verdict == "pruned" and not dropped and (is_kept or not e.unreached)
        else:
            assert (fate.how, e.verdict) == ("covered", "branched") and is_kept and not needs_branch

    def is_whole(self, T, graph):
        return all(v in graph and self.near[v] & set(T) <= graph[v] for v in T)
