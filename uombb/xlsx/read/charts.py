"""Reading what a chart plots."""

from xml.etree.ElementTree import Element

from uombb.xlsx import markup
from uombb.xlsx.read.returned import Plot, PlottedSeries

_ADDITIONS = ("logBase", "dispUnits", "userShapes", "trendline", "errBars")


def read_plot(root: Element) -> Plot:
    """Return the series, the words and the adjustments of a chart's part."""
    space = markup.namespace(root)
    adjustments = {name for name in _ADDITIONS if next(root.iter(space + name), None) is not None}
    for end in ("min", "max"):
        adjustments |= {f"{end}={float(each.get('val', '0')):g}" for each in root.iter(space + end)}
    for axis in root.iter(space + "valAx"):
        if markup.attribute(axis.find(f"{space}scaling/{space}orientation"), "val") == "maxMin":
            adjustments.add("reversed")
        if '"' in markup.attribute(axis.find(space + "numFmt"), "formatCode"):
            adjustments.add("numFmt")
    if any("tacked" in each.get("val", "") for each in root.iter(space + "grouping")):
        adjustments.add("stacked")
    texts = ("".join(each.text or "" for each in rich.iterfind(".//{*}t")) for rich in root.iter(space + "rich"))
    series = (_series(each, space) for each in root.iter(space + "ser"))
    return Plot(tuple(series), tuple(filter(None, texts)), frozenset(adjustments))


def _series(series: Element, space: str) -> PlottedSeries:
    def reference(*names: str) -> str:
        return "".join(series.findtext(f"{space}{name}/*/{space}f", "") for name in names).strip()

    def has(path: str) -> bool:
        return series.find(path) is not None

    if has("{*}marker") or has("{*}yVal"):
        unmarked = markup.attribute(series.find("{*}marker/{*}symbol"), "val") == "none"
        invisible = has("{*}spPr/{*}ln/{*}noFill") and (unmarked or has("{*}marker/{*}spPr/{*}noFill"))
    else:
        invisible = has("{*}spPr/{*}noFill")
    return PlottedSeries(reference("cat", "xVal"), reference("val", "yVal"), not invisible)
