"""A short window of the coefficients of phi^L, which follows a word as L goes down.

phi is a constant times powers of squarefree, coprime factors, and P = phi^L is divided by one of
them at a time. Let f have the exponent e in P, let `rest` be the product of the other factors g,
and let Q = P/f. The logarithmic derivative of P gives

    e w Q = rest x P' - (the sum of e_g x g' rest/g) P,    where w = x f' rest.

As f and w are coprime, x^i = A f + B w for some short A and B, and so x^i Q = A P + B w Q. That
gives the top few coefficients of Q from the top few of P. Long division gives those below.
"""

from functools import lru_cache
from math import lcm, prod
from operator import mul
from typing import Any, NamedTuple

from flint import fmpq_poly, fmpz, fmpz_poly

from holobij.trees.families.powers import Alphabet, Integer, Powers, last_coefficients

_X = fmpq_poly([0, 1])


class Window(Powers):
    """Knows the words that can follow the next letter, and those that are one letter shorter."""

    def __init__(self, letters: Alphabet, unit: int, size: int) -> None:
        """The arities of `letters` are in multiples of `unit`."""
        self._unit, self._width = unit, letters[-1][0] + 1
        self._steps = [(a, (1 - a * unit) * n) for a, n in letters[1:] if a * unit != 1]
        self._leaves = letters[0][1]
        self._content, self._divisions = _divisions(letters)
        # `_row[k]` is [x^(top - k)] phi^length, and `_shorter` is the same for length - 1.
        self._length, self._top = size, (size - 1) // unit
        self._row = [fmpz(each) for each in last_coefficients(letters, size, self._top)]
        self._row += [fmpz(0)] * (self._width - len(self._row))
        self._shorter = self._over_phi()
        self.advance(0)

    def words(self, length: int, total: int) -> Integer:
        row = self._row if length == self._length else self._shorter
        return row[self._top - total // self._unit]

    def forests(self, nodes: int, trees: int) -> Integer:
        """After the next letter, as a coefficient of (phi - x phi') phi^(L-1): no division."""
        if not 0 < trees <= nodes:
            return int(trees == nodes)
        row, first = self._shorter, self._top - (nodes - trees) // self._unit
        total = row[first] if self._leaves == 1 else row[first] * self._leaves
        for back, factor in self._steps:
            each = row[first + back]
            total = total - each if factor == -1 else total + each * factor
        return total

    def advance(self, arity: int) -> None:
        drop = arity // self._unit
        self._length, self._top = self._length - 1, self._top - drop
        self._row = self._shorter[drop : drop + self._width]
        if self._length > 0:
            self._shorter = self._over_phi()

    def _over_phi(self) -> list[Integer]:
        row = self._row if self._content == 1 else [each // self._content for each in self._row]
        for division in self._divisions:
            row = division.quotient(row, self._length, self._top)
        return row


class _Division(NamedTuple):
    """Division by one factor. Its weights are affine in the length and in the top index."""

    lower_terms: list[tuple[int, int]]  # of the factor, each with its exponent less the degree
    lead: int
    weights: list[list[tuple[int, int, int]]]  # for each top coefficient of Q, on those of P
    divisor: tuple[int, int]

    def quotient(self, row: list[Integer], length: int, top: int) -> list[Integer]:
        """The window of Q, with the same top, and longer by the factor's degree."""
        lower_terms, lead, weights, (slope, constant) = self
        divisor, found = slope * length + constant, []
        for own in weights:
            total: Integer = None  # adding to 0 would copy a long number
            for (by_length, by_top, fixed), each in zip(own, row, strict=False):
                term = each * (by_length * length + by_top * top + fixed)
                total = term if total is None else total + term
            found.append(total // divisor)
        for each in row:
            for back, factor in lower_terms:
                each = each - (found[back] if factor == 1 else found[back] * factor)
            found.append(each if lead == 1 else each // lead)
        return found


@lru_cache(8)
def _divisions(letters: Alphabet) -> tuple[int, list[_Division]]:
    """The constant factor of phi, and the divisions that take the rest of it out of phi^L."""
    variants = dict(letters)
    phi = fmpz_poly([variants.get(arity, 0) for arity in range(letters[-1][0] + 1)])
    content, found = phi.factor_squarefree()
    factors = [fmpq_poly(factor) for factor, _ in found]
    times = [int(multiplicity) for _, multiplicity in found]
    removed, divisions = [0] * len(factors), []
    for which, multiplicity in enumerate(times):
        for _ in range(multiplicity):
            divisions.append(_division(factors, times, removed, which))
            removed[which] += 1
    return int(content), divisions


def _division(factors: list[Any], times: list[int], removed: list[int], which: int) -> _Division:
    """By `factors[which]`, where factor j has the exponent `times[j] * L - removed[j]` in P."""
    f, others = factors[which], factors[:which] + factors[which + 1 :]
    rest = prod(others, start=fmpq_poly([1]))
    w = _X * f.derivative() * rest
    inverse, rows = w.xgcd(f)[1], []
    for i in range(f.degree()):
        b = _X**i * inverse % f
        # What each factor's exponent multiplies, in e x^i Q = (these) P + B rest x P'.
        parts = [-b * _X * g.derivative() * (rest // g) for g in others]
        parts.insert(which, (_X**i - b * w) // f)
        by_length: Any = sum(map(mul, parts, times))
        fixed: Any = -sum(map(mul, parts, removed))
        by_top = b * rest  # since [x^(top - k)] x P' is (top - k) times that coefficient of P
        rows.append((by_length, by_top, fixed - _X * by_top.derivative()))
    scale = lcm(*(int(each.denom()) for row in rows for each in row))
    weights = [
        [(int(u[k]), int(v[k]), int(c[k])) for k in range(w.degree())]
        for u, v, c in ([(each * scale).numer() for each in row] for row in rows)
    ]
    *lower, lead = map(int, f.numer().coeffs())
    terms = [(power - len(lower), factor) for power, factor in enumerate(lower) if factor]
    return _Division(terms, lead, weights, (scale * times[which], -scale * removed[which]))
