"""`derive`, and the certified object that it returns."""

from collections.abc import Hashable, Iterable, Mapping
from functools import partial
from math import factorial
from typing import Any

import sympy

from holobij._base.arguments import ordered
from holobij._base.progress import working
from holobij._base.text import brief
from holobij.bijections.bijection import Bijection
from holobij.classes.combinatorial_class import CombinatorialClass, node_of
from holobij.holonomic.asymptotics import Asymptotics, asymptotics_of
from holobij.holonomic.branches.branch import Branch, root_with
from holobij.holonomic.branches.identities import holds
from holobij.holonomic.branches.origins import Origin, Request, from_class, from_equations
from holobij.holonomic.branches.script import script_for
from holobij.holonomic.operators.certificate import vanishes
from holobij.holonomic.operators.elimination import least_order_ode
from holobij.holonomic.operators.ode import LinearODE, recurrence_for
from holobij.holonomic.operators.printing import as_text
from holobij.holonomic.operators.storing import (
    ComparedByValue,
    restored_polynomials,
    stored_polynomials,
)
from holobij.holonomic.reading.equation import exact
from holobij.holonomic.reading.system import letters_of
from holobij.pickling import public

_CONFIRMING_TERMS = 6  # found both by the recurrence and directly from the equation


@public
def derive(
    equation: Any,
    first_terms: Iterable[Any] = (),
    *,
    values: Mapping[Any, Any] | None = None,
    unknown: Any = None,
    variable: Any = None,
) -> "AlgebraicSeries":
    """Find the power series that algebraic equations define, with its ODE and its recurrence.

    Parameters
    ----------
    equation : str, sympy.Eq, sympy.Expr, list or CombinatorialClass
        One equation, a system, a closed form with roots, or a line from the OEIS. A class must be a
        grammar's type, have an `equation=`, or be built from such classes by
        sums, products and pointing.
    first_terms : list, optional
        The first coefficients, to choose among several series. A class supplies its own.
    values : dict, optional
        Values for some of the parameters, as in `{"u": 2}`.
    unknown : str, optional
        The letter to solve for. By default it is the first one alone on the left, or y.
    variable : str, optional
        The letter whose powers the series runs over. By default it is z, x or t.

    Returns
    -------
    AlgebraicSeries
        The series, whose ODE has been proved from the equation.

    Raises
    ------
    ValueError
        If no series solves the equation, or several do. The message lists the choices. Also if
        the text could mean two things, or a class contradicts its declared equation.

    Examples
    --------
    >>> import holobij as hb
    >>> series = hb.holonomic.derive("y = z + z*y^2")
    >>> series.ode
    y + z*(1 - 2*z)*(1 + 2*z)*y' = 2*z
    >>> series.terms(6)
    [0, 1, 0, 1, 0, 2]
    >>> hb.holonomic.derive("M = E + z E M; E = 1 + z^2 E^2").terms(6)
    [1, 1, 2, 3, 6, 10]
    >>> hb.holonomic.derive("G.f.: (1 - sqrt(1 - 4*x))/(2*x).").terms(6)
    [1, 1, 2, 5, 14, 42]
    """
    if isinstance(first_terms, str) or not isinstance(first_terms, Iterable):
        raise TypeError(f"first_terms must be a list of terms, not {brief(first_terms)}")
    first_terms = list(ordered(first_terms, "first_terms"))
    if not isinstance(values, Mapping | None):
        raise TypeError(f'values must be a dict such as {{"u": 2}}, not {brief(values)}')
    request = Request([exact(term) for term in first_terms], values or {}, unknown, variable)
    with working("Deriving"):
        branch, origin = _branch_of(equation, request)
        series = AlgebraicSeries(branch)
    series._origin = origin
    return series


def _branch_of(equation: Any, request: Request) -> tuple[Branch, Origin]:
    if isinstance(equation, CombinatorialClass):
        return from_class(node_of(equation), request)
    if isinstance(equation, Bijection):
        raise TypeError("derive takes equations or a class; for a bijection, use recurrence_of")
    return from_equations(equation, request)


@public
class AlgebraicSeries(ComparedByValue):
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

    _origin = Origin()

    def __init__(self, branch: Branch) -> None:
        self._polynomial = branch.factor
        self.unknown, self.variable, self.parameters = letters_of(branch.factor)
        self.ode = LinearODE(self.unknown, *least_order_ode(branch.factor))
        self.recurrence = recurrence_for(self.ode, branch.terms, branch.domain)
        self._certify(branch)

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

    def satisfies(self, equation: Any, others: Mapping[str, Any] | None = None) -> bool:
        """Decide whether the series solves another equation, such as `phi.equation()`.

        Parameters
        ----------
        equation : sympy.Eq or sympy.Expr
            It may have derivatives in the variable and in the parameters. A lone function stands
            for this series, and so does the series' own unknown if there is no function. Several
            functions go by their names: this series, another unknown of its system, or a class of
            the bijection that stated the equation.
        others : dict, optional
            The series of any other function, by its name. Each is an `AlgebraicSeries`, or what
            `derive` takes.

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
        if not isinstance(others, Mapping | None):
            raise TypeError(f"others must be a dict of series by name, not {brief(others)}")
        given = {str(name): partial(_any_branch, each) for name, each in (others or {}).items()}
        names, companions = self._origin.series_in(equation, letters_of(self._polynomial))
        itself = dict.fromkeys(names, self._branch)
        with working("Deciding"):
            return holds(equation, self._polynomial, itself, companions, given)

    def asymptotics(self) -> Asymptotics:
        """Find how the terms grow, from the singularities of this series that are nearest to 0.

        Each parameter is taken for a mark: it is set to 1, and gets its mean and its variance.

        Returns
        -------
        Asymptotics
            It is found in high precision, and checked against exact terms.

        Raises
        ------
        ValueError
            If the terms have no such law, or it cannot be settled. The message says why.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.holonomic.derive("y = z(1 + uy + y^2)").asymptotics()
        a(n) ~ sqrt(3)/(2*sqrt(pi)) * 3^n * n^(-3/2)
        u has mean 1/3 and variance 2/9, for each unit of n
        """
        with working("Finding the asymptotics"):
            return asymptotics_of(self._branch())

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

    def script(self) -> str:
        """Write a short program that checks this result with sympy, and with no holobij.

        It starts from `polynomial`, and checks the ODE, the recurrence and the initial terms.

        Returns
        -------
        str
            The text of a Python file. It exits with an error if a check fails.

        Examples
        --------
        >>> import holobij as hb
        >>> exec(hb.holonomic.derive("y = 1 + z*y^2").script(), {})
        ok: each simple root of P solves the ODE
        ok: the ODE gives the recurrence, from the end of the initial terms on
        ok: a root of P starts with the initial terms
        """
        ode, initial = [*self.ode._coefficients, self.ode._rhs], map(exact, self.recurrence.initial)
        return script_for(self._polynomial, ode, self.recurrence._coefficients, list(initial))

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

    def _statement(self) -> Hashable:
        return self.polynomial, self.ode, self.recurrence

    def _branch(self) -> Branch:
        """A pickle has no branch, so it is found again from the terms."""
        return root_with(self._polynomial, lambda length: list(map(exact, self.terms(length))))

    def _certify(self, branch: Branch) -> None:
        ring = self._polynomial.ring
        ode = [(c.set_ring(ring), [(1,) * k]) for k, c in enumerate(self.ode._coefficients)]
        if not vanishes([*ode, (-self.ode._rhs.set_ring(ring), [])], self._polynomial):
            raise ArithmeticError(f"the ODE found for {self.polynomial} fails its certificate")
        terms = self.terms(self.recurrence.start + _CONFIRMING_TERMS)
        if not branch.starts_with(list(map(exact, terms))):
            raise ArithmeticError(f"the recurrence found for {self.polynomial} gives wrong terms")


def _any_branch(series: Any) -> Branch:
    if isinstance(series, AlgebraicSeries):
        return series._branch()
    return _branch_of(series, Request([], {}, None, None))[0]
