"""The terms that pass from a calculations workbook to a determinands workbook, in their order and colours."""

from dataclasses import dataclass

from uombb.model.definition import Block, Constant, Input, Table, Tint
from uombb.model.phrases import options, quoted
from uombb.workbooks.sources import blue_book

BASES = options("relative", "absolute")
PRECISION_ROUTES = options("matrix_control", "synthetic_control", "unstable_control", "validation")
BIAS_ROUTES = options(
    one_crm="one CRM",
    several_crms="several CRMs",
    recovery="recovery",
    proficiency="proficiency",
    none="no bias",
)
REGULATION_CHOICES = options(
    england="England and Wales", eu="EU 2020/2184", northern_ireland="Northern Ireland", ireland="Ireland"
)
REGULATION_INPUT = Input(
    "regulation",
    "Regulations",
    "choice",
    options=REGULATION_CHOICES,
    default=quoted(REGULATION_CHOICES[0].label),
    prompt="Leave blank for England and Wales.",
)

# How a reported uncertainty names its routes.
PRECISION_WORDS = {
    "matrix_control": "results on a matrix control",
    "synthetic_control": "results on a synthetic control",
    "unstable_control": "ranges on samples and the variation between batches",
    "validation": "validation data (a preliminary estimate)",
}
AND_RANGES = " and ranges on samples"
BIAS_WORDS = {
    "one_crm": "bias from one reference material",
    "several_crms": "bias from several reference materials",
    "recovery": "bias from recovery tests",
    "proficiency": "bias from proficiency tests",
    "none": "no allowance for bias",
}


@dataclass(frozen=True)
class Term:
    key: str
    label: str
    symbol: str
    meaning: str
    tint: Tint


def _terms(tint: Tint, *rows: tuple[str, str, str, str]) -> tuple[Term, ...]:
    return tuple(Term(*row, tint) for row in rows)


PRECISION_TERMS = _terms(
    "precision",
    ("basis", "Basis", "", "Whether the components are in per cent or in the method's units."),
    ("level", "Level", "", "The concentration at which the estimate was made."),
    ("precision_route", "Precision route", "", "How within-laboratory reproducibility was estimated."),
    ("u_control", "Control", "s_Rw", "Spread of control results (A or B), or s_t of a validation (N)."),
    ("u_range", "Range", "u_r,range", "Repeatability in real samples, from ranges (C)."),
    ("u_batch", "Between batches", "u_Rw,bat", "Variation between batches, from N or by judgement."),
    (
        "df_precision",
        "Degrees of freedom",
        "ν_Rw",
        "Those of u_Rw, by Welch-Satterthwaite; blank if infinite.",
    ),
    ("loq", "LoQ", "", "The limit of quantification, in the method's units."),
    ("loq_factor", "LoQ factor", "", "The multiple of s_w that gave the LoQ; blank where the LoQ was typed."),
    (
        "low_sd",
        "Low-level spread",
        "s₀",
        "Total standard deviation of the low batches, or their s_w. It sets U near the LoQ.",
    ),
)
BIAS_TERMS = _terms(
    "bias",
    ("bias_route", "Bias route", "", "How the uncertainty from bias was estimated."),
    ("bias", "Bias", "b, b_rms", "The bias on one CRM, or the root mean square of several differences."),
    ("u_mean", "Mean of CRM", "s/√n", "Standard error of the mean result on a single CRM."),
    ("u_reference", "Reference", "u_Cref", "Uncertainty of the reference values, or u_add for a recovery."),
    ("df_bias", "Degrees of freedom", "ν_b", "n − 1 for one CRM; else the materials, recoveries or rounds."),
    ("u_further", "Further", "u_j", "Any further components, combined."),
    ("k", "Coverage factor", "k", "Multiplies the combined standard uncertainty to give U."),
    (
        "source_verdict",
        "Its checks are",
        "",
        "The calculations workbook's verdict. Leave it blank in a row that you type.",
    ),
    ("to_review", "Things to review", "", "How many things that workbook marks for an assessor to look at."),
    ("objections", "Unmet or to review", "", "Which of that workbook's checks are not met, incomplete or to review."),
)
ALL_TERMS = PRECISION_TERMS + BIAS_TERMS
VERDICT_KEYS = ("source_verdict", "to_review", "objections")
"""The terms that say how an estimate was judged. The others are the estimate itself."""
_TINTS = tuple(term.tint for term in ALL_TERMS)

TERMS = Block(
    "terms",
    "Table of terms",
    (blue_book("A12.1, A15"),),
    (
        Table(
            "rows",
            "Table of terms",
            len(ALL_TERMS),
            (
                Constant("term", "Term", tuple(term.label for term in ALL_TERMS), "word", span=2, tint=_TINTS),
                Constant("symbol", "Symbol", tuple(term.symbol for term in ALL_TERMS), "word", span=2, tint=_TINTS),
                Constant("meaning", "Meaning", tuple(term.meaning for term in ALL_TERMS), "word", span=7, tint=_TINTS),
            ),
            inline=True,
        ),
    ),
    guide="In the order and colours of the two summary rows, and of the determinands workbook's columns.",
)
