"""The singularities of one series that are nearest to 0, with its expansion at each.

They are among the roots of the discriminant and of the leading coefficient. The series is followed
to each of those in turn, and then round it until its value comes back. The Fourier transform of the
values on the way gives the coefficients of the powers of 1 - z/place.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from flint import acb, acb_poly, arb

from holobij._base.progress import shown
from holobij.holonomic.algebraic_numbers import Algebraic, in_last_letter
from holobij.holonomic.arithmetic import flint_fraction, rows_of, to_flint
from holobij.holonomic.branches import Branch
from holobij.holonomic.continuation import Curve, UnsettledError

_SHRINKING = 8  # bits by which a circle round a place is smaller than the way to the next one


class Singularity(NamedTuple):
    place: Algebraic
    terms: dict[Fraction, Any]  # by power of 1 - z/place, rising, without those of a polynomial

    @property
    def power(self) -> Fraction:
        return next(iter(self.terms))


def dominant_singularities(branch: Branch, bits: int) -> list[Singularity]:
    """A polynomial has none. FLINT must be working with well over this many bits."""
    search = _Search(branch, bits)
    for circle in search.circles():
        expansions = map(search.singularity, shown("Finding the singularities", circle))
        if found := [singularity for singularity in expansions if singularity]:
            return found
    if branch.factor.degree() > 1:  # only a polynomial has no singularity
        raise UnsettledError
    return []


def order_at(polynomial: Any, factor: Any) -> int:
    """How often an irreducible factor divides a polynomial that is not 0."""
    order = 0
    while not polynomial % factor:
        polynomial, order = polynomial // factor, order + 1
    return order


class _Search:
    def __init__(self, branch: Branch, bits: int) -> None:
        polynomial = to_flint(branch.factor)
        self._rows, self._bits = rows_of(polynomial), bits
        suspect = in_last_letter(polynomial.discriminant(0)) * self._rows[-1]
        factors = [factor for factor, _ in suspect.factor()[1] if factor[0]]
        places = [Algebraic(f, root.mid()) for f in factors for root, _ in f.complex_roots()]
        self._places = sorted(places, key=lambda place: abs(place.value).mid())
        self._curve = Curve(self._rows, [place.value for place in places], min(bits // 16, 64))
        self._terms = list(map(flint_fraction, branch.terms(len(branch.start) + bits // 8)))

    def circles(self) -> Iterator[list[Algebraic]]:
        """The places by their distance from 0."""
        circle: list[Algebraic] = []
        for place in self._places:
            if circle and abs(place.value / circle[0].value) > 1 + arb(2) ** -self._bits:
                yield circle
                circle = []
            circle.append(place)
        yield circle

    def singularity(self, place: Algebraic) -> Singularity | None:
        """None if the series is regular there. It must be so everywhere nearer to 0."""
        center, curve = place.value, self._curve
        others = (other.value for other in self._places if other is not place)
        gap = min([arb(1), *(abs(other / center - 1).mid() for other in others)])
        radius, bound = self._radius_and_bound(place, gap)
        # The way keeps within the disc of convergence, and off the ray, where other places may be.
        aside = center * (1 - gap / 2 * acb(0, 0.6).exp())
        point = curve.moved(curve.start(self._terms, aside), aside)
        point = first = curve.moved(point, center * (1 - radius))

        poles = order_at(self._rows[-1], place.polynomial)  # no power is below minus this
        steps, values = self._bits // _SHRINKING + poles, list[Any]()
        for turns in range(1, len(self._rows)):
            for step in range(1, steps + 1):
                values.append(point.y)
                turned = (acb(2 * (step % steps)) / steps).exp_pi_i()
                point = curve.moved(point, center * (1 - radius * turned))
            if curve.is_same_root(first, point):
                if turns == 1 and not (poles and abs(first.y) > bound):
                    return None
                return Singularity(place, self._expansion(values, turns, poles, radius))
        raise UnsettledError

    def _radius_and_bound(self, place: Algebraic, gap: Any) -> tuple[Any, Any]:
        """A small radius, within which a root is below the bound only if it stays finite.

        By Rouché's theorem, no root has that modulus while one term of P outweighs the rest there.
        """
        radius = gap / 2**_SHRINKING
        top = max(k for k, row in enumerate(self._rows) if row % place.polynomial)
        if top == len(self._rows) - 1:
            return radius, None
        rows = [acb_poly(row)(acb_poly([place.value, place.value])) for row in self._rows]
        sizes = (abs(rows[k][0] / rows[top][0]).upper().root(top - k) for k in range(top))
        bound = 4 * sum(sizes, arb(1))
        for _ in range(self._bits // _SHRINKING):
            moves = (abs(c) * radius**j * bound**k for k, j, c in _entries(rows) if j or k != top)
            if sum(moves) < abs(rows[top][0]) * bound**top:
                return radius, bound
            radius /= 2**_SHRINKING
        raise UnsettledError

    def _expansion(self, values: Sequence[Any], turns: int, poles: int, radius: Any) -> Any:
        noise = max(abs(value).mid() for value in values) * arb(2) ** (-self._bits // 2)
        transform, terms = acb.dft(values), {}
        for index in range(-poles * turns, len(values) - poles * turns):
            power, size = Fraction(index, turns), transform[index] / len(values)
            if (index < 0 or index % turns) and abs(size) > noise:
                terms[power] = (size / radius ** (arb(index) / turns)).mid()
        if not terms:
            raise UnsettledError
        return terms


def _entries(rows: Sequence[Any]) -> Iterator[tuple[int, int, Any]]:
    return ((k, j, c) for k, row in enumerate(rows) for j, c in enumerate(row.coeffs()))
