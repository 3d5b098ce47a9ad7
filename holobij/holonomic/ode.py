"""Linear differential equations with polynomial coefficients."""

import itertools
from collections import defaultdict
from functools import cached_property
from math import prod
from typing import Any

import sympy

from holobij.holonomic.elimination import without_common_factor
from holobij.holonomic.printing import THETA, factored, linear_form
from holobij.holonomic.storing import (
    restored_polynomials,
    stored_polynomials,
)


class LinearODE:
    """coefficients[0] y + coefficients[1] y' + ... = rhs, with no common factor."""

    def __init__(self, unknown: Any, coefficients: list[Any], rhs: Any) -> None:
        """The polynomials share one ring, whose first generator is the variable."""
        *coefficients, rhs = without_common_factor([*coefficients, rhs])
        leading = coefficients[-1]
        sign = -1 if leading.ring.domain.is_negative(leading[min(leading)]) else 1
        self._unknown, self._variable = unknown, leading.ring.symbols[0]
        self._coefficients, self._rhs = [sign * c for c in coefficients], sign * rhs

    @property
    def order(self) -> int:
        return len(self._coefficients) - 1

    @cached_property
    def coefficients(self) -> tuple[Any, ...]:
        """The sympy polynomials that multiply y, y', and so on."""
        return tuple(map(factored, self._coefficients))

    @property
    def rhs(self) -> Any:
        return factored(self._rhs)

    @property
    def equation(self) -> Any:
        """The ODE as a sympy `Eq`."""
        z = self._variable
        y = sympy.Function(self._unknown.name)(z)
        return sympy.Eq(sum(c * y.diff(z, k) for k, c in enumerate(self.coefficients)), self.rhs)

    def homogeneous(self) -> "LinearODE":
        """The homogeneous ODE of least order. It is one order higher, unless `rhs` is 0."""
        if not (rhs := self._rhs):
            return self
        padded = [rhs.ring.zero, *self._coefficients, rhs.ring.zero]
        raised = [
            rhs * (c.diff(0) + lower) - rhs.diff(0) * c for lower, c in itertools.pairwise(padded)
        ]
        return LinearODE(self._unknown, raised, rhs.ring.zero)

    def theta_form(self) -> Any:
        """The ODE in θ = z d/dz, factored by powers of z, as a sympy `Eq`.

        Each factor says what to point at: θ at a node, and θ + 1 at one of n + 1 places. θ and the
        unknown are symbols that do not commute.
        """
        theta, y = (sympy.Symbol(s.name, commutative=False) for s in (THETA, self._unknown))
        left, *right = (part.xreplace({THETA: theta}) * y for part in self._theta_terms())
        return sympy.Eq(left, factored(self._by_shift[1]) + sum(right), evaluate=False)

    def latex(self, theta: bool = False) -> str:
        """The ODE as LaTeX, in derivatives or in θ."""
        return self._written(True, theta)

    def text(self, theta: bool = False) -> str:
        """The ODE as plain text, in derivatives or in θ."""
        return self._written(False, theta)

    def __getstate__(self) -> tuple[Any, ...]:
        return self._unknown, stored_polynomials([*self._coefficients, self._rhs])

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._unknown, polynomials = state
        *self._coefficients, self._rhs = restored_polynomials(polynomials)
        self._variable = self._rhs.ring.symbols[0]

    def __repr__(self) -> str:
        return self.text()

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"

    def _written(self, latex: bool, theta: bool) -> str:
        y = sympy.latex(self._unknown) if latex else self._unknown.name
        if theta:
            first, *rest = self._theta_terms()
            left = linear_form([(first, y)], latex, None)
            right = [(factored(self._by_shift[1]), ""), *((part, y) for part in rest)]
            written = f"{left} = {linear_form(right, latex, None)}"
            return written.replace("θ", r"\theta") if latex else written
        high = "^{{({})}}" if latex else "^({})"
        names = [y + ("'" * k if k < 4 else high.format(k)) for k in range(self.order + 1)]
        left = linear_form(zip(self.coefficients, names, strict=True), latex)
        return f"{left} = {linear_form([(self.rhs, '')], latex)}"

    def _theta_terms(self) -> list[Any]:
        """z^s p_s(θ) for each s, with all but the first moved to the right side."""
        z, terms = self._variable, []
        for shift, part in enumerate(self._by_shift[0]):
            number, rest = factored(-part if shift else part, lowest_first=False).as_coeff_Mul()
            rest = rest.xreplace({z: THETA}) * z**shift
            terms.append(sympy.Mul(number, rest, evaluate=not rest.is_Add or number == 1))
        return terms

    @cached_property
    def _by_shift(self) -> tuple[list[Any], Any]:
        """Return each p_s, and q, in sum z^s p_s(θ) y = q. In p_s, the variable stands for θ."""
        ring = self._rhs.ring
        theta = z = ring.gens[0]
        parts: defaultdict[int, Any] = defaultdict(lambda: ring.zero)
        for order, coefficient in enumerate(self._coefficients):
            falling = prod(theta - k for k in range(order))  # z^order D^order
            for (power, *others), number in coefficient.items():
                parts[power - order] += ring({(0, *others): number}) * falling
        lowest = min(parts)
        rhs = self._rhs * z**-lowest if lowest < 0 else self._rhs.exquo(z**lowest)
        return [parts[shift] for shift in range(lowest, max(parts) + 1)], rhs
