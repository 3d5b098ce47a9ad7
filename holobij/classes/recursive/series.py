"""The exact numbers of objects of each state, size by size, in nearly linear time."""

import threading
from collections.abc import Mapping
from fractions import Fraction
from operator import mul
from typing import Any

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from holobij._base.memory import require_memory
from holobij._base.progress import progress_bar
from holobij.classes.specification.normal_form import NormalForm, Option, Pair
from holobij.kernels.normal_forms import NONE

_DIRECT = 16  # terms with an index below this are added one by one, and the rest in blocks
_ZERO, _ONE = fmpz(0), fmpz(1)


class CountingSeries:
    """Each object counts as the product of the `weights` of its tokens, which are 1 by default.

    With whole weights, `bits` keeps only so many of the lowest bits of each number.
    """

    def __init__(
        self,
        normal_form: NormalForm,
        weights: Mapping[int, int | Fraction] | None = None,
        bits: int = 0,
    ) -> None:
        given = (weights or {}).items()
        self._normal_form, self._mask = normal_form, (fmpz(1) << bits) - 1
        if all(weight.denominator == 1 for _, weight in given):
            self._polynomial, self._weights = fmpz_poly, {t: fmpz(int(w)) for t, w in given}
        else:
            self._polynomial = fmpq_poly
            self._weights = {t: fmpq(*w.as_integer_ratio()) for t, w in given}
        self._lock = threading.Lock()
        self._forget()

    def up_to(self, size: int) -> list[list[Any]]:
        """A list for each state, which has its numbers by size from 0, as flint's numbers."""
        with self._lock:
            if size >= self._length:
                try:
                    self._extend(size)
                except BaseException:  # Ctrl-C may have left a size half done
                    self._forget()
                    raise
            return self._rows

    def _forget(self) -> None:
        self._length = 0
        self._rows: list[list[Any]] = [[] for _ in self._normal_form.states]
        self._ahead: list[dict[int, Any]] = [{} for _ in self._normal_form.states]

    def _extend(self, last: int) -> None:
        with progress_bar("Counting") as update:
            for size in range(self._length, last + 1):
                if size >= _DIRECT and size.bit_count() == 1:
                    self._require_room(size, last)
                for number in self._normal_form.order:
                    state = self._normal_form.states[number]
                    if isinstance(state, Pair):
                        total = self._product(state, self._ahead[number], size)
                    else:
                        total = sum([self.option_term(option, size) for option in state], _ZERO)
                    self._rows[number].append(total & self._mask if self._mask else total)
                self._length = size + 1
                update(size, last)

    def _require_room(self, size: int, last: int) -> None:
        """The length of a number grows as its size does, so the sizes so far foretell the rest."""
        bits = sum(max(x.numerator.bit_length() for x in row[-_DIRECT:]) for row in self._rows)
        growth = 1 if self._mask else last / size
        require_memory(int(bits * growth * last / 4), f"counting up to size {last:,}")

    def option_term(self, option: Option, size: int) -> Any:
        """The total of the objects that start with an option. The smaller sizes must be known."""
        token, own_size, then = option
        if then == NONE or size < own_size:
            term = _ONE if size == own_size else _ZERO
        else:
            term = self._rows[then][size - own_size]
        return term * self._weights[token] if token in self._weights else term

    def _product(self, pair: Pair, ahead: dict[int, Any], size: int) -> Any:
        left, right = self._rows[pair.left], self._rows[pair.right]
        greatest, length = self._normal_form.greatest, _DIRECT
        while size % length == 0 and 2 * length <= size:
            if min(greatest[pair.left], greatest[pair.right]) >= length:
                first, latest = slice(length, 2 * length), slice(size - length, size)
                block = self._times(left[first], right[latest])
                if size > 2 * length:
                    block += block if left is right else self._times(right[first], left[latest])
                for place, term in enumerate(block.coeffs(), size):
                    ahead[place] = ahead.get(place, _ZERO) + term
            length *= 2
        total = ahead.pop(size, _ZERO)
        splits = self._normal_form.choices(pair, size)
        low, high = splits.start, splits.stop - 1
        for a, b in (low, min(high, _DIRECT - 1)), (max(low, _DIRECT, size - _DIRECT + 1), high):
            if a <= b:
                total += sum(map(mul, left[a : b + 1], reversed(right[size - b : size - a + 1])))
        return total

    def _times(self, first: list[Any], second: list[Any]) -> Any:
        return self._polynomial(first) * self._polynomial(second)
