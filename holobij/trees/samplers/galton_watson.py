"""Trees of any arities: Galton-Watson trees and forests, conditioned on an exact size."""

from collections.abc import Mapping

from holobij._base.arguments import Rational, natural
from holobij._base.bit_source import Rng
from holobij._base.text import brief
from holobij.pickling import public
from holobij.trees.forests import Forest
from holobij.trees.samplers.arity_counts import fixed_counts
from holobij.trees.samplers.cycled import CycleLemmaSampler, ForestSampler
from holobij.trees.samplers.offspring import law_named, offspring_sampler
from holobij.trees.samplers.tree_sampler import TreeSampler, memoized, require_within_limit
from holobij.trees.samplers.weighted import Weights, sampler_by_weights
from holobij.trees.tree import Tree


@public
def random_tree(
    size: int | None = None,
    *,
    internal: int | None = None,
    weights: Weights | None = None,
    offspring: str | None = None,
    alpha: Rational | None = None,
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
    weights : dict, list or callable, optional
        A weight for each arity. The probability of a tree is proportional to the product of the
        weights of its nodes. A function is called on every arity that fits in the size.
    offspring : {"poisson", "geometric", "stable"}, optional
        The offspring law of a Galton-Watson tree, which is conditioned on its size.
    alpha : int, float, Fraction or str, optional
        The index of the stable law, above 1 and up to 2. Its generating function is
        `s + (1 - s)**alpha / alpha`.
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
    >>> len(hb.random_tree(100, weights=lambda k: (k + 1) ** -2.5))
    100
    """
    return _prepared(size, internal, weights, offspring, alpha, arity_counts, 1).tree(rng)


@public
def random_trees(
    size: int | None = None,
    *,
    count: int,
    internal: int | None = None,
    weights: Weights | None = None,
    offspring: str | None = None,
    alpha: Rational | None = None,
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
    weights : dict, list or callable, optional
        A weight for each arity. The probability of a tree is proportional to the product of the
        weights of its nodes. A function is called on every arity that fits in the size.
    offspring : {"poisson", "geometric", "stable"}, optional
        The offspring law of a Galton-Watson tree, which is conditioned on its size.
    alpha : int, float, Fraction or str, optional
        The index of the stable law, above 1 and up to 2. Its generating function is
        `s + (1 - s)**alpha / alpha`.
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
    return _prepared(size, internal, weights, offspring, alpha, arity_counts, 1).forest(count, rng)


@public
def random_forest(
    size: int | None = None,
    *,
    trees: int,
    weights: Weights | None = None,
    offspring: str | None = None,
    alpha: Rational | None = None,
    arity_counts: Mapping[int, int] | None = None,
    rng: Rng = None,
) -> Forest:
    """Draw one forest, with so many trees and an exact size in all.

    Exactly one of `weights`, `offspring` and `arity_counts` gives the law. The trees are
    independent Galton-Watson trees, conditioned on their total size.

    Parameters
    ----------
    size : int, optional
        The number of nodes of all the trees together.
    trees : int
        The number of trees.
    weights : dict, list or callable, optional
        A weight for each arity. The probability of a forest is proportional to the product of the
        weights of its nodes. A function is called on every arity that fits in the size.
    offspring : {"poisson", "geometric", "stable"}, optional
        The offspring law of a Galton-Watson tree, which is conditioned on its size.
    alpha : int, float, Fraction or str, optional
        The index of the stable law, above 1 and up to 2. Its generating function is
        `s + (1 - s)**alpha / alpha`.
    arity_counts : dict, optional
        The number of nodes of each arity. The forest is uniform among those, and needs no `size`.
    rng : int, numpy.random.Generator or BitSource, optional
        The source of randomness. A seed gives the same result on every machine. By default, each
        call is seeded afresh.

    Returns
    -------
    Forest
        The trees, in order.

    Examples
    --------
    >>> import holobij as hb
    >>> hb.random_forest(1000, trees=10, weights={0: 1, 2: 1})
    <Forest of 10 trees, 1,000 nodes>
    """
    return forest_sampler(
        size,
        trees=trees,
        weights=weights,
        offspring=offspring,
        alpha=alpha,
        arity_counts=arity_counts,
    ).forest(1, rng)


def tree_sampler(
    size: int | None = None,
    *,
    internal: int | None = None,
    weights: Weights | None = None,
    offspring: str | None = None,
    alpha: Rational | None = None,
    arity_counts: Mapping[int, int] | None = None,
) -> TreeSampler:
    return _prepared(size, internal, weights, offspring, alpha, arity_counts, 1)


def forest_sampler(
    size: int | None = None,
    *,
    trees: int,
    weights: Weights | None = None,
    offspring: str | None = None,
    alpha: Rational | None = None,
    arity_counts: Mapping[int, int] | None = None,
) -> TreeSampler:
    trees = natural(trees, "trees", minimum=1)
    if size is None and arity_counts is None:
        raise ValueError("give the size, which counts the nodes of all the trees")
    if size is not None and natural(size, "the size") < trees:
        raise ValueError(f"{brief(trees)} trees have more than {brief(size)} nodes in all")
    rotated = _prepared(size, None, weights, offspring, alpha, arity_counts, trees)
    return ForestSampler(rotated, trees)


@memoized
def _prepared(
    size: int | None,
    internal: int | None,
    weights: Weights | None,
    offspring: str | None,
    alpha: Rational | None,
    arity_counts: Mapping[int, int] | None,
    roots: int,
) -> TreeSampler:
    """With several roots, each word is a forest's, and still needs `ForestSampler`."""
    if [weights is None, offspring is None, arity_counts is None].count(False) != 1:
        raise ValueError("give exactly one of weights=, offspring= and arity_counts=")
    law = "" if offspring is None else law_named(offspring)
    if alpha is not None and law != "stable":
        raise ValueError('alpha= is only for offspring="stable"')
    if weights is not None:
        return sampler_by_weights(size, internal, weights, roots)
    if arity_counts is not None:
        return CycleLemmaSampler(fixed_counts(_checked_counts(arity_counts, size, internal, roots)))
    if size is None or internal is not None:
        raise ValueError(f"{law} offspring takes a size in nodes, and no internal=")
    return offspring_sampler(law, alpha, natural(size, "the size", minimum=1), roots)


def _checked_counts(
    counts: Mapping[int, int], size: int | None, internal: int | None, roots: int
) -> dict[int, int]:
    if not isinstance(counts, Mapping):
        raise TypeError(f"arity_counts must be a dict by arity, not {brief(counts)}")
    exact = {
        natural(a, "an arity"): natural(n, f"the count of arity {a}") for a, n in counts.items()
    }
    leaves = roots + sum((arity - 1) * count for arity, count in exact.items() if arity)
    if exact.get(0) != leaves:
        raise ValueError(f"with those internal nodes, the count of arity 0 must be {brief(leaves)}")
    require_within_limit(nodes := sum(exact.values()))
    if size not in (None, nodes) or internal not in (None, nodes - leaves):
        raise ValueError(f"these counts make {nodes} nodes, {nodes - leaves} of them internal")
    return {arity: count for arity, count in exact.items() if count}
