"""A mistake in a new family is named, when it is defined or by the laws of a class."""

from itertools import product
from math import comb

import numpy as np
import pytest

from holobij.classes.combinatorial_class import FamilyClass
from holobij.classes.family import Family
from holobij.classes.objects import NotInClassError
from tests.oracles.class_laws import assert_laws


def words(size):
    return list(map("".join, product("ab", repeat=size)))


class Words(Family):
    name, marks, equation, slow = "W", ("k",), "W = 1 + zW + kzW", ("sample",)

    def objects(self, size):
        return iter(words(size))

    def size(self, value):
        return len(value)

    def require(self, value):
        if not isinstance(value, str) or value.strip("ab"):
            raise NotInClassError("not a word")

    def marks_of(self, value):
        return {"k": value.count("a")}

    def count(self, size, marks):
        return comb(size, marks["k"]) if marks else 2**size

    def census(self, size):
        return [({"k": k}, comb(size, k)) for k in range(size + 1)]

    def rank(self, value, size):
        return words(size).index(value)

    def unrank(self, size, rank):
        return words(size)[rank]


def changed(**members):
    return FamilyClass(type("Changed", (Words,), members)())


def test_a_sound_family_obeys_the_laws():
    assert_laws(changed())


@pytest.mark.parametrize(
    ("members", "cause"),
    [
        ({"objects": lambda _, n: iter(["a" * n] * 2**n)}, "objects repeats"),
        ({"size": lambda _, word: len(word) + 1}, "size is wrong"),
        ({"require": lambda _, value: isinstance(value, str)}, "require must raise"),
        ({"marks_of": lambda _, word: {"k": len(word)}}, "count is wrong"),
        ({"count": lambda _, n, marks: 2**n}, "count is wrong"),
        ({"count": lambda *given: np.int64(Words.count(*given))}, "Python int"),
        ({"census": lambda _, n: [({"k": k}, 1) for k in range(n + 1)]}, "census is wrong"),
        ({"census": lambda _, n: [({"j": 1}, 2**n)]}, "census is wrong"),
        ({"rank": lambda *_: 0}, "rank is wrong"),
        ({"unrank": lambda _, n, rank: "a" * n}, "unrank is wrong"),
        ({"slow": (), "sample": lambda _, n, marks, bits: "a" * n}, "sample strays"),
        ({"least_size": 2}, "least_size"),
        ({"has_objects": lambda _, n: n > 0}, "has_objects"),
        ({"equation": "W = 1 + 2zW + kzW"}, "equation is wrong"),
    ],
)
def test_the_laws_name_a_wrong_method(members, cause):
    with pytest.raises(AssertionError, match=cause):
        assert_laws(changed(**members))


@pytest.mark.parametrize(
    ("members", "cause"),
    [
        ({"objects": Family.objects, "slow": ()}, "Changed must define objects"),
        ({"slow": ()}, 'must define sample, or name "sample" in slow'),
        ({"slow": "sample"}, "slow is a tuple of some of size, contains, count"),
        ({"slow": ("sample", "rnak")}, "slow is a tuple"),
        ({"slow": ("sample", "rank")}, 'defines rank, which is never used while "rank" is in slow'),
        ({"name": None}, "Changed must have a name"),
        ({"marks": "blocks"}, "marks is a tuple of names, not 'blocks'"),
        ({"marks": ("z",)}, "other than z"),
        ({"marks_of": Family.marks_of}, "has marks, so it must define marks_of"),
        ({"census": Family.census}, "has marks, so it must define census"),
    ],
)
def test_a_wrong_declaration_is_refused(members, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        changed(**members)


def test_a_class_is_made_of_an_instance():
    with pytest.raises(TypeError, match="an instance of Family"):
        FamilyClass(Words)
