"""The cells of the methods table that a workbook still needs. Whether it then complies is for its checks to say."""

from collections.abc import Iterator
from typing import NamedTuple

from uombb.tracing.export import CRM
from uombb.year.columns import ROUNDS
from uombb.year.draft import CRM_ROUTES, ROUTE_NEEDS, Draft

_SPECIFICATION = ("analytical_system", "calculation", "valid_range", "matrix_interference")
_DEPARTURES = ("level_of_interest", "target_pct", "target")


class Gap(NamedTuple):
    """A column of the methods table. A certificate's is that of the workbook's material at the place `material`."""

    column: str
    material: int = 0


def gaps_in(draft: Draft) -> list[Gap]:
    """Return the gaps, beginning with those that stand in the way of U."""
    certificates = [
        Gap(key, place)
        for place, material in enumerate(draft.materials if draft.get("method.bias_route") in CRM_ROUTES else ())
        for key in ("certified", "half_width")
        if key not in material.certificate
    ]
    return [*certificates, *map(Gap, _for_the_routes(draft)), *map(Gap, _for_the_verdict(draft))]


def results_lacking(draft: Draft) -> str:
    """Return what the export lacks, which no table can supply, as a sentence or ""."""
    unchosen = {
        "precision_route": [] if draft.get("C.replicates") else ["controls, duplicates or validation batches"],
        "bias_route": ["CRM, spike or PT results"],
    }
    for key, words in unchosen.items():
        route = draft.get(f"method.{key}")
        if lacking := draft.lacking_for(route) if route else words:
            return f"The export has no {' or '.join(lacking)} for it."
    return ""


def _missing(draft: Draft, block: str, *keys: str) -> list[str]:
    return [key for key in keys if draft.get(f"{block}.{key}") is None]


def _for_the_routes(draft: Draft) -> Iterator[str]:
    yield from _missing(draft, "method", "precision_route", "bias_route")
    if draft.get("method.precision_route") == "unstable_control" and not draft.get("N.batches"):
        judged = "between_batch" if draft.get("method.basis") == "absolute" else "between_batch_pct"
        yield from _missing(draft, "precision", judged, "between_batch_reason")
    if draft.get("method.bias_route") == "recovery":
        yield from _missing(draft, "H", "stock_uncertainty_pct") if not draft.get("H.items") else ()
        yield from _missing(draft, "K", "volume_max_deviation_pct")
        yield from _missing(draft, "K", "volume_repeatability_pct") if not draft.get("J.results") else ()
    if draft.get("method.bias_route") == "proficiency":
        rounds = [row for row in draft.get(ROUNDS) or () if not row.keys() & {"excluded", "u_assigned"}]
        yield from (f"pt_{key}" for key in ("sr_pct", "participants", "consensus") if any(key not in r for r in rounds))


def _for_the_verdict(draft: Draft) -> Iterator[str]:
    limit = draft.limit
    yield from _missing(draft, "method", *(() if limit else ("units",)), "stage", *_SPECIFICATION)
    if draft.get("method.stage") == "established":
        yield from _missing(draft, "method", "representative")
    if not (limit and limit.loq_of == "none") and len(_missing(draft, "N", "low_batches", "lowest_measurable")) == 2:
        yield from _missing(draft, "N", "loq_sd", "loq_df")
    if not limit:
        yield from _missing(draft, "method", "level_of_interest", *(["target_pct"] * (not draft.get("method.target"))))
    if not limit or len(_missing(draft, "method", *_DEPARTURES)) < len(_DEPARTURES):
        yield from _missing(draft, "method", "target_reason")
    if draft.get("method.k") not in (None, draft.template.revision.rules.coverage_factor):
        yield from _missing(draft, "method", "k_reason")
    routes = (draft.get("method.precision_route"), draft.get("method.bias_route"))
    tables = [table for route in routes for table in ROUTE_NEEDS.get(route, ()) if table != ROUNDS]
    tables += ["N.batches"] * (routes[0] == "unstable_control")
    undated = [
        table for table in tables if any(not row.keys() & {"date", "excluded"} for row in draft.get(table) or ())
    ]
    # The export dates blocks N and D2, though the workbook cannot, and so gives the period itself.
    dated = {"N.batches": draft.days_of("N.batches"), "D2.materials": draft.days_of(CRM)}
    if not all(map(dated.get, undated)):
        yield from _missing(draft, "method", "data_from", "data_to")
