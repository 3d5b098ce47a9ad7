"""The public classes of plane trees, and functions to point at their nodes and to mark them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from holobij._base.arguments import Rational, instance, natural
from holobij._base.bit_source import Rng
from holobij._base.text import brief
from holobij.classes.combinatorial_class import FamilyClass
from holobij.classes.row_forms import PointsOnRows, Rows, StatisticOnRows, Vector
from holobij.classes.specification.weights import require_no_marks_beside, weights_by_token
from holobij.pickling import Recipe, made_by, public
from holobij.trees.families.ranking import WordCounter
from holobij.trees.families.tree_family import TreeFamily
from holobij.trees.samplers.galton_watson import random_tree
from holobij.trees.samplers.weighted import internal_weights
from holobij.trees.tree import Tree, word_of


class TreeClass(FamilyClass[Tree]):
    """A class of trees, whose constructors are `leaf`, `unary`, `fork`, `node3` and so on."""

    _node: TreeFamily

    def sample(  # type: ignore[override]
        self,
        size: int,
        /,
        *,
        weights: Mapping[str, Rational] | None = None,
        rng: Rng = None,
        **marks: int,
    ) -> Tree:
        """Draw a tree of an exact size, uniformly unless there are weights.

        Parameters
        ----------
        size : int
            The number of nodes.
        weights : dict, optional
            A weight for some constructors or marks, as for `GrammarType.sample`.
        rng : int, numpy.random.Generator or BitSource, optional
            The source of randomness. A seed gives the same result on every machine. By default,
            each call is seeded afresh.
        **marks : int
            Keep to the trees whose marks have these values, as in `u=3`. This takes no weights.

        Returns
        -------
        Tree
            The tree that was drawn.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.motzkin_trees.sample(7, weights={"fork": 0}, rng=1)
        Tree("1111110")
        """
        own = {} if weights is None else dict(weights_by_token(self._node.specification, weights))
        require_no_marks_beside(own, self._checked(marks))
        if not own or (not self._node.arities and all(own.values())):  # one constructor, any weight
            return super().sample(size, rng=rng, **marks)
        by_arity = {arity: own.get(arity, 1) for arity in self._node.arities}
        if not by_arity.get(0):
            raise ValueError(f"every object of {self} has a constructor of weight 0")
        return random_tree(natural(size, "the size"), weights=by_arity, rng=rng)


@public
class PlaneTrees(TreeClass):
    """The class of the plane trees whose arities come from a given set.

    The size of a tree is its number of nodes. Trees are listed in the lexicographic order of their
    words, and are counted, ranked and sampled without enumeration.

    Parameters
    ----------
    arities : iterable of int
        The numbers of children that a node may have, 0 among them. They are kept as `.arities`.
    name : str
        The name of the class.

    Examples
    --------
    >>> import holobij as hb
    >>> ternary = hb.PlaneTrees([0, 3])
    >>> ternary.count(7), ternary.equation
    (3, 'T = z*(1 + T^3)')
    """

    arities: tuple[int, ...]

    def __init__(self, arities: Iterable[int], name: str = "T") -> None:
        if isinstance(arities, str) or not isinstance(arities, Iterable):
            raise TypeError(f"arities must be a collection of integers, not {brief(arities)}")
        self.arities = tuple(sorted({natural(arity, "an arity") for arity in arities}))
        if 0 not in self.arities:
            raise ValueError("every tree has a leaf, so the arities must include 0")
        super().__init__(TreeFamily(self.arities, instance(name, str, "the name of a class")))
        made_by(self, PlaneTrees, self.arities, name)

    def count_by_internal(self, internal: int) -> int:
        """Count the trees by their internal nodes, which are those with children.

        Parameters
        ----------
        internal : int
            The number of internal nodes.

        Returns
        -------
        int
            The exact number of trees.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.binary_trees.count_by_internal(10)
        16796
        """
        if natural(internal, "internal") == 0 or len(self.arities) == 1:
            return int(internal == 0)
        return WordCounter(internal_weights(dict.fromkeys(self.arities, 1))).count(internal)


def family_of(trees: PlaneTrees) -> TreeFamily:
    return trees._node


@dataclass(frozen=True)
class LeafNodes(PointsOnRows):
    """A function that lists the leaves of a tree, for the `at=` of `pointed`.

    Parameters
    ----------
    tree : Tree
        Any tree.

    Returns
    -------
    list of int
        Their indices in preorder.

    Examples
    --------
    >>> import holobij as hb
    >>> hb.leaf_nodes(hb.Tree("2100"))
    [2, 3]
    """

    __name__ = "leaves"

    def __call__(self, tree: Tree) -> list[int]:
        return np.flatnonzero(word_of(instance(tree, Tree, "the argument")) == 0).tolist()

    def on_rows(self, rows: Rows, which: Vector, points: Vector) -> Vector:
        return rows[which, points] == 0

    def tokens_in(self, family: object) -> frozenset[int] | None:
        return frozenset([0]) if isinstance(family, TreeFamily) and family.arities else None

    def __reduce__(self) -> tuple[Any, ...]:
        return Recipe("holobij:leaf_nodes").reduced()


@dataclass(frozen=True)
class UnaryCount(StatisticOnRows):
    """A function that counts the unary nodes of a tree, for `marked`.

    Parameters
    ----------
    tree : Tree
        Any tree.

    Returns
    -------
    int
        The number of those nodes.

    Examples
    --------
    >>> import holobij as hb
    >>> hb.unary_count(hb.Tree("2100"))
    1
    """

    __name__ = "unary_count"

    def __call__(self, tree: Tree) -> int:
        return int(np.count_nonzero(word_of(instance(tree, Tree, "the argument")) == 1))

    def on_rows(self, rows: Rows) -> Vector:
        return (rows == 1).sum(axis=1)

    def __reduce__(self) -> tuple[Any, ...]:
        return Recipe("holobij:unary_count").reduced()
