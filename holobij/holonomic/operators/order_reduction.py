"""A recurrence of lower order for the same sequence: guessed from terms, and then proved.

If the known operator is a left multiple Q G of a guess G, then what G generates satisfies the known
one, wherever Q has no pole. So it is the same sequence, if the two agree up to the last such pole.
"""

from collections.abc import Callable
from math import gcd
from typing import TypeAlias

from flint import fmpz_poly

from holobij._base.progress import shown
from holobij.holonomic.operators.arithmetic import coprime, past_integer_roots
from holobij.holonomic.operators.relations import (
    Number,
    Operator,
    RecurrenceAnsatz,
    deciding_rows,
    first_dependent_column,
    operator_of,
    relation_of,
)

MAX_UNKNOWNS, MAX_DEGREE = 400, 100  # of a guess
_SPARE_ROWS = 20
_MOST_TERMS = 50_000
_MOST_BITS = 1 << 25  # of a remainder, whose coefficients swell in a long division

Terms: TypeAlias = Callable[[int], list[Number]]


class _TooLargeError(ArithmeticError):
    pass


def reduced_order(known: Operator, start: int, terms: Terms) -> tuple[Operator, int] | None:
    """Return an operator, and the n from which it is proved to hold."""
    first = start + len(known)
    used = [n for n, term in enumerate(terms(first + 3 * len(known))) if term and n >= start]
    stride = max(gcd(*(n - used[0] for n in used)), 1)  # rows of zeros add no equation
    first += (used[0] - first) % stride if used else 0
    indices = range(first, min(first + stride * (MAX_UNKNOWNS + _SPARE_ROWS), _MOST_TERMS), stride)
    if not indices:
        return None
    ansatz = RecurrenceAnsatz(terms(indices.stop), indices, MAX_DEGREE)
    for order in shown("Looking for a lower order", range(0, len(known) - 1, stride)):
        if guessed := _of_least_degree(ansatz, range(0, order + 1, stride), len(indices)):
            try:
                divisor = _right_gcd(known, guessed)
            except _TooLargeError:
                return None
            if (own_start := proved_start(known, start, divisor, terms)) is not None:
                return divisor, own_start
    return None


def proved_start(known: Operator, start: int, guess: Operator, terms: Terms) -> int | None:
    """The least n from which a guess gives a(n), if it is proved to do so from some n on."""
    if _right_remainder(known, guess):
        return None
    regular = max(past_integer_roots(guess[0]), len(guess) - 1)
    # Q divides only by the last coefficient of the guess, at n and at these earlier places.
    earlier = len(known) - len(guess)
    settled = max(start, regular, past_integer_roots(guess[-1]))
    if (stop := settled + earlier + 1) > _MOST_TERMS:
        return None
    values = terms(stop)
    fails = (
        n
        for n in range(regular, stop)
        if sum(int(c(n)) * values[n - k] for k, c in enumerate(guess))
    )
    holds_from = max(fails, default=regular - 1) + 1
    return holds_from if holds_from <= settled else None


def _of_least_degree(ansatz: RecurrenceAnsatz, shifts: range, height: int) -> Operator | None:
    degrees = min((height - _SPARE_ROWS) // len(shifts), MAX_DEGREE + 1)
    if not (monomials := [(shift, power) for power in range(degrees) for shift in shifts]):
        return None
    matrix = ansatz.matrix(monomials)[: len(monomials) + _SPARE_ROWS]
    if (last := first_dependent_column(matrix.tolist(), ansatz.prime)) is None:
        return None
    monomials = monomials[: last + 1]
    rows = ansatz.rows(monomials, deciding_rows(matrix[:, : last + 1], ansatz.prime) or ())
    return _trimmed(operator_of(monomials, relation_of(rows, ansatz.prime)))


def _right_gcd(left: Operator, right: Operator) -> Operator:
    """By Euclid's algorithm. It may have a lower order still, and a degree too high to guess."""
    while right:
        left, right = right, _right_remainder(left, right)
    return left


def _right_remainder(dividend: Operator, divisor: Operator) -> Operator:
    """It is right up to a factor on the left, and a shift of n."""
    while (earlier := len(dividend) - len(divisor)) >= 0:
        moved = [fmpz_poly()] * earlier + _shifted(divisor, -earlier)
        pairs = zip(dividend, moved, strict=True)
        dividend = _trimmed([moved[-1] * own - dividend[-1] * other for own, other in pairs])
        if sum(len(c) * c.height_bits() for c in dividend) > _MOST_BITS:
            raise _TooLargeError
    return dividend


def _trimmed(operator: Operator) -> Operator:
    """Without zeros at either end, or a common factor."""
    if not (used := [shift for shift, c in enumerate(operator) if c]):
        return []
    return coprime(_shifted(operator[used[0] : used[-1] + 1], used[0]))


def _shifted(operator: Operator, by: int) -> Operator:
    return [coefficient(fmpz_poly([by, 1])) for coefficient in operator]
