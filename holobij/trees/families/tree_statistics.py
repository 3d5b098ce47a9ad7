"""The statistics that every class of plane trees has by name."""

import numpy as np

from holobij.classes.statistics import by_their_names
from holobij.trees import words
from holobij.trees.tree import Tree, word_of


def leaves(tree: Tree) -> int:
    return int(np.count_nonzero(word_of(tree) == 0))


def unary(tree: Tree) -> int:
    """The nodes with one child."""
    return int(np.count_nonzero(word_of(tree) == 1))


def left_leaves(tree: Tree) -> int:
    """The leaves that are first children."""
    return int(np.count_nonzero((word_of(tree)[:-1] > 0) & (word_of(tree)[1:] == 0)))


def right_leaves(tree: Tree) -> int:
    """The leaves that have a sibling to their left."""
    return int(np.count_nonzero((word_of(tree)[:-1] == 0) & (word_of(tree)[1:] == 0)))


def cherries(tree: Tree) -> int:
    """The nodes whose children are two leaves."""
    word = word_of(tree)
    return int(np.count_nonzero((word[:-2] == 2) & (word[1:-1] == 0) & (word[2:] == 0)))


def left_branch(tree: Tree) -> int:
    """The depth of the first leaf."""
    return int((word_of(tree) == 0).argmax())


def right_branch(tree: Tree) -> int:
    """The depth of the last leaf."""
    return int(words.depths(word_of(tree))[-1])


def root_arity(tree: Tree) -> int:
    return int(word_of(tree)[0])


TREE_STATISTICS = by_their_names(
    Tree.height,
    Tree.width,
    Tree.path_length,
    Tree.strahler,
    leaves,
    unary,
    left_leaves,
    right_leaves,
    cherries,
    left_branch,
    right_branch,
    root_arity,
)
