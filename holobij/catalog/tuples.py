"""What the families of plain tuples share: membership with a reason, and limits on sizes."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, product, repeat
from math import prod
from operator import lt
from typing import Any, ClassVar, TypeAlias, TypeGuard, TypeVar

from holobij._base.arguments import is_index
from holobij._base.bit_source import BitSource
from holobij._base.memory import require_memory
from holobij._base.text import brief
from holobij.classes.family import Family
from holobij.classes.marks import Marks
from holobij.classes.objects import NotInClassError, no_object

Object = TypeVar("Object")
Numbers: TypeAlias = tuple[int, ...]
Blocks: TypeAlias = tuple[Numbers, ...]
_ONLY_INT = frozenset([int])
_BYTES = 300  # for each unit of size, while an object is made


class TupleFamily(Family[Object]):
    """The public methods enforce `size_limit`, and leave the work to their private namesakes.

    An object may hold NumPy's integers, which a rank must not let overflow.
    """

    size_limit: ClassVar[int]  # for listing, counting and ranking
    counts_largest_first = True

    def objects(self, size: int) -> Iterator[Object]:
        return (self._unrank(size, rank) for rank in range(self.count(size, {})))

    def size(self, value: Any) -> int:
        return len(value)

    @abstractmethod
    def fault(self, value: object) -> str | None:
        """Why a value is not an object, or None if it is one."""

    @abstractmethod
    def _count(self, size: int) -> int: ...

    @abstractmethod
    def _rank(self, value: Object, size: int) -> int: ...

    @abstractmethod
    def _unrank(self, size: int, rank: int) -> Object: ...

    def require(self, value: object) -> None:
        if fault := self.fault(value):
            raise NotInClassError(f"{brief(value)} is not in {self}: {fault}")

    def has_objects(self, size: int) -> bool:
        return size >= self.least_size

    def count(self, size: int, marks: Marks) -> int:
        return self._count(self.within_limit(size)) if self.has_objects(size) else 0

    def rank(self, value: Object, size: int) -> int:
        return self._rank(value, self.within_limit(size))

    def unrank(self, size: int, rank: int) -> Object:
        return self._unrank(self.within_limit(size), rank)

    def sample(self, size: int, marks: Marks, bits: BitSource) -> Object:
        if not self.has_objects(size):
            raise no_object(self, size, marks)
        return self._sample(size, bits)

    def _sample(self, size: int, bits: BitSource) -> Object:
        return self._unrank(size, bits.below(self._count(self.within_limit(size))))

    def within_limit(self, size: int) -> int:
        if size > self.size_limit:
            raise ValueError(
                f"{self} can do this up to size {self.size_limit:,}, and not at {size:,}"
            )
        return size


def require_room_to_draw(family: Family[Any], size: int) -> None:
    require_memory(_BYTES * size, f"drawing from {family} at size {size:,}")


def are_numbers(value: object) -> TypeGuard[Numbers]:
    """Whether a value is a tuple of integers."""
    if not isinstance(value, tuple):
        return False
    return _ONLY_INT.issuperset(map(type, value)) or all(map(is_index, value))


def are_positive(value: object) -> TypeGuard[Numbers]:
    return are_numbers(value) and min(value, default=1) > 0


def are_blocks(value: object) -> TypeGuard[Blocks]:
    """Whether a value is a tuple of nonempty tuples of integers."""
    if not (isinstance(value, tuple) and all(map(isinstance, value, repeat(tuple)))):
        return False
    return all(value) and are_numbers(tuple(chain.from_iterable(value)))


def are_one_to_n(numbers: Iterable[int]) -> bool:
    """Whether these are 1 to n, in any order."""
    ordered = sorted(numbers)
    return ordered == list(range(1, len(ordered) + 1))


def increases(values: tuple[Any, ...]) -> bool:
    return all(map(lt, values, values[1:]))


class MixedRadixFamily(TupleFamily[Object]):
    """Each object is encoded by digits, and its rank is the number that they write in `radices`."""

    size_limit = 100_000

    @abstractmethod
    def radices(self, size: int) -> Sequence[int]: ...

    @abstractmethod
    def encode(self, value: Object) -> Sequence[int]: ...

    @abstractmethod
    def decode(self, digits: Sequence[int], size: int) -> Object: ...

    def objects(self, size: int) -> Iterator[Object]:
        if not self.has_objects(size):
            return iter(())
        radices = self.radices(self.within_limit(size))
        require_memory(40 * sum(radices), f"listing {self} at size {size:,}")
        return (self.decode(digits, size) for digits in product(*map(range, radices)))

    def _count(self, size: int) -> int:
        return prod(self.radices(size))

    def _rank(self, value: Object, size: int) -> int:
        rank = 0
        for digit, radix in zip(self.encode(value), self.radices(size), strict=True):
            rank = rank * radix + int(digit)
        return rank

    def _unrank(self, size: int, rank: int) -> Object:
        digits = []
        for radix in reversed(self.radices(size)):
            rank, digit = divmod(rank, radix)
            digits.append(digit)
        return self.decode(digits[::-1], size)

    def _sample(self, size: int, bits: BitSource) -> Object:
        require_room_to_draw(self, size)
        return self.decode([bits.below(radix) for radix in self.radices(size)], size)


class Codes(MixedRadixFamily[Numbers]):
    """The objects are the digits themselves, counted from `first_digit`."""

    first_digit = 0

    def size(self, value: Numbers) -> int:
        return len(value) + self.least_size

    def fault(self, value: object) -> str | None:
        if not are_numbers(value):
            return "it is not a tuple of integers"
        for entry, radix in zip(value, self.radices(self.size(value)), strict=True):
            if not self.first_digit <= entry < self.first_digit + radix:
                last = self.first_digit + radix - 1
                return f"where it has {brief(entry)}, it needs {self.first_digit} to {last}"
        return None

    def encode(self, value: Numbers) -> Sequence[int]:
        return [entry - self.first_digit for entry in value]

    def decode(self, digits: Sequence[int], size: int) -> Numbers:
        return tuple([digit + self.first_digit for digit in digits])
