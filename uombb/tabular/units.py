"""Units as people spell them, in a column of their own or at the end of a heading."""

import re
from functools import lru_cache

from uombb.reference.units import known_unit
from uombb.tabular.text import fold, tidy

PER_CENT = "%"
PH_UNITS = "pH units"

_PREFIXES = {"": "", "m": "m", "n": "n", "u": "µ", "mc": "µ", "micro": "µ", "milli": "m", "nano": "n"}
# A micro sign, a Greek mu in either case, and UTF-8 that was read as Windows-1252.
_MICRO = re.compile("Â?µ|Î¼|[μΜ]")
_SPECIES = r"(?:[a-z]{1,2}|[a-z]{1,4}[2-4])(?:-[a-z])?"
_CONCENTRATION = re.compile(
    rf"(?P<prefix>{'|'.join(_PREFIXES)}) ?g(?:rams?)?(?:[ -]?(?P<inner>{_SPECIES}))??"
    r"(?: ?(?:/|_|per) ?(?P<per>ml|l|litre|liter|dm[3³])|[ .·*]?(?P<inverse>ml|l)\^?[-−⁻][1¹])"
    rf"(?:[ -]\(?(?:as )?(?P<outer>{_SPECIES})\)?)?\.?",
    re.IGNORECASE,
)
_NAMED = {
    fold(spelling): unit
    for unit, spellings in {
        PER_CENT: ("%", "% recovery", "% rec", "recovery %", "percent", "per cent", "pct"),
        PH_UNITS: ("pH", "pH unit", "pH units", "ph_units", "s.u.", "SU", "std units"),
        "µS/cm": ("uS/cm", "uS cm-1", "uS_cm", "umho/cm", "umhos/cm"),
        "µS/cm at 20 °C": ("uS/cm at 20 °C", "uS/cm at 20C", "uS/cm @ 20 °C", "uS/cm @ 20C"),
        "mS/cm": ("mS/cm",),
        "mS/m": ("mS/m",),
        "mg/l Pt/Co": ("mg/l Pt/Co", "mg/l Pt-Co", "mg/l PtCo", "Hazen", "°Hazen", "Hazen units"),
        "°C": ("°C", "deg C"),
        **{unit: (unit,) for unit in ("NTU", "FNU", "FTU", "ppm", "ppb", "ppt", "mV")},
    }.items()
    for spelling in spellings
}
_NONE = ("", "-", "–", "n/a", "none")
_RATIO = re.compile(r"[^\W\d]{1,5}\.? ?/ ?(?:\d+ ?)?(?:[mµudk]?[lg]|c?m[23²³]?)(?: .{1,12})?", re.IGNORECASE)
_BRACKETED = re.compile(r"(.*?) ?[(\[]([^()\[\]]+)[)\]]")
_RUN_TOGETHER = re.compile(r"(.+?)[_.]+([munµ]g)\.?[lL]\.?")  # As R and databases write it: NO3_mgL, NH4.ug.L.
_BREAK = re.compile(r",? / |, ?|[ _]")
_LONGEST_HEADING, _LONGEST_UNIT = 200, 30


@lru_cache(maxsize=4096)
def spell_unit(text: str) -> str:
    """The usual spelling of a unit, such as µg/l for UG/L. One that is not known is left as it is."""
    text = tidy(text)
    return "" if fold(text) in _NONE else _known(text) or text


def _known(text: str) -> str | None:
    plain = _MICRO.sub("u", text)
    if named := _NAMED.get(fold(plain)):
        return named
    match = _CONCENTRATION.fullmatch(plain)
    if not match or (match["inner"] and match["outer"]):
        return None
    species = match["inner"] or match["outer"]
    volume = "ml" if (match["per"] or match["inverse"]).lower() == "ml" else "l"
    return f"{_PREFIXES[match['prefix'].casefold()]}g{f' {species}' if species else ''}/{volume}"


@lru_cache(maxsize=4096)
def is_unit(text: str) -> bool:
    """Whether text is a unit: one that is spelt here, one in the table of units, or any mass per volume."""
    listed = known_unit(text, "Pt/Co") if len(text) < _LONGEST_UNIT else None
    return bool(_known(text) or _RATIO.fullmatch(text) or (listed and listed.quantity != "pH"))


@lru_cache(maxsize=4096)
def split_heading(heading: str) -> tuple[str, str]:
    """A heading's name and its unit, if it ends in one: `Lead (ug/L)` and `Lead_ug_l` give Lead and µg/l."""
    if len(heading) > _LONGEST_HEADING:
        return heading, ""
    if (match := _BRACKETED.fullmatch(heading)) and match[1] and is_unit(match[2].strip()):
        return match[1], spell_unit(match[2])
    if match := _RUN_TOGETHER.fullmatch(heading):
        return match[1], spell_unit(f"{match[2]}/l")
    for gap in _BREAK.finditer(heading):
        name, rest = heading[: gap.start()], heading[gap.end() :]
        # The names of pH and of magnesium look like units.
        if name and is_unit(rest) and fold(rest) != "ph" and not rest.startswith("Mg "):
            return name, spell_unit(rest)
    return heading, ""
