"""Questions in which a student does a step before seeing it, and practice made of them.

`question.Question` is answered by choosing one, by marking a set of vertices, or by typing a
number. `judge(answer)` says whether that is right, which slip a wrong answer looks like, and the
arithmetic. `terminal.teaching.predict.PredictScreen` asks any of them. To write one by hand, use
`choosing`, `marking` or `typing` of the same module.

The makers take their right answers from the engine:

    sets      is_kplex(graph, k, S)            whom_missed(graph, vertex, among)
              room_of(graph, k, S, member)     saturated(graph, k, S)
              non_candidates(graph, k, S)
    parts     row_of(working, member)          cost_of(working, part)    dise_of(working, part)
              which_part(working, done, part)  bound_of(working, "pub" or "dise")
    budget    prunes(ub, lb)                   beta_of(e)                singles_bought(e)
              branching_set(e)                 is_pruned(e)
    removing  weak_vertices(graph, k, lb)      weak_edge(graph, k, lb, u, v)

`working` is `work_out(graph, S, k)` or an `Explanation`, and `e` is the `Explanation` of a node
that a bound decided, or `budget.node_of(graph, k, S, lb)`.
`dealing.deal` makes the exercises of `kplex practice` from them.
"""
