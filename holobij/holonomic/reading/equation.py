"""From what a user gives to a `System`, with each letter's role settled."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import product
from typing import Any

import sympy

from holobij._base.equations.reader import read_algebra, read_formulas, require_equals_signs
from holobij._base.equations.syntax import USUAL_VARIABLES, clashing_calls, doubtful_use, written
from holobij._base.scanner import Source
from holobij._base.text import brief
from holobij.holonomic.reading.expansion import expanded, exponent_of, without_floats
from holobij.holonomic.reading.oeis import Line, oeis_line
from holobij.holonomic.reading.parsed import ParsedEquation, from_sympy, from_syntax
from holobij.holonomic.reading.roles import atom_as_variable, roles_in_one, roles_in_several
from holobij.holonomic.reading.system import System, system_of

MAX_LENGTH = 5000
_NO_FORMULA = '{0} has no formula: add ", where {0}(x) = ..."'


def read_system(
    equation: Any, unknown: Any, variable: Any, values: Mapping[Any, Any], marks: Iterable[str] = ()
) -> System:
    """Read one equation, several, or a closed form. `marks` are known to be parameters."""
    given = {str(name): exact(value) for name, value in values.items()}
    known, line = {*given, *marks}, None
    if not isinstance(equation, str):
        parsed = from_sympy(equation)
    elif line := oeis_line(equation):
        unknown, variable = unknown or line.unknown, variable or line.variable
        parsed = _from_oeis(line, unknown, known)
    else:
        words = known | {str(unknown)} if unknown else known
        reading = read_algebra(equation, words, has_variable=variable is not None)
        parsed = list(map(from_syntax, reading.equations))
        _require_no_misspelt_unknown(reading.marks, parsed)
        variable = variable or atom_as_variable(parsed, words, reading.is_specification)
    if len(parsed) == 1 and not (line and line.is_formula):
        parsed = [_with_one_function(parsed[0])]
    if len(parsed) == 1 and _is_closed_form(parsed[0], unknown, variable, given):
        parsed = [_as_definition(parsed, unknown)]
    parsed = [each._replace(right=sympy.S.Zero) if each.right is None else each for each in parsed]
    if clash := clashing_calls(call for each in parsed for call in each.calls):
        both = " and ".join(map(written, clash))
        raise ValueError(f"the equation is not algebraic: it has both {both}")

    parts = [*(side for each in parsed for side in each[:2]), *given.values()]
    symbols = {symbol.name: symbol for part in parts for symbol in part.free_symbols}
    names = list(dict.fromkeys(name for each in parsed for name in each.names))
    quoted = {name for each in parsed for name in each.quoted}
    if missing := given.keys() - {*names, *quoted}:
        raise ValueError(f"the equation has no parameter {min(missing)}")
    if len(parsed) == 1:
        free = symbols.keys() - given.keys() - quoted.difference(names)
        *unknowns, z = roles_in_one(parsed[0], free, unknown, variable)
    else:
        names = [name for name in names if name not in given]
        unknowns, z = roles_in_several(parsed, names, unknown, variable)
    _require_no_composition(parsed, unknowns, z, known, is_oeis=bool(line))
    if clashes := quoted & {*unknowns, z}:
        raise ValueError(f"the mark '{min(clashes)}' needs a name that no unknown or variable has")
    if fixed := given.keys() & {*unknowns, z}:
        raise ValueError(f"only a parameter can be given a value, not {min(fixed)}")

    def letters(names: Iterable[str]) -> list[Any]:
        return [symbols.get(name, sympy.Symbol(name)) for name in names]

    with sympy.evaluate(False):
        chosen = {symbols[name]: value for name, value in given.items()}
        sides = [(each.left.xreplace(chosen), each.right.xreplace(chosen)) for each in parsed]
        items = [item.xreplace(chosen) for each in parsed for item in each.items]
    left = {symbol.name for pair in sides for side in pair for symbol in side.free_symbols}
    _require_no_stray_index(left - {*unknowns, z, *known, *quoted}, unknowns)
    parameters = letters(sorted(left - {*unknowns, z}))
    return system_of(sides, letters(unknowns), letters([z])[0], parameters, items)


def short(text: str) -> str:
    if len(text) > MAX_LENGTH:
        raise ValueError(f"an equation can have up to {MAX_LENGTH:,} characters")
    return text


def exact(value: Any) -> Any:
    """Return a number, a sympy expression or the text of one as an exact sympy expression."""
    if isinstance(value, sympy.Expr):
        return without_floats(value)
    if isinstance(value, str):
        return _value_of(value)
    if isinstance(value, float) and abs(value) >= 2**53:
        raise ValueError(f"the float {value} has lost its last digits: give an int")
    try:
        number = Fraction(str(value) if isinstance(value, float) else value)
    except (TypeError, ValueError, OverflowError):
        raise TypeError(f"{brief(value)} is not a finite number or a sympy expression") from None
    return sympy.Rational(int(number.numerator), int(number.denominator))


def _value_of(text: str) -> Any:
    """It may have roots, as the choices of first terms that an error lists do."""
    parsed = from_syntax(read_formulas(short(text), [(0, len(text))]).equations[0])
    if parsed.right is not None or parsed.calls or parsed.items:
        raise ValueError(f"{brief(text)} is no number or formula in parameters")
    system, roots = system_of([(parsed.left, sympy.S.Zero)], [], None, []), dict[Any, Any]()
    for root in system.roots:
        if not (base := expanded(root.base).xreplace(roots)).is_positive:
            raise ValueError(f"{brief(text)} has a root of something other than a positive number")
        roots[root.symbol] = sympy.root(base, root.degree)
    return expanded(system.equations[0][0]).xreplace(roots)


def _from_oeis(line: Line, unknown: Any, known: set[str]) -> list[ParsedEquation]:
    require_equals_signs(Source(line.text, ValueError), line.spans, line.is_formula)
    reading = read_formulas(line.text, line.spans, known | {str(unknown)} if unknown else known)
    parsed = list(map(from_syntax, reading.equations))
    if line.is_formula:
        defined = {name for each in parsed[1:] for name in each.names} | {*USUAL_VARIABLES}
        if lacking := {call[0] for call in parsed[0].calls} - defined:
            raise ValueError(_NO_FORMULA.format(min(lacking)))
        own = set(parsed[0].names) & {*USUAL_VARIABLES}
        for call in (call for each in parsed[1:] for call in each.calls):
            if own and not own & {*call[1:]}:
                raise ValueError(f"{written(call)} is no series in {min(own)}, as the formula is")
        parsed[0] = _as_definition(parsed, unknown)
    return parsed


def _with_one_function(parsed: ParsedEquation) -> ParsedEquation:
    """The call with the most arguments comes first."""
    if len({call[:2] for call in parsed.calls}) > 1:
        listed = " and ".join(sorted(map(written, parsed.calls)))
        raise ValueError(f"an equation can have one unknown function, but this has {listed}")
    return parsed._replace(calls=tuple(sorted(parsed.calls, key=len, reverse=True)))


def _is_closed_form(
    parsed: ParsedEquation, unknown: Any, variable: Any, given: Mapping[str, Any]
) -> bool:
    """Whether an expression is the series itself, and not something that equals 0."""
    letters = {*parsed.names} - given.keys()
    if parsed.right is not None or parsed.calls or str(unknown) in letters:
        return False
    variables = [str(variable)] if variable else USUAL_VARIABLES
    if not (own := next((name for name in variables if name in letters), None)):
        return False
    letters.remove(own)
    if any(name == "y" or name.isupper() for name in letters):
        return False
    if not all(exponent_of(power).is_Integer for power in parsed.left.atoms(sympy.Pow)):
        return True
    return not letters & {s.name for s in sympy.numer(expanded(parsed.left)).free_symbols}


def _as_definition(system: Sequence[ParsedEquation], unknown: Any) -> ParsedEquation:
    """Put a new letter on the left of the first expression."""
    taken, first = {name for each in system for name in (*each.names, *each.quoted)}, system[0]
    wanted = [] if unknown is None else [str(unknown)]
    name = next(name for name in [*wanted, *"yYFGH", "y_0", "gf"] if name not in taken)
    return first._replace(left=sympy.Symbol(name), right=first.left, names=(name, *first.names))


def _require_no_misspelt_unknown(marks: Iterable[str], system: Sequence[ParsedEquation]) -> None:
    unknowns = [each.left.name for each in system if each.left.is_Symbol]
    for mark, name in product(sorted(marks), unknowns):
        are_words = name.islower() and name[1:2].isalpha() and mark[1].isalpha()
        if are_words or (mark[2:] and mark == name.lower()):
            raise ValueError(
                f"{mark} is not defined, but looks like {name}; for a mark, write '{mark}' in "
                "quotes"
            )


def _require_no_stray_index(parameters: set[str], unknowns: Sequence[str]) -> None:
    stems = {name.partition("_")[0] for name in unknowns if "_" in name}
    if strays := [name for name in parameters if "_" in name and name.partition("_")[0] in stems]:
        raise ValueError(f"{min(strays)} has no equation: add one, or call a parameter otherwise")


def _require_no_composition(
    system: Sequence[ParsedEquation],
    unknowns: Sequence[str],
    z: str,
    known: set[str],
    is_oeis: bool,
) -> None:
    """Before a bracket, a name is a factor only if it is known to be one."""
    uses = [use for each in system for use in each.uses]
    calls = [call for each in system for call in each.calls]
    # The OEIS writes * for each product with a series, and a capital for a series.
    functions = {*unknowns} if is_oeis else {call[0] for call in calls}
    known = known | {z, *unknowns, *(name for call in calls for name in call[1:])}
    use = doubtful_use(uses, unknowns, functions, known)
    if use and use.name in unknowns:
        raise ValueError(
            f"the equation is not algebraic as it is written: {use.name} is taken at something "
            f"other than {z}; for a product, write *"
        )
    if is_oeis and (series := {use.name for use in uses if use.name.isupper()} - known):
        raise ValueError(_NO_FORMULA.format(min(series)))
    if use:
        raise ValueError(
            f"{use.name} may be a function: write out its formula, or {use.name}*(...)"
        )
