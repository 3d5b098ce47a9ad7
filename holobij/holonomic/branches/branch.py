"""The power series that solve a polynomial equation, by substitution and Newton iteration.

If y = c + z w solves Q(y, z) = 0, then c is a root of Q(y, 0), and w solves Q(c + z w, z) = 0.
Once a root is simple, all later ones are, and exactly one series goes on from there.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count
from typing import Any, NamedTuple

import sympy

from holobij.holonomic.branches.resultants import factors_over
from holobij.holonomic.branches.series import TruncatedSeries
from holobij.holonomic.operators.arithmetic import field_of, horner
from holobij.holonomic.reading.expansion import radicals_in
from holobij.holonomic.reading.system import letters_of


@dataclass(frozen=True)
class Branch:
    """One series: the irreducible factor that it solves, and the terms that single it out."""

    factor: Any
    start: tuple[Any, ...]
    domain: Any  # the field of the terms

    def terms(self, length: int) -> list[Any]:
        """Solve for the first terms. Those after the start come by Newton iteration."""
        equation, zero = _with_coefficients_in(self.factor, self.domain), self.domain.zero
        for term in self.start:
            equation = _substituted(equation, term)
        rest: list[Any] = []
        while (known := len(rest)) < (wanted := length - len(self.start)):
            end = min(max(2 * known, 1), wanted)
            rows = [
                TruncatedSeries(self.domain, [equation.get((i, j), zero) for j in range(end)])
                for i in range(equation.degree() + 1)
            ]
            guess = TruncatedSeries(self.domain, rest + [zero] * (end - known))
            slope = horner([row.scaled(i) for i, row in enumerate(rows) if i], guess)
            step = horner(rows, guess) / slope.cut(end - known)
            rest += (-step).between(known, end)
        return [*self.start, *rest][:length]

    def expressions(self, length: int) -> list[Any]:
        """The first terms, as sympy expressions."""
        return list(map(self.domain.to_sympy, self.terms(length)))

    def starts_with(self, terms: Sequence[Any]) -> bool:
        return first_difference(self.expressions(len(terms)), terms) is None

    def renamed(self, unknown: Any, variable: Any) -> "Branch":
        symbols = (unknown, variable, *letters_of(self.factor).parameters)
        if len({symbol.name for symbol in symbols}) < len(symbols):
            raise ValueError("the unknown, the variable and each mark need a letter of their own")
        return replace(self, factor=self.factor.ring.clone(symbols=symbols)(dict(self.factor)))


class SeriesRoots(NamedTuple):
    """The power series that solve a polynomial."""

    branches: list[Branch]
    irrational: list[tuple[tuple[Any, ...], Any]]  # a start, and the polynomial of the next term
    domain: Any

    def starting_with(self, terms: Sequence[Any]) -> "SeriesRoots":
        wanted = [_element(term, self.domain) for term in terms]

        def fits(branch: Branch) -> bool:
            """Over algebraic numbers, sympy has several forms of one rational function."""
            return not any(a - b for a, b in zip(branch.terms(len(wanted)), wanted, strict=True))

        return SeriesRoots(
            list(filter(fits, self.branches)),
            [entry for entry in self.irrational if list(entry[0][: len(wanted)]) == wanted],
            self.domain,
        )

    def __str__(self) -> str:
        """List the series, each by enough terms to tell it from the others."""
        for length in count(max((len(branch.start) for branch in self.branches), default=0)):
            starts = [tuple(branch.terms(length)) for branch in self.branches]
            if len(set(starts)) == len(starts):
                break
        texts = sorted([str(self.domain.to_sympy(term)) for term in start] for start in starts)
        for start, factor in self.irrational:
            known, polynomial = (
                [str(self.domain.to_sympy(term)) for term in start],
                factor.as_expr(),
            )
            if factor.degree() == 2:
                texts += [
                    [*known, str(root)] for root in sympy.roots(polynomial, factor.ring.symbols[0])
                ]
            else:
                texts.append([*known, f"a root of {polynomial}"])
        return ", ".join(f"[{', '.join(terms)}]" for terms in texts)


def first_difference(left: Sequence[Any], right: Sequence[Any]) -> int | None:
    """The first index at which two lists of sympy's terms have different values."""
    pairs = enumerate(zip(left, right, strict=True))
    return next((k for k, (a, b) in pairs if a != b and sympy.cancel(a - b, extension=True)), None)


def single_out(polynomial: Any, first_terms: Sequence[Any]) -> Branch | str:
    """The one root with these first terms. If several have them, a message that lists those."""
    y, z, parameters = letters_of(polynomial)
    roots = roots_of(polynomial, first_terms)
    if not roots.branches and not roots.irrational:
        hint = "; unknown= and variable=, or --unknown and --variable, choose other letters"
        raise ValueError(
            f"no power series in {z} solves the equation for {y.name}" + hint * bool(parameters)
        )
    fitting = roots.starting_with(first_terms)
    if len(fitting.branches) == 1 and not fitting.irrational:
        return fitting.branches[0]
    if fitting.branches or fitting.irrational:
        problem = f"several power series in {z} solve the equation for {y.name}"
        return f"{problem}, so give its first terms. The choices: {fitting}"
    problem = f"no power series that solves the equation starts with {list(first_terms)}"
    raise ValueError(f"{problem}. The choices: {roots}")


def roots_of(polynomial: Any, first_terms: Sequence[Any]) -> SeriesRoots:
    """The first terms only choose the number field."""
    numbers = _irrational_numbers(first_terms)
    roots = SeriesRoots([], [], domain := field_of(numbers, letters_of(polynomial).parameters))
    ground = domain.domain if domain.is_Composite else domain
    if polynomial.ring.domain == sympy.ZZ:
        factors = list(factors_over(polynomial, ground))
    else:  # a factor that was found before, with irrational coefficients
        if ground != sympy.QQ:
            polynomial = polynomial.set_ring(polynomial.ring.clone(domain=ground))
        factors = [factor for factor, _ in polynomial.factor_list()[1]]
    for factor in factors:
        for start, root in _starts(_with_coefficients_in(factor, roots.domain)):
            if root is None:
                roots.branches.append(Branch(factor, start, roots.domain))
            else:
                roots.irrational.append((start, root))
    return roots


def root_with(polynomial: Any, terms: Callable[[int], Sequence[Any]]) -> Branch:
    """The root that is known to have these terms. It asks for more until one root is left."""
    length = 4
    while isinstance(found := single_out(polynomial, terms(length)), str):
        length *= 2
    return found


def _starts(equation: Any) -> Iterator[tuple[tuple[Any, ...], Any]]:
    """Yield the start of each series, and the polynomial of its next term if that is irrational."""
    pending: list[tuple[tuple[Any, ...], Any]] = [((), equation)]
    while pending:
        start, equation = pending.pop()
        at_zero = equation.coeff_wrt(1, 0).drop(1)
        for factor, multiplicity in at_zero.factor_list()[1]:
            if factor.degree() > 1:
                if multiplicity == 1 or _extends(equation, factor):
                    yield start, factor
                continue
            root = -factor.get((0,), equation.ring.domain.zero) / factor[1,]
            if multiplicity == 1:
                yield (*start, root), None
            else:
                pending.append(((*start, root), _substituted(equation, root)))


def _extends(equation: Any, factor: Any) -> bool:
    """Whether a repeated irrational root starts a power series. With parameters, assume so."""
    if equation.ring.domain != sympy.QQ:
        return True
    root = sympy.CRootOf(factor.as_expr(), 0)
    field = sympy.QQ.algebraic_field(root)
    lifted = equation.set_ring(equation.ring.clone(domain=field))
    return any(True for _ in _starts(_substituted(lifted, field.from_sympy(root))))


def _substituted(equation: Any, term: Any) -> Any:
    """Substitute term + z y for y, and divide by z as often as possible."""
    y, z = equation.ring.gens
    rows = [equation.coeff_wrt(y, power) for power in range(equation.degree() + 1)]
    shifted = horner(rows, z * y + equation.ring.ground_new(term))
    lowest = min(key[1] for key in shifted)
    return shifted.new([((i, j - lowest), c) for (i, j), c in shifted.items()])


def _with_coefficients_in(polynomial: Any, domain: Any) -> Any:
    """Move the parameters into the coefficients."""
    ring = sympy.ring(letters_of(polynomial)[:2], domain)[0]
    if not domain.is_Composite:
        return polynomial.set_ring(ring)
    own, parts = domain.field.ring, defaultdict[Any, Any](dict)
    for (i, j, *others), number in polynomial.items():
        parts[i, j][tuple(others)] = own.domain.convert(number, polynomial.ring.domain)
    return ring({key: domain.field(own(part)) for key, part in parts.items()})


def _irrational_numbers(terms: Sequence[Any]) -> list[Any]:
    numbers = (n for term in terms for n in ([term] if term.is_number else radicals_in(term)))
    irrational = [number for number in dict.fromkeys(numbers) if not number.is_Rational]
    if not all(term.is_algebraic for term in irrational):
        raise ValueError(f"no algebraic series starts with {list(terms)}")
    return irrational


def _element(term: Any, domain: Any) -> Any:
    by_name = {symbol.name: symbol for symbol in (domain.symbols if domain.is_Composite else ())}
    try:
        return domain.from_sympy(term.xreplace({s: by_name[s.name] for s in term.free_symbols}))
    except (KeyError, ValueError, sympy.CoercionFailed):
        raise ValueError(f"the term {term} is not a rational function of the parameters") from None
