"""The exact numbers of objects of each state, size by size, in nearly linear time."""

import threading
from collections.abc import Callable, Mapping
from operator import mul
from typing import Any

from flint import fmpz, fmpz_poly

from holobij.grammars.system import Pair, System
from holobij.kernels.systems import NONE
from holobij.support.memory import require_memory
from holobij.support.progress import progress_bar

_DIRECT = 16  # terms with an index below this are added one by one, and the rest in blocks
_ZERO = fmpz(0)


class Series:
    """Each object counts as the product of the `weights` of its tokens, which are 1 by default.

    `reduce` is applied to each number. It must commute with sums and products, as a mask does.
    """

    def __init__(
        self,
        system: System,
        weights: Mapping[int, int] | None = None,
        reduce: Callable[[Any], Any] | None = None,
    ) -> None:
        self._system, self._reduce = system, reduce
        self._weights = {token: fmpz(weight) for token, weight in (weights or {}).items()}
        self._lock = threading.Lock()
        self._forget()

    def up_to(self, size: int) -> list[list[Any]]:
        """A list for each state, which has its numbers by size from 0, as flint's integers."""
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
        self._rows: list[list[Any]] = [[] for _ in self._system.states]
        self._ahead: list[dict[int, Any]] = [{} for _ in self._system.states]

    def _extend(self, last: int) -> None:
        with progress_bar("Counting") as update:
            for size in range(self._length, last + 1):
                if size >= _DIRECT and size.bit_count() == 1:
                    self._require_room(size, last)
                for number in self._system.order:
                    state = self._system.states[number]
                    if isinstance(state, Pair):
                        total = self._product(state, self._ahead[number], size)
                    else:
                        total = self._sum(state, size)
                    self._rows[number].append(self._reduce(total) if self._reduce else total)
                self._length = size + 1
                update(size, last)

    def _require_room(self, size: int, last: int) -> None:
        """The length of a number grows as its size does, so the sizes so far foretell the rest."""
        bits = sum(max(x.bit_length() for x in row[-_DIRECT:]) for row in self._rows)
        growth = 1 if self._reduce else last / size
        require_memory(int(bits * growth * last / 4), f"counting up to size {last:,}")

    def _sum(self, options: Any, size: int) -> Any:
        total = _ZERO
        for token, own_size, then in options:
            if then == NONE:
                term = int(size == own_size)
            else:
                term = self._rows[then][size - own_size] if size >= own_size else 0
            if term:
                total += term * self._weights[token] if token in self._weights else term
        return total

    def _product(self, pair: Pair, ahead: dict[int, Any], size: int) -> Any:
        left, right = self._rows[pair.left], self._rows[pair.right]
        greatest, length = self._system.greatest, _DIRECT
        while size % length == 0 and 2 * length <= size:
            if min(greatest[pair.left], greatest[pair.right]) >= length:
                first, latest = slice(length, 2 * length), slice(size - length, size)
                block = fmpz_poly(left[first]) * fmpz_poly(right[latest])
                if size > 2 * length:
                    is_square = left is right
                    block += (
                        block if is_square else fmpz_poly(right[first]) * fmpz_poly(left[latest])
                    )
                for place, term in enumerate(block.coeffs(), size):
                    ahead[place] = ahead.get(place, _ZERO) + term
            length *= 2
        total = ahead.pop(size, _ZERO)
        splits = self._system.splits(pair, size)
        low, high = splits.start, splits.stop - 1
        for a, b in (low, min(high, _DIRECT - 1)), (max(low, _DIRECT, size - _DIRECT + 1), high):
            if a <= b:
                total += sum(map(mul, left[a : b + 1], reversed(right[size - b : size - a + 1])))
        return total
