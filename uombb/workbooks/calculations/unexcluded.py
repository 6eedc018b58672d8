"""U as it would be if no result had been excluded (Blue Book A7.3). It is shown for review, and never reported."""

from uombb.model.definition import Block, Output
from uombb.model.phrases import cases, if_numbers
from uombb.workbooks.arithmetic import from_per_cent, per_cent, root_sum_of_squares, spread
from uombb.workbooks.calculations.common import BASIS_UNITS, TARGET_UNITS, UNITS, by_bias_route, on_basis
from uombb.workbooks.sources import OUR_READING, blue_book

_CONTROL, _RANGES, _BIAS = (f"AND([count]>0,N([evidence.series.excluded#{row}])>0)" for row in (1, 2, 4))
_IN_A = "[method.precision_route=matrix_control]"
_CERTIFIED = "[M.materials.value#1]"


def _of_control(statistic: str) -> str:
    """A statistic, written over {0}, of every number in the list that the control takes its results from."""
    of_l, of_a, of_b = (statistic.format(f"{block}.results.result") for block in "LAB")
    return cases((_CONTROL, cases((f'IF({_IN_A},[A.taken],[B.taken])="block L"', of_l), (_IN_A, of_a), otherwise=of_b)))


def _of_material(statistic: str) -> str:
    of_l, of_d1 = (statistic.format(f"{block}.results.result") for block in ("L", "D1"))
    return cases((f"AND({_BIAS},[method.bias_route=one_crm])", f'IF([D1.taken]="block L",{of_l},{of_d1})'))


_CV = per_cent("[control_s]", "[control_mean]")
_U_CONTROL = cases(
    ('[control_s]=""', "[precision.u_control]"),
    otherwise=on_basis(
        "[control_cv]",
        f'IF(IF({_IN_A},[A.same_units],[B.same_units])="yes",[control_s],'
        f"{from_per_cent('[control_cv]', '[precision.level]')})",
    ),
)
_U_RANGE = cases(
    (
        _RANGES,
        "([precision.u_range]*[C.count]+SUM([C.replicates.restored]))/([C.count]+COUNT([C.replicates.restored]))",
    ),
    otherwise="[precision.u_range]",
)

_RECOVERIES = "[F.experiments.recovery],[F.experiments.restored]"
_VARIANCE = f"DEVSQ({_RECOVERIES})/COUNT({_RECOVERIES})"
_B_RMS = cases(
    ("[E.corrected_for_recovery=no]", f"SQRT({_VARIANCE}+(AVERAGE({_RECOVERIES})-100)^2)"),
    (f"AVERAGE({_RECOVERIES})<>0", f"100*SQRT({_VARIANCE})/ABS(AVERAGE({_RECOVERIES}))"),
)
_DIFFERENCES = "[G.rounds.bias],[G.rounds.restored]"
_ONE_CRM = on_basis(
    cases(
        (
            "[material_mean]<>0",
            f"100*SQRT((([material_mean]-{_CERTIFIED})/{_CERTIFIED})^2+([material_s]/[material_mean])^2/[material_n])",
        )
    ),
    f"SQRT(([material_mean]-{_CERTIFIED})^2+[material_s]^2/[material_n])",
)
_OWN_BIAS = by_bias_route(
    one_crm="[material_bias]",
    recovery=on_basis("[b_rms]", from_per_cent("[b_rms]", "[precision.level]")),
    proficiency=f"SQRT(SUMSQ({_DIFFERENCES})/COUNT({_DIFFERENCES}))",
)
_U_B = cases(
    (_BIAS, if_numbers("[bias]", then=root_sum_of_squares("[bias]", "[bias_summary.u_reference]"))),
    otherwise="[result.u_b]",
)
_PARTS = ("[u_control]", "[u_range]", "[precision.u_batch]", "[u_b]", "[result.u_further]")
_KNOWN = 'AND([count]>0,[u_b]<>"",COUNT([u_control])=COUNT([precision.u_control]))'


def _if_any(formula: str) -> str:
    return cases(("[count]>0", formula))


UNEXCLUDED = Block(
    "unexcluded",
    "U with the excluded results put back",
    (blue_book("A7.3"), OUR_READING),
    (
        Output(
            "count", "Results excluded from U", "IF(N([result.expanded])>0,SUM([evidence.series.excluded]),0)", "count"
        ),
        Output("control_mean", "Control: mean", _of_control("AVERAGE([{0}])")),
        Output("control_s", "Control: standard deviation", _of_control(spread("{0}")), symbol="s"),
        Output("control_cv", "Control: coefficient of variation", _CV, "percent", symbol="CV", unit="%"),
        Output("material_n", "Reference material: results", _of_material("COUNT([{0}])"), "count", symbol="n"),
        Output("material_mean", "Reference material: mean", _of_material("AVERAGE([{0}])"), unit=UNITS),
        Output("material_s", "Reference material: standard deviation", _of_material(spread("{0}")), unit=UNITS),
        Output(
            "material_bias",
            "Reference material: √(b² + s²/n)",
            if_numbers("[material_mean]", then=_ONE_CRM),
            unit=BASIS_UNITS,
        ),
        Output(
            "b_rms",
            "Recoveries: root mean square deviation",
            cases((f"AND({_BIAS},[method.bias_route=recovery])", _B_RMS)),
            "percent",
            unit="%",
        ),
        Output("u_control", "From control results", _if_any(_U_CONTROL), symbol="s_Rw", unit=BASIS_UNITS),
        Output("u_range", "From ranges", _if_any(_U_RANGE), symbol="u_r,range", unit=BASIS_UNITS),
        Output("bias", "From bias, before the reference values", cases((_BIAS, _OWN_BIAS)), unit=BASIS_UNITS),
        Output("u_b", "Uncertainty from bias", _if_any(_U_B), symbol="u_b", unit=BASIS_UNITS),
        Output(
            "expanded",
            "Expanded uncertainty",
            cases((_KNOWN, f"[method.k]*{root_sum_of_squares(*_PARTS)}")),
            symbol="U",
            unit=BASIS_UNITS,
        ),
        Output(
            "compared",
            "The same, as it is compared with the target",
            cases(
                (
                    'AND(COUNT([expanded],[result.compared])=2,[result.low_only]="no")',
                    "[result.compared]*[expanded]/[result.expanded]",
                )
            ),
            unit=TARGET_UNITS,
        ),
    ),
    note="The level and the uncertainty of the reference values stay as they are. An excluded row that holds no "
    "result is not put back.",
)
