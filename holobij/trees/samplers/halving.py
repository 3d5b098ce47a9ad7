"""The sampler for weights on any number of arities: it halves the word, and splits its sum.

That is the recursive method on the convolution powers of the offspring law. The cycle lemma then
turns the word into a tree.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import lru_cache
from math import gcd
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from holobij._base.bit_source import BitSource
from holobij._base.fourier import Precision, twiddles
from holobij._base.memory import require_memory
from holobij._base.progress import progress_bar
from holobij._base.runtime import run
from holobij.classes.recursive.bounds import RejectionTable
from holobij.kernels import bounds
from holobij.kernels.bounds import BoundTable
from holobij.kernels.fft import LEAST_ROOM
from holobij.kernels.normal_forms import NONE, StateArrays
from holobij.trees.samplers.arity_counts import OutOfReachError, fixed_counts, least_tilt
from holobij.trees.samplers.arity_weights import ArityWeights, WideFloats
from holobij.trees.samplers.cycled import CycleLemmaSampler
from holobij.trees.samplers.tree_sampler import SMALL_TREE, TreeSampler, require_within_limit
from holobij.trees.samplers.tree_sizes import arity_sums, tree_or_forest
from holobij.trees.words import Word

Row = NDArray[np.float64]

MAX_DIRECT_EDGES = 20_000  # the last resort multiplies term by term, in quadratic time
LETTER_MARGIN = 2.0**-48  # for the roundings of a weight
_WIDENING = 4  # from one ring to the next
_NEGLIGIBLE = 2.0**-64  # as a mean number of nodes
_SET_UP_BYTES = 200  # an edge, beside the table
_MOST_GENERATORS = 1000  # past so many, to find all the sums of the arities takes too long


def halving_sampler(size: int, weights: ArityWeights) -> TreeSampler:
    """The largest arity of the weights is the number of edges."""
    if weights.largest == 0:
        return CycleLemmaSampler(fixed_counts({0: size}))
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
        if (powers := PowerTable(size, weights, rounded, tilt, precision)).succeeds(edges):
            return HalvingSampler(powers)
        del powers  # before the next table takes its memory
    return None


_small, _large = lru_cache(32)(_prepared), lru_cache(2)(_prepared)


def _is_no_sum(edges: int, arities: list[int]) -> bool:
    """Whether it is plain that the edges cannot be shared out."""
    if not arities or edges % gcd(*arities):
        return True
    if arities[-1] == edges or min(arities[0], len(arities)) > _MOST_GENERATORS:
        return False
    return not arity_sums(arities, edges + 1)[edges]


def _refuse_underflow(size: int, weights: WideFloats, arities: list[int]) -> None:
    """Floats that underflow cut a tail short. That does no harm where no tree comes near."""
    if arities:
        tilted, _ = weights.tilted(_tilt(size, weights, keeps_tail_down=False)).scaled()
        if size * tilted[arities].max() > _NEGLIGIBLE:
            raise ValueError(
                f"the floats from weights= underflow at arity {arities[0]:,}, which a tree of this "
                "size can reach: leave out any factor c**k, since it does not change the law"
            )


def _settings(size: int, weights: WideFloats) -> Iterator[tuple[Fraction, Precision]]:
    """What to try in turn. These decide the speed, and never the law."""
    # Where the tree condenses on one node, the right mean would take a tail that rises steeply.
    tilts: list[Fraction] = []
    for keeps_tail_down in True, False:
        if (tilt := _tilt(size, weights, keeps_tail_down)) not in tilts:
            tilts.append(tilt)
            yield tilt, Precision()
    if (edges := len(weights.mantissas) - 1) <= MAX_DIRECT_EDGES:
        yield from ((tilt, Precision(direct=edges + 1)) for tilt in tilts)


def _tilt(size: int, weights: WideFloats, keeps_tail_down: bool) -> Fraction:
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


class PowerTable(RejectionTable):
    """Upper bounds on the weight of the words of each sum, at the lengths that halving meets."""

    def __init__(
        self,
        size: int,
        weights: ArityWeights,
        rounded: WideFloats,
        tilt: Fraction,
        precision: Precision,
    ) -> None:
        tilted, exponent = rounded.tilted(tilt).scaled()
        total = np.cumsum(tilted)[-1]
        self.edges, self._weights, self._tilt = weights.largest, weights, tilt
        self._unit = Fraction(total) * Fraction(2) ** exponent
        above = tilted / total * (1 + LETTER_MARGIN)
        with progress_bar("Preparing the sampler") as update:
            rows = convolution_powers(above, size, precision, update)
        states, arities = np.arange(len(rows) + 1), np.arange(len(above))
        starts, below = states * len(above), above * (1 - 4 * LETTER_MARGIN)
        table = BoundTable(rows.ravel(), starts, above, below, precision.slot_bits)
        rules = StateArrays(
            lefts=np.append(states[1:-1], NONE),
            rights=np.array(right_parts(size)),
            least=np.full(len(rows), 0),
            greatest=np.full(len(rows), self.edges),
            firsts=np.where(states < len(rows), 0, len(arities)),
            tokens=arities,
            sizes=arities,
            thens=np.full(len(arities), NONE),
        )
        super().__init__(rules, table, size)

    def weight(self, option: int) -> Fraction:
        return self._weights.exact(option) * self._tilt**option / self._unit


class HalvingSampler(TreeSampler):
    entry = np.int32

    def __init__(self, powers: PowerTable) -> None:
        super().__init__(powers.letters, 0)
        self._powers = powers

    def words(self, count: int, bits: BitSource) -> Word:
        self.require_memory(count)
        return self._powers.draw(self._powers.edges, count, bits)[0]


def right_parts(letters: int) -> list[int]:
    """Binary powering. State 0 is the word, and the last is a letter, which has no parts.

    Any other is the state after it, followed by that state again or by one letter.
    """
    last, rights = letters.bit_length() + letters.bit_count() - 2, list[int]()
    for state in range(last):
        rights.append(last if letters % 2 else state + 1)
        letters = letters - 1 if letters % 2 else letters // 2
    return [*rights, NONE]


def convolution_powers(
    first: Row, letters: int, precision: Precision, update: Callable[[int, int], None]
) -> Row:
    """A row for each state, given a bound on the weight of each letter up to the whole sum."""
    rights, products = right_parts(letters), _Products(len(first), precision.direct)
    rows = np.zeros((len(rights), len(first)))
    rows[-1] = first
    for state in reversed(range(len(rights))):
        row = rows[state]
        if rights[state] != NONE:
            left = rows[state + 1]
            products.add(left, left if rights[state] == state + 1 else rows[-1], row)
        run(bounds.add_margins, row, 2 * precision.direct, precision.slot_bits, work=len(row))
        update(len(rights) - state, len(rights))
    return rows


class _Part(NamedTuple):
    start: int
    entries: Row


class _Products:
    """A transform errs by a share of its largest inputs, which would drown a thin tail.

    So the rows are multiplied in rings around their peaks, and each ring's error stays near it.
    """

    def __init__(self, length: int, direct: int) -> None:
        self._direct = direct
        longest = _transform_length(length) if direct < length else 2
        self._room, self._roots = np.zeros((4, longest + LEAST_ROOM + 8)), twiddles(longest)

    def add(self, first: Row, second: Row, target: Row) -> None:
        peaks, radius = (int(first.argmax()), int(second.argmax())), self._direct
        inner, its_inner = _around(first, peaks[0], radius), _around(second, peaks[1], radius)
        arguments = inner.entries, its_inner.entries, target[inner.start + its_inner.start :]
        run(bounds.add_term_by_term, *arguments, work=len(inner.entries) ** 2 // 4)
        while min(len(inner.entries), len(its_inner.entries)) < len(target):
            radius *= _WIDENING
            outer, its_outer = _around(first, peaks[0], radius), _around(second, peaks[1], radius)
            ring = _scaled_within(outer, inner, 0)
            if second is first:  # a square needs only one product: r^2 + 2ri = r(r + 2i)
                self._add(ring, _scaled_within(outer, inner, 2), target)
            else:
                self._add(ring, its_outer, target)
                self._add(inner, _scaled_within(its_outer, its_inner, 0), target)
            inner, its_inner = outer, its_outer

    def _add(self, first: _Part, second: _Part, target: Row) -> None:
        target = target[first.start + second.start :]
        factors = first.entries[: len(target)], second.entries[: len(target)]
        if all(factor.any() for factor in factors):
            length = _transform_length(max(map(len, factors)))
            arguments = *factors, target, self._room, length, *self._roots
            run(bounds.add_by_transform, *arguments, work=2 * length * length.bit_length())


def _transform_length(entries: int) -> int:
    return max(2, 1 << (entries - 1).bit_length())


def _around(row: Row, peak: int, radius: int) -> _Part:
    start = max(0, peak - radius)
    return _Part(start, row[start : peak + radius])


def _scaled_within(outer: _Part, inner: _Part, factor: int) -> _Part:
    entries = outer.entries.copy()
    entries[inner.start - outer.start :][: len(inner.entries)] *= factor
    return _Part(outer.start, entries)
