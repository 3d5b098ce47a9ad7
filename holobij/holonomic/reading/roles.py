"""Which letters are the unknowns and which is the variable, going by custom where none is given."""

from collections.abc import Sequence
from typing import Any

from holobij._base.equations.syntax import USUAL_VARIABLES, usual_variable, written
from holobij.holonomic.reading.parsed import ParsedEquation


def atom_as_variable(
    system: Sequence[ParsedEquation], known: set[str], is_specification: bool
) -> str | None:
    """Z, if the equations define unknowns from it as a grammar does."""
    names = {name for each in system for name in each.names} - known
    lefts = [each.left.name for each in system if each.left.is_Symbol and each.right is not None]
    if len(lefts) < len(system) or "Z" not in names - {*lefts} or any(e.calls for e in system):
        return None
    rivals = [name for name in USUAL_VARIABLES if name in names]
    if rivals and is_specification:
        raise ValueError(
            f"Z is the size in a grammar, and {rivals[0]} is the usual variable of a series: "
            "choose one with variable= or --variable, or rename the other"
        )
    return None if rivals else "Z"


def roles_in_one(
    parsed: ParsedEquation, names: set[str], unknown: Any, variable: Any
) -> tuple[str, str]:
    """Return the names of the unknown and the variable."""
    if parsed.calls:
        call = parsed.calls[0]
        unknown, variable = unknown or call[0], variable or _variable_of(call, names)
    alone = [parsed.left.name] if parsed.left.is_Symbol else []
    if variable is None:
        usual = [name for name in USUAL_VARIABLES if name in names - {str(unknown)}]
        variable = next(
            (name for name in usual if [name] != alone or "y" in names or len(usual) == 1), None
        )
    others = names - {str(variable)}
    if unknown is None:
        capitals = [name for name in others if name.isupper()]
        choices = [[n for n in alone if n in others], [*others & {"y"}], capitals, [*others]]
        unknown = next((found[0] for found in choices if len(found) == 1), None)
    if variable is None and len(rest := sorted(others - {str(unknown)})) <= 1:
        variable = rest[0] if rest else "z"
    if unknown is None or variable is None or str(unknown) == str(variable):
        raise ValueError(
            "cannot tell the unknown and the variable apart: call them y and z, or write B(x)"
        )
    return str(unknown), str(variable)


def roles_in_several(
    system: Sequence[ParsedEquation], names: Sequence[str], unknown: Any, variable: Any
) -> tuple[list[str], str]:
    """Return the unknowns, with the wanted one first, and the variable. `names` are in order."""
    calls = [call for parsed in system for call in parsed.calls]
    alone = [parsed.left.name for parsed in system if parsed.left.is_Symbol]
    if variable is None and calls:
        variable = _variable_of(calls[0], set(names))
    if variable is None:
        free = [name for name in names if name not in (*alone, str(unknown))]
        usual = [name for name in USUAL_VARIABLES if name in free]
        is_all_defined = len(set(alone)) == len(system)
        variable = usual[0] if usual else free[0] if is_all_defined and len(free) == 1 else "z"
    if strays := [call for call in calls if str(variable) not in call[1:]]:
        raise ValueError(f"{written(strays[0])} is no series in {variable}, as the others are")

    others = [name for name in names if name != str(variable)]
    if unknown is not None and str(unknown) not in others:
        raise ValueError(f"the system has no unknown {unknown}")
    chosen = {*alone, *(call[0] for call in calls), str(unknown)} & {*others}
    for likely in {name for name in others if name[0].isupper()}, {"y"} & {*others}, {*others}:
        if len(chosen | likely) <= len(system):
            chosen |= likely
    if len(chosen) != len(system):
        found = ", ".join(sorted(chosen if len(chosen) > len(system) else others))
        raise ValueError(
            f"{len(system)} equations need as many unknowns, and the letters to choose from are "
            f"{found}: write each unknown as in A({variable}), and give each an equation"
        )
    first = [] if unknown is None else [str(unknown)]
    return list(dict.fromkeys([*first, *(n for n in others if n in chosen)])), str(variable)


def _variable_of(call: tuple[str, ...], names: set[str]) -> str:
    argument = str(usual_variable(call[1:]))
    if (
        argument == "y"
        or (argument.isupper() and argument != "Z")
        or ("z" in names and "z" not in call)
    ):
        raise ValueError(
            f"{written(call)} is no series in z: write out its formula, or write * for a product"
        )
    return argument
