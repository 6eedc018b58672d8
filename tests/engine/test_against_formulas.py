"""Each function that the engine calculates itself is held against the library's, where that is right."""

import random
from dataclasses import replace
from functools import partial
from importlib import import_module

import formulas.functions
import pytest

from scripts.engine_page import ABSENT, OWN, SLOW, own_names
from tests.engine.helpers import DATA, HERE, agree, column, evaluate, grid, run
from uombb.common.cells import CellError
from uombb.engine import compiler, library, parsing, recalculate
from uombb.engine.functions import FUNCTIONS
from uombb.engine.limits import TextCache

MODULES = {
    name: module[1:]
    for module in formulas.functions.SUBMODULES
    for name in import_module(module, "formulas.functions").FUNCTIONS
}
COMPARISONS = ["=", "<>", "<", "<=", ">", ">="]
# Calls on tidy data: A is sorted numbers, B is numbers, C is words, D is numbers with gaps.
CALLS = {
    "ISNUMBER": ["{cell}"],
    "COUNT": ["A1:D{row}"],
    "COUNTA": ["A1:D{row}"],
    "COUNTBLANK": ["A1:D{row}"],
    "COUNTIF": ['B1:B12,">{n}"', "C1:C12,{word}", "B1:B12,{whole}"],
    "COUNTIFS": ['B1:B12,">={n}",C1:C12,{word}'],
    **{name: ['B1:B12,"<={n}"', "C1:C12,{word},B1:B12"] for name in ("SUMIF", "AVERAGEIF")},
    **{name: ['A1:A12,B1:B12,"<{n}",C1:C12,{word}'] for name in ("SUMIFS", "AVERAGEIFS", "MAXIFS", "MINIFS")},
    "INDEX": ["A1:C12,{row},{small}"],
    **{name: ["{n},{small}", "-{n},1", "{n}*100,-1"] for name in ("ROUND", "ROUNDUP", "ROUNDDOWN", "TRUNC")},
    "MROUND": ["{n},{small}"],
    "TEXT": ['{n},"0.00"', '{n}*1000,"#,##0"', '45000+{whole},"yyyy-mm-dd"'],
    "MATCH": ["{n},A1:A12", "{word},C1:C12,0", "{whole},B1:B12,0"],
    "LOOKUP": ["{n},A1:A12,C1:C12"],
    "VLOOKUP": ["{n},A1:C12,{small}", "{whole},B1:C12,2,FALSE"],
    "HLOOKUP": ["{n},{{1,5,9;2,3,4}},2"],
    "XLOOKUP": ["{word},C1:C12,B1:B12", '{whole},B1:B12,C1:C12,"none"'],
    "FREQUENCY": ["B1:B12,A1:A3"],
    "TRIM": ['" "&{word}&"  "'],
    "N": ["{cell}"],
    "VALUE": ['"{n}"'],
    "SWITCH": ['{small},1,"a",2,"b","c"', '{word},"ash",1,"elm",2'],
    "CHOOSE": ["{small},A1,B1,C1"],
    "IFERROR": ["1/({small}-2),{word}"],
    "IFNA": ["MATCH({whole},B1:B12,0),{n}"],
}
WORDS = ["ash", "elm", "oak"]


def stock(name, *operands):
    """The library's INDEX is first told that the workbook is not being compiled."""
    return library.spread(MODULES[name], name, *[False] * (name == "INDEX"), *operands)


@pytest.fixture(autouse=True)
def theirs(monkeypatch):
    """The library's own function can be called as THEIRS.NAME."""
    for name in own_names() & MODULES.keys():
        function = replace(FUNCTIONS[name], apply=partial(stock, name), lazy=False)
        monkeypatch.setitem(FUNCTIONS, f"THEIRS.{name}", function)


@pytest.mark.parametrize("name", CALLS)
def test_ours_agrees_with_the_librarys_on_tidy_data(name):
    choose = random.Random(name)
    cells = column("A", sorted(choose.sample(range(1, 20), 12))) | column("B", choose.choices(range(1, 20), k=12))
    cells |= column("C", choose.choices(WORDS, k=12)) | column("D", choose.choices([None, 1.5, 7], k=12))
    calls = [
        choose.choice(CALLS[name]).format(
            n=round(choose.uniform(0, 20), 4) + 0.00003,
            whole=choose.randint(1, 20),
            small=choose.randint(1, 3),
            row=choose.randint(2, 12),
            word=f'"{choose.choice(WORDS)}"',
            cell=f"{choose.choice('ABC')}{choose.randint(1, 12)}",
        )
        for _ in range(40)
    ]
    whole = "SUMPRODUCT({},{{1;10;100;1000}})" if name == "FREQUENCY" else "{}"
    for letter, prefix in (("F", ""), ("G", "THEIRS.")):
        cells |= column(letter, ["=" + whole.format(f"{prefix}{name}({call})") for call in calls])
    found = recalculate({"S": grid(**cells)}).values["S"]
    pairs = [(call, found[row, 6], found[row, 7]) for row, call in enumerate(calls, 1)]
    assert [pair for pair in pairs if not agree(*pair[1:])] == []
    assert sum(not isinstance(ours, CellError) for _, ours, _ in pairs) >= 10


@pytest.mark.parametrize("symbol", COMPARISONS)
def test_a_comparison_agrees_with_the_librarys_on_short_numbers_text_and_blanks(symbol):
    values = [None, -1.5, 0.0, 2.0, "", "ash", "Elm", "elm", True]
    for left in values:
        for right in values[: -1 if left is None else None] if left is not True else values[1:]:
            found = library.plain(library.entry("operators", symbol)(library.foreign(left), library.foreign(right)))
            assert FUNCTIONS[symbol].apply(left, right) is found, (left, right)


@pytest.mark.parametrize("name", ["ROW", "COLUMN", "ROWS", "COLUMNS"])
def test_a_place_or_a_size_agrees_with_the_librarys(name):
    for area in ("C5", "D2:D4", "B7:F7"):
        reference = library.load("ranges").Ranges().push(area)
        found = library.entry("look", name)(*([reference] if name.endswith("S") else [None, reference]))
        assert evaluate(f"SUM({name}({area}))") == library.plain(library.entry("math", "SUM")(found))


def test_every_function_of_our_own_is_compared():
    assert own_names() - {*ABSENT, ":", "u--"} == {*CALLS, *COMPARISONS, "ROW", "COLUMN", "ROWS", "COLUMNS"}
    assert SLOW.keys() <= MODULES.keys()
    assert MODULES.keys().isdisjoint(ABSENT)


@pytest.mark.parametrize(("name", "example"), [each for group in OWN for each in group.examples.items()])
def test_the_library_is_wrong_where_we_say_so(name, example):
    """When one of these fails, the library has been mended, and our function can go."""
    if name in COMPARISONS:
        found = library.plain(formulas.Parser().ast(f"={example}")[1].compile()())
    else:
        found = run(example.replace(f"{name}(", f"THEIRS.{name}("), **DATA).values["S"][HERE]
    assert not agree(found, evaluate(example, **DATA))


def test_every_other_function_is_the_librarys(monkeypatch):
    asked = set()

    def entry(module, name, original=library.entry):
        asked.add(name)
        return original(module, name)

    monkeypatch.setattr(library, "entry", entry)
    monkeypatch.setattr(compiler, "_COMPILED", TextCache())
    library.kernel.cache_clear()
    library._remembered.cache_clear()
    renamed = {"LOG": "LOG10", "SMALL": "LARGE", "TTEST": "T.TEST", "T.DIST.2T": "TDIST"}
    renamed |= dict.fromkeys(("CONCAT", "CONCATENATE"), "TEXTJOIN")
    names = sorted(name for name in FUNCTIONS.keys() - own_names() if name[0].isupper() and "THEIRS" not in name)
    for name in (name for name in names if name in MODULES and MODULES[name] in ("logic", "info")):
        library.remembering(MODULES[name], name).cache_clear()
    for function in FUNCTIONS.values():
        getattr(function.apply, "cache_clear", list)()
    for name in names:
        function = FUNCTIONS[name]
        kinds = function.kinds[: len(function.kinds) - function.optional]
        run(f"{name}({','.join('C1:C9' if kind.isupper() else '1' for kind in kinds)})", **DATA)
    run("SUM(IF(B1:B2,1,2))")
    assert [name for name in names if not {name, name.removesuffix("A"), renamed.get(name)} & asked] == []


def test_a_newer_name_is_calculated_under_its_older_one_alone():
    assert FUNCTIONS.keys().isdisjoint(parsing._OLDER_NAMES)
    assert FUNCTIONS.keys() >= set(parsing._OLDER_NAMES.values())
