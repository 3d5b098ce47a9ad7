"""How the sizes on the two sides of a bijection correspond."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from holobij.support.arguments import is_index
from holobij.support.text import brief

Partial = Callable[[int], int | None]
Line = tuple[Fraction, Fraction]
_LARGEST_SIZE = 1 << 40
_SIZES_COMPARED = 10


@dataclass(frozen=True)
class SizeMap:
    """Each direction gives None at a size that has no counterpart."""

    image: Partial
    preimage: Partial

    def inverted(self) -> "SizeMap":
        return SizeMap(self.preimage, self.image)

    def line(self, is_inhabited: Callable[[int], bool]) -> Line | None:
        """Return a and b, if the image is a*n + b on the first sizes that have an object."""
        points = [(n, m) for n in range(_SIZES_COMPARED) if (m := self.image(n)) is not None]
        # Asking for objects can be slow, and matters only to a map such as (n + 1) // 2.
        return _line_through(points) or _line_through([p for p in points if is_inhabited(p[0])])

    def then(self, other: "SizeMap") -> "SizeMap":
        if self == SAME_SIZE:
            return other
        if other == SAME_SIZE:
            return self
        return SizeMap(_chain(self.image, other.image), _chain(other.preimage, self.preimage))


def _line_through(points: list[tuple[int, int]]) -> Line | None:
    if len(points) < 2:
        return None
    (n0, m0), (n1, m1) = points[:2]
    slope = Fraction(m1 - m0, n1 - n0)
    offset = m0 - slope * n0
    return (slope, offset) if all(m == slope * n + offset for n, m in points) else None


def _same(size: int) -> int:
    return size


SAME_SIZE = SizeMap(_same, _same)


def increasing(function: Callable[[int], int], is_inhabited: Callable[[int], bool]) -> SizeMap:
    """Invert a user's `size_map`. It may tie where the domain is empty, as `n // 2` does."""

    def value(size: int) -> int:
        if not is_index(found := function(size)):
            raise TypeError(f"size_map must give integers, but at {size} it gives {brief(found)}")
        return int(found)

    def preimage(target: int) -> int | None:
        bound = 1
        while value(bound) <= target:
            if (bound := 2 * bound) > _LARGEST_SIZE:
                raise ValueError(f"size_map must be strictly increasing, but never passes {target}")
        sizes = range(bound)
        tied = sizes[bisect_left(sizes, target, key=value) : bisect_right(sizes, target, key=value)]
        inhabited = list(filter(is_inhabited, tied) if len(tied) > 1 else tied)
        if len(inhabited) > 1:
            raise ValueError(
                f"size_map must be strictly increasing, but takes {inhabited[0]} "
                f"and {inhabited[1]} to {target}"
            )
        return inhabited[0] if inhabited else None

    def image(size: int) -> int | None:
        target = value(size)
        if value(size + 1) < target:
            raise ValueError(f"size_map must be strictly increasing, but falls after {size}")
        return target if target >= 0 and preimage(target) == size else None

    return SizeMap(image, preimage)


def _chain(first: Partial, second: Partial) -> Partial:
    return lambda size: None if (middle := first(size)) is None else second(middle)
