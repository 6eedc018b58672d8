"""The words in which the expanded uncertainty is reported."""

from uombb.model.definition import Note, Output
from uombb.model.phrases import cases, if_numbers, quoted, rounded_text
from uombb.workbooks.calculations.common import by_bias_route, by_precision_route
from uombb.workbooks.calculations.rule import figures, say
from uombb.workbooks.terms import AND_RANGES, BIAS_WORDS, PRECISION_WORDS

_LEVEL_WORDS = cases(("N([precision.level])>0", rounded_text("[precision.level]", 3)))
_LOW_WORDS = say("±[low_u_words] [regulation.units] (derived[doubt_words])")
_RANGE_WORDS = cases(
    (
        '[low_range.larger]="yes"',
        say(" from [from_words] [regulation.units] upwards. It is ")
        + f"&{_LOW_WORDS}&"
        + say(
            " up to [low_limit_words] [regulation.units], and between the two it falls from ±[low_pct_words] % as the "
            "concentration rises"
        ),
    ),
    (
        "ISNUMBER([low_u])",
        say(" above [low_limit_words] [regulation.units], and ") + f'&{_LOW_WORDS}&" up to that level"',
    ),
    (
        '[low_only]="yes"',
        say(" at about [level_words] [regulation.units], for the low range only: up to [words.low_limit]"),
    ),
    (
        'AND([method.basis=absolute],[level_words]<>"",[regulation.is_ph]="no")',
        say(" at about [level_words] [regulation.units]"),
    ),
)
_STUDENT_WORDS = cases(
    (
        "N([student_k])>N([method.k])+0.005",
        '" (with so few degrees of freedom, 95 % needs k = "&FIXED(ROUND([student_k],2),2,TRUE)&")"',
    )
)
_PRECISION = {route: quoted(words) for route, words in PRECISION_WORDS.items()}
_PRECISION["synthetic_control"] += f'&IF([precision.uses_c]="yes",{quoted(AND_RANGES)},"")'
_PRECISION_WORDS = by_precision_route(**_PRECISION)
_BIAS_WORDS = by_bias_route(**{route: quoted(words) for route, words in BIAS_WORDS.items()})

SENTENCE_PARTS = (
    Note("For the reporting sentence", "subheading"),
    Output(
        "u_words",
        "U, to two significant figures",
        if_numbers("[expanded]", then=rounded_text("[expanded]", 2)),
        "prose",
    ),
    Output(
        "low_u_words",
        "The low-range U, likewise",
        if_numbers("[low_u]", then=rounded_text("[low_u]", 2)),
        "prose",
    ),
    Output(
        "low_limit_words",
        "Its limit, to three figures",
        if_numbers("[low_u]", then=rounded_text("[low_limit]", 3)),
        "prose",
    ),
    Output("low_pct_words", "U just above it, in per cent", figures("[low_range.rows.U_pct#1]", 2), "prose"),
    Output("from_words", "Where the per cent holds from", figures("[low_range.per_cent_from]"), "prose"),
    Output(
        "doubt_words",
        "With no spread at a low level",
        cases(('AND(ISNUMBER([low_u]),[N.low_sd]="")', quoted(", and perhaps too small"))),
        "prose",
    ),
    Output("level_words", "The level, likewise", _LEVEL_WORDS, "prose"),
    Output("range_words", "Where U applies", _RANGE_WORDS, "prose"),
    Output("student_words", "With few degrees of freedom", _STUDENT_WORDS, "prose"),
    Output("precision_words", "Precision is from", _PRECISION_WORDS, "prose"),
    Output("bias_words", "It is combined with", _BIAS_WORDS, "prose"),
)
"""The last items of the block `result`."""

SENTENCE = (
    '"The expanded uncertainty is ±"&[result.u_words]&" "&[result.units]&[result.range_words]&". The coverage factor '
    'is k = "&ROUND([method.k],3)&", for a confidence level of about "&[result.confidence]&" %"&[result.student_words]&'
    '". It was estimated from "&[result.precision_words]&", with "&[result.bias_words]&"."'
)
