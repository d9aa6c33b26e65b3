import queue
from dataclasses import replace
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest
from rich.cells import cell_len

from kplex.graph import Graph
from kplex.io.read import read_graph
from kplex.options import Options
from kplex.reduce.levels import ReductionLevel, ReductionRound, RemovalCounts
from kplex_explorer.inputs.samples import find_sample
from kplex_explorer.pictures.map import EdgeSample, MapPositions, Viewport
from kplex_explorer.pictures.shrinking import ShrinkingScene, waves_of
from kplex_explorer.session.commands import navigation, shrinking
from kplex_explorer.session.controller import Controller, SnapshotTaken
from kplex_explorer.session.scenes import graph_scene, levels_scene, wave_text
from kplex_explorer.session.session import Session
from kplex_explorer.session.snapshot import RunMode
from kplex_explorer.terminal.painting.canvas import Canvas
from kplex_explorer.terminal.painting.map import CellMapPainter
from kplex_explorer.terminal.painting.shrinking import draw_shares, draw_table, paint_rounds
from kplex_explorer.terminal.palette import DARK_PALETTE

ROUNDS = (
    ReductionRound(9, 1, 400, 3000, 6000, 600, 1000),
    ReductionRound(9, 2, 500, 900, 60, 100, 40),
)
LEVELS = ShrinkingScene(
    1000, 10_000, (ReductionLevel(9, 100, 40, ROUNDS),), 9, RemovalCounts(100, 40, 3900, 6060), 2
)


def session_of(name="sparse", k=4):
    return Session(read_graph(find_sample(name).path), Options(k), lambda: None)


@pytest.fixture
def watch(monkeypatch):
    """Runs a job on a clock that moves only while the job waits, and returns each frame."""
    clock = SimpleNamespace(now=0.0)
    monkeypatch.setattr(
        "kplex_explorer.session.reduction_animation.time",
        SimpleNamespace(monotonic=lambda: clock.now),
    )

    def frames(session, job):
        taken = []
        for wait in job(session):
            taken.append(session.snapshot())
            clock.now += wait or 0
        return taken

    return frames


def rows_of(canvas):
    return canvas.text().plain.split("\n")


def drawn(snapshot, width=80, height=28):
    return rows_of(CellMapPainter().draw(graph_scene(snapshot), width, height, DARK_PALETTE).canvas)


def test_a_run_finishes_its_search_first_then_dissolves_the_graph_and_ends_on_the_answer(watch):
    session = session_of()
    session.map_layout.lay_out(lambda: None)
    frames = watch(session, navigation.run)
    shown = [s for s in frames if s.mode == RunMode.REPLAYING]
    assert len(shown) > 50 and all(s.optimum for s in shown)
    left = [s.tally.edges for s in shown]
    assert left == sorted(left, reverse=True) and left[0] == session.instance.graph.edge_count
    assert max(-np.diff(left)) < left[0] / 8
    assert {s.shown_lb for s in shown} <= set(session.instance.reduction.levels)
    end = session.snapshot()
    assert (end.step.kind, end.wave, end.is_browsing_levels) == ("optimal", None, False)
    assert end.tally == shown[-1].tally


def test_a_step_plays_its_round_and_each_property_has_its_own_sign_and_sentence(watch):
    session = session_of()
    frames = watch(session, navigation.step)
    while session.generation:
        frames += watch(session, navigation.step)
    done, k = session.snapshot().step.round, 4
    assert (frames[-1].tally.vertices, frames[-1].tally.edges) == (done.vertices, done.edges)
    first = frames[4]
    assert f"at least {done.lb - k + 1} neighbours" in wave_text(first.wave, k)[1]
    assert "=" in "".join(drawn(first)[:-1]) and "/" not in "".join(drawn(first)[:-1])
    swapped = replace(first.map, by_degree=first.map.by_cone, by_cone=first.map.by_degree)
    cut = "".join(drawn(replace(first, map=swapped))[:-1])
    assert "/" in cut and "=" not in cut
    [second] = [
        wave for wave in waves_of(ROUNDS[:1], RemovalCounts(1000, 10_000), 9) if not wave.vertices
    ]
    assert "at least 2 common neighbours. Property 2 is removing 6,000" in wave_text(second, k)[1]


def test_a_small_graph_needs_no_frames(watch):
    session = session_of("karate", 3)
    assert watch(session, navigation.step) == [] and session.snapshot().step.kind == "round"
    assert not any(s.wave for s in watch(session, navigation.run))


def test_a_step_that_is_cut_short_shows_the_end_of_its_generation():
    session = session_of()
    job = navigation.step(session)
    next(job)
    job.close()
    s = session.snapshot()
    graph, least = session.instance.graph, s.step.round.lb - 4 + 1
    assert s.wave is None and s.tally.edges == len(s.remains.tails)
    assert sorted(s.remains.vertices) == list(np.flatnonzero(np.diff(graph.offsets) >= least))


def test_the_view_closes_in_by_small_moves_and_an_inset_says_where(watch):
    shape = nx.planted_partition_graph(20, 40, 0.3, 0.002, seed=1)
    shape.add_edges_from(nx.gnp_random_graph(40, 0.9, seed=1).edges)
    shape = nx.relabel_nodes(shape, "user{:03}".format)
    session = Session(Graph.from_edges(shape.edges), Options(2), lambda: None)
    session.map_layout.lay_out(lambda: None)
    frames = watch(session, shrinking.replay_shrinking)
    widths = [s.map.view.width for s in frames]
    assert widths[0] == 1 and widths[-1] < 0.5 and max(abs(np.diff(widths))) < 0.25
    assert "whole graph" not in "".join(drawn(frames[0]))
    # Every vertex that is left is named. In a pane too small for that, an inset locates the view.
    assert "".join(drawn(frames[-1])).count("user") == 40
    cramped = "".join(drawn(frames[-1], 36, 12)[:-1])
    assert all(sign in cramped for sign in ("whole graph", "[", "]", "★"))
    # At rest, so small a remainder is laid out afresh and fills the pane.
    still = session.snapshot()
    assert np.ptp(still.map.positions.points[still.remains.vertices], axis=0).min() > 0.9
    assert "★" in "".join(drawn(still)[:-1]) and "whole graph" not in "".join(drawn(still))
    for width, height in [(7, 3), (36, 11), (52, 15), (200, 60)]:
        for s in (frames[len(frames) // 2], frames[-1]):
            assert [cell_len(row) for row in drawn(s, width, height)] == [width] * height
    assert levels_scene(frames[-1]).rounds_done == len(session.instance.reduction.rounds)


def test_the_first_step_comes_before_the_layout_and_the_map_follows_by_itself():
    graph, reports = read_graph(find_sample("sparse").path), queue.SimpleQueue()
    controller = Controller(lambda _: graph, Options(4), reports.put)
    taken = (
        r.snapshot for r in iter(lambda: reports.get(timeout=240), None) if type(r) is SnapshotTaken
    )
    first, second = next(taken), next(taken)
    controller.close()
    assert "Laying out" in drawn(first)[-2] and "Laying out" not in drawn(second)[-2]
    assert second.map.positions.communities


@pytest.mark.parametrize("size", [(8, 6), (1200, 800)])
def test_density_counts_each_edge_once_at_any_resolution(size):
    points = np.array([[0.1, 0.1], [0.2, 0.3], [0.9, 0.9], [0.8, 0.7]], np.float32)
    edges = EdgeSample(np.array([0, 0, 0, 2]), np.array([1, 1, 1, 3]), weight=5)
    grid = MapPositions(points, edges).density(edges, Viewport(), *size)
    assert grid.shape == size[::-1] and grid.sum() == pytest.approx(20)
    assert grid[:, : size[0] // 2].sum() == pytest.approx(15)
    closer = MapPositions(points, edges).density(edges, Viewport.around(points[2:]), *size)
    assert closer.sum() == pytest.approx(5)


def test_waves_cover_their_rounds_and_brief_ones_are_told_together():
    waves = waves_of(ROUNDS, RemovalCounts(1000, 10_000), 3)
    assert [(w.start, w.end) for w in waves] == [(0, 3000), (3000, 9000), (9000, 9960)]
    assert (waves[-1].vertices, waves[-1].edges_by_cone) == (500, 60)
    assert sum(wave.seconds for wave in waves) == pytest.approx(3)


def test_the_bar_says_which_property_took_most_even_in_a_small_pane():
    canvas = Canvas(24, 6)
    lbs = draw_table(canvas, draw_shares(canvas, LEVELS, DARK_PALETTE), LEVELS, DARK_PALETTE)
    rows = [" ".join(row.split()) for row in rows_of(canvas)]
    assert rows[0] == "=" * 9 + "/" * 14 + "█"
    assert rows[1:4] == ["= Property 1 took 39%", "/ Property 2 took 61%", "█ still left 0.4%"]
    assert rows[4:] == ["lb vertices edges", "▌ 9 100 40"] and lbs == {5: 9}


@pytest.mark.parametrize("size", [(24, 7), (36, 14), (70, 19)])
def test_the_plot_has_even_ticks_and_marks_the_current_round(size):
    rows = rows_of(paint_rounds(replace(LEVELS, rounds_done=1), *size, DARK_PALETTE).canvas)
    axis = next(y for y, row in enumerate(rows) if "└" in row)
    across = [x for x, stroke in enumerate(rows[axis]) if stroke in "┬▲"]
    up = [y for y, row in enumerate(rows) if "┤" in row]
    assert len(set(np.diff(across))) == len(set(np.diff(up))) == 1
    assert rows[axis + 1][rows[axis].index("▲")] == "1"


def test_the_figures_fill_any_pane_exactly():
    for scene in (ShrinkingScene(), LEVELS):
        for width, height in [(0, 1), (1, 1), (9, 5), (13, 5), (14, 6), (100, 30)]:
            canvas = Canvas(width, height)
            draw_table(canvas, draw_shares(canvas, scene, DARK_PALETTE), scene, DARK_PALETTE)
            for each in (canvas, paint_rounds(scene, width, height, DARK_PALETTE).canvas):
                assert [cell_len(row) for row in rows_of(each)] == [width] * height


def test_the_table_and_the_map_tell_of_the_same_moment():
    midway = replace(LEVELS, now=RemovalCounts(600, 1000, 3000, 6000), rounds_done=1)
    assert midway.table() == [(None, 1000, 10_000, 0), (9, 600, 1000, 1)]


def test_the_properties_are_explained_in_the_pane_of_a_small_terminal():
    canvas = Canvas(28, 7)
    draw_shares(canvas, LEVELS, DARK_PALETTE)
    rows = [row.strip() for row in rows_of(canvas)]
    assert (rows[3], rows[5]) == ("too few neighbours", "too few common neighbours")
