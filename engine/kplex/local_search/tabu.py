"""A walk among the k-plexes of a small graph, by adding, swapping and dropping one vertex.

A member is full when it misses k − 1 others. A vertex can be added if it misses fewer than k
members and no full one, and swapped in if one member's leaving would make that so.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex.compiler.arrays import Int32s, Int64s
from kplex.compiler.jit import helper, kernel

# Slots of `TabuState.status`
RANDOM, WORK, SIZE, MOVE, LAST_MOVE, STARTS, IS_GREEDY, PEAK, BEST_SIZE, STATUS_SLOTS = range(10)

# A choice is the least of these keys: the kind of move, the loss, noise, and the vertex.
MOST_VERTICES = 1 << 12
_ADD, _SWAP, _PUSH, _BARRED = (kind << 28 for kind in range(4))
_FOREVER = 1 << 30
# Updating a row costs 1 a vertex, and one call or loop as much as this many vertices.
_OVERHEAD, _CHOICE_COST = 64, 8


class TabuState(NamedTuple):
    status: Int64s
    misses: NDArray[np.uint8]  # a matrix, with 1 for each pair that is not adjacent
    loss: NDArray[np.int16]  # the members that each vertex misses
    blockers: NDArray[np.int16]  # the full members that each vertex misses
    tabu_until: Int32s  # the move from which a vertex may join again
    is_full: NDArray[np.uint8]
    members: Int32s
    best: Int32s


def new_walk(misses: NDArray[np.uint8], status: Int64s) -> TabuState:
    """A walk that begins with a fresh start. `status` carries on from the last one."""
    status[SIZE] = status[MOVE] = status[LAST_MOVE] = 0
    loss, blockers = np.zeros((2, len(misses)), np.int16)
    tabu_until, members, best = np.zeros((3, len(misses)), np.int32)
    is_full = np.zeros(len(misses), np.uint8)
    return TabuState(status, misses, loss, blockers, tabu_until, is_full, members, best)


@helper
def _below(status: Int64s, end: int) -> int:
    """A random number. The generator is our own, so that it is the same everywhere."""
    status[RANDOM] = status[RANDOM] * 6364136223846793005 + 1442695040888963407
    return int(((status[RANDOM] >> 33) & 0x7FFFFFFF) * end >> 31)


@helper
def _count(walk: TabuState, counts: NDArray[np.int16], v: int, step: int) -> None:
    row = walk.misses[v]
    for u in range(len(counts)):
        counts[u] += step * row[u]
    walk.status[WORK] += len(counts) + _OVERHEAD


@helper
def _mark_full(walk: TabuState, k: int) -> None:
    for i in range(walk.status[SIZE]):
        v = walk.members[i]
        if (walk.loss[v] >= k - 1) != walk.is_full[v]:
            walk.is_full[v] ^= 1
            _count(walk, walk.blockers, v, 2 * walk.is_full[v] - 1)
    walk.status[WORK] += 16 * walk.status[SIZE]


@helper
def _add(walk: TabuState, v: int) -> None:
    walk.members[walk.status[SIZE]], walk.tabu_until[v] = v, _FOREVER
    walk.status[SIZE] += 1
    _count(walk, walk.loss, v, 1)


@helper
def _drop(walk: TabuState, place: int, tenure: int) -> None:
    walk.status[SIZE] -= 1
    v = walk.members[place]
    walk.members[place] = walk.members[walk.status[SIZE]]
    walk.tabu_until[v] = walk.status[MOVE] + tenure
    _count(walk, walk.loss, v, -1)
    if walk.is_full[v]:
        walk.is_full[v] = 0
        _count(walk, walk.blockers, v, -1)


@helper
def _choose(walk: TabuState, k: int) -> int:
    """The least key. The casts and the lack of branches let this loop run in vector registers."""
    status, loss, blockers, tabu_until = walk.status, walk.loss, walk.blockers, walk.tabu_until
    move, room, weight = np.int32(status[MOVE]), np.int16(k), np.int32(status[IS_GREEDY] << 20)
    noise, least = np.int32(_below(status, 1 << 31)), np.int32(_BARRED)
    for v in range(len(loss)):
        kind = _SWAP if (loss[v] <= room) & (blockers[v] <= 1) else _PUSH
        kind = _ADD if (loss[v] < room) & (blockers[v] == 0) else kind
        kind = _BARRED if tabu_until[v] > move else kind
        order = (loss[v] * weight & 0xFF00000) | (np.int32((v + 1) * noise) >> 11 & 0xFF000)
        least = min(least, np.int32(kind | order | v))
    status[WORK] += _CHOICE_COST * (len(loss) + _OVERHEAD)
    return int(least)


@helper
def _in_the_way(walk: TabuState, k: int, v: int) -> int:
    """The place of a member that must leave before v joins, or −1."""
    size, row = walk.status[SIZE], walk.misses[v]
    found = most = -1
    place = _below(walk.status, size)
    for _ in range(size):
        place = place + 1 if place + 1 < size else 0
        u = walk.members[place]
        if row[u]:
            if walk.loss[u] >= k - 1:
                return place
            score = walk.loss[u] * walk.status[IS_GREEDY]
            if score > most:
                found, most = place, score
    walk.status[WORK] += 24 * size
    return found if walk.loss[v] >= k else -1


@helper
def _start_again(walk: TabuState) -> None:
    """Short and long walks, greedy and blind: on some graphs greed leads away from the best."""
    status = walk.status
    while status[SIZE]:
        _drop(walk, 0, 0)
    for v in range(len(walk.loss)):
        walk.tabu_until[v] = 0
    status[IS_GREEDY] = 1 - status[STARTS] % 2
    status[MOVE], status[PEAK] = 0, 0
    status[LAST_MOVE] = _patience(status)
    _add(walk, _below(status, len(walk.loss)))


@helper
def _patience(status: Int64s) -> int:
    """How many moves a start may go without a new peak."""
    turn = status[STARTS] // 2 % 8
    return 2000 if turn == 7 else 300 if turn % 4 == 1 else 40


@kernel
def wander(walk: TabuState, k: int, work: int) -> None:
    """Move until `WORK` reaches `work`. A k-plex larger than `BEST_SIZE` goes to `best`."""
    status = walk.status
    while status[WORK] < work:
        if status[MOVE] >= status[LAST_MOVE]:
            status[STARTS] += status[LAST_MOVE] > 0
            _start_again(walk)
        _mark_full(walk, k)
        status[MOVE] += 1
        key = _choose(walk, k)
        if key >= _BARRED:
            continue
        v = key % MOST_VERTICES
        if key >= _PUSH or (key >= _SWAP and _below(status, 200) == 0):
            # With no move that keeps the size, or now and then to leave a plateau, drop one.
            if status[SIZE]:
                _drop(walk, _below(status, status[SIZE]), 7)
            continue
        if key >= _SWAP:
            _drop(walk, _in_the_way(walk, k, v), 3 + _below(status, 10))
        _add(walk, v)
        if status[SIZE] > status[PEAK]:
            status[PEAK], status[LAST_MOVE] = status[SIZE], status[MOVE] + _patience(status)
        if status[SIZE] > status[BEST_SIZE]:
            status[BEST_SIZE] = status[SIZE]
            for i in range(status[SIZE]):
                walk.best[i] = walk.members[i]
