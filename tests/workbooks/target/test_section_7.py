"""Every worked figure in section 7 of the paper, from the reference, the engine and LibreOffice."""

from decimal import Decimal

import pytest

from tests.support.workbooks import ACCOUNTS, Filling, field_reader
from tests.workbooks.target.fillings import sound, spoilt
from uombb.catalogue.kinds import examples_of

EXAMPLES = {example.name.removeprefix("target-"): example for example in examples_of("target")}
LEAD = EXAMPLES["lead-crm"].data
DOCUMENTS = {
    **{name: example.data for name, example in EXAMPLES.items()},
    "lead-low": {**LEAD, "method": {"level": 0.15}},
    "chloride": {
        "kind": "target",
        "performance": {"precision_pct": 10, "precision_as": "twice_sd", "trueness_pct": 10},
    },
    # The paper gives no figures for its duplicates on two days: these standard deviations are invented.
    "cadmium-twice": {
        **EXAMPLES["cadmium"].data,
        "replication": {"repeatability": 0.3, "between_days": 0.2, "days": 2},
    },
}


@pytest.fixture(scope="module", params=ACCOUNTS)
def figure(request, tmp_path_factory):
    fillings = {name: Filling.of(document) for name, document in DOCUMENTS.items()}
    fillings |= {"random": sound(5), "spoilt": spoilt(12)}  # Each cell of these is compared too, in the same run.
    return field_reader(request.param, fillings, tmp_path_factory.mktemp("section-7"))


def as_printed(printed):
    """Whatever rounds to the printed figure."""
    return pytest.approx(printed, abs=0.5000001 * 10.0 ** Decimal(str(printed)).as_tuple().exponent)


def column(figures):
    return [each for each in figures if each is not None]


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_example_gives_its_expected_results(figure, name):
    example = EXAMPLES[name]
    keys = Filling.of(example.data).template.layout.headline.results
    assert {each: figure(name, keys[each]) for each in example.expected} == pytest.approx(example.expected, rel=1e-9)


def test_the_expected_results_round_to_the_print_but_for_the_32_per_cent():
    differing = {
        (name, result): round(example.expected[result], 1)
        for name, example in EXAMPLES.items()
        for result, printed in example.printed.items()
        if example.expected[result] != as_printed(printed)
    }
    assert differing == {("copper", "U_max"): 32.5, ("hardness", "U_max"): 32.5}
    assert as_printed(32) == 28 * 1.16


def test_7_2_cadmium_at_0_42_is_unfit_and_two_days_can_mend_it(figure):
    assert figure("cadmium", "estimate.factor") == as_printed(1.16)
    assert figure("cadmium", "answer.compliance") == "not met"
    assert (figure("cadmium", "estimate.compared"), figure("cadmium", "estimate.expanded_max")) == (
        0.84,
        as_printed(0.82),
    )
    assert figure("cadmium-twice", "replication.u_mean") == pytest.approx((0.42**2 - 0.13 / 2) ** 0.5)
    assert figure("cadmium-twice", "replication.plan") == "met"


def test_7_6_lead_applies_from_0_15_to_3_6(figure):
    assert figure("lead-crm", "span.lowest") == as_printed(0.15)
    assert figure("lead-crm", "span.highest") == as_printed(3.6)
    assert 100 * figure("lead-low", "estimate.expanded_max") / 0.15 == as_printed(61)
    assert figure("lead-low", "answer.target_pct") == pytest.approx(100 * 0.0063**0.5 / 0.15)


def test_7_8_starts_from_14_per_cent_for_chloride(figure):
    assert figure("chloride", "answer.U") == as_printed(14)


def test_tables_2_and_3(figure):
    assert column(figure("copper-range", "range.points.largest")) == [74, 26, 14, 13]
    assert column(figure("copper-range", "range.bands.start")) == pytest.approx([2.02, 10.1, 234, 300, 1670])
    assert column(figure("copper-range", "range.bands.end")) == [10.1, 234, 300, 1670]
    assert column(figure("copper-range", "range.bands.u")) == [as_printed(7.5)]
    assert figure("copper-range", "range.bands.u_pct") == [None, 74, 26, 14, 13]


def test_table_4_and_the_result_of_277(figure):
    assert column(figure("copper-range", "range.bands.u_max")) == [as_printed(8.7)]
    assert figure("copper-range", "range.bands.u_max_pct") == [None, *map(as_printed, (86, 30, 16, 15))]
    assert (figure("copper-range", "range.band"), figure("copper-range", "answer.compliance")) == (3, "met")
