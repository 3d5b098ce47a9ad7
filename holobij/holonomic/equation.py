"""From what a user gives to a `System`, with each letter's role settled."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from fractions import Fraction
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from holobij.holonomic.expansion import expand, expanded, exponent_of, without_floats
from holobij.holonomic.parser import Parsed, parse
from holobij.holonomic.roles import USUAL_VARIABLES, roles_in_one, roles_in_several, written
from holobij.holonomic.statements import Statements, statements_of
from holobij.holonomic.system import MAX_UNKNOWNS, System, system_of, within_the_limits
from holobij.holonomic.tokens import require_no_words, tokenize
from holobij.support.text import brief

MAX_LENGTH = 5000


def read_system(
    equation: Any, unknown: Any, variable: Any, values: Mapping[Any, Any], marks: Iterable[str] = ()
) -> System:
    """Read one equation, several, or a closed form. `marks` are known to be parameters."""
    given = {str(name): exact(value) for name, value in values.items()}
    known = {*given, *marks}
    if isinstance(equation, str):
        found = statements_of(equation)
        unknown, variable = unknown or found.unknown, variable or found.variable
        parsed = _from_text(found, unknown, variable, known)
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
    _require_no_composition(parsed, unknowns, z, known)
    if fixed := given.keys() & {*unknowns, z}:
        raise ValueError(f"only a parameter can be given a value, not {min(fixed)}")

    def letters(names: Iterable[str]) -> list[Any]:
        return [symbols.get(name, sympy.Symbol(name)) for name in names]

    with sympy.evaluate(False):
        chosen = {symbols[name]: value for name, value in given.items()}
        sides = [(each.left.xreplace(chosen), each.right.xreplace(chosen)) for each in parsed]
    left = {symbol.name for pair in sides for side in pair for symbol in side.free_symbols}
    parameters = letters(sorted(left - {*unknowns, z}))
    is_oeis = isinstance(equation, str) and found.is_oeis
    if is_oeis and (capitals := {u.name for u in parameters if u.name.isupper()} - known):
        raise _no_formula(min(capitals))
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
    if (parsed := parse(text, tokenize(short(text)))).right is not None or parsed.functions:
        raise ValueError(f"{brief(text)} is no number or formula in parameters")
    system, roots = system_of([(parsed.left, sympy.S.Zero)], [], None, []), dict[Any, Any]()
    for root in system.roots:
        if not (base := expanded(root.base).xreplace(roots)).is_positive:
            raise ValueError(f"{brief(text)} has a root of something other than a positive number")
        roots[root.symbol] = sympy.root(base, root.degree)
    return expanded(system.equations[0][0]).xreplace(roots)


def _from_text(found: Statements, unknown: Any, variable: Any, known: set[str]) -> list[Parsed]:
    texts = [text.strip() for text in found.equations] if found.equations[1:] else found.equations
    given = known | {str(name) for name in (unknown, variable) if name}
    words, scanned = found.words | {name for name in given if name.isalpha() and name[1:]}, []
    for text in texts:
        with _placed(text, texts):
            scanned.append((text, tokenize(text, words)))
    require_no_words(scanned, given)
    parsed = []
    for text, tokens in scanned:
        with _placed(text, texts):
            parsed.append(parse(text, tokens))
    if found.is_oeis:  # which writes * for each product with a letter
        parsed = [each._replace(applied=each.before_brackets) for each in parsed]
    if found.is_formula:
        defined = {name for each in parsed[1:] for name in each.names}
        used = {call[0] for call in parsed[0].functions} | parsed[0].applied
        used |= {name for name in parsed[0].names if name.isupper()}
        if lacking := used - defined - {*USUAL_VARIABLES}:
            raise _no_formula(min(lacking))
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


@contextmanager
def _placed(text: str, texts: Sequence[str]) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise ValueError(f"in {brief(text)}: {error}" if texts[1:] else str(error)) from None


def _no_formula(name: str) -> ValueError:
    return ValueError(f'{name} has no formula: add ", where {name}(x) = ..."')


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


def _require_no_composition(
    system: Sequence[Parsed], unknowns: Sequence[str], z: str, known: set[str]
) -> None:
    """Before a bracket, a name is a factor only if it is known to be one."""
    functions = {call[0] for each in system for call in each.functions}
    factors = {*"uvw", z, *known, *(name for each in system for name in each.bare)}
    factors.update(*(call[1:] for each in system for call in each.functions))
    for each in system:
        if applied := (each.applied | (each.before_brackets & functions)) & {*unknowns}:
            raise ValueError(
                f"the equation is not algebraic as it is written: {min(applied)} is taken at "
                f"something other than {z}; for a product, write *"
            )
        if unsure := each.before_brackets - factors - {*unknowns}:
            name = min(unsure)
            raise ValueError(f"{name} may be a function: write out its formula, or {name}*(...)")
