import math

import pytest
from rich.cells import cell_len

from kplex_explorer.terminal.painting.plot import line_plot
from kplex_explorer.terminal.palette import DARK_PALETTE


def plot(series, width=40, height=12, **options):
    text = line_plot(series, width, height, DARK_PALETTE, x_label="lb", y_label="size", **options)
    return text.plain.split("\n")


def ticks_at(rows, glyph):
    return [row.split("┤")[0].strip() for row in rows[1:] if glyph in row]


def test_points_sit_at_their_ticks_and_series_differ_by_glyph():
    rows = plot([("|V|", [(0, 1000), (10, 10)]), ("[/x]", [(0, 100), (20, 1)])], log_y=True)
    assert rows[0].split() == ["size", "●", "|V|", "■", "[/x]"]
    assert ticks_at(rows, "●") == ["1k", "10"]
    assert ticks_at(rows, "■") == ["100", "1"]
    column = [row.index("●") for row in rows[1:] if "●" in row][1]
    assert rows[-2][column] == "┬"
    assert rows[-1][column - 1 : column + 1] == "10"


def test_a_value_holds_until_the_next_point():
    rows = plot([("a", [(10, 0), (0, 8)])])
    assert rows[1].count("⠉") > 30
    assert all(row.endswith("⢸") for row in rows[2:-3])


def test_zero_has_a_place_on_a_logarithmic_axis():
    assert ticks_at(plot([("a", [(1, 1000), (2, 0)])], log_y=True), "●") == ["1k", "0"]


@pytest.mark.parametrize("log", [False, True])
@pytest.mark.parametrize(
    "points",
    [[], [(0, 0)], [(3, 3), (3, 3)], [(1e-5, -2), (math.inf, 1), (7e9, 0.5)], [(0, 1), (1, 0)]],
)
def test_awkward_data_fills_any_pane_exactly(points, log):
    for width, height in [(1, 1), (5, 4), (9, 6), (30, 5), (100, 30)]:
        series = [("東京" * 9, points), ("empty", [])]
        rows = plot(series, width, height, log_x=log, log_y=log)
        assert [cell_len(row) for row in rows] == [width] * height


def test_the_last_x_keeps_its_tick():
    rows = plot([("a", [(13, 9876), (16, 200)])], log_y=True)
    assert rows[-1].split() == ["lb", "13", "14", "15", "16"]
    assert ticks_at(rows, "┤") == ["5k", "2k", "1k", "500", "200"]
