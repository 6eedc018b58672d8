"""The Blue Book's rules, checked live. A check that lacks its data is incomplete, never met."""

from uombb.model.definition import INCOMPLETE, MET, NOT_APPLICABLE, NOT_MET, Block, Check, Note, Output
from uombb.model.phrases import at_most, cases, quoted, verdict
from uombb.workbooks.calculations.common import by_route
from uombb.workbooks.opening import met_or_incomplete, stated
from uombb.workbooks.sources import LOQ_REGULATION, blue_book
from uombb.workbooks.status import problems

_MET, _NOT_MET, _INCOMPLETE, _NOT_APPLICABLE = map(quoted, (MET, NOT_MET, INCOMPLETE, NOT_APPLICABLE))
_SPECIFICATION = ("determinand", "analytical_system", "calculation", "valid_range", "matrix_interference")
_BLOCKS_THAT_COUNT = (
    "further",
    "A",
    "B",
    "C",
    "precision",
    "M",
    "D1",
    "D2",
    "E",
    "F",
    "G",
    "H",
    "J",
    "K",
    "N",
    "L",
)
_DAYS = "[method.data_from],[method.data_to],[precision.first],[precision.last],[bias.first],[bias.last]"
_NO_LOQ = ('[regulation.loq_of]="none"', _NOT_APPLICABLE)


def _close(level: str, to: str) -> str:
    return f"ROUND(100*ABS({level}/{to}-1),7)<=[rules.level_tolerance_pct]"


def _allowed(route: str) -> str:
    listed = f"ISNUMBER(FIND(LOWER([method.{route}]),[rules.{route}s]))"
    return verdict(listed, known=f'AND([method.{route}]<>"",[method.{route}]<>"invalid")')


CHECKS = (
    Check(
        "entries",
        "Every entry can be read",
        met_or_incomplete("[problems]=0"),
        blue_book("A12"),
        "Correct the entries that the workbook marks as invalid, part-filled or not a number.",
    ),
    Check(
        "specified",
        "The method is specified: determinand, system, calculation, range and interference",
        met_or_incomplete(stated(*(f"method.{key}" for key in _SPECIFICATION))),
        blue_book("A6.1"),
        "Complete the specification on the start sheet.",
    ),
    Check(
        "precision_route",
        "A precision route of this revision is used",
        _allowed("precision_route"),
        blue_book("A7.2"),
        "Choose a precision route that the revision allows.",
    ),
    Check(
        "precision_values",
        "Each precision estimate has enough values for the stage of the method",
        cases(
            ('[precision.values]=""', _INCOMPLETE),
            ('AND([precision.uses_c]="yes",[C.count]<[rules.minimum_new])', _NOT_MET),
            ("[precision.values]<MAX([rules.minimum_new],[values_needed])", _NOT_MET),
            otherwise=met_or_incomplete("ISNUMBER([values_needed])"),
        ),
        blue_book("A7.2"),
        "State the stage of the method, and gather the number of results that it needs.",
    ),
    Check(
        "varied",
        "The precision results differ, and are not all from one day",
        met_or_incomplete(
            "AND(N([precision.u_rw])>0,OR([precision.first]<>[precision.last],N([precision.undated])>0))"
        ),
        blue_book("A7.1, A7.2"),
        "Use results from different batches, recorded with enough digits to differ.",
    ),
    Check(
        "representative",
        "An established method's data cover different batches, all instruments and all analysts",
        cases(
            ('[values_needed]=""', _INCOMPLETE),
            ("NOT([method.stage=established])", _NOT_APPLICABLE),
            ("[method.representative=no]", _NOT_MET),
            otherwise=met_or_incomplete("[method.representative=yes]"),
        ),
        blue_book("A7.2a"),
        "Use results from every instrument and analyst, and confirm that on the start sheet.",
    ),
    Check(
        "precision_df",
        "Each series behind u_Rw has enough degrees of freedom",
        verdict("ROUND([precision.fewest_df],9)>=[rules.minimum_df]", known="ISNUMBER([precision.fewest_df])"),
        blue_book("A5, A10"),
        "Gather more results: eleven control results, or eleven batches of duplicates, give ten degrees of freedom.",
    ),
    Check(
        "bias_route",
        "A bias route of this revision is used",
        _allowed("bias_route"),
        blue_book("A7.3"),
        "Estimate the bias from reference materials, recovery tests or proficiency tests.",
    ),
    Check(
        "bias_values",
        "There are enough bias results: on different days, and on two or more CRMs for 'several'",
        cases(
            ("[method.bias_route=none]", _NOT_APPLICABLE),
            ("AND([method.bias_route=several_crms],[D2.count]=1)", _NOT_MET),
            otherwise=verdict("[bias.results]>=[rules.minimum_bias]", known="ISNUMBER([bias.results])"),
        ),
        blue_book("A7.3"),
        "Gather more bias results, on different days. With a single reference material, use the route for one CRM.",
    ),
    Check(
        "uncorrected",
        "Results are not corrected for recovery",
        cases(
            ('OR([E.corrected_for_recovery=no],[rules.recovery_correction_allowed]="yes")', _MET),
            ("[E.corrected_for_recovery=yes]", _NOT_MET),
            otherwise=_INCOMPLETE,
        ),
        blue_book("A7.3"),
        "Report compliance results without correcting them, and estimate the bias from 100 % recovery.",
    ),
    Check(
        "period",
        "The data span at most the longest period allowed, proficiency tests excepted",
        cases(
            ('[first]=""', _INCOMPLETE),
            ("[last]>EDATE([first],[rules.longest_period_months])", _NOT_MET),
            (
                "COUNT([method.data_from],[method.data_to])=2",
                met_or_incomplete("INT([method.data_from])<=[method.data_to]"),
            ),
            otherwise=met_or_incomplete('AND([precision.undated]<>"",SUM([precision.undated],[bias.undated])=0)'),
        ),
        blue_book("A4"),
        "Use recent results only. Date each one, or give the period on the start sheet.",
    ),
    Check(
        "level",
        "The estimate is made close to the level of interest; for pH, inside its range",
        cases(
            ('[precision.level]=""', _INCOMPLETE),
            (
                "ISNUMBER([regulation.level])",
                verdict(_close("[precision.level]", "[regulation.level]")),
            ),
            otherwise=verdict(
                "AND(ROUND([precision.level],9)>=[regulation.lowest],ROUND([precision.level],9)<=[regulation.highest])",
                known="COUNT([regulation.lowest],[units.factor])=2",
            ),
        ),
        blue_book("A6.2"),
        "Make the estimate near the regulatory value, in units that can be converted, or type an agreed level.",
    ),
    Check(
        "typed_level",
        "A typed level is close to the mean of the control or validation results",
        cases(
            ("COUNT([method.level],[precision.control_level])<2", _NOT_APPLICABLE),
            ("[method.level]=0", _INCOMPLETE),
            otherwise=met_or_incomplete(_close("[precision.control_level]", "[method.level]")),
        ),
        blue_book("A6.2"),
        "The estimate holds where its data are. Clear the typed level, or use data from near it.",
    ),
    Check(
        "reasons",
        "Another level, target or coverage factor has its reason",
        met_or_incomplete(
            'AND(OR([method.level_of_interest]&[method.target_pct]&[method.target]="",TRIM([method.target_reason])<>""),'
            'OR([method.k]=[rules.coverage_factor],TRIM([method.k_reason])<>""))'
        ),
        blue_book("A6.2, A9"),
        "Give the reason on the start sheet.",
    ),
    Check(
        "coverage",
        "The coverage factor is no smaller than the Blue Book's",
        verdict("[method.k]>=[rules.coverage_factor]", known="ISNUMBER([method.k])"),
        blue_book("A9"),
        "The targets are for about 95 % confidence, so a smaller factor cannot meet them.",
    ),
    Check(
        "target",
        "U is within its target",
        verdict(at_most("[result.compared]", "[regulation.target]"), known="ISNUMBER([result.compared])"),
        blue_book("A7.3, A9"),
        "It needs U, and a regulated parameter or a typed target. A method that misses it is not to be used for "
        "compliance: the budget shows what to improve.",
    ),
    Check(
        "loq_df",
        "The LoQ has enough degrees of freedom, or is the lowest measurable value",
        cases(
            _NO_LOQ,
            otherwise=verdict('OR([N.loq_factor]="",[N.low_df]>=[rules.minimum_df])', known="ISNUMBER([N.loq])"),
        ),
        blue_book("A10"),
        "Enter eleven batches of duplicates at a low level in block N, or the lowest measurable value.",
    ),
    Check(
        "loq",
        "The LoQ is within its limit",
        cases(
            _NO_LOQ,
            (
                'AND([regulation.value]&[regulation.table_level]="",[method.level_of_interest]<>"")',
                _NOT_APPLICABLE,
            ),
            otherwise=verdict(
                at_most("[N.loq]", "[regulation.greatest_loq]"),
                known="COUNT([N.loq],[regulation.greatest_loq])=2",
            ),
        ),
        LOQ_REGULATION,
        "It needs the LoQ and a regulated parameter. A method that misses it is not sensitive enough.",
    ),
)

BASIS = Check(
    "basis",
    "The basis suits the level: absolute for pH and up to 3 × LoQ, and relative above",
    cases(
        ('[result.units]=""', _INCOMPLETE),
        ("ISNUMBER([regulation.lowest])", verdict("[method.basis=absolute]")),
        ("COUNT([precision.level],[result.low_limit])<2", _INCOMPLETE),
        otherwise=verdict(f"([method.basis=absolute])=({at_most('[precision.level]', '[result.low_limit]')})"),
    ),
    blue_book("A6.2"),
    "It needs the level and the LoQ. On the wrong basis, U can be understated at the level of interest.",
    advisory=True,
)
PT_USE = Check(
    "pt_use",
    "The use made of proficiency test data is stated, in block P",
    met_or_incomplete(stated("P.use")),
    blue_book("A7.3c"),
    "Say in block P how proficiency tests confirm the bias.",
    advisory=True,
)

CHECKLIST = Block(
    "checks",
    "Blue Book checks",
    (blue_book("A4 to A10"),),
    (
        *CHECKS,
        BASIS,
        PT_USE,
        Note("Working", "subheading"),
        problems(
            "[method.invalid]",
            'IF(AND([method.parameter]<>"",[units.row]=""),1,0)',
            *(f"[{block}.problems]" for block in _BLOCKS_THAT_COUNT),
        ),
        Output(
            "values_needed",
            "Precision values needed at this stage",
            by_route(
                "method.stage",
                new="[rules.minimum_new]",
                ns30="[rules.minimum_ns30]",
                established="[rules.minimum_established]",
            ),
            "count",
            source=blue_book("A7.2"),
        ),
        Output(
            "first",
            "First day of the data",
            cases((f"COUNT({_DAYS})>0", f"INT(MIN({_DAYS}))")),
            "date",
            source=blue_book("A4"),
        ),
        Output(
            "last",
            "Last day of the data",
            cases((f"COUNT({_DAYS})>0", f"INT(MAX({_DAYS}))")),
            "date",
            source=blue_book("A4"),
        ),
    ),
    guide="The figures behind these rules are on the sheet 'tables, data'. A check that lacks its data is incomplete.",
)

CHECK_WORKING: tuple[Block, ...] = ()
"""The blocks that work out what the checks need."""
