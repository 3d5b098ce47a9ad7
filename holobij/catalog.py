"""Classical bijections, each declared with the statistics that it carries.

`dyck_words` are tuples of 1 (up) and 0 (down), sized by half their length. `motzkin_paths` are
tuples of 1, 0 and -1, sized by their length. `triangulations` are frozensets of triangles
(i, j, k), sized by their number. Each class samples uniformly in linear time.

>>> from holobij import Tree
>>> binary_to_dyck(Tree("22000")), binary_to_dyck_tamari(Tree("22000"))
((1, 1, 0, 0), (1, 0, 1, 0))
"""

from itertools import accumulate, pairwise

import numpy as np

from holobij.algebra.bijection import Bijection, carrying
from holobij.bijections import catalog_rules
from holobij.bijections.balanced_words import balanced_graft, balanced_words
from holobij.families import triangulations as _polygons
from holobij.families.all_trees import plane_trees
from holobij.families.paths import Path, dyck_words, motzkin_paths
from holobij.families.plane_trees import PlaneTrees
from holobij.families.triangulations import Triangulation, triangulations
from holobij.families.unary_binary import binary_trees, motzkin_trees, unary_count
from holobij.support.arguments import instance
from holobij.trees.tree import Tree, trusted_tree, word_of
from holobij.words import shapes

__all__ = [
    "balanced_graft",
    "balanced_words",
    "binary_to_dyck",
    "binary_to_dyck_tamari",
    "binary_to_plane",
    "binary_to_triangulation",
    "dyck_words",
    "mirror",
    "motzkin_paths",
    "motzkin_to_path",
    "triangulations",
]


def _mirrored(tree: Tree) -> Tree:
    return trusted_tree(shapes.mirrored(word_of(tree)))


def _backwards(word: Path) -> Path:
    return tuple((1 - np.array(word[::-1], np.int8)).tolist())


def _to_tamari(tree: Tree) -> Path:
    return _backwards(dyck_words.from_tree(_mirrored(tree)))


def _from_tamari(word: Path) -> Tree:
    return _mirrored(dyck_words.to_tree(_backwards(word)))


def _to_plane(tree: Tree) -> Tree:
    return trusted_tree(shapes.from_contour_steps(word_of(tree)))


def _from_plane(tree: Tree) -> Tree:
    return trusted_tree(np.append(2 * shapes.contour_steps(word_of(tree)), np.int8(0)))


# Sizes, from a tree's number of nodes. No function here is a lambda, which would not pickle.


def _forks(nodes: int) -> int:
    return nodes // 2


def _leaves(nodes: int) -> int:
    return (nodes + 1) // 2


def _edges(nodes: int) -> int:
    return nodes - 1


# Statistics, each read from its own kind of object.


def _first_child_leaves(tree: Tree) -> int:
    return int(np.count_nonzero((word_of(tree)[:-1] > 0) & (word_of(tree)[1:] == 0)))


def _right_leaves(tree: Tree) -> int:
    return int(np.count_nonzero((word_of(tree)[:-1] == 0) & (word_of(tree)[1:] == 0)))


def _leftmost_depth(tree: Tree) -> int:
    return int((word_of(tree) == 0).argmax())


def _rightmost_depth(tree: Tree) -> int:
    return int(shapes.depths(word_of(tree))[-1])


def _cherries(tree: Tree) -> int:
    return str(tree).count("200")


def _leaves_below_the_root(tree: Tree) -> int:
    return int(np.count_nonzero(word_of(tree)[1:] == 0))


def _root_arity(tree: Tree) -> int:
    return int(word_of(tree)[0])


def _first_rise(word: Path) -> int:
    return (*word, 0).index(0)


def _first_fall(path: Path) -> int:
    return (*path, -1).index(-1)


def _level_steps(path: Path) -> int:
    return path.count(0)


def _peaks(word: Path) -> int:
    return sum(first > second for first, second in pairwise(word))


def _returns(word: Path) -> int:
    return list(accumulate(2 * step - 1 for step in word)).count(0)


def _ears(triangles: Triangulation) -> int:
    """The triangles with two sides on the polygon, not counting its base."""
    return sum(k - i == 2 for i, _, k in triangles)


def _triangles_at_zero(triangles: Triangulation) -> int:
    return sum(0 in triangle for triangle in triangles)


binary_to_dyck = Bijection(
    binary_trees,
    dyck_words,
    dyck_words.from_tree,
    dyck_words.to_tree,
    size_map=_forks,
    name="binary-to-dyck",
    statistics={
        "left leaves to peaks": (_first_child_leaves, _peaks),
        "right branch to returns": (_rightmost_depth, _returns),
        "left branch to first rise": (_leftmost_depth, _first_rise),
    },
)
"""Sage's default map, 1L0R: an up step, the left subtree, a down step, the right subtree."""

binary_to_dyck_tamari = Bijection(
    binary_trees,
    dyck_words,
    _to_tamari,
    _from_tamari,
    size_map=_forks,
    name="binary-to-dyck-tamari",
    statistics={
        "right leaves to peaks": (_right_leaves, _peaks),
        "left branch to returns": (_leftmost_depth, _returns),
    },
)
"""Sage's L1R0: the left subtree, an up step, the right subtree, a down step."""

binary_to_plane = Bijection(
    binary_trees,
    plane_trees,
    _to_plane,
    _from_plane,
    size_map=_leaves,
    name="binary-to-plane",
    statistics={
        "left leaves to leaves below the root": (_first_child_leaves, _leaves_below_the_root),
        "right branch to root's arity": (_rightmost_depth, _root_arity),
        "left branch": _leftmost_depth,
    },
)
"""The rotation correspondence: a left child becomes a first child, a right child a next sibling."""

binary_to_triangulation = Bijection(
    binary_trees,
    triangulations,
    _polygons.from_tree,
    _polygons.to_tree,
    size_map=_forks,
    name="binary-to-triangulation",
    statistics={
        "cherries to ears": (_cherries, _ears),
        "left branch to triangles at vertex 0": (_leftmost_depth, _triangles_at_zero),
    },
)
"""The dual tree: the root is the triangle on the side from the first vertex to the last."""

motzkin_to_path = Bijection(
    motzkin_trees,
    motzkin_paths,
    motzkin_paths.from_tree,
    motzkin_paths.to_tree,
    size_map=_edges,
    name="motzkin-to-path",
    statistics={
        "unary nodes to level steps": (unary_count, _level_steps),
        "left branch to first fall": (_leftmost_depth, _first_fall),
    },
)
"""In preorder, a fork steps up, a unary node is level, and each leaf but the last steps down."""

carrying(binary_to_dyck, catalog_rules.TO_DYCK)
carrying(binary_to_dyck_tamari, catalog_rules.tamari(dyck_words, _forks))
carrying(binary_to_plane, catalog_rules.from_plane().inverse)
carrying(motzkin_to_path, catalog_rules.TO_PATH)


def mirror(trees: PlaneTrees) -> Bijection[Tree, Tree]:
    """Make the involution that reverses the children of every node.

    Parameters
    ----------
    trees : PlaneTrees
        The class that it acts on.

    Returns
    -------
    Bijection
        From that class to itself. It keeps the height, and swaps the left and right branches.

    Examples
    --------
    >>> import holobij as hb
    >>> hb.catalog.mirror(hb.motzkin_trees)(hb.Tree("2100"))
    Tree("2010")
    """
    instance(trees, PlaneTrees, "the class")
    carried = {
        "height": Tree.height,
        "left branch to right branch": (_leftmost_depth, _rightmost_depth),
    }
    phi = Bijection(trees, trees, _mirrored, _mirrored, name="mirror", statistics=carried)
    stated = catalog_rules.mirror(trees)
    return carrying(phi, stated) if stated else phi
