"""The recurrence that a bijection states."""

from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from holobij._base.arguments import instance
from holobij.bijections.bijection import Bijection, require_unrefuted
from holobij.classes.nodes import Node
from holobij.holonomic.algebraic import AlgebraicSeries
from holobij.holonomic.branches.branch import first_difference
from holobij.holonomic.branches.counted import counted_term, counted_terms
from holobij.holonomic.branches.of_classes import counted_branch
from holobij.holonomic.operators.arithmetic import field_of
from holobij.holonomic.operators.ode import LinearODE, recurrence_for
from holobij.holonomic.operators.recurrence import Recurrence
from holobij.holonomic.reading.equation import exact, read_system
from holobij.pickling import public

_CONFIRMING_TERMS = 4  # which the class may have to enumerate


@public
def recurrence_of(phi: Bijection[Any, Any]) -> Recurrence:
    """Read a recurrence off a bijection whose two sides are built from one class.

    The class need not be algebraic. The recurrence holds if the map is a bijection, which `check`
    and `prove` are for. It is compared with the class's counts, as far as they are cheap.

    Parameters
    ----------
    phi : Bijection
        Its equation must be linear in the class, or have no derivative. A mark stays as a
        parameter, unless the number of points depends on it.

    Returns
    -------
    Recurrence
        That of the class's counts, with its `terms`.

    Raises
    ------
    ValueError
        If the map is refuted, the equation has another form, or the counts contradict it.

    Examples
    --------
    >>> import holobij as hb
    >>> hb.holonomic.recurrence_of(hb.F)
    (n + 1)*a(n) = 4*(n - 2)*a(n - 2) for n >= 2, after [0, 1]
    """
    equation = instance(phi, Bijection, "phi").equation()
    require_unrefuted(phi, "recurrence")
    if len(equation.classes) != 1:
        found = " and ".join(equation.classes) or "none"
        raise ValueError(f"{phi.name} must be built from one class, and has {found}")
    (node,), z = equation.classes.values(), sympy.Symbol("z")
    difference = sympy.expand((equation.lhs - equation.rhs).doit())
    if not (functions := sorted(difference.atoms(AppliedUndef), key=str)):
        raise ValueError(f"the equation of {phi.name} says nothing about the counts of {node}")
    if functions[1:] or functions[0].args[0] != z or difference.has(sympy.Subs):
        raise ValueError(f"the equation of {phi.name} takes {node} at more than z: {equation}")
    function = functions[0]
    point = dict(zip(node.marks, function.args[1:], strict=True))

    def counts(length: int) -> list[Any]:
        return [counted_term(node, size, point) for size in range(length)]

    recurrence = _recurrence(difference, function, node, counts)
    known = max(counts(recurrence.start + _CONFIRMING_TERMS), counted_terms(node, point), key=len)
    terms = list(map(exact, recurrence.terms(len(known))))
    if (size := first_difference(terms, known)) is not None:
        raise ValueError(
            f"{phi.name} is no bijection: it would give {node} the count {terms[size]} at size "
            f"{size}, and not {known[size]}"
        )
    return recurrence


def _recurrence(difference: Any, function: Any, node: Node, counts: Any) -> Recurrence:
    z, derivatives = function.args[0], difference.atoms(sympy.Derivative)
    if marks := {letter for each in derivatives for letter in each.variables} - {z}:
        raise ValueError(
            f"the number of points depends on the mark {min(map(str, marks))}, so the equation "
            "gives no recurrence in the size alone"
        )
    order = max((each.derivative_count for each in derivatives), default=0)
    letters = {function.diff(z, k): sympy.Dummy(function.name) for k in range(order + 1)}
    polynomial = sympy.Poly(difference.xreplace(letters), *letters.values())
    if polynomial.total_degree() > 1:
        if order:
            raise ValueError(
                f"the equation is a nonlinear ODE, so {node} may have no linear recurrence"
            )
        system = read_system(difference, None, z, {})
        terms = counted_terms(node, dict(zip(node.marks, function.args[1:], strict=True)))
        return AlgebraicSeries(counted_branch(system, node, terms)).recurrence

    parameters = sorted(difference.free_symbols - {z} | function.free_symbols - {z}, key=str)
    ring, whole = sympy.ring([z, *parameters], sympy.ZZ)[0], polynomial.clear_denoms()[1]
    scale = sympy.lcm([c.q for c in sympy.Poly(whole.as_expr()).coeffs()])
    *left, constant = (ring(scale * whole.coeff_monomial(m)) for m in [*letters.values(), 1])
    domain = field_of((), parameters)
    ode = LinearODE(sympy.Symbol(function.name), left, -constant)
    return recurrence_for(ode, lambda length: list(map(domain.from_sympy, counts(length))), domain)
