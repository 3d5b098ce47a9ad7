"""Trees of any arities: Galton-Watson trees, conditioned on an exact size."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np

from holobij.kernels.cycled import poisson_trees
from holobij.randomness.source import BitSource, Rng, run_drawing
from holobij.sampling.binary import binary_sampler, require_one_size
from holobij.sampling.count_laws import CountLaw
from holobij.sampling.count_lines import fixed_counts, line_by_nodes
from holobij.sampling.count_poisson import PoissonCounts
from holobij.sampling.count_vectors import listed_counts
from holobij.sampling.cycled import Cycled, fillings, whole
from holobij.sampling.sampler import Offsets, TreeSampler
from holobij.sampling.tree_sizes import require_size
from holobij.sampling.workspace import require_within_limit
from holobij.support.arguments import Rational, natural, one_of, weight
from holobij.support.text import brief
from holobij.trees.forest import Forest
from holobij.trees.tree import Tree
from holobij.words.shapes import from_unary
from holobij.words.word import Word

Weights: TypeAlias = Mapping[int, Rational] | Sequence[Rational]

OFFSPRING_LAWS = ("geometric", "poisson")
MAX_WEIGHTED_ARITY = 10_000
MAX_WEIGHTS = 300
_MAX_TILT_BITS = 1 << 22  # the largest arity, times the length of the weights


def random_tree(
    size: int | None = None,
    *,
    internal: int | None = None,
    weights: Weights | None = None,
    offspring: str | None = None,
    arity_counts: Mapping[int, int] | None = None,
    rng: Rng = None,
) -> Tree:
    """Draw a plane tree of an exact size, with any arities.

    Exactly one of `weights`, `offspring` and `arity_counts` gives the law.

    Parameters
    ----------
    size : int, optional
        The number of nodes. Give either this or `internal`.
    internal : int, optional
        The number of internal nodes, which are those with children.
    weights : dict or list, optional
        A weight for each arity. The probability of a tree is proportional to the product of the
        weights of its nodes.
    offspring : {"poisson", "geometric"}, optional
        The offspring law of a Galton-Watson tree, which is conditioned on its size.
    arity_counts : dict, optional
        The number of nodes of each arity. The tree is uniform among those, and needs no `size`.
    rng : int, numpy.random.Generator or BitSource, optional
        The source of randomness. A seed gives the same result on every machine. By default, each
        call is seeded afresh.

    Returns
    -------
    Tree
        The tree that was drawn.

    Examples
    --------
    >>> import holobij as hb
    >>> hb.random_tree(10, weights={0: 2, 3: 1}, rng=1)
    Tree("3033000000")
    >>> hb.random_tree(arity_counts={0: 5, 2: 1, 4: 1}, rng=1)
    Tree("4200000")
    """
    return tree_sampler(
        size, internal=internal, weights=weights, offspring=offspring, arity_counts=arity_counts
    ).tree(rng)


def random_trees(
    size: int | None = None,
    *,
    count: int,
    internal: int | None = None,
    weights: Weights | None = None,
    offspring: str | None = None,
    arity_counts: Mapping[int, int] | None = None,
    rng: Rng = None,
) -> Forest:
    """Draw many trees: the same as so many calls of `random_tree` on one source.

    Parameters
    ----------
    size : int, optional
        The number of nodes. Give either this or `internal`.
    count : int
        The number of trees.
    internal : int, optional
        The number of internal nodes, which are those with children.
    weights : dict or list, optional
        A weight for each arity. The probability of a tree is proportional to the product of the
        weights of its nodes.
    offspring : {"poisson", "geometric"}, optional
        The offspring law of a Galton-Watson tree, which is conditioned on its size.
    arity_counts : dict, optional
        The number of nodes of each arity. The tree is uniform among those, and needs no `size`.
    rng : int, numpy.random.Generator or BitSource, optional
        The source of randomness. A seed gives the same result on every machine. By default, each
        call is seeded afresh.

    Returns
    -------
    Forest
        The trees, which are independent.

    Examples
    --------
    >>> import holobij as hb
    >>> hb.random_trees(50, count=100, offspring="poisson", rng=1)
    <Forest of 100 trees, 5,000 nodes>
    """
    return tree_sampler(
        size, internal=internal, weights=weights, offspring=offspring, arity_counts=arity_counts
    ).forest(count, rng)


def tree_sampler(
    size: int | None = None,
    *,
    internal: int | None = None,
    weights: Weights | None = None,
    offspring: str | None = None,
    arity_counts: Mapping[int, int] | None = None,
) -> TreeSampler:
    if [weights is None, offspring is None, arity_counts is None].count(False) != 1:
        raise ValueError("give exactly one of weights=, offspring= and arity_counts=")
    if weights is not None:
        return weighted_sampler(size, internal, _checked_weights(weights))
    if arity_counts is not None:
        return Cycled(fixed_counts(_checked_counts(arity_counts, size, internal)))
    law = one_of(
        offspring.lower() if isinstance(offspring, str) else offspring, "offspring", OFFSPRING_LAWS
    )
    if size is None or internal is not None:
        raise ValueError(f"{law} offspring takes a size in nodes, and no internal=")
    size = natural(size, "the size", minimum=1)
    return _Poisson(size, 0) if law == "poisson" else _Geometric(size)


def weighted_sampler(
    size: int | None, internal: int | None, weights: Mapping[int, Fraction]
) -> Cycled:
    """Make the sampler for positive weights, which are listed by increasing arity from 0."""
    require_one_size(size, internal)
    if size is None and natural(internal, "internal") > 0:
        if not 0 < max(weights) < MAX_WEIGHTS:
            raise ValueError(f"internal= needs an arity above 0, and none above {MAX_WEIGHTS - 1}")
        inner = tuple(sorted(internal_weights(weights).items()))
        return Cycled(_count_law(natural(internal, "internal"), inner), weights)
    size = 1 if size is None else natural(size, "the size", minimum=1)
    return Cycled(_count_law(size, tuple(weights.items())))


def internal_weights(weights: Mapping[int, Any]) -> dict[int, Any]:
    """Return the weights by arity of the tree that is left when the leaves are taken away."""
    inner: defaultdict[int, Any] = defaultdict(int)
    for arity, own in weights.items():
        for kept in range(arity + 1) if arity else ():
            inner[kept] += own * fillings(arity, kept, weights[0])
    return dict(inner)


@lru_cache(32)
def _count_law(size: int, weights: tuple[tuple[int, Fraction], ...]) -> CountLaw:
    require_within_limit(size)
    require_size([arity for arity, _ in weights], size)
    weights = tuple((arity, own) for arity, own in weights if arity < size)
    if len(weights) > MAX_WEIGHTS or (len(weights) > 2 and weights[-1][0] > MAX_WEIGHTED_ARITY):
        raise ValueError(
            f"weights can be on up to {MAX_WEIGHTS} arities, up to {MAX_WEIGHTED_ARITY:,}"
        )
    arities, fractions = zip(*weights, strict=True)
    scaled = dict(zip(arities, whole(fractions), strict=True))
    if arities[-1] * max(scaled.values()).bit_length() > _MAX_TILT_BITS and len(weights) > 2:
        raise ValueError("these weights have too many digits for so large an arity")
    if len(weights) <= 3:
        return line_by_nodes(size, weights)
    return listed_counts(size, scaled) or PoissonCounts(size, scaled)


def _checked_weights(weights: Weights) -> dict[int, Fraction]:
    if isinstance(weights, str) or not isinstance(weights, Mapping | Sequence | np.ndarray):
        raise TypeError(f"weights must be a dict by arity, or a list, not {brief(weights)}")
    given = weights.items() if isinstance(weights, Mapping) else enumerate(weights)
    exact = {natural(a, "an arity"): weight(w, f"the weight of arity {a}") for a, w in given}
    if not exact.get(0):
        raise ValueError("every tree has a leaf, so arity 0 needs a weight above 0")
    return {arity: exact[arity] for arity in sorted(exact) if exact[arity]}


def _checked_counts(
    counts: Mapping[int, int], size: int | None, internal: int | None
) -> dict[int, int]:
    if not isinstance(counts, Mapping):
        raise TypeError(f"arity_counts must be a dict by arity, not {brief(counts)}")
    exact = {
        natural(a, "an arity"): natural(n, f"the count of arity {a}") for a, n in counts.items()
    }
    leaves = 1 + sum((arity - 1) * count for arity, count in exact.items() if arity)
    if exact.get(0) != leaves:
        raise ValueError(f"with those internal nodes, the count of arity 0 must be {brief(leaves)}")
    require_within_limit(nodes := sum(exact.values()))
    if size not in (None, nodes) or internal not in (None, nodes - leaves):
        raise ValueError(f"these counts make {nodes} nodes, {nodes - leaves} of them internal")
    return {arity: count for arity, count in exact.items() if count}


class _Poisson(TreeSampler):
    entry = np.int32

    def _fill(self, bits: BitSource, words: Word, offsets: Offsets) -> None:
        run_drawing(bits, poisson_trees, self.largest, words, work=2 * len(words))


class _Geometric(TreeSampler):
    """The uniform plane tree, read off the binary tree that spells its arities in unary."""

    entry = np.int32

    def __init__(self, size: int) -> None:
        super().__init__(size, 24 * size)
        self._binary = binary_sampler(2 * size - 1, method="cycle")

    def _fill(self, bits: BitSource, words: Word, offsets: Offsets) -> None:
        start = 0
        for forest in self._binary.batches(len(offsets) - 1, bits):
            stop = start + len(forest) * self.largest
            words[start:stop], start = from_unary(forest.arities), stop
