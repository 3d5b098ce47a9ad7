"""Reading a user's function of the size as lines, each on a progression of sizes.

The function is called on a value that stands for a whole progression. Where a comparison or a
rounding would differ within it, the progression is split, so the result holds at every size.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from inspect import isfunction
from math import ceil, floor, inf, lcm
from typing import Any, NamedTuple, NoReturn

Line = tuple[Fraction, Fraction]  # a and b, for a*n + b
READABLE = "+, -, *, /, //, % and comparisons"
_MOST = 2000  # progressions
_NEAR, _FAR = 1000, 10**12  # sizes


class Progression(NamedTuple):
    """So many sizes, a step apart."""

    first: int
    step: int = 1
    length: float = inf

    @property
    def last(self) -> float:
        return self.first + self.step * (self.length - 1)

    def up_to(self, size: int) -> range:
        return range(self.first, int(min(self.last, size)) + 1, self.step)

    def cut_at(self, place: int) -> list["Progression"]:
        rest = Progression(self.first + place * self.step, self.step, self.length - place)
        return [self._replace(length=place), rest]

    def by_residue(self, modulus: int) -> list["Progression"]:
        return [
            Progression(self.first + k * self.step, modulus * self.step, self._share(k, modulus))
            for k in range(int(min(modulus, self.length)))
        ]

    def _share(self, residue: int, modulus: int) -> float:
        return inf if self.length == inf else (self.length - residue - 1) // modulus + 1


class Piece(NamedTuple):
    sizes: Progression
    line: Line | None  # None where the function cannot be read

    def is_on(self, line: Line) -> bool:
        if self.line is None or self.sizes.length > 1:
            return self.line == line
        return at(self.line, self.sizes.first) == at(line, self.sizes.first)


def at(line: Line, size: int) -> Fraction:
    return line[0] * size + line[1]


def pieces(function: Callable[[Any], Any], sizes: Progression) -> list[Piece]:
    """Split the sizes into progressions on which the function is a line, as far as it shows."""
    if hasattr(function, "cache_info"):
        function = function.__wrapped__  # type: ignore[attr-defined]  # a cache would look n up
    found, pending = [], [sizes]
    for part in pending:  # the list grows as it is read
        try:
            found.append(Piece(part, _line_on(function, part) if len(pending) < _MOST else None))
        except _Split as split:
            pending += split.args
        except (Exception, _Unreadable):
            found.append(Piece(part, None))
    return found


def _line_on(function: Callable[[Any], Any], sizes: Progression) -> Line:
    names = function.__code__.co_names if isfunction(function) else ()
    if "isinstance" in names or "type" in names:  # it could tell the stand-in from a number
        raise _Unreadable
    size = _Linear(Fraction(1), Fraction(0), sizes)
    value = size.like(function(size if sizes.length > 1 else sizes.first))
    # A function that it calls may ask for the type of n, too.
    scale = lcm(value.slope.denominator, value.offset.denominator)
    rise, offset = int(scale * value.slope), int(scale * value.offset)
    for number in *sizes.up_to(_NEAR), sizes.up_to(sizes.first + _FAR)[-1]:
        exact, found = rise * number + offset, function(number)
        if found * scale != exact and not (isinstance(found, float) and found == exact / scale):
            raise _Unreadable
    return value.slope, value.offset


# These two pass through the function's own `except Exception`.


class _Split(BaseException):
    """Its arguments are the progressions to try instead."""


class _Unreadable(BaseException):
    pass


@dataclass(frozen=True, eq=False, repr=False)
class _Linear:
    """slope * n + offset, for every n among the sizes."""

    slope: Fraction
    offset: Fraction
    sizes: Progression
    roundings: int = 0  # at most, if the function is called on an int and so computes in floats

    def like(self, other: Any) -> "_Linear":
        if isinstance(other, _Linear):
            return other
        return _Linear(Fraction(0), Fraction(other + 0), self.sizes)  # + 0 refuses text

    def __add__(self, other: Any) -> "_Linear":
        roundings, other = self._roundings_with(other), self.like(other)
        return _Linear(self.slope + other.slope, self.offset + other.offset, self.sizes, roundings)

    def __mul__(self, other: Any) -> "_Linear":
        roundings, other = self._roundings_with(other), self.like(other)
        if self.slope and other.slope:
            raise _Unreadable
        slope = self.slope * other.offset + other.slope * self.offset
        return _Linear(slope, self.offset * other.offset, self.sizes, roundings)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "_Linear":
        return replace(self, slope=-self.slope, offset=-self.offset)

    def __sub__(self, other: Any) -> "_Linear":
        return self + -other

    def __rsub__(self, other: Any) -> "_Linear":
        return -self + other

    def __truediv__(self, divisor: Any) -> "_Linear":
        quotient = self * (1 / Fraction(divisor))
        is_exact = (quotient.slope.denominator * quotient.offset.denominator).bit_count() == 1
        return replace(quotient, roundings=quotient.roundings or int(not is_exact))

    def __floor__(self) -> Any:
        # One rounding cannot pass an integer, but floor(n / 49 * 49) is not always n.
        if (modulus := (self.slope * self.sizes.step).denominator) > _MOST or self.roundings > 1:
            raise _Unreadable
        if modulus > 1:
            raise _Split(*self.sizes.by_residue(modulus))
        return replace(self, roundings=0) - at((self.slope, self.offset), self.sizes.first) % 1

    def __ceil__(self) -> Any:
        return -floor(-self)

    def __floordiv__(self, divisor: Any) -> Any:
        return floor(self * (1 / Fraction(divisor)))

    def __mod__(self, divisor: Any) -> "_Linear":
        return self - self // divisor * divisor

    def __lshift__(self, bits: int) -> "_Linear":
        return self * 2**bits

    def __rshift__(self, bits: int) -> Any:
        return self // 2**bits

    def __bool__(self) -> bool:
        return self != 0

    def __eq__(self, other: object) -> bool:
        return self._compared(other) == 0

    def __lt__(self, other: Any) -> bool:
        return self._compared(other) < 0

    def __le__(self, other: Any) -> bool:
        return self._compared(other) <= 0

    def __gt__(self, other: Any) -> bool:
        return self._compared(other) > 0

    def __ge__(self, other: Any) -> bool:
        return self._compared(other) >= 0

    def _compared(self, other: Any) -> Fraction:
        """The first difference, if all have its sign."""
        difference, sizes = self - other, self.sizes
        if difference.roundings:
            raise _Unreadable
        first = at((difference.slope, difference.offset), sizes.first)
        if difference.slope:
            root = -first / (difference.slope * sizes.step)  # as a place among the sizes
            if 0 <= root <= sizes.length - 1:
                raise _Split(*sizes.cut_at(max(1, ceil(root))))
        return first

    def _roundings_with(self, other: Any) -> int:
        earlier = self.roundings + self.like(other).roundings
        return earlier + 1 if earlier else int(isinstance(other, float))

    def _refuse(self, *_: Any) -> NoReturn:
        raise _Unreadable

    __hash__ = __repr__ = __format__ = __index__ = _refuse
