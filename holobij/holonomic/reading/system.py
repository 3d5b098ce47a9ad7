"""Equations in which each letter has its role, and each root is a letter."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, TypeAlias

import sympy

from holobij.holonomic.reading.expansion import expand, exponent_of
from holobij.pickling import stored_by_fields

MAX_DEGREE = 12  # in the unknown
MAX_VARIABLE_DEGREE = 60
MAX_PARAMETERS = 6
MAX_COEFFICIENT_DIGITS = 1000  # factoring looks for a larger prime, which soon takes minutes
MAX_UNKNOWNS = 50  # roots among them

Sides: TypeAlias = tuple[Any, Any]


class Letters(NamedTuple):
    """The sympy symbols of a polynomial P(y, z, parameters). Its ring has them in this order."""

    unknown: Any
    variable: Any
    parameters: tuple[Any, ...]


def letters_of(polynomial: Any) -> Letters:
    unknown, variable, *parameters = polynomial.ring.symbols
    return Letters(unknown, variable, tuple(parameters))


@stored_by_fields("root")
class Root(NamedTuple):
    """The root that is positive for small positive z."""

    symbol: Any
    base: Any
    degree: int


@stored_by_fields("equations")
@dataclass(frozen=True)
class System:
    """As many equations as unknowns, of which the first is wanted. The sides are rational."""

    equations: tuple[Sides, ...]
    unknowns: tuple[Any, ...]
    variable: Any
    parameters: tuple[Any, ...]
    roots: tuple[Root, ...]
    items: tuple[Any, ...] = ()  # the X of each Seq(X), which the sides have as 1/(1 - X)

    @property
    def is_one_polynomial(self) -> bool:
        return len(self.equations) == 1 and not self.roots and not self.items

    @property
    def definitions(self) -> dict[Any, Any] | None:
        """The right sides by unknown, if each unknown stands alone on a left side."""
        found = dict(self.equations)
        return found if found.keys() == set(self.unknowns) else None

    def asking_for(self, name: str) -> "System":
        """Put the unknown of this name first, if there is one."""
        return replace(self, unknowns=tuple(sorted(self.unknowns, key=lambda y: y.name != name)))

    def letters_in(self, expression: Any) -> set[Any]:
        """The letters of an expression, with those under its roots."""
        letters = set(expression.free_symbols)
        for root in reversed(self.roots):
            if root.symbol in letters:
                letters |= root.base.free_symbols
        return letters


def system_of(
    equations: Iterable[Sides],
    unknowns: Sequence[Any],
    variable: Any,
    parameters: Sequence[Any],
    items: Iterable[Any] = (),
) -> System:
    """Give each root a letter. Inner roots come before those around them."""
    roots: dict[tuple[Any, int], Root] = {}

    def without_roots(expression: Any) -> Any:
        if expression.is_Pow:
            base, exponent = without_roots(expression.base), exponent_of(expression)
            if exponent.q > MAX_DEGREE:
                raise ValueError(f"the exponent {exponent} has a denominator above {MAX_DEGREE}")
            if exponent.q > 1:
                new = Root(sympy.Dummy("root"), base, exponent.q)
                base = roots.setdefault((base, exponent.q), new).symbol
            return sympy.Pow(base, exponent.p, evaluate=False)
        if expression.is_Add or expression.is_Mul:
            return expression.func(*map(without_roots, expression.args), evaluate=False)
        return expression

    if len(parameters) > MAX_PARAMETERS:
        raise ValueError(f"an equation can have up to {MAX_PARAMETERS} parameters")
    rational = tuple((without_roots(left), without_roots(right)) for left, right in equations)
    items = tuple(map(without_roots, items))
    if len(unknowns) + len(roots) > MAX_UNKNOWNS:
        raise ValueError(f"a system can have up to {MAX_UNKNOWNS} unknowns and roots")
    return System(
        rational, tuple(unknowns), variable, tuple(parameters), tuple(roots.values()), items
    )


def require_low_degrees(degrees: Sequence[int], y: Any, z: Any) -> None:
    """Check the degrees in y and z of the polynomial that elimination leaves."""
    if degrees[0] > MAX_DEGREE or degrees[1] > MAX_VARIABLE_DEGREE:
        raise ValueError(
            f"the equation of {y.name} alone has degree {degrees[0]} in it and {degrees[1]} in "
            f"{z}; a degree above {MAX_DEGREE}, or {MAX_VARIABLE_DEGREE} in {z}, is past the limit"
        )


def polynomial_of(system: System) -> Any:
    """Return P for one equation with no root. Its ring has y, z, then the parameters."""
    (y,), ((left, right),) = system.unknowns, system.equations
    field = sympy.field([y, system.variable, *system.parameters], sympy.ZZ)[0]
    if not (polynomial := (expand(left, field) - expand(right, field)).numer):
        raise ValueError(f"the equation says nothing: every {y} satisfies it")
    if polynomial.degree() < 1:
        raise ValueError(f"the equation does not involve the unknown, {y}")
    return within_the_limits(polynomial)


def within_the_limits(polynomial: Any) -> Any:
    """Return P(y, z, parameters), in a ring with only the parameters that it has."""
    (y, z, *_), (degree, variable_degree, *_) = polynomial.ring.symbols, polynomial.degrees()
    if degree > MAX_DEGREE or variable_degree > MAX_VARIABLE_DEGREE:
        raise ValueError(
            f"the equation has degree {degree} in {y} and {variable_degree} in {z}; the limits are "
            f"{MAX_DEGREE} and {MAX_VARIABLE_DEGREE}"
        )
    if polynomial.primitive()[1].max_norm() >= 10**MAX_COEFFICIENT_DIGITS:
        raise ValueError(
            f"an equation's coefficients can have up to {MAX_COEFFICIENT_DIGITS:,} digits, once "
            "its denominators are cleared"
        )
    return in_own_ring(polynomial, *letters_of(polynomial))


def in_own_ring(polynomial: Any, y: Any, z: Any, parameters: Sequence[Any]) -> Any:
    """Its ring gets y, z, and only the parameters that it has."""
    used = [letter for letter in parameters if polynomial.degree(polynomial.ring(letter))]
    return polynomial.set_ring(sympy.ring([y, z, *used], sympy.ZZ)[0])
