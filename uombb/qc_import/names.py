"""Whether some words name a determinand, and which element an instrument's label means."""

import re
import unicodedata
from collections.abc import Collection
from functools import lru_cache

from uombb.qc_import.parameters import parameter_named
from uombb.qc_import.vocabulary import LISTS, keys
from uombb.standards.revision import Revision

_MASSES: dict[str, int] = {symbol: mass for symbol, (_, mass) in LISTS["elements"].items()}
_WORDS = keys("determinands") | {name for name, _ in LISTS["elements"].values()}
_STEM = re.compile("|".join(LISTS["stems"]))
_MODES = keys("modes")
_DOUBTFUL = frozenset(LISTS["doubtful_symbols"])
_CAPITALS = {symbol.upper() for symbol in _MASSES if len(symbol) == 2}
_ALSO_OTHER_THINGS = {"NA", "CD"}
"""A missing value and a conductivity detector, as well as sodium and cadmium in capitals."""

_LABEL = re.compile(
    r"(?:(?P<before>\d{1,3})(?: ?-> ?\d{1,3})? ?)?(?P<symbol>[A-Za-z]{1,2})(?![A-Za-z])"
    r"(?:[ _]?(?P<after>\d{1,4}(?:\.\d+)?))?(?P<rest>.*)"
)
_OXIDE = re.compile(r"([A-Z][a-z]|[KP](?=2))\d?O\d?")
_BRACKETS = re.compile(r"[(\[{][^()\[\]{}]*[)\]}]")
_WAVELENGTHS_NM = (160, 900)
_MASS_TOLERANCE = 6
_LONGEST_NAME = 100


@lru_cache(maxsize=4096)
def element_of(label: str) -> str | None:
    """Return the symbol in the label of an isotope or a spectral line, or None if it is no such label.

    >>> [*map(element_of, ("208 Pb [He]", "63Cu (KED)", "Fe 238.204", "Cr 6"))]
    ['Pb', 'Cu', 'Fe', None]
    """
    match = _LABEL.fullmatch(unicodedata.normalize("NFKC", label)) if len(label) < _LONGEST_NAME else None
    if not match or (symbol := match["symbol"].capitalize()) not in _MASSES:
        return None
    figure = match["before"] or match["after"]
    rest = re.findall(r"[a-z]\w*", (_BRACKETS.sub("", match["rest"]) if figure else match["rest"]).lower())
    if not _MODES.issuperset(rest):
        return None
    if not figure:
        return symbol if rest and match["rest"][0] in " ([" else None
    number = float(figure) / (10 if len(figure) == 4 and figure.isdigit() else 1)  # Pb2203 is 220.3 nm.
    is_line = not (figure.isdigit() and len(figure) < 4) and _WAVELENGTHS_NM[0] < number < _WAVELENGTHS_NM[1]
    mass = _MASSES[symbol]
    return symbol if is_line or abs(number - mass) <= min(_MASS_TOLERANCE, mass / 8 + 0.5) else None


@lru_cache(maxsize=4096)
def is_determinand(text: str, revision: Revision) -> bool:
    """Whether text names a regulated parameter, an element or a usual determinand of water, with any other words."""
    if len(text) > _LONGEST_NAME or text in _ALSO_OTHER_THINGS or text in _DOUBTFUL:
        return False
    if text in _MASSES or text in _CAPITALS or element_of(text) or parameter_named(text, revision):
        return True
    if (oxide := _OXIDE.fullmatch(text)) and oxide[1] in _MASSES:
        return True
    words = re.findall(r"[^\W_]+", text)
    symbols = [word for word in words if len(word) == 2 and word in _MASSES and word not in ("In", "As", "Be", "Re")]
    return bool(symbols or not _WORDS.isdisjoint(map(str.lower, words)) or _STEM.search(text.lower()))


def is_symbol_among(text: str, others: Collection[str]) -> bool:
    """Whether a doubtful symbol, such as U or NA, is an element because its neighbours are written in the same way."""
    if text in _ALSO_OTHER_THINGS:
        return any(other in _CAPITALS - _ALSO_OTHER_THINGS for other in others)
    return text in _DOUBTFUL and any(len(other) == 2 and other.capitalize() in _MASSES for other in others)
