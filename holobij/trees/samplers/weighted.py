"""Trees with a weight for each arity, and the choice of a method for them."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np

from holobij._base.arguments import Rational, natural, weight
from holobij._base.text import brief
from holobij.trees.samplers.arity_counts import (
    CountLaw,
    OutOfReachError,
    PoissonCounts,
    line_by_nodes,
    listed_counts,
)
from holobij.trees.samplers.arity_weights import GivenWeights, ListedWeights
from holobij.trees.samplers.binary import require_one_size
from holobij.trees.samplers.cycled import CycleLemmaSampler, fillings, whole
from holobij.trees.samplers.halving import halving_sampler, require_room_for_halving
from holobij.trees.samplers.tree_sampler import TreeSampler, require_within_limit
from holobij.trees.samplers.tree_sizes import require_size

Weights: TypeAlias = Mapping[int, Rational] | Sequence[Rational] | Callable[[int], Rational]
_Pairs: TypeAlias = tuple[tuple[int, Fraction], ...]

MAX_WEIGHTED_ARITY = 10_000
MAX_WEIGHTS = 300
_MAX_TILT_BITS = 1 << 22  # the largest arity, times the length of the weights


def sampler_by_weights(
    size: int | None, internal: int | None, weights: Weights, roots: int
) -> TreeSampler:
    """Draw the counts of the arities where that is in reach, and else halve their sum."""
    require_one_size(size, internal)
    if callable(weights) and not isinstance(weights, Mapping | Sequence):
        if size is None:
            raise ValueError("a function as weights= takes a size in nodes, and no internal=")
        return _by_function(natural(size, "the size", minimum=1), weights, roots)
    exact = _checked_weights(weights)
    if size is None:
        return weighted_sampler(size, internal, exact)
    size, pairs = natural(size, "the size", minimum=1), tuple(exact.items())
    try:
        return CycleLemmaSampler(_count_law(size, pairs, roots))
    except OutOfReachError:
        pass
    return halving_sampler(size, ListedWeights(pairs, size - roots))


def _by_function(size: int, function: Callable[[int], Rational], roots: int) -> TreeSampler:
    require_room_for_halving(size, size - roots)
    given = GivenWeights.of(function, size - roots)
    try:
        return halving_sampler(size, given)
    except OutOfReachError:
        if sum(map(bool, given.values)) <= MAX_WEIGHTS:
            with suppress(OutOfReachError):
                return CycleLemmaSampler(_count_law(size, given.pairs(), roots))
        raise


def weighted_sampler(
    size: int | None, internal: int | None, weights: Mapping[int, Fraction]
) -> CycleLemmaSampler:
    """Draw by counts, for positive weights that are listed by increasing arity from 0."""
    require_one_size(size, internal)
    full = None
    if size is None and natural(internal, "internal") > 0:
        if not 0 < max(weights) < MAX_WEIGHTS:
            raise ValueError(f"internal= needs an arity above 0, and none above {MAX_WEIGHTS - 1}")
        size, full, weights = internal, weights, internal_weights(weights)
    size = 1 if size is None else natural(size, "the size", minimum=1)
    return CycleLemmaSampler(_count_law(size, tuple(sorted(weights.items())), 1), full)


def internal_weights(weights: Mapping[int, Any]) -> dict[int, Any]:
    """Return the weights by arity of the tree that is left when the leaves are taken away."""
    inner: defaultdict[int, Any] = defaultdict(int)
    for arity, own in weights.items():
        for kept in range(arity + 1) if arity else ():
            inner[kept] += own * fillings(arity, kept, weights[0])
    return dict(inner)


def _count_law(size: int, weights: _Pairs, roots: int) -> CountLaw:
    if isinstance(law := _law_or_reason(size, weights, roots), str):
        raise OutOfReachError(law)
    return law


@lru_cache(32)
def _law_or_reason(size: int, weights: _Pairs, roots: int) -> CountLaw | str:
    """A refusal is kept too, since to find it can take seconds."""
    require_within_limit(size)
    require_size([arity for arity, _ in weights], size, roots)
    weights = tuple((arity, own) for arity, own in weights if arity <= size - roots)
    if len(weights) > MAX_WEIGHTS or (len(weights) > 2 and weights[-1][0] > MAX_WEIGHTED_ARITY):
        return f"weights can be on up to {MAX_WEIGHTS} arities, up to {MAX_WEIGHTED_ARITY:,}"
    arities, fractions = zip(*weights, strict=True)
    scaled = dict(zip(arities, whole(fractions), strict=True))
    if arities[-1] * max(scaled.values()).bit_length() > _MAX_TILT_BITS and len(weights) > 2:
        return "these weights have too many digits for so large an arity"
    if len(weights) <= 3:
        return line_by_nodes(size, weights, roots)
    try:
        return listed_counts(size, scaled, roots) or PoissonCounts(size, scaled, roots=roots)
    except OutOfReachError as error:
        return str(error)


def _checked_weights(weights: Any) -> dict[int, Fraction]:
    if isinstance(weights, str) or not isinstance(weights, Mapping | Sequence | np.ndarray):
        raise TypeError(
            f"weights must be a dict by arity, a list or a function, not {brief(weights)}"
        )
    given = weights.items() if isinstance(weights, Mapping) else enumerate(weights)
    exact = {natural(a, "an arity"): weight(w, f"the weight of arity {a}") for a, w in given}
    if not exact.get(0):
        raise ValueError("every tree has a leaf, so arity 0 needs a weight above 0")
    return {arity: exact[arity] for arity in sorted(exact) if exact[arity]}
