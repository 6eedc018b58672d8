"""Within-laboratory reproducibility, u_Rw (ISO 11352, 8.2; Blue Book A7.2).

With a matrix control, u_Rw is the standard deviation of its results (eq. 1). The other routes join two terms, which
must be on one basis: both in per cent, or both in the method's units.
"""

from uombb.reference.combination import Component, combine


def from_synthetic_control(standard: Component, ranges: Component) -> Component:
    """Return u_Rw = √(u_Rw,stand² + u_r,range²), on the basis of its terms (ISO 11352, eq. 2).

    >>> from_synthetic_control(Component(3.0), Component(4.0)).u
    5.0
    """
    return _joined(standard, ranges)


def from_unstable_control(ranges: Component, between_batches: Component) -> Component:
    """Return u_Rw = √(u_r,range² + u_Rw,bat²), on the basis of its terms (ISO 11352, eq. 3).

    >>> u_rw = from_unstable_control(Component(3.0, df=10), Component(4.0))
    >>> u_rw.u, round(u_rw.df, 1)
    (5.0, 77.2)
    """
    return _joined(ranges, between_batches)


def _joined(one: Component, other: Component) -> Component:
    total = combine([one, other])
    return Component(total.u_c, total.df)
