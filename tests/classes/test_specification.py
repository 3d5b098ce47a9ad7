"""All that is derived from a specification, against the listing of its class."""

import random
from collections import Counter
from dataclasses import dataclass, replace
from fractions import Fraction

import pytest
import sympy

import holobij as hb
from holobij import Z, catalog
from holobij.classes import sampling
from holobij.classes.combinatorial_class import node_of
from holobij.classes.recursive.tables import TypeTables
from holobij.classes.sides import side_of
from holobij.classes.specification.normal_form import Option, Pair
from holobij.classes.specification.point_counts import point_count_of
from holobij.classes.specification.sorts import NIL, Form, Kind, Symbol
from holobij.classes.specification.specification import (
    Argument,
    Constructor,
    Specification,
    key_of,
)
from holobij.holonomic.branches.of_classes import definitions_of
from holobij.kernels.normal_forms import NONE
from tests.oracles.random_grammars import accepted

B, M, A = hb.binary_trees, hb.motzkin_trees, hb.weighted_trees
GRAMMAR = hb.Grammar("N = x | neg(N) {u=1} | all(T+) {size=2};  T = yes | lt(N, N?) {size=0}")
N, T = GRAMMAR["N"], GRAMMAR["T"]
E = hb.Expressions({0: ["x", "1"], 1: ["-"], 2: ["-", "*"]})
COMPOUNDS = {
    "a product": N * T,
    "a sum": N + Z * T + Z**4,
    "nested": hb.Sum(p=Z * (N * (T + 1)), q=(B * catalog.dyck_words) * hb.plane_trees),
    "pointed": N.pointed(at=["neg", "lt"]) * E.pointed(at="x"),
    "colored": hb.G.codomain * hb.repoint_binary.codomain,
    "named": N.named("C") * (Z**2 * T),
}


def counts_of(specification, largest):
    return [TypeTables(specification.normal_form, {}).count(n, {}) for n in range(largest + 1)]


@pytest.mark.parametrize("name", COMPOUNDS)
def test_a_compound_has_the_counts_of_its_class(name):
    cls = COMPOUNDS[name]
    assert counts_of(side_of(node_of(cls)).specification, 7) == [
        sum(1 for _ in cls.objects(size)) for size in range(8)
    ]


@pytest.mark.parametrize("name", COMPOUNDS)
def test_the_compiled_sampler_of_a_compound_is_uniform(name, monkeypatch):
    monkeypatch.setattr(sampling, "_SPLIT_BY_COUNTS", 0)
    cls = COMPOUNDS[name]
    size = max(size for size in range(8) if 1 < cls.count(size) < 60)
    law = hb.exact_law(lambda bits: cls.sample(size, rng=bits))
    assert sampling._tables_of in node_of(cls).memo
    assert law == dict.fromkeys(cls.objects(size), Fraction(1, cls.count(size)))


@pytest.mark.parametrize("name", COMPOUNDS)
def test_a_compound_is_sampled_past_the_limit_on_counts(name):
    cls = COMPOUNDS[name]
    assert cls.size(cls.sample(100_002, rng=1)) == 100_002


def test_a_size_that_a_large_compound_lacks_is_refused():
    with pytest.raises(ValueError, match="B B has no object of size 1001.* 1,?000 and 1,?002"):
        (B * B).sample(1001)


def test_a_term_may_be_far_larger_than_the_size():
    assert (Z**10**30 + B * B).sample(2000, rng=1).name == 1


def test_pointing_can_be_repeated():
    plain = side_of(node_of(M)).specification
    twice = plain.pointed("M•", [0]).pointed("M••", [1, 2])
    assert counts_of(twice, 7) == [
        sum(str(t).count("0") * (n - str(t).count("0")) for t in M.objects(n)) for n in range(8)
    ]
    with pytest.raises(ValueError, match="one point"):
        twice.sort  # noqa: B018


def test_a_constructor_may_have_other_arguments_in_another_type():
    leaf = Constructor("leaf", token=0)
    fork = Constructor("fork", (Argument("T"), Argument("Comb")), token=2)
    tooth = fork._replace(arguments=(Argument("Leaf"), Argument("Comb")))
    refined = Specification({"T": (leaf, fork), "Comb": (leaf, tooth), "Leaf": (leaf,)}, "T")

    def has_combs_on_the_right(tree):
        left, right = tree.subtrees() if len(tree) > 1 else (None, None)
        return not left or (has_combs_on_the_right(left) and "22" not in str(right))

    assert counts_of(refined, 11) == list(map(B.where(has_combs_on_the_right).count, range(12)))
    assert [sort.name for sort in refined.sort.reachable] == ["Leaf", "Comb", "T"]
    with pytest.raises(ValueError, match="a context needs fork to have one type for each part"):
        refined.pointed("T•", [0]).sort  # noqa: B018


@dataclass(frozen=True)
class Couples(Argument):
    """A new operator: lists of even length."""

    is_due: bool = False

    def state(self, rest, end):
        if self.is_due:
            return Pair(self.type, (Argument(self.type), Couples(self.type), *rest))
        return [Option(end, 0, key_of(rest)), Option(NONE, 0, (replace(self, is_due=True), *rest))]

    def sort(self, sorts):
        item, sort = sorts.of_type[self.type], sorts.shared("couples", self)
        more = Symbol(Kind.LIST, "two items", 3)
        sort.forms |= {NIL: Form(token=sorts.end), more: Form((item, item, sort))}
        return sort


def test_an_operator_is_one_class():
    even = Specification.of_one_type("T", Constructor("node", (Couples("T"),), token=0), end=1)
    trees = hb.PlaneTrees(range(0, 12, 2))
    assert counts_of(even, 11) == list(map(trees.count, range(12)))
    assert counts_of(even.pointed("T•", [0]), 11) == list(map(trees.pointed().count, range(12)))
    assert point_count_of(even, {0: 1})(Fraction(7)) == 7
    assert len(even.pointed("T•", [0]).sort.reachable) > len(even.sort.reachable) == 2
    y, z = sympy.symbols("y z")
    assert sympy.cancel(definitions_of(even.normal_form, {0: y}, {})[y] - z / (1 - y**2)) == 0
    tokens = TypeTables(even.normal_form, {}).draw_one("T", 1001, {}, hb.BitSource(1))
    assert Counter(tokens.tolist()) == {0: 1001, 1: 1001}


@pytest.mark.parametrize("seed", range(60))
def test_a_formula_for_the_points_exists_only_if_it_holds(seed):
    rules, grammar = accepted(seed)
    family = node_of(cls := grammar[next(iter(rules))])
    tokens = sorted(family.specification.tokens)
    points = dict.fromkeys(random.Random(seed).sample(tokens, 1 + len(tokens) // 2), 1)
    formula = point_count_of(family.specification, points, cls.marks)
    sizes = [size for size in range(14) if cls.count(size) < 300]
    for size, value in ((n, value) for n in sizes for value in cls.objects(n)):
        marks = [family.marks_of(value)[mark] for mark in formula.marks] if formula else None
        number = sum(token in points for token in value.tokens.tolist())
        assert formula is None or formula(Fraction(size), *marks) == number
    assert point_count_of(family.specification, family.specification.gains.get("u", {}), cls.marks)


POINTED = {
    "Motzkin trees": (M, ["leaf"], lambda t: [a == "0" for a in str(t)]),
    "weighted trees": (A, ["fork"], lambda t: [a == "2" for a in str(t)]),
    "wide trees": (
        hb.PlaneTrees([0, 2, 4]),
        ["node4", "leaf"],
        lambda t: [a != "2" for a in str(t)],
    ),
    "expressions": (E, ["x", "-"], lambda e: [s in "x-" for s in e.prefix().split()]),
    "paths": (catalog.motzkin_paths, ["level"], lambda path: [step == 0 for step in path]),
}


@pytest.mark.parametrize("name", POINTED)
def test_every_family_is_pointed_at_its_constructors_with_no_listing(name):
    cls, at, flags = POINTED[name]
    pointed, size = cls.pointed(at=at), 5
    listed = [hb.Pointed(x, k) for x in cls.objects(size) for k, own in enumerate(flags(x)) if own]
    assert list(pointed.objects(size)) == listed and pointed.count(size) == len(listed)
    assert [pointed.unrank(size, rank) for rank in range(len(listed))] == listed
    assert list(map(pointed.rank, listed)) == list(range(len(listed)))
    law = hb.exact_law(lambda bits: pointed.sample(3, rng=bits))
    assert law == dict.fromkeys(pointed.objects(3), Fraction(1, pointed.count(3)))
    assert hb.holonomic.derive(pointed, values=dict.fromkeys(cls.marks, 1)).term(size) == len(
        listed
    )
    for large in (101, 2101):  # by a table, and by a window
        value, last = pointed.sample(large, rng=1), pointed.count(large) - 1
        assert (
            flags(value.value)[value.point] and pointed.unrank(large, pointed.rank(value)) == value
        )
        assert pointed.rank(pointed.unrank(large, last)) == last


def test_a_star_is_every_node_even_beside_a_symbol_of_that_name():
    templates = hb.Grammar({"s": ["*", "a", "({s} {s})"]})["s"]
    assert templates.pointed(at="*").count(3) == templates.pointed(at=["*", "a"]).count(3) == 12
    assert E.pointed(at="*") == E.pointed() and E.pointed(at=[("*", 2)]).count(3) == 4
    assert [E.pointed(at=[("-", arity)]).count(3) for arity in (1, 2)] == [4, 4]


def test_a_huge_arity_is_refused_at_once():
    with pytest.raises(ValueError, match="constructors up to the arity 1,000"):
        hb.PlaneTrees([0, 10**12]).pointed(at="leaf")
    assert (hb.PlaneTrees([0, 10**12]) * B).sample(2000, rng=1)[0] == hb.Tree("0")


def test_a_type_has_the_statistics_of_its_tree():
    for cls in (N, E):
        assert cls.statistics.keys() >= B.statistics.keys()
        assert cls.distribution("height", 6) == cls.distribution(lambda x: x.tree.height(), 6)
    assert N.statistics["u"](N.parse("neg(x)")) == N.statistics["leaves"](N.parse("neg(x)")) == 1
    with pytest.raises(hb.NotInClassError):
        N.statistics["height"](T.parse("yes"))


@pytest.mark.parametrize(
    ("cls", "weights", "weigh"),
    [
        (M, {"unary": "1/3", "leaf": 2}, lambda w: 2 ** w.count("0") / Fraction(3 ** w.count("1"))),
        (A, {"u": 3}, lambda word: 3 ** word.count("1")),
        (hb.PlaneTrees([0, 1, 3]), {"node3": 0}, lambda word: int("3" not in word)),
        (B, {"fork": 5}, lambda word: 1),
        (hb.plane_trees, {"node": 5}, lambda word: 1),
    ],
)
def test_trees_take_weights_by_constructor(cls, weights, weigh):
    wanted = {tree: weigh(str(tree)) for tree in cls.objects(5) if weigh(str(tree))}
    law = hb.exact_law(lambda bits: cls.sample(5, weights=weights, rng=bits))
    assert law == {tree: Fraction(own) / sum(wanted.values()) for tree, own in wanted.items()}


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: B.sample(3, weights={"unary": 2}), "'unary', which is no constructor"),
        (lambda: M.sample(3, weights={"leaf": 0}), "a constructor of weight 0"),
        (lambda: hb.plane_trees.sample(3, weights={"node": 0}), "a constructor of weight 0"),
        (lambda: A.sample(3, weights={"u": 2}, u=0), "not both"),
        (lambda: B.pointed(at="unary"), "no constructor in B; it has leaf, fork"),
        (lambda: E.pointed(at="x", count=len), "leave out count="),
    ],
)
def test_a_wrong_name_is_refused(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
