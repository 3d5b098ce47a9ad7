"""Conjecturing a recurrence or an algebraic equation from the first terms of a sequence."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from operator import mul
from typing import Any

import numpy as np
import sympy

from holobij.holonomic.algebraic import AlgebraicSeries, derive
from holobij.holonomic.equation import MAX_DEGREE, exact
from holobij.holonomic.printing import as_text
from holobij.holonomic.recurrence import Recurrence, first_regular_index
from holobij.holonomic.relations import (
    Number,
    Residues,
    deciding_rows,
    prime_for,
    relation_of,
    residues,
)
from holobij.support.arguments import natural, ordered
from holobij.support.text import brief

MAX_UNKNOWNS = 60
MAX_TERMS = 500
MAX_DIGITS = 10_000
_IRREGULAR_TERMS = 2  # how many first equations a recurrence may leave out


@dataclass(frozen=True, repr=False)
class Conjecture:
    """What `guess` found. It fits every given term, and is not proved.

    Attributes
    ----------
    given : tuple
        The terms that it was guessed from.
    recurrence : Recurrence or None
        The smallest recurrence that fits, if there is one.
    equation : sympy.Eq or None
        The smallest algebraic equation in y and z that fits, if there is one.
    spare : int
        How many of the given terms they predict, once the earlier ones have settled them.

    Examples
    --------
    >>> import holobij as hb
    >>> hb.holonomic.guess([1, 1, 2, 5, 14, 42, 132, 429, 1430]).equation
    Eq(y**2*z - y + 1, 0)
    """

    given: tuple[Any, ...]
    recurrence: Recurrence | None
    equation: Any
    spare: int

    def derive(self) -> AlgebraicSeries:
        """Derive the ODE and the recurrence of the conjectured equation.

        Returns
        -------
        AlgebraicSeries
            The root of that equation which starts with the given terms.

        Raises
        ------
        ValueError
            If only a recurrence was found.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.holonomic.guess([1, 1, 2, 5, 14, 42, 132, 429, 1430]).derive().ode
        (1 - 2*z)*y + z*(1 - 4*z)*y' = 1
        """
        if self.equation is None:
            raise ValueError("the terms suggest a recurrence, but no algebraic equation")
        return derive(self.equation, self.given)

    def terms(self, length: int) -> list[Any]:
        """Return the first terms, as the conjecture predicts them.

        Parameters
        ----------
        length : int
            The number of terms.

        Returns
        -------
        list
            Each term is an int or a Fraction.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.holonomic.guess([1, 1, 2, 6, 24, 120, 720, 5040]).terms(10)[-2:]
        [40320, 362880]
        """
        return (self.recurrence or self.derive()).terms(length)

    def __repr__(self) -> str:
        lines = [f"Conjecture, from {len(self.given)} terms with {self.spare} to spare:"]
        if self.equation is not None:
            lines.append(f"equation    {as_text(self.equation.lhs)} = 0")
        if self.recurrence is not None:
            lines.append(f"recurrence  {self.recurrence}")
        return "\n".join(lines)


def guess(terms: Iterable[Any], *, spare: int = 3) -> Conjecture:
    """Look for the smallest recurrence and the smallest algebraic equation that fit some terms.

    Parameters
    ----------
    terms : list or dict
        Integers or fractions, from index 0. A dict has them by index.
    spare : int
        A relation counts only if the first terms settle it, and it then predicts at least this many
        more.

    Returns
    -------
    Conjecture
        It has a recurrence, an equation or both.

    Raises
    ------
    ValueError
        If nothing fits.

    Examples
    --------
    >>> import holobij as hb
    >>> hb.holonomic.guess([1, 1, 2, 5, 14, 42, 132, 429, 1430])
    Conjecture, from 9 terms with 4 to spare:
    equation    1 - y + y^2*z = 0
    recurrence  (n + 1)*a(n) = 2*(2*n - 1)*a(n - 1) for n >= 1, after [1]
    """
    given = tuple(exact(term) for term in islice(_in_order(terms), MAX_TERMS + 1))
    if not all(term.is_Rational for term in given):
        raise TypeError("guess takes integers or fractions; give each parameter a value first")
    if len(given) > MAX_TERMS:
        raise ValueError(f"guess takes up to {MAX_TERMS} terms")
    if len(given) < (least := natural(spare, "spare", minimum=1) + 2):
        raise ValueError(f"too few terms: a guess needs at least {least}, and has {len(given)}")
    if max(max(abs(term.p), term.q) for term in given) >= 10**MAX_DIGITS:
        raise ValueError(f"guess takes terms of up to {MAX_DIGITS:,} digits")
    values = [term.p if term.q == 1 else Fraction(term.p, term.q) for term in given]
    recurrence, recurrence_spare = next(_recurrences(values, spare), (None, len(given)))
    equation, equation_spare = next(_equations(values, spare), (None, len(given)))
    if recurrence is None and equation is None:
        raise ValueError(
            f"no recurrence or algebraic equation fits these {len(given)} terms with {spare} to "
            "spare: there may be too few terms, or no such relation"
        )
    return Conjecture(given, recurrence, equation, min(recurrence_spare, equation_spare))


def _in_order(terms: Any) -> Iterator[Any]:
    if isinstance(terms, str | bytes):
        raise TypeError(f"terms must be a list of numbers, not {brief(terms)}")
    if not isinstance(terms, Mapping):
        return ordered(terms, "terms")
    if (gap := next((k for k in range(len(terms)) if k not in terms), None)) is not None:
        raise ValueError(f"a dict of terms needs every index from 0 up, but lacks {gap}")
    return (terms[index] for index in range(len(terms)))


def _shapes(rows: int) -> list[tuple[int, int]]:
    """Each (order, degree) that so many equations could determine, fewest unknowns first."""
    most = min(rows, MAX_UNKNOWNS)
    shapes = [(r, d) for r in range(1, most) for d in range(most // (r + 1))]
    return sorted(shapes, key=lambda shape: ((shape[0] + 1) * (shape[1] + 1), shape))


def _recurrences(terms: list[Number], spare: int) -> Iterator[tuple[Recurrence, int]]:
    ring, n = sympy.ring("n", sympy.ZZ)
    prime, indices = prime_for(terms), np.arange(len(terms))
    small = residues(terms, prime)
    powers = [np.ones_like(indices)]
    for _ in range(MAX_UNKNOWNS):
        powers.append(powers[-1] * indices % prime)
    for order, degree in _shapes(len(terms)):
        keys = [(shift, power) for shift in range(order + 1) for power in range(degree + 1)]
        matrix = np.column_stack([powers[p] * np.roll(small, s) % prime for s, p in keys])
        for first in range(order, order + _IRREGULAR_TERMS + 1):
            if (used := _rows_used(matrix, first, spare, prime)) is None:
                continue
            rows = [[k**p * terms[k - s] for s, p in keys] for k in range(len(terms))]
            relation = relation_of([rows[k] for k in used])
            parts = [ring.zero] * (order + 1)
            for (shift, power), coefficient in zip(keys, relation, strict=True):
                parts[shift] += coefficient * n**power
            if not parts[0] or any(sum(map(mul, row, relation)) for row in rows[first:]):
                continue
            start = max(first_regular_index(parts[0]), first)
            if (extra := _telling(rows[max(start, used[-1] + 1) :], relation)) >= spare:
                initial = [sympy.QQ(t.numerator, t.denominator) for t in terms[:start]]
                yield Recurrence(parts, initial, sympy.QQ), extra


def _equations(terms: list[Number], spare: int) -> Iterator[tuple[Any, int]]:
    y, z = sympy.symbols("y z")
    prime = prime_for(terms)
    small = _Powers(residues(terms, prime).tolist(), len(terms), prime)
    powers = _Powers(terms, len(terms))
    for degree, z_degree in _shapes(len(terms)):
        if degree > MAX_DEGREE:
            continue
        keys = [(i, j) for i in range(degree + 1) for j in range(z_degree + 1)]
        if (used := _rows_used(np.array(small.columns(keys)).T, 0, spare, prime)) is None:
            continue
        rows = list(zip(*powers.columns(keys), strict=True))
        relation = relation_of([rows[k] for k in used])
        extra = _telling(rows[used[-1] + 1 :], relation)
        coefficients = {key: c for key, c in zip(keys, relation, strict=True) if c}
        # A factor would have relations of its own, so the only one of a shape is irreducible.
        if extra >= spare and _has_root(coefficients, powers):
            sign = 1 if coefficients[max(coefficients)] > 0 else -1
            polynomial = sum(sign * c * y**i * z**j for (i, j), c in coefficients.items())
            yield sympy.Eq(polynomial, 0), extra


class _Powers:
    """The first coefficients of the powers of a polynomial, modulo a prime if there is one."""

    def __init__(self, terms: list[Any], length: int, prime: int | None = None) -> None:
        self.terms, self._prime = terms + [0] * (length - len(terms)), prime
        self._powers = [[1] + [0] * (length - 1), self.terms]

    def columns(self, keys: Iterable[tuple[int, int]]) -> list[list[Any]]:
        """The coefficients of y^i z^j, for each (i, j)."""
        return [([0] * j + self._power(i))[: len(self.terms)] for i, j in keys]

    def combined(self, coefficients: dict[tuple[int, int], int]) -> list[Any]:
        rows = zip(*self.columns(coefficients), strict=True)
        return [sum(map(mul, row, coefficients.values())) for row in rows]

    def _power(self, exponent: int) -> list[Any]:
        while len(self._powers) <= exponent:
            last = self._powers[-1]
            sums = [sum(map(mul, last, self.terms[k::-1])) for k in range(len(self.terms))]
            self._powers.append([x % self._prime for x in sums] if self._prime else sums)
        return self._powers[exponent]


def _has_root(coefficients: dict[tuple[int, int], int], powers: _Powers) -> bool:
    """Whether a power series that solves P = 0 starts with all the terms.

    If dP/dy starts at z^v, a term first shows in P at v places past its own. By Hensel's lemma,
    it is enough for P to vanish that far.
    """
    slope = powers.combined({(i - 1, j): i * c for (i, j), c in coefficients.items() if i})
    if (delay := next((k for k, value in enumerate(slope) if value), None)) is None:
        return False
    longer = _Powers(powers.terms, len(powers.terms) + delay) if delay else powers
    return not any(longer.combined(coefficients))


def _rows_used(matrix: Residues, first: int, spare: int, prime: int) -> list[int] | None:
    """The rows from `first` on that it takes to find a relation, if enough come after them."""
    if len(matrix) - first < matrix.shape[1] - 1 + spare:
        return None
    used = deciding_rows(matrix[first:], prime)
    return [first + k for k in used] if used and first + used[-1] + spare < len(matrix) else None


def _telling(rows: Sequence[Sequence[Number]], relation: list[int]) -> int:
    """A row that reads 0 = 0, as half do when every other term is 0, confirms nothing."""
    return sum(any(a and b for a, b in zip(row, relation, strict=True)) for row in rows)
