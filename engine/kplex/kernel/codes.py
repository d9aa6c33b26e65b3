"""The integers by which Python and the kernels name things to each other."""

# Bounds
DISE, PUB, COL = range(3)

# The fast rules that act inside the kernel, as flags
PEEL, REACH, DEGREE, LOOK_AHEAD, FIXPOINT, BINARY, POOL, PAIRS, WEAKEST = (
    1 << bit for bit in range(9)
)
COLOURING, CONFLICTS, STARS = (1 << bit for bit in range(9, 12))

# What became of a node
(
    BRANCHED,
    IMPROVED,
    PRUNED_BY_BOUND,
    PRUNED_EMPTY,
    PRUNED_BY_DEGREE,
    PRUNED_BY_REACH,
    PRUNED_BY_POOL,
    LOST_REQUIRED,
    LISTED,
    NOT_MAXIMAL,
) = range(10)
OUTCOMES = 10

# Why `advance` returned
(
    OUT_OF_BUDGET,
    FOUND_BETTER,
    AT_BREAKPOINT,
    LEFT_SUBTREE,
    OUT_OF_ROOTS,
    NEEDS_ROOM,
    ROOT_DONE,
) = range(7)

# Trace events, each with a vertex and up to three numbers
(
    DROP_LOSS,  # its non-neighbours in S
    DROP_SATURATED,  # the saturated member that it misses
    DROP_CONE,  # its common neighbours with the newest member, and whether they are adjacent
    DROP_PEEL,  # the same
    DROP_DEGREE,  # its neighbours in S ∪ C
    DROP_LOOK_AHEAD,  # its neighbours in R, the others of R it can afford, the owners it misses
    WEAK_MEMBER,  # its neighbours in S ∪ C
    BALL,  # the root; the radius, the vertices within it, and those left after peeling
    PARTITION,  # starts a run of a bound; no vertex
    PART,  # the owner, or NOBODY; its cost, and the flag of the fast rule that made it, if any
    IN_PART,
    SINGLE,
    LEFT_OVER,
    PIVOT,  # the bound if it joins, whether it was chosen within R, and whether by its degree
    DROP_POOL,  # the crowded members that it misses, the β cheapest's misses, and the pool
    POOL_OVERDRAWN,  # the β + 1 cheapest's misses, the pool, and the crowded members
    DROP_PAIR,  # the member, their common neighbours in C, and the room both would have left
    EXTENDS,  # an excluded vertex that could join any k-plex of this node; its misses in S ∪ C
    LOOSEST,  # the vertex that keeps S ∪ C from being a k-plex; its misses there
) = range(19)

NOBODY = -1
UNLIMITED = 1 << 60
