"""Blocks A and B: control charts of one material each, well above the LoD and close to it."""

from uombb.model.definition import Block, Input, Item, Note, Output, Table
from uombb.model.phrases import BLANK, cases, if_numbers, text_cases
from uombb.workbooks.arithmetic import mean, spread
from uombb.workbooks.opening import UNITS, text_input
from uombb.workbooks.ospar.common import (
    FOR_D,
    FOR_V,
    NEEDS_LOD,
    RESULT,
    is_high,
    is_low,
    jamp,
    left_out,
    only,
    purpose_of,
    reading,
    use,
    when_sound,
)
from uombb.workbooks.rows import REASON, faults_in
from uombb.workbooks.status import COMPLETE, NOT_USED, problems, status

_ROWS = 260
_ENOUGH = "[count]>IF(ISNUMBER([certified]),0,1)"
_ABOUT_CERTIFIED = "SQRT((DEVSQ([results.used])+[count]*([average]-[certified])^2)/[count])"
_SCATTER = when_sound(_ENOUGH, cases(("ISNUMBER([certified])", _ABOUT_CERTIFIED), otherwise=spread("results.used")))


_LEVEL = cases(
    ("COUNT([results.read])=0", BLANK), ("ISNUMBER([certified])", "[certified]"), otherwise="AVERAGE([results.read])"
)


def _chart(title: str, sorting: str, purpose: str, unused: tuple[str, str], impossible: str) -> tuple[Item, ...]:
    columns = (
        RESULT,
        REASON,
        reading("result"),
        use("[purpose]"),
        Output("used", "Value used", only(purpose, "[@read]"), "exact"),
    )
    return (
        text_input("material", "Material", "Its name or batch."),
        Input("certified", "Certified value, if it has one", unit=UNITS, prompt="Leave blank to use the mean."),
        Table("results", title, _ROWS, columns, shorthand=("result",), exclusion="excluded"),
        Note("Calculated", "subheading"),
        Output("level", "Level: the certified value, or else the mean", _LEVEL, unit=UNITS, source=jamp("11, 20")),
        Output("purpose", "At that level, the material is", if_numbers("[level]", then=sorting), "word"),
        Output("count", "Results used", "COUNT([results.used])", "count", symbol="n_IRM"),
        *left_out("results", *unused),
        problems("[invalid]", f"IF(AND(ISNUMBER([certified]),{impossible}),1,0)", faults_in("results.read")),
        Output("average", "Mean", mean("results.used"), unit=UNITS),
    )


def _status(impossible: str, rule: str, outcome: str, wanted: str) -> Output:
    return status(
        text_cases(
            (f"AND(ISNUMBER([certified]),{impossible})", f"The certified value {rule}."),
            ("[problems]>0", "Correct the entries that are marked."),
            ("COUNT([results.read])=0", NOT_USED),
            NEEDS_LOD,
            ("[count]=0", f"Not used: the material's level is not {wanted}."),
            (f'[{outcome}]=""', "Not used: needs two results, or a certified value."),
            otherwise=COMPLETE,
        )
    )


CONTROL = Block(
    "control",
    "Control chart",
    (jamp("12", "1a, 1b"),),
    (
        *_chart(
            "Control results",
            purpose_of((is_high("[level]"), FOR_V), otherwise="too low"),
            FOR_V,
            ("too low", "Left out as not above 3 × LoD"),
            "N([certified])<=0",
        ),
        Output("scatter", "Spread about the certified value or the mean", _SCATTER, unit=UNITS),
        Output(
            "v",
            "Coefficient of variation",
            cases(("ISNUMBER([scatter])", "100*[scatter]/IF(ISNUMBER([certified]),[certified],[average])")),
            "percent",
            symbol="v_IRM",
            unit="%",
            prominent=True,
        ),
        _status("N([certified])<=0", "must be above 0", "v", "above 3 × LoD"),
    ),
    letter="A",
    guide="One control material above 3 × LoD, with all its results. A material close to the LoD goes in block B.",
    note="With no certified value, the standard deviation is divided by the mean.",
    tint="precision",
)

LOW_CONTROL = Block(
    "low_control",
    "Control chart near the LoD",
    (jamp("20", "8a, 8b"),),
    (
        *_chart(
            "Low control results or blanks",
            purpose_of((is_low("[level]"), FOR_D), otherwise="too high"),
            FOR_D,
            ("too high", "Left out as not under 2 × LoD"),
            "N([certified])<0",
        ),
        Output("d", "Constant error", _SCATTER, symbol="d_IRM", unit=UNITS, prominent=True),
        _status("N([certified])<0", "cannot be negative", "d", "under 2 × LoD"),
    ),
    letter="B",
    guide="One control material under 2 × LoD, or blanks. Give all its results, however high, low or negative.",
    tint="precision",
)
