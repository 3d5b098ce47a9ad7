"""The dominant singularities of a series, with its Puiseux expansion at each.

They are among the roots of the discriminant and of the leading coefficient. The series is continued
analytically to each of those in turn, and then round it until its value comes back. The Fourier
transform of the values on the way gives the coefficients of the powers of 1 - z/place.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from flint import acb, acb_poly, arb, ctx

from holobij._base.progress import shown
from holobij.holonomic.branches.branch import Branch
from holobij.holonomic.operators.arithmetic import flint_fraction, rows_of, to_flint
from holobij.holonomic.singularities.algebraic_numbers import (
    AlgebraicNumber,
    PrecisionError,
    in_last_letter,
)

_SHRINKING = 8  # a circle round a place is 2^8 times smaller than the gap to the next


class Singularity(NamedTuple):
    place: AlgebraicNumber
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
        raise PrecisionError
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
        critical = in_last_letter(polynomial.discriminant(0)) * self._rows[-1]
        factors = [factor for factor, _ in critical.factor()[1] if factor[0]]
        places = [AlgebraicNumber(f, root.mid()) for f in factors for root, _ in f.complex_roots()]
        self._places = sorted(places, key=lambda place: abs(place.value).mid())
        self._continuation = Continuation(
            self._rows, [place.value for place in places], min(bits // 16, 64)
        )
        self._terms = list(map(flint_fraction, branch.terms(len(branch.start) + bits // 8)))

    def circles(self) -> Iterator[list[AlgebraicNumber]]:
        """The places by their distance from 0."""
        circle: list[AlgebraicNumber] = []
        for place in self._places:
            if circle and abs(place.value / circle[0].value) > 1 + arb(2) ** -self._bits:
                yield circle
                circle = []
            circle.append(place)
        yield circle

    def singularity(self, place: AlgebraicNumber) -> Singularity | None:
        """None if the series is regular there. It must be so everywhere nearer to 0."""
        center, continuation = place.value, self._continuation
        others = (other.value for other in self._places if other is not place)
        gap = min([arb(1), *(abs(other / center - 1).mid() for other in others)])
        radius, bound = self._radius_and_bound(place, gap)
        # The path keeps within the disc of convergence, and off the ray, where other places may be.
        aside = center * (1 - gap / 2 * acb(0, 0.6).exp())
        point = continuation.moved(continuation.start(self._terms, aside), aside)
        point = first = continuation.moved(point, center * (1 - radius))

        poles = order_at(self._rows[-1], place.polynomial)  # no power is below minus this
        steps, values = self._bits // _SHRINKING + poles, list[Any]()
        for turns in range(1, len(self._rows)):
            for step in range(1, steps + 1):
                values.append(point.y)
                turned = (acb(2 * (step % steps)) / steps).exp_pi_i()
                point = continuation.moved(point, center * (1 - radius * turned))
            if continuation.is_same_root(first, point):
                if turns == 1 and not (poles and abs(first.y) > bound):
                    return None
                return Singularity(place, self._expansion(values, turns, poles, radius))
        raise PrecisionError

    def _radius_and_bound(self, place: AlgebraicNumber, gap: Any) -> tuple[Any, Any]:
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
        raise PrecisionError

    def _expansion(self, values: Sequence[Any], turns: int, poles: int, radius: Any) -> Any:
        noise = max(abs(value).mid() for value in values) * arb(2) ** (-self._bits // 2)
        transform, terms = acb.dft(values), {}
        for index in range(-poles * turns, len(values) - poles * turns):
            power, size = Fraction(index, turns), transform[index] / len(values)
            if (index < 0 or index % turns) and abs(size) > noise:
                terms[power] = (size / radius ** (arb(index) / turns)).mid()
        if not terms:
            raise PrecisionError
        return terms


def _entries(rows: Sequence[Any]) -> Iterator[tuple[int, int, Any]]:
    return ((k, j, c) for k, row in enumerate(rows) for j, c in enumerate(row.coeffs()))


_MOST_STEPS = 20_000
_MARGIN = 1000  # times nearer to a guess than any other root, for a root to be the one guessed


class Point(NamedTuple):
    z: Any
    y: Any


class Continuation:
    """Follows one root y(z) of P(y, z) through the plane, at FLINT's working precision."""

    def __init__(self, rows: Sequence[Any], obstacles: Sequence[Any], order: int) -> None:
        """rows[k] multiplies y^k. Roots meet, or leave for infinity, only at 0 and the obstacles.

        A step is predicted by a Taylor polynomial with `order` terms.
        """
        self._rows, self._order = list(map(acb_poly, rows)), order
        self._obstacles = [acb(0), *obstacles]

    def start(self, terms: Sequence[Any], toward: Any) -> Point:
        """A point of the power series with these first terms, close to 0."""
        nearest = min(abs(obstacle).mid() for obstacle in self._obstacles[1:])
        series, z = acb_poly([acb(term) for term in terms]), toward / abs(toward) * nearest
        for _ in range(ctx.prec // 8):
            z = (z / 8).mid()
            if point := self._root_near(z, series(z), 0):
                return point
        raise PrecisionError

    def moved(self, point: Point, target: Any) -> Point:
        """Go along a straight line. No step is over a quarter of the way to an obstacle."""
        target = target.mid()
        if len(self._rows) == 2:  # there is no other root to stray to
            return Point(target, (-self._rows[0](target) / self._rows[1](target)).mid())
        for _ in range(_MOST_STEPS):
            if point.z == target:
                return point
            reach = min(abs(point.z - obstacle).mid() for obstacle in self._obstacles) / 4
            way = target - point.z
            end = target if abs(way) < reach else (point.z + way / abs(way) * reach).mid()
            point = self._stepped(point, end)
        raise PrecisionError

    def is_same_root(self, first: Point, second: Point) -> bool:
        return bool(abs(first.y - second.y) * self._gamma(first) * _MARGIN < 1)

    def _stepped(self, point: Point, end: Any) -> Point:
        """Step to the end, halving the step until the predicted root is unambiguous."""
        way = end - point.z
        taylor = self._taylor(point, way)
        for halvings in range(12):
            share = arb(2) ** -halvings
            z = (point.z + way * share).mid() if halvings else end
            last_term = abs(taylor[self._order - 1]) * share ** (self._order - 1)
            if found := self._root_near(z, taylor(acb(share)), last_term):
                return found
        raise PrecisionError

    def _taylor(self, point: Point, way: Any) -> Any:
        """y(z + s way) in powers of s, by Newton iteration. It refines 1/P_y alongside."""
        line = acb_poly([point.z, way])
        rows = [row(line).truncate(self._order) for row in self._rows]
        y, known = acb_poly([point.y]), 1
        inverse = acb_poly([1 / self._at(point.z).derivative()(point.y)])
        while known < self._order:
            wanted, value, slope = min(2 * known, self._order), rows[-1], acb_poly([])
            for row in reversed(rows[:-1]):
                slope = (slope * y + value).truncate(known)
                value = (value * y + row).truncate(wanted)
            inverse = _midpoints((inverse * (2 - slope * inverse)).truncate(known))
            y, known = _midpoints((y - value * inverse).truncate(wanted)), wanted
        return y

    def _root_near(self, z: Any, guess: Any, doubt: Any) -> Point | None:
        """Refine a guess by Newton iteration. None if another root is too close to rule out."""
        polynomial, y = self._at(z), guess.mid()
        slope = polynomial.derivative()
        for _ in range(ctx.prec.bit_length()):
            y = (y - polynomial(y) / slope(y)).mid()
        error = abs(y - guess) + doubt + abs(polynomial(y) / slope(y))
        return Point(z, y) if error * self._gamma(Point(z, y)) * _MARGIN < 1 else None

    def _gamma(self, point: Point) -> Any:
        """Smale's gamma: no other root is within 1 / (2 gamma) of this one."""
        around = self._at(point.z)(acb_poly([point.y, 1]))
        bounds = (abs(around[k] / around[1]).upper().root(k - 1) for k in range(2, len(self._rows)))
        return sum(bounds, arb(0))

    def _at(self, z: Any) -> Any:
        return acb_poly([row(z) for row in self._rows])


def _midpoints(polynomial: Any) -> Any:
    """Newton iteration corrects its own errors, so bounds on them would only grow."""
    return acb_poly([term.mid() for term in polynomial.coeffs()])
