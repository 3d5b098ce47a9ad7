"""One suite of laws for every standard class, against oracles that sift all candidates."""

import pickle
from fractions import Fraction
from itertools import permutations
from math import comb, factorial

import numpy as np
import pytest
import sympy

import holobij as hb
from holobij import catalog
from tests.oracles import classical as oracles
from tests.oracles.class_laws import assert_laws

each_class = pytest.mark.parametrize("name", oracles.CLASSES)
S, q = catalog.permutations, sympy.Symbol("q")


def neighbours(value):
    """Values one small change away, of which most are in no class."""
    if not isinstance(value, tuple):
        yield from (value - 1, value + 1, -value, (value,), None)
        return
    yield from (value[::-1], (*value, ()), (*value, 1), (*value, *value[-1:]))
    for k, part in enumerate(value):
        yield value[:k] + value[k + 1 :]
        yield value[:k] + value[k : k + 2][::-1] + value[k + 2 :]
        yield from ((*value[:k], other, *value[k + 1 :]) for other in neighbours(part))


def with_entries(kind, value):
    return tuple(with_entries(kind, x) for x in value) if isinstance(value, tuple) else kind(value)


@each_class
def test_the_laws_of_a_class(name):
    assert_laws(getattr(catalog, name), 5)


@each_class
def test_the_objects_are_those_of_the_definition(name):
    cls, defined = getattr(catalog, name), [oracles.CLASSES[name](size) for size in range(7)]
    assert [set(cls.objects(size)) for size in range(7)] == defined
    assert [cls.count(size) for size in range(7)] == list(map(len, defined))
    members = set().union(*defined)
    for value in (other for own in defined[4] for other in neighbours(own)):
        assert (value in cls and cls.size(value) < 7) == (value in members), value


@each_class
def test_only_tuples_of_integers_are_members(name):
    cls = getattr(catalog, name)
    value = cls.sample(120, rng=1)
    assert cls.rank(with_entries(np.uint8, value)) == cls.rank(value)
    assert list(value) not in cls and with_entries(float, value) not in cls
    with pytest.raises(ValueError, match=f"is not in {cls}: .+"):
        cls.size((True,))


@each_class
def test_the_sampler_is_exact(name):
    cls = getattr(catalog, name)
    for size in filter(cls.count, range(6)):
        law = hb.exact_law(lambda bits, size=size: cls.sample(size, rng=bits))
        assert law == dict.fromkeys(oracles.CLASSES[name](size), Fraction(1, cls.count(size)))


@each_class
def test_size_1000(name):
    cls = getattr(catalog, name)
    value = cls.sample(1000, rng=1)
    assert cls.size(value) == 1000 and cls.unrank(1000, cls.rank(value)) == value
    assert all(type(statistic(value)) is int for statistic in cls.statistics.values())
    for rank in (0, 1, cls.count(300) - 1):
        assert cls.rank(cls.unrank(300, rank)) == rank
    assert pickle.loads(pickle.dumps(cls)).unrank(6, 1) == cls.unrank(6, 1)


@each_class
def test_a_size_past_the_limit_is_refused_at_once(name):
    cls = getattr(catalog, name)
    for job in (cls.count, cls.sample):
        with pytest.raises(ValueError, match="up to|memory"):
            job(10**12)


def test_large_counts():
    assert catalog.partitions.count(3000) == sympy.partition(3000)
    assert catalog.set_partitions.count(200) == sympy.bell(200)
    assert catalog.perfect_matchings.count(200) == sympy.factorial2(199)
    involutions = sum(comb(200, 2 * k) * sympy.factorial2(2 * k - 1) for k in range(101))
    assert catalog.standard_tableaux.count(200) == involutions
    assert catalog.distinct_partitions.count(100) == catalog.odd_partitions.count(100) == 444_793


@pytest.mark.parametrize("name", ["perfect_matchings", "labelled_trees"])
def test_a_size_with_no_object(name):
    size = int(name == "perfect_matchings")
    with pytest.raises(ValueError, match=f"no object of size {size}"):
        getattr(catalog, name).sample(size)


def test_the_orders():
    for cls in (S, catalog.compositions, catalog.perfect_matchings):
        assert list(cls.objects(6)) == sorted(cls.objects(6))
    assert list(catalog.partitions.objects(9)) == sorted(catalog.partitions.objects(9))[::-1]


@pytest.mark.parametrize("name", oracles.STATISTICS)
def test_a_quick_statistic_is_the_defined_one(name):
    cls = getattr(catalog, name)
    values = [x for size in range(6) for x in cls.objects(size)]
    for value in values + [cls.sample(9, rng=seed) for seed in range(30)]:
        for key, defined in oracles.STATISTICS[name].items():
            assert cls.statistics[key](value) == defined(value), (key, value)


def test_known_distributions():
    def polynomial(cls, statistic, size):
        return cls.distribution(statistic, size).polynomial()

    mahonian = sympy.expand(sympy.prod(sum(q**k for k in range(n)) for n in range(1, 7)))
    assert polynomial(S, "inversions", 6) == polynomial(S, "major_index", 6) == mahonian
    assert polynomial(S, "cycles", 6) == sympy.expand(sympy.rf(q, 6))
    for eulerian in ("descents", "ascents", "excedances", "deficiencies", "inverse_descents"):
        assert list(S.distribution(eulerian, 5).values()) == [1, 26, 66, 26, 1]
    assert S.distribution("fixed_points", 6)[0] == 265
    assert S.distribution("peaks", 5) == {0: 16, 1: 88, 2: 16}

    D = catalog.dyck_words
    catalan = D.distribution(["area", "bounce"], 7)
    assert catalan == D.distribution(["bounce", "area"], 7) == D.distribution(["dinv", "area"], 7)
    assert polynomial(D, "major_index", 3) == 1 + q**2 + q**3 + q**4 + q**6
    assert list(D.distribution("peaks", 5).values()) == [1, 10, 20, 10, 1]
    assert D.distribution("valleys", 6) == D.distribution("double_rises", 6)
    assert D.distribution("returns", 6) == D.distribution("last_fall", 6)
    assert D.distribution("hills", 6)[0] == 57 and D.distribution("height", 6)[2] == 31

    for cls in (catalog.perfect_matchings, catalog.set_partitions):
        joint = cls.distribution(["crossings", "nestings"], 8)
        assert joint == cls.distribution(["nestings", "crossings"], 8)
    parking, trees = catalog.parking_functions, catalog.labelled_trees
    assert parking.distribution("area", 5) == trees.distribution("inversions", 6)
    assert parking.distribution("area", 5) == parking.distribution("dinv", 5)
    for statistic, modulus, size in [("rank", 5, 14), ("crank", 11, 17)]:
        own = catalog.partitions.statistics[statistic]
        residues = catalog.partitions.distribution(lambda p, f=own, m=modulus: f(p) % m, size)
        assert len(residues) == modulus and len(set(residues.values())) == 1


def test_statistics_on_one_object():
    def on(cls, value):
        return {name: statistic(value) for name, statistic in cls.statistics.items()}

    assert on(catalog.motzkin_paths, (1, 0, 1, -1, -1, 0, 1, -1)) == dict(
        area=6, height=2, peaks=2, returns=2, level_steps=2, first_fall=3
    )
    assert on(
        catalog.triangulations, frozenset({(0, 1, 2), (2, 3, 4), (0, 2, 4), (0, 4, 5)})
    ) == dict(ears=2, inner_triangles=1, triangles_at_zero=3, largest_fan=3)
    assert on(catalog.balanced_words, "abbaba") == dict(runs=5, returns=3, inversions=5)
    assert on(catalog.compositions, (2, 1, 1, 3)) == dict(
        length=4, largest_part=3, first_part=2, last_part=3, distinct_parts=3, odd_parts=3, ones=2,
        descents=1, ascents=1, major_index=9,
    )  # fmt: skip
    assert on(catalog.standard_tableaux, ((1, 3, 4), (2, 6), (5,))) == dict(
        rows=3, columns=3, odd_columns=2, descents=2, major_index=5
    )
    assert on(hb.plane_trees, hb.Tree("3020010")) == dict(
        height=2, width=3, path_length=9, strahler=2, leaves=4, unary=1, left_leaves=3,
        right_leaves=1, cherries=1, left_branch=1, right_branch=2, root_arity=3,
    )  # fmt: skip


def test_exact_means_and_variances():
    for n in range(1, 7):
        inversions = S.distribution("inversions", n)
        assert inversions.mean() == Fraction(n * (n - 1), 4)
        assert inversions.variance() == Fraction(n * (n - 1) * (2 * n + 5), 72)
        assert S.distribution("cycles", n).mean() == sum(Fraction(1, k + 1) for k in range(n))
    assert S.distribution(lambda p: p[0] == 1, 4).mean() == Fraction(1, 4)
    with pytest.raises(ValueError, match="needs an object"):
        hb.binary_trees.distribution("height", 2).mean()
    with pytest.raises(ValueError, match="needs numbers"):
        S.distribution(str, 2).variance()


PATTERNS = [
    *([p] for k in (1, 2, 3) for p in permutations(range(1, k + 1))),
    [(1, 3, 2, 4)], [(2, 4, 1, 3), (3, 1, 4, 2)], [(1, 2, 3), (3, 2, 1)], [(2, 1), (1, 2, 3, 4)],
    [(2, 3, 1), (4, 3, 2, 1), (2, 1, 5, 3, 4)],
]  # fmt: skip


@pytest.mark.parametrize("patterns", PATTERNS, ids=str)
def test_avoiders(patterns):
    cls = S.avoiding(*patterns)
    assert_laws(cls, 4)
    for size in range(7):
        defined = oracles.avoiders(size, patterns)
        assert list(cls.objects(size)) == defined == [p for p in S.objects(size) if p in cls]
        assert cls.count(size) == len(defined)
    if listed := list(cls.objects(4)):
        law = hb.exact_law(lambda bits: cls.sample(4, rng=bits))
        assert law == dict.fromkeys(listed, Fraction(1, len(listed)))


def test_avoiders_at_scale():
    for pattern in permutations((1, 2, 3)):
        assert S.avoiding(pattern).sample(10_000, rng=1) in S.avoiding(pattern)
    assert S.avoiding(132, 213, 321).count(40) == 40 and S.avoiding(123, 321).count(10**6) == 0
    for job in (S.avoiding(1324).sample, S.avoiding(1324).count, S.avoiding(321).objects):
        with pytest.raises(ValueError, match="by listing"):
            job(1000)
    assert S.avoiding(321).count(1000) == factorial(2000) // factorial(1000) // factorial(1001)


def test_ways_to_write_a_pattern():
    same = S.avoiding("231", 21), S.avoiding([2, 1]).avoiding(np.array([2, 3, 1]), (2, 1))
    assert [str(cls) for cls in same] == ["Av(21, 231)"] * 2
    for wrong in ("", 0, 122, (0, 1), [(1, 2), (2, 1)], "1 2", (1.0,), -12):
        with pytest.raises(ValueError, match="is no pattern"):
            S.avoiding(wrong)
    for wrong in ((), (None,), ({1, 2},)):
        with pytest.raises(TypeError, match="pattern"):
            S.avoiding(*wrong)
