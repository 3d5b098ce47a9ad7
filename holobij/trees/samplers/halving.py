"""The sampler for weights on any number of arities: it halves the word, and splits its sum."""

from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache, partial
from math import gcd

import numpy as np
from numpy.typing import NDArray

from holobij._base.bit_source import BitSource, Toss, run_drawing
from holobij._base.fourier import FOR_EVER, Precision
from holobij._base.memory import require_memory
from holobij._base.progress import progress_bar
from holobij._base.weight_tables import edge_chance
from holobij.kernels.halving import LETTER_MARGIN, halved_trees
from holobij.trees.samplers.arity_weights import ArityWeights
from holobij.trees.samplers.cache import SMALL_TREE
from holobij.trees.samplers.count_laws import OutOfReachError
from holobij.trees.samplers.count_lines import fixed_counts
from holobij.trees.samplers.cycled import Cycled
from holobij.trees.samplers.sum_tables import right_parts, sum_table
from holobij.trees.samplers.tilting import least_tilt
from holobij.trees.samplers.tree_sampler import TreeSampler, require_within_limit
from holobij.trees.samplers.tree_sizes import arity_sums, tree_or_forest
from holobij.trees.samplers.wide_floats import Wide
from holobij.trees.words import Word

MAX_DIRECT_EDGES = 20_000  # the last resort multiplies term by term, in quadratic time
_TRIAL_TRIES = 16
_NEGLIGIBLE = 2.0**-64  # as a mean number of nodes
_SET_UP_BYTES = 200  # an edge, beside the table
_MOST_GENERATORS = 1000  # past so many, to find all the sums of the arities takes too long


def halving_sampler(size: int, weights: ArityWeights) -> TreeSampler:
    """The largest arity of the weights is the number of edges."""
    if weights.largest == 0:
        return Cycled(fixed_counts({0: size}))
    if sampler := (_small if size <= SMALL_TREE else _large)(size, weights):
        return sampler
    raise OutOfReachError(
        f"no {tree_or_forest(size - weights.largest)} of {size:,} nodes can be drawn with these "
        "weights: if there is one, the size forces a mix of arities that is very rare among "
        "independent nodes. Change the size, or choose the mix with arity_counts="
    )


def require_room_for_halving(size: int, edges: int, with_table: bool = False) -> None:
    require_within_limit(size)
    table = 8 * len(right_parts(size)) if with_table else 0
    require_memory((table + _SET_UP_BYTES) * edges, f"the sampler's table for {size:,} nodes")


def _prepared(size: int, weights: ArityWeights) -> TreeSampler | None:
    edges, kind = weights.largest, tree_or_forest(size - weights.largest)
    require_room_for_halving(size, edges, with_table=True)
    rounded = weights.rounded()
    if _is_no_sum(edges, np.flatnonzero(rounded.mantissas)[1:].tolist()):
        raise ValueError(f"no {kind} with these weights has {size:,} nodes")
    _refuse_underflow(size, rounded, weights.underflowing())
    for tilt, precision in _settings(size, rounded):
        if (sampler := Halving(size, weights, rounded, tilt, precision)).succeeds():
            return sampler
        del sampler  # before the next table takes its memory
    return None


_small, _large = lru_cache(32)(_prepared), lru_cache(2)(_prepared)


def _is_no_sum(edges: int, arities: list[int]) -> bool:
    """Whether it is plain that the edges cannot be shared out."""
    if not arities or edges % gcd(*arities):
        return True
    if arities[-1] == edges or min(arities[0], len(arities)) > _MOST_GENERATORS:
        return False
    return not arity_sums(arities, edges + 1)[edges]


def _refuse_underflow(size: int, weights: Wide, arities: list[int]) -> None:
    """Floats that underflow cut a tail short. That does no harm where no tree comes near."""
    if arities:
        tilted, _ = weights.tilted(_tilt(size, weights, keeps_tail_down=False)).scaled()
        if size * tilted[arities].max() > _NEGLIGIBLE:
            raise ValueError(
                f"the floats from weights= underflow at arity {arities[0]:,}, which a tree of this "
                "size can reach: leave out any factor c**k, since it does not change the law"
            )


def _settings(size: int, weights: Wide) -> Iterator[tuple[Fraction, Precision]]:
    """What to try in turn. These decide the speed, and never the law."""
    # Where the tree condenses on one node, the right mean would take a tail that rises steeply.
    tilts: list[Fraction] = []
    for keeps_tail_down in True, False:
        if (tilt := _tilt(size, weights, keeps_tail_down)) not in tilts:
            tilts.append(tilt)
            yield tilt, Precision()
    if (edges := len(weights.mantissas) - 1) <= MAX_DIRECT_EDGES:
        yield from ((tilt, Precision(direct=edges + 1)) for tilt in tilts)


def _tilt(size: int, weights: Wide, keeps_tail_down: bool) -> Fraction:
    """The tilt for the right mean arity, or if asked at most the one that levels the tail."""
    edges = len(weights.mantissas) - 1
    excess = np.arange(edges + 1) * float(size) - edges

    def is_too_high(t: Fraction) -> bool:
        tilted = weights.tilted(t)
        if keeps_tail_down:
            before = tilted.largest_exponent(edges // 4 + 1, edges // 2 + 1)
            if tilted.largest_exponent(edges // 2 + 1) > before > -np.inf:
                return True
        return bool(np.cumsum(tilted.scaled()[0] * excess)[-1] > 0)  # `sum` has no fixed order

    return least_tilt(is_too_high, size.bit_length() + 2)


class Halving(TreeSampler):
    entry = np.int32

    def __init__(
        self, size: int, weights: ArityWeights, rounded: Wide, tilt: Fraction, precision: Precision
    ) -> None:
        super().__init__(size, 0)
        tilted, exponent = rounded.tilted(tilt).scaled()
        total = np.cumsum(tilted)[-1]
        self._weights, self._tilt = weights, tilt
        self._unit = Fraction(total) * Fraction(2) ** exponent
        first = tilted / total * (1 + LETTER_MARGIN)
        with progress_bar("Preparing the sampler") as update:
            self.table = sum_table(first, size, precision, update)

    def letter_weight(self, arity: int) -> Fraction:
        """What the entry of one letter is a bound on."""
        return self._weights.exact(arity) * self._tilt**arity / self._unit

    def bound(self, state: int, total: int) -> Fraction:
        return Fraction(self.table.entries[state * (self.table.edges + 1) + total])

    def succeeds(self) -> bool:
        """Whether one of a few tries gives a tree. The seed is fixed, and so is the answer."""
        is_possible = self.table.entries[-1] > 0
        return is_possible and self._fill(BitSource(0), self._room_for(1), _TRIAL_TRIES)

    def words(self, count: int, bits: BitSource) -> Word:
        self._fill(bits, words := self._room_for(count), FOR_EVER)
        return words

    def _fill(self, bits: BitSource, words: Word, tries: int) -> bool:
        states = len(self.table.rights)
        stack, step = np.empty(2 * states, np.int64), np.empty(5, np.int64)
        arguments = self.table, self.largest, words, stack, step, tries
        toss = Toss(bits, partial(self._chance, step))
        return run_drawing(bits, halved_trees, *arguments, work=states * len(words), answer=toss)

    def _chance(self, step: NDArray[np.int64]) -> Fraction:
        """The probability that a draw on the edge of its slot is accepted."""
        state, total, right, sure, width = step.tolist()
        if state == 0:
            term = self.letter_weight(total)
        else:
            right_state = int(self.table.rights[state])
            term = self.bound(state - 1, total - right) * self.bound(right_state, right)
        return edge_chance(term / self.bound(state, total), self.table.slot_bits, sure, width)
