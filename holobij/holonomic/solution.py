"""One solution of a system: the series of its unknowns, and from those the equation of each."""

from collections.abc import Callable, Iterator, Mapping
from functools import reduce
from operator import mul
from typing import Any, NamedTuple

import sympy

from holobij.holonomic.arithmetic import flint_factors, to_flint, to_sympy
from holobij.holonomic.branches import Branch, single_out
from holobij.holonomic.evaluation import Arithmetic, UndefinedError, WidenedError
from holobij.holonomic.expansion import expand
from holobij.holonomic.iteration import limit
from holobij.holonomic.resultants import Sieve, UndeterminedError, eliminants
from holobij.holonomic.series import NoTermError, Series
from holobij.holonomic.system import System, require_low_degrees, system_of

LENGTHS = (4, 8, 16, 32, 64, 128, 256)  # of the series that are tried, until one settles a matter
_SIFTING_LENGTHS = 3  # two factors in several unknowns may both vanish, and then none settles it


class Known(NamedTuple):
    """An algebraic series that a system may use."""

    relation: Any  # a sympy polynomial that ties its letter to the other known ones
    terms: Callable[[int], list[Any]]  # so many, as sympy expressions


class Relations:
    """A system as FLINT's polynomials. Their letters are `unknowns`, z and the parameters."""

    def __init__(self, system: System, known: Mapping[Any, Known]) -> None:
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

    def eliminants(self, unknown: Any, sieve: Sieve = list) -> list[Any]:
        def possible(factors: list[Any]) -> list[Any]:
            return sieve([factor for factor in factors if factor not in self._divisors])

        wanted = self.unknowns.index(unknown)
        try:
            return eliminants(self._polynomials, wanted, len(self.unknowns), possible)
        except UndeterminedError:
            raise ValueError(
                f"the equations are not seen to determine {unknown.name}: one may follow from the "
                "others"
            ) from None

    def product(self, eliminants: list[Any], unknown: Any) -> Any:
        """P(y, z, parameters), in a sympy ring with only the parameters that it has."""
        whole = to_sympy(reduce(mul, eliminants), self._ring)
        used = [letter for letter in self._system.parameters if whole.degree(self._ring(letter))]
        return whole.set_ring(sympy.ring([unknown, self._system.variable, *used], sympy.ZZ)[0])


class Solution:
    """The limit of a system's definitions. Each method may raise `NoLimitError`."""

    def __init__(self, system: System, known: Mapping[Any, Known] | None = None) -> None:
        self._system, self._known = system, known or {}
        self._relations = Relations(system, self._known)  # it refuses what is too large to work on
        self._arithmetic = Arithmetic(system)
        self._values: dict[int, dict[Any, Series] | None] = {}

    def require_limit(self) -> None:
        next(self._ever_longer())

    def branch(self, unknown: Any) -> Branch:
        self._terms(unknown, next(self._ever_longer())[unknown])  # say first if it has a pole
        polynomial = self._relations.product([self._least_polynomial(unknown)], unknown)
        require_low_degrees(polynomial.degrees(), unknown, self._system.variable)
        for values in self._ever_longer():
            terms = self._terms(unknown, values[unknown])
            # Short of its start, a root with fractional powers could still be the one.
            found = single_out(polynomial, terms)
            if isinstance(found, Branch) and len(found.start) <= len(terms):
                return found
        raise self._too_alike()

    def is_zero(self, unknown: Any) -> bool:
        if next(self._ever_longer())[unknown]:
            return False
        return len(self._least_polynomial(unknown)) == 1

    def _least_polynomial(self, unknown: Any) -> Any:
        factors = self._relations.eliminants(unknown, self._sifted)
        if len(factors := self._sifted(factors, len(LENGTHS))) != 1:
            raise self._too_alike()
        return factors[0]

    def _sifted(self, factors: list[Any], tries: int = _SIFTING_LENGTHS) -> list[Any]:
        """Leave out factors that the series show not to vanish. The last is left untested."""
        kept, longer = sorted(factors, key=len), self._ever_longer()
        for _ in range(tries):
            if len(kept) < 2 or (values := next(longer, None)) is None:
                break
            point = [values[letter] for letter in self._relations.unknowns]
            for factor in list(kept):
                if len(kept) > 1 and self._arithmetic.polynomial_value(factor, point):
                    kept.remove(factor)
        return kept

    def _ever_longer(self) -> Iterator[dict[Any, Series]]:
        """Yield the series of every letter, at each length that is enough to work them out."""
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

    def _solved(self, length: int) -> dict[Any, Series] | None:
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
            except WidenedError:
                self._values.clear()
            except NoTermError:
                return None

    def _terms(self, unknown: Any, series: Series) -> list[Any]:
        stretch, z = self._arithmetic.stretch, self._system.variable
        for power, term in enumerate(series.terms, series.low):
            if term and (power < 0 or power % stretch):
                raise ValueError(
                    f"{unknown.name} is no power series: it has a term in "
                    f"{z}^({sympy.Rational(power, stretch)})"
                )
        stop = max(min(series.end, stretch * LENGTHS[-1]), 0)
        terms = series.between(0, stop)[::stretch] if stop else []
        return list(map(series.domain.to_sympy, terms))

    def _too_alike(self) -> ValueError:
        return ValueError(f"{LENGTHS[-1]} terms are too few to tell the series from another root")


def _require_no_constant_term(item: Series) -> None:
    if item.low < 1:
        if not item:
            raise NoTermError
        raise ValueError("Seq(X) needs an X with no constant term, or it repeats an item of size 0")


def defined_by(definitions: Mapping[Any, Any], variable: Any, known: Mapping[Any, Known]) -> System:
    """The system of these definitions. Every letter that has no other role is a parameter."""
    parts = [*definitions.values(), *(each.relation for each in known.values())]
    letters = {letter for part in parts for letter in part.free_symbols}
    parameters = sorted(letters - {*definitions, *known, variable}, key=str)
    return system_of(definitions.items(), list(definitions), variable, parameters)
