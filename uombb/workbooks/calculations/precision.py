"""Within-laboratory reproducibility by the chosen route, and the precision sheet's summary row."""

from functools import partial

from uombb.model.definition import Block, Input, Note, Output
from uombb.model.phrases import BLANK, cases, if_numbers, quoted, text_cases
from uombb.workbooks.arithmetic import from_per_cent, per_cent, root_sum_of_squares
from uombb.workbooks.calculations.common import BASIS_UNITS, UNITS, by_route, on_basis, summary_row
from uombb.workbooks.calculations.days import period, undated
from uombb.workbooks.sources import OUR_READING, blue_book, iso
from uombb.workbooks.status import COMPLETE, problems, status
from uombb.workbooks.terms import PRECISION_TERMS

_route = partial(by_route, "method.precision_route")
_USES_N = '[batch_from]="block N"'


def _mean_of(letter: str) -> str:
    return cases((f'[{letter}.same_units]="yes"', f"[{letter}.average]"))


def _number_or(cell: str, otherwise: str) -> str:
    return cases((f"ISNUMBER({cell})", cell), otherwise=otherwise)


def _dates(key: str, function: str) -> str:
    both = f"[B.{key}],[C.{key}]"
    return _route(
        matrix_control=f"[A.{key}]",
        synthetic_control=cases(('[uses_c]="no"', f"[B.{key}]"), (f"COUNT({both})>0", f"{function}({both})")),
        unstable_control=f"[C.{key}]",
    )


_LEVEL = cases(
    ("ISNUMBER([method.level])", "[method.level]"),
    ('[method.level]<>""', BLANK),
    otherwise="[data_level]",
)
_CONTROL_LEVEL = _route(matrix_control=_mean_of("A"), synthetic_control=_mean_of("B"), validation="[N.average]")
_DATA_LEVEL = _number_or(
    "[control_level]",
    _route(synthetic_control="[C.average]", unstable_control=_number_or("[C.average]", "[N.average]")),
)
_USES_C = text_cases(
    ("[method.precision_route=unstable_control]", "yes"),
    (
        'AND([method.precision_route=synthetic_control],OR([rules.synthetic_needs_range]="yes",'
        "[C.count]+[C.problems]>0))",
        "yes",
    ),
    otherwise="no",
)
_JUDGED = on_basis(
    _number_or("[between_batch_pct]", per_cent("[between_batch]", "[level]")),
    _number_or("[between_batch]", from_per_cent("[between_batch_pct]", "[level]")),
)
_PARTS = ("[u_control]", "[u_range]", "[u_batch]")
_WEIGHT = "+".join(
    f"IF(AND(N({u})>0,N({df})>0),({u}/[u_rw])^4/{df},0)"
    for u, df in zip(_PARTS, ("[df_control]", "[C.df]", "[df_batch]"), strict=True)
)
_VALUES = _route(
    matrix_control="[A.count]",
    synthetic_control='IF([uses_c]="yes",MIN([B.count],[C.values]),[B.count])',
    unstable_control=cases(
        ("[method.stage=established]", f"IF({_USES_N},MIN([C.count],[N.count]),[C.count])"),
        otherwise=f"IF({_USES_N},MIN([C.values],[N.values]),[C.values])",
    ),
    validation="IF([method.stage=established],[N.count],[N.values])",
)

PRECISION = Block(
    "precision",
    "Within-laboratory reproducibility",
    (iso("8.2", "1 to 3"), blue_book("A7.2")),
    (
        Input(
            "between_batch_pct",
            "Between batches by judgement, relative",
            symbol="u_Rw,bat",
            unit="%",
            minimum=0,
            prompt="Only for an unstable control. Leave both blank to use s_b from block N.",
        ),
        Input(
            "between_batch",
            "Between batches by judgement, absolute",
            symbol="u_Rw,bat",
            unit=UNITS,
            minimum=0,
            prompt="Only for an unstable control. Leave both blank to use s_b from block N.",
        ),
        Note("Calculated", "subheading"),
        Output("control_level", "Mean of the control or validation results", _CONTROL_LEVEL, unit=UNITS),
        Output("data_level", "Mean of the precision data", _DATA_LEVEL, unit=UNITS, source=OUR_READING),
        Output("level", "Level of the estimate", _LEVEL, unit=UNITS, source=OUR_READING),
        Output("uses_c", "The route uses block C", _USES_C, "word", source=blue_book("A7.2b, c")),
        Output(
            "batch_from",
            "Variation between batches is from",
            _route(
                unstable_control=text_cases(
                    ('[between_batch_pct]&[between_batch]=""', "block N"), otherwise="judgement"
                )
            ),
            "word",
            source=blue_book("A7.2c"),
        ),
        Output("judged", "The judgement, on the basis in use", _JUDGED, unit=BASIS_UNITS, source=iso("8.2.4")),
        Output(
            "u_control",
            "From control results, or s_t of block N",
            _route(
                matrix_control="[A.u]",
                synthetic_control="[B.u]",
                validation=on_basis("[N.s_t_pct]", "[N.s_t]"),
            ),
            symbol="s_Rw",
            unit=BASIS_UNITS,
        ),
        Output(
            "u_range",
            "From ranges",
            cases(('[uses_c]="yes"', on_basis("[C.u_pct]", "[C.u_absolute]"))),
            symbol="u_r,range",
            unit=BASIS_UNITS,
        ),
        Output(
            "u_batch",
            "Between batches",
            cases(
                (_USES_N, on_basis("[N.s_b_pct]", "[N.s_b]")),
                ('AND([batch_from]="judgement",[problems]=0)', "[judged]"),
            ),
            symbol="u_Rw,bat",
            unit=BASIS_UNITS,
        ),
        Output(
            "u_rw",
            "Within-laboratory reproducibility",
            cases((f'COUNT({",".join(_PARTS)})=IF([uses_c]="yes",2,1)', root_sum_of_squares(*_PARTS))),
            symbol="u_Rw",
            unit=BASIS_UNITS,
            prominent=True,
        ),
        Note("For the checks", "subheading"),
        Output(
            "df_control",
            "Degrees of freedom of s_Rw",
            if_numbers(
                "[u_control]",
                then=_route(matrix_control="[A.count]-1", synthetic_control="[B.count]-1", otherwise="[N.df_t]"),
            ),
            "percent",
            source=OUR_READING,
        ),
        Output(
            "df_batch",
            "Degrees of freedom of u_Rw,bat",
            cases((_USES_N, "[N.df_b]")),
            "percent",
            source=OUR_READING,
        ),
        Output("weight", "Sum of (u ÷ u_Rw)⁴ ÷ ν", cases(("N([u_rw])>0", _WEIGHT)), source=OUR_READING),
        Output(
            "df",
            "Effective degrees of freedom",
            cases(("N([weight])>0", "1/[weight]")),
            "percent",
            symbol="ν_Rw",
            source=OUR_READING,
        ),
        Output(
            "fewest_df",
            "Fewest degrees of freedom of any series",
            if_numbers(
                "[u_rw]",
                then=cases(
                    ('[uses_c]="no"', "[df_control]"),
                    (_USES_N, "MIN([C.df],[N.df_t])"),
                    otherwise="MIN([C.df],[df_control])",
                ),
            ),
            "percent",
            source=blue_book("A5, A10"),
        ),
        Output(
            "values",
            "Fewest values of any series",
            if_numbers("[u_rw]", then=_VALUES),
            "count",
            source=blue_book("A7.2"),
        ),
        *period(_dates("first", "MIN"), _dates("last", "MAX")),
        undated(
            _route(
                matrix_control="[A.undated]",
                synthetic_control='[B.undated]+IF([uses_c]="yes",[C.undated],0)',
                unstable_control=f"[C.undated]+IF({_USES_N},[N.values],0)",
                validation="[N.values]",
            )
        ),
        problems("[invalid]", "IF(COUNT([between_batch_pct],[between_batch])=2,1,0)"),
        Output(
            "control_needs",
            "The control component",
            cases(
                ("ISNUMBER([u_control])", BLANK),
                otherwise=_route(
                    matrix_control='"Block A: "&[A.status]',
                    synthetic_control='"Block B: "&[B.status]',
                    validation='"Block N: needs two or more sound batches, and a mean that is not 0."',
                ),
            ),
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
    ),
    tint="precision",
    note="u_Rw is the root sum of squares of the components that the route uses.",
)

PRECISION_SUMMARY = Block(
    "precision_summary",
    "Precision summary row",
    (blue_book("A12.1"),),
    (
        summary_row(
            PRECISION_TERMS,
            basis="[method.basis]",
            level="[precision.level]",
            precision_route="[method.precision_route]",
            u_control=if_numbers("[precision.u_rw]", then="[precision.u_control]"),
            u_range=if_numbers("[precision.u_rw]", then="[precision.u_range]"),
            u_batch=if_numbers("[precision.u_rw]", then="[precision.u_batch]"),
            df_precision="[precision.df]",
            loq="[N.loq]",
            loq_factor="[N.loq_factor]",
            low_sd="[N.low_sd]",
        ),
    ),
    tint="precision",
    guide="Copy this row, and paste it as values into the blue columns of the determinands workbook.",
)
