"""The cycle lemma, as a bijection over the kernel that the samplers rotate with."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from holobij.algebra.bijection import Bijection
from holobij.algebra.classes import CombinatorialClass
from holobij.families.plane_trees import PlaneTrees, family_of
from holobij.kernels.cycle import rotate_to_tree
from holobij.kernels.runtime import run
from holobij.support.arguments import instance, is_index
from holobij.support.pointed import Pointed
from holobij.trees.tree import Tree, trusted_tree, word_of
from holobij.words.word import word_type

Letters = tuple[int, ...]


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
    return Bijection(words, trees.pointed(), _rotate, _rotate_back, name="cycle-lemma")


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
    return sum(word) == len(word) - 1 and set(word) <= set(
        family_of(trees).arities_below(len(word))
    )


def _rotate(word: Letters) -> Pointed[Tree]:
    letters = np.array(word, word_type(max(word)))
    start = run(rotate_to_tree, letters, work=len(word))
    return Pointed(trusted_tree(letters), -start % len(word))


def _rotate_back(pointed: Pointed[Tree]) -> Letters:
    word = word_of(pointed.value).tolist()
    return tuple(word[pointed.point :] + word[: pointed.point])
