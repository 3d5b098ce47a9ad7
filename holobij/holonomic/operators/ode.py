"""Linear differential equations with polynomial coefficients."""

import itertools
from collections import defaultdict
from collections.abc import Callable, Hashable
from functools import cached_property
from math import prod
from typing import Any

import sympy

from holobij.holonomic.operators.arithmetic import past_integer_roots, without_common_factor
from holobij.holonomic.operators.printing import OTHER_THETA, THETA, as_latex, factored, linear_form
from holobij.holonomic.operators.recurrence import Recurrence
from holobij.holonomic.operators.storing import (
    ComparedByValue,
    restored_polynomials,
    stored_polynomials,
)
from holobij.pickling import public


@public
class LinearODE(ComparedByValue):
    """A linear ODE with polynomial coefficients: c0 y + c1 y' + ... = rhs.

    `derive` makes these. A factor that all the polynomials share is divided out.

    Parameters
    ----------
    unknown : sympy.Symbol
        The name of the function.
    coefficients : list
        c0, c1 and so on, in one sympy ring whose first generator is the variable.
    rhs : sympy.polys.rings.PolyElement
        The right side, in the same ring.

    Examples
    --------
    >>> import holobij as hb
    >>> ode = hb.holonomic.derive("y = 1 + z*y^2").ode
    >>> ode.order, ode.coefficients, ode.rhs
    (1, (1 - 2*z, z*(1 - 4*z)), 1)
    """

    def __init__(self, unknown: Any, coefficients: list[Any], rhs: Any) -> None:
        *coefficients, rhs = without_common_factor([*coefficients, rhs])
        leading = coefficients[-1]
        sign = -1 if leading.ring.domain.is_negative(leading[min(leading)]) else 1
        self._unknown, self._variable = unknown, leading.ring.symbols[0]
        self._coefficients, self._rhs = [sign * c for c in coefficients], sign * rhs

    @property
    def order(self) -> int:
        """The order of the highest derivative."""
        return len(self._coefficients) - 1

    @cached_property
    def coefficients(self) -> tuple[Any, ...]:
        """The sympy polynomials that multiply y, y', and so on."""
        return tuple(map(factored, self._coefficients))

    @property
    def rhs(self) -> Any:
        """The right side, as a sympy polynomial."""
        return factored(self._rhs)

    @property
    def equation(self) -> Any:
        """The ODE as a sympy `Eq`."""
        z = self._variable
        y = sympy.Function(self._unknown.name)(z)
        return sympy.Eq(sum(c * y.diff(z, k) for k, c in enumerate(self.coefficients)), self.rhs)

    def homogeneous(self) -> "LinearODE":
        """Return the homogeneous ODE of least order that follows from this one.

        Returns
        -------
        LinearODE
            Its order is one higher, unless `rhs` is 0 already.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.holonomic.derive("y = 1 + z*y^2").ode.homogeneous()
        -2*y + 2*(1 - 5*z)*y' + z*(1 - 4*z)*y'' = 0
        """
        if not (rhs := self._rhs):
            return self
        padded = [rhs.ring.zero, *self._coefficients, rhs.ring.zero]
        raised = [
            rhs * (c.diff(0) + lower) - rhs.diff(0) * c for lower, c in itertools.pairwise(padded)
        ]
        return LinearODE(self._unknown, raised, rhs.ring.zero)

    def theta_form(self) -> Any:
        """Return the ODE in terms of θ = z d/dz, grouped by powers of z.

        Each factor suggests what a bijection should point at: θ at one of n nodes, and θ + 1 at one
        of n + 1 places.

        Returns
        -------
        sympy.Eq
            θ and the unknown are symbols that do not commute.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.holonomic.derive("y = z + z*y^2").ode.theta_form()
        Eq((1 + θ)*y, 4*z**2*θ*y + 2*z)
        """
        theta, y = (sympy.Symbol(s.name, commutative=False) for s in (self._theta, self._unknown))
        left, *right = (part.xreplace({self._theta: theta}) * y for part in self._theta_terms())
        return sympy.Eq(left, factored(self._by_shift[1]) + sum(right), evaluate=False)

    def latex(self, theta: bool = False) -> str:
        r"""Write the ODE as LaTeX.

        Parameters
        ----------
        theta : bool
            Whether to write it in θ = z d/dz, and not in derivatives.

        Returns
        -------
        str
            The equation, with no `$` around it.

        Examples
        --------
        >>> import holobij as hb
        >>> print(hb.holonomic.derive("y = z + z*y^2").ode.latex(theta=True))
        (\theta + 1) y = 2 z + 4 z^{2} \theta y
        """
        return self._written(True, theta)

    def text(self, theta: bool = False) -> str:
        """Write the ODE as plain text.

        Parameters
        ----------
        theta : bool
            Whether to write it in θ = z d/dz, and not in derivatives.

        Returns
        -------
        str
            The equation, on one line.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.holonomic.derive("y = z + z*y^2").ode.text(theta=True)
        '(θ + 1)*y = 2*z + 4*z^2*θ*y'
        """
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

    def _statement(self) -> Hashable:
        polynomials = (each.as_expr() for each in (*self._coefficients, self._rhs))
        return self._unknown, self._variable, *polynomials

    def _written(self, latex: bool, theta: bool) -> str:
        y = as_latex(self._unknown) if latex else self._unknown.name
        if theta:
            first, *rest = self._theta_terms()
            left = linear_form([(first, y)], latex, None)
            right = [(factored(self._by_shift[1]), ""), *((part, y) for part in rest)]
            return f"{left} = {linear_form(right, latex, None)}"
        high = "^{{({})}}" if latex else "^({})"
        names = [y + ("'" * k if k < 4 else high.format(k)) for k in range(self.order + 1)]
        left = linear_form(zip(self.coefficients, names, strict=True), latex)
        return f"{left} = {linear_form([(self.rhs, '')], latex)}"

    @property
    def _theta(self) -> Any:
        """The operator is written ϑ where θ is one of the equation's letters."""
        names = {letter.name for letter in (self._unknown, *self._rhs.ring.symbols)}
        return OTHER_THETA if names & {"θ", "theta"} else THETA

    def _theta_terms(self) -> list[Any]:
        """z^s p_s(θ) for each s, with all but the first moved to the right side."""
        z, terms = self._variable, []
        for shift, part in enumerate(self._by_shift[0]):
            number, rest = factored(-part if shift else part, lowest_first=False).as_coeff_Mul()
            rest = rest.xreplace({z: self._theta}) * z**shift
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


def recurrence_for(ode: LinearODE, terms: Callable[[int], list[Any]], domain: Any) -> Recurrence:
    """The recurrence of a solution's coefficients. `terms` gives as many first ones as it needs."""
    parts, rhs = ode._by_shift
    n = rhs.ring.gens[0]
    start = max(past_integer_roots(parts[0]), len(parts) - 1, rhs.degree() + 1 if rhs else 0)
    shifted = [part.compose(n, n - shift) for shift, part in enumerate(parts)]
    return Recurrence(shifted, terms(start), domain)
