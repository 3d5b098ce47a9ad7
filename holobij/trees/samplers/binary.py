"""Uniform binary trees."""

from functools import lru_cache
from typing import overload

from holobij._base.arguments import natural, one_of
from holobij._base.bit_source import BitSource, Rng, as_source, run_drawing
from holobij.kernels import growth
from holobij.pickling import public
from holobij.trees.forests import Forest
from holobij.trees.newick_trees import LabelledTree
from holobij.trees.samplers.arity_counts import CountLine, fixed_counts
from holobij.trees.samplers.cycled import CycleLemmaSampler
from holobij.trees.samplers.taxa import Taxa, binary_size_on, list_on, taxon_names
from holobij.trees.samplers.tree_sampler import (
    LINK_BYTES,
    TreeSampler,
    link_arrays,
    memoized,
    require_within_limit,
)
from holobij.trees.tree import Tree
from holobij.trees.words import Word

BINARY_METHODS = ("graft", "cycle", "restart", "remy")
_GROWTH = {"graft": growth.GRAFT, "restart": growth.RESTART, "remy": growth.REMY}


@overload
def random_binary_tree(
    size: int | None = None,
    *,
    internal: int | None = None,
    taxa: None = None,
    method: str = "graft",
    rng: Rng = None,
) -> Tree: ...
@overload
def random_binary_tree(
    size: int | None = None,
    *,
    internal: int | None = None,
    taxa: Taxa,
    method: str = "graft",
    rng: Rng = None,
) -> LabelledTree: ...
@public
def random_binary_tree(
    size: int | None = None,
    *,
    internal: int | None = None,
    taxa: Taxa | None = None,
    method: str = "graft",
    rng: Rng = None,
) -> Tree | LabelledTree:
    """Draw a binary tree of an exact size, exactly uniformly, in linear time on average.

    Parameters
    ----------
    size : int, optional
        The number of nodes, which is odd. Give this, `internal` or `taxa`.
    internal : int, optional
        The number of internal nodes, which are those with children.
    taxa : list of str, optional
        Distinct names, which the leaves get in a uniform order. All rooted binary trees on them are
        then equally likely: the uniform (PDA) model of phylogenetics.
    method : {"graft", "cycle", "restart", "remy"}
        All are exact, but give different trees for a seed. "graft" uses the fewest random bits, and
        "cycle" is the fastest. "restart" is the paper's Algorithm 2, and "remy" is Rémy's
        algorithm.
    rng : int, numpy.random.Generator or BitSource, optional
        The source of randomness. A seed gives the same result on every machine. By default, each
        call is seeded afresh.

    Returns
    -------
    Tree or LabelledTree
        The tree that was drawn, which is labelled if there are `taxa`.

    Examples
    --------
    >>> import holobij as hb
    >>> hb.random_binary_tree(9, rng=1), len(hb.random_binary_tree(internal=500))
    (Tree("220020200"), 1001)
    >>> hb.random_binary_tree(taxa=["human", "chimp", "gorilla"], rng=1).to_newick()
    '((human,chimp),gorilla);'
    """
    if taxa is not None:
        return random_binary_trees(
            size, count=1, internal=internal, taxa=taxa, method=method, rng=rng
        )[0]
    return _prepared(size, internal, method).tree(rng)


@overload
def random_binary_trees(
    size: int | None = None,
    *,
    count: int,
    internal: int | None = None,
    taxa: None = None,
    method: str = "graft",
    rng: Rng = None,
) -> Forest: ...
@overload
def random_binary_trees(
    size: int | None = None,
    *,
    count: int,
    internal: int | None = None,
    taxa: Taxa,
    method: str = "graft",
    rng: Rng = None,
) -> list[LabelledTree]: ...
@public
def random_binary_trees(
    size: int | None = None,
    *,
    count: int,
    internal: int | None = None,
    taxa: Taxa | None = None,
    method: str = "graft",
    rng: Rng = None,
) -> Forest | list[LabelledTree]:
    """Draw many trees: the same as so many calls of `random_binary_tree` on one source.

    Parameters
    ----------
    size : int, optional
        The number of nodes of each tree, which is odd. Give this, `internal` or `taxa`.
    count : int
        The number of trees.
    internal : int, optional
        The number of internal nodes, which are those with children.
    taxa : list of str, optional
        Distinct names, which the leaves get in a uniform order. All rooted binary trees on them are
        then equally likely: the uniform (PDA) model of phylogenetics.
    method : {"graft", "cycle", "restart", "remy"}
        All are exact, but give different trees for a seed. "graft" uses the fewest random bits, and
        "cycle" is the fastest. "restart" is the paper's Algorithm 2, and "remy" is Rémy's
        algorithm.
    rng : int, numpy.random.Generator or BitSource, optional
        The source of randomness. A seed gives the same result on every machine. By default, each
        call is seeded afresh.

    Returns
    -------
    Forest or list of LabelledTree
        The trees, which are independent. They are labelled if there are `taxa`.

    Examples
    --------
    >>> import holobij as hb
    >>> hb.random_binary_trees(21, count=1000, rng=1)
    <Forest of 1,000 trees, 21,000 nodes>
    >>> [tree.to_newick() for tree in hb.random_binary_trees(taxa=["a", "b", "c"], count=2, rng=1)]
    ['((a,b),c);', '((a,c),b);']
    """
    if taxa is not None:
        names = taxon_names(taxa)
        shapes = binary_sampler(binary_size_on(names, size, internal), method=method)
        return list_on(names, shapes, count, as_source(rng))
    return binary_sampler(size, internal=internal, method=method).forest(count, rng)


def binary_sampler(
    size: int | None = None, *, internal: int | None = None, method: str = "graft"
) -> TreeSampler:
    return _prepared(size, internal, method)


@memoized
def _prepared(size: int | None, internal: int | None, method: str) -> TreeSampler:
    size = binary_size(size, internal)
    if one_of(method, "method", BINARY_METHODS) == "cycle":
        return CycleLemmaSampler(_counts(size))
    return _Grafted(size, method)


def require_one_size(size: int | None, internal: int | None) -> None:
    if (size is None) == (internal is None):
        raise ValueError("give either a size, which counts all nodes, or internal=")


def binary_size(size: int | None, internal: int | None) -> int:
    """Return the number of nodes that the two ways of giving a size stand for."""
    require_one_size(size, internal)
    if size is None:
        return 2 * natural(internal, "internal") + 1
    size = natural(size, "the size", minimum=1)
    require_within_limit(size)
    if size % 2 == 0:
        raise ValueError(
            f"no binary tree has {size} nodes: the nearest sizes are {size - 1} and {size + 1}; "
            f"for {size} internal nodes, use internal={size} or --internal"
        )
    return size


@lru_cache(32)
def _counts(size: int) -> CountLine:
    return fixed_counts({0: size // 2 + 1, 2: size // 2})


class _Grafted(TreeSampler):
    def __init__(self, size: int, method: str) -> None:
        super().__init__(size, LINK_BYTES * size)
        self._method = _GROWTH[method]

    def words(self, count: int, bits: BitSource) -> Word:
        size, words = self.largest, self._room_for(count)
        links, scratch = link_arrays(size)
        run_drawing(
            bits,
            growth.binary_trees,
            self._method,
            size,
            words,
            links,
            scratch,
            work=len(words),
            types=words.dtype,
        )
        return words

    def information(self, tree: Tree) -> float:
        return _counts(self.largest).information(tree)
