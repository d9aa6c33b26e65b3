import pytest
from rich.cells import cell_len

from kplex_explorer.cli.compare_text import report, solved_over_time
from kplex_explorer.experiments.batch import Batch
from kplex_explorer.experiments.jobs import Measurement
from kplex_explorer.experiments.summary import json_fields


def run(nodes=10, seconds=1.0, size=6, upper_bound=6):
    optimal = size == upper_bound
    return Measurement(size, upper_bound, optimal, nodes, seconds, "time limit" * (not optimal), "")


def batch_of(jobs, runs):
    batch = Batch(jobs, {})
    batch.measured = dict(zip(jobs, runs, strict=False))
    return batch


def printed(batch, width=80):
    return report(batch, width).plain.splitlines()


def row(lines, name):
    return next(line.split()[1:] for line in lines if line.startswith(f"{name} "))


@pytest.mark.parametrize(
    ("width", "nodes"),
    [(80, [">1.00M", "30.6M", "9,999"]), (120, [">999,950", "30,590,123", "9,999"])],
)
def test_the_tables_show_solved_unsolved_and_pending_runs(jobs_for, width, nodes):
    runs = [run(999_950, 60.0, 5, 9), run(30_590_123, 157.6), run(9_999, 0.0123)]
    lines = printed(batch_of(jobs_for("karate"), runs), width)
    assert row(lines, "karate") == ["6", nodes[0], "–", nodes[1], "158", nodes[2], "0.012", "·"]
    assert [row(lines, name) for name in ("COL", "PUB")] == [["0/1"], ["1/1"]]
    assert not any(line.startswith("Solved over") for line in lines)


def test_everything_fits_80_columns(jobs_for, tmp_path):
    for number in range(10):
        (tmp_path / f"{'頂点' * 20}{number}.txt").write_text("a b\n")
    jobs = [job for k in (2, 4) for job in jobs_for(".", k=k, rules=("paper", "fast"))]
    lines = printed(batch_of(jobs, [run(123_456_789_012, 1799.0 + i) for i in range(len(jobs))]))
    assert max(map(cell_len, lines)) == 80
    assert [line for line in lines if line.startswith("Solved over")] == [
        f"Solved over time · k={k}" for k in (2, 4)
    ]


def test_the_plot_counts_only_solved_runs_in_order_of_time(jobs_for):
    jobs = jobs_for("tiny", "karate", "lesmis")[::4]
    batch = batch_of(jobs, [run(seconds=8.0), run(seconds=60.0, size=5), run(seconds=2.0)])
    assert solved_over_time(batch, jobs, {jobs[0].configuration: "COL"}) == [
        ("COL", [(1.0, 0), (2.0, 1), (8.0, 2), (120.0, 2)])
    ]


@pytest.mark.parametrize(
    ("other", "disagrees"),
    [
        (run(size=7, upper_bound=7), True),
        (run(size=7, upper_bound=9), True),
        (run(size=4, upper_bound=5), True),
        (run(size=5, upper_bound=9), False),
    ],
)
def test_sizes_that_cannot_both_be_true_are_flagged(jobs_for, other, disagrees):
    batch = batch_of(jobs_for("karate"), [run(), other])
    assert any("disagree" in line for line in printed(batch)) == disagrees
    assert json_fields(batch)["disagreements"] == [{"graph": "karate", "k": 2}] * disagrees
