"""Grammars as users meet them. verify/ has their mathematics."""

import _thread
import io
import operator
import pickle
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

import holobij as hb
from holobij._base import progress
from holobij.classes.recursive import bounds, series
from holobij.grammars.grammar_type import family_of
from tests.oracles.class_laws import assert_laws

RULES = """
    Num  = x | one | neg(Num) {u=1} | add(Num, Num) | ite(Bool, Num, Num) {v=2}
    Bool = yes | lt(Num, Num) | all(Bool+) | some(Num?, Bool*)   # lists
"""
G = hb.Grammar(RULES)
NUM, BOOL = G["Num"], G["Bool"]
MOTZKIN = "M = leaf | unary(M) | fork(M, M)"
SCHROEDER = hb.Grammar("T = leaf | N\nN = one(T, T) {size=0} | two(T, N) {size=0}")


def first_type(rules):
    grammar = hb.Grammar(rules)
    return grammar[grammar.types[0]]


def equations(text):
    return hb.Grammar.from_equations(text)[text[0]]


@pytest.mark.parametrize(
    "cls",
    [
        NUM,
        BOOL,
        SCHROEDER["T"].pointed(at="one"),
        SCHROEDER["N"].pointed(at="*"),
        BOOL.pointed(at=["x", "all"]),
        first_type("T = leaf | node(T+) {u=1} | maybe(T?, T*)"),
        first_type("M = leaf | unary(M) {u=1} | fork(M, M)").pointed(at="leaf"),
        hb.U * NUM.pointed(at="neg") * BOOL.pointed() + hb.binary_trees,
        BOOL.pointed(at="yes").pointed(),
    ],
    ids=repr,
)
def test_a_type_obeys_the_laws_of_a_class(cls):
    assert_laws(cls, max_size=4)


def test_types_are_sets_of_constructors():
    assert [SCHROEDER["T"].count(n) for n in range(7)] == [0, 1, 1, 3, 11, 45, 197]
    value = SCHROEDER.parse("one(leaf, leaf)")
    assert value in SCHROEDER["T"] and value in SCHROEDER["N"] and value not in NUM
    assert SCHROEDER.parse("leaf") not in SCHROEDER["N"]
    assert first_type("A = x | B | C; B = x | y; C = y | z").count(1) == 3
    assert G.parse("x") in hb.Grammar(RULES)["Num"] and list(G) == ["Num", "Bool"]
    with pytest.raises(KeyError, match="'Nun' is not among the types"):
        G["Nun"]


def test_a_deep_object_needs_no_recursion():
    chains = hb.Grammar("C = end | link(C) | wrap(C+) {size=2}")
    deep = chains["C"].sample(3001, weights={"wrap": 0}, rng=1)
    assert deep.tree.height() == 3000 and chains.parse(str(deep)) == deep
    assert deep.evaluate({"end": 0, "link": lambda n: n + 1}) == 3000
    nested = chains.parse("wrap([" * 1200 + "end" + "])" * 1200)
    assert nested.evaluate({"end": 0, "wrap": lambda items: items[0] + 1}) == 1200
    assert chains["C"].unrank(2401, chains["C"].rank(nested)) == nested
    assert pickle.loads(pickle.dumps(nested)) == nested
    many = "\n".join(f"T{k} = c{k}(T{k + 1})" for k in range(1500)) + "\nT1500 = end"
    assert len(first_type(many).sample(1501)) == first_type(many).count(1501) * 1501


def test_values_texts_and_tokens():
    value = G.parse(" ite( some([], [yes,yes]),\n add(x, neg(one)), x )")
    assert str(value) == "ite(some([], [yes, yes]), add(x, neg(one)), x)"
    meanings = {"x": 3, "one": 1, "neg": operator.neg, "add": operator.add}
    meanings |= {"some": lambda *lists: lists, "ite": lambda *parts: parts}
    assert value.evaluate(meanings) == (([], ["yes", "yes"]), 2, 3)
    assert (len(value), NUM.size(value), str(value.tree)) == (9, 9, "320020100")
    batch = NUM.sample_batch(12, count=50, rng=1)
    assert [NUM.from_tokens(row) for row in batch.tokens()] == list(batch)
    for tokens, cause in [([5], "'yes' cannot be at place 0"), ([0, 0], "place 1"), ([2], "soon")]:
        with pytest.raises(ValueError, match=cause):
            NUM.from_tokens(tokens)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "column 1: expected a constructor, not the end"),
        ("add(x, yes)", "column 8: expected a constructor of Num, not 'yes'"),
        ("add(x)", "expected ','"),
        ("x x", "expected the end"),
        ("all([])", "expected a constructor of Bool, not '\\]'"),
        ("all(yes)", "expected '\\['"),
        ("all([yes yes])", "expected ',' or '\\]'"),
        ("some([x,\nx], [])", "line 1, column 8: expected '\\]'"),
        ("neg(x", "expected '\\)', not the end"),
    ],
)
def test_a_wrong_object_is_refused(text, cause):
    with pytest.raises(ValueError, match=cause):
        G.parse(text)


def test_an_empty_size_names_the_nearest():
    binary = first_type("B = leaf | fork(B, B)")
    coins = first_type("T = e {size=0} | a(T) {size=97} | b(T) {size=101}")
    for cls, size, weights, cause in [
        (binary, 10**8, None, "sizes are 99999999 and 100000001"),
        (binary, 0, None, "nearest size is 1"),
        (coins, 9599, None, "sizes are 9598 and 9600"),
        (first_type("T = a | b(U); U = c"), 10**7, None, "nearest size is 2"),
        (first_type(MOTZKIN), 10, {"unary": 0}, "with weights above 0: the nearest sizes are 9"),
        (binary, 3, {"leaf": 0}, "a constructor of weight 0"),
        (binary, 3, {"lief": 1}, "'lief', which is no constructor"),
        (binary, 3, {"leaf": -1}, "negative"),
        (binary, 10**9 + 1, None, "up to size 1,000,000,000"),
    ]:
        with pytest.raises(ValueError, match=cause):
            cls.sample(size, weights=weights)
    for call, cause in [
        (lambda: NUM.count(100_001), "up to size 100,000"),
        (lambda: (NUM * BOOL).sample(200_001, u=1), "up to size 10"),
        (lambda: (hb.Z * NUM * (BOOL + NUM)).count(200_001), "up to size 100,000"),
        (lambda: NUM.sample_batch(5, count=0, w=1), "no mark 'w'"),
        (lambda: NUM.sample(10_001, u=1), "up to size 10,000"),
        (lambda: NUM.sample(3, u=3), "no object of size 3 with u = 3"),
        (lambda: NUM.sample(3, u=1, weights={"x": 2}), "not both"),
        (lambda: NUM.pointed(at="leaf"), "'leaf', which is no constructor in Num"),
    ]:
        with pytest.raises(ValueError, match=cause):
            call()


def test_an_empty_size_is_counted_without_the_others():
    binary = first_type("B = leaf | fork(B, B)")
    assert (binary.count(100_000), list(binary.objects(50_000))) == (0, [])
    assert len(family_of(binary).tables.totals(0)[0]) == 1


def test_a_seed_settles_the_object(both_ways):
    used, bits = hb.Grammar(RULES)["Num"], hb.BitSource(5)
    used.sample(250), used.sample(129, weights={"x": 2}), used.sample(20)
    singles = [used.sample(140, rng=bits) for _ in range(3)]
    assert list(hb.Grammar(RULES)["Num"].sample_batch(140, count=3, rng=5)) == singles
    assert NUM.sample(140, weights={"u": 3}, rng=1) == NUM.sample(140, weights={"neg": 3}, rng=1)


def test_threads_share_one_class():
    sizes, shared = list(range(60, 400, 17)), hb.Grammar(RULES)["Num"]

    def results(cls, size):
        return cls.sample(size, rng=size), cls.count(size)

    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(results, [shared] * len(sizes), sizes))
    assert found == [results(NUM, size) for size in sizes]


@pytest.mark.parametrize(
    ("cls", "weights", "size"),
    [
        (first_type(MOTZKIN), {"unary": "1e-24"}, 30_000),
        (first_type(MOTZKIN), {"unary": "1e300"}, 30_000),
        (equations("S = A + Z*B; A = 9*Z^2 + A*A; B = Z^2 + B*B"), None, 30_001),
        (equations("T = Z + u*Z*T + Z*T^8"), {"u": "2e-6"}, 30_008),
        (
            equations("A = a*Z + b*Z*B^3; B = Z + c*Z^3*A^2"),
            {"a": 1e6, "b": 1e-6, "c": 1e-3},
            20_001,
        ),
        (equations("S = Seq(Z)^30"), None, 30_000),
        (
            equations("S = A + B + C; A = 9*Z^8 + A^2; B = 9*Z^9 + B^2; C = Z^11 + C^2"),
            None,
            30_019,
        ),
        (equations("S = A^100; A = B^40; B = 1 + Z + Z^3"), None, 9000),
        (equations("S = A + Z^500*B; A = Z + Z*A^2; B = Z + 50*Z*B^2"), None, 601),
        (first_type("A = a(B) {size=0} | p(A,A) {size=0}; B = b | q(B,B) {size=0}"), None, 30_000),
    ],
)
def test_hard_grammars_are_sampled(cls, weights, size):
    assert cls.size(cls.sample(size, weights=weights, rng=1)) == size


def test_a_size_that_no_table_serves_is_refused():
    with pytest.raises(ValueError, match="too rare to draw.*up to size 20,000"):
        equations("S = A + Z^500*B; A = Z + Z*A^2; B = Z + 50*Z*B^2").sample(20_001)


def test_ctrl_c_stops_the_set_up_and_leaves_the_class_usable():
    cls = hb.Grammar(RULES)["Num"]
    expected = cls.sample(20_000, rng=1)
    threading.Timer(0.3, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        cls.sample(5_000_000)
    assert cls.sample(20_000, rng=1) == expected
    assert 5_000_000 not in family_of(cls).tables.sampler("", ())._plans


def test_an_interrupted_count_starts_afresh(monkeypatch):
    cls, times = first_type(MOTZKIN), series.CountingSeries._times

    def interrupt(self, first, second):
        if len(first) == 32:
            raise KeyboardInterrupt
        return times(self, first, second)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(series.CountingSeries, "_times", interrupt)
        cls.count(200)
    assert cls.count(200) == hb.motzkin_trees.count(200)


def test_a_long_set_up_shows_progress(monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    def until_shown(label):
        for _ in range(600):
            time.sleep(0.05 * (label not in terminal.getvalue()))

    def slow_scales(*arguments):
        until_shown("Preparing the sampler")
        return scales_for(*arguments)

    terminal, scales_for = Terminal(), bounds.scales_for
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys, "stderr", terminal)
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
    monkeypatch.setattr(bounds, "scales_for", slow_scales)
    first_type(MOTZKIN).sample(50)
    assert "Preparing the sampler" in terminal.getvalue()
    with progress.progress_bar("Outer"), progress.progress_bar("Inner"):
        until_shown("Outer")
    assert "Outer" in terminal.getvalue() and "Inner" not in terminal.getvalue()


def test_frequencies_are_those_of_the_samples():
    batch = NUM.sample_batch(30, count=200, weights={"x": 0}, rng=4)
    found = NUM.frequencies(30, count=200, weights={"x": 0}, rng=4)
    assert found["add"] == sum(str(value).count("add") for value in batch) / 200
    assert found["x"] == 0 and sum(found.values()) == pytest.approx(30)
    assert list(found.values()) == sorted(found.values(), reverse=True)


def test_simulate_measures_objects_on_any_number_of_workers():
    statistics = {"height": "height", "nodes": len, "again": lambda e: e.tree.height()}
    options = {"count": 6, "statistics": statistics, "weights": {"neg": 2}, "rng": 1}
    alone, shared = (hb.simulate(NUM.sample, 90_000, workers=k, **options) for k in (1, 2))
    assert alone == shared and alone["height"].tolist() == alone["again"].tolist()
    assert set(alone["nodes"]) == {90_000} and len(set(alone["height"])) > 3


def test_a_picture_shows_the_constructors():
    value = G.parse("all([yes, lt(x, one)])")
    labelled = hb.draw(hb.Tree("20200"), labels=["all", "yes", "lt", "x", "one"])
    assert hb.draw(value).text() == labelled.text()
    assert "◉ lt" in hb.draw(hb.Pointed(value, 2)).text()
    assert (
        "&lt;" in hb.draw(hb.Grammar({"a": ["1", "{a} < {a}"]})["a"].sample_batch(3, count=2)).svg()
    )


def test_derive_takes_a_type():
    plane = first_type("Tree = leaf {u=1} | node(Tree+)")
    assert str(hb.holonomic.derive(plane).term(4)) == "u**3 + 3*u**2 + u"
