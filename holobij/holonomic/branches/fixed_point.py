"""The fixed point of a system's definitions: its series by iteration, its equations by resultants.

The constant terms are iterated from 0 until they settle. The iteration then goes on from those
terms + O(z), in arithmetic that tracks the precision. If the precision of each series grows, the
map contracts that neighbourhood, so it has exactly one solution there, and these are its terms.
"""

from collections.abc import Callable, Iterator, Mapping
from functools import reduce
from operator import mul
from typing import Any, NamedTuple

import sympy

from holobij._base.graphs import strong_components
from holobij.holonomic.branches.branch import Branch, single_out
from holobij.holonomic.branches.evaluation import ExtendedError, PuiseuxArithmetic, UndefinedError
from holobij.holonomic.branches.resultants import FactorFilter, UndeterminedError, eliminants
from holobij.holonomic.branches.series import NoLeadingTermError, TruncatedSeries
from holobij.holonomic.operators.arithmetic import flint_factors, to_flint, to_sympy
from holobij.holonomic.reading.expansion import expand
from holobij.holonomic.reading.system import System, in_own_ring, require_low_degrees, system_of

LENGTHS = (4, 8, 16, 32, 64, 128, 256)  # the precisions that are tried in turn
_LENGTHS_PER_RESULTANT = 3  # two factors may both vanish, and then no precision is enough


class KnownSeries(NamedTuple):
    """An algebraic series that a system may use."""

    relation: Any  # a sympy polynomial that vanishes at it and the other known series
    terms: Callable[[int], list[Any]]  # its first terms, as sympy expressions


class PolynomialSystem:
    """A system as FLINT's polynomials. Their letters are `unknowns`, z and the parameters."""

    def __init__(self, system: System, known: Mapping[Any, KnownSeries]) -> None:
        self._system = system
        self.unknowns = [*system.unknowns, *known, *(root.symbol for root in system.roots)]
        field = sympy.field([*self.unknowns, system.variable, *system.parameters], sympy.ZZ)[0]
        fractions = [
            *(expand(left, field) - expand(right, field) for left, right in system.equations),
            *(
                field(root.symbol) ** root.degree - expand(root.base, field)
                for root in system.roots
            ),
            *(field(each.relation) for each in known.values()),
        ]
        self._ring, self._polynomials = field.ring, [to_flint(f.numer) for f in fractions]
        self._divisors = [
            f for each in fractions for f, _ in flint_factors(to_flint(each.denom))[1]
        ]

    def eliminants(self, unknown: Any, may_vanish: FactorFilter = list) -> list[Any]:
        def possible(factors: list[Any]) -> list[Any]:
            return may_vanish([factor for factor in factors if factor not in self._divisors])

        wanted = self.unknowns.index(unknown)
        try:
            return eliminants(self._polynomials, wanted, len(self.unknowns), possible)
        except UndeterminedError:
            raise ValueError(
                f"the equations do not seem to determine {unknown.name}: one may follow from the "
                "others"
            ) from None

    def product(self, eliminants: list[Any], unknown: Any) -> Any:
        """P(y, z, parameters), in a sympy ring with only the parameters that it has."""
        whole = to_sympy(reduce(mul, eliminants), self._ring)
        return in_own_ring(whole, unknown, self._system.variable, self._system.parameters)


class FixedPoint:
    """The limit of a system's definitions. Each method may raise `NoLimitError`."""

    def __init__(self, system: System, known: Mapping[Any, KnownSeries] | None = None) -> None:
        self._system, self._known = system, known or {}
        self._relations = PolynomialSystem(system, self._known)  # checks the size limits first
        self._arithmetic = PuiseuxArithmetic(system)
        self._values: dict[int, dict[Any, TruncatedSeries] | None] = {}

    def require_limit(self) -> None:
        next(self._at_rising_precision())

    def branch(self, unknown: Any) -> Branch:
        self._terms(unknown, next(self._at_rising_precision())[unknown])  # report a pole first
        polynomial = self._relations.product([self._minimal_polynomial(unknown)], unknown)
        require_low_degrees(polynomial.degrees(), unknown, self._system.variable)
        for values in self._at_rising_precision():
            terms = self._terms(unknown, values[unknown])
            # With fewer terms than the start, the series could still be a Puiseux root.
            found = single_out(polynomial, terms)
            if isinstance(found, Branch) and len(found.start) <= len(terms):
                return found
        raise self._indistinguishable()

    def is_zero(self, unknown: Any) -> bool:
        if next(self._at_rising_precision())[unknown]:
            return False
        return len(self._minimal_polynomial(unknown)) == 1

    def _minimal_polynomial(self, unknown: Any) -> Any:
        factors = self._relations.eliminants(unknown, self._vanishing)
        if len(factors := self._vanishing(factors, len(LENGTHS))) != 1:
            raise self._indistinguishable()
        return factors[0]

    def _vanishing(self, factors: list[Any], tries: int = _LENGTHS_PER_RESULTANT) -> list[Any]:
        """Drop factors that are nonzero at the series. One must vanish, so the last is kept."""
        kept, longer = sorted(factors, key=len), self._at_rising_precision()
        for _ in range(tries):
            if len(kept) < 2 or (values := next(longer, None)) is None:
                break
            point = [values[letter] for letter in self._relations.unknowns]
            for factor in list(kept):
                if len(kept) > 1 and self._arithmetic.polynomial_value(factor, point):
                    kept.remove(factor)
        return kept

    def _at_rising_precision(self) -> Iterator[dict[Any, TruncatedSeries]]:
        """Yield the series of every letter, at each precision that is enough to compute them."""
        for length in LENGTHS:
            if length not in self._values:
                self._values[length] = self._solved(length)
            self._arithmetic.length = length
            if values := self._values[length]:
                yield values
        if not values:
            raise UndefinedError(
                f"the equation divides by zero, or by a series whose first {length} terms cancel"
            )

    def _solved(self, length: int) -> dict[Any, TruncatedSeries] | None:
        arithmetic = self._arithmetic
        arithmetic.length = length
        while True:
            try:
                known = {k: arithmetic.from_terms(v.terms(length)) for k, v in self._known.items()}
                values = limit(self._system, arithmetic, known)
                for root in self._system.roots:
                    values[root.symbol] = arithmetic.value(root.symbol, values)
                for item in self._system.items:
                    _require_no_constant_term(arithmetic.value(item, values))
                return values
            except ExtendedError:
                self._values.clear()
            except NoLeadingTermError:
                return None

    def _terms(self, unknown: Any, series: TruncatedSeries) -> list[Any]:
        ramification, z = self._arithmetic.ramification, self._system.variable
        for power, term in enumerate(series.terms, series.low):
            if term and (power < 0 or power % ramification):
                raise ValueError(
                    f"{unknown.name} is no power series: it has a term in "
                    f"{z}^({sympy.Rational(power, ramification)})"
                )
        stop = max(min(series.end, ramification * LENGTHS[-1]), 0)
        terms = series.between(0, stop)[::ramification] if stop else []
        return list(map(series.domain.to_sympy, terms))

    def _indistinguishable(self) -> ValueError:
        return ValueError(f"{LENGTHS[-1]} terms are too few to tell the series from another root")


def _require_no_constant_term(item: TruncatedSeries) -> None:
    if item.low < 1:
        if not item:
            raise NoLeadingTermError
        raise ValueError("Seq(X) needs an X with no constant term, or it repeats an item of size 0")


def defined_by(
    definitions: Mapping[Any, Any], variable: Any, known: Mapping[Any, KnownSeries]
) -> System:
    """The system of these definitions. Every letter that has no other role is a parameter."""
    parts = [*definitions.values(), *(each.relation for each in known.values())]
    letters = {letter for part in parts for letter in part.free_symbols}
    parameters = sorted(letters - {*definitions, *known, variable}, key=str)
    return system_of(definitions.items(), list(definitions), variable, parameters)


_LONGEST_CONSTANT = 4000  # characters; one that does not settle may double its length each round


class NoLimitError(Exception):
    """The iteration could not be shown to converge."""


def limit(
    system: System, arithmetic: PuiseuxArithmetic, known: Mapping[Any, TruncatedSeries]
) -> dict[Any, TruncatedSeries]:
    """The series of each unknown, beside the known ones."""
    if (definitions := system.definitions) is None:
        raise NoLimitError
    values = dict(known)
    needs = {y: system.letters_in(side) for y, side in definitions.items()}
    for component in strong_components(definitions, lambda y: filter(needs[y].__contains__, needs)):
        block = [y for y in definitions if y in component]
        own = {unknown: definitions[unknown] for unknown in block}
        if len(block) == 1 and block[0] not in needs[block[0]]:
            values[block[0]] = arithmetic.value(own[block[0]], values)
            continue
        try:
            values |= _constant_terms(own, arithmetic, values)
            _contract(own, arithmetic, values)
        except (NoLeadingTermError, UndefinedError):
            raise NoLimitError from None
    return values


def _constant_terms(
    block: Mapping[Any, Any], arithmetic: PuiseuxArithmetic, known: Mapping[Any, TruncatedSeries]
) -> dict[Any, TruncatedSeries]:
    terms = dict.fromkeys(block, arithmetic.domain.zero)
    values = {**known, **{unknown: arithmetic.exact([]) for unknown in block}}
    for _ in range(len(block) + 2):
        before = dict(terms)
        for unknown, definition in block.items():
            terms[unknown] = _constant_term(arithmetic.value(definition, values))
            values[unknown] = arithmetic.exact([terms[unknown]])
        if terms == before:
            return {
                unknown: TruncatedSeries(arithmetic.domain, [term])
                for unknown, term in terms.items()
            }
    raise NoLimitError


def _contract(
    block: Mapping[Any, Any], arithmetic: PuiseuxArithmetic, values: dict[Any, TruncatedSeries]
) -> None:
    constants = {unknown: _constant_term(values[unknown]) for unknown in block}
    for _ in range((len(block) + 1) * arithmetic.length):
        before = [values[unknown].end for unknown in block]
        for unknown, definition in block.items():
            values[unknown] = arithmetic.value(definition, values)
            if _constant_term(values[unknown]) != constants[unknown]:
                raise NoLimitError
        if before == [values[unknown].end for unknown in block]:
            break
    if min(values[unknown].end for unknown in block) < 2:
        raise NoLimitError


def _constant_term(series: TruncatedSeries) -> Any:
    if series.low < 0 or series.end < 1:
        raise NoLimitError
    if len(repr(term := series.between(0, 1)[0])) > _LONGEST_CONSTANT:
        raise NoLimitError
    return term
