"""Each refusal's advice is run as it is printed, and gets further."""

import json
import re
import shlex

import pytest
from click.testing import CliRunner

from tests.qc_import.exports import CLEAN
from tests.qc_import.test_cases import CASES
from uombb.cli import cli

OPTION = re.compile(r'--(?:pool|latest|transpose)|--(?:column|series|type|name|dates|decimal) (?:"[^"]*"|[\w=/-]+)')
DAY = "2026-03-02"
REFUSED = {
    "no headings": ((CASES / "11-no-heading-row.csv").read_text(), "no row of headings"),
    "no headings, and an unknown determinand": ("1,Blei,10.1\n2,Blei,9.8\n", "no row of headings"),
    "an unknown result": (CLEAN.replace("Result", "Gehalt 2"), "no column of results"),
    "unknown determinands": (
        CLEAN.replace("Determinand", "Stoff").replace("Lead", "Blei"),
        "no column of determinands",
    ),
    "no evidence in a wide table": (f"Date,Blei,Kupfer\n{DAY},10.1,200.5\n", "no column of results"),
    "one unknown column": ("Job,Gehalt\nJ1,10.1\n", "no column of results"),
    "two results": (f"Date,Analyte,Result,Result\n{DAY},Lead,10.1,9.8\n", "could be the result"),
    "two units": (f"Date,Analyte,Units,LOD,Units,Result\n{DAY},Lead,ng/l,1,ug/l,10.1\n", "could be the units"),
    "names out of place": (
        f",,Lead,,Zinc\nDate,Conc.,RSD,Conc.,RSD\n{DAY},10.1,1,51,2\n",
        "no determinand stands above",
    ),
    "a table on its side": ("Analyte,QC 1,QC 2\nLead,10.1,9.8\nZinc,51,49\n", "a column for each sample or date"),
    "both orders of date": ("Date,Lead\n13/03/2026,10\n03/14/2026,11\n", "has the day first"),
    "the year first": ("Date,Lead\n26-03-02,10\n26-03-19,11\n", "begin with the year"),
    "dates that are none": ("Date,Lead\nweek 1,10\nweek 2,11\n", "is not a date"),
    "an ambiguous number": (f'Date,Lead\n{DAY},"1,234"\n', "is ambiguous"),
    "signs for no one column": (f"Date,Sign,Lead,Zinc\n{DAY},<,1,2\n{DAY},,3,4\n", "holds signs"),
    "an unknown type": ("Analyte,Type,Result\nLead,Kontrolle,10\n", "is not known"),
    "no control among the samples": (
        "Sample,Type,Lead\nMix A,Unknown,10\nTap,Unknown,1\nMix A,Unknown,11\n",
        "No row is known to be a control",
    ),
    "many samples": ("Sample,Lead\nMix,10\nTap,0.1\nWell,55\nPond,2\nMix,11\n", "one of many samples"),
    "only calibration checks": ("Type,Lead\nCCV,10\nCCV,11\nCCB,0\n", "no block takes the type 'CCV'"),
    "many lots": ("Lot,Lead\n" + "".join(f"L{lot},1\n" for lot in range(11)), "11 different materials"),
    "two validation levels": (
        "Batch,Type,Level,Lead\n1,Validation,A,1\n1,Validation,A,1.1\n1,Validation,B,9\n1,Validation,B,9.1\n",
        "never pooled unasked",
    ),
    "too many rows": ("Date,Zinc\n" + "".join(f"{46000 - age},5\n" for age in range(1001)), "block L holds"),
}


@pytest.fixture
def run(tmp_path):
    """The command, refusing what it would refuse but making no workbook."""

    def command(text, *options):
        (tmp_path / "qc.csv").write_text(text, encoding="utf-8")
        arguments = ["import", str(tmp_path / "qc.csv"), *options]
        result = CliRunner().invoke(cli, [*arguments, "--dry-run", "--format", "json"])
        if result.exit_code == 0 and not json.loads(result.stdout)["workbooks"]:
            return CliRunner().invoke(cli, [*arguments, "--out", str(tmp_path / "out")])
        return result

    return command


def followed(run, text, options, earlier):
    """Follow every piece of advice in turn, until results are placed. No refusal may come twice."""
    result = run(text, *options)
    if result.exit_code == 0:
        assert json.loads(result.stdout)["placed"] > 0
        return
    assert (result.exit_code, result.stderr in earlier, len(earlier) < 3) == (2, False, True), result.stderr
    advice = [
        shlex.split(each)
        for each in OPTION.findall(result.stderr)
        if not each.endswith(" sends") and not each.endswith(" names")
    ]
    assert advice, result.stderr
    for each in advice:
        followed(run, text, [*options, *each], [*earlier, result.stderr])


@pytest.mark.parametrize("case", REFUSED)
def test_the_advice_works(run, case):
    text, cause = REFUSED[case]
    assert cause in run(text).stderr
    followed(run, text, [], [])
