"""`derive`, and the certified object that it returns."""

from collections.abc import Iterable, Mapping
from math import factorial
from typing import Any

import sympy

from holobij.algebra.classes import CombinatorialClass, node_of
from holobij.holonomic.branches import Branch, choose_branch
from holobij.holonomic.elimination import least_order_ode
from holobij.holonomic.equation import exact, read_polynomial
from holobij.holonomic.letters import letters_of
from holobij.holonomic.ode import LinearODE
from holobij.holonomic.of_classes import branch_of_compound, counted_terms
from holobij.holonomic.printing import as_text
from holobij.holonomic.recurrence import Recurrence, first_regular_index
from holobij.holonomic.reduction import holds, vanishes
from holobij.holonomic.storing import (
    restored_polynomials,
    stored_polynomials,
)
from holobij.support.arguments import ordered
from holobij.support.text import brief

_CONFIRMING_TERMS = 6  # found both by the recurrence and directly from the equation


def derive(
    equation: Any,
    first_terms: Iterable[Any] = (),
    *,
    values: Mapping[Any, Any] | None = None,
    unknown: Any = None,
    variable: Any = None,
) -> "AlgebraicSeries":
    """Return the power series that solves a polynomial equation, with its ODE and recurrence.

    `equation` is text, a sympy equation or expression, or a class that has an equation.
    `first_terms` choose among several series. `values` fixes parameters, as in {"u": 2}.

    >>> b = derive("y = z + z*y^2")
    >>> b.ode
    y + z*(1 - 2*z)*(1 + 2*z)*y' = 2*z
    >>> b.terms(6)
    [0, 1, 0, 1, 0, 2]
    """
    if isinstance(first_terms, str) or not isinstance(first_terms, Iterable):
        raise TypeError(f"first_terms must be a list of terms, not {brief(first_terms)}")
    first_terms = list(ordered(first_terms, "first_terms"))
    if not isinstance(values, Mapping | None):
        raise TypeError(f'values must be a dict such as {{"u": 2}}, not {brief(values)}')
    terms, values = [exact(term) for term in first_terms], values or {}
    if not isinstance(equation, CombinatorialClass):
        return AlgebraicSeries(
            choose_branch(read_polynomial(equation, unknown, variable, values), terms)
        )
    if equation.equation is None:
        branch = branch_of_compound(equation, unknown, variable, values)
        return AlgebraicSeries(choose_branch(branch.factor, terms) if terms else branch)
    polynomial = read_polynomial(equation.equation, unknown, variable, values)
    if not (terms or equation.marks or letters_of(polynomial).parameters):
        terms = counted_terms(node_of(equation))
    return AlgebraicSeries(choose_branch(polynomial, terms))


class AlgebraicSeries:
    """A power series that solves a polynomial equation. `derive` makes it.

    Its `ode` is the linear one of least order, and may be inhomogeneous. The ODE has been reduced
    to zero modulo `polynomial`, and its `recurrence` compared with terms solved for directly.
    """

    def __init__(self, branch: Branch) -> None:
        self._polynomial = branch.factor
        self.unknown, self.variable, self.parameters = letters_of(branch.factor)
        self.ode = LinearODE(self.unknown, *least_order_ode(branch.factor))

        parts, rhs = self.ode._by_shift
        n = rhs.ring.gens[0]
        start = max(first_regular_index(parts[0]), len(parts) - 1, rhs.degree() + 1 if rhs else 0)
        direct = branch.terms(start + _CONFIRMING_TERMS)
        shifted = [part.compose(n, n - shift) for shift, part in enumerate(parts)]
        self.recurrence = Recurrence(shifted, direct[:start], branch.domain)
        self._certify([branch.domain.to_sympy(term) for term in direct])

    @property
    def polynomial(self) -> Any:
        """The irreducible factor of the equation that this series is a root of."""
        return self._polynomial.as_expr()

    def terms(self, length: int) -> list[Any]:
        """The first coefficients, from z^0."""
        return self.recurrence.terms(length)

    def term(self, index: int) -> Any:
        """The coefficient of z^index."""
        return self.recurrence.term(index)

    def satisfies(self, equation: Any) -> bool:
        """Whether the series solves a sympy equation in one function, such as `phi.equation()`.

        It may have derivatives in the variable and in the parameters. With no function in it, the
        series' own unknown stands for the series. Either answer is proved, and what cannot be
        decided is a ValueError.
        """
        return holds(equation, self._polynomial)

    def latex(self) -> str:
        """The ODE as LaTeX."""
        return self.ode.latex()

    def to_holonomic(self) -> Any:
        """The series as sympy's `HolonomicFunction`."""
        from sympy.holonomic import DifferentialOperator, DifferentialOperators, HolonomicFunction

        ode, ground = self.ode.homogeneous(), self._polynomial.ring.domain.get_field()
        field = ground.frac_field(*self.parameters) if self.parameters else ground
        algebra, _ = DifferentialOperators(field.old_poly_ring(self.variable), "Dz")
        operator = DifferentialOperator(list(map(sympy.expand, ode.coefficients)), algebra)
        terms = list(map(exact, self.terms(self.recurrence.start + ode.order + 1)))
        if not ode.coefficients[-1].subs(self.variable, 0).is_zero or not any(terms):
            values: Any = [factorial(k) * term for k, term in enumerate(terms)]
        else:  # at a singular point, sympy wants the lowest power and the terms from there
            lowest = next(k for k, term in enumerate(terms) if term)
            values = {sympy.Integer(lowest): terms[lowest:]}
        return HolonomicFunction(operator, self.variable, 0, values)

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_polynomial": stored_polynomials([self._polynomial])}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _polynomial=restored_polynomials(state["_polynomial"])[0])

    def __repr__(self) -> str:
        return "\n".join(
            [
                f"equation    {as_text(self.polynomial)} = 0",
                f"ODE         {self.ode}",
                f"in θ        {self.ode.text(theta=True)}",
                f"recurrence  {self.recurrence}",
            ]
        )

    def _repr_latex_(self) -> str:
        return self.ode._repr_latex_()

    def _certify(self, direct_terms: list[Any]) -> None:
        ring = self._polynomial.ring
        ode = [(c.set_ring(ring), [(1,) * k]) for k, c in enumerate(self.ode._coefficients)]
        if not vanishes([*ode, (-self.ode._rhs.set_ring(ring), [])], self._polynomial):
            raise ArithmeticError(f"the ODE found for {self.polynomial} fails its certificate")
        if list(map(exact, self.terms(len(direct_terms)))) != direct_terms:
            raise ArithmeticError(f"the recurrence found for {self.polynomial} gives wrong terms")
