"""One known set of results, laid out in seeded random shapes, comes back exactly or is refused."""

import csv
import io
import random
from datetime import date

import pytest

from tests.qc_import.exports import dry_run, saved
from uombb import UombbError

DAYS = [date(2026, 3, 2), date(2026, 3, 9), date(2026, 3, 16), date(2026, 4, 1), date(2026, 4, 7)]
TRUTH = {
    "Lead": [10.1, 9.8, 10.3, 9.9, 10.0],
    "Copper": [201.2, 198.7, 203.0, 199.5, 200.4],
    "Sodium": [5010.0, 4950.0, 5080.0, 4990.0, 5020.0],
}
SPELLINGS = [
    ("Lead", "Copper", "Sodium"),
    ("Pb", "Cu", "Na"),
    ("208 Pb [He]", "63 Cu [He]", "23 Na [No Gas]"),
    ("Pb 220.353", "Cu 324.752", "Na 589.592"),
]
TITLES = [
    ["QC export"],
    ["Operator", "AB"],
    ["Printed", "2026-05-01"],
    ["Lead analyst", "CD"],
    ["Method", "ICP", "Issue", "4"],
]
DATE_FORMS = ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y %H:%M", "%d-%b-%y", "%m/%d/%Y %I:%M:%S %p"]
OTHER_QUANTITIES = ["RSD", "Area", "RT", "CPS"]


class Layout:
    """The choices that make one shape."""

    def __init__(self, seed):
        self.chance = chance = random.Random(seed)
        self.names = dict(zip(TRUTH, chance.choice(SPELLINGS), strict=True))
        self.delimiter = chance.choice(",;\t")
        self.comma = self.delimiter != "," and chance.random() < 0.5
        self.date_form = chance.choice([*DATE_FORMS, None])
        self.marking = chance.choice(["none", "type", "name", "name alone"])
        self.rejects = chance.random() < 0.3
        self.labels = self._labels()

    def _labels(self):
        choice = self.chance.choice
        labels = {
            "date": self.date_form and choice(["Date", "Acq. Date-Time", "RUN_DATE_TIME", "When"]),
            "type": self.marking in ("type", "name") and choice(["Type", "Sample type"]),
            "name": self.marking.startswith("name") and choice(["Sample Name", "Label", "Sample ID"]),
            "reject": self.rejects and choice(["Rjct", "Excluded"]),
            "number": choice([None, "No.", "Vial", "Seq"]),
        }
        chosen = [(key, heading) for key, heading in labels.items() if heading]
        return dict(self.chance.sample(chosen, len(chosen)))

    def number(self, value):
        return f"{value:g}".replace(".", "," if self.comma else ".")

    def runs(self):
        """Each run's labels and results: the controls, and among them rows that must reach no control's series."""
        for place, day in enumerate(DAYS):
            yield self._run(day, "control"), {name: self.number(values[place]) for name, values in TRUTH.items()}
            noise = {name: self.number(round(self.chance.uniform(1, 900), 1)) for name in TRUTH}
            if self.marking != "none" and self.chance.random() < 0.6:
                yield self._run(day, self.chance.choice(["blank", "calibrant", "sample"])), noise
            elif self.rejects and self.chance.random() < 0.3:
                yield (
                    self._run(day, "control", rejected=True),
                    {name: self.number(1.2 * TRUTH[name][0]) for name in TRUTH},
                )
            elif self.chance.random() < 0.2:
                yield self._run(day, "control"), dict.fromkeys(TRUTH, "NA")

    def _run(self, day, kind, rejected=False):
        types = {"control": "QC", "blank": "MB", "calibrant": "CalStd", "sample": "SMPL"}
        if self.marking == "name":
            types = dict.fromkeys(types, "Unknown") | {"calibrant": "Standard"}
        names = {
            "control": "AQC 1",
            "blank": "Blank",
            "calibrant": "Std 3",
            "sample": f"Tap {self.chance.randrange(99)}",
        }
        cells = {
            "date": self.date_form and day.strftime(self.date_form),
            "type": types[kind],
            "name": names[kind],
            "reject": str(rejected).upper(),
            "number": str(self.chance.randrange(1, 99)),
        }
        return [cells[key] for key in self.labels]

    def long(self):
        choice = self.chance.choice
        headings = [choice(["Analyte", "Element", "Stoff"]), choice(["Result", "Conc.", "Gehalt"]), "Units", "RSD"]
        rows = [
            [*labels, self.names[name], value, "ug/L", self.number(1.5)]
            for labels, values in self.runs()
            for name, value in values.items()
        ]
        return [[*self.labels.values(), *headings]], rows

    def wide(self):
        style = self.chance.choice(["one row", "row of units", "bracketed", "spanning", "stacked"])
        others = self.chance.sample(OTHER_QUANTITIES, self.chance.randrange(3) if style != "row of units" else 0)
        quantities = self.chance.sample(["Conc.", *others], len(others) + 1)
        columns = [(name, quantity) for name in self.chance.sample([*TRUTH], 3) for quantity in quantities]
        headings = [*zip(*(self._heading(style, *column, quantities[0]) for column in columns), strict=True)]
        labelled = self.chance.choice([0, len(headings) - 1]) if style != "row of units" else 0
        rows = [
            [*labels, *(values[name] if quantity == "Conc." else self.number(2.5) for name, quantity in columns)]
            for labels, values in self.runs()
        ]
        return [
            [*(text * (at == labelled) for text in self.labels.values()), *row] for at, row in enumerate(headings)
        ], rows

    def _heading(self, style, name, quantity, first):
        name, is_result = self.names[name], quantity == "Conc."
        return {
            "one row": [f"{name} (ug/l)" if is_result else f"{name} {quantity}"],
            "row of units": [name, "ug/l"],
            "bracketed": [f"Result({name}) [ug/l]" if is_result else f"{quantity}({name})"],
            "spanning": [name * (quantity == first), "Conc. [ug/l]" if is_result else quantity],
            "stacked": ["Amount" if is_result else quantity, "ug/l" * is_result, "CD_1", name],
        }[style]

    def text(self):
        headings, rows = self.chance.choice([self.long, self.wide, self.wide])()
        if self.chance.random() < 0.3:
            cut = self.chance.randrange(1, len(rows))
            rows[cut:cut] = [[], *headings]
        titles = self.chance.sample(TITLES, self.chance.randrange(3))
        out = io.StringIO()
        csv.writer(out, delimiter=self.delimiter).writerows(
            [*titles, *[[]] * self.chance.randrange(2), *headings, *rows]
        )
        return out.getvalue()


@pytest.mark.slow
def test_every_shape_comes_back_exactly_or_is_refused(tmp_path):
    seeds, refused = range(100), 0
    for seed in seeds:
        layout = Layout(seed)
        text = layout.text()
        try:
            summary = dry_run(saved(tmp_path, text))
        except UombbError:
            refused += 1
            continue
        days = [day.isoformat() if layout.date_form else None for day in DAYS]
        found = [
            (
                book.parameter,
                book.units,
                [(row.get("date"), row["result"]) for row in book.data["L"]["results"] if "excluded" not in row],
            )
            for book in summary.workbooks
        ]
        assert sorted(found) == sorted(
            (name, "µg/l", [*zip(days, values, strict=True)]) for name, values in TRUTH.items()
        ), text
        assert summary.rows.total == sum(bool(line.strip(",;\t")) for line in text.splitlines()), text
    # A ninth of the shapes head their results with a word that is not known.
    assert refused < len(seeds) / 6
