"""The series of a class, from the equations of the classes that it is built from."""

from collections.abc import Callable, Mapping
from math import prod
from typing import Any

import sympy
from sympy.polys.ring_series import rs_mul, rs_pow

from holobij.algebra.classes import CombinatorialClass, node_of
from holobij.holonomic.branches import Branch, single_out
from holobij.holonomic.equation import MAX_DEGREE, exact, read_polynomial
from holobij.holonomic.expansion import expand
from holobij.holonomic.letters import letters_of
from holobij.structure.abilities import quick
from holobij.structure.counts import census
from holobij.structure.family import Family
from holobij.structure.generating_functions import GeneratingFunctions
from holobij.structure.marks import Marks
from holobij.structure.nodes import Named, Node
from holobij.support.text import brief

_COUNTED_TERMS = 4  # of a declared class, which may have to enumerate them
_MOST_COUNTED_TERMS = 64
_LENGTHS = (4, 16, 64, 256)  # of the starts that are tried, until only one root has such a start


def branch_of_compound(
    cls: CombinatorialClass[Any], unknown: Any, variable: Any, values: Mapping[Any, Any]
) -> Branch:
    """Eliminate the series of the parts, and pick the root that starts as the class does."""
    functions = GeneratingFunctions(through_names=True)
    expression = functions.of(node_of(cls))
    parts = {function: _declared_branch(node) for function, node in functions.unknowns.items()}
    if prod(branch.factor.degree() for branch in parts.values()) > MAX_DEGREE:
        raise ValueError(f"the equation of {brief(cls)} may have a degree above {MAX_DEGREE}")
    y = sympy.Symbol(str(unknown or ("Y" if "y" in cls.marks else "y")))
    z = sympy.Symbol(str(variable or "z"))
    if y == z or {y.name, z.name} & set(cls.marks):
        raise ValueError("the unknown, the variable and each mark need a letter of their own")
    system = _System(expression, parts, [z, *map(sympy.Symbol, cls.marks)])
    polynomial = read_polynomial(system.eliminated(y), y, z, values)
    given = {sympy.Symbol(str(name)): exact(value) for name, value in values.items()}
    for length in _LENGTHS:
        found = single_out(polynomial, [term.xreplace(given) for term in system.terms(length)])
        if isinstance(found, Branch):
            return found
    raise ValueError(found)


def counted_branch(polynomial: Any, node: Node) -> Branch:
    """The root that starts as the class does. Quick counts go on until only one root fits."""
    terms = [_counted_term(node, size) for size in range(_COUNTED_TERMS)]
    while isinstance(found := single_out(polynomial, terms), str):
        if not quick(node).count or len(terms) == _MOST_COUNTED_TERMS:
            raise ValueError(f"the first {len(terms)} counts of {node} are too few: {found}")
        terms.append(_counted_term(node, len(terms)))
    return found


def _counted_term(node: Node, size: int) -> Any:
    """A count, as a polynomial in the marks."""
    return sympy.Add(*(n * _monomial(marks) for marks, n in census(node, size)))


def _monomial(marks: Marks) -> Any:
    return sympy.prod(sympy.Symbol(mark) ** power for mark, power in marks.items())


def _declared_branch(node: Node) -> Branch:
    if not isinstance(node, Family | Named) or node.equation is None:
        raise ValueError(
            f"{node} was declared with no equation=, and is not a grammar's type that refers only "
            "to itself; named(name, equation=) gives it one"
        )
    polynomial = read_polynomial(node.equation, None, None, {})
    if strays := {letter.name for letter in letters_of(polynomial).parameters} - set(node.marks):
        raise ValueError(
            f"the equation of {node} has the letter {min(strays)}, which is not a mark"
        )
    return counted_branch(polynomial, node)


class _System:
    """A polynomial in some algebraic series and their derivatives."""

    def __init__(self, expression: Any, parts: Mapping[Any, Branch], letters: list[Any]) -> None:
        """`parts` has the series of each function. `letters` are the variable, then the marks."""
        self._parts, self._letters = parts, letters
        atoms = [*expression.atoms(sympy.Derivative), *parts]
        stand_ins = {atom: sympy.Dummy() for atom in atoms} | {sympy.Symbol("z"): letters[0]}
        field = sympy.field([*stand_ins.values(), *letters[1:]], sympy.QQ)[0]
        found = expand(expression.xreplace(stand_ins), field)
        self._atoms, self._polynomial = atoms, found.numer.quo_ground(found.denom.LC)

    def eliminated(self, y: Any) -> Any:
        """A polynomial in y and the letters, which is 0 where y is the expression."""
        roots = [sympy.Dummy() for _ in self._parts]
        field = sympy.field([*roots, y, *self._letters], sympy.ZZ)[0]
        equations = {
            function: (field(root), field(self._in_letters(branch, root)))
            for root, (function, branch) in zip(roots, self._parts.items(), strict=True)
        }

        def differentiated(value: Any, function: Any, letter: Any) -> Any:
            root, equation = equations[function]
            return value.diff(letter) - value.diff(root) * equation.diff(letter) / equation.diff(
                root
            )

        values = self._values(
            field, {f: root for f, (root, _) in equations.items()}, differentiated
        )
        total = field.zero
        for powers, coefficient in self._polynomial.items():
            factors = (value**power for value, power in zip(values, powers, strict=True) if power)
            total += prod(factors, start=field(coefficient.numerator)) / coefficient.denominator
        polynomial = (field(y) - total).numer
        for _, equation in equations.values():  # a resultant drops the ring's first letter
            polynomial = polynomial.resultant(equation.numer.set_ring(polynomial.ring))
        return sympy.Mul(*(f.as_expr() for f, _ in polynomial.factor_list()[1] if f.degree() > 0))

    def terms(self, length: int) -> list[Any]:
        """The first coefficients. A derivative in z comes times z, so it loses none of them."""
        ring, z, *_ = sympy.ring(self._letters, sympy.QQ)
        series = {
            function: sum(
                ring(branch.domain.to_sympy(term)) * z**k
                for k, term in enumerate(branch.terms(length))
            )
            for function, branch in self._parts.items()
        }
        values = self._values(ring, series, lambda value, _, letter: value.diff(letter))
        total = ring.zero
        for powers, coefficient in self._polynomial.items():
            term = ring(coefficient)
            for value, power in zip(values, powers, strict=True):
                term = rs_mul(term, rs_pow(value, power, z, length), z, length) if power else term
            total += term
        return [total.coeff_wrt(z, k).as_expr() for k in range(length)]

    def _values(
        self, algebra: Any, series: Mapping[Any, Any], differentiated: Callable[..., Any]
    ) -> list[Any]:
        """What each letter of the polynomial stands for, given the series of each function."""
        by_name = {letter.name: algebra(letter) for letter in self._letters[1:]}
        by_name = {"z": algebra(self._letters[0])} | by_name
        values = []
        for atom in self._atoms:
            function, letters = (atom, ()) if atom in series else (atom.expr, atom.variables)
            value = series[function]
            for letter in letters:
                value = differentiated(value, function, by_name[letter.name])
            values.append(value)
        return [*values, *by_name.values()]

    def _in_letters(self, branch: Branch, root: Any) -> Any:
        own = letters_of(branch.factor)
        return branch.factor.as_expr(root, self._letters[0], *own.parameters)
