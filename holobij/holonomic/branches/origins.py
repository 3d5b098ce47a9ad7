"""From whatever `derive` is given to one series, and to the others that come with it."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial
from typing import Any, NamedTuple

import sympy

from holobij.classes.nodes import Node
from holobij.holonomic.branches.branch import Branch, single_out
from holobij.holonomic.branches.of_classes import (
    branch_of_class,
    declared_branch,
    equation_of,
    specified_system,
)
from holobij.holonomic.branches.solving import SystemSolution, solve
from holobij.holonomic.reading.equation import exact, read_system, short
from holobij.holonomic.reading.oeis import other_readings
from holobij.holonomic.reading.system import (
    Letters,
    System,
    letters_of,
    require_low_degrees,
    within_the_limits,
)
from holobij.pickling import stored_by_fields

_COMPARED_TERMS = 16


class Request(NamedTuple):
    """The other arguments of `derive`."""

    terms: Sequence[Any]
    values: Mapping[Any, Any]
    unknown: Any
    variable: Any


@stored_by_fields("origin")
class Origin(NamedTuple):
    """What a series keeps of where it came from."""

    names: tuple[str, ...] = ()  # that it goes by, beside its unknown
    system: System | None = None
    terms: Sequence[Any] = ()

    def series_in(self, equation: Any, own: Letters) -> tuple[list[str], dict[str, Any]]:
        """The names that this series has in an equation, and the other unknowns of its system.

        A bijection's equation knows its classes, so there a class is not taken for its namesake.
        """
        classes: Mapping[str, Node] = getattr(equation, "classes", {}) if self.names else {}
        marks = {letter.name for letter in own.parameters}
        names = [name for name, node in classes.items() if str(node) in self.names]
        if names[1:]:
            names = [name for name in names if set(classes[name].marks) == marks]
            if len(names) != 1:
                raise ValueError(
                    f"two classes are called {self.names[0]}: tell them apart with named()"
                )
        companions: dict[str, Callable[[], Branch]] = {}
        if (system := self.system) is not None:
            solved = cache(lambda: SystemSolution(system, self.terms))
            for y in system.unknowns[1:]:
                companions[y.name] = partial(lambda y: solved().branch_of(y), y)
        for name in companions.keys() & classes.keys():
            companions[name] = partial(branch_of_class, classes[name], {})
        letters = {own.variable.name, *marks}
        names = names or [name for name in (own.unknown.name, *self.names) if name not in letters]
        return names, {k: v for k, v in companions.items() if k not in {*names, *letters}}


def from_equations(equation: Any, request: Request) -> tuple[Branch, Origin]:
    terms, values, unknown, variable = request
    if isinstance(equation, list | tuple) and equation and all(type(e) is str for e in equation):
        equation = "; ".join(equation)
    is_text = isinstance(equation, str)
    system = read_system(short(equation) if is_text else equation, unknown, variable, values)
    found = _limited(solve(system, terms))
    for other in other_readings(equation) if is_text else ():
        _require_the_same(found, other, values)
    return found, Origin((), system if system.unknowns[1:] else None, terms)


def from_class(node: Node, request: Request) -> tuple[Branch, Origin]:
    terms, given, unknown, variable = request
    values, origin = (
        {str(name): exact(value) for name, value in given.items()},
        Origin((str(node),)),
    )
    if (equation := equation_of(node)) is not None:
        system = read_system(equation, unknown, variable, values, node.marks)
        absent = set(node.marks) - {letter.name for letter in system.parameters}
        marks = {u: values.get(u, sympy.S.One) for u in absent | (values.keys() & node.marks)}
        branch = declared_branch(system, node, marks)
    else:
        if missing := values.keys() - node.marks:
            raise ValueError(f"the equation has no parameter {min(missing)}")
        if types := specified_system(node, values):
            root, types = types.unknowns[0], types.asking_for(str(unknown))
            names = types.unknowns[0].name, *[str(node)] * (types.unknowns[0] == root)
            branch, origin = SystemSolution(types, []).branch, Origin(names, types)
        else:
            branch = branch_of_class(node, values)
        z = sympy.Symbol(str(variable or "z"))
        own = [name for name in origin.names if name.isidentifier() and (types or node.depth == 0)]
        usual = next(name for name in [*own, "y", "Y", "F"] if name not in (*node.marks, z.name))
        branch = branch.renamed(sympy.Symbol(str(unknown or usual)), z)
    return _limited(single_out(branch.factor, terms) if terms else branch), origin


def _require_the_same(branch: Branch, other: str, values: Mapping[Any, Any]) -> None:
    """A later link of a chain f = g = h must agree, if it is algebraic."""
    try:
        system = read_system(other, *letters_of(branch.factor)[:2], values)
    except ValueError:
        return
    try:
        solve(system, branch.expressions(_COMPARED_TERMS))
    except ValueError:
        raise ValueError("the formulas of the chain are not seen to agree: keep one") from None


def _limited(branch: Branch | str) -> Branch:
    if isinstance(branch, str):  # it lists the choices
        raise ValueError(branch)
    require_low_degrees(branch.factor.degrees(), *letters_of(branch.factor)[:2])
    if branch.factor.ring.domain == sympy.ZZ:
        within_the_limits(branch.factor)
    return branch
