import re
from xml.etree import ElementTree

import pytest

from uombb.model.definition import Chart, Series
from uombb.report.charts import Point, draw

DATA, LIMIT = Series("Result", "x", "y"), Series("Limit", "x", "y", "action")


def pictures(chart_type, *plot):
    return [ElementTree.fromstring(each) for each in draw(Chart("Title", chart_type, "x", "y", ()), plot, "y")]


def heights(path):
    return [float(y) for y in re.findall(r"M[\d.]+ ([\d.]+)", path.get("d"))]


def test_points_stand_where_the_axis_says_and_an_excluded_one_is_a_cross():
    [picture] = pictures("scatter", (DATA, [Point(1.0, 10.0), Point(2.0, 50.0), Point(2.0, 20.0, excluded=True)]))
    labels = {text.text: float(text.get("y")) - 4 for text in picture.iter("text") if text.get("text-anchor") == "end"}
    dots, crosses = picture.findall("path")[:2]
    assert heights(dots) == pytest.approx([labels["10"], labels["50"]])
    assert heights(crosses) == pytest.approx([labels["20"] - 4])
    assert "Excluded" in [*picture.itertext()]


@pytest.mark.parametrize(
    "values", [[0.0], [5.0, 5.0], [-3.0, -3.0], [1e-9, 2e-9], [-1e15, 1e15], [1e-320], [1, 1 + 2e-16]]
)
def test_any_values_fit_the_picture(values):
    [picture] = pictures("scatter", (DATA, [Point(float(x), y) for x, y in enumerate(values)]))
    placed = heights(picture.find("path"))
    assert len(placed) == len(values) and all(0 <= y <= 270 for y in placed)


def test_bars_are_to_scale_and_their_names_stay_text():
    [picture] = pictures("bar", (DATA, [Point("<a>", 20.0), Point("b", 60.0)]), (LIMIT, [Point("b", 100.0)]))
    short, long = (float(bar.get("width")) for bar in picture.iter("rect"))
    assert long == pytest.approx(3 * short, abs=0.3)
    assert {"<a>", "Limit"} <= {*picture.itertext()}


def test_many_bars_are_split_for_printing_and_no_data_draws_nothing():
    split = pictures("column", (DATA, [Point(str(number), 1.0) for number in range(90)]))
    assert [len(picture.findall("rect")) for picture in split] == [40, 40, 10]
    assert pictures("scatter", (DATA, []), (LIMIT, [Point(0.0, 1.0)])) == []
