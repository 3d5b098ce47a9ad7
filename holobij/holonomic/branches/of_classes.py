"""The series of a class: by its equation, its grammar or its parts."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import Any

import sympy

from holobij._base.graphs import strong_components
from holobij.classes.at_constructors import AtConstructors
from holobij.classes.family import Family, SpecifiedFamily
from holobij.classes.generating_functions import GeneratingFunctions
from holobij.classes.nodes import Named, Node, Pointing
from holobij.classes.specification.normal_form import PLAIN, POINTED, NormalForm, Pair, parts_of
from holobij.holonomic.branches.branch import Branch, first_difference
from holobij.holonomic.branches.counted import counted_terms
from holobij.holonomic.branches.fixed_point import FixedPoint, defined_by
from holobij.holonomic.branches.known_series import Interpretation, with_known_series
from holobij.holonomic.branches.solving import solve, specialized
from holobij.holonomic.reading.equation import read_system
from holobij.holonomic.reading.system import System, letters_of, polynomial_of
from holobij.kernels.normal_forms import NONE

_FIRST_TERMS = 4  # they mostly single out a root
_Z = sympy.Symbol("z")


def branch_of_class(node: Node, values: Mapping[str, Any]) -> Branch:
    """The series. Its parameters are the marks that have no value."""
    if (equation := equation_of(node)) is not None:
        system = read_system(equation, None, None, {}, node.marks)
        if used := values.keys() & {letter.name for letter in system.parameters}:
            system = read_system(equation, None, None, {u: values[u] for u in used}, node.marks)
        return declared_branch(system, node, values)
    return _built_branch(node, values)


def meaning_of_class(node: Node) -> Interpretation:
    branch = branch_of_class(node, {})
    return Interpretation(branch, (branch.factor.ring.symbols[1].name, *node.marks))


def declared_branch(system: System, node: Node, values: Mapping[str, Any]) -> Branch:
    """The root of a declared equation that is the class's series. `values` are those of marks.

    It must be the series of the class's grammar or parts. With neither, it must fit the counts.
    """
    letters = {*node.marks, *(s.name for value in values.values() for s in value.free_symbols)}
    if strays := {letter.name for letter in system.parameters} - letters:
        raise ValueError(
            f"the equation of {node} has the letter {min(strays)}, which is not a mark"
        )
    if system.is_one_polynomial:
        polynomial_of(system)  # past a limit, it is refused before anything is counted
    try:
        is_named = isinstance(node, Named)
        own = branch_of_class(node.parts[0], values) if is_named else _built_branch(node, values)
    except ValueError:  # it has no equation of its own, or one past the limits
        return counted_branch(system, node, counted_terms(node, values))
    found, length = _starting_with(system, node, own.expressions), _FIRST_TERMS
    theirs = own.factor.as_expr(*letters_of(found.factor)[:2], *letters_of(own.factor).parameters)
    ours = found.factor.as_expr()
    while ours != theirs and not sympy.cancel(ours / theirs, extension=True).is_number:
        _require_terms(found, node, own.expressions(length := 2 * length))  # one will differ
    return found


def counted_branch(system: System, node: Node, counts: Sequence[Any]) -> Branch:
    """The one root that has all these counts as its first terms."""
    found = _starting_with(system, node, lambda length: counts[:length])
    _require_terms(found, node, counts)
    return found


def equation_of(node: Node) -> str | None:
    """The one that a class was declared with, unless it has a specification instead."""
    is_declared = isinstance(node, Family | Named) and not isinstance(node, SpecifiedFamily)
    return node.equation if is_declared else None  # type: ignore[union-attr]


def specified_system(node: Node, values: Mapping[str, Any]) -> System | None:
    """The equations of a specification's types, pointed at constructors or not."""
    base = node.base if isinstance(node, Pointing) and node.stand_in else node
    if not isinstance(base, SpecifiedFamily):
        return None
    specification = base.specification
    normal_form = specification.normal_form
    # Trees and paths call their series by the letter of the equation that they show.
    letters = {specification.root: base.equation.split()[0]} if base.equation else {}
    names = {
        normal_form.numbers[name]: letters.get(name, name) for name in specification.used_types
    }
    if isinstance(node, Pointing) and isinstance(node.points, AtConstructors):
        normal_form = node.points.pointed.tables.normal_form
        keys = {(POINTED, n): f"{name}•" for n, name in names.items()}
        keys |= {(PLAIN, n): name for n, name in names.items()}
        names = {
            normal_form.numbers[k]: name for k, name in keys.items() if k in normal_form.numbers
        }
    factors = {
        token: sympy.prod(values.get(mark, sympy.Symbol(mark)) ** k for mark, k in own.marks)
        for token, own in specification.by_token.items()
    }
    unknowns = {number: sympy.Dummy(name) for number, name in names.items()}
    return defined_by(definitions_of(normal_form, unknowns, factors), _Z, {})


def definitions_of(
    normal_form: NormalForm, unknowns: Mapping[int, Any], factors: Mapping[int, Any]
) -> dict[Any, Any]:
    """Only these states are unknowns. Any other cycle is that of a list, which is linear."""
    series = {NONE: sympy.S.One, **unknowns}

    def definition(number: int) -> Any:
        if isinstance(state := normal_form.states[number], Pair):
            return series[state.left] * series[state.right]
        return sympy.Add(*(factors.get(t, 1) * _Z**size * series[then] for t, size, then in state))

    def inner_parts(number: int) -> list[int]:
        return [part for part in parts_of(normal_form.states[number]) if part not in unknowns]

    for cycle in strong_components((p for n in unknowns for p in inner_parts(n)), inner_parts):
        if len(cycle) == 1:
            series[cycle[0]] = definition(cycle[0])
            continue
        letters = {number: sympy.Dummy() for number in cycle}
        series |= letters
        for number, letter in letters.items():
            own = definition(number)
            solved = own.subs(letter, 0) / (1 - own.diff(letter))
            series |= {each: series[each].xreplace({letter: solved}) for each in cycle}
    return {letter: definition(number) for number, letter in unknowns.items()}


def _built_branch(node: Node, values: Mapping[str, Any]) -> Branch:
    if types := specified_system(node, values):
        return FixedPoint(types).branch(types.unknowns[0])
    return specialized(_from_parts(node), values)


def _starting_with(system: System, node: Node, terms: Callable[[int], Sequence[Any]]) -> Branch:
    length = _FIRST_TERMS
    while True:
        first = terms(length)
        try:
            found = solve(system, first)
        except ValueError as error:
            raise ValueError(f"the equation of {node} does not give its counts: {error}") from None
        if isinstance(found, Branch):
            return found
        if len(first) < length:
            raise ValueError(f"the first {len(first)} counts of {node} are too few: {found}")
        length *= 2


def _require_terms(branch: Branch, node: Node, counts: Sequence[Any]) -> None:
    if (size := first_difference(terms := branch.expressions(len(counts)), counts)) is not None:
        raise ValueError(
            f"the equation of {node} is wrong: at size {size} it gives {terms[size]}, and the "
            f"class has {counts[size]}"
        )


def _from_parts(node: Node) -> Branch:
    functions = GeneratingFunctions(through_names=True)
    wanted, whole = sympy.Dummy("y"), functions.of(node)
    if functions.unknowns.get(whole) == node:
        raise ValueError(
            f"{node} was declared with no equation=, and has no grammar; "
            "named(name, equation=) gives it one"
        )
    (expression,), known = with_known_series(
        sympy.Tuple(whole),
        _Z,
        cache(lambda function: meaning_of_class(functions.unknowns[function])),
    )
    return FixedPoint(defined_by({wanted: expression}, _Z, known), known).branch(wanted)
