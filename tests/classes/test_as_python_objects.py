"""Classes and bijections are Python objects: programs subclass them, hash them and store them."""

import functools
import itertools
import operator
import pickle

import pytest

import holobij as hb
from holobij import Z, catalog
from holobij.classes.combinatorial_class import node_of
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


@pytest.mark.parametrize("name", ["name", "equation", "count", "marks", "statistics"])
def test_a_class_cannot_be_changed(name):
    for cls in (words(), B * M, B + M, Words("ab"), pickle.loads(pickle.dumps(B * M))):
        with pytest.raises(AttributeError, match=f"{name} cannot be assigned: use named"):
            setattr(cls, name, "New")


@pytest.mark.parametrize("name", ["name", "domain", "codomain", "forward", "inverse", "rules"])
def test_a_bijection_cannot_be_changed(name):
    with pytest.raises(AttributeError, match=f"{name} cannot be assigned: .* declare another"):
        setattr(Reversal(words()), name, M)


def test_a_subclass_cannot_override_the_map():
    with pytest.raises(TypeError, match="cannot override forward"):

        class Sorting(Reversal):
            def forward(self, value):
                return tuple(sorted(super().forward(value)))


def test_a_bijection_takes_another_name_with_all_its_claims():
    phi = catalog.binary_to_dyck.named("walk")
    assert (phi.name, catalog.binary_to_dyck.name) == ("walk", "binary-to-dyck")
    assert phi.prove() and phi.check(5).statistics == catalog.binary_to_dyck.check(5).statistics
    assert hb.H.named("K")["H3"].equation() == hb.H["H3"].equation()


def test_a_declared_class_or_an_instance_of_a_subclass_equals_only_itself():
    class Tagged(hb.Sum):
        pass

    for build in (words, lambda: Words("ab"), lambda: Tagged(a=B)):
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
    assert (back.name, back.letters) == ("W", "ab")
    assert back.reversal.check(3).ok and back.notes[back] == "own"
    small = pickle.loads(pickle.dumps(Notebook().small))
    assert node_of(small).predicate.__self__.notes[small] == "small" and small.count(3) == 1


def test_a_long_composition_or_sum_does_not_recurse():
    phi = Reversal(words())
    chain = functools.reduce(hb.Bijection.then, [phi] * 1201)
    assert chain(("a", "b")) == chain.inverse(("a", "b")) == ("b", "a")
    total = functools.reduce(operator.add, [phi] * 1100)
    assert pickle.loads(pickle.dumps(chain))(("a", "b")) == ("b", "a")
    for number in (0, 1, 700, 1099):
        assert total(hb.Case(number, ("a", "b"))) == hb.Case(number, ("b", "a"))
