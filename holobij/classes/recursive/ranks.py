"""Ranks. Objects go by their first choice, then their second, and so on in preorder.

A choice is an option, in the order of its state, or the size of a pair's left part.
"""

from collections.abc import Callable, Container, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from holobij.classes.specification.normal_form import NormalForm, Pair, State, from_both_ends
from holobij.kernels.normal_forms import NONE


class Walk(NamedTuple):
    first_place: int
    tokens: list[int]
    choices: list[int]


@dataclass(frozen=True)
class Ranks:
    """Each object takes one place, or with `points` one for each of its tokens among them.

    For that, a total is a number of objects plus 2^`bits` times their number of points. Products of
    such totals then follow the product rule, in their lower 2 * `bits` bits.
    """

    normal_form: NormalForm
    total: Callable[[int, int], Any]  # of a state at a size
    points: Container[int] = ()
    bits: int = 0

    def at_place(self, size: int, place: int) -> Walk:
        return self._walk(
            size, lambda _state, _written, _choice, start, stop: start <= place < stop
        )

    def of_object(self, tokens: Sequence[int], sizes: Sequence[int]) -> Walk:
        """`sizes` has the size of the part that each token starts."""

        def is_taken(state: State, written: int, choice: int, _start: int, _stop: int) -> bool:
            if isinstance(state, Pair):
                return choice == sizes[written]
            if (token := state[choice].token) == NONE:  # the list goes on, unless it ends here
                return sizes[written] >= 0
            return token == tokens[written]

        return self._walk(sizes[0], is_taken)

    def _walk(self, size: int, is_taken: Callable[[State, int, int, int, int], bool]) -> Walk:
        first_place, tokens, choices = 0, list[int](), []
        so_far, due = 1, [(0, size, 1)]  # each state comes with the total of all that follows it
        while due:
            number, size, later = due.pop()
            state, around = self.normal_form.states[number], self._reduced(so_far * later)
            own = self.normal_form.choices(state, size)
            low, high = first_place, first_place + self._places(around * self.total(number, size))
            for turn, choice in enumerate(from_both_ends(own)):
                places = self._places(around * self._term(state, size, choice))
                first_place = high - places if turn % 2 else low
                if is_taken(state, len(tokens), choice, first_place, first_place + places):
                    break
                low, high = (low, high - places) if turn % 2 else (low + places, high)
            choices.append(choice)
            if isinstance(state, Pair):
                with_right = self._reduced(later * self.total(state.right, size - choice))
                due += (state.right, size - choice, later), (state.left, choice, with_right)
            else:
                token, own_size, then = state[choice]
                so_far = self._reduced(so_far * self._factor(token))
                tokens += [] if token == NONE else [token]
                due += [] if then == NONE else [(then, size - own_size, later)]
        return Walk(int(first_place), tokens, choices)

    def _term(self, state: State, size: int, choice: int) -> Any:
        if isinstance(state, Pair):
            return self.total(state.left, choice) * self.total(state.right, size - choice)
        token, own_size, then = state[choice]
        if then == NONE or size < own_size:
            return self._factor(token) if size == own_size else 0
        return self._factor(token) * self.total(then, size - own_size)

    def _factor(self, token: int) -> int:
        return 1 + (1 << self.bits) if token in self.points else 1

    def _reduced(self, total: Any) -> Any:
        return total & (1 << 2 * self.bits) - 1 if self.bits else total

    def _places(self, total: Any) -> Any:
        return self._reduced(total) >> self.bits if self.bits else total
