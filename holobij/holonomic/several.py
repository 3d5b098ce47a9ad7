"""Deciding whether an equation in several algebraic series holds."""

from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from holobij.classes.nodes import Node
from holobij.holonomic.branches import Branch
from holobij.holonomic.known import Meaning, with_known_series
from holobij.holonomic.letters import letters_of
from holobij.holonomic.of_classes import meaning_of_class
from holobij.holonomic.reduction import sides_of, stray_letter
from holobij.holonomic.solution import Solution, defined_by

Branches = Mapping[str, Callable[[], Branch]]  # by name; each is worked out only if it is used


def has_several(equation: Any, companions: Branches) -> bool:
    """Whether it takes more than one series, at plain letters, to read an equation."""
    if not isinstance(equation, sympy.Basic):
        return False
    functions = equation.atoms(AppliedUndef)
    is_composed = not all(argument.is_Symbol for each in functions for argument in each.args)
    names = {getattr(each, "name", "") for each in functions | equation.free_symbols}
    return len(functions) > 1 or is_composed or bool(names & companions.keys())


def holds_of_several(equation: Any, own: Branches, others: Branches, variable: Any) -> bool:
    """`own` has the names of the series that was asked, and of those that were solved with it."""
    classes: Mapping[str, Node] = getattr(equation, "classes", {})
    branches = {name: cache(find) for name, find in {**own, **others}.items()}
    sides = sides_of(equation)
    sides = sides.xreplace({s: sympy.Symbol(s.name) for s in sides.free_symbols})
    variable = sympy.Symbol(variable.name)
    if not sides.atoms(AppliedUndef):
        named = (symbol for symbol in sides.free_symbols if symbol.name in branches)
        sides = sides.xreplace({s: _applied(s.name, branches[s.name](), variable) for s in named})
    difference = sympy.Add(sides[0].doit(), -sides[1].doit(), evaluate=False)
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
    def meaning_of(function: Any) -> Meaning:
        if function.name not in branches:
            return meaning_of_class(classes[function.name])
        branch = branches[function.name]()
        if function.name in classes:
            z = letters_of(branch.factor).variable
            return Meaning(branch, (z.name, *classes[function.name].marks))
        return _by_letters(function, branch)

    meanings = {function: meaning_of(function) for function in functions}
    if meanings:
        variable = _variable_in(*next(iter(meanings.items())))
    expression, known = with_known_series(difference, variable, meaning_of)
    unknown = sympy.Dummy("difference")
    system = defined_by({unknown: expression}, variable, known)
    if Solution(system, known).is_zero(unknown):
        return True
    for function, (branch, arguments) in meanings.items():
        letters = {symbol.name for symbol in branch.factor.ring.symbols}
        if function.name in branches and (strays := set(arguments) - letters):
            raise stray_letter(min(strays))
    used = {symbol.name for each in meanings.values() for symbol in each.branch.factor.ring.symbols}
    used |= {symbol.name for function in functions for symbol in function.free_symbols}
    if strays := {letter.name for letter in system.parameters} - used:
        raise stray_letter(min(strays))
    return False


def _applied(name: str, branch: Branch, variable: Any) -> Any:
    parameters = (sympy.Symbol(letter.name) for letter in letters_of(branch.factor).parameters)
    return sympy.Function(name)(variable, *parameters)


def _by_letters(function: Any, branch: Branch) -> Meaning:
    """Parameters match by name. The first other argument is in the place of the variable."""
    _, z, parameters = letters_of(branch.factor)
    own = {letter.name for letter in parameters}
    names = [getattr(argument, "name", "") for argument in function.args]
    if free := [place for place, name in enumerate(names) if name not in own]:
        names[free[0]] = z.name
    if not free or not all(names) or len(set(names)) < len(names) or (free[1:] and own - {*names}):
        letters = ", ".join(letter.name for letter in (z, *parameters))
        raise ValueError(f"cannot match the arguments of {function} with its letters: {letters}")
    return Meaning(branch, names)


def _variable_in(function: Any, meaning: Meaning) -> Any:
    place = meaning.arguments.index(letters_of(meaning.branch.factor).variable.name)
    if not (base := function.args[place].as_base_exp()[0]).is_Symbol:
        raise ValueError(f"{function} is not taken at a power of the variable")
    return base
