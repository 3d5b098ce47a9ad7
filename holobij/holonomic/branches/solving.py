"""Choosing the solution of a system.

If each unknown has a definition, and iterating those converges, it means the limit. Otherwise each
unknown gets a polynomial, and each choice of their roots is put into the equations.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import product
from math import prod
from typing import Any

import sympy

from holobij._base.progress import shown
from holobij.holonomic.branches.branch import Branch, SeriesRoots, root_with, roots_of, single_out
from holobij.holonomic.branches.evaluation import UndefinedError
from holobij.holonomic.branches.fixed_point import (
    FixedPoint,
    KnownSeries,
    NoLimitError,
    PolynomialSystem,
)
from holobij.holonomic.reading.expansion import difference_of
from holobij.holonomic.reading.system import System, letters_of, polynomial_of, system_of

_MOST_CHOICES = 1000


class SystemSolution:
    """The solution of a system whose first unknown starts with the given terms."""

    def __init__(self, system: System, first_terms: Sequence[Any]) -> None:
        self._fixed_point, self._choices = _fixed_point_of(system), list[dict[Any, Branch]]()
        wanted = system.unknowns[0]
        if self._fixed_point and (found := self._fixed_point.branch(wanted)).starts_with(
            first_terms
        ):
            self.branch = found
        elif system.items and self._fixed_point:
            raise ValueError(f"no power series that solves the equations starts with {first_terms}")
        elif system.items:
            raise ValueError(
                "with Seq, the equations must define each unknown, and converge when they are "
                "iterated from 0; otherwise write 1/(1 - X) for Seq(X)"
            )
        else:
            self._fixed_point, self._choices = None, _choices(system, first_terms)
            self.branch = self._choices[0][wanted]

    def branch_of(self, unknown: Any) -> Branch:
        if self._fixed_point:
            return self._fixed_point.branch(unknown)
        first, *others = (choice[unknown] for choice in self._choices)
        if any(other is not first for other in others):
            raise ValueError(f"several power series solve the system for {unknown.name}")
        return first


def solve(system: System, first_terms: Sequence[Any]) -> Branch | str:
    """The solution or, if several roots of one polynomial fit, a message that lists them."""
    if system.is_one_polynomial:
        found = single_out(polynomial_of(system), first_terms)
        # An equation in Z is a grammar's, so of several roots it means the limit.
        is_open = isinstance(found, str) and not first_terms and system.variable.name == "Z"
        if not (is_open and _fixed_point_of(system)):
            return found
    return SystemSolution(system, first_terms).branch


def specialized(branch: Branch, values: Mapping[str, Any]) -> Branch:
    """The series at exact values of some of its parameters."""
    y, z, parameters = letters_of(branch.factor)
    point = {letter: values[letter.name] for letter in parameters if letter.name in values}
    if not point:
        return branch
    equation = branch.factor.as_expr().xreplace(point)
    left = sorted(equation.free_symbols - {y, z}, key=str)
    if (system := system_of([(equation, sympy.S.Zero)], [y], z, left)).roots:
        raise ValueError("a class that is built from others takes only rational values")
    polynomial = polynomial_of(system)

    def terms(length: int) -> list[Any]:
        found = [term.xreplace(point) for term in branch.expressions(length)]
        if any(term.has(sympy.zoo, sympy.nan) for term in found):
            raise ValueError(f"a term of the series divides by zero at {point}")
        return found

    return root_with(polynomial, terms)


def _fixed_point_of(system: System) -> FixedPoint | None:
    solution = FixedPoint(system)
    try:
        solution.require_limit()
    except NoLimitError:
        return None
    return solution


def _choices(system: System, first_terms: Sequence[Any]) -> list[dict[Any, Branch]]:
    """Every solution that has the first terms. They must all agree on the first unknown."""
    relations, (y, *others), z = PolynomialSystem(system, {}), system.unknowns, system.variable
    polynomials, roots = {}, dict[Any, SeriesRoots]()
    for unknown in system.unknowns:
        if not (eliminants := relations.eliminants(unknown)):
            raise ValueError("the equations contradict each other")
        polynomials[unknown] = relations.product(eliminants, unknown)
        roots[unknown] = roots_of(polynomials[unknown], first_terms)
    fitting = roots[y].starting_with(first_terms)
    lists = [fitting.branches, *(roots[other].branches for other in others)]
    if prod(map(len, lists)) > _MOST_CHOICES:
        raise ValueError("the system is past the limit: it has too many roots to try")

    choices = [dict(zip(system.unknowns, each, strict=True)) for each in product(*lists)]
    solved = [c for c in shown("Trying roots", choices) if _solves(system, polynomials, c)]
    proved = [b for b in fitting.branches if any(choice[y] is b for choice in solved)]
    # A root with irrational terms has not been tried, and might be part of a solution.
    is_open = any(roots[other].irrational for other in others)
    possible = fitting._replace(branches=fitting.branches if is_open else proved)
    if len(proved) == len(possible.branches) == 1 and not possible.irrational:
        return solved
    if len(possible.branches) + 2 * len(possible.irrational) > 1:
        problem = f"several power series in {z} may solve for {y.name}, so give its first terms"
        raise ValueError(f"{problem}. The choices: {possible}")
    start = f", where {y.name} starts with {list(first_terms)}" if first_terms else ""
    kind = "with rational terms " if is_open else ""
    raise ValueError(f"no power series in {z} {kind}solves the equations{start}")


def _solves(system: System, polynomials: Mapping[Any, Any], choice: Mapping[Any, Branch]) -> bool:
    known = {}
    for unknown, branch in choice.items():
        is_rational = branch.factor.ring.domain == sympy.ZZ
        relation = branch.factor if is_rational else polynomials[unknown]
        known[unknown] = KnownSeries(relation.as_expr(), branch.expressions)
    difference = sympy.Dummy("difference")
    try:
        for left, right in system.equations:
            definition = difference_of(left, right)
            alone = replace(system, equations=((difference, definition),), unknowns=(difference,))
            if not FixedPoint(alone, known).is_zero(difference):
                return False
    except UndefinedError:
        return False
    return True
