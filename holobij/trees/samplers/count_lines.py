"""Counts that lie on a line, as those of up to three arities do. Their law is log-concave."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from math import gcd, lgamma, log, perm, prod

import numpy as np

from holobij._base.logconcave import LogConcave
from holobij._base.weight_tables import PRECISION, Table
from holobij.kernels.counts import CountPlan
from holobij.trees.samplers.count_laws import CountLaw, count_plan
from holobij.trees.tree import Tree, word_of


@dataclass(frozen=True)
class CountLine(CountLaw):
    """The counts origin + k * direction, for each k from 0 at which none is negative.

    Each step multiplies the weight of a tree by `gain`. By the cycle lemma, the trees with n nodes
    and given counts number (n - 1)! over the product of the counts' factorials.
    """

    arities: tuple[int, ...]
    origin: tuple[int, ...]
    direction: tuple[int, ...]
    gain: Fraction = Fraction(1)
    precision: int = PRECISION

    @cached_property
    def steps(self) -> LogConcave:
        pairs = list(zip(self.origin, self.direction, strict=True))
        rising = [(count + change, change) for count, change in pairs if change > 0]
        falling = [(count, -change) for count, change in pairs if change < 0]
        size, growth = sum(self.origin), sum(self.direction)
        gain_above, gain_below = self.gain.as_integer_ratio()

        def ratio(k: int) -> tuple[int, int]:
            above = gain_above * perm(size - 1 + (k + 1) * growth, growth) if growth else gain_above
            below = gain_below
            for count, change in falling:
                above *= perm(count - k * change, change)
            for count, change in rising:
                below *= perm(count + k * change, change)
            return above, below

        last = min((count // change for count, change in falling), default=0)
        return LogConcave(last, ratio, self.precision)

    def at(self, step: int) -> list[int]:
        return [n + step * change for n, change in zip(self.origin, self.direction, strict=True)]

    @cached_property
    def largest(self) -> int:  # type: ignore[override]
        return sum(self.at(self.steps.last))

    @property
    def is_one_binary_tree(self) -> bool:
        return self.arities == (0, 2) and self.origin[0] == self.origin[1] + 1

    def plan(self) -> tuple[CountPlan, list[Table]]:
        return count_plan([self.origin], self.direction), [self.steps.table]

    def information(self, tree: Tree) -> float:
        step = 0
        if self.direction[-1]:
            count = int(np.count_nonzero(word_of(tree) == self.arities[-1]))
            step = (count - self.origin[-1]) // self.direction[-1]
        return (self._log_total - step * self._log_gain) / log(2)

    @property
    def _log_gain(self) -> float:
        return log(self.gain.numerator) - log(self.gain.denominator)

    @cached_property
    def _log_total(self) -> float:
        def log_weight(step: int) -> float:
            counts = self.at(step)
            return lgamma(sum(counts)) - sum(lgamma(n + 1) for n in counts) + step * self._log_gain

        mode, reach = self.steps.mode, 8 * self.steps.width + 40
        likely = range(max(0, mode - reach), min(self.steps.last, mode + reach) + 1)
        return float(np.logaddexp.reduce(list(map(log_weight, likely))))


def fixed_counts(counts: Mapping[int, int]) -> CountLine:
    arities = tuple(sorted(counts))
    return CountLine(arities, tuple(counts[arity] for arity in arities), (0,) * len(arities))


@lru_cache(32)
def line_by_nodes(
    size: int, weights: tuple[tuple[int, Fraction], ...], roots: int = 1
) -> CountLine:
    """For one to three arities with their weights, in order, and a size that some forest has."""
    arities, edges = tuple(arity for arity, _ in weights), size - roots
    if len(arities) < 3:
        inner = edges // (arities[-1] or 1)
        return fixed_counts({arities[-1]: inner, 0: size - inner})
    _, a, b = arities
    common = gcd(a, b)
    large = edges // common * pow(b // common, -1, a // common) % (a // common)
    small = (edges - b * large) // a
    direction = (b - a) // common, -b // common, a // common
    gain = prod(w**change for (_, w), change in zip(weights, direction, strict=True))
    return CountLine(arities, (size - small - large, small, large), direction, Fraction(gain))


@lru_cache(32)
def line_by_internal(internal: int, gain: Fraction) -> CountLine:
    """Unary-binary trees. A step gives a unary node a second child."""
    return CountLine((0, 1, 2), (1, internal, 0), (1, -1, 1), gain)
