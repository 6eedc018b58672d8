"""What the control chart plots."""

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
