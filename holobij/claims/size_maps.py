"""How the sizes on the two sides of a bijection correspond."""

from abc import ABC, abstractmethod
from bisect import bisect_left, bisect_right
from collections.abc import Callable
from dataclasses import astuple, dataclass
from fractions import Fraction
from functools import cached_property
from math import gcd, lcm

from holobij.structure.counts import is_inhabited
from holobij.structure.nodes import Node
from holobij.structure.objects import NO_VERDICT, ClassDefectError
from holobij.support.arguments import is_index
from holobij.support.text import brief

Line = tuple[Fraction, Fraction]  # a and b, for the size a*n + b
_LARGEST_SIZE = 1 << 40
_SIZES_ASKED = 10  # whether they have an object, which can be slow
STEPS_COMPARED = (*range(1000), *(3**power for power in range(7, 22)))


class SizeMap(ABC):
    """`Affine` is known at every size. `Increasing` is a user's function, and so opaque."""

    @abstractmethod
    def image(self, size: int) -> int | None:
        """The size in the codomain, or None if this size of the domain has no counterpart."""

    @abstractmethod
    def preimage(self, size: int) -> int | None:
        """The same, from the codomain to the domain."""

    @abstractmethod
    def reach(self, size: int) -> int:
        """The domain up to `size` must cover the codomain up to this size, which may be -1."""

    @abstractmethod
    def reach_back(self, size: int) -> int:
        """The same, from the codomain to the domain."""

    @property
    @abstractmethod
    def line(self) -> Line | None:
        """The line that the sizes of the objects lie on, if there is one."""

    def inverted(self) -> "SizeMap":
        return self if self == SAME_SIZE else _Inverted(self)

    def then(self, other: "SizeMap") -> "SizeMap":
        if self == SAME_SIZE:
            return other
        return self if other == SAME_SIZE else _Chained(self, other)


@dataclass(frozen=True)
class Affine(SizeMap):
    """Size n goes to (rise * n + offset) / step, where that is a size."""

    rise: int
    offset: int
    step: int

    def image(self, size: int) -> int | None:
        return _as_size(self.rise * size + self.offset, self.step)

    def preimage(self, size: int) -> int | None:
        return _as_size(self.step * size - self.offset, self.rise)

    def reach(self, size: int) -> int:
        return -1 if size < 0 else max((self.rise * size + self.offset) // self.step, -1)

    def reach_back(self, size: int) -> int:
        return -1 if size < 0 else max((self.step * size - self.offset) // self.rise, -1)

    @property
    def line(self) -> Line:
        return Fraction(self.rise, self.step), Fraction(self.offset, self.step)


def _as_size(numerator: int, denominator: int) -> int | None:
    return None if numerator < 0 or numerator % denominator else numerator // denominator


def along(line: Line) -> Affine:
    step = lcm(line[0].denominator, line[1].denominator)
    return Affine(int(line[0] * step), int(line[1] * step), step)


def inverse_line(line: Line) -> Line:
    return 1 / line[0], -line[1] / line[0]


def line_text(line: Line) -> str:
    """Such as "2n - 1" or "(n - 1)/2"."""
    rise, offset, step = astuple(along(line))
    text = "n" if rise == 1 else f"{rise}n"
    text += f" {'-' if offset < 0 else '+'} {abs(offset)}" if offset else ""
    return text if step == 1 else f"({text})/{step}" if offset else f"{text}/{step}"


SAME_SIZE = Affine(1, 0, 1)


@dataclass(frozen=True)
class Increasing(SizeMap):
    """A user's `size_map`. It may tie where the domain is empty, as `n // 2` does."""

    function: Callable[[int], int]
    domain: Node

    def image(self, size: int) -> int | None:
        target = self.value(size)
        if self.value(size + 1) < target:
            raise ValueError(f"size_map must be strictly increasing, but decreases after {size}")
        return target if target >= 0 and self.preimage(target) == size else None

    def preimage(self, size: int) -> int | None:
        sizes = range(self.reach_back(size) + 1)
        tied = sizes[bisect_left(sizes, size, key=self.value) :]
        inhabited = [n for n in tied if len(tied) == 1 or self._has_objects(n)]
        if len(inhabited) > 1:
            raise ValueError(
                f"size_map must be strictly increasing, but takes {inhabited[0]} "
                f"and {inhabited[1]} to {size}"
            )
        return inhabited[0] if inhabited else None

    def reach(self, size: int) -> int:
        if size < 0 or (target := self.value(size)) < 0:
            return -1
        return target - 1 if (self.preimage(target) or 0) > size else target

    def reach_back(self, size: int) -> int:
        bound = 1
        while self.value(bound) <= size:
            if (bound := 2 * bound) > _LARGEST_SIZE:
                raise ValueError(f"size_map must be strictly increasing, but never exceeds {size}")
        return bisect_right(range(bound), size, key=self.value) - 1

    @cached_property
    def line(self) -> Line | None:
        sizes = [n for n in range(_SIZES_ASKED) if self.image(n) is not None]
        # Asking for objects matters only to a map such as (n + 1) // 2.
        return self._line_from(sizes) or self._line_from([n for n in sizes if self._has_objects(n)])

    def _line_from(self, sizes: list[int]) -> Line | None:
        """The line through these sizes, if far larger ones in their rhythm are on it too."""
        if len(sizes) < 2:
            return None
        first, step = sizes[0], gcd(*(n - sizes[0] for n in sizes))
        start = self.value(first)
        rise = self.value(first + step) - start
        try:
            if any(self.value(first + k * step) != start + k * rise for k in STEPS_COMPARED):
                return None
        except LookupError:  # a table, which says nothing of the sizes past its end
            return None
        return Fraction(rise, step), start - Fraction(rise, step) * first

    def _has_objects(self, size: int) -> bool:
        try:
            return is_inhabited(self.domain, size)
        except (ClassDefectError, *NO_VERDICT):
            raise
        except Exception as error:
            message = f"listing the domain at size {size} raises {type(error).__name__}: {error}"
            raise ClassDefectError(message) from error

    def value(self, size: int) -> int:
        if not is_index(found := self.function(size)):
            raise TypeError(f"size_map must give integers, but at {size} it gives {brief(found)}")
        return int(found)


@dataclass(frozen=True)
class _Inverted(SizeMap):
    original: SizeMap

    def image(self, size: int) -> int | None:
        return self.original.preimage(size)

    def preimage(self, size: int) -> int | None:
        return self.original.image(size)

    def reach(self, size: int) -> int:
        return self.original.reach_back(size)

    def reach_back(self, size: int) -> int:
        return self.original.reach(size)

    @property
    def line(self) -> Line | None:
        line = self.original.line
        return line and inverse_line(line)

    def inverted(self) -> SizeMap:
        return self.original


@dataclass(frozen=True)
class _Chained(SizeMap):
    first: SizeMap
    second: SizeMap

    def image(self, size: int) -> int | None:
        return None if (middle := self.first.image(size)) is None else self.second.image(middle)

    def preimage(self, size: int) -> int | None:
        middle = self.second.preimage(size)
        return None if middle is None else self.first.preimage(middle)

    def reach(self, size: int) -> int:
        return self.second.reach(self.first.reach(size))

    def reach_back(self, size: int) -> int:
        return self.first.reach_back(self.second.reach_back(size))

    @property
    def line(self) -> Line | None:
        if not ((inner := self.first.line) and (outer := self.second.line)):
            return None
        return outer[0] * inner[0], outer[0] * inner[1] + outer[1]
