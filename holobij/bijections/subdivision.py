"""Subdivision: a unary-binary tree is a binary tree, and the places of the ones in its word."""

from collections.abc import Iterator
from itertools import combinations, pairwise
from typing import Any

import numpy as np

from holobij.algebra.bijection import Bijection
from holobij.algebra.classes import CombinatorialClass
from holobij.families.unary_binary import binary_trees, weighted_trees
from holobij.kernels.runtime import run
from holobij.kernels.subdivision import subdivide
from holobij.support.arguments import is_index
from holobij.trees.tree import Tree, trusted_tree, word_of

Plan = tuple[Tree, tuple[int, ...]]


def _plans(size: int) -> Iterator[Plan]:
    for skeleton_size in range(1, size + 1):
        for skeleton in binary_trees.objects(skeleton_size):
            for places in combinations(range(size - 1), size - skeleton_size):
                yield skeleton, places


def _size(plan: Plan) -> int:
    return len(plan[0]) + len(plan[1])


def _places(plan: Plan) -> int:
    return len(plan[1])


def _is_plan(plan: Any) -> bool:
    skeleton, places = plan
    if not (isinstance(places, tuple) and all(map(is_index, places)) and skeleton in binary_trees):
        return False
    return all(a < b for a, b in pairwise((-1, *places, _size(plan) - 1)))


def _subdivide(plan: Plan) -> Tree:
    word = np.zeros(_size(plan), np.int8)
    word[list(plan[1])] = 1
    run(subdivide, word_of(plan[0]), word, work=len(word))
    return trusted_tree(word)


def _smooth(tree: Tree) -> Plan:
    is_unary = word_of(tree) == 1
    return trusted_tree(word_of(tree)[~is_unary]), tuple(np.flatnonzero(is_unary).tolist())


_domain = CombinatorialClass("(B, places)", _plans, size=_size, contains=_is_plan)

subdivision = Bijection(
    _domain.marked(u=_places),
    weighted_trees,
    _subdivide,
    _smooth,
    name="subdivision",
)
