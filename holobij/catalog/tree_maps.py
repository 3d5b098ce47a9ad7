"""The bijections between trees, paths and triangulations."""

import numpy as np

from holobij._base.arguments import instance
from holobij._base.stored import made_by
from holobij.bijections.bijection import Bijection, carrying
from holobij.catalog import polygons, tree_map_rules
from holobij.catalog.path_statistics import Path
from holobij.catalog.paths import dyck_words, motzkin_paths
from holobij.catalog.polygons import triangulations
from holobij.pickling import public
from holobij.trees import words
from holobij.trees.families.all_trees import plane_trees
from holobij.trees.families.plane_trees import PlaneTrees
from holobij.trees.families.unary_binary import binary_trees, motzkin_trees
from holobij.trees.tree import Tree, trusted_tree, word_of


def mirrored(tree: Tree) -> Tree:
    return trusted_tree(words.mirrored(word_of(tree)))


def backwards(word: Path) -> Path:
    return tuple((1 - np.array(word[::-1], np.int8)).tolist())


def _to_tamari(tree: Tree) -> Path:
    return backwards(dyck_words.from_tree(mirrored(tree)))


def _from_tamari(word: Path) -> Tree:
    return mirrored(dyck_words.to_tree(backwards(word)))


def _to_plane(tree: Tree) -> Tree:
    return trusted_tree(words.from_contour_steps(word_of(tree)))


def _from_plane(tree: Tree) -> Tree:
    return trusted_tree(np.append(2 * words.contour_steps(word_of(tree)), np.int8(0)))


# Sizes, from a tree's number of nodes. No function here is a lambda, which would not pickle.


def _forks(nodes: int) -> int:
    return nodes // 2


def _leaves(nodes: int) -> int:
    return (nodes + 1) // 2


def _edges(nodes: int) -> int:
    return nodes - 1


def _leaves_below_the_root(tree: Tree) -> int:
    return int(np.count_nonzero(word_of(tree)[1:] == 0))


binary_to_dyck = Bijection(
    binary_trees,
    dyck_words,
    dyck_words.from_tree,
    dyck_words.to_tree,
    size_map=_forks,
    name="binary-to-dyck",
    statistics={
        "left leaves to peaks": ("left_leaves", "peaks"),
        "right branch to returns": ("right_branch", "returns"),
        "left branch to first rise": ("left_branch", "first_rise"),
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
        "right leaves to peaks": ("right_leaves", "peaks"),
        "left branch to returns": ("left_branch", "returns"),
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
        "left leaves to leaves below the root": ("left_leaves", _leaves_below_the_root),
        "right branch to root's arity": ("right_branch", "root_arity"),
        "left branch": "left_branch",
    },
)
"""The rotation correspondence: a left child becomes a first child, a right child a next sibling."""

binary_to_triangulation = Bijection(
    binary_trees,
    triangulations,
    polygons.from_tree,
    polygons.to_tree,
    size_map=_forks,
    name="binary-to-triangulation",
    statistics={
        "cherries to ears": ("cherries", "ears"),
        "left branch to triangles at vertex 0": ("left_branch", "triangles_at_zero"),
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
        "unary nodes to level steps": ("unary", "level_steps"),
        "left branch to first fall": ("left_branch", "first_fall"),
    },
)
"""In preorder, a fork steps up, a unary node is level, and each leaf but the last steps down."""

carrying(binary_to_dyck, tree_map_rules.TO_DYCK)
carrying(binary_to_dyck_tamari, tree_map_rules.tamari(dyck_words, _forks))
carrying(binary_to_plane, tree_map_rules.from_plane().inverse)
carrying(motzkin_to_path, tree_map_rules.TO_PATH)


@public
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
        "left branch to right branch": ("left_branch", "right_branch"),
    }
    phi = Bijection(trees, trees, mirrored, mirrored, name="mirror", statistics=carried)
    made_by(phi, mirror, trees)
    stated = tree_map_rules.mirror(trees)
    return carrying(phi, stated) if stated else phi
