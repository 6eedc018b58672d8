"""Accounting for every element, attribute and part that no other check looks at.

Each is harmless, or has its usual value, or is reported. Names are paths as the reader lists them, and may hold `*`.
"""

import re
from collections.abc import Iterator
from fnmatch import translate
from functools import lru_cache

from uombb.common.cells import cell_name
from uombb.common.wording import clipped, listed
from uombb.verification.display.remarks import Remark
from uombb.verification.findings import Severity
from uombb.verification.match.matched import MatchedWorkbook
from uombb.xlsx.read.returned import Settings

_VIEW = "sheetViews/sheetView"


def _names(parent: str, names: str) -> list[str]:
    return [parent + name for name in names.split()]


def _whole(elements: str) -> list[str]:
    """Elements with all that is in them."""
    return [element + rest for element in elements.split() for rest in ("", "[@/]*")]


_HARMLESS = (
    # Views, selections and the size of the window.
    *_whole(f"dimension sheetFormatPr {_VIEW}/pane {_VIEW}/selection sheetPr/tabColor sheetPr/outlinePr cellWatches"),
    *_names("", f"sheetViews {_VIEW} sheetPr bookViews bookViews/workbookView bookViews/workbookView/extLst"),
    *_names(f"{_VIEW}@", "tabSelected workbookViewId showGridLines showRowColHeaders showRuler showOutlineSymbols"),
    *_names(f"{_VIEW}@", "defaultGridColor colorId view topLeftCell zoom* showWhiteSpace windowProtection"),
    *_names("bookViews/workbookView@", "?Window window* tabRatio firstSheet activeTab uid show*Scroll autoFilter*"),
    *_names("bookViews/workbookView@", "minimized"),
    # Paper, margins and page breaks. The scale is judged with the print area.
    *_whole("printOptions pageMargins rowBreaks colBreaks sheetPr/pageSetUpPr"),
    *_names("pageSetup", "@paper* @scale @fitTo* @orientation @pageOrder @*irstPageNumber @*Dpi @copies @id"),
    *_names("", "pageSetup pageSetup@usePrinterDefaults pageSetup@blackAndWhite pageSetup@cellComments"),
    # Passwords, and what a protected sheet lets a user do to no effect on a value.
    *_whole("workbookProtection fileSharing"),
    *_names("sheetProtection@", "sheet password algorithmName hashValue saltValue spinCount objects scenarios"),
    *_names("sheetProtection@", "format* select* autoFilter pivotTables insertHyperlinks"),
    "sheetProtection",
    # What programs note for themselves. The settings of calculation have findings of their own.
    *_whole("fileVersion calcPr sheetCalcPr fileRecoveryPr webPublishing oleSize functionGroups revisionPtr"),
    *_whole("ignoredErrors phoneticPr sortState customProperties smartTagPr smartTagTypes pivotCaches"),
    *_names("sheetPr@", "codeName filterMode published enableFormatConditionsCalculation"),
    *_names("workbookPr@", "date* codeName defaultThemeVersion filterPrivacy backupFile checkCompatibility update*"),
    *_names("workbookPr@", "autoCompressPictures hidePivotFieldList showInkAnnotation saveExternalLinkValues"),
    *_names("workbookPr@", "showBorderUnselectedTables promptedSolutions showPivotChartFilter allowRefreshQuery"),
    *_names("workbookPr", "@publishItems @refreshAllConnections"),
    *_names("", "workbookPr alternative/absPath"),
    *_names("extension/", "workbookPr calcFeatures extCalcPr ArchID PLV sheetsCustomData ignoredErrors version"),
    *_names("extension/", "pivotCaches slicerCaches definedNames"),
    # What the reader has read, for other checks.
    *_whole("drawing legacyDrawing legacyDrawingHF"),
    *_names("extension/", "conditionalFormattings dataValidations"),
    *_names("part/", "officeDocument worksheet chartsheet styles theme sharedStrings externalLink vbaProject xl*sheet"),
    *_names("part/", "drawing vmlDrawing comments threadedComment hyperlink"),
    # Parts for properties, labels, signatures, SharePoint, printers and other programs' own use.
    *_names("part/", "*-properties *Properties thumbnail origin classificationlabels customXml customProperty person"),
    *_names("part/", "calcChain printerSettings sheetMetadata workbookmetadata volatileDependencies documenttasks"),
    *_names(
        "part/", "pivotCacheDefinition slicerCache featurePropertyBag FeaturePropertyBag rdRichValue* richValueRel"
    ),
    # These come with an element that is reported.
    *_names("part/", "table image ctrlProp control oleObject package"),
)
_OFF, _ON = ("0", "false"), ("1", "true")
_FORMULAS = "is set to show its formulas in place of their results"
_UNGUARDED = "is protected, but lets rows, columns or their order be changed"
_KNOWN: dict[str, tuple[tuple[str, ...], Severity, str]] = {
    # The usual values, and for any other the severity and what it does.
    f"{_VIEW}@showFormulas": (_OFF, "error", _FORMULAS),
    f"{_VIEW}@showZeros": (_ON, "warning", "is set to show a zero as an empty cell"),
    f"{_VIEW}@rightToLeft": (_OFF, "note", "is laid out from right to left"),
    "sheetPr@transitionEvaluation": (_OFF, "warning", "is set to calculate by the rules of Lotus 1-2-3"),
    "sheetPr@transitionEntry": (_OFF, "warning", "is set to take entries by the rules of Lotus 1-2-3"),
    "sheetPr@syncHorizontal": (_OFF, "note", "scrolls with another"),
    "sheetPr@syncVertical": (_OFF, "note", "scrolls with another"),
    "pageSetup@errors": (("displayed",), "warning", "is set to print something else in place of an error value"),
    "pageSetup@draft": (_OFF, "note", "is set to print without its charts"),
    **dict.fromkeys(
        _names("sheetProtection@", "insertRows insertColumns deleteRows deleteColumns sort"),
        (_ON, "warning", _UNGUARDED),
    ),
    "protectedRanges": ((), "warning", "lets some of its locked cells be edited"),
    "picture": ((), "warning", "has a picture behind its cells, which may show figures of its own"),
    "autoFilter": ((), "note", "has a filter, which can hide rows"),
    "tableParts": ((), "note", "has had cells made into a table"),
    "part/namedSheetView": ((), "note", "has saved views, which can hide rows"),
    "part/webextensiontaskpanes": ((), "note", "opens an add-in"),
    "part/revisionHeaders": ((), "note", "keeps a history of changes"),
    "part/usernames": ((), "note", "keeps a history of changes"),
    "workbookPr@showObjects": (("all",), "warning", "is set to hide its charts"),
    "bookViews/workbookView@visibility": (("visible",), "warning", "opens in a hidden window"),
    "bookViews/workbookView@showSheetTabs": (_ON, "warning", "is set to hide the tabs of its sheets"),
}
_HARMLESS_LOOSE_PARTS = ("[trash]/", "docprops/", "docmetadata/", "customxml/", "xl/calcchain", "xl/printersettings/")


@lru_cache(maxsize=1)
def _harmless() -> re.Pattern[str]:
    return re.compile("|".join(map(translate, _HARMLESS)))


@lru_cache(maxsize=1024)
def _is_harmless(path: str) -> bool:
    return bool(_harmless().match(path))


def markup_remarks(matched: MatchedWorkbook) -> Iterator[Remark]:
    """Yield a remark for each setting that is not as issued, and for whatever in the file is unknown."""
    workbook = matched.workbook
    yield from _remarks(workbook.settings, None)
    for sheet in (workbook.sheets[each.name] for each in matched.alignment.sheets.values()):
        yield from _remarks(sheet.settings, sheet.name)
        for position, name in list(sheet.odd_cells.items())[:1]:
            words = f"The cell {cell_name(*position)} has markup that uombb does not know ({clipped(name)})."
            yield Remark(
                "unknown-content", "", f"{words} It may change what is shown.", sheet.name, where=cell_name(*position)
            )
    if loose := [part for part in workbook.loose_parts if not part.startswith(_HARMLESS_LOOSE_PARTS)]:
        words = f"The file holds parts that nothing in it uses: {listed(map(clipped, loose))}."
        yield Remark("unknown-content", "loose", words, severity="note")


def _remarks(settings: Settings, sheet: str | None) -> Iterator[Remark]:
    owner = f"The sheet '{clipped(sheet)}'" if sheet else "The workbook"
    unknown: list[str] = []
    reported: tuple[str, ...] = ()
    for path, values in settings.items():
        if _is_harmless(path) or path.startswith(reported) or len(unknown) > 100:
            continue
        # What is inside an element that has been reported needs no remark of its own.
        reported += (path + "/", path + "@")
        if path not in _KNOWN:
            unknown.append(clipped(path))
        elif not values.issubset(_KNOWN[path][0]):
            _, severity, words = _KNOWN[path]
            yield Remark("setting-changed", words, f"{owner} {words}.", sheet, severity=severity)
    if unknown:
        words = (
            f"{owner} holds what uombb does not know, and may change what is shown or calculated: {listed(unknown)}."
        )
        yield Remark("unknown-content", "", words, sheet)
