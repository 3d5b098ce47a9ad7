"""The Puiseux series of an expression, from those of its letters."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import reduce
from math import gcd, lcm, prod
from operator import add, mul
from typing import Any

import sympy

from holobij.holonomic.branches.series import TruncatedSeries
from holobij.holonomic.operators.arithmetic import field_of
from holobij.holonomic.reading.expansion import decimal_of, radicals_in
from holobij.holonomic.reading.system import MAX_DEGREE, Root, System
from holobij.pickling import public

_MOST_NUMBERS = 3
_MOST_JOINT_DEGREE = 16  # of those numbers; past it, sympy may take minutes to compare two


@public
class UndefinedError(ValueError):
    """An expression is no power series, or its branch is not fixed."""


class ExtendedError(Exception):
    """A root has extended the field or the ramification, so the work must start again."""


class PuiseuxArithmetic:
    """Series in z^(1/ramification), over a number field with parameters."""

    def __init__(self, system: System) -> None:
        self.ramification, self.length = 1, 1
        self._system, self._roots = system, {root.symbol: root for root in system.roots}
        self._use([])

    def value(self, expression: Any, known: Mapping[Any, TruncatedSeries]) -> TruncatedSeries:
        found = dict(known)  # the roots are added as they are computed

        def value_of(part: Any) -> TruncatedSeries:
            if part.is_Add or part.is_Mul:
                return reduce(add if part.is_Add else mul, map(value_of, part.args))
            if part.is_Pow:
                return value_of(part.base) ** int(part.exp) if part.exp else value_of(sympy.S.One)
            if part in self._roots and part not in found:
                found[part] = self._root(self._roots[part], value_of(self._roots[part].base))
            if part in found:
                return found[part]
            if part == self._system.variable:
                return self.exact([self.domain.one], self.ramification)
            return self.exact([self.element(part)])

        return value_of(expression)

    def polynomial_value(
        self, polynomial: Any, values: Sequence[TruncatedSeries]
    ) -> TruncatedSeries:
        """FLINT's polynomial has a letter for each value, then the variable and the parameters."""
        one, parameters = self.domain.one, list(map(self.element, self._system.parameters))
        rows = defaultdict[Any, Any](lambda: defaultdict(lambda: self.domain.zero))
        for powers, number in polynomial.terms():
            own, (power, *others) = powers[: len(values)], map(int, powers[len(values) :])
            factors = (letter**k for letter, k in zip(parameters, others, strict=True) if k)
            rows[own][power * self.ramification] += reduce(mul, factors, one * int(number))
        terms = []
        for own, row in rows.items():
            low = min(row)
            coefficient = self.exact([row[low + k] for k in range(self.length)], low)
            factors = (value ** int(k) for value, k in zip(values, own, strict=True) if k)
            terms.append(reduce(mul, factors, coefficient))
        return reduce(add, terms)

    def exact(self, terms: Sequence[Any], low: int = 0) -> TruncatedSeries:
        return TruncatedSeries.exact(self.domain, terms, self.length, low)

    def from_terms(self, terms: Sequence[Any]) -> TruncatedSeries:
        """The terms are sympy expressions."""
        return TruncatedSeries(self.domain, list(map(self.element, terms))).inflated(
            self.ramification
        )

    def element(self, term: Any) -> Any:
        if term not in self._elements:
            try:
                found = self.domain.from_sympy(decimal_of(term) if term.is_Float else term)
            except (sympy.CoercionFailed, ValueError):
                raise self._extended_for(term) from None
            self._elements[term] = found
        return self._elements[term]

    def _use(self, numbers: list[Any]) -> None:
        self.domain = field_of(numbers, self._system.parameters)
        self._numbers, self._elements = numbers, dict[Any, Any]()

    def _extended_for(self, term: Any) -> Exception:
        new = [number for number in radicals_in(term) if number not in self._numbers]
        if not new or not term.is_rational_function(*self._system.parameters):
            return ValueError(f"the term {term} is not a rational function of the parameters")
        if len(self._numbers) == _MOST_NUMBERS:
            return ValueError(f"the terms can have up to {_MOST_NUMBERS} irrational roots")
        self._use([*self._numbers, new[-1]])
        return ExtendedError()

    def _root(self, root: Root, base: TruncatedSeries) -> TruncatedSeries:
        if not base:
            return TruncatedSeries(self.domain, [], base.low // root.degree)
        if base.low % root.degree:
            self.ramification *= root.degree // gcd(base.low, root.degree)
            if self.ramification > MAX_DEGREE:
                raise UndefinedError(
                    f"the roots give {self._system.variable} an exponent with a denominator above "
                    f"{MAX_DEGREE}"
                )
            raise ExtendedError
        positive = {letter: sympy.Dummy(positive=True) for letter in self._system.parameters}
        first = self.domain.to_sympy(base.terms[0])
        if not (signed := sympy.factor(first.xreplace(positive))).is_positive:
            raise UndefinedError(
                f"a root is taken of a series that starts with {first}, which need not be "
                "positive, so its branch is not fixed: write the equation as a polynomial"
            )
        own = sympy.root(signed, root.degree).xreplace({v: k for k, v in positive.items()})
        if _joint_degree([own, *self._numbers]) > _MOST_JOINT_DEGREE:
            raise ValueError(
                f"the degrees of the terms' irrational roots can multiply to {_MOST_JOINT_DEGREE}"
                " at most"
            )
        return base.root(root.degree, self.element(own))


def _joint_degree(numbers: Sequence[Any]) -> int:
    degrees = defaultdict[Any, int](lambda: 1)
    for power in sympy.Tuple(*numbers).atoms(sympy.Pow):
        degrees[power.base] = lcm(degrees[power.base], power.exp.q)
    return prod(degrees.values())
