"""The search for a tilt t. Weights w_k t^k give trees of one size the law that w_k gives them."""

from bisect import bisect_left
from collections.abc import Callable
from fractions import Fraction


def least_tilt(is_too_high: Callable[[Fraction], bool], digits: int) -> Fraction:
    """Find the least t that is too high: its power of two, and then so many binary digits."""
    two, reach = Fraction(2), 1
    while is_too_high(two**-reach) or not is_too_high(two**reach):
        reach *= 2
    first_too_high = bisect_left(
        range(2 * reach), True, key=lambda k: is_too_high(two ** (k - reach))
    )
    t, parts = two ** (first_too_high - reach - 1), 1 << digits
    found = bisect_left(range(parts), True, key=lambda k: is_too_high(t + t * k / parts))
    return t + t * found / parts
