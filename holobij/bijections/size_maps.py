"""How the sizes on the two sides of a bijection correspond."""

from abc import ABC, abstractmethod
from bisect import bisect_left, bisect_right
from collections.abc import Callable
from dataclasses import astuple, dataclass
from fractions import Fraction
from functools import cached_property
from itertools import chain
from math import inf, lcm

from holobij._base.arguments import is_index
from holobij._base.text import brief
from holobij.classes.counts import is_inhabited, possible_sizes
from holobij.classes.nodes import Node
from holobij.classes.objects import NO_VERDICT, ClassDefectError
from holobij.classes.piecewise import READABLE, Line, Piece, Progression, pieces
from holobij.pickling import stored_by_fields

_LARGEST_SIZE = 1 << 40
_SIZES_ASKED = 10  # whether they have an object, which can be slow
HOW_TO_WRITE_A_LINE = (
    f"write it with {READABLE}, and divide with / if some sizes have no objects, as in (n - 1) / 2"
)


class SizeMap(ABC):
    """`Affine` is known at every size. `Increasing` is any other function of a user's."""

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
        if other == SAME_SIZE:
            return self
        stages = (each.stages if isinstance(each, _Chained) else (each,) for each in (self, other))
        return _Chained(tuple(chain.from_iterable(stages)))


@stored_by_fields("line of sizes")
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


def size_map_of(function: Callable[[int], float], domain: Node) -> SizeMap:
    match pieces(function, Progression(0)):
        case [Piece(line=line)] if line and line[0] > 0:
            return along(line)
    return Increasing(function, domain)


@dataclass(frozen=True)
class Increasing(SizeMap):
    """A user's `size_map`. It may tie where the domain is empty, as `n // 2` does."""

    function: Callable[[int], float]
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
        sizes = possible_sizes(self.domain)
        found = pieces(self.function, sizes._replace(length=inf))
        line = next(piece.line for piece in found if piece.sizes.length == inf)
        off = [piece.sizes for piece in found if not (line and piece.is_on(line))]
        if not line or line[0] <= 0 or any(each.last >= _SIZES_ASKED for each in off):
            return None
        is_off = any(self._has_objects(n) for each in off for n in each.up_to(_SIZES_ASKED))
        return None if is_off else line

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
            raise TypeError(
                f"size_map must be a*n + b or give integers, but at {size} it gives {brief(found)}"
            )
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
    stages: tuple[SizeMap, ...]

    def image(self, size: int | None) -> int | None:
        for stage in self.stages:
            size = None if size is None else stage.image(size)
        return size

    def preimage(self, size: int | None) -> int | None:
        for stage in reversed(self.stages):
            size = None if size is None else stage.preimage(size)
        return size

    def reach(self, size: int) -> int:
        for stage in self.stages:
            size = stage.reach(size)
        return size

    def reach_back(self, size: int) -> int:
        for stage in reversed(self.stages):
            size = stage.reach_back(size)
        return size

    @cached_property
    def line(self) -> Line | None:
        slope, offset = SAME_SIZE.line
        for stage in self.stages:
            if (line := stage.line) is None:
                return None
            slope, offset = line[0] * slope, line[0] * offset + line[1]
        return slope, offset

    def inverted(self) -> SizeMap:
        return _Chained(tuple(stage.inverted() for stage in reversed(self.stages)))
