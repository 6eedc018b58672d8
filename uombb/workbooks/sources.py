"""The documents that blocks cite."""

from uombb.model.definition import Source

OUR_READING = Source("uombb's own reading")
OUR_CHECK = Source("uombb's own check")
REGULATIONS = Source("SI 2016/614, as amended")
DIRECTIVE = Source("Directive (EU) 2020/2184")
LOQ_REGULATION = Source("SI 2016/614", "reg. 16(5)(b)")


def blue_book(clause: str) -> Source:
    return Source("Blue Book", clause)


def iso(clause: str, equation: str = "") -> Source:
    return Source("ISO 11352", clause, equation)
