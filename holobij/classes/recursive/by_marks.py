"""Counts by marks, by Kronecker substitution: a mark weighs so much that counts become digits."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate
from math import prod
from operator import mul

from holobij._base.memory import require_memory
from holobij.classes.marks import MarkValues
from holobij.classes.recursive.series import CountingSeries
from holobij.classes.recursive.sizes import highest_totals
from holobij.classes.specification.normal_form import NormalForm, Pair, from_both_ends
from holobij.kernels.normal_forms import NONE

_Part = tuple[int, int, int]  # a state, a size, and the place of a digit


class ByMarks:
    """The counts up to a size. The last mark may have a `cap`, past which nothing is counted."""

    def __init__(
        self,
        normal_form: NormalForm,
        plain: CountingSeries,
        gains: Sequence[Mapping[int, int]],
        largest: int,
        cap: int | None,
    ) -> None:
        """`gains` has, for each mark, what each token adds to it."""
        self.largest, self._normal_form = largest, normal_form
        bits = max(x.bit_length() for row in plain.up_to(largest) for x in row[: largest + 1])
        self._digit_bytes = bits // 8 + 1
        self._bounds = [
            int(highest_totals(normal_form, own, largest).max(initial=0)) + 1 for own in gains
        ]
        if cap is not None:
            self._bounds[-1] = min(self._bounds[-1], cap + 1)
        *self._strides, digits = accumulate(self._bounds, mul, initial=1)
        needed = digits * self._digit_bytes * largest * (len(normal_form.states) + 8) // 3
        require_memory(needed, f"counting by marks up to size {largest:,}")
        self._places = {
            token: self._place([own.get(token, 0) for own in gains])
            for token in set().union(*gains)
        }
        width = 8 * self._digit_bytes
        weights = {
            t: 1 << width * place if place < digits else 0 for t, place in self._places.items()
        }
        self._series = CountingSeries(normal_form, weights, 0 if cap is None else width * digits)
        self._known: dict[tuple[int, int], list[int]] = {}

    def count(self, size: int, values: Sequence[int]) -> int:
        is_possible = all(value < bound for value, bound in zip(values, self._bounds, strict=True))
        return self._digit(0, size, self._place(values)) if is_possible else 0

    def census(self, size: int) -> list[tuple[MarkValues, int]]:
        digits = list(zip(self._strides, self._bounds, strict=True))
        return sorted(
            (tuple(place // stride % bound for stride, bound in digits), number)
            for place, number in enumerate(self._digits(0, size))
            if number
        )

    def tokens(self, size: int, values: Sequence[int], rank: int) -> list[int]:
        """One object for each rank below the count, in an order of no other use."""
        tokens, due = [], [((0, size, self._place(values)), rank)]
        while due:
            part, rank = due.pop()
            for token, parts in self._ways(*part):
                if rank < (number := prod(self._digit(*each) for each in parts)):
                    tokens += [] if token == NONE else [token]
                    break
                rank -= number
            for each in reversed(parts):
                rank, own = divmod(rank, self._digit(*each))
                due += [] if each[0] == NONE else [(each, own)]
        return tokens

    def _ways(self, number: int, size: int, place: int) -> Iterator[tuple[int, list[_Part]]]:
        if not isinstance(state := self._normal_form.states[number], Pair):
            for token, own_size, then in state:
                yield token, [(then, size - own_size, place - self._places.get(token, 0))]
            return
        for split in from_both_ends(self._normal_form.choices(state, size)):
            left, right = self._digits(state.left, split), self._digits(state.right, size - split)
            for own in range(max(0, place + 1 - len(right)), min(place + 1, len(left))):
                if left[own]:
                    yield NONE, [(state.left, split, own), (state.right, size - split, place - own)]

    def _place(self, values: Sequence[int]) -> int:
        return sum(map(mul, values, self._strides))

    def _digit(self, state: int, size: int, place: int) -> int:
        if state == NONE or size < 0:
            return int(size == place == 0)
        digits = self._digits(state, size)
        return digits[place] if 0 <= place < len(digits) else 0

    def _digits(self, state: int, size: int) -> list[int]:
        if (state, size) not in self._known:
            number, step = int(self._series.up_to(size)[state][size]), self._digit_bytes
            data = number.to_bytes((number.bit_length() + 7) // 8, "little")
            pieces = (data[start : start + step] for start in range(0, len(data), step))
            self._known[state, size] = [int.from_bytes(piece, "little") for piece in pieces]
        return self._known[state, size]
