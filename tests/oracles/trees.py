"""Slow, obvious definitions on nested tuples. They share no code with holobij."""

from fractions import Fraction
from functools import cache
from itertools import product
from math import prod


@cache
def nested_trees(size, arities):
    """A tree is the tuple of its subtrees."""
    return [forest for arity in arities for forest in nested_forests(size - 1, arity, arities)]


@cache
def nested_forests(size, count, arities):
    if count == 0:
        return [()] * (size == 0)
    return [
        (first, *rest)
        for first_size in range(1, size - count + 2)
        for first, rest in product(
            nested_trees(first_size, arities), nested_forests(size - first_size, count - 1, arities)
        )
    ]


def word_of(tree):
    return (len(tree), *(arity for child in tree for arity in word_of(child)))


def words(size, arities):
    return sorted(map(word_of, nested_trees(size, tuple(arities)))) if size else []


def paths(tree):
    """The path from the root to each node, in preorder."""
    return [(), *((k, *path) for k, child in enumerate(tree) for path in paths(child))]


def subtree(tree, path):
    return subtree(tree[path[0]], path[1:]) if path else tree


def replaced(tree, path, new):
    if not path:
        return new
    k = path[0]
    return (*tree[:k], replaced(tree[k], path[1:], new), *tree[k + 1 :])


LEAF = ()


def grafted(tree, node, case):
    """Return the word, the point and the color that a graft of the paper makes."""
    path = paths(tree)[node]
    old = subtree(tree, path)
    new, step, color = {
        "F1": ((old, LEAF), (1,), "red"),
        "F2": ((old, LEAF), (1,), "blue"),
        "F3": ((LEAF, old), (0,), "red"),
        "F4": ((LEAF, old), (0,), "blue"),
        "unary above red": ((old,), (0,), "red"),
        "unary above blue": ((old,), (0,), "blue"),
        "unary": ((old,), (), "green"),
        "unary above green": ((*old, LEAF), (1,), "red"),
    }[case]
    grown = replaced(tree, path, new)
    return word_of(grown), paths(grown).index(path + step), color


def repointed(tree, node, color):
    """Return the node that repointing finds, or None."""
    path = paths(tree)[node]
    if color == "green":
        return node + 1
    while path:
        if len(subtree(tree, path[:-1])) == 2 and path[-1] == (color == "red"):
            return paths(tree).index(path)
        path = path[:-1]
    return 0 if color == "red" else None


def words_by_internal(internal, arities):
    sizes = range(1, max(arities) * internal + 2)
    return [w for size in sizes for w in words(size, arities) if len(w) - w.count(0) == internal]


def weighted_law(words, weights=None):
    """The law in which a word weighs the product of its letters' weights."""
    weighed = {word: prod((weights or {}).get(a, 1) for a in word) * Fraction(1) for word in words}
    total = sum(weighed.values())
    return {word: weight / total for word, weight in weighed.items() if weight}
