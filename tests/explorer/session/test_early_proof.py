"""The explorer says when ub meets lb, and a run pauses there once."""

from itertools import islice

import networkx as nx

from kplex.io.convert import as_graph
from kplex.options import Options
from kplex_explorer.session.commands import navigation
from kplex_explorer.session.scenes import caption
from kplex_explorer.session.session import Session


def slices_run(session, most):
    return len([session.snapshot() for _ in islice(navigation.run(session), most)])


def test_a_long_run_pauses_once_at_the_proof(monkeypatch):
    graph = as_graph(nx.complete_multipartite_graph(*[4] * 30))
    session = Session(graph, Options(1, rules="paper"), lambda: None)
    assert session.snapshot().bounds == "lb 30 · ub 30"

    monkeypatch.setattr(session.timeline, "seconds", 2.0)
    assert slices_run(session, 5) < 5
    paused = session.snapshot()
    assert paused.bounds == "lb 30 = ub, proven optimal"
    assert caption(paused).title == "Proven optimal"

    assert slices_run(session, 5) == 5
    running = session.snapshot()
    assert running.node > paused.node
    assert running.answer is None
    assert caption(running).title == "Proven optimal"
