"""What the control chart plots and flags."""

import pytest

from tests.support.workbooks import Filling


def test_unused_rows_repeat_the_last_point_and_only_flagged_points_are_marked():
    rows = [{"result": 10.5}, {"result": 99, "excluded": "Spilt"}, {}, {"result": 13.5}, {"result": 9}]
    filling = Filling.of({"kind": "calculations", "L": {"results": rows}, "chart": {"centre": 10, "sd": 1}})
    assert filling["L.results.point"][:6] == [1, 1, 1, 2, 3, 3]
    assert filling["chart.points.z"][:6] == [0.5, 0.5, 0.5, 3.5, -1, -1]
    assert filling["chart.points.flag"] == [None, None, None, "beyond 3 s"]
    assert filling["chart.points.marked"][:6] == [-1, -1, -1, 2, -1, -1]
    assert [filling[f"chart.{line}_label"] for line in ("upper_3", "middle", "lower_2")] == [
        "+3 s: 13.0",
        "Centre: 10.0",
        "−2 s: 8.0",
    ]
    [chart] = [placed.chart for placed in filling.template.layout.charts if placed.area.sheet == "control chart"]
    assert chart.x_from > -1


@pytest.mark.parametrize(
    ("results", "flag"),
    [
        ([0, 3.1], "beyond 3 s"),
        ([0, 3], None),
        ([2.1, 0, 2.1], "2 of 3 beyond 2 s"),
        ([-2.1, -2.1], "2 of 3 beyond 2 s"),
        ([2.1, 0, -2.1], None),
        ([2, 0, 2.1], None),
        ([2.1, -2.1, 2], None),
        ([2.1, 0, 0, 2.1], None),
        ([-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3], "7 rising or falling"),
        ([0.2, 0.1, 0, -0.1, -0.2, -0.3], None),
        ([1, 2.1, 1, -1, 1, 1, 1, 1, 1, 1, 1], "10 of 11 on one side"),
        ([-1, -1, 0, 1, -1, -1, -1, -1, -1, -1, -1], None),
    ],
)
@pytest.mark.slow
def test_the_rules_of_nordtest_tr_569_skip_gaps_and_exclusions(results, flag):
    rows = [{"result": result} for result in results]
    rows[-1:-1] = [{}, {"result": 9, "excluded": "Spilt"}]
    filling = Filling.of({"kind": "calculations", "L": {"results": rows}, "chart": {"centre": 0, "sd": 1}})
    assert filling["chart.points.flag"] == ([None] * (len(rows) - 1) + [flag] if flag else [])
