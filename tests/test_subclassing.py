"""Classes and bijections are Python objects: programs subclass them and assign to them."""

import functools
import itertools
import operator
import pickle

import pytest

import holobij as hb
from holobij import Z, catalog
from holobij.algebra.classes import node_of
from holobij.holonomic import derive

B, M = hb.binary_trees, hb.motzkin_trees


def listed_words(size):
    return itertools.product("ab", repeat=size)


def words():
    return hb.CombinatorialClass("W", listed_words, size=len)


def reverse(word):
    return word[::-1]


class Words(hb.CombinatorialClass):
    name = "unnamed"

    def __init__(self, letters):
        self.letters, self.equation = letters, None
        super().__init__("W", self.listed, size=len, equation=f"W = 1 + {len(letters)}*z*W")

    def listed(self, size):
        return itertools.product(self.letters, repeat=size)


class Reversal(hb.Bijection):
    def __init__(self, cls):
        self.name, self.domain, self.codomain = "early", cls, cls
        super().__init__(cls, cls, reverse, reverse, name="reversal")


def test_the_arguments_of_a_subclass_win_over_what_it_set_before():
    cls = Words("abc")
    assert (cls.name, str(Z * cls), derive(Z * cls).terms(4)) == ("W", "Z W", [0, 1, 3, 9])
    assert repr(Reversal(cls)) == "reversal: W → W" and Reversal(cls).check(3).ok


@pytest.mark.parametrize(
    "build", [words, lambda: B * M, lambda: B.named("C"), lambda: B.where(len), B.pointed]
)
def test_an_assigned_name_reaches_what_is_built_later(build):
    cls = build()
    earlier, notes = Z * cls, {cls: "kept"}
    cls.name = "New"
    assert (str(cls), str(Z * cls), notes[cls]) == ("New", "Z New", "kept")
    assert "New" not in f"{earlier} {build()}"
    with pytest.raises(ValueError, match="New has no mark"):
        cls.count(1, v=1)


def test_an_assigned_equation_reaches_what_is_built_later():
    cls = words()
    cls.equation = "W = 1 + 2*z*W"
    assert derive(Z * cls).terms(4) == [0, 1, 2, 4]


def test_a_check_is_of_the_sides_that_were_assigned():
    phi = hb.Bijection(B, B, catalog.mirror(B), catalog.mirror(B))
    assert phi.check(5).ok and phi.sample(5, rng=1) in B
    phi.codomain = M
    assert not phi.check(5).ok
    with pytest.raises(ValueError, match="M"):
        phi.sample(5, rng=1)
    phi.domain = M
    assert repr(phi).endswith("M → M")
    with pytest.raises(TypeError, match="the domain"):
        phi.domain = "trees"


def test_the_inverse_follows_an_assigned_side():
    phi = hb.Bijection(B, B, catalog.mirror(B), catalog.mirror(B))
    assert phi.inverse.check(5).ok
    phi.codomain = M
    assert phi.inverse.domain is M and not phi.inverse.check(5).ok


@pytest.mark.parametrize("which", ["domain", "codomain"])
def test_a_map_on_rows_is_checked_on_an_assigned_side(which):
    phi = hb.F.then(hb.repoint_binary)
    side = getattr(phi, which)
    setattr(phi, which, side.where(lambda value: True))
    assert phi.check(5).ok
    setattr(phi, which, side.where(lambda value: value != side.unrank(5, 0)))
    assert not phi.check(5).ok


def test_a_composition_ends_with_the_forward_of_a_subclass():
    class Sorting(Reversal):
        def forward(self, value):
            return tuple(sorted(super().forward(value)))

    cls = words()
    assert Reversal(cls).then(Sorting(cls))(("b", "a", "b", "a")) == ("a", "a", "b", "b")
    assert Reversal(cls).check(3).ok and not Sorting(cls).check(3).ok


def test_a_declared_class_or_an_instance_of_a_subclass_equals_only_itself():
    class Tagged(hb.Sum):
        pass

    for build in (words, lambda: Words("ab"), lambda: Tagged(a=B), lambda: hb.PlaneTrees([0, 2])):
        first, second = build(), build()
        assert first != second and len({first, second, first}) == 2


def test_classes_that_differ_in_one_detail_have_different_hashes():
    classes = [
        build(k)
        for k in range(20)
        for build in (
            lambda k: B.named(f"C{k}"),
            lambda k: B.where(lambda tree: len(tree) > k),
            lambda k: hb.Sum({k: B}),
            lambda k: hb.U**k,
            lambda k: Z * hb.CombinatorialClass("W", lambda n: [(n, k)]),
        )
    ]
    assert len(set(map(hash, classes))) == len(classes)


class Notebook:
    def __init__(self):
        self.small = B.where(self.is_small)
        self.notes = {self.small: "small"}

    def is_small(self, tree):
        return len(tree) < 4


def test_a_class_that_refers_back_to_itself_is_pickled():
    cls = Words("ab")
    cls.reversal, cls.notes = Reversal(cls), {cls: "own"}
    back = pickle.loads(pickle.dumps(cls))
    assert back.reversal.check(3).ok and back.notes[back] == "own"
    small = pickle.loads(pickle.dumps(Notebook().small))
    assert node_of(small).predicate.__self__.notes[small] == "small" and small.count(3) == 1


def test_a_long_composition_or_sum_does_not_recurse():
    phi = Reversal(words())
    chain = functools.reduce(hb.Bijection.then, [phi] * 1201)
    assert chain(("a", "b")) == chain.inverse(("a", "b")) == ("b", "a")
    total = functools.reduce(operator.add, [phi] * 1100)
    for number in (0, 1, 700, 1099):
        assert total(hb.Case(number, ("a", "b"))) == hb.Case(number, ("b", "a"))


def test_a_compound_class_shows_what_it_was_made_from():
    W, height = words(), hb.Tree.height
    assert (B * W).left is B and (B * W).right is W
    assert (hb.U * (W * Z)).base is W and (hb.U * (W * Z)).factor == Z.times(hb.U) == Z * hb.U
    assert B.named("C").base is B and B.where(len).predicate is len
    assert B.marked(h=height).statistics["h"] is height and hb.weighted_trees.base is M
    leaves = hb.weighted_trees.pointed(hb.leaf_nodes, lambda n, u: (n + 1 - u) / 2)
    assert (leaves.at, leaves.formula(7, 2), leaves.formula_marks) == (hb.leaf_nodes, 3, ("u",))
    assert hb.F.codomain.base is B and hb.F["F1"].codomain.base is hb.F.codomain
    assert (hb.F * hb.G).domain.right is hb.G.domain
    assert not hasattr(B * W, "base")
