"""From what a user gives to a `System`, with each letter's role settled."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from holobij._base.text import brief
from holobij.holonomic.expansion import expand, expanded, exponent_of, without_floats
from holobij.holonomic.parser import Parsed, parse
from holobij.holonomic.roles import USUAL_VARIABLES, roles_in_one, roles_in_several, written
from holobij.holonomic.statements import Statements, statements_of
from holobij.holonomic.system import MAX_UNKNOWNS, System, system_of, within_the_limits
from holobij.holonomic.tokens import known_letters, require_no_words, tokenize

MAX_LENGTH = 5000
_NO_FORMULA = '{0} has no formula: add ", where {0}(x) = ..."'


def read_system(
    equation: Any, unknown: Any, variable: Any, values: Mapping[Any, Any], marks: Iterable[str] = ()
) -> System:
    """Read one equation, several, or a closed form. `marks` are known to be parameters."""
    given = {str(name): exact(value) for name, value in values.items()}
    known, is_oeis = {*given, *marks}, False
    if isinstance(equation, str):
        found = statements_of(equation)
        unknown, variable = unknown or found.unknown, variable or found.variable
        parsed, is_oeis = _from_text(found, unknown, known), bool(found.chains)
    else:
        parsed = _from_sympy(equation)
    if len(parsed) == 1 and _is_closed_form(parsed[0], unknown, variable, given):
        parsed = [_as_definition(parsed, unknown)]
    parsed = [each._replace(right=sympy.S.Zero) if each.right is None else each for each in parsed]
    _require_same_arguments(parsed)

    parts = [*(side for each in parsed for side in each[:2]), *given.values()]
    symbols = {symbol.name: symbol for part in parts for symbol in part.free_symbols}
    if missing := given.keys() - {name for each in parsed for name in each.names}:
        raise ValueError(f"the equation has no parameter {min(missing)}")
    if len(parsed) == 1:
        y, z = roles_in_one(parsed[0], symbols.keys() - given.keys(), unknown, variable)
        unknowns = [y]
    else:
        names = dict.fromkeys(name for each in parsed for name in each.names if name not in given)
        unknowns, z = roles_in_several(parsed, list(names), unknown, variable)
    _require_no_composition(parsed, unknowns, z, known, is_oeis)
    if fixed := given.keys() & {*unknowns, z}:
        raise ValueError(f"only a parameter can be given a value, not {min(fixed)}")

    def letters(names: Iterable[str]) -> list[Any]:
        return [symbols.get(name, sympy.Symbol(name)) for name in names]

    with sympy.evaluate(False):
        chosen = {symbols[name]: value for name, value in given.items()}
        sides = [(each.left.xreplace(chosen), each.right.xreplace(chosen)) for each in parsed]
    left = {symbol.name for pair in sides for side in pair for symbol in side.free_symbols}
    _require_no_stray_index(left - {*unknowns, z, *known}, unknowns)
    parameters = letters(sorted(left - {*unknowns, z}))
    return system_of(sides, letters(unknowns), letters([z])[0], parameters)


def short(text: str) -> str:
    if len(text) > MAX_LENGTH:
        raise ValueError(f"an equation can have up to {MAX_LENGTH:,} characters")
    return text


def polynomial_of(system: System) -> Any:
    """Return P for one equation with no root. Its ring has y, z, then the parameters."""
    (y,), ((left, right),) = system.unknowns, system.equations
    field = sympy.field([y, system.variable, *system.parameters], sympy.ZZ)[0]
    if not (polynomial := (expand(left, field) - expand(right, field)).numer):
        raise ValueError(f"the equation says nothing: every {y} satisfies it")
    if polynomial.degree() < 1:
        raise ValueError(f"the equation does not involve the unknown, {y}")
    return within_the_limits(polynomial)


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


def only_function(expression: Any) -> Any:
    """Return the one unknown function in an expression, such as B(z)."""
    functions = sorted(expression.atoms(AppliedUndef), key=str)
    if len(functions) != 1 or not all(argument.is_Symbol for argument in functions[0].args):
        found = " and ".join(map(str, functions)) or "none"
        raise ValueError(f"the equation needs one unknown function of plain variables, not {found}")
    return functions[0]


def _value_of(text: str) -> Any:
    """It may have roots, as the choices of first terms that an error lists do."""
    require_no_words(text, tokens := tokenize(short(text)), known_letters([(text, tokens)], ()))
    if (parsed := parse(text, tokens)).right is not None or parsed.functions:
        raise ValueError(f"{brief(text)} is no number or formula in parameters")
    system, roots = system_of([(parsed.left, sympy.S.Zero)], [], None, []), dict[Any, Any]()
    for root in system.roots:
        if not (base := expanded(root.base).xreplace(roots)).is_positive:
            raise ValueError(f"{brief(text)} has a root of something other than a positive number")
        roots[root.symbol] = sympy.root(base, root.degree)
    return expanded(system.equations[0][0]).xreplace(roots)


def _from_text(found: Statements, unknown: Any, known: set[str]) -> list[Parsed]:
    texts = [text.strip() for text in found.equations] if found.equations[1:] else found.equations
    known = known | {str(unknown)} if unknown else known
    words, scanned, parsed = found.words | {name for name in known if name[1:]}, [], []
    try:
        for text in texts:
            scanned.append((text, tokenize(text, words)))
        letters = known_letters(scanned, known)
        for text, tokens in scanned:
            require_no_words(text, tokens, letters)
            parsed.append(parse(text, tokens))
    except ValueError as error:
        raise ValueError(f"in {brief(text)}: {error}" if texts[1:] else str(error)) from None
    if found.is_formula:
        defined = {name for each in parsed[1:] for name in each.names} | {*USUAL_VARIABLES}
        if lacking := {call[0] for call in parsed[0].functions} - defined:
            raise ValueError(_NO_FORMULA.format(min(lacking)))
        own = set(parsed[0].names) & {*USUAL_VARIABLES}
        for call in (call for each in parsed[1:] for call in each.functions):
            if own and not own & {*call[1:]}:
                raise ValueError(f"{written(call)} is no series in {min(own)}, as the formula is")
        parsed[0] = _as_definition(parsed, unknown)
    elif len(parsed) == 1 and (calls := parsed[0].functions):
        if len({call[:2] for call in calls}) > 1:
            listed = " and ".join(sorted(map(written, calls)))
            raise ValueError(f"an equation can have one unknown function, but this has {listed}")
        parsed[0] = parsed[0]._replace(functions=tuple(sorted(calls, key=len, reverse=True)))
    return parsed


def _from_sympy(given: Any) -> list[Parsed]:
    equations = list(given) if isinstance(given, list | tuple) and given else [given]
    if len(equations) > MAX_UNKNOWNS:
        raise ValueError(f"a system can have up to {MAX_UNKNOWNS} unknowns and roots")
    return [_one_from_sympy(equation, len(equations) == 1) for equation in equations]


def _one_from_sympy(equation: Any, is_alone: bool) -> Parsed:
    if isinstance(equation, sympy.Poly):
        equation = equation.as_expr()
    if not isinstance(equation, sympy.Equality | sympy.Expr):
        raise TypeError(
            "an equation is text, a sympy Eq or expression, or a class such as a grammar's type, "
            f"not {brief(equation)}"
        )
    if equation.has(sympy.Derivative):
        raise ValueError("the equation is not algebraic: it has a derivative")
    functions = sorted(equation.atoms(AppliedUndef), key=str)
    for part in [equation] if is_alone and functions else functions:
        only_function(part)
    plain = {function: sympy.Symbol(function.name) for function in functions}
    is_equality = isinstance(equation, sympy.Equality)
    sides = [side.xreplace(plain) for side in (equation.args if is_equality else [equation])]
    names = (name for side in sides for name in sorted(s.name for s in side.free_symbols))
    calls = tuple((function.name, *map(str, function.args)) for function in functions)
    return Parsed(sides[0], sides[1] if is_equality else None, tuple(dict.fromkeys(names)), calls)


def _is_closed_form(parsed: Parsed, unknown: Any, variable: Any, given: Mapping[str, Any]) -> bool:
    """Whether an expression is the series itself, and not something that equals 0."""
    letters = {*parsed.names} - given.keys()
    if parsed.right is not None or parsed.functions or str(unknown) in letters:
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


def _as_definition(system: Sequence[Parsed], unknown: Any) -> Parsed:
    """Put a new letter on the left of the first expression."""
    taken, first = {name for each in system for name in each.names}, system[0]
    wanted = [] if unknown is None else [str(unknown)]
    name = next(name for name in [*wanted, *"yYFGH", "y_0", "gf"] if name not in taken)
    return first._replace(left=sympy.Symbol(name), right=first.left, names=(name, *first.names))


def _require_same_arguments(system: Sequence[Parsed]) -> None:
    """A(z) may be short for A(z, u), but A(z, v) is another series."""
    longest: dict[str, tuple[str, ...]] = {}
    for call in sorted((c for each in system for c in each.functions), key=len, reverse=True):
        if (other := longest.setdefault(call[0], call))[: len(call)] != call:
            raise ValueError(
                f"the equation is not algebraic: it has both {written(other)} and {written(call)}"
            )


def _require_no_stray_index(parameters: set[str], unknowns: Sequence[str]) -> None:
    stems = {name.partition("_")[0] for name in unknowns if "_" in name}
    if strays := [name for name in parameters if "_" in name and name.partition("_")[0] in stems]:
        raise ValueError(f"{min(strays)} has no equation: add one, or call a parameter otherwise")


def _require_no_composition(
    system: Sequence[Parsed], unknowns: Sequence[str], z: str, known: set[str], is_oeis: bool
) -> None:
    """Before a bracket, a name is a factor only if it is known to be one."""
    whole = system[0]._replace(uses=sum((each.uses for each in system), ()))
    calls = [call for each in system for call in each.functions]
    # The OEIS writes * for each product with a series, and a capital for a series.
    functions = {*unknowns} if is_oeis else {call[0] for call in calls}
    if applied := (whole.before("term") | (whole.before("sum") & functions)) & {*unknowns}:
        raise ValueError(
            f"the equation is not algebraic as it is written: {min(applied)} is taken at "
            f"something other than {z}; for a product, write *"
        )
    known = known | {z, *unknowns, *(name for call in calls for name in call[1:])}
    if is_oeis and (series := {name for name, _ in whole.uses if name.isupper()} - known):
        raise ValueError(_NO_FORMULA.format(min(series)))
    if unsure := (whole.before("term") | whole.before("sum") - whole.before("") - {*"uvw"}) - known:
        name = min(unsure)
        raise ValueError(f"{name} may be a function: write out its formula, or {name}*(...)")
