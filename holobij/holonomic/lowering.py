"""A recurrence of lower order for the same sequence: guessed from terms, and then proved.

An operator is the list of polynomials in n that multiply a(n), a(n - 1), ... If the known one is a
multiple Q G of a guess G, then what G generates satisfies the known one, wherever Q has no pole. So
it is the same sequence, if the two agree up to the last such pole.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import gcd
from typing import Any, TypeAlias

import numpy as np
from flint import fmpq_mat, fmpz_mat, fmpz_poly, nmod_mat

from holobij._base.progress import shown
from holobij.holonomic.arithmetic import coprime
from holobij.holonomic.relations import Number, deciding_rows, prime_for, primitive, residues

MAX_UNKNOWNS, MAX_DEGREE = 400, 100  # of a guess
_SPARE_ROWS = 20
_MOST_TERMS = 50_000
_MOST_BITS = 1 << 25  # of a remainder, whose coefficients swell in a long division

Operator: TypeAlias = list[Any]
Terms: TypeAlias = Callable[[int], list[Number]]


class _TooLargeError(ArithmeticError):
    pass


def lower_order(known: Operator, start: int, terms: Terms) -> tuple[Operator, int] | None:
    """Return an operator, and the n from which it is proved to hold."""
    first = start + len(known)
    used = [n for n, term in enumerate(terms(first + 3 * len(known))) if term and n >= start]
    stride = max(gcd(*(n - used[0] for n in used)), 1)  # the zeros between tell nothing
    first += (used[0] - first) % stride if used else 0
    indices = range(first, min(first + stride * (MAX_UNKNOWNS + _SPARE_ROWS), _MOST_TERMS), stride)
    values = terms(indices.stop)
    for order in shown("Looking for a lower order", range(0, len(known) - 1, stride)):
        if guessed := _guess(values, indices, order):
            try:
                divisor = _common_divisor(known, guessed)
            except _TooLargeError:
                return None
            if (own_start := proved_start(known, start, divisor, terms)) is not None:
                return divisor, own_start
    return None


def proved_start(known: Operator, start: int, guess: Operator, terms: Terms) -> int | None:
    """The least n from which a guess gives a(n), if it is proved to do so from some n on."""
    if _remainder(known, guess):
        return None
    regular = max(_past_roots(guess[0]), len(guess) - 1)
    # Q divides only by the last coefficient of the guess, at n and at these earlier places.
    earlier = len(known) - len(guess)
    settled = max(start, regular, _past_roots(guess[-1]))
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


def _guess(values: Sequence[Number], indices: range, order: int) -> Operator | None:
    """The operator of least degree that fits, found modulo a prime and then solved for exactly."""
    shifts = range(0, order + 1, indices.step)
    degrees = min((len(indices) - _SPARE_ROWS) // len(shifts), MAX_DEGREE + 1)
    if not (keys := [(power, shift) for power in range(degrees) for shift in shifts]):
        return None
    indices = indices[: len(keys) + _SPARE_ROWS]
    prime, places = prime_for(values), np.array(indices)
    small, powers = residues(values, prime), [np.ones_like(places)]
    for _ in range(degrees):
        powers.append(powers[-1] * places % prime)
    matrix = np.column_stack([powers[p] * small[places - s] % prime for p, s in keys])
    reduced, rank = nmod_mat(matrix.tolist(), prime).rref()
    if rank == len(keys):
        return None

    keys = keys[: next(k for k in range(len(keys)) if reduced[k, k] == 0) + 1]
    chosen = [indices[k] for k in deciding_rows(matrix[:, : len(keys)], prime) or ()]
    rows = [primitive([n**p * values[n - s] for p, s in keys]) for n in chosen]
    operator = [fmpz_poly() for _ in range(order + 1)]
    for (power, shift), number in zip(keys, _relation(rows), strict=True):
        operator[shift][power] = number
    return _trimmed(operator)


def _relation(rows: list[list[int]]) -> list[int]:
    """Dixon's lifting stops as soon as the answer is whole, which is far below its bound here."""
    if not rows:
        return [1]
    left, right = fmpz_mat([row[:-1] for row in rows]), fmpz_mat([[-row[-1]] for row in rows])
    solution = fmpq_mat(left).solve(fmpq_mat(right), algorithm="dixon")
    return primitive([*(Fraction(int(x.p), int(x.q)) for x in solution.entries()), 1])


def _common_divisor(left: Operator, right: Operator) -> Operator:
    """By Euclid's algorithm. It may have a lower order still, and a degree too high to guess."""
    while right:
        left, right = right, _remainder(left, right)
    return left


def _remainder(dividend: Operator, divisor: Operator) -> Operator:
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


def _past_roots(polynomial: Any) -> int:
    return max([0, *(int(root) + 1 for root, _ in polynomial.roots())])
