"""Maps meet wherever their classes have one specification, and rules can be built by code."""

import pickle
import random

import pytest

import holobij as hb
from holobij import Bijection, Z, catalog
from holobij.bijections.rules.notation import read_rules
from holobij.bijections.rules.syntax import Pattern, Rule, call, term, variable

B, M = hb.binary_trees, hb.motzkin_trees
T = hb.Grammar("T = leaf | unary(T) | fork(T, T)")["T"]
FLIP = "leaf -> leaf; unary(x) -> unary(self(x)); fork(l, r) -> fork(self(r), self(l))"
flip = Bijection(T, T, rules=FLIP, name="flip")


def identity(cls):
    return Bijection(cls, cls, rules="whole -> whole")


def test_a_map_onto_a_type_composes_with_one_from_trees():
    phi = flip.then(catalog.motzkin_to_path)
    assert phi(T.parse("fork(unary(leaf), leaf)")) == catalog.motzkin_to_path(hb.Tree("2010"))
    assert phi.check(8) and phi.inverse.check(7) and phi.prove() and phi.sample(30, rng=1)
    assert "theorem left_inverse" in phi.prove().lean()
    assert pickle.loads(pickle.dumps(phi)).prove()
    assert catalog.mirror(M).then(flip)(hb.Tree("2100")) == T.parse("fork(unary(leaf), leaf)")


def test_pointed_sides_and_other_grammars_are_converted_too():
    larger = hb.Grammar("S = some(U); U = fork(U, U) | unary(U) | leaf")["U"]
    assert flip.then(identity(larger)).check(7)
    sides = (hb.Sum(a=Z, b=Z * cls.pointed(at="leaf") * cls) for cls in (T, M))
    phi = identity(next(sides)).then(identity(next(sides)))
    assert phi.check(7) and phi.prove()


def test_a_shift_may_stand_anywhere_in_a_product():
    assert identity((Z * B) * B).then(identity(Z * (B * B))).check(7)


@pytest.mark.parametrize(
    ("end", "start", "cause"),
    [
        (T, B, "unary"),
        (B, T, "unary"),
        (B, M, '"10"'),
        (B, Z * B, "size"),
        (T, catalog.dyck_words, "the first has leaf, unary, fork, and the second empty, arch"),
        (T, hb.Grammar("T = leaf | unary(T) {size=900} | fork(T, T)")["T"], "size"),
        (hb.PlaneTrees([0, 2, 90]), B, "node90|of 91 nodes|90"),
        (M.where(lambda tree: len(tree) < 4), M, "size 4|1110|1200"),
        (catalog.partitions, catalog.compositions, r"\(1, 2\)|\(\)"),
    ],
    ids=str,
)
def test_sides_that_do_not_fit_are_refused_at_once(end, start, cause):
    first, second = (Bijection(cls, cls, lambda value: value) for cls in (end, start))
    with pytest.raises(ValueError, match=f"ends at .* different classes: .*({cause})"):
        first.then(second)


def test_classes_of_functions_that_agree_on_small_objects_are_composed():
    everything = M.where(lambda tree: True)
    assert Bijection(M, everything, lambda tree: tree).then(catalog.mirror(M)).check(6)


def test_rules_match_expressions():
    terms = hb.Expressions({0: ["x", "1"], 1: ["-"], 2: ["-", "*"]})
    rules = """
        x -> 1;  1 -> x
        "-"(a)    -> "-"(self(a))
        "-"(a, b) -> "*"(self(b), self(a))
        "*"(a, b) -> "-"(self(b), self(a))
    """
    phi = Bijection(terms, terms, rules=rules, involution=True)
    assert str(phi(terms.from_tokens([3, 2, 0, 1]))) == "(x * (-1))"
    assert phi.prove() and phi.check(5, statistics=["height"])
    move = Bijection(terms.pointed(at="x"), terms.pointed(at="1"), rules="C[•x] -> C[•1]")
    assert move.prove() and move.check(5)
    lost = Bijection(terms, terms, rules='x -> x; 1 -> 1; a:"-" -> a').prove()
    assert lost.verdict == "refuted" and "*" in str(lost.failures[0].witness)


def test_rules_that_code_has_built_are_a_map():
    leaf, (left, right) = term("leaf"), map(variable, ["leaf", "r"])
    swapped = term("fork", call("self", right), call("self", left))
    phi = Bijection(B, B, rules=(Rule(leaf, leaf), Rule(term("fork", left, right), swapped)))
    assert phi.rules == "leaf -> leaf\nfork(leaf, r) -> fork(self(r), self(leaf))"
    for each in phi, pickle.loads(pickle.dumps(phi)):
        assert each(hb.Tree("22000")) == hb.Tree("20200") and each.prove()
    assert "fork" in hb.draw(phi).text()
    with pytest.raises(hb.RulesError, match=r"fork\(r\): fork takes 2 parts, not 1"):
        Bijection(B, B, rules=(Rule(term("fork", right), leaf),))
    with pytest.raises(hb.RulesError, match="a call stands on the right"):
        Bijection(B, B, rules=(Rule(call("self", right), right),))


def random_pattern(chance, depth):
    kind = chance.choice(["name", "call", "point", "context", "tuple", "list"]) if depth else "word"
    name = "" if kind in ("point", "tuple", "list") else chance.choice(["a", "+", 'say "a"', "x1"])
    arity = {"word": 0, "name": 3, "tuple": 2, "list": 2}.get(kind, 1)
    if kind in ("tuple", "list") and chance.random() < 0.3:
        arity = 0
    parts = tuple(random_pattern(chance, chance.randrange(depth)) for _ in range(arity))
    return Pattern(kind, "f" if kind == "call" else name, parts)


def shape(pattern):
    return pattern.kind, pattern.name, *map(shape, pattern.parts)


def test_a_built_rule_reads_back_from_its_text():
    chance, bound = random.Random(1), Pattern("word", "N")
    for _ in range(300):
        rule = Rule(Pattern("word", "a"), random_pattern(chance, 5), {"a": bound})
        (again,) = read_rules(rule.text, ["f"])
        assert (shape(again.right), again.bounds["a"].name) == (shape(rule.right), "N")
