"""Eliminating all but one unknown from polynomial relations, by resultants.

A resultant vanishes wherever its two polynomials do. It is factored at once, and each factor that
may vanish at the solution becomes a separate case. That keeps the polynomials small.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import count
from math import comb, prod
from typing import Any, TypeAlias

from holobij._base.progress import shown
from holobij.holonomic.operators.arithmetic import factor_list, flint_factors, to_flint
from holobij.holonomic.operators.relations import primitive

MAX_WORK = 2 * 10**7  # of one resultant, which Ctrl-C cannot cut short; it takes seconds at most
_MOST_CASES = 1000

FactorFilter: TypeAlias = Callable[[list[Any]], list[Any]]  # keeps at least the factors that vanish


class UndeterminedError(ValueError):
    """Some case leaves the wanted unknown with no equation."""


def eliminants(
    relations: Sequence[Any], wanted: int, unknowns: int, may_vanish: FactorFilter
) -> list[Any]:
    """Irreducible polynomials in one unknown, of which one vanishes at each solution.

    The relations are FLINT's, and their first letters are the unknowns.
    """
    found: list[Any] = []
    cases: list[tuple[list[Any], list[Any]]] = [([], list(relations))]
    for _ in range(_MOST_CASES * unknowns):
        if not cases:
            return found
        settled, pending = cases.pop()
        if pending:
            factors = may_vanish(
                [f for f, _ in flint_factors(pending[0])[1] if _letters(f, unknowns)]
            )
            if not pending[0] or any(factor in settled for factor in factors):
                cases.append((settled, pending[1:]))
            else:
                cases += (([*settled, factor], pending[1:]) for factor in factors)
        elif alone := [f for f in settled if _letters(f, unknowns) == [wanted]]:
            if len(alone) == 1 and alone[0] not in found:  # two have no root in common
                found.append(alone[0])
        else:
            cases.append(_eliminated_once(settled, wanted, unknowns))
    raise ValueError("the system is past the limit: it splits into too many cases")


def factors_over(polynomial: Any, field: Any) -> Iterator[Any]:
    """The irreducible factors with y, of a sympy polynomial with integer coefficients.

    Over algebraic numbers this is Trager's method. sympy's own never ends on a polynomial in y - z.
    """
    for factor, _ in factor_list(polynomial)[1]:
        if factor.degree() > 0:
            yield from _split(factor, field) if field.is_AlgebraicField else [factor]


def _split(irreducible: Any, field: Any) -> Iterator[Any]:
    own, ring = to_flint(irreducible), irreducible.ring.clone(domain=field)
    y, *others, t = own.context().append_gens("t").gens()
    modulus = sum((c * t**k for k, c in enumerate(primitive(field.mod.to_list())[::-1])), 0 * t)
    for shift in count(1):
        moved = own.compose(y + shift * t, *others, ctx=t.context())
        if _work(modulus, moved, ring.ngens) > MAX_WORK // 10:  # factoring it is the slow part
            raise ValueError("the equation is past the limit for a series with irrational terms")
        norms = flint_factors(modulus.resultant(moved, ring.ngens))[1]
        if all(power == 1 for _, power in norms):
            break
    whole, y = irreducible.set_ring(ring), ring.gens[0]
    for norm, _ in norms:
        part = ring({tuple(map(int, powers[:-1])): int(c) for powers, c in norm.terms()})
        yield whole.gcd(part.compose(y, y - shift * ring.ground_new(field.unit)) % whole).monic()


def _letters(polynomial: Any, unknowns: int) -> list[int]:
    return [letter for letter, degree in enumerate(polynomial.degrees()[:unknowns]) if degree > 0]


def _eliminated_once(relations: list[Any], wanted: int, unknowns: int) -> tuple[Any, Any]:
    """Eliminate the letter that costs least. Return the untouched relations, and the new ones."""

    def plans() -> Iterator[tuple[int, int, Any, list[Any]]]:
        for letter in range(unknowns):
            having = [f for f in relations if letter != wanted and f.degrees()[letter] > 0]
            for pivot in having:
                others = [f for f in having if f is not pivot]
                yield sum(_work(pivot, f, letter) for f in others), letter, pivot, others

    if (plan := min(plans(), key=lambda plan: plan[0], default=None)) is None:
        raise UndeterminedError
    _, letter, pivot, others = plan
    if any(_work(pivot, other, letter) > MAX_WORK for other in others):
        raise ValueError(
            "the system is past the limit: its polynomials grow too large as the unknowns are "
            "eliminated"
        )
    new = [pivot.resultant(other, letter) for other in shown("Eliminating", others)]
    return [f for f in relations if f.degrees()[letter] <= 0], new


def _work(left: Any, right: Any, letter: int) -> int:
    """A bound on the terms of a resultant, times the entries of Sylvester's matrix."""
    m, n = int(left.degrees()[letter]), int(right.degrees()[letter])
    pairs = enumerate(zip(left.degrees(), right.degrees(), strict=True))
    degrees = [int(n * a + m * b) for k, (a, b) in pairs if k != letter and (a or b)]
    total = int(n * left.total_degree() + m * right.total_degree()) - m * n
    by_terms = comb(len(left) + n - 1, n) * comb(len(right) + m - 1, m)
    terms = min(prod(d + 1 for d in degrees), comb(total + len(degrees), total), by_terms)
    return terms * (m + n) ** 2
