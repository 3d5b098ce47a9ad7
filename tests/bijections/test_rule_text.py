"""The reader of rules, on seeded random text."""

import random
import re
from collections import Counter

import pytest

import holobij as hb
from holobij import Bijection
from holobij.bijections.rules.notation import read_rules
from holobij.bijections.rules.syntax import RulesError
from tests.oracles import rule_examples as ex

NAMES = ["x", "leaf", "0", "é", "a b", "->", "#", "it's", "", "self"]
STRAYS = [
    *"()[],;:*•@#'\"“”‘’→\\\r\n\x00\u200b\u0301",
    "->",
    "self",
    "[]",
    "x:N",
    "C[•x]",
    "9" * 50,
]


def random_pattern(rng, depth):
    """A pattern's text, and the shape that it must be read as."""
    name, kind = rng.choice(NAMES), rng.choice(["name", "point", "context", "tuple", "list"])
    written = name if name.isalnum() else f'"{name}"'
    if not depth:
        return written, ("word", name)
    (a, first), (b, second) = (random_pattern(rng, rng.randrange(depth)) for _ in "ab")
    comma = rng.choice([",", " ,\t", ",\r\n"])
    return {
        "name": (f"{written}({a}{comma}{b})", ("name", name, first, second)),
        "point": (f"•{a}", ("point", "", first)),
        "context": (f"{written}[{a}]", ("context", name, first)),
        "tuple": (f"({a}{comma}{b})", ("tuple", "", first, second)),
        "list": (f"[{a}{comma}*{b}]", ("list", "", first, second)),
    }[kind]


def shape(written):
    return written.kind, written.name, *map(shape, written.parts)


def test_a_rule_is_read_as_written_and_again_as_printed():
    rng = random.Random(1)
    for _ in range(300):
        (left, start), (right, end) = random_pattern(rng, 4), random_pattern(rng, 4)
        (rule,) = read_rules(f"{left} -> {right}  # a -> b", ())
        (again,) = read_rules(rule.text, ())
        assert (shape(rule.left), shape(rule.right)) == (start, end)
        assert (shape(again.left), shape(again.right), again.text) == (start, end, rule.text)


def mutated(rng, text):
    words = re.findall(r"\w+|->|\n|\S", text)
    names = [word for word in words if word.isidentifier()]
    for _ in range(rng.choice([1, 1, 2, 20])):
        place = rng.randrange(len(words))
        is_renamed = words[place] in names and rng.random() < 0.7
        words[place] = rng.choice(names if is_renamed else ["", *STRAYS])
    return " ".join(words)


@pytest.mark.parametrize("make", [ex.graft, ex.schroeder, ex.mirror, ex.rotation, ex.repoint])
def test_damaged_text_is_a_map_or_a_fault_with_its_place(make):
    rng, rules, outcomes = random.Random(2), make().rules, Counter()
    for _ in range(100):
        text = mutated(rng, rules)
        try:
            outcomes[make(text).rules == text] += 1
        except RulesError as error:
            line = int(re.fullmatch(r"line (\d+), column \d+: \S.+", str(error))[1])
            outcomes["placed" if line <= len(text.splitlines()) else "misplaced"] += 1
    assert outcomes.keys() == {True, "placed"}


@pytest.mark.parametrize("arrow", "→⟶↦⟼")
@pytest.mark.parametrize("fork", ["“fork”", "‘fork’"])
def test_arrows_and_quotes_as_they_are_pasted(arrow, fork):
    rules = ex.MIRROR.replace("->", arrow).replace("fork", fork).replace(" ", "\t\u202f")
    assert ex.mirror(rules, hb.binary_trees)(hb.Tree("22000")) == hb.Tree("20200")


@pytest.mark.parametrize("arrow", ["=>", "-->", "–>", "<->", "|->", "⇒", "←", "↔"])
def test_any_other_arrow_is_named(arrow):
    with pytest.raises(ValueError, match=re.escape(f"column 3: expected '->', not '{arrow[0]}'")):
        ex.mirror(f"x {arrow} x")


@pytest.mark.parametrize("name", ["“\"'0”", "‘\"'0’"])
def test_no_variable_can_take_the_name_of_a_result(name):
    with pytest.raises(ValueError, match="column 2: expected a pattern"):
        Bijection(ex.B * ex.B, ex.B * ex.B, rules=f"({name}, y) -> ({name}, self(y))")


def test_a_call_by_the_map_s_own_name_is_told_of_self():
    with pytest.raises(RulesError, match=r"phi is no constructor of B.*write self\(\.\.\.\)"):
        Bijection(ex.B, ex.B, rules="leaf -> leaf; fork(l, r) -> fork(phi(r), l)")


def test_a_call_whose_result_has_too_wide_a_type_is_told_of_mutual_maps():
    rules = "leaf -> leaf; one(l, r) -> one(l, r); two(l, r) -> two(l, self(r))"
    assert "with Bijection.mutual" in Bijection(ex.T, ex.T, rules=rules).prove().reason


def test_a_missed_object_is_given_its_own_size_where_that_differs():
    sticks = hb.Grammar("S = tip | on(S)")["S"]
    rules = "tip -> leaf; on(x) -> fork(self(x), leaf)"
    combs = Bijection(sticks, ex.B, rules=rules, size_map=lambda n: 2 * n - 1)
    as_a_function = Bijection(sticks, ex.B, combs.forward, size_map=lambda n: 2 * n - 1)
    for verdict in combs.prove(), as_a_function.check(3):
        (missed,) = (found for found in verdict.failures if found.law == "surjective")
        assert missed.size == 3 and missed.message.endswith("leaf))>, which has size 5")


def test_a_proof_tells_apart_the_parts_that_share_a_name():
    swap = Bijection(ex.B, ex.B, rules="leaf -> leaf; fork(l, r) -> fork(r, l)")
    assert "applies (phi: B → B) and (phi: B → B) in turn" in str(swap.then(swap).prove())


def test_a_rule_is_quoted_without_its_comments():
    (rule,) = read_rules("fork(l,  # left\n     'a  b') -> x", ())
    assert rule.text == "fork(l, 'a  b') -> x"
