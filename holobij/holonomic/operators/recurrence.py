"""Linear recurrences with polynomial coefficients."""

from collections import deque
from collections.abc import Hashable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property, partial
from itertools import count, islice
from typing import Any

import sympy

from holobij._base.arguments import natural
from holobij._base.memory import require_memory
from holobij._base.progress import working
from holobij.holonomic.operators.arithmetic import horner, to_dense, to_sympy, without_common_factor
from holobij.holonomic.operators.order_reduction import reduced_order
from holobij.holonomic.operators.printing import as_latex, as_text, factored, linear_form
from holobij.holonomic.operators.relations import Number, Operator, python_number
from holobij.holonomic.operators.storing import (
    ComparedByValue,
    restored_domain,
    restored_polynomials,
    stored_domain,
    stored_polynomials,
)
from holobij.pickling import public

MAX_INDEX = 10**6

_SURVEYED = 500  # terms


@public
class Recurrence(ComparedByValue):
    """A linear recurrence with polynomial coefficients: c0 a(n) + c1 a(n - 1) + ... = 0.

    It holds for every n from `start` on. c0 is not zero there, so the terms before `start`
    determine the rest. `derive` and `guess` make these.

    Parameters
    ----------
    coefficients : list
        c0, c1 and so on, in one sympy ring whose first generator stands for n.
    initial : sequence
        The terms before `start`.
    domain : sympy.polys.domains.Domain
        The field that the terms lie in.

    Examples
    --------
    >>> import holobij as hb
    >>> hb.holonomic.derive("y = 1 + z*y^2").recurrence
    (n + 1)*a(n) = 2*(2*n - 1)*a(n - 1) for n >= 1, after [1]
    """

    def __init__(self, coefficients: list[Any], initial: Sequence[Any], domain: Any) -> None:
        coefficients = without_common_factor(coefficients)
        sign = -1 if coefficients[0].ring.domain.is_negative(coefficients[0].LC) else 1
        self._coefficients = [sign * c for c in coefficients]
        self._initial, self._domain = list(initial), domain
        taken = {symbol.name for symbol in coefficients[0].ring.symbols[1:]}
        self._index = sympy.Symbol(next(name for name in "nkmjilh" if name not in taken))
        self._letter = next(name for name in "afghvwb" if name not in taken)

    @property
    def order(self) -> int:
        """How many earlier terms each term depends on."""
        return len(self._coefficients) - 1

    @property
    def start(self) -> int:
        """The first n at which the recurrence holds."""
        return len(self._initial)

    @property
    def initial(self) -> list[Any]:
        """The terms before `start`."""
        return self.terms(self.start)

    @cached_property
    def coefficients(self) -> tuple[Any, ...]:
        """The sympy polynomials in n that multiply a(n), a(n - 1), and so on."""
        return tuple(self._in_n(c) for c in self._coefficients)

    @property
    def equation(self) -> Any:
        """The recurrence as a sympy `Eq`."""
        a, n = sympy.Function(self._letter), self._index
        first, *rest = (c * a(n - k) for k, c in enumerate(self.coefficients))
        return sympy.Eq(first, -sum(rest))

    def terms(self, length: int) -> list[Any]:
        """Return the first terms, from a(0).

        Parameters
        ----------
        length : int
            The number of terms.

        Returns
        -------
        list
            Each term is an int, a Fraction or, with parameters, a sympy expression.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.holonomic.derive("y = 1 + z*y^2").recurrence.terms(6)
        [1, 1, 2, 5, 14, 42]
        """
        length, later = _index(length), map(self._plain, self._all_terms())
        first = list(islice(later, min(length, 2 * _SURVEYED)))
        if len(first) < length and self._domain == sympy.QQ:
            # The digits of a term grow with its index, so the first terms foretell the rest.
            bits = [term.numerator.bit_length() for term in first]
            slope = (max(bits) - max(bits[:_SURVEYED])) / _SURVEYED
            require_memory(int(slope * length**2 / 16), f"keeping {length:,} terms")
        return [*first, *islice(later, length - len(first))]

    def term(self, index: int) -> Any:
        """Return one term. Only a few earlier ones are held in memory on the way.

        Parameters
        ----------
        index : int
            The index of the term, from 0.

        Returns
        -------
        int, Fraction or sympy.Expr
            The exact value.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.holonomic.derive("y = 1 + z*y^2").recurrence.term(20)
        6564120420
        """
        return self._plain(next(islice(self._all_terms(), _index(index), None)))

    def minimal(self) -> "Recurrence":
        """Look for a recurrence of lower order for the same terms, and prove it.

        The search is over recurrences with up to 400 numbers in their coefficients, so that one may
        be missed. There is no search where the terms have parameters or irrational numbers.

        Returns
        -------
        Recurrence
            The one of least order that is found, or else this one.

        Examples
        --------
        >>> import holobij as hb
        >>> duchon = hb.holonomic.derive("y = 1 + 2z y^5 - z y^6 + z y^7 + z^2 y^10").recurrence
        >>> duchon.order, duchon.minimal().order
        (7, 3)
        """
        if self._domain != sympy.QQ or self._coefficients[0].ring.domain != sympy.ZZ:
            return self
        with working("Looking for a lower order"):
            found = reduced_order(list(map(to_dense, self._coefficients)), self.start, self.terms)
        return self if found is None else rational_recurrence(found[0], self.terms(found[1]))

    def latex(self) -> str:
        r"""Write the recurrence as LaTeX.

        Returns
        -------
        str
            The equation, the range of n and the initial terms, with no `$` around them.

        Examples
        --------
        >>> import holobij as hb
        >>> print(hb.holonomic.derive("y = 1 + z*y^2").recurrence.latex())
        (n + 1) a_{n} = 2 (2 n - 1) a_{n - 1} \quad (n \ge 1), \quad a_{0} = 1
        """
        values = (as_latex(self._domain.to_sympy(term)) for term in self._initial)
        initial = r",\ ".join(f"{self._letter}_{{{n}}} = {value}" for n, value in enumerate(values))
        relation = rf"{self._written(latex=True)} \quad ({self._index} \ge {self.start})"
        return rf"{relation}, \quad {initial}" if initial else relation

    def __getstate__(self) -> tuple[Any, ...]:
        initial = list(map(self._domain.to_sympy, self._initial))
        return stored_polynomials(self._coefficients), initial, stored_domain(self._domain)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        coefficients, initial, stored = state
        domain = restored_domain(stored)
        terms = list(map(domain.from_sympy, initial))
        Recurrence.__init__(self, restored_polynomials(coefficients), terms, domain)

    def __repr__(self) -> str:
        initial = ", ".join(as_text(self._domain.to_sympy(term)) for term in self._initial)
        return f"{self._written(latex=False)} for {self._index} >= {self.start}, after [{initial}]"

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"

    def _statement(self) -> Hashable:
        letters = self._index, *self._coefficients[0].ring.symbols[1:]
        terms = map(self._domain.to_sympy, self._initial)
        if self._domain != sympy.QQ:  # over algebraic numbers, a fraction has several forms
            terms = map(partial(sympy.cancel, extension=True), terms)
        return tuple(c.as_expr(*letters) for c in self._coefficients), tuple(terms)

    def _written(self, latex: bool) -> str:
        pattern = "{}_{{{}}}" if latex else "{}({})"
        first, *rest = (
            (self._in_n(-c if k else c), pattern.format(self._letter, self._index - k))
            for k, c in enumerate(self._coefficients)
        )
        return f"{linear_form([first], latex, None)} = {linear_form(rest, latex, None)}"

    def _in_n(self, polynomial: Any) -> Any:
        ring = polynomial.ring.clone(symbols=(self._index, *polynomial.ring.symbols[1:]))
        return factored(ring(dict(polynomial)), lowest_first=False)

    def _all_terms(self) -> Iterator[Any]:
        # Over the rationals, Python's integers avoid a gcd of huge numbers at each step.
        is_rational = self._domain == sympy.QQ
        convert = python_number if is_rational else lambda value: value
        ring = sympy.ring(self._coefficients[0].ring.symbols[:1], self._domain)[0]
        rows = [list(map(convert, ring(c.as_expr()).to_dense()[::-1])) for c in self._coefficients]
        initial = list(map(convert, self._initial))
        yield from initial
        recent = deque(initial, maxlen=self.order)
        for n in count(self.start):
            leading, *others = (horner(row, n) for row in rows)
            total = sum(-c * term for c, term in zip(others, reversed(recent), strict=True) if c)
            if not total:
                term = convert(self._domain.zero)
            else:
                term = _exact_quotient(total, leading) if is_rational else total / leading
            recent.append(term)
            yield term

    def _plain(self, term: Any) -> Any:
        if self._domain == sympy.QQ:
            return term
        value = self._domain.to_sympy(term)
        return python_number(value) if value.is_Rational else value


def rational_recurrence(operator: Operator, initial: Sequence[Number]) -> Recurrence:
    ring = sympy.ring("n", sympy.ZZ)[0]
    terms = [sympy.QQ(term.numerator, term.denominator) for term in initial]
    return Recurrence([to_sympy(c, ring) for c in operator], terms, sympy.QQ)


def _index(value: int) -> int:
    if natural(value, "the number of terms") > MAX_INDEX:
        raise ValueError(f"terms are computed up to index {MAX_INDEX:,}")
    return int(value)


def _exact_quotient(total: int | Fraction, divisor: int) -> int | Fraction:
    quotient, remainder = divmod(total, divisor)
    return Fraction(total, divisor) if remainder else quotient
