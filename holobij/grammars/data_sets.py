"""Disjoint data sets, from any sampler of expressions.

One stream of draws serves all the parts, and a keyed hash gives each text to one of them. Neither
depends on the counts, which only say when a part stops taking, nor on the number of parts.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from holobij._base.arguments import is_index, natural, ordered
from holobij._base.bit_source import BitSource, Rng, as_source, run_drawing
from holobij._base.memory import require_memory
from holobij._base.progress import progress_bar
from holobij._base.runtime import run
from holobij._base.text import brief
from holobij.classes.row_forms import Offsets, Tokens
from holobij.grammars.batch import ExpressionBatch
from holobij.grammars.text_hashes import text_hashers, token_hashes
from holobij.grammars.vocabulary import Vocabulary
from holobij.kernels.distinct import HASH_BITS, Runs, fill_below, keep_new

MAX_SIZES, MAX_SHARES, MAX_COUNT = 100_000, 10**6, 10**9
MAX_DEFAULT_PARTS = 20  # the last then takes 760 draws for each of its objects
_FIRST_NODES, _MOST_NODES = 1 << 12, 1 << 22  # in a round of draws; these decide a seed's sets
_PATIENCE, _PATIENCE_FOR_EACH = 10_000, 20  # repeats in a row, and more for each object and size


class Source(NamedTuple):
    name: str
    vocabulary: Vocabulary
    has_objects: Callable[[int], bool]
    draw: Callable[[int, int, BitSource], tuple[Tokens, Offsets]]  # takes a size and a count


def data_sets(
    source: Source,
    sizes: int | Iterable[int],
    counts: Sequence[int],
    shares: Sequence[int] | None,
    rng: Rng,
) -> list[ExpressionBatch]:
    asked, wanted = _checked_sizes(sizes), _naturals(counts, "counts", 0)
    ends = _ends_of_shares(shares, len(wanted))
    if not (possible := list(filter(source.has_objects, asked))):
        raise ValueError(f"none of the sizes {brief(sizes)} has objects in {source.name}")
    if sum(wanted) > MAX_COUNT:
        raise ValueError(f"data sets can have up to {MAX_COUNT:,} objects")
    require_memory(sum(wanted) * (40 + 6 * sum(possible) // len(possible)), "such a data set")
    bits, parts = as_source(rng), [_Part(count) for count in wanted]
    key, fractions = bits.bits(HASH_BITS), np.diff(ends, prepend=0) / (1 << HASH_BITS)
    rounds, hashers = _rounds(source, possible, bits), text_hashers(source.vocabulary, key)
    with progress_bar("Sampling") as update:
        while unfinished := [(k, part) for k, part in enumerate(parts) if not part.is_full]:
            runs, order = next(rounds)
            hashes = token_hashes(runs, key)
            owners = [np.searchsorted(ends, hasher(runs)[order], "right") for hasher in hashers]
            for number, part in unfinished:
                is_owned = np.logical_and.reduce([each == number for each in owners])
                share = fractions[number] ** len(owners)
                part.take(runs, order[is_owned], hashes, len(order) * share)
                if part.misses > _PATIENCE + _PATIENCE_FOR_EACH * part.count * len(possible):
                    raise ValueError(
                        f"part {number} has {part.count:,} objects of the {wanted[number]:,} "
                        f"wanted, and new ones have stopped coming: its share of {source.name} "
                        f"is too small at these sizes ({share:.2%} of the texts; see shares=), or "
                        "the weights make the rest too rare"
                    )
            update(sum(part.count for part in parts), sum(wanted))
    return [part.batch(source.vocabulary) for part in parts]


class _Part:
    def __init__(self, wanted: int) -> None:
        self.count, self.misses = 0, 0.0  # its expected draws, since the last new object
        self._tokens, self._offsets = np.empty(0, np.int32), np.zeros(wanted + 1, np.int64)
        self._cells = np.zeros(1 << (3 * wanted // 2).bit_length(), np.int64)

    @property
    def is_full(self) -> bool:
        return self.count == len(self._offsets) - 1

    def take(self, runs: Runs, chosen: Offsets, hashes: Offsets, expected_draws: float) -> None:
        more = int((runs.offsets[chosen + 1] - runs.offsets[chosen]).sum())
        if (needed := self._offsets[self.count] + more) > len(self._tokens):
            require_memory(2 * int(needed), "such a data set")
            self._tokens.resize(needed * 5 // 4, refcheck=False)
        before, kept = self.count, Runs(self._tokens, self._offsets)
        self.count = run(keep_new, runs, chosen, hashes, kept, before, self._cells, work=more)
        self.misses = 0 if self.count > before else self.misses + expected_draws

    def batch(self, vocabulary: Vocabulary) -> ExpressionBatch:
        self._tokens.resize(self._offsets[-1], refcheck=False)
        return ExpressionBatch(vocabulary, self._tokens, self._offsets)


def _rounds(source: Source, sizes: list[int], bits: BitSource) -> Iterator[tuple[Runs, Offsets]]:
    """Yield objects that were drawn size by size, and the order in which their sizes came."""
    nodes, mean = _FIRST_NODES, sum(sizes) // len(sizes) + 1
    while True:
        picks = np.zeros(nodes // mean + 1, np.int64)
        if len(sizes) > 1:
            run_drawing(bits, fill_below, len(sizes), picks, work=len(picks))
        numbers = zip(sizes, np.bincount(picks, minlength=len(sizes)).tolist(), strict=True)
        drawn = [source.draw(size, number, bits) for size, number in numbers if number]
        lengths = np.concatenate([[0], *(np.diff(offsets) for _, offsets in drawn)])
        by_size = np.argsort(picks.astype(np.min_scalar_type(len(sizes))), stable=True)
        order = np.empty_like(picks)
        order[by_size] = np.arange(len(picks))
        yield Runs(np.concatenate([tokens for tokens, _ in drawn]), np.cumsum(lengths)), order
        nodes = min(2 * nodes, _MOST_NODES)


def _ends_of_shares(shares: Sequence[int] | None, parts: int) -> Offsets:
    """A part owns the hashes from the end before its own."""
    whole = 1 << HASH_BITS
    if shares is None:  # the first k parts leave 1/(2k) for any that are added later
        if parts > MAX_DEFAULT_PARTS:
            raise ValueError(f"over {MAX_DEFAULT_PARTS} parts need shares=, as in [1] * {parts}")
        return np.array([whole - whole // (2 * k) for k in range(1, parts + 1)], np.int64)
    portions = _naturals(shares, "shares", 1)
    if len(portions) < parts or sum(portions) > MAX_SHARES:
        raise ValueError(f"shares needs a number for each count, and up to {MAX_SHARES:,} in all")
    return np.cumsum(portions, dtype=np.int64) * whole // max(1, sum(portions))


def _checked_sizes(sizes: int | Iterable[int]) -> list[int]:
    if is_index(sizes):
        return [natural(sizes, "the size")]
    if not isinstance(sizes, Iterable) or isinstance(sizes, str):
        raise TypeError(f"sizes must be a size or a range of them, not {brief(sizes)}")
    if len(listed := list(islice(sizes, MAX_SIZES + 1))) > MAX_SIZES:
        raise ValueError(f"data sets can range over up to {MAX_SIZES:,} sizes")
    return sorted({natural(size, "a size") for size in listed})


def _naturals(values: Sequence[int], name: str, minimum: int) -> list[int]:
    return [natural(value, f"each of the {name}", minimum) for value in ordered(values, name)]
