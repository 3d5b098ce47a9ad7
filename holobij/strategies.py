"""Hypothesis strategies for trees, pointed trees, and the objects of any class.

Each takes an exact `size`, or draws one from `min_size` to `max_size`, all sizes alike.
"""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from typing import Any, TypeVar, cast

import numpy as np

from holobij._base.arguments import instance, natural
from holobij._base.bit_source import BitSource
from holobij._base.extras import needing
from holobij._base.pointed import Pointed
from holobij.classes.combinatorial_class import CombinatorialClass, node_of
from holobij.classes.counts import is_inhabited
from holobij.grammars.choices import MOST_CHOICES, ChoiceEncoder
from holobij.grammars.expression import Expression, vocabulary_of
from holobij.grammars.expression_class import TokenFamily
from holobij.grammars.expressions import Expressions
from holobij.grammars.grammar_type import GrammarType
from holobij.kernels.words import least_root
from holobij.trees.families.plane_trees import PlaneTrees, family_of
from holobij.trees.samplers.tree_sizes import arity_sums
from holobij.trees.tree import Tree

with needing("hypothesis", "holobij.strategies"):
    from hypothesis import strategies as st

__all__ = ["objects", "pointed_trees", "trees"]

Object = TypeVar("Object")

_LARGEST_SPELT = 400  # a tree drawn letter by letter must fit in Hypothesis's buffer
_MOST_SIZES = 100_000
_DRAWN_ALIKE = 256  # the most integers among which Hypothesis has no favourites
_RANK_SEEDS = 4
_COMMON_ARITIES = 6
_GUIDED = 0.99
_FIRST_LABEL = 0x686F6C6F << 24
_SEEDS = st.integers(0, 2**32)


def trees(
    arities: Iterable[int] | PlaneTrees = (0, 2),
    *,
    size: int | None = None,
    min_size: int = 1,
    max_size: int = 100,
) -> "st.SearchStrategy[Tree]":
    """Make a Hypothesis strategy for plane trees, which shrink by losing nodes.

    Parameters
    ----------
    arities : iterable of int, or PlaneTrees
        The numbers of children that a node may have.
    size : int, optional
        The exact size. It overrides `min_size` and `max_size`.
    min_size, max_size : int
        The range of sizes, in which all that have objects are equally likely.

    Returns
    -------
    hypothesis.strategies.SearchStrategy
        It draws a `Tree`.

    Examples
    --------
    >>> from hypothesis import find
    >>> from holobij.strategies import trees
    >>> find(trees([0, 1], max_size=20), lambda tree: tree.height() >= 3)
    Tree("1110")
    """
    cls = arities if isinstance(arities, PlaneTrees) else PlaneTrees(arities)
    return objects(cls, size=size, min_size=min_size, max_size=max_size)


def pointed_trees(
    arities: Iterable[int] | PlaneTrees = (0, 2),
    *,
    size: int | None = None,
    min_size: int = 1,
    max_size: int = 100,
) -> "st.SearchStrategy[Pointed[Tree]]":
    """Make a Hypothesis strategy for plane trees with a point on one node.

    Parameters
    ----------
    arities : iterable of int, or PlaneTrees
        The numbers of children that a node may have.
    size : int, optional
        The exact size. It overrides `min_size` and `max_size`.
    min_size, max_size : int
        The range of sizes, in which all that have objects are equally likely.

    Returns
    -------
    hypothesis.strategies.SearchStrategy
        It draws a `Pointed` tree.

    Examples
    --------
    >>> from hypothesis import find
    >>> from holobij.strategies import pointed_trees
    >>> find(pointed_trees(size=3), lambda pointed: pointed.point > 0)
    Pointed(Tree("200"), 1)
    """
    bare = trees(arities, size=size, min_size=min_size, max_size=max_size)
    return bare.flatmap(lambda t: st.integers(0, len(t) - 1).map(lambda node: Pointed(t, node)))


def objects(
    cls: CombinatorialClass[Object],
    *,
    size: int | None = None,
    min_size: int = 0,
    max_size: int = 8,
) -> "st.SearchStrategy[Object]":
    """Make a Hypothesis strategy for the objects of any class, which shrink to smaller sizes.

    Parameters
    ----------
    cls : CombinatorialClass
        The class. A grammar's objects and `Expressions` shrink by structure: a part gives way to a
        smaller one of its type. Any other class should be able to unrank at these sizes.
    size : int, optional
        The exact size. It overrides `min_size` and `max_size`.
    min_size, max_size : int
        The range of sizes, in which all that have objects are equally likely.

    Returns
    -------
    hypothesis.strategies.SearchStrategy
        It draws an object of the class.

    Examples
    --------
    >>> import holobij as hb
    >>> from hypothesis import find
    >>> from holobij.strategies import objects
    >>> find(objects(hb.catalog.dyck_words), lambda word: len(word) > 0)
    (1, 0)
    """
    if size is not None:
        min_size = max_size = natural(size, "size")
    asked = range(natural(min_size, "min_size"), natural(max_size, "max_size") + 1)
    if asked.stop - asked.start > _MOST_SIZES:
        raise ValueError(f"a strategy can range over up to {_MOST_SIZES:,} sizes")
    if not asked:
        raise ValueError(f"min_size is {min_size}, so max_size must be raised from {max_size}")
    instance(cls, CombinatorialClass, "cls")
    if not (sizes := [n for n in asked if is_inhabited(node_of(cls), n)]):
        raise ValueError(f"{cls} has no object with a size from {min_size} to {max_size}")
    return _of_sizes(cls, sizes, max_size)


def _of_sizes(
    cls: CombinatorialClass[Any], sizes: list[int], max_size: int
) -> "st.SearchStrategy[Any]":
    if isinstance(cls, GrammarType | Expressions):
        return _ByStructure(cls, sizes)
    if isinstance(cls, PlaneTrees) and max_size > _LARGEST_SPELT:
        return st.builds(lambda n, seed: cls.sample(n, rng=seed), _any_of(sizes), _SEEDS)
    if isinstance(cls, PlaneTrees) and len(sizes) > 1:
        return _spelt(cls, sizes)
    return _ranked(cls, sizes)


def _any_of(sizes: Sequence[int]) -> "st.SearchStrategy[int]":
    return st.sampled_from(sizes) if len(sizes) <= _DRAWN_ALIKE else _ManySizes(sizes)


class _ManySizes(st.SearchStrategy[int]):
    """Hypothesis would favour the first, so three small choices force one. Shrinking frees it."""

    def __init__(self, sizes: Sequence[int]) -> None:
        super().__init__()
        self._sizes = sizes

    def do_draw(self, data: Any) -> int:
        is_guided, total = data.draw_boolean(_GUIDED), len(self._sizes)
        digits = [data.draw_integer(0, _DRAWN_ALIKE - 1) for _ in range(3)]
        forced = int.from_bytes(digits) * total // _DRAWN_ALIKE**3 if is_guided else None
        return self._sizes[data.draw_integer(0, total - 1, forced=forced)]


class _ByStructure(st.SearchStrategy[Expression]):
    """A uniform object forces the choices that spell it. Shrinking first frees those choices.

    Each part is a span. Hypothesis's public strategies make spans only by recursion.
    """

    def __init__(self, cls: GrammarType | Expressions, sizes: list[int]) -> None:
        super().__init__()
        self._cls, self._sizes = cls, sizes
        self._vocabulary = vocabulary_of(cls.sample(sizes[0], rng=0))
        self._encoder = ChoiceEncoder(cast(TokenFamily, node_of(cls)).specification, sizes)

    def do_draw(self, data: Any) -> Expression:
        is_guided = data.draw_boolean(_GUIDED) or not self._encoder.sizes
        size, seed = data.draw(_any_of(self._sizes)), data.draw(_SEEDS)
        guide = self._cls.sample(size, rng=[size, seed]) if is_guided else None
        if guide is not None and size not in self._encoder.sizes:
            # Shrinking never adds choices, so these hold the room to spell a smaller size.
            for _ in range(MOST_CHOICES if self._encoder.sizes else 0):
                data.draw_integer(0, 1, forced=0)
            return guide
        tokens = self._encoder.decoded_tokens(
            _Spans(data), None if guide is None else guide.tokens.tolist()
        )
        return Expression(self._vocabulary, np.array(tokens, np.int32))

    def __repr__(self) -> str:
        return f"objects({self._cls})"


class _Spans:
    def __init__(self, data: Any) -> None:
        self._data = data

    def open(self, kind: int) -> None:
        self._data.start_span(_FIRST_LABEL + kind)

    def choose(self, options: int, forced: int | None) -> int:
        return self._data.draw_integer(0, options - 1, forced=forced)

    def close(self) -> None:
        self._data.stop_span()


@st.composite
def _ranked(draw: st.DrawFn, cls: CombinatorialClass, sizes: Sequence[int]) -> Any:
    # Hypothesis's own large integers are mostly tiny, so seeds pick the rank. Each step that
    # shrinks one also deals new objects at the smaller sizes, so more seeds shrink further.
    size, seeds = draw(_any_of(sizes)), draw(st.tuples(*[_SEEDS] * _RANK_SEEDS))
    return cls.unrank(size, BitSource([size, *seeds]).below(cls.count(size)) if any(seeds) else 0)


class _Letters(st.SearchStrategy[list[int]]):
    """A list of a length that is drawn first. Shrinking frees it, and can then delete any letter.

    Hypothesis's own lists favour some lengths. A seed forces the letters too, or Hypothesis would
    spend its examples on copying letters within a few lists.
    """

    def __init__(self, letters: list[int], lengths: list[int]) -> None:
        super().__init__()
        self._letters, self._lengths = letters, lengths

    def do_draw(self, data: Any) -> list[int]:
        is_guided, word = data.draw_boolean(_GUIDED), list[int]()
        length, seed = data.draw(_any_of(self._lengths)), data.draw(_SEEDS)
        choices = len(self._letters)
        guide = np.random.default_rng([length, seed]).integers(choices, size=length).tolist()
        for place in range(self._lengths[-1]):
            data.start_span(_FIRST_LABEL)
            if goes_on := data.draw_boolean(forced=place < length if is_guided else None):
                forced = guide[place] if is_guided else None
                word.append(self._letters[data.draw_integer(0, choices - 1, forced=forced)])
            data.stop_span()
            if not goes_on:
                break
        return word


@st.composite
def _spelt(draw: st.DrawFn, cls: PlaneTrees, sizes: Sequence[int]) -> Tree:
    arities = list(family_of(cls).arities_below(sizes[-1]))
    inner, wide = arities[1 : _COMMON_ARITIES + 1], arities[_COMMON_ARITIES:]
    letters = [0] * max(1, sum(inner) - len(inner)) + inner  # their mean is 1, as in a tree
    wanted = draw(_Letters(letters, [size - 1 for size in sizes]))
    if len(wide) > 1 and wide[0] in wanted:  # too many to be letters, so the last stands for them
        reach = st.sampled_from(wide[: 8 << draw(st.integers(0, (len(wide) // 8).bit_length()))])
        wanted = [draw(reach) if arity == wide[0] else arity for arity in wanted]
    size = sizes[max(0, bisect_right(sizes, len(wanted) + 1) - 1)]
    is_sum, word, edges = arity_sums(arities, size), [], size - 1
    for place, arity in enumerate((wanted + [0] * size)[:size]):
        fitting = (
            least_root(size - place, edges, a, arities, is_sum) for a in range(arity, -1, -1)
        )
        word.append(next(found for found in fitting if found >= 0))
        edges -= word[-1]
    return Tree(word)
