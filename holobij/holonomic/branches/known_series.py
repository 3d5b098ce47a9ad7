"""The functions in an expression, such as B'(z) or A(z^2, 1), as known algebraic series."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

import sympy
from sympy.core.function import AppliedUndef

from holobij.holonomic.branches.branch import Branch
from holobij.holonomic.branches.fixed_point import KnownSeries
from holobij.holonomic.reading.system import letters_of


class Interpretation(NamedTuple):
    """The series that a function stands for."""

    branch: Branch
    arguments: Sequence[str]  # the letter of the branch that each argument takes the place of


def with_known_series(
    expression: Any, variable: Any, meaning_of: Callable[[Any], Interpretation]
) -> tuple[Any, dict[Any, KnownSeries]]:
    """Put a letter for each function and each derivative, and say what the letters stand for."""
    known: dict[Any, KnownSeries] = {}
    letters: dict[Any, Any] = {}

    def letter_for(function: Any, places: tuple[int, ...]) -> Any:
        if (function, places) not in letters:
            own = letters[function, places] = sympy.Dummy(function.name)
            branch, arguments = meaning_of(function)
            by = [arguments[place] for place in places]
            at = _point(branch, dict(zip(arguments, function.args, strict=True)), variable)
            relation = _relation(branch, by, own, letter_for(function, ()), at)
            known[own] = KnownSeries(relation, partial(_terms, branch, by, at))
        return letters[function, places]

    atoms = expression.atoms(AppliedUndef, sympy.Derivative, sympy.Subs)
    outermost = {atom: sympy.Dummy() for atom in sorted(atoms, key=sympy.default_sort_key)}
    plain = expression.xreplace(outermost)
    used = {mark: atom for atom, mark in outermost.items() if plain.has(mark)}
    return plain.xreplace({k: letter_for(*_parts(atom)) for k, atom in used.items()}), known


def _parts(atom: Any) -> tuple[Any, tuple[int, ...]]:
    """The function at its arguments, and the place of the argument in each differentiation."""
    values: dict[Any, Any] = {}
    while isinstance(atom, sympy.Subs):
        values |= dict(zip(atom.variables, atom.point, strict=True))
        atom = atom.expr
    function, by = (atom.expr, atom.variables) if atom.is_Derivative else (atom, ())
    if not isinstance(function, AppliedUndef) or any(function.args.count(v) != 1 for v in by):
        raise ValueError(f"the equation is not rational in its functions: it has {atom}")
    return function.xreplace(values), tuple(sorted(map(function.args.index, by)))


def _point(branch: Branch, arguments: Mapping[str, Any], variable: Any) -> dict[Any, Any]:
    """What takes the place of each letter of the branch."""
    _, z, parameters = letters_of(branch.factor)
    point = {s: arguments.get(s.name, sympy.Symbol(s.name)) for s in (z, *parameters)}
    base, power = point[z].as_base_exp()
    others = (point[letter] for letter in parameters)
    is_plain = all(value != variable and (value.is_Symbol or value.is_Rational) for value in others)
    if not (is_plain and base == variable and power.is_Integer and power > 0):
        raise ValueError(
            f"a series can be taken at a power of {variable}, and at a letter or a number for each "
            f"parameter, but not at {', '.join(map(str, arguments.values()))}"
        )
    return point


def _relation(branch: Branch, by: Sequence[str], own: Any, root: Any, at: Mapping[Any, Any]) -> Any:
    """P for the series itself. A derivative is a rational function of the series."""
    if branch.factor.ring.domain != sympy.ZZ:
        raise ValueError("a series with irrational terms cannot be combined with another")
    field, y, *letters = sympy.field(branch.factor.ring.symbols, sympy.ZZ)
    by_name = {symbol.name: gen for symbol, gen in zip(field.symbols[1:], letters, strict=True)}
    polynomial, value = field(branch.factor), y
    for name in by:
        if (letter := by_name.get(name)) is None:
            return own
        value = value.diff(letter) - value.diff(y) * polynomial.diff(letter) / polynomial.diff(y)
    above, below, itself = (
        part.as_expr().xreplace({field.symbols[0]: root, **at})
        for part in (value.numer, value.denom, branch.factor)
    )
    return below * own - above if by else itself


def _terms(branch: Branch, by: Sequence[str], at: Mapping[Any, Any], length: int) -> list[Any]:
    _, z, parameters = letters_of(branch.factor)
    terms = branch.expressions(length + by.count(z.name))
    for name in by:
        if name == z.name:
            terms = [k * term for k, term in enumerate(terms)][1:]
        else:
            letter = next((each for each in parameters if each.name == name), sympy.Dummy())
            terms = [term.diff(letter) for term in terms]
    terms = [term.xreplace(at) for term in terms]
    if any(term.has(sympy.zoo, sympy.nan) for term in terms):
        raise ValueError("a term of the series divides by zero at those arguments")
    power = int(at[z].as_base_exp()[1])
    return [sympy.S.Zero if k % power else terms[k // power] for k in range(length)]
