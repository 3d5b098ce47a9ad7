"""`derive`, and the certified object that it returns."""

from collections.abc import Iterable, Mapping
from math import factorial
from typing import Any

import sympy

from holobij.algebra.classes import CombinatorialClass, node_of
from holobij.holonomic.branches import Branch, choose_branch, single_out
from holobij.holonomic.elimination import least_order_ode
from holobij.holonomic.equation import exact, read_polynomial
from holobij.holonomic.letters import letters_of
from holobij.holonomic.ode import LinearODE
from holobij.holonomic.of_classes import branch_of_compound, counted_branch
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
    """Find the power series that solves a polynomial equation, with its ODE and its recurrence.

    Parameters
    ----------
    equation : str, sympy.Eq, sympy.Expr or CombinatorialClass
        The equation. A class must have been declared with `equation=`, or be built from such
        classes by sums, products and pointing.
    first_terms : list, optional
        The first coefficients, to choose among several series. A class supplies its own.
    values : dict, optional
        Values for some of the parameters, as in `{"u": 2}`.
    unknown : str, optional
        The letter to solve for. By default it is the one alone on the left, or y.
    variable : str, optional
        The letter whose powers the series runs over. By default it is z, x or t.

    Returns
    -------
    AlgebraicSeries
        The series, whose ODE has been proved from the equation.

    Raises
    ------
    ValueError
        If no series solves the equation, or several do. The message lists the choices.

    Examples
    --------
    >>> import holobij as hb
    >>> series = hb.holonomic.derive("y = z + z*y^2")
    >>> series.ode
    y + z*(1 - 2*z)*(1 + 2*z)*y' = 2*z
    >>> series.terms(6)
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
    parameters = {letter.name for letter in letters_of(polynomial).parameters}
    if terms or parameters != set(equation.marks) or (parameters and values):
        return AlgebraicSeries(choose_branch(polynomial, terms))
    # Counts by marks may be slow, so they only choose where several series solve the equation.
    if parameters and isinstance(found := single_out(polynomial, []), Branch):
        return AlgebraicSeries(found)
    return AlgebraicSeries(counted_branch(polynomial, node_of(equation)))


class AlgebraicSeries:
    """A power series that solves a polynomial equation. `derive` makes it.

    Parameters
    ----------
    branch : Branch
        The irreducible factor of the equation, with the first terms that single out this root.

    Attributes
    ----------
    ode : LinearODE
        The linear ODE of least order, which may be inhomogeneous. It has been reduced to zero
        modulo `polynomial`.
    recurrence : Recurrence
        The recurrence of the coefficients. It has been compared with terms that were solved for
        directly.
    unknown, variable : sympy.Symbol
        The letter that was solved for, and the one whose powers the series runs over.
    parameters : tuple of sympy.Symbol
        The other letters.

    Examples
    --------
    >>> import holobij as hb
    >>> hb.holonomic.derive("y = 1 + z*y^2")
    equation    1 - y + y^2*z = 0
    ODE         (1 - 2*z)*y + z*(1 - 4*z)*y' = 1
    in θ        (θ + 1)*y = 1 + 2*z*(2*θ + 1)*y
    recurrence  (n + 1)*a(n) = 2*(2*n - 1)*a(n - 1) for n >= 1, after [1]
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
        """Return the first coefficients, from that of z^0.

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
        >>> hb.holonomic.derive("y = 1 + z*y^2").terms(6)
        [1, 1, 2, 5, 14, 42]
        """
        return self.recurrence.terms(length)

    def term(self, index: int) -> Any:
        """Return one coefficient.

        Parameters
        ----------
        index : int
            The power of z.

        Returns
        -------
        int, Fraction or sympy.Expr
            The exact value.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.holonomic.derive("y = z(1 + uy + y^2)").term(5)
        u**4 + 6*u**2 + 2
        """
        return self.recurrence.term(index)

    def satisfies(self, equation: Any) -> bool:
        """Decide whether the series solves another equation, such as `phi.equation()`.

        Parameters
        ----------
        equation : sympy.Eq or sympy.Expr
            It has one unknown function, and may have its derivatives in the variable and in the
            parameters. If it has no function, the series' own unknown stands for the series.

        Returns
        -------
        bool
            Either answer is proved.

        Raises
        ------
        ValueError
            If that cannot be decided, as for an equation that is not rational.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.holonomic.derive(hb.binary_trees).satisfies(hb.F.equation())
        True
        """
        return holds(equation, self._polynomial)

    def latex(self) -> str:
        """Write the ODE as LaTeX.

        Returns
        -------
        str
            The equation, with no `$` around it.

        Examples
        --------
        >>> import holobij as hb
        >>> print(hb.holonomic.derive("y = 1 + z*y^2").latex())
        (1 - 2 z) y + z (1 - 4 z) y' = 1
        """
        return self.ode.latex()

    def to_holonomic(self) -> Any:
        """Convert the series for sympy's module of holonomic functions.

        Returns
        -------
        sympy.holonomic.HolonomicFunction
            The homogeneous ODE, with initial conditions at 0.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.holonomic.derive("y = 1 + z*y^2").to_holonomic().annihilator.order
        2
        """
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
