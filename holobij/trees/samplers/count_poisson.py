"""Counts of any number of arities, as independent Poisson counts given their two sums.

With weight w_k on arity k, any means c w_k t^k give the same conditional law. They are chosen to
nearly meet both sums, so that a few tries suffice (Arratia and DeSalvo's divide and conquer).
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import partial

import numpy as np

from holobij._base.bit_source import BitSource, run_drawing
from holobij._base.logconcave import LogConcave
from holobij._base.weight_tables import PRECISION, Table, packed
from holobij.kernels.counts import CountPlan, tries_to_solve
from holobij.trees.samplers.count_laws import CountLaw, OutOfReachError, count_plan
from holobij.trees.samplers.tilting import least_tilt

_TRIAL_TREES = 4
_TRIAL_DRAWS = 10**8  # for those trees together, or the weights are refused
_QUICK_DRAWS = 10**4  # most trials end within this, which needs no compiler


class PoissonCounts(CountLaw):
    def __init__(
        self, size: int, weights: Mapping[int, int], precision: int = PRECISION, roots: int = 1
    ) -> None:
        """The weights are whole, by increasing arity, and the largest arity is above 1."""
        self.arities, self.largest, self._edges = tuple(weights), size, size - roots
        tilted = _tilted(weights, *_tilt(size, self._edges, weights))
        total = sum(tilted)
        self._laws = [
            LogConcave(
                self._edges // arity if arity else size,
                partial(_ratio, size * part, total),
                precision,
            )
            for arity, part in zip(weights, tilted, strict=True)
        ]
        self._solved = sorted(sorted(range(len(tilted)), key=tilted.__getitem__)[-2:])
        self.work = self._trial_run()

    def plan(self) -> tuple[CountPlan, list[Table]]:
        units = [self._laws[index].mode_units for index in self._solved]
        solving = [self.largest, self._edges, *self._solved, *units]
        tables = [
            law.rounded_table if index in self._solved else law.table
            for index, law in enumerate(self._laws)
        ]
        return count_plan([], solving=solving), tables

    def answer(self, bits: BitSource, tables: Sequence[Table], question: int) -> int:
        if question >= 0:
            return super().answer(bits, tables, question)
        count, which = divmod(-1 - question, 2)
        return int(self._laws[self._solved[which]].keeps_remainder(bits, count))

    def _trial_run(self) -> int:
        """Measure the draws that a tree takes, and refuse weights that need too many.

        The trial has a stream of its own, so no refusal depends on the caller's seed, and real
        draws need no cap that could lose a forest halfway.
        """
        plan, tables = self.plan()
        bits, arities = BitSource(0), np.array(self.arities, np.int64)
        arguments = plan.solving, packed(tables), arities, np.empty_like(arities)
        answer = partial(self.answer, bits, tables)
        draws = trees = 0
        while trees < _TRIAL_TREES:
            if draws > _TRIAL_DRAWS:
                raise OutOfReachError(
                    "at this size these weights force an arity that they make very rare, and a "
                    f"tree would take over {_TRIAL_DRAWS // _TRIAL_TREES:,} draws: change the "
                    "size, or choose how many nodes have each arity with arity_counts="
                )
            work = max(_QUICK_DRAWS, draws // 2)
            limit = work // len(arities)
            tries = run_drawing(bits, tries_to_solve, *arguments, limit, work=work, answer=answer)
            draws, trees = draws + min(tries, limit) * len(arities), trees + (tries <= limit)
        return draws // trees


def _ratio(mean_above: int, mean_below: int, count: int) -> tuple[int, int]:
    return mean_above, mean_below * (count + 1)


def _tilted(weights: Mapping[int, int], above: int, below: int) -> list[int]:
    """w_k t^k for t = above / below, all scaled to be whole."""
    top = max(weights)
    return [w * above**arity * below ** (top - arity) for arity, w in weights.items()]


def _tilt(size: int, edges: int, weights: Mapping[int, int]) -> tuple[int, int]:
    """Find t at which the mean arity is edges / size."""

    def is_too_high(t: Fraction) -> bool:
        parts = zip(weights, _tilted(weights, *t.as_integer_ratio()), strict=True)
        return sum(part * (arity * size - edges) for arity, part in parts) > 0

    digits = size.bit_length() // 2 + max(weights).bit_length() + 2
    return least_tilt(is_too_high, digits).as_integer_ratio()
