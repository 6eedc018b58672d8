"""Which block gives each term of u_Rw on each route, with its level and its degrees of freedom.

These are lines of the block `precision`, whose equations are in precision.py.
"""

from uombb.model.definition import Output
from uombb.model.phrases import BLANK, cases, if_numbers, quoted, text_cases
from uombb.workbooks.arithmetic import from_per_cent, per_cent
from uombb.workbooks.calculations.common import BASIS_UNITS, UNITS, by_precision_route, on_basis
from uombb.workbooks.sources import OUR_READING, blue_book, iso
from uombb.workbooks.status import COMPLETE, problems, status

_USES_N = '[batch_from]="block N"'


def _number_or(cell: str, otherwise: str) -> str:
    return cases((f"ISNUMBER({cell})", cell), otherwise=otherwise)


_USES_C = text_cases(
    ("[method.precision_route=unstable_control]", "yes"),
    (
        'AND([method.precision_route=synthetic_control],OR([rules.synthetic_needs_range]="yes",'
        "[C.count]+[C.problems]>0))",
        "yes",
    ),
    otherwise="no",
)
_BATCH_FROM = by_precision_route(
    unstable_control=text_cases(('[between_batch_pct]&[between_batch]=""', "block N"), otherwise="judgement")
)
_JUDGED = on_basis(
    _number_or("[between_batch_pct]", per_cent("[between_batch]", "[level]")),
    _number_or("[between_batch]", from_per_cent("[between_batch_pct]", "[level]")),
)
_U_CONTROL = by_precision_route(
    matrix_control="[A.u]", synthetic_control="[B.u]", validation=on_basis("[N.s_t_pct]", "[N.s_t]")
)
_U_RANGE = cases(('[uses_c]="yes"', on_basis("[C.u_pct]", "[C.u_absolute]")))
_U_BATCH = cases(
    (_USES_N, on_basis("[N.s_b_pct]", "[N.s_b]")),
    ('AND([batch_from]="judgement",[problems]=0)', "[judged]"),
)

COMPONENTS = (
    Output("uses_c", "The route uses block C", _USES_C, "word", source=blue_book("A7.2b, c")),
    Output("batch_from", "Variation between batches is from", _BATCH_FROM, "word", source=blue_book("A7.2c")),
    Output("judged", "The judgement, on the basis in use", _JUDGED, unit=BASIS_UNITS, source=iso("8.2.4")),
    Output("u_control", "From control results, or s_t of block N", _U_CONTROL, symbol="s_Rw", unit=BASIS_UNITS),
    Output("u_range", "From ranges", _U_RANGE, symbol="u_r,range", unit=BASIS_UNITS),
    Output("u_batch", "Between batches", _U_BATCH, symbol="u_Rw,bat", unit=BASIS_UNITS),
)

_CONTROL_LEVEL = by_precision_route(
    matrix_control="[A.converted_mean]", synthetic_control="[B.converted_mean]", validation="[N.average]"
)
_REPLICATE_LEVEL = by_precision_route(
    synthetic_control="[C.average]", unstable_control=_number_or("[C.average]", "[N.average]")
)
_OWN_UNITS = by_precision_route(
    matrix_control='[A.same_units]="no"', synthetic_control='[B.same_units]="no"', otherwise="FALSE"
)
# On an absolute basis a control in units of its own is multiplied by the level, and so does not also give it.
_LEVEL = cases(
    ("ISNUMBER([method.level])", "[method.level]"),
    ('[method.level]<>""', BLANK),
    (f"AND([method.basis=absolute],{_OWN_UNITS})", "[replicate_level]"),
    otherwise="[data_level]",
)

LEVELS = (
    Output("control_level", "Mean of the control or validation results", _CONTROL_LEVEL, unit=UNITS),
    Output("replicate_level", "Mean of the replicate results", _REPLICATE_LEVEL, unit=UNITS),
    Output(
        "data_level",
        "Mean of the precision data",
        _number_or("[control_level]", "[replicate_level]"),
        unit=UNITS,
        source=OUR_READING,
    ),
    Output("level", "Level of the estimate", _LEVEL, unit=UNITS, source=OUR_READING),
)

_DF_CONTROL = by_precision_route(matrix_control="[A.count]-1", synthetic_control="[B.count]-1", otherwise="[N.df_t]")
# Welch and Satterthwaite: 1 ÷ ν = Σ (u ÷ u_Rw)⁴ ÷ ν of each term.
_WEIGHT = "+".join(
    f"IF(AND(N({u})>0,N({df})>0),({u}/[u_rw])^4/{df},0)"
    for u, df in (("[u_control]", "[df_control]"), ("[u_range]", "[C.df]"), ("[u_batch]", "[df_batch]"))
)
_FEWEST_DF = cases(
    ('[uses_c]="no"', "[df_control]"),
    (_USES_N, "MIN([C.df],[N.df_t])"),
    otherwise="MIN([C.df],[df_control])",
)


def _df(key: str, label: str, formula: str, symbol: str = "") -> Output:
    return Output(key, label, formula, "percent", symbol=symbol, source=OUR_READING)


DEGREES_OF_FREEDOM = (
    _df("df_control", "Degrees of freedom of s_Rw", if_numbers("[u_control]", then=_DF_CONTROL)),
    _df("df_batch", "Degrees of freedom of u_Rw,bat", cases((_USES_N, "[N.df_b]"))),
    Output("weight", "Sum of (u ÷ u_Rw)⁴ ÷ ν", cases(("N([u_rw])>0", _WEIGHT)), source=OUR_READING),
    _df("df", "Effective degrees of freedom", cases(("N([weight])>0", "1/[weight]")), "ν_Rw"),
    _df("fewest_df", "Fewest degrees of freedom of any series", if_numbers("[u_rw]", then=_FEWEST_DF)),
)

_CONTROL_NEEDS = by_precision_route(
    matrix_control='"Block A: "&[A.status]',
    synthetic_control='"Block B: "&[B.status]',
    validation='"Block N: needs two or more sound batches, and a mean that is not 0."',
)

STATUS = (
    problems("[invalid]", "IF(COUNT([between_batch_pct],[between_batch])=2,1,0)"),
    Output(
        "control_needs",
        "The control component",
        cases(("ISNUMBER([u_control])", BLANK), otherwise=_CONTROL_NEEDS),
        "prose",
    ),
    status(
        cases(
            ("ISNUMBER([u_rw])", quoted(COMPLETE)),
            ('[control_needs]<>""', "[control_needs]"),
            ('[uses_c]="no"', '"Choose a precision route on the start sheet."'),
            ('[u_range]=""', '"This route needs block C: "&[C.status]'),
            ("[problems]>0", '"Type one sound judgement, relative or absolute, not both."'),
            otherwise='"Needs the variation between batches, from block N or by judgement."',
        )
    ),
)
