"""Deciding whether an identity holds, in one algebraic series and its derivatives or in several."""

from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from holobij._base.text import brief
from holobij.classes.nodes import Node
from holobij.holonomic.branches.branch import Branch
from holobij.holonomic.branches.fixed_point import FixedPoint, defined_by
from holobij.holonomic.branches.known_series import Interpretation, with_known_series
from holobij.holonomic.branches.of_classes import meaning_of_class
from holobij.holonomic.operators.certificate import vanishes
from holobij.holonomic.reading.expansion import without_floats
from holobij.holonomic.reading.parsed import only_function
from holobij.holonomic.reading.system import Letters, letters_of

Branches = Mapping[str, Callable[[], Branch]]  # by name; each is worked out only if it is used


def holds(
    equation: Any, polynomial: Any, own: Branches, companions: Branches, others: Branches
) -> bool:
    """`own` has the names of the polynomial's root, and `companions` those solved with it."""
    if isinstance(equation, sympy.logic.boolalg.BooleanAtom):
        return bool(equation)
    sides = _sides_of(equation)
    sides = sides.xreplace({s: sympy.Symbol(s.name) for s in sides.free_symbols})  # match by name
    if _has_several(sides, {*companions, *others}):
        classes, z = getattr(equation, "classes", {}), letters_of(polynomial).variable
        return _holds_of_several(sides, classes, {**own, **companions}, others, z)
    return _holds_of_one(sides, polynomial)


def _has_several(sides: Any, companions: set[str]) -> bool:
    """Whether it takes more than one series, at plain letters, to read an equation."""
    functions = sides.atoms(AppliedUndef)
    is_composed = not all(argument.is_Symbol for each in functions for argument in each.args)
    names = {getattr(each, "name", "") for each in functions | sides.free_symbols}
    return len(functions) > 1 or is_composed or bool(names & companions)


def _holds_of_several(
    sides: Any, classes: Mapping[str, Node], own: Branches, others: Branches, variable: Any
) -> bool:
    """Resultants give the minimal polynomial of the difference of the sides."""
    branches = {name: cache(find) for name, find in {**own, **others}.items()}
    variable = sympy.Symbol(variable.name)
    if not sides.atoms(AppliedUndef):
        named = (symbol for symbol in sides.free_symbols if symbol.name in branches)
        sides = sides.xreplace(
            {
                s: _applied(
                    s.name, letters_of(branches[s.name]().factor)._replace(variable=variable)
                )
                for s in named
            }
        )
    difference = _difference(sides)
    functions = sorted(difference.atoms(AppliedUndef), key=str)
    names = {function.name for function in functions}
    if confused := names & {symbol.name for symbol in difference.free_symbols}:
        raise ValueError(f"{min(confused)} is both a function and a letter in the equation")
    if lacking := names - branches.keys() - classes.keys():
        raise ValueError(
            f"the equation needs one unknown function, or a series for each: give {min(lacking)} "
            f'one with others={{"{min(lacking)}": ...}}'
        )
    if not {f.name for f in sides.atoms(AppliedUndef)} & (own.keys() - others.keys()):
        raise ValueError(f"no function in the equation has the series' name, {next(iter(own))}")

    @cache
    def meaning_of(function: Any) -> Interpretation:
        if function.name not in branches:
            return meaning_of_class(classes[function.name])
        branch = branches[function.name]()
        if function.name in classes:
            z = letters_of(branch.factor).variable
            return Interpretation(branch, (z.name, *classes[function.name].marks))
        return Interpretation(branch, _argument_names(function, letters_of(branch.factor)))

    meanings = {function: meaning_of(function) for function in functions}
    if meanings:
        variable = _variable_in(*next(iter(meanings.items())))
    expression, known = with_known_series(difference, variable, meaning_of)
    unknown = sympy.Dummy("difference")
    system = defined_by({unknown: expression}, variable, known)
    if FixedPoint(system, known).is_zero(unknown):
        return True
    for function, (branch, arguments) in meanings.items():
        letters = {symbol.name for symbol in branch.factor.ring.symbols}
        if function.name in branches and (strays := set(arguments) - letters):
            raise _stray_letter(min(strays))
    used = {symbol.name for each in meanings.values() for symbol in each.branch.factor.ring.symbols}
    used |= {symbol.name for function in functions for symbol in function.free_symbols}
    if strays := {letter.name for letter in system.parameters} - used:
        raise _stray_letter(min(strays))
    return False


def _applied(name: str, letters: Letters) -> Any:
    arguments = (sympy.Symbol(letter.name) for letter in (letters.variable, *letters.parameters))
    return sympy.Function(name)(*arguments)


def _argument_names(function: Any, letters: Letters) -> list[str]:
    """Letters match by name. If none is the variable, the first other argument stands for it."""
    z, own = letters.variable.name, {letter.name for letter in letters.parameters}
    names = [getattr(argument, "name", "") for argument in function.args]
    free = [place for place, name in enumerate(names) if name not in own]
    if free and z not in names:
        names[free[0]] = z
    is_unclear = not all(names) or len(set(function.args)) < len(names)
    if not free or is_unclear or (free[1:] and own - {*names}):
        listed = ", ".join(letter.name for letter in (letters.variable, *letters.parameters))
        raise ValueError(f"cannot match the arguments of {function} with its letters: {listed}")
    return names


def _variable_in(function: Any, meaning: Interpretation) -> Any:
    place = meaning.arguments.index(letters_of(meaning.branch.factor).variable.name)
    if not (base := function.args[place].as_base_exp()[0]).is_Symbol:
        raise ValueError(f"{function} is not taken at a power of the variable")
    return base


def _holds_of_one(sides: Any, polynomial: Any) -> bool:
    """The difference of the sides is reduced modulo the polynomial."""
    own = letters_of(polynomial)
    if sides.atoms(AppliedUndef):
        function = only_function(sides)
    else:
        function = _applied(own.unknown.name, own)
        sides = sides.xreplace({sympy.Symbol(own.unknown.name): function})
    expression = _difference(sides)
    by_name = {letter.name: letter for letter in own.parameters}
    present = expression.free_symbols | {*function.args}
    letters = {symbol: by_name.get(symbol.name, sympy.Dummy(symbol.name)) for symbol in present}
    letters[function.args[_argument_names(function, own).index(own.variable.name)]] = own.variable
    symbols = list(dict.fromkeys([*polynomial.ring.symbols, *letters.values()]))
    ring = sympy.ring(symbols, polynomial.ring.domain.get_field())[0]

    def is_zero(part: Any) -> bool:
        atoms = [function, *part.atoms(sympy.Derivative)]
        stand_ins = [sympy.Dummy() for _ in atoms]
        plain = part.xreplace(dict(zip(atoms, stand_ins, strict=True))).xreplace(letters)
        try:
            if any(atom.expr != function for atom in atoms[1:]):
                raise ValueError
            orders = [
                (),
                *(tuple(symbols.index(letters[v]) for v in a.variables) for a in atoms[1:]),
            ]
            terms = [
                (ring(c), [each for each, k in zip(orders, powers, strict=True) for _ in range(k)])
                for powers, c in sympy.Poly(sympy.numer(sympy.together(plain)), *stand_ins).terms()
            ]
        except (sympy.PolynomialError, ValueError):
            raise ValueError(
                f"the equation is not rational in {function} and its derivatives"
            ) from None
        return vanishes(terms, polynomial.set_ring(ring))

    if other := expression.atoms(sympy.Function) - {function}:
        raise ValueError(f"the equation is not rational: it has {min(other, key=str)}")
    for power in expression.atoms(sympy.Pow):
        if not power.exp.is_Integer and not power.is_number:
            raise ValueError(f"the equation is not rational: it has {power}")
        if power.exp.is_negative and is_zero(power.base):
            raise ValueError(f"the equation divides by {power.base}, which is 0 for this series")
    if is_zero(expression):
        return True
    if strays := sorted(s.name for s in letters.values() if isinstance(s, sympy.Dummy)):
        raise _stray_letter(strays[0])
    return False


def _stray_letter(name: str) -> ValueError:
    return ValueError(
        f"the equation has the letter {name}, but the series has no such parameter: derive it with "
        f"{name} as a letter, and give it no value"
    )


def _sides_of(equation: Any) -> Any:
    if not isinstance(equation, sympy.Equality | sympy.Expr):
        raise TypeError(f"the equation must be a sympy Eq or expression, not {brief(equation)}")
    given = equation.args if isinstance(equation, sympy.Equality) else (equation, sympy.Integer(0))
    if not all(side.is_commutative for side in given):
        raise ValueError("the equation has operators such as θ: write it with derivatives")
    return sympy.Tuple(*map(without_floats, given))  # before a subtraction rounds them


def _difference(sides: Any) -> Any:
    return sympy.Add(sides[0].doit(), -sides[1].doit(), evaluate=False)
