"""The public classes of plane trees, and functions to point at their nodes and to mark them."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, cast

import numpy as np

from holobij._base.arguments import instance, natural
from holobij._base.pointed import Pointed
from holobij._base.text import brief
from holobij.classes.building import at_places
from holobij.classes.combinatorial_class import CombinatorialClass, FamilyClass, class_of, node_of
from holobij.classes.family import Family
from holobij.classes.nodes import Pointing
from holobij.classes.points import Listed
from holobij.classes.row_forms import PointsOnRows, Rows, StatisticOnRows, Vector
from holobij.classes.specification.point_counts import point_count_of
from holobij.pickling import Recipe, made_by, public
from holobij.trees.families.ranking import WordCounter
from holobij.trees.families.tree_family import TreeFamily
from holobij.trees.families.tree_syntax import ByArity
from holobij.trees.samplers.weighted import internal_weights
from holobij.trees.tree import Tree, word_of


class TreeClass(FamilyClass[Tree]):
    """A class of trees, whose nodes can be pointed at by the names that rules give them."""

    def pointed(
        self,
        at: str | Callable[[Tree], Iterable[object]] | None = None,
        count: Callable[..., object] | None = None,
        *,
        places: int | None = None,
    ) -> CombinatorialClass[Pointed[Tree]]:
        """Make the class of these trees with one point singled out, or several.

        Parameters
        ----------
        at : str or callable, optional
            "leaf", "unary", "fork", "node3" and so on for the nodes of that arity, or "*" for every
            node. Anything else is as for any class.
        count : callable, optional
            As for any class, unless `at` is a name.
        places : int, optional
            As for any class.

        Returns
        -------
        CombinatorialClass
            Its objects are `Pointed(tree, point)`.

        Examples
        --------
        >>> import holobij as hb
        >>> list(hb.binary_trees.pointed(at="leaf").objects(3))
        [Pointed(Tree("200"), 1), Pointed(Tree("200"), 2)]
        """
        if not isinstance(at, str):
            return super().pointed(at, count, places=places)
        if count is not None:
            raise ValueError("the points at a constructor are counted for you: leave out count=")
        if at == "*":
            return super().pointed(places=places)
        trees = cast(Family[Tree], node_of(self))
        syntax = trees.syntax()
        shapes = syntax.shapes if isinstance(syntax, ByArity) else {}
        arities = {shape.name: arity for arity, shape in shapes.items()}
        if syntax is None or at not in arities:
            known = ", ".join([*arities, "*"])
            raise ValueError(f"at= has {brief(at)}, and {self} is pointed at one of: {known}")
        formula = point_count_of(syntax, {arities[at]: 1}, trees.marks)
        points = Listed(NodesOfArity(arities[at], at), formula, formula.marks if formula else ())
        recipe = Recipe(PlaneTrees.pointed, self, at, places=places)
        return class_of(at_places(Pointing(trees, points), places), recipe)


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
    return cast(TreeFamily, node_of(trees))


@dataclass(frozen=True)
class NodesOfArity(PointsOnRows):
    """A function that lists the nodes of one arity, for the `at=` of `pointed`.

    Parameters
    ----------
    tree : Tree
        Any tree.

    Returns
    -------
    list of int
        The preorder indices of those nodes.

    Examples
    --------
    >>> import holobij as hb
    >>> hb.leaf_nodes(hb.Tree("2100"))
    [2, 3]
    """

    arity: int
    __name__: str

    def __call__(self, tree: Tree) -> list[int]:
        return np.flatnonzero(word_of(instance(tree, Tree, "the argument")) == self.arity).tolist()

    def on_rows(self, rows: Rows, which: Vector, points: Vector) -> Vector:
        return rows[which, points] == self.arity

    def tokens_in(self, syntax: object) -> frozenset[int] | None:
        return frozenset([self.arity]) if isinstance(syntax, ByArity) else None

    def __reduce__(self) -> tuple[Any, ...]:
        return Recipe("holobij:leaf_nodes").reduced()


@dataclass(frozen=True)
class CountOfArity(StatisticOnRows):
    """A function that counts the nodes of one arity, for `marked`.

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

    arity: int
    __name__: str

    def __call__(self, tree: Tree) -> int:
        return int(np.count_nonzero(word_of(instance(tree, Tree, "the argument")) == self.arity))

    def on_rows(self, rows: Rows) -> Vector:
        return (rows == self.arity).sum(axis=1)

    def __reduce__(self) -> tuple[Any, ...]:
        return Recipe("holobij:unary_count").reduced()
