"""Whole trees of any size, by formula: a right comb of FORKS forks, and then a unary chain.

A model of `any_tree` shows only the nodes that came up. One of `comb` is a tree that can be built.
"""

import numpy as np
import z3
from z3 import And, If, Or

from holobij.kernels.grafts import LEFT, ONLY, RIGHT, TOP
from verify.theorems.trees import SIZE, Tree, as_formula, is_numbered, link_to

FORKS = z3.Int("forks")


def combs(*conditions):
    """Stand in for `any_tree`, with conditions on SIZE and FORKS. A comb is always in preorder."""

    def comb(path, in_preorder):
        path.assume(FORKS >= 0, 2 * FORKS < SIZE, *conditions)
        return Tree(is_numbered, _link, _arity, _child, lambda node: node, _last_child)

    return comb


def comb_word(size, forks):
    word = np.ones(size, np.uint8)
    word[: 2 * forks : 2], word[1 : 2 * forks : 2], word[-1] = 2, 0, 0
    return word


def _is_fork(node):
    return And(node < 2 * FORKS, node % 2 == 1)


def _is_tooth(node):
    return And(node > TOP, node <= 2 * FORKS, node % 2 == 0)


@as_formula
def _arity(node):
    return If(_is_fork(node), 2, If(Or(_is_tooth(node), node == SIZE), 0, 1))


@as_formula
def _child(node, side):
    return If(And(_is_fork(node), side == RIGHT), node + 2, node + 1)


@as_formula
def _last_child(node):
    return If(_arity(node) == 0, 0, _child(node, RIGHT))


@as_formula
def _link(node):
    on_spine = If(node == 1, link_to(TOP, RIGHT), link_to(node - 2, RIGHT))
    in_comb = If(_is_tooth(node), link_to(node - 1, LEFT), on_spine)
    in_tree = If(node > 2 * FORKS + 1, link_to(node - 1, ONLY), in_comb)
    return If(node == TOP, link_to(TOP, LEFT), in_tree)
