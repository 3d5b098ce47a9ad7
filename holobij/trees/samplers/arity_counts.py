"""The law of the numbers of nodes of each arity, in the form that the kernels draw it from."""

from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache, partial
from math import comb, gcd, lgamma, log, perm, prod
from operator import mul

import numpy as np

from holobij._base.bit_source import BitSource, run_drawing
from holobij._base.logconcave import LogConcave
from holobij._base.weight_tables import PRECISION, WeightTable, packed, table_of
from holobij.kernels.counts import CountPlan, tries_to_solve
from holobij.pickling import public
from holobij.trees.tree import Tree, word_of

_MAX_STEPS = 20_000  # of the search for vectors
_MAX_TABLE_BITS = 1 << 24
_TRIAL_TREES = 4
_TRIAL_DRAWS = 10**8  # for those trees together, or the weights are refused
_QUICK_DRAWS = 10**4  # most trials end within this, which needs no compiler


@public
class OutOfReachError(ValueError):
    """A method cannot sample with these weights in good time. Users see it if none can."""


class CountLaw(ABC):
    arities: Sequence[int]
    largest: int  # the most nodes that a tree can have
    work = 0  # about how many steps one draw takes, where that is not small beside the tree

    @property
    def is_one_binary_tree(self) -> bool:
        return False

    @abstractmethod
    def plan(self) -> tuple[CountPlan, list[WeightTable]]:
        """What `kernels.counts.draw_counts` needs. Its tables come first among a kernel's."""

    def answer(self, bits: BitSource, tables: Sequence[WeightTable], question: int) -> int:
        """Serve a kernel that asks Python. A question from 0 up is the tie of that table."""
        return tables[question].break_tie(bits)

    def information(self, tree: Tree) -> float | None:
        """-log2 of the probability of a tree, where the law's total weight is known."""
        return None


def count_plan(
    vectors: Sequence[Sequence[int]],
    direction: Sequence[int] = (),
    solving: Sequence[int] = (),
) -> CountPlan:
    return CountPlan(*(np.array(part, np.int64).ravel() for part in (vectors, direction, solving)))


@dataclass
class CountVectors(CountLaw):
    """Every vector of counts, with a table of their exact weights."""

    arities: tuple[int, ...]
    largest: int
    vectors: list[tuple[int, ...]]
    table: WeightTable

    def plan(self) -> tuple[CountPlan, list[WeightTable]]:
        return count_plan(self.vectors), [self.table]


def listed_counts(size: int, weights: Mapping[int, int], roots: int = 1) -> CountVectors | None:
    """Return the law for whole weights by increasing arity, unless that takes too long."""
    arities = tuple(weights)
    costs = [(weight * len(weights)).bit_length() for weight in weights.values()]  # bits a node
    vectors: list[tuple[int, ...]] = []
    pending: list[tuple[tuple[int, ...], int]] = [((), size - roots)]  # last counts; edges left
    steps = table_bits = 0
    while pending:
        counts, edges = pending.pop()
        arity = arities[-1 - len(counts)]
        if arity != arities[1]:
            if (steps := steps + edges // arity + 1) > _MAX_STEPS:
                return None
            pending += [((n, *counts), edges - n * arity) for n in range(edges // arity + 1)]
        elif edges % arity == 0:
            vectors.append((size - sum(counts) - edges // arity, edges // arity, *counts))
            if (table_bits := table_bits + sum(map(mul, vectors[-1], costs))) > _MAX_TABLE_BITS:
                return None
    return CountVectors(arities, size, vectors, table_of([_weight(v, weights) for v in vectors]))


def _weight(counts: tuple[int, ...], weights: Mapping[int, int]) -> int:
    """The total weight of the words with these counts."""
    total, length = 1, 0
    for count, weight in zip(counts, weights.values(), strict=True):
        length += count
        total *= comb(length, count) * weight**count
    return total


@dataclass(frozen=True)
class CountLine(CountLaw):
    """The counts origin + k * direction, for each k from 0 at which none is negative.

    Each step multiplies the weight of a tree by `gain`. By the cycle lemma, the trees with n nodes
    and given counts number (n - 1)! over the product of the counts' factorials. So the law of k
    is log-concave. The counts of up to three arities lie on such a line.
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

    def plan(self) -> tuple[CountPlan, list[WeightTable]]:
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


class PoissonCounts(CountLaw):
    """Counts of any number of arities, as independent Poisson counts given their two sums.

    With weight w_k on arity k, any means c w_k t^k give the same conditional law. They are chosen
    to nearly meet both sums, so a few tries suffice (Arratia and DeSalvo's divide and conquer).
    """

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

    def plan(self) -> tuple[CountPlan, list[WeightTable]]:
        units = [self._laws[index].mode_units for index in self._solved]
        solving = [self.largest, self._edges, *self._solved, *units]
        tables = [
            law.rounded_table if index in self._solved else law.table
            for index, law in enumerate(self._laws)
        ]
        return count_plan([], solving=solving), tables

    def answer(self, bits: BitSource, tables: Sequence[WeightTable], question: int) -> int:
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


def least_tilt(is_too_high: Callable[[Fraction], bool], digits: int) -> Fraction:
    """Find the least t that is too high: its power of two, and then so many binary digits.

    Exponential tilting, from w_k to w_k t^k, keeps the law of the trees of one size.
    """
    two, reach = Fraction(2), 1
    while is_too_high(two**-reach) or not is_too_high(two**reach):
        reach *= 2
    first_too_high = bisect_left(
        range(2 * reach), True, key=lambda k: is_too_high(two ** (k - reach))
    )
    t, parts = two ** (first_too_high - reach - 1), 1 << digits
    found = bisect_left(range(parts), True, key=lambda k: is_too_high(t + t * k / parts))
    return t + t * found / parts
