"""Tabu search among the k-plexes of a small graph, by adding, swapping and dropping one vertex.

A member is full when it misses k − 1 others. A vertex can be added if it misses fewer than k
members and no full one, and swapped in if one member's leaving would make that so.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex.compiler.arrays import Int32s, Int64s
from kplex.compiler.jit import compiled_ahead, helper, machine_kernel

# Slots of `TabuState.status`
RANDOM, WORK, SIZE, MOVE, LAST_MOVE, STARTS, IS_GREEDY, PEAK, BEST_SIZE, STATUS_SLOTS = range(10)

# A choice is the least of these keys: the kind of move, the loss, noise, and the vertex.
MOST_VERTICES = 1 << 12
_ADD, _SWAP, _DROP, _BARRED = (kind << 28 for kind in range(4))
_FOREVER = 1 << 30
# Updating a row costs 1 a vertex, and one call or loop as much as this many vertices.
_OVERHEAD, _CHOICE_COST = 64, 8


class TabuState(NamedTuple):
    """The arrays of a tabu search: its graph, its current k-plex and its best one."""

    status: Int64s
    misses: np.ndarray[tuple[int, int], np.dtype[np.uint8]]  # 1 for each pair that is not adjacent
    loss: NDArray[np.int16]  # the members that each vertex misses
    blockers: NDArray[np.int16]  # the full members that each vertex misses
    tabu_until: Int32s  # the move from which a vertex may join again
    is_full: NDArray[np.uint8]
    members: Int32s
    best: Int32s


def new_state(misses: NDArray[np.uint8], status: Int64s) -> TabuState:
    """The state for searching a new graph. The counters in `status` carry on from the last."""
    status[SIZE] = status[MOVE] = status[LAST_MOVE] = 0
    loss, blockers = np.zeros((2, len(misses)), np.int16)
    tabu_until, members, best = np.zeros((3, len(misses)), np.int32)
    is_full = np.zeros(len(misses), np.uint8)
    return TabuState(status, misses, loss, blockers, tabu_until, is_full, members, best)


@helper
def _random_below(status: Int64s, end: int) -> int:
    """A random number. The generator is our own, so that it is the same everywhere."""
    status[RANDOM] = status[RANDOM] * 6364136223846793005 + 1442695040888963407
    return int(((status[RANDOM] >> 33) & 0x7FFFFFFF) * end >> 31)


@helper
def _count(state: TabuState, counts: NDArray[np.int16], v: int, step: int) -> None:
    """Add `step` to the count of each vertex that misses v."""
    row = state.misses[v]
    for u in range(len(counts)):
        counts[u] += step * row[u]
    state.status[WORK] += len(counts) + _OVERHEAD


@helper
def _mark_full(state: TabuState, k: int) -> None:
    """Bring `is_full` and `blockers` up to date."""
    for i in range(state.status[SIZE]):
        v = state.members[i]
        if (state.loss[v] >= k - 1) != state.is_full[v]:
            state.is_full[v] ^= 1
            _count(state, state.blockers, v, 2 * state.is_full[v] - 1)
    state.status[WORK] += 16 * state.status[SIZE]


@helper
def _add(state: TabuState, v: int) -> None:
    state.members[state.status[SIZE]], state.tabu_until[v] = v, _FOREVER
    state.status[SIZE] += 1
    _count(state, state.loss, v, 1)


@helper
def _drop(state: TabuState, place: int, tenure: int) -> None:
    """Remove the member at that place, and bar it from joining for `tenure` moves."""
    state.status[SIZE] -= 1
    v = state.members[place]
    state.members[place] = state.members[state.status[SIZE]]
    state.tabu_until[v] = state.status[MOVE] + tenure
    _count(state, state.loss, v, -1)
    if state.is_full[v]:
        state.is_full[v] = 0
        _count(state, state.blockers, v, -1)


@helper
def _choose(state: TabuState, k: int) -> int:
    """The best move, as its key. Casts and a lack of branches let the loop be vectorised."""
    status, loss, blockers, tabu_until = state.status, state.loss, state.blockers, state.tabu_until
    move, room, weight = np.int32(status[MOVE]), np.int16(k), np.int32(status[IS_GREEDY] << 20)
    noise, least = np.int32(_random_below(status, 1 << 31)), np.int32(_BARRED)
    for v in range(len(loss)):
        kind = _SWAP if (loss[v] <= room) & (blockers[v] <= 1) else _DROP
        kind = _ADD if (loss[v] < room) & (blockers[v] == 0) else kind
        kind = _BARRED if tabu_until[v] > move else kind
        order = (loss[v] * weight & 0xFF00000) | (np.int32((v + 1) * noise) >> 11 & 0xFF000)
        least = min(least, np.int32(kind | order | v))
    status[WORK] += _CHOICE_COST * (len(loss) + _OVERHEAD)
    return int(least)


@helper
def _member_to_swap(state: TabuState, k: int, v: int) -> int:
    """The place of a member that must leave before v joins, or −1."""
    size, row = state.status[SIZE], state.misses[v]
    found = most = -1
    place = _random_below(state.status, size)
    for _ in range(size):
        place = place + 1 if place + 1 < size else 0
        u = state.members[place]
        if row[u]:
            if state.loss[u] >= k - 1:
                return place
            score = state.loss[u] * state.status[IS_GREEDY]
            if score > most:
                found, most = place, score
    state.status[WORK] += 24 * size
    return found if state.loss[v] >= k else -1


@helper
def _start_again(state: TabuState) -> None:
    """Restart from a random vertex, greedily and blindly by turns: greed can mislead."""
    status = state.status
    while status[SIZE]:
        _drop(state, 0, 0)
    for v in range(len(state.loss)):
        state.tabu_until[v] = 0
    status[IS_GREEDY] = 1 - status[STARTS] % 2
    status[MOVE], status[PEAK] = 0, 0
    status[LAST_MOVE] = _moves_before_restart(status)
    _add(state, _random_below(status, len(state.loss)))


@helper
def _moves_before_restart(status: Int64s) -> int:
    """How many moves a start may go without a new peak."""
    turn = status[STARTS] // 2 % 8
    return 2000 if turn == 7 else 300 if turn % 4 == 1 else 40


@compiled_ahead
@machine_kernel
def run(state: TabuState, k: int, work: int) -> None:
    """Move until `WORK` reaches `work`. A k-plex larger than `BEST_SIZE` goes to `best`."""
    status = state.status
    while status[WORK] < work:
        if status[MOVE] >= status[LAST_MOVE]:
            status[STARTS] += status[LAST_MOVE] > 0
            _start_again(state)
        _mark_full(state, k)
        status[MOVE] += 1
        key = _choose(state, k)
        if key >= _BARRED:
            continue
        v = key % MOST_VERTICES
        if key >= _DROP or (key >= _SWAP and _random_below(status, 200) == 0):
            # With no move that keeps the size, or now and then to leave a plateau, drop one.
            if status[SIZE]:
                _drop(state, _random_below(status, status[SIZE]), 7)
            continue
        if key >= _SWAP:
            _drop(state, _member_to_swap(state, k, v), 3 + _random_below(status, 10))
        _add(state, v)
        if status[SIZE] > status[PEAK]:
            status[PEAK], status[LAST_MOVE] = (
                status[SIZE],
                status[MOVE] + _moves_before_restart(status),
            )
        if status[SIZE] > status[BEST_SIZE]:
            status[BEST_SIZE] = status[SIZE]
            for i in range(status[SIZE]):
                state.best[i] = state.members[i]
