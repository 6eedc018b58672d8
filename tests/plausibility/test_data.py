import copy
import random
from datetime import date, timedelta

import pytest

import uombb
from scripts import false_alarms
from tests.verification.batch.submissions import filled, iso_b1
from uombb.catalogue.kinds import examples_of
from uombb.document.parse import parse_document
from uombb.plausibility import copied_results, dates, review
from uombb.verification.findings import Verification

RESULTS = [row["result"] for row in iso_b1()["L"]["results"]]


def document(results=RESULTS, ending=None, **method):
    days = [ending and (ending - timedelta(back)).isoformat() for back in reversed(range(len(results)))]
    rows = [{"result": result, "date": day} for result, day in zip(results, days, strict=True)]
    return iso_b1() | {"L": {"results": rows}, "method": iso_b1()["method"] | method}


def findings(data):
    return list(review(*parse_document(data, "test")))


def copied(*documents):
    parsed = (parse_document(each, "test") for each in documents)
    batch = [
        Verification(f"{n}.xlsx", None, (), stamp=template.stamp, standard=template.revision, inputs=inputs)
        for n, (template, inputs) in enumerate(parsed)
    ]
    return {place: found.message for place, (found,) in copied_results(batch).items()}


@pytest.mark.parametrize("times", [2, 3, 10])
def test_a_list_pasted_again_is_a_warning_with_the_published_u_without_it(times):
    [found] = findings(document(RESULTS * times))
    assert (found.code, found.severity) == ("P001", "warning")
    assert f"rows 31 to {30 * times} hold the same results as rows 1 to" in found.message
    assert "Without the repeat, U is 17.269 %" in found.message


def test_an_overlap_of_a_few_rows_is_found_and_excluding_it_mends_it():
    data = document(RESULTS[:20] + RESULTS[10:])
    [found] = findings(data)
    assert "rows 21 to 30 hold the same results as rows 11 to 20" in found.message
    for row in data["L"]["results"][20:30]:
        row["excluded"] = "Pasted twice"
    assert findings(data) == []


def test_every_short_list_of_iso_b3_pasted_twice_gives_the_published_u_without_them():
    data = copy.deepcopy(next(each.data for each in examples_of("calculations") if each.name == "iso-b3"))
    for block, rows in (("B", "results"), ("C", "ranges"), ("F", "experiments")):
        data[block][rows] *= 2
    found = findings(data)
    assert len(found) == 3
    assert all("Without the repeats in all 3 lists, U is 20.481 %" in each.message for each in found)


def test_duplicate_pairs_pasted_twice():
    pairs = [[4.91, 5.03], [7.42, 7.38], [2.15, 2.27], [9.66, 9.51], [3.08, 3.01], [6.73, 6.89]]
    [found] = findings(iso_b1() | {"C": {"replicates": pairs * 2}})
    assert "rows 7 to 12" in found.message


@pytest.mark.parametrize("name", false_alarms.HONEST)
def test_honest_results_raise_nothing(name):
    chance = random.Random(f"test {name}")
    series = [false_alarms.HONEST[name](chance)[:250] for _ in range(40)]
    assert (sum(map(false_alarms.repeats_found, series)), false_alarms.copies_found(series)) == (0, 0)


@pytest.mark.parametrize("results", [[7.0] * 900, [7.0, 7.1] * 400, [0.0, 1e-320, 1e15, 3.0]])
def test_steady_or_extreme_results_raise_nothing(results):
    assert not false_alarms.repeats_found(results)


@pytest.mark.parametrize(
    ("one", "other", "words"),
    [
        ({"determinand": "Lead"}, {"determinand": "Nickel"}, "whose determinand is 'Nickel', not 'Lead'"),
        ({"laboratory": "North"}, {"laboratory": "South"}, "whose laboratory is 'South'"),
        ({"ending": date(2025, 6, 30)}, {"ending": date(2026, 6, 30)}, "dated from 2026-06-01, not 2025-06-01"),
        ({"data_to": "2025-06-30"}, {"data_to": "2026-06-30"}, "whose period has the date 2026-06-30"),
    ],
)
def test_the_same_results_under_another_name_or_year_are_a_warning_on_both(one, other, words):
    found = copied(document(**one), document(**other))
    assert found.keys() == {0, 1}
    assert words in found[0]
    assert "1.xlsx" in found[0]


def test_copies_other_levels_and_kept_validations_raise_nothing():
    assert copied(document(determinand="Lead"), document(determinand=" lead"), document(determinand="Lead")) == {}
    chance = random.Random(1)
    kept = {"N": {"batches": [[round(chance.gauss(10, 0.3), 2) for _ in range(2)] for _ in range(11)]}}
    later = document([result + 0.013 for result in RESULTS], data_to="2026-06-30")
    assert copied(document(data_to="2025-06-30") | kept, later | kept) == {}


@pytest.mark.parametrize(("days_ago", "codes"), [(-2, ["P003"]), (-1, []), (0, []), (366, []), (367, ["P004"])])
def test_dates_in_the_future_or_over_a_year_old(days_ago, codes):
    ending = dates.today() - timedelta(days_ago)
    assert [found.code for found in findings(document(ending=ending))] == codes
    assert [found.code for found in findings(document(data_to=ending.isoformat()))] == codes


@pytest.mark.slow
def test_verify_looks_at_the_data_and_the_workbooks_stay_sound(tmp_path):
    (tmp_path / "a.xlsx").write_bytes(filled(document(RESULTS * 2)))
    (tmp_path / "b.xlsx").write_bytes(filled(document(determinand="Nickel")))
    batch = uombb.verify(tmp_path, jobs=1)
    assert [[found.code for found in each.findings if found.code[0] == "P"] for each in batch] == [
        ["P001", "P002"],
        ["P002"],
    ]
    assert all(each.sound for each in batch)
