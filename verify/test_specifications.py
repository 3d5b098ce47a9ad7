"""Families that count by referring to themselves and to each other."""

import itertools
import random
from collections import Counter
from functools import cached_property

import pytest

import holobij as hb
from holobij import U, Z
from holobij.algebra.classes import FamilyClass, node_of
from holobij.structure.family import Family
from holobij.structure.least_sizes import least_size


class Specified(Family):
    slow = ("rank", "unrank", "sample")

    def __init__(self, name, rule, classes, marks):
        self.name, self.rule, self.classes, self.marks = name, rule, classes, marks

    @cached_property
    def specification(self):
        return node_of(self.rule(*self.classes))

    def objects(self, size):
        raise AssertionError("counts must not list")

    size = require = marks_of = objects


def system(marks=(), **rules):
    classes = []
    classes += [FamilyClass(Specified(name, rule, classes, marks)) for name, rule in rules.items()]
    return classes


def test_motzkin_trees_by_their_unary_nodes():
    (trees,) = system(("u",), T=lambda T: Z + U * Z * T + Z * T * T)
    assert trees.count(300) == hb.motzkin_trees.count(300)
    assert [trees.count(25, u=u) for u in range(26)] == [
        hb.weighted_trees.count(25, u=u) for u in range(26)
    ]
    assert (trees * trees).count(20, u=4) == (hb.weighted_trees**2).count(20, u=4)


def test_a_rule_need_not_add_to_the_size_if_its_factors_do():
    trees, inner = system(T=lambda T, N: Z + N, N=lambda T, N: T * T + T * N)
    assert [trees.count(n) for n in range(8)] == [0, 1, 1, 3, 11, 45, 197, 903]
    assert (least_size(node_of(trees)), least_size(node_of(inner))) == (1, 2)


def test_a_long_chain_does_not_recurse():
    (words,) = system(W=lambda W: 1 + 2 * Z * W)
    assert words.count(5000) == 2**5000


@pytest.mark.parametrize("seed", range(60))
def test_random_systems_against_iteration(seed):
    chance, limit = random.Random(seed), 7
    rules = [
        [
            (chance.choice([0, 1, 1, 2]), chance.choices(range(3), k=chance.choice([0, 0, 1, 2])))
            for _ in range(chance.randint(2, 3))
        ]
        for _ in range(3)
    ]

    def rule(own):
        def of(*classes):
            terms = [Z**degree for degree, _ in own]
            for place, (_, factors) in enumerate(own):
                for factor in factors:
                    terms[place] *= classes[factor]
            return sum(terms)

        return of

    def improved(counts):
        better = [Counter() for _ in rules]
        for total, own in zip(better, rules, strict=True):
            for degree, factors in own:
                for choice in itertools.product(*(counts[factor].items() for factor in factors)):
                    number = 1
                    for _, each in choice:
                        number *= each
                    if (size := degree + sum(size for size, _ in choice)) <= limit:
                        total[size] = min(total[size] + number, 10**30)
        return better

    counts = [Counter() for _ in rules]
    for _ in range(60):
        counts = improved(counts)
    is_sound = (
        all(counts) and improved(counts) == counts and max(max(c.values()) for c in counts) < 10**30
    )
    classes = system(**{name: rule(own) for name, own in zip("PQR", rules, strict=True)})
    if is_sound:
        found = [[cls.count(n) for n in range(limit + 1)] for cls in classes]
        assert found == [[own[n] for n in range(limit + 1)] for own in counts]
    else:
        with pytest.raises(ValueError, match="makes no object|infinitely many"):
            least_size(node_of(sum(classes)))  # a count would not end, if the fault went unseen


@pytest.mark.parametrize(
    ("classes", "cause"),
    [
        (system(T=lambda T: Z * T * T), "T makes no object"),
        (system(T=lambda T: 1 + T * T), "T → T"),
        (system(P=lambda P, Q: Z + Q, Q=lambda P, Q: (1 + Z) * P), "P → Q → P|Q → P → Q"),
        (system(T=lambda T: Z + U * Z * T), "both have the mark u"),
    ],
)
def test_a_specification_that_cannot_be_counted_is_refused(classes, cause):
    with pytest.raises(ValueError, match=cause):
        classes[0].count(3)


def test_a_specification_that_makes_new_families_is_refused():
    def rule(_):
        return Z + Z * system(T=rule)[0]

    with pytest.raises(ValueError, match="same instances"):
        system(T=rule)[0].count(3)
