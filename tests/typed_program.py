"""A user's program. `test_types.py` has mypy read it, and runs it."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from typing import Any, assert_type

import numpy as np
from hypothesis.strategies import SearchStrategy
from numpy.typing import NDArray

import holobij as hb
from holobij import Bijection, Case, ColorPointed, CombinatorialClass, Pointed, Tree, Z, catalog
from holobij.holonomic import AlgebraicSeries, Asymptotics, Recurrence, derive, recurrence_of
from holobij.strategies import objects

B = hb.binary_trees
tree = assert_type(hb.binary_trees.sample(5), Tree)
assert_type(tree.height(), int)
assert_type(tree.arity_counts(), dict[int, int])
assert_type(hb.random_binary_trees(5, count=2, rng=1).height(), NDArray[np.int64])
assert_type(hb.random_binary_tree(5), Tree)
assert_type(hb.random_binary_tree(taxa=["a", "b"]), hb.LabelledTree)
assert_type(hb.random_binary_trees(taxa=np.array(["a", "b"]), count=2), list[hb.LabelledTree])
assert_type(Tree.from_text("200").subtree(1), Tree)
assert_type(tree.subtree(0, point=1), Pointed[Tree])
assert_type(Tree.from_children([tree, tree]), Tree)
assert_type(tree.replace(1, Tree.from_children([tree, Pointed(tree, 0)])), Pointed[Tree])


def words(length: int) -> Iterator[str]:
    return map("".join, product("ab", repeat=length))


W = assert_type(CombinatorialClass("W", words, size=len), CombinatorialClass[str])
assert_type(W.objects(2), Iterator[str])
assert_type(W.where(lambda word: word.startswith("a")).named("A").unrank(2, 0), str)
assert_type(B.marked(h=Tree.height).sample(5, h=2, rng=np.random.default_rng(1)), Tree)
assert_type(B.pointed(at=hb.leaf_nodes).sample(5).value, Tree)
assert_type((B * W).sample(3), tuple[Tree, str])
assert_type((Z**2 * hb.U * hb.weighted_trees).sample(5), Tree)
assert_type((W * Z).sample(3), str)
assert_type((B + W).sample(3), Case)
assert_type((2 * Z * B).sample(2), Any)  # cases, though it is written as a product
assert_type(hb.Expressions({0: ["x"]}).unrank(1, 0).infix(), str)
assert_type(objects(W), SearchStrategy[str])


def letters(word: str) -> tuple[str, ...]:
    return tuple(word)


spelt = CombinatorialClass("L", lambda n: map(letters, words(n)), size=len)
phi = assert_type(Bijection(W, spelt, letters, "".join), Bijection[str, tuple[str, ...]])
assert_type(phi.inverse(phi("ab")), str)
assert_type(phi.sample(3), tuple[str, ...])
assert_type(phi.domain, CombinatorialClass[str])
assert_type([failure.law for failure in phi.check(3).failures], list[str])
assert_type(hb.F(Case("red")), ColorPointed)
assert_type(hb.F.then(hb.repoint_binary), Bijection[Case, Pointed[Tree] | Tree])
assert_type(catalog.binary_to_dyck.inverse((1, 0)), Tree)
assert_type((phi * catalog.mirror(B))(("a", tree)), tuple[tuple[str, ...], Tree])
assert_type(hb.exact_law(lambda bits: B.sample(5, rng=bits)), dict[Tree, Fraction])
assert_type(derive(B), AlgebraicSeries)
assert_type(derive(B).asymptotics(), Asymptotics)
assert_type(recurrence_of(hb.F).minimal(), Recurrence)
typed = assert_type(hb.Grammar("T = leaf | fork(T, T)")["T"], hb.GrammarType)
assert_type(typed.pointed(at="leaf").sample(3).value, hb.Expression)
by_rules = assert_type(Bijection(B, typed, rules="x -> x"), Bijection[Tree, hb.Expression])
assert_type(by_rules.prove(), hb.Proof)
assert_type(hb.binary_trees.pointed(at="leaf").sample(3).value, Tree)

# Annotations that were written without parameters stay valid.
any_class: CombinatorialClass = W
any_map: Bijection = phi
any_pointed: Pointed = Pointed("word", 0)


def mistakes() -> None:
    """mypy reports an ignore that is not needed, so each of these lines must be an error."""
    tree.height().upper()  # type: ignore[attr-defined]
    phi(tree)  # type: ignore[arg-type]
    B.where(str.isalpha)  # type: ignore[arg-type]
    hb.random_binary_tree(5, rng="seed")  # type: ignore[arg-type]
    hb.binary_tree.sample(5)  # type: ignore[attr-defined]
