"""Functions that no template uses, which `formulas` evaluates as they stand, for `verify --against`.

They are listed, not discovered, because a returned file chooses their arguments and each must have a bounded cost.
"""

from functools import partial

from uombb.engine.blocks import FormulaBlock, Operand
from uombb.engine.functions.signature import Function
from uombb.engine.library import spread
from uombb.engine.limits import spend, spend_on_cells
from uombb.engine.values import NUM, metered, to_number

_STEPS_FOR_A_CALL = 2_000

_OF_VALUES = {
    "info": "ERROR.TYPE TYPE",
    "math": """ACOSH ACOT ACOTH ARABIC ASINH ATANH COT COTH CSC CSCH CEILING.PRECISE DECIMAL FLOOR.PRECISE ISO.CEILING
        ROMAN SEC SECH SQRTPI""",
    "stat": """WEIBULL.DIST LOGNORM.DIST LOGNORM.INV BETA.DIST BETA.INV EXPON.DIST PHI GAMMA.DIST GAMMA.INV
        GAUSS""",
    "comp": "BETAINV EXPONDIST GAMMADIST GAMMAINV LOGINV WEIBULL BETADIST LOGNORMDIST",
    "text": "ASC CLEAN UNICHAR CODE UNICODE FINDB LEFTB LENB MIDB NUMBERVALUE RIGHTB",
    "look": "ADDRESS",
    "eng": """HEX2OCT HEX2BIN HEX2DEC OCT2HEX OCT2BIN OCT2DEC BIN2HEX BIN2OCT BIN2DEC BITAND BITOR BITXOR CONVERT ERF
        ERF.PRECISE ERFC ERFC.PRECISE DELTA GESTEP""",
    "date": "DATEVALUE ISOWEEKNUM DATEDIF TIMEVALUE YEARFRAC DAYS360",
}
_OF_RANGES = {
    "math": "GCD LCM MDETERM MINVERSE MMULT PERCENTOF",
    "stat": "SKEW.P MODE.MULT CHISQ.TEST PERCENTRANK.EXC PERCENTRANK.INC Z.TEST PROB LOGEST TREND GROWTH",
    "comp": "CHITEST PERCENTRANK ZTEST",
    "look": "TRANSPOSE",
    "date": "NETWORKDAYS WORKDAY",
}
_COUNTING = {
    "math": "FACTDOUBLE",
    "stat": "NEGBINOM.DIST BINOM.DIST.RANGE BINOM.INV HYPGEOM.DIST PERMUT PERMUTATIONA",
    "comp": "CRITBINOM HYPGEOMDIST NEGBINOMDIST",
    "eng": "DEC2HEX DEC2OCT DEC2BIN",
}
_LARGEST_COUNT = 10_000
_LARGEST_NUMBER = 1e15
_MATRICES = ("MDETERM", "MINVERSE", "MMULT", "LOGEST", "TREND", "GROWTH")


def _evaluate(module: str, name: str, largest: float, *operands: Operand) -> Operand:
    blocks = [operand for operand in operands if isinstance(operand, FormulaBlock)]
    singles = [block.at(0, 0) for block in blocks if block.size == 1] + [
        metered(operand) if isinstance(operand, str) else operand
        for operand in operands
        if not isinstance(operand, FormulaBlock)
    ]
    sizes = [abs(number) for number in map(to_number, singles) if isinstance(number, float)]
    if max(sizes, default=0) > largest:
        return NUM
    if name in _MATRICES:
        height, width = (max((getattr(block, side) for block in blocks), default=1) for side in ("height", "width"))
        spend_on_cells(height * width, max(height, width))
    elif len(blocks) > 1:  # The library may pair every cell of one with every cell of another.
        first, second, *_ = sorted((block.size for block in blocks), reverse=True)
        spend(first * second)
    if largest == _LARGEST_COUNT or name in ("NETWORKDAYS", "WORKDAY"):
        spend(int(sum(sizes)))
    return spread(module, name, *operands)


def _family(names: dict[str, str], kind: str, largest: float) -> dict[str, Function]:
    return {
        name: Function(
            partial(_evaluate, module, name, largest), kind * 7, 6, steps=_STEPS_FOR_A_CALL, gives_range=kind == "V"
        )
        for module, listed in names.items()
        for name in listed.split()
    }


FUNCTIONS: dict[str, Function] = {
    **_family(_OF_VALUES, "v", _LARGEST_NUMBER),
    **_family(_OF_RANGES, "V", _LARGEST_NUMBER),
    **_family(_COUNTING, "v", _LARGEST_COUNT),
}
