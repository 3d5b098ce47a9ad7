"""Conjecturing a recurrence or an algebraic equation from the first terms of a sequence."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import accumulate, count, islice
from math import factorial
from operator import mul
from os import PathLike
from typing import Any

import numpy as np
import sympy
from flint import fmpq_poly, fmpz_poly, nmod_poly

from holobij._base.arguments import instance, natural
from holobij.holonomic.algebraic import AlgebraicSeries, derive
from holobij.holonomic.branches.branch import root_with
from holobij.holonomic.operators.arithmetic import (
    flint_fraction,
    past_integer_roots,
    rows_of,
    to_flint,
)
from holobij.holonomic.operators.printing import as_text
from holobij.holonomic.operators.recurrence import Recurrence, rational_recurrence
from holobij.holonomic.operators.relations import (
    Number,
    RecurrenceAnsatz,
    Residues,
    deciding_rows,
    operator_of,
    prime_for,
    primitive,
    python_number,
    relation_of,
    residues,
)
from holobij.holonomic.reading.equation import exact
from holobij.holonomic.reading.sequences import terms_of, within_the_limits
from holobij.holonomic.reading.system import MAX_DEGREE, MAX_VARIABLE_DEGREE
from holobij.pickling import public, stored_by_fields

MAX_UNKNOWNS = 60
MAX_TERMS = 500  # are used to guess; later ones only test the guess
MAX_DIGITS = 10_000
_MAX_WORK = 3 * 10**14  # rows^3 times bits^2, of one solution, which Ctrl-C cannot cut short
_IRREGULAR_TERMS = 2  # how many first equations a recurrence may leave out


@public
@stored_by_fields()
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
    offset : int
        The index of the first given term.
    egf : bool
        Whether the recurrence and the equation are those of the terms divided by n!.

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
    offset: int = 0
    egf: bool = False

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
        first = _coefficients(self.given[:MAX_TERMS], self.offset, self.egf)
        return derive(self.equation, [*[0] * self.offset, *first])

    def terms(self, length: int) -> list[Any]:
        """Return the terms from index 0, as the conjecture predicts them.

        They are like the given ones, and so with `egf` they are not divided by n!.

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
        found = (self.recurrence or self.derive()).terms(length)
        if not self.egf:
            return found
        factorials = accumulate(count(1), mul, initial=1)
        return [python_number(term * own) for term, own in zip(found, factorials, strict=False)]

    def __repr__(self) -> str:
        subject = " for the terms divided by n!" * self.egf
        lines = [f"Conjecture{subject}, from {len(self.given)} terms with {self.spare} to spare:"]
        if self.equation is not None:
            lines.append(f"equation    {as_text(self.equation.lhs)} = 0")
        if self.recurrence is not None:
            lines.append(f"recurrence  {self.recurrence}")
        return "\n".join(lines)


@public
def guess(
    terms: Iterable[Any] | PathLike[str],
    *,
    spare: int = 3,
    offset: int | None = None,
    egf: bool = False,
    encoding: str | None = None,
) -> Conjecture:
    """Look for the smallest recurrence and the smallest algebraic equation that fit some terms.

    Parameters
    ----------
    terms : list, dict, str or pathlib.Path
        Integers or fractions. A dict has them by index. Text has them in a row or a column, or has
        an index and a term on each line, as an OEIS b-file does. It may also name such a file.
    spare : int
        A relation counts only if the first terms settle it, and it then predicts at least this many
        more.
    offset : int, optional
        The index of the first term, which is 0 unless the terms have indices. Earlier terms are 0.
    egf : bool
        Whether to look for the relations of a(n)/n!, the exponential generating function.
    encoding : str, optional
        That of a file, such as "utf-16" or "cp1252". By default it is UTF-8.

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
    is_egf, spare = instance(egf, bool, "egf"), natural(spare, "spare", minimum=1)
    offset, given = terms_of(terms, offset, encoding)
    if len(given) < spare + 2:
        raise ValueError(f"too few terms: a guess needs at least {spare + 2}, and has {len(given)}")
    values = list(map(python_number, _coefficients(given, offset, is_egf)))
    first = values[:MAX_TERMS]
    if max(max(abs(term.numerator), term.denominator) for term in first) >= 10**MAX_DIGITS:
        raise ValueError(f"guess takes terms of up to {MAX_DIGITS:,} digits")
    recurrence, recurrence_spare = next(_recurrences(first, offset, spare), (None, len(first)))
    polynomial, equation_spare = next(_equations_from(first, offset, spare), (None, len(first)))
    if recurrence is None and polynomial is None:
        raise ValueError(
            f"no recurrence or algebraic equation fits these {len(first)} terms with {spare} to "
            "spare: there may be too few terms, or no such relation"
        )
    if later := len(values) - len(first):
        _require_fit(values, offset, recurrence, polynomial)
    equation = None if polynomial is None else sympy.Eq(polynomial.as_expr(), 0)
    predicted = min(recurrence_spare, equation_spare) + later
    return Conjecture(tuple(given), recurrence, equation, predicted, offset, is_egf)


def _coefficients(terms: Sequence[Any], offset: int, is_egf: bool) -> Sequence[Any]:
    if not is_egf:
        return terms
    factorials = accumulate(count(offset + 1), mul, initial=factorial(offset))
    return within_the_limits(term / own for term, own in zip(terms, factorials, strict=False))


def _require_fit(
    values: list[Number], offset: int, recurrence: Recurrence | None, polynomial: Any
) -> None:
    """Test the guess against the terms that were not used to find it."""
    predictions: list[Iterator[Number]] = []
    if recurrence is not None:
        predictions.append(islice(recurrence._all_terms(), offset, None))
    if polynomial is not None:
        first = list(map(exact, values[:MAX_TERMS]))
        branch = root_with(_shifted_equation(polynomial, -offset), lambda length: first[:length])
        predictions.append(map(python_number, branch.terms(len(values))))
    for predicted in predictions:
        for index, (term, own) in enumerate(zip(values, predicted, strict=False), offset):
            if term != own:
                raise ValueError(
                    f"a relation fits the terms before index {index}, and fails there: that term "
                    "may be wrong, or there is no such relation"
                )


def _shapes(rows: int) -> list[tuple[int, int]]:
    """Each (order, degree) that so many equations could determine, fewest unknowns first."""
    most = min(rows, MAX_UNKNOWNS)
    shapes = [(r, d) for r in range(1, most) for d in range(most // (r + 1))]
    return sorted(shapes, key=lambda shape: ((shape[0] + 1) * (shape[1] + 1), shape))


def _recurrences(terms: list[Number], offset: int, spare: int) -> Iterator[tuple[Recurrence, int]]:
    ansatz = RecurrenceAnsatz(terms, range(len(terms)), MAX_UNKNOWNS)
    for order, degree in _shapes(len(terms)):
        monomials = [(shift, power) for shift in range(order + 1) for power in range(degree + 1)]
        matrix = ansatz.matrix(monomials)
        for first in range(order, order + _IRREGULAR_TERMS + 1):
            if (used := _rows_used(matrix, first, spare, ansatz.prime)) is None:
                continue
            rows = ansatz.rows(monomials, range(len(terms)))
            relation = _relation([rows[k] for k in used], ansatz.prime)
            operator = operator_of(monomials, relation)
            if not operator[0] or any(sum(map(mul, row, relation)) for row in rows[first:]):
                continue
            start = max(past_integer_roots(operator[0]), first)
            if (extra := _confirmations(rows[max(start, used[-1] + 1) :], relation)) >= spare:
                moved = [part(fmpz_poly([-offset, 1])) for part in operator]
                yield rational_recurrence(moved, [0] * offset + terms[:start]), extra


def _equations_from(terms: list[Number], offset: int, spare: int) -> Iterator[tuple[Any, int]]:
    """Try the series with the factor z^offset and without: either equation may be smaller."""
    if 0 < offset <= MAX_VARIABLE_DEGREE:
        yield from _equations([0] * offset + terms, spare)
    for polynomial, extra in _equations(terms, spare):
        yield _shifted_equation(polynomial, offset), extra


def _shifted_equation(polynomial: Any, power: int) -> Any:
    """From the equation of y, that of z^power y."""
    moved = {(i, j - power * i): c for (i, j), c in polynomial.items()}
    lowest = min(j for _, j in moved)
    return polynomial.ring({(i, j - lowest): c for (i, j), c in moved.items()})


def _equations(terms: list[Number], spare: int) -> Iterator[tuple[Any, int]]:
    ring, prime, length = sympy.ring("y z", sympy.ZZ)[0], prime_for(terms), len(terms)
    small = nmod_poly(residues(terms, prime).tolist(), prime)
    small_power = cache(lambda i: np.array(list(map(int, _power(small, i, length)))))
    power = cache(lambda i: list(map(python_number, _power(_series(terms), i, length))))
    for degree, z_degree in _shapes(length):
        if degree > MAX_DEGREE:
            continue
        keys = [(i, j) for i in range(degree + 1) for j in range(z_degree + 1)]  # y^i z^j
        matrix = np.zeros((length, len(keys)), np.int64)
        for column, (i, j) in enumerate(keys):
            matrix[j:, column] = small_power(i)[: length - j]
        if (used := _rows_used(matrix, 0, spare, prime)) is None:
            continue
        rows = [[power(i)[n - j] if n >= j else 0 for i, j in keys] for n in range(length)]
        relation = _relation([rows[k] for k in used], prime)
        extra = _confirmations(rows[used[-1] + 1 :], relation)
        polynomial = ring(dict(zip(keys, relation, strict=True)))
        # A factor would have relations of its own, so the only one of a shape is irreducible.
        if extra >= spare and _has_root(polynomial, terms):
            yield polynomial if polynomial.LC > 0 else -polynomial, extra


def _series(terms: list[Number]) -> Any:
    return fmpq_poly(list(map(flint_fraction, terms)))


def _power(series: Any, exponent: int, length: int) -> list[Any]:
    power = series.pow_trunc(exponent, length) if exponent else series**0
    return [power[n] for n in range(length)]


def _has_root(polynomial: Any, terms: list[Number]) -> bool:
    """Whether a power series that solves P = 0 starts with all the terms.

    If dP/dy starts at z^v, a term first shows in P at v places past its own. By Hensel's lemma,
    it is enough for P to vanish that far.
    """
    series = _series(terms)

    def at_series(part: Any, length: int) -> Any:
        total = fmpq_poly()
        for row in reversed(rows_of(to_flint(part))):
            total = total.mul_low(series, length) + row.truncate(length)
        return total

    slope = at_series(polynomial.diff(0), len(terms))
    delay = next((k for k in range(len(terms)) if slope[k]), None)
    return delay is not None and not at_series(polynomial, len(terms) + delay)


def _relation(rows: Sequence[Sequence[Number]], prime: int) -> list[int]:
    whole = list(map(primitive, rows))
    bits = sum(max(entry.bit_length() for entry in row) for row in whole)
    if len(rows) ** 3 * bits**2 > _MAX_WORK:
        raise ValueError(
            f"the terms have too many digits to solve for a relation with {len(rows) + 1} "
            "coefficients: divide them by a common power or factorial"
        )
    return relation_of(whole, prime)


def _rows_used(matrix: Residues, first: int, spare: int, prime: int) -> list[int] | None:
    """The rows from `first` on that it takes to find a relation, if enough come after them."""
    if len(matrix) - first < matrix.shape[1] - 1 + spare:
        return None
    used = deciding_rows(matrix[first:], prime)
    return [first + k for k in used] if used and first + used[-1] + spare < len(matrix) else None


def _confirmations(rows: Sequence[Sequence[Number]], relation: list[int]) -> int:
    """A row that reads 0 = 0, as half do when every other term is 0, confirms nothing."""
    return sum(any(a and b for a, b in zip(row, relation, strict=True)) for row in rows)
