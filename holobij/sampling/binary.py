"""Uniform binary trees."""

from functools import lru_cache

from holobij.kernels import growth
from holobij.randomness.source import BitSource, Rng, run_drawing
from holobij.sampling.count_lines import CountLine, fixed_counts
from holobij.sampling.cycled import Cycled
from holobij.sampling.sampler import Offsets, TreeSampler
from holobij.sampling.workspace import LINK_BYTES, link_arrays, require_within_limit
from holobij.support.arguments import natural, one_of
from holobij.trees.forest import Forest
from holobij.trees.tree import Tree
from holobij.words.word import Word

BINARY_METHODS = ("graft", "cycle", "restart", "remy")
_GROWTH = {"graft": growth.GRAFT, "restart": growth.RESTART, "remy": growth.REMY}


def random_binary_tree(
    size: int | None = None,
    *,
    internal: int | None = None,
    method: str = "graft",
    rng: Rng = None,
) -> Tree:
    """Draw a binary tree of an exact size, exactly uniformly, in linear time on average.

    Parameters
    ----------
    size : int, optional
        The number of nodes, which is odd. Give either this or `internal`.
    internal : int, optional
        The number of internal nodes, which are those with children.
    method : {"graft", "cycle", "restart", "remy"}
        All are exact, but give different trees for a seed. "graft" uses the fewest random bits, and
        "cycle" is the fastest. "restart" is the paper's Algorithm 2, and "remy" is Rémy's
        algorithm.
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
    >>> hb.random_binary_tree(9, rng=1), len(hb.random_binary_tree(internal=500))
    (Tree("220020200"), 1001)
    """
    return binary_sampler(size, internal=internal, method=method).tree(rng)


def random_binary_trees(
    size: int | None = None,
    *,
    count: int,
    internal: int | None = None,
    method: str = "graft",
    rng: Rng = None,
) -> Forest:
    """Draw many trees: the same as so many calls of `random_binary_tree` on one source.

    Parameters
    ----------
    size : int, optional
        The number of nodes of each tree, which is odd. Give either this or `internal`.
    count : int
        The number of trees.
    internal : int, optional
        The number of internal nodes, which are those with children.
    method : {"graft", "cycle", "restart", "remy"}
        All are exact, but give different trees for a seed. "graft" uses the fewest random bits, and
        "cycle" is the fastest. "restart" is the paper's Algorithm 2, and "remy" is Rémy's
        algorithm.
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
    >>> hb.random_binary_trees(21, count=1000, rng=1)
    <Forest of 1,000 trees, 21,000 nodes>
    """
    return binary_sampler(size, internal=internal, method=method).forest(count, rng)


def binary_sampler(
    size: int | None = None, *, internal: int | None = None, method: str = "graft"
) -> TreeSampler:
    size = binary_size(size, internal)
    if one_of(method, "method", BINARY_METHODS) == "cycle":
        return Cycled(_counts(size))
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

    def _fill(self, bits: BitSource, words: Word, offsets: Offsets) -> None:
        arrays = link_arrays(self.largest)
        run_drawing(
            bits, growth.binary_trees, self._method, self.largest, words, *arrays, work=len(words)
        )

    def information(self, tree: Tree) -> float:
        return _counts(self.largest).information(tree)
