"""The limits on rules, witnesses, Lean files and pictures, from both sides."""

import re
import sys

import pytest

import holobij as hb
from holobij import Bijection, Sum, Tree
from holobij._base import memory
from holobij.bijections.prover import lean_clauses
from holobij.bijections.rules import decision_trees
from tests.oracles import rule_examples as ex
from tests.oracles.rule_examples import B, P

CHAINS = hb.Grammar("U = end | on(U)")["U"]


def identity(cls, rules="x -> x"):
    return Bijection(cls, cls, rules=rules)


def nested(depth):
    cls = B
    for _ in range(depth):
        cls = Sum(case=cls)
    return identity(cls)


def constants(number):
    return hb.Grammar("C = " + " | ".join(f"c{k}" for k in range(number)))["C"]


def pictured(rules):
    return hb.draw(identity(constants(rules), "\n".join(f"c{k} -> c{k}" for k in range(rules))))


LIMITS = {
    "1,000,000 characters": (10**6, lambda n: identity(B, "x -> x #".ljust(n))),
    "250 deep": (250, lambda n: identity(CHAINS, f"{'on(' * (n - 1)}x{')' * (n - 1)} -> x")),
    "nested up to 250": (248, lambda n: identity(P, f"node([{'node([]),' * (n - 1)}x]) -> x")),
    "100 parts": (100, lambda n: identity(hb.PlaneTrees([0, n]))),
    "100 deep": (100, nested),
    "100 rules": (100, pictured),
    "2,000 nodes": (2000, lambda n: hb.draw(Tree([1] * (n - 1) + [0]))),
    "100 objects": (100, lambda n: hb.draw([Tree("0")] * n)),
    "size 200": (200, lambda n: hb.draw(tuple(range(n, 0, -1)))),
    "41 nodes": (41, lambda n: hb.draw_run("binary", n, rng=1)),
}


@pytest.mark.parametrize("limit", LIMITS)
def test_a_limit_is_reached_and_then_named(limit):
    most, make = LIMITS[limit]
    assert isinstance(make(most), Bijection | hb.Picture)
    with pytest.raises(ValueError, match=limit):
        make(most + 1)


def test_the_limit_on_decisions(monkeypatch):
    monkeypatch.setattr(decision_trees, "MAX_DECISIONS", 3)
    assert ex.mirror().prove().ok
    monkeypatch.setattr(decision_trees, "MAX_DECISIONS", 2)
    with pytest.raises(ValueError, match="over 2 decisions"):
        ex.mirror()


def test_the_limit_on_the_cases_of_a_lean_file(monkeypatch):
    cls = constants(4)  # a case for each object and each result
    proof = Bijection(cls, cls, rules="x -> f(x)", using={"f": identity(cls)}).prove()
    monkeypatch.setattr(lean_clauses, "MAX_CLAUSES", 16)
    assert "| .c3 => " in proof.lean()
    monkeypatch.setattr(lean_clauses, "MAX_CLAUSES", 15)
    with pytest.raises(ValueError, match="over 15 cases"):
        proof.lean()


def test_a_text_that_would_not_fit_is_refused(monkeypatch):
    monkeypatch.setattr(memory, "_headrooms", lambda: [10**9])
    picture = hb.draw(Tree("20" * 999 + "0"), labels=["a" * 300])
    with pytest.raises(ValueError, match="this picture as text needs"):
        picture.text()


@pytest.fixture
def shallow_stack():
    frame, depth, limit = sys._getframe(), 0, sys.getrecursionlimit()
    while frame := frame.f_back:
        depth += 1
    yield lambda: sys.setrecursionlimit(depth + 70)
    sys.setrecursionlimit(limit)


@pytest.mark.parametrize("part", ["x{}", "node(x{})"])
def test_the_calls_of_a_rule_take_no_stack(part, shallow_stack):
    wide = hb.Grammar(f"W = all({', '.join('P' * 80)}); P = node(P*)")
    parts = [part.format(k) for k in range(80)]
    rules = f"all({', '.join(parts)}) -> all({', '.join(f'f({each})' for each in parts)})"
    phi = Bijection(wide["W"], wide["W"], rules=rules, using={"f": identity(wide["P"])})
    value = wide["W"].unrank(81, 0)
    assert phi(value) == value
    shallow_stack()
    assert phi.inverse(value) == value
    assert "theorem left_inverse" in phi.prove().lean()


@pytest.mark.parametrize("word", [[1999] + [0] * 1999, [1] * 1999 + [0]], ids=["wide", "deep"])
def test_the_largest_pictures_stay_within_the_lengths_of_tex(word):
    places = re.findall(r"\(([\d.]+),([\d.]+)\) circle", hb.draw(hb.Tree(word)).tikz())
    assert len(set(places)) == 2000 and max(float(x) for place in places for x in place) < 16_383
