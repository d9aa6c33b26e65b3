"""Slow, obvious twins of the engine, written on Python sets. They share no code with it."""

import random
from fractions import Fraction
from itertools import combinations

from kplex import Graph


def random_adjacency(seed, most=11, least=1):
    rng = random.Random(seed)
    n = rng.randint(least, most)
    density = rng.choice([0.1, 0.2, 0.3, 0.45, 0.6, 0.75, 0.9])
    return adjacency(range(n), [e for e in combinations(range(n), 2) if rng.random() < density])


def adjacency(vertices, edges):
    near = {v: set() for v in vertices}
    for u, v in edges:
        near[u].add(v)
        near[v].add(u)
    return near


def adjacency_of(graph):
    return adjacency(graph.labels, graph.edges())


def graph_of(near):
    return Graph.from_edges(((u, v) for u in near for v in near[u]), near)


def misses(near, v, S):
    return set(S) - near[v] - {v}


def is_kplex(near, S, k):
    return len(set(S)) == len(S) and all(len(misses(near, v, S)) < k for v in S)


def best_size(near, k, S=(), C=None):
    """The largest k-plex between S and S ∪ C, by trying every one."""
    C = [v for v in (near if C is None else C) if v not in S and is_kplex(near, [*S, v], k)]
    best = len(S)
    while len(S) + len(C) > best:
        v = C.pop()
        best = max(best, best_size(near, k, [*S, v], C))
    return best


def kplexes(near, k, S=()):
    """Every k-plex that S grows into by later vertices."""
    for v in near:
        if (not S or v > S[-1]) and is_kplex(near, [*S, v], k):
            yield (*S, v)
            yield from kplexes(near, k, (*S, v))


def random_kplex(near, k, rng):
    S = []
    for v in rng.sample(list(near), rng.randint(1, len(near))):
        if is_kplex(near, [*S, v], k):
            S.append(v)
    return S[: rng.randint(1, len(S))]


def reduced(near, k, lb):
    near = {v: set(others) for v, others in near.items()}
    while True:
        weak = {v for v in near if len(near[v]) <= lb - k}
        smaller = {
            v: {u for u in near[v] - weak if len(near[u] & near[v]) > lb - 2 * k}
            for v in near
            if v not in weak
        }
        if smaller == near:
            return near
        near = smaller


def picks(near, k, S, C, bound, budget, gainful=False):
    """The (owner, members, cost) that a bound takes from C, which is in degeneracy order."""
    left, taken = list(C), []

    def part(owner):
        members = [v for v in left if v not in near[owner]]
        return owner, members, min(len(members), k - 1 - len(misses(near, owner, S)))

    def fits(each):
        return each[2] <= budget and len(each[1]) > (each[2] if gainful else 0)

    def choices():
        if bound == "pub":
            yield from filter(fits, map(part, S))
        while bound == "dise" and (open_parts := list(filter(fits, map(part, S)))):
            yield max(open_parts, key=lambda p: (Fraction(len(p[1]), p[2]), p[2]))
        while bound == "col":
            colour = []
            for v in left:
                if not near[v] & set(colour):
                    colour.append(v)
            if not fits(each := (None, colour, min(k, len(colour)))):
                return
            yield each

    for owner, members, cost in choices():
        taken.append((owner, tuple(members), cost))
        left, budget = [v for v in left if v not in members], budget - cost
    return taken, left, budget
