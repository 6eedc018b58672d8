"""Turns of phrase that many formulas share."""

from uombb.model.definition import INCOMPLETE, INVALID, MET, NOT_MET, Input, Option

BLANK = '""'
_MOST_DECIMALS = 15  # LibreOffice's FIXED refuses more.
FIRST_YEAR, LAST_YEAR = 1950, 2099
"""The years in which a date is believed."""


def quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def options(*codes: str, **labelled: str) -> tuple[Option, ...]:
    """Options that are labelled by their own code, with spaces for underscores, and then those that are not."""
    plain = (Option(code, code.replace("_", " ")) for code in codes)
    return (*plain, *(Option(code, label) for code, label in labelled.items()))


def cases(*branches: tuple[str, str], otherwise: str = BLANK) -> str:
    """The value of the first branch whose condition holds."""
    formula = otherwise
    for condition, value in reversed(branches):
        formula = f"IF({condition},{value},{formula})"
    return formula


def text_cases(*branches: tuple[str, str], otherwise: str = "") -> str:
    """As `cases`, where each value is fixed words."""
    return cases(*((condition, quoted(words)) for condition, words in branches), otherwise=quoted(otherwise))


def if_error(formula: str, words: str) -> str:
    """Return a formula that gives these words in place of an error value."""
    return f"IFERROR({formula},{quoted(words)})"


def yes_no(holds: str) -> str:
    return text_cases((holds, "yes"), otherwise="no")


def all_of(*tests: str) -> str:
    return tests[0] if len(tests) == 1 else f"AND({','.join(tests)})"


def any_of(*tests: str) -> str:
    return tests[0] if len(tests) == 1 else f"OR({','.join(tests)})"


def numbers(*names: str) -> str:
    """Whether every one of these locked cells holds a number."""
    return f"ISNUMBER({names[0]})" if len(names) == 1 else f"COUNT({','.join(names)})={len(names)}"


def if_numbers(*names: str, then: str) -> str:
    """`then` where every one of these locked cells holds a number, and otherwise blank."""
    return cases((numbers(*names), then))


def at_most(value: str, limit: str) -> str:
    """Whether a value is within a positive limit, to nine decimals of their ratio.

    Programs differ in the last digits of a float, and a value exactly on its limit must get one verdict.
    """
    return f"ROUND({value}/{limit},9)<=1"


def verdict(holds: str, *, known: str = "") -> str:
    """Met or not met; incomplete unless `known` holds."""
    decided = text_cases((holds, MET), otherwise=NOT_MET)
    return cases((known, decided), otherwise=quoted(INCOMPLETE)) if known else decided


def has_text(cells: str, count: int) -> str:
    """Whether any of `count` cells side by side holds something other than a number."""
    return f"COUNT({cells})+COUNTBLANK({cells})<{count}"


def is_date(name: str) -> str:
    return f"AND(N({name})>=DATE({FIRST_YEAR},1,1),N({name})<DATE({LAST_YEAR + 1},1,1))"


def decimals_for(value: str, figures: int) -> str:
    """The decimal places that show a positive value to so many significant figures."""
    return f"{figures - 1}-INT(LOG10({value}))"


def reading_of(item: Input, entry: str) -> str:
    """How a single input is read: its default where blank, itself where valid, and otherwise "invalid"."""
    if item.type == "choice":
        labels = "|".join(option.label.lower() for option in item.options)
        valid = f'ISNUMBER(FIND("|"&LOWER({entry})&"|","|{labels}|"))'
    elif item.type == "date":
        valid = is_date(entry)
    else:
        tests = [f"ISNUMBER({entry})"]
        limits = ((">=", item.minimum), (">", item.above), ("<=", item.maximum))
        tests += [f"{entry}{sign}{limit:.15g}" for sign, limit in limits if limit is not None]
        if item.type == "count":
            tests.append(f"{entry}=INT(N({entry}))")
        valid = all_of(*tests)
    read = cases((f'{entry}=""', item.default), (valid, entry), otherwise=quoted(INVALID))
    return if_error(read, INVALID)


def rounded_text(value: str, figures: int) -> str:
    """A locked cell's number, which is not negative, as text with so many significant figures."""
    rounded = f"ROUND({value},{decimals_for(value, figures)})"
    text = f"FIXED({rounded},MIN({_MOST_DECIMALS},MAX(0,{decimals_for(rounded, figures)})),TRUE)"
    return cases((f"{value}>0", text), otherwise=quoted("0"))
