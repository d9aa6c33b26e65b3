"""Questions in which a student does a step before seeing it.

`question` defines a question and judges answers to it. Each `on_…` module makes the questions on
one topic, and takes their right answers from the engine. The lesson, practice and predict mode
share them, and `terminal.dialogs.question` asks them.

In these modules, `working` is `work_out(graph, S, k)` or an `Explanation`. `e` is the `Explanation`
of a node that a bound decided, or one from `on_budget.node_of`.
"""
