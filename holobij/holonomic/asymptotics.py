"""How fast the terms of an algebraic series grow."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

import sympy
from flint import arb, ctx

from holobij._base.arguments import natural
from holobij._base.progress import shown
from holobij.holonomic.branches.branch import Branch
from holobij.holonomic.branches.solving import specialized
from holobij.holonomic.operators.arithmetic import PRECISION, flint_fraction, to_flint
from holobij.holonomic.operators.printing import as_latex, as_text
from holobij.holonomic.reading.system import letters_of
from holobij.holonomic.singularities.algebraic_numbers import PrecisionError
from holobij.holonomic.singularities.dominant import Singularity, dominant_singularities
from holobij.holonomic.singularities.leading_terms import LeadingTerms, real
from holobij.holonomic.singularities.moments import NoMomentsError, mean_and_variance
from holobij.pickling import public, stored_by_fields

_LEAST_BITS, _MOST_BITS = 256, 2048
_LENGTHS = [1 << power for power in range(6, 16)]
_MOST_BITS_OF_TERMS = 1 << 26
_CORRECTIONS = 6  # powers past the first that the comparison with the terms uses
_AGREEMENT = 1e-6
_MOST_DIGITS_OF_N = 20


@public
@stored_by_fields()
@dataclass(frozen=True, repr=False)
class Asymptotics:
    """a(n) ~ constant * growth^n * n^exponent. `AlgebraicSeries.asymptotics` makes it.

    The values are sympy's. They are exact, unless that would take a polynomial of high degree.

    Attributes
    ----------
    constant : sympy.Expr or tuple
        With a period, it is a tuple that has the constant for each residue of n. The terms are
        0, or of a lower order, where their constant is 0.
    growth, exponent : sympy.Expr
        A positive number, and a fraction.
    period : int
        The number of constants.
    mean, variance : dict
        For each parameter by name, taken as a mark: its mean and its variance, divided by n, as n
        grows.

    Examples
    --------
    >>> import holobij as hb
    >>> found = hb.holonomic.derive("y = 1 + z*y^2").asymptotics()
    >>> found.constant, found.growth, found.exponent, found.period
    (1/sqrt(pi), 4, -3/2, 1)
    """

    constant: Any
    growth: Any
    exponent: Any
    period: int
    mean: Mapping[str, Any] = field(default_factory=dict)
    variance: Mapping[str, Any] = field(default_factory=dict)

    @property
    def constants(self) -> tuple[Any, ...]:
        """The constant for each residue, as a tuple even where there is no period."""
        return self.constant if self.period > 1 else (self.constant,)

    def estimate(self, n: int) -> Any:
        """Return the value of the formula.

        Parameters
        ----------
        n : int
            The index of a term, from 1 and below 10^20.

        Returns
        -------
        sympy.Float
            It does not overflow, as a Python float would.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.holonomic.derive("y = 1 + z*y^2").asymptotics().estimate(1000)
        2.04840766193405e+597
        """
        if (n := natural(n, "n", minimum=1)) >= 10**_MOST_DIGITS_OF_N:
            raise ValueError(f"n must be below 10^{_MOST_DIGITS_OF_N}")
        parts = self.constants[n % self.period], self.growth, sympy.Integer(n)
        with PRECISION:
            constant, growth, size = (part.evalf(20 + len(str(n))) for part in parts)
            return sympy.Float(constant * growth**n * size**self.exponent, 15)

    def latex(self) -> str:
        r"""Write the formula as LaTeX.

        Returns
        -------
        str
            It has no `$` around it. A root that has no radicals is written in decimals.

        Examples
        --------
        >>> import holobij as hb
        >>> print(hb.holonomic.derive("y = 1 + z*y^2").asymptotics().latex())
        a_{n} \sim \frac{1}{\sqrt{\pi}} \cdot 4^{n} \cdot n^{-3/2}
        """
        cases = []
        for residue, constant in enumerate(self.constants):
            shape = self._factors(constant, _in_latex, r"\left({}\right)", "n^{{{}}}", "{n}")
            product = r" \cdot ".join(shape)
            case = rf"a_{{n}} \sim {product}" if constant else f"a_{{n}} = o({product})"
            condition = rf" \quad (n \equiv {residue} \bmod {self.period})"
            cases.append(case + condition * (self.period > 1))
        for mark in self.mean:
            letter = as_latex(sympy.Symbol(mark))
            for name, rates in ("E", self.mean), ("Var", self.variance):
                rate = _in_latex(rates[mark])
                cases.append(rf"\operatorname{{{name}}}_{{n}}({letter}) / n \to {rate}")
        return r", \qquad ".join(cases)

    def __hash__(self) -> int:
        return hash((self.constant, self.growth, self.exponent, frozenset(self.mean.items())))

    def __repr__(self) -> str:
        lines = []
        for residue, constant in enumerate(self.constants):
            product = " * ".join(self._factors(constant, _in_text, "({})", "n^({})", "n"))
            line = f"a(n) ~ {product}" if constant else f"a(n) = o({product})"
            lines.append(line + f" for n = {residue} mod {self.period}" * (self.period > 1))
        for mark in self.mean:
            mean, variance = _in_text(self.mean[mark]), _in_text(self.variance[mark])
            lines.append(f"{mark} has mean {mean} and variance {variance}, for each unit of n")
        return "\n".join(lines)

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"

    def _factors(self, constant: Any, write: Any, brackets: str, power: str, n: str) -> list[str]:
        first = brackets.format(write(constant)) if constant.is_Add else write(constant)
        is_plain = write(self.growth).replace(".", "").isdecimal()
        base = write(self.growth) if is_plain else brackets.format(write(self.growth))
        factors = [
            first * (constant not in (0, 1)),
            f"{base}^{n}" * (self.growth != 1),
            power.format(self.exponent) * bool(self.exponent),
        ]
        return list(filter(None, factors)) or ["1"]


def asymptotics_of(branch: Branch) -> Asymptotics:
    """Each parameter is a mark, so the terms are taken where it is 1."""
    marks = [letter.name for letter in letters_of(branch.factor).parameters]
    plain = specialized(branch, dict.fromkeys(marks, sympy.S.One))
    if plain.domain != sympy.QQ or not branch.factor.ring.domain.is_ZZ:
        raise ValueError("asymptotics are found only for a series with rational terms")
    bits = _LEAST_BITS + 2 * int(plain.factor.max_norm()).bit_length()
    while True:
        try:
            with PRECISION, ctx.workprec(2 * bits):
                return _at_this_precision(branch, plain, marks, bits)
        except PrecisionError:
            if bits >= _MOST_BITS:
                raise ValueError(f"{bits:,} bits do not settle the dominant singularity") from None
            bits *= 2


def _at_this_precision(branch: Branch, plain: Branch, marks: list[str], bits: int) -> Asymptotics:
    if not (dominant := dominant_singularities(plain, bits)):
        raise ValueError("the series is a polynomial, so its terms are 0 in the end")
    leading = LeadingTerms(to_flint(plain.factor), dominant)
    _confirm(plain, dominant, leading)
    constants, exponent = leading.exact_constants(), sympy.Rational(leading.exponent)
    constant = constants if leading.period > 1 else constants[0]
    found = Asymptotics(constant, leading.exact_growth(), exponent, leading.period)

    def usual_size(size: int) -> int:
        return next(
            n for n in range(size, size - leading.period, -1) if constants[n % found.period]
        )

    mean, variance, places = {}, {}, [each.place for each in dominant]
    for mark in marks:
        marked = specialized(branch, dict.fromkeys(set(marks) - {mark}, sympy.S.One))
        try:
            if not letters_of(marked.factor).parameters:
                raise NoMomentsError("it drops out when the other marks are 1")
            mean[mark], variance[mark] = mean_and_variance(marked, plain, places, usual_size)
        except NoMomentsError as reason:
            raise ValueError(
                f"the mean and the variance of {mark} are not settled, since {reason}; with the "
                f"value 1 for {mark}, derive gives the rest"
            ) from None
    return replace(found, mean=mean, variance=variance)


def _confirm(branch: Branch, dominant: Sequence[Singularity], leading: LeadingTerms) -> None:
    """Compare with exact terms at each residue, less what the expansions add to the formula."""
    largest, exponent = max(abs(c).mid() for c in leading.constants), real(leading.exponent)
    for length in shown("Confirming the asymptotics", _LENGTHS):
        if length < 2 * leading.period:
            continue
        terms = list(map(flint_fraction, branch.terms(length)))

        def agrees(n: int, terms: list[Any] = terms) -> bool:
            rest = sum(_correction(each, leading.power, n) for each in dominant)
            share = (arb(terms[n]) - rest) / (leading.growth**n * arb(n) ** exponent)
            return bool(abs(share - leading.constants[n % leading.period]) < _AGREEMENT * largest)

        if all(map(agrees, range(length - max(leading.period, 4), length))):
            return
        if sum(term.height_bits() for term in terms) > _MOST_BITS_OF_TERMS:
            break
    raise ValueError(
        f"the first {length:,} terms do not confirm the asymptotics, as when a second singularity "
        "is almost as near to 0"
    )


def _correction(singularity: Singularity, first: Fraction, n: int) -> Any:
    """What one singularity adds to the n-th term, beyond its part of the formula."""
    total = arb(0)
    for power, coefficient in singularity.terms.items():
        if power <= first + _CORRECTIONS:
            own = (n - real(power)).gamma() * arb(n + 1).rgamma()
            if power == first:
                own -= arb(n) ** real(-power - 1)
            total += coefficient * own * real(-power).rgamma()
    return total / singularity.place.value**n


def _readable(value: Any) -> Any:
    with PRECISION:
        return value.evalf(12) if value.has(sympy.CRootOf, sympy.Float) else value


def _in_text(value: Any) -> str:
    return as_text(_readable(value), None)


def _in_latex(value: Any) -> str:
    return as_latex(_readable(value), None)
