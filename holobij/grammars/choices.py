"""An object as a sequence of small choices, for a property-based tester to shrink.

The choices for a part stand together, and mean the same wherever a part of that type is due. So a
tester can replace a part by one inside it. Lower choices make smaller parts. Any sequence encodes
an object of an allowed size: a choice that would rule those out gives way to a neighbour.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Protocol

import numpy as np

from holobij.classes.recursive.sizes import highest_totals
from holobij.classes.specification.normal_form import Option, Pair
from holobij.classes.specification.specification import Specification
from holobij.kernels.normal_forms import NONE

_LARGEST_SIZE, MOST_CHOICES = 1000, 1800  # so that the choices fit in Hypothesis's buffer


class Chooser(Protocol):
    def open(self, kind: int) -> None: ...
    def choose(self, options: int, forced: int | None) -> int: ...
    def close(self) -> None: ...


class ChoiceEncoder:
    """`sizes` are those of the wanted sizes that are small enough to encode."""

    def __init__(self, specification: Specification, wanted: Sequence[int]) -> None:
        normal_form = self._system = specification.normal_form
        largest = max((size for size in wanted if size <= _LARGEST_SIZE), default=0)
        choices = highest_totals(
            normal_form, dict.fromkeys(range(NONE, specification.point), 1), largest
        )
        self.sizes = {n for n in wanted if n <= largest and choices[0, n] <= MOST_CHOICES}
        self._sizes_of = [np.flatnonzero(row >= 0).tolist() for row in choices] + [[0]]
        self._masks = [sum(1 << size for size in own) for own in self._sizes_of]
        least = normal_form.least | {NONE: 0}
        self._options = [
            [] if isinstance(state, Pair) else sorted(state, key=lambda o: o.size + least[o.then])
            for state in normal_form.states
        ]
        self._before = lru_cache(10_000)(self._sizes_before)

    def decoded_tokens(self, chooser: Chooser, guide: Sequence[int] | None) -> list[int]:
        """The tokens that the choices encode. A guide forces the choices that encode it."""
        tokens, used = list[int](), 0
        # Each state comes with a bit for each size that may have been used once it is done.
        due = [(0, sum(1 << size for size in self.sizes))]
        while due:
            number, allowed = due.pop()
            if number == NONE:
                chooser.close()
            elif isinstance(state := self._system.states[number], Pair):
                due += (state.right, allowed), (state.left, self._before(state.right, allowed))
            else:
                options = self._options[number]
                chooser.open(number)
                forced = None if guide is None else _place_of(guide[len(tokens)], options)
                place = chooser.choose(len(options), forced) if len(options) > 1 else 0
                token, size, then = next(
                    option
                    for option in _from_place(options, place)
                    if self._masks[option.then] << used + option.size & allowed
                )
                tokens += [] if token == NONE else [token]
                used += size
                due += [(NONE, 0)] if then == NONE else [(NONE, 0), (then, allowed)]
        return tokens

    def _sizes_before(self, state: int, allowed: int) -> int:
        before = 0
        for size in self._sizes_of[state]:
            before |= allowed >> size
        return before


def _place_of(token: int, options: list[Option]) -> int:
    tokens = [option.token for option in options]
    return tokens.index(token if token in tokens else NONE)


def _from_place(options: list[Option], place: int) -> Iterator[Option]:
    yield from options[place::-1]
    yield from options[place + 1 :]
