"""Unary-binary trees, uniform or with a weight on the unary nodes."""

from fractions import Fraction
from functools import cached_property

import numpy as np

from holobij._base.arguments import Rational, natural, one_of, weight
from holobij._base.bit_source import BitSource, Rng, run_drawing
from holobij._base.weight_tables import WeightTable, packed, table_of
from holobij.classes.row_forms import Offsets
from holobij.kernels import growth, subdivision
from holobij.kernels.counts import CountPlan
from holobij.kernels.stream import Tables
from holobij.pickling import public
from holobij.trees.forests import Forest
from holobij.trees.samplers.arity_counts import (
    CountLine,
    fixed_counts,
    line_by_internal,
    line_by_nodes,
)
from holobij.trees.samplers.binary import require_one_size
from holobij.trees.samplers.cycled import CycleLemmaSampler
from holobij.trees.samplers.tree_sampler import (
    LINK_BYTES,
    TreeSampler,
    VaryingSampler,
    link_arrays,
    memoized,
    require_within_limit,
)
from holobij.trees.tree import Tree
from holobij.trees.words import Word

MOTZKIN_METHODS = ("graft", "cycle", "restart")
_MAX_SLOWDOWN = 1000  # of `restart`, against its cost at a moderate weight


@public
def random_motzkin_tree(
    size: int | None = None,
    *,
    internal: int | None = None,
    unary_weight: Rational = 1,
    unary: int | None = None,
    method: str = "graft",
    rng: Rng = None,
) -> Tree:
    """Draw a unary-binary tree of an exact size, uniformly or with a weight on unary nodes.

    Parameters
    ----------
    size : int, optional
        The number of nodes. Give either this or `internal`.
    internal : int, optional
        The number of internal nodes, which are those with children.
    unary_weight : int, float, Fraction or str
        A tree with k unary nodes has probability proportional to `unary_weight ** k`, so the
        default is uniform. A float means its decimal, and text may be such as "5/2".
    unary : int, optional
        The exact number of unary nodes.
    method : {"graft", "cycle", "restart"}
        All are exact, but give different trees for a seed. "graft" uses the fewest random bits, and
        "cycle" is the fastest. "restart" is the paper's Algorithm 5, and takes neither `internal`
        nor `unary`.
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
    >>> hb.random_motzkin_tree(1000, unary=99, rng=1).arity_counts()
    {0: 451, 1: 99, 2: 450}
    """
    return motzkin_sampler(
        size, internal=internal, unary_weight=unary_weight, unary=unary, method=method
    ).tree(rng)


@public
def random_motzkin_trees(
    size: int | None = None,
    *,
    count: int,
    internal: int | None = None,
    unary_weight: Rational = 1,
    unary: int | None = None,
    method: str = "graft",
    rng: Rng = None,
) -> Forest:
    """Draw many trees: the same as so many calls of `random_motzkin_tree` on one source.

    Parameters
    ----------
    size : int, optional
        The number of nodes. Give either this or `internal`.
    count : int
        The number of trees.
    internal : int, optional
        The number of internal nodes, which are those with children.
    unary_weight : int, float, Fraction or str
        A tree with k unary nodes has probability proportional to `unary_weight ** k`, so the
        default is uniform. A float means its decimal, and text may be such as "5/2".
    unary : int, optional
        The exact number of unary nodes.
    method : {"graft", "cycle", "restart"}
        All are exact, but give different trees for a seed. "graft" uses the fewest random bits, and
        "cycle" is the fastest. "restart" is the paper's Algorithm 5, and takes neither `internal`
        nor `unary`.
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
    >>> hb.random_motzkin_trees(20, count=1000, unary_weight="5/2", rng=1)
    <Forest of 1,000 trees, 20,000 nodes>
    """
    return motzkin_sampler(
        size, internal=internal, unary_weight=unary_weight, unary=unary, method=method
    ).forest(count, rng)


def motzkin_sampler(
    size: int | None = None,
    *,
    internal: int | None = None,
    unary_weight: Rational = 1,
    unary: int | None = None,
    method: str = "graft",
) -> TreeSampler:
    return _prepared(size, internal, unary_weight, unary, method)


@memoized
def _prepared(
    size: int | None, internal: int | None, unary_weight: Rational, unary: int | None, method: str
) -> TreeSampler:
    one_of(method, "method", MOTZKIN_METHODS)
    u = weight(unary_weight, "unary_weight")
    counts = _counts(size, internal, u, unary)
    if method == "graft":
        return _Subdivided(counts)
    if method == "cycle":
        return CycleLemmaSampler(counts)
    if internal is not None or unary is not None:
        raise ValueError("the restart method takes a number of nodes, not internal= or unary=")
    return _Restarted(counts, u)


def restart_odds(u: Fraction | None) -> WeightTable:
    """The odds of G's cases, or for a weight the one coin of H: 0 with probability u / (u + 2)."""
    return table_of(growth.G_ODDS if u is None else [u.numerator, 2 * u.denominator])


def _fixed(unary: int, binary: int) -> CountLine:
    return fixed_counts({0: binary + 1, 1: unary, 2: binary})


def _counts(size: int | None, internal: int | None, u: Fraction, unary: int | None) -> CountLine:
    require_one_size(size, internal)
    if unary is not None and natural(unary, "unary") > 0 and u == 0:
        raise ValueError("at unary_weight 0 a tree has no unary node, so unary= must be 0")
    if size is None:
        internal = natural(internal, "internal")
        require_within_limit(internal + 1)
        if unary is None and u:
            return line_by_internal(internal, 1 / u)
        if (unary := int(unary or 0)) > internal:
            raise ValueError(f"unary= can be at most the number of internal nodes, {internal}")
        return _fixed(unary, internal - unary)
    require_within_limit(size := natural(size, "the size", minimum=1))
    if unary is None and u:
        return line_by_nodes(size, ((0, Fraction(1)), (1, u), (2, Fraction(1))))
    if unary is None and size % 2 == 0:
        raise ValueError(
            f"at unary_weight 0 a tree is binary, so its size is odd: {size - 1} or {size + 1}"
        )
    if (unary := int(unary or 0)) >= size or (size - unary) % 2 == 0:
        parity = "even" if size % 2 else "odd"
        raise ValueError(f"with {size} nodes, unary= must be {parity} and below {size}")
    return _fixed(unary, (size - unary) // 2)


class _Subdivided(VaryingSampler):
    def __init__(self, counts: CountLine) -> None:
        self._counts, self._skeleton = counts, 2 * counts.at(counts.steps.last)[2] + 1
        super().__init__(counts.largest, LINK_BYTES * self._skeleton)

    @cached_property
    def _plan(self) -> tuple[CountPlan, Tables, WeightTable]:
        plan, (table,) = self._counts.plan()
        return plan, packed([table]), table

    def _fill(self, bits: BitSource, words: Word, offsets: Offsets) -> None:
        plan, tables, table = self._plan
        run_drawing(
            bits,
            subdivision.subdivided_trees,
            *(plan, tables, np.empty(3, np.int64), words, offsets, *link_arrays(self._skeleton)),
            work=2 * len(words),
            answer=lambda _: table.break_tie(bits),
        )

    def information(self, tree: Tree) -> float:
        return self._counts.information(tree)


class _Restarted(TreeSampler):
    def __init__(self, counts: CountLine, u: Fraction) -> None:
        size = counts.largest
        super().__init__(size, LINK_BYTES * size)
        slowdown = max(1, u / size, 1 / (u * size) if size % 2 == 0 else 1)
        if slowdown > _MAX_SLOWDOWN:
            raise ValueError(
                "at this weight and size nearly every try fails: use the default method, graft"
            )
        self._counts, self._on_g, self._odds = counts, u == 1, restart_odds(None if u == 1 else u)
        self._tables, self._steps_a_node = packed([self._odds]), int(8 * slowdown)

    def words(self, count: int, bits: BitSource) -> Word:
        words = self._room_for(count)
        run_drawing(
            bits,
            growth.motzkin_trees_by_restarts,
            *(self._on_g, self._tables, self.largest, words, *link_arrays(self.largest)),
            work=self._steps_a_node * len(words),
            answer=lambda _: self._odds.break_tie(bits),
        )
        return words

    def information(self, tree: Tree) -> float:
        return self._counts.information(tree)
