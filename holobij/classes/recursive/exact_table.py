"""Draws from the exact totals, for a size that no table of doubles serves."""

from collections.abc import Mapping
from fractions import Fraction
from math import lcm
from typing import Any

import numpy as np

from holobij._base.bit_source import BitSource
from holobij.classes.recursive.series import CountingSeries
from holobij.classes.row_forms import Offsets, Tokens
from holobij.classes.specification.normal_form import NormalForm, Pair, State, from_both_ends
from holobij.kernels.normal_forms import NONE


class ExactTable:
    """Its numbers have about as many digits as the size, so it costs the square of that."""

    def __init__(self, normal_form: NormalForm, weights: Mapping[int, Fraction], size: int) -> None:
        # A factor on each unit of size keeps the law, and whole numbers are far quicker.
        sizes = {
            option.token: option.size for _, option in normal_form.options if option.token != NONE
        }
        unit = lcm(*(weights.get(token, 1).denominator for token, own in sizes.items() if own))
        scaled = {token: weights.get(token, 1) * unit**own for token, own in sizes.items()}
        self._system, self._series = normal_form, CountingSeries(normal_form, scaled)
        self._totals, self.length = self._series.up_to(size), size + 1
        self.bytes = sum(x.numerator.bit_length() for row in self._totals for x in row) // 8

    def draw(self, size: int, count: int, bits: BitSource) -> tuple[Tokens, Offsets]:
        tokens, offsets = list[int](), [0]
        for _ in range(count):
            due = [(0, size)]
            while due:
                number, own = due.pop()
                choice = self._choice(state := self._system.states[number], number, own, bits)
                if isinstance(state, Pair):
                    due += (state.right, own - choice), (state.left, choice)
                else:
                    token, used, then = state[choice]
                    tokens += [] if token == NONE else [token]
                    due += [] if then == NONE else [(then, own - used)]
            offsets.append(len(tokens))
        return np.array(tokens, np.int32), np.array(offsets, np.int64)

    def _choice(self, state: State, number: int, size: int, bits: BitSource) -> int:
        rest = self._totals[number][size]
        for choice in from_both_ends(self._system.choices(state, size)):
            term = self._term(state, size, choice)
            odds = term.numerator * rest.denominator, rest.numerator * term.denominator
            if bits.coin(*map(int, odds)):
                break
            rest -= term
        return choice

    def _term(self, state: State, size: int, choice: int) -> Any:
        if isinstance(state, Pair):
            return self._totals[state.left][choice] * self._totals[state.right][size - choice]
        return self._series.option_term(state[choice], size)
