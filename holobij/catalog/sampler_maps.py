"""The bijections behind the tree samplers: the cycle lemma, and subdivision."""

from collections.abc import Iterator
from functools import partial
from itertools import combinations, pairwise
from typing import Any

import numpy as np

from holobij._base.arguments import instance, is_index
from holobij._base.pointed import Pointed
from holobij._base.runtime import run
from holobij._base.stored import made_by
from holobij.bijections.bijection import Bijection, with_its_own_sides
from holobij.classes.combinatorial_class import CombinatorialClass
from holobij.kernels.cycle import rotate_to_tree
from holobij.kernels.subdivision import subdivide
from holobij.pickling import public_in
from holobij.trees.families.plane_trees import PlaneTrees, family_of
from holobij.trees.families.unary_binary import binary_trees, weighted_trees
from holobij.trees.tree import Tree, trusted_tree, word_of
from holobij.trees.words import word_type

Letters = tuple[int, ...]


@partial(public_in, "holobij")
def cycle_lemma(trees: PlaneTrees) -> Bijection[Letters, Pointed[Tree]]:
    """Make the bijection from tuples of n arities that sum to n - 1, to pointed trees of n nodes.

    Exactly one rotation of such a tuple is a tree. The point is where the tuple's first entry went.

    Parameters
    ----------
    trees : PlaneTrees
        The class whose arities the tuples have.

    Returns
    -------
    Bijection
        From those tuples to `trees.pointed()`.

    Examples
    --------
    >>> import holobij as hb
    >>> hb.cycle_lemma(hb.binary_trees)((0, 2, 0))
    Pointed(Tree("200"), 2)
    """
    instance(trees, PlaneTrees, "the class")
    words = CombinatorialClass(
        "words", partial(_words, trees), size=len, contains=partial(_is_word, trees)
    )
    phi = Bijection(words, trees.pointed(), _rotate, _rotate_back, name="cycle-lemma")
    return with_its_own_sides(made_by(phi, cycle_lemma, trees))


def _words(trees: PlaneTrees, size: int) -> Iterator[Letters]:
    arities = family_of(trees).arities_below(size)
    pending: list[tuple[Letters, int]] = [((), size - 1)] if size else []
    while pending:
        start, edges = pending.pop()
        if len(start) == size:
            yield start
            continue
        room = (size - len(start) - 1) * arities[-1]
        pending += [((*start, a), edges - a) for a in reversed(arities) if 0 <= edges - a <= room]


def _is_word(trees: PlaneTrees, word: Any) -> bool:
    if not (isinstance(word, tuple) and all(map(is_index, word))):
        return False
    arities = family_of(trees).arities_below(len(word))
    return sum(word) == len(word) - 1 and set(word) <= set(arities)


def _rotate(word: Letters) -> Pointed[Tree]:
    letters = np.array(word, word_type(max(word)))
    start = run(rotate_to_tree, letters, work=len(word))
    return Pointed(trusted_tree(letters), -start % len(word))


def _rotate_back(pointed: Pointed[Tree]) -> Letters:
    word = word_of(pointed.value).tolist()
    return tuple(word[pointed.point :] + word[: pointed.point])


Plan = tuple[Tree, tuple[int, ...]]  # a binary tree, and the preorder indices of the unary nodes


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
    _domain.marked(u=_places), weighted_trees, _subdivide, _smooth, name="subdivision"
)
with_its_own_sides(made_by(subdivision, "holobij:subdivision"))
