"""An exact sampler, read off a bijection whose two sides are made of one class.

A bijection carries a uniform object to a uniform object. So does adding a uniform point, or
forgetting one, where all the objects of a size have equally many.

This sampler calls the map on whole objects, so it serves any function, and marks. `rule_grower`
is far quicker, and serves only proved rules.
"""

from functools import partial
from itertools import count
from typing import Any

from holobij._base.bit_source import BitSource
from holobij.bijections.claim import Claim
from holobij.bijections.growth.recurrence_counts import LARGEST_ENUMERATED, Counts
from holobij.bijections.growth.side_terms import Summand, summands_of
from holobij.bijections.growth.walks import MAX_SLOWDOWN, walk_until_success
from holobij.classes.counts import is_inhabited
from holobij.classes.marks import Marks, agree
from holobij.classes.members import marks_of
from holobij.classes.objects import no_object
from holobij.classes.sampling import sample_by_rank

MAX_SIZE = 100_000


class Grower:
    """What `Bijection.grow` has worked out about a bijection. A ValueError says why it cannot."""

    def __init__(self, claim: Claim) -> None:
        if (line := claim.sizes.line) is None or line[0] != 1:
            raise ValueError("its size_map must add a constant")
        self._forward = claim.forward
        self._sources = list(summands_of(claim.domain, max(int(line[1]), 0)))
        self._targets = list(summands_of(claim.codomain, max(-int(line[1]), 0)))
        bases = list(dict.fromkeys(t.base for t in self._sources + self._targets if t.base))
        if len(bases) != 1 or not any(term.base for term in self._targets):
            found = ", ".join(map(str, bases)) or "none"
            raise ValueError(f"both sides must be built from one class, and these have: {found}")
        self.base = bases[0]

        least = min(term.factor.degree for term in self._targets if term.base)
        self._leading = [t for t in self._targets if t.base and t.factor.degree == least]
        self._trailing = [term for term in self._targets if term not in self._leading]
        self._steps = [term for term in self._sources if term.base]
        if any(term.factor.degree <= least for term in self._steps):
            raise ValueError("each term of the domain must be smaller than the codomain's largest")
        if any(term.depends_on_marks or term.factor.powers for term in self._leading):
            raise ValueError(
                "the codomain's largest term must have no marker, and equally many points "
                "on all the objects of a size"
            )
        self._shift, self._walks = least, any(term.base for term in self._trailing)
        self._needs_marks = any(t.depends_on_marks for t in self._sources + self._trailing)
        if self._walks and (self._needs_marks or len({t.factor.degree for t in self._steps}) != 1):
            raise ValueError(
                "its codomain has smaller terms, so its domain must be one class at one size, and "
                "all objects of a size must have equally many points"
            )
        self._counts: dict[bool, Counts] = {}
        self._require_start()

    def _require_start(self) -> None:
        size = next((n for n in range(LARGEST_ENUMERATED + 1) if is_inhabited(self.base, n)), None)
        if size is not None and not self._counted(self._needs_marks).by_marks(size):
            raise ValueError(
                f"nothing in its domain makes the objects of size {size}, so it needs a start "
                f"case, such as a power of Z"
            )

    def largest_source(self, size: int) -> int:
        """A bound on the size in the domain of what the map meets on the way to this size."""
        return size + max(term.factor.degree for term in self._sources + self._leading)

    def grow(self, size: int, marks: Marks, bits: BitSource) -> Any:
        counts = self._counted(bool(marks) or self._needs_marks)
        census = counts.by_marks(size)
        if not (wanted := [entry for entry in census if agree(entry[0], marks)]):
            raise no_object(self.base, size, marks)
        if not self._walks:
            chosen = wanted[bits.choice(number for _, number in wanted)][0]
            return self._descend_and_rise(counts, size, chosen, bits)
        if sum(n for _, n in census) > MAX_SLOWDOWN * sum(n for _, n in wanted):
            raise ValueError(
                "a map with smaller terms in its codomain meets given marks only by chance, "
                f"and under 1 object in {MAX_SLOWDOWN:,} has these"
            )
        return self._walked(counts, size, marks, bits)

    def _counted(self, by_marks: bool) -> Counts:
        if by_marks not in self._counts:
            marks = self.base.marks if by_marks else ()
            terms = self._leading, self._sources, self._trailing
            self._counts[by_marks] = Counts(self.base, marks, *terms)
        return self._counts[by_marks]

    def _descend_and_rise(self, counts: Counts, size: int, marks: Marks, bits: BitSource) -> Any:
        """Choose terms by their counts, down to a start, then apply the map on the way up."""
        route: list[tuple[Summand, int]] = []
        value: Any = ()
        while not route or route[-1][0].base:
            if counts.leading_points(size) == 0 or self._has_start_in(self._trailing, size):
                value = self._enumerated(size, marks, bits)
                break
            options = [counts.within(term, size, marks) for term in self._sources]
            chosen = bits.choice(number for number, _, _ in options)
            _, size, marks = options[chosen]
            route.append((self._sources[chosen], size))
        for term, size in reversed(route):
            value = self._apply(term, value, size, bits)[1]
        return value

    def _walked(self, counts: Counts, size: int, marks: Marks, bits: BitSource) -> Any:
        floor = next(n for n in count() if n >= size or self._is_floor(counts, n))
        if floor == size:
            return self._enumerated(size, marks, bits)

        def is_wanted(value: Any) -> bool:
            return not marks or agree(marks_of(self.base, value), marks)

        walk = partial(self._walk, floor, size, bits)
        return walk_until_success(walk, floor, size, bits, is_wanted)

    def _walk(self, floor: int, goal: int, bits: BitSource, steps: int) -> tuple[Any] | None:
        """Apply the map, and follow it down as well as up. Given the sizes, all stays uniform."""
        size, value = floor, self._enumerated(floor, {}, bits)
        degree = self._steps[0].factor.degree
        for left in range(steps, 0, -1):
            points = [int(term.points(size, {})) for term in self._steps]
            if not (floor <= size < goal <= size + left * (degree - self._shift) and any(points)):
                break
            target, value = self._apply(self._steps[bits.choice(points)], value, size, bits)
            size += degree - target.factor.degree
            if size == goal:
                return (value,)
        return None

    def _apply(self, term: Summand, value: Any, size: int, bits: BitSource) -> tuple[Summand, Any]:
        image = self._forward(term.wrap(value, size, bits))
        target = next(target for target in self._targets if target.holds(image))
        return target, target.unwrap(image)

    def _is_floor(self, counts: Counts, size: int) -> bool:
        """Whether a walk can start here, with every start case behind it."""
        total = size + self._steps[0].factor.degree
        starts = (t.factor.degree for t in self._sources + self._trailing if t.base is None)
        has_points = any(term.points(size, {}) for term in self._steps)
        return total > max(starts, default=-1) and has_points and bool(counts.by_marks(size))

    def _has_start_in(self, terms: list[Summand], size: int) -> bool:
        return any(t.base is None and t.factor.degree == size + self._shift for t in terms)

    def _enumerated(self, size: int, marks: Marks, bits: BitSource) -> Any:
        if size > LARGEST_ENUMERATED:
            raise ValueError(f"grow would have to enumerate size {size}, past {LARGEST_ENUMERATED}")
        return sample_by_rank(self.base, size, marks, bits)
