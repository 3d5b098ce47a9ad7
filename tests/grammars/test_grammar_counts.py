"""Listings, counts, ranks, rows and pointing of grammars, against brute force and known numbers."""

import random
from collections import Counter
from itertools import product
from math import comb

import numpy as np
import pytest

import holobij as hb
from holobij.classes.combinatorial_class import node_of
from holobij.classes.compound_rows import rows_of
from holobij.classes.counts import census, is_inhabited
from holobij.grammars.grammar_type import family_of
from tests.oracles.random_grammars import (
    accepted,
    as_text,
    children,
    is_endless,
    preorder,
    small_cases,
)
from tests.oracles.row_laws import rows_of_the_objects

each_seed = pytest.mark.parametrize("seed", range(40))


def marks_in(value, names):
    total = sum((Counter(dict(node[0][3])) for node in preorder(value)), Counter())
    return tuple(total[name] for name in names)


def tally_of(cls, size):
    entries = census(node_of(cls), size)
    return {tuple(marks[name] for name in cls.marks): number for marks, number in entries if number}


@each_seed
def test_a_type_is_what_its_rules_make(seed):
    grammar, by_size = small_cases(seed, 150)
    cls = grammar["A"]
    assert not is_endless(accepted(seed)[0])
    for size, expected in enumerate(by_size):
        listed = list(cls.objects(size))
        assert sorted(map(str, listed)) == sorted(map(as_text, expected))
        assert (cls.count(size), is_inhabited(node_of(cls), size)) == (len(listed), bool(listed))
        assert [cls.unrank(size, rank) for rank in range(len(listed))] == listed
        assert list(map(cls.rank, listed)) == list(range(len(listed)))
        assert tally_of(cls, size) == Counter(marks_in(x, cls.marks) for x in expected)
        for mark, value in product(cls.marks, range(5)):
            number = sum(marks_in(x, [mark]) == (value,) for x in expected)
            assert cls.count(size, **{mark: value}) == number
        for value in expected:
            parsed = grammar.parse(as_text(value))
            assert parsed.tree == hb.Tree([len(children(node)) for node in preorder(value)])
            assert cls.from_tokens(parsed.tokens) == parsed and cls.size(parsed) == size
            builders = {name: lambda *parts, name=name: (name, *parts) for name in grammar.symbols}
            builders = {node[0][0]: builders[node[0][0]] for node in preorder(value) if node[1]}
            assert parsed.evaluate(builders) == nested(value)


def nested(value):
    if value[0] == "list":
        return list(map(nested, value[1:]))
    return (value[0][0], *map(nested, value[1])) if value[1] else value[0][0]


@each_seed
def test_pointing_lists_counts_and_ranks_the_nodes(seed):
    grammar, by_size = small_cases(seed, 40)
    names = random.Random(seed).sample(occurring(grammar["A"]), 2)
    for at in ("*", names[0], names):
        pointed = grammar["A"].pointed(at=at)
        for size, values in enumerate(by_size):
            by_text = {as_text(value): value for value in values}
            expected = [
                hb.Pointed(x, index)
                for x in grammar["A"].objects(size)
                for index, node in enumerate(preorder(by_text[str(x)]))
                if at == "*" or node[0][0] in ([at] if isinstance(at, str) else at)
            ]
            assert list(pointed.objects(size)) == expected and pointed.count(size) == len(expected)
            assert [pointed.unrank(size, rank) for rank in range(len(expected))] == expected
            assert list(map(pointed.rank, expected)) == list(range(len(expected)))
            marks = Counter(marks_in(by_text[str(x)], pointed.marks) for x, _ in expected)
            assert tally_of(pointed, size) == marks
            assert_rows(pointed, size, expected)


def occurring(cls):
    return [cls.symbols[token] for token in family_of(cls).specification.by_token]


def assert_rows(cls, size, expected):
    form, chance = rows_of(node_of(cls)), random.Random(size)
    rows = rows_of_the_objects(form, size, expected, chance)
    # Any change of one entry gives another of these rows, or no object.
    known, changed = set(map(tuple, rows.tolist())), np.repeat(rows[:20], 10, axis=0)
    for row in changed:
        row[chance.randrange(len(row))] = chance.randint(-2, 9)
    assert form.holds(changed, size).tolist() == [tuple(row) in known for row in changed.tolist()]


@each_seed
def test_rows_are_the_objects(seed):
    grammar, by_size = small_cases(seed, 150)
    for size in range(len(by_size)):
        assert_rows(grammar["A"], size, list(grammar["A"].objects(size)))


def test_large_counts_are_the_known_numbers():
    motzkin = hb.Grammar("M = leaf | unary(M) {u=1} | fork(M, M)")["M"]
    assert motzkin.count(2000) == hb.motzkin_trees.count(2000)
    assert motzkin.count(600, u=3) == hb.weighted_trees.count(600, u=3)
    assert tally_of(motzkin, 90) == tally_of(hb.weighted_trees, 90)
    plane = hb.Grammar("T = leaf {u=1} | node(T+)")["T"]
    assert plane.count(121, u=50) == comb(120, 50) * comb(120, 49) // 120  # Narayana's
    assert plane.pointed(at="leaf").count(301) == 301 * plane.count(301) // 2


@pytest.mark.parametrize("seed", range(10))
def test_ranks_invert_at_a_large_size(seed):
    whole = accepted(seed)[1]["A"]
    size = next(size for size in range(150, 160) if whole.count(size))
    for cls in (whole, whole.pointed(at="c0"), whole.pointed(at="*")):
        for rank in (cls.count(size) * k // 5 for k in range(5) if cls.count(size)):
            assert cls.rank(cls.unrank(size, rank)) == rank


@pytest.mark.parametrize("seed", range(60))
def test_the_sizes_that_repeat_are_those_with_a_count(seed):
    chance = random.Random(seed)

    def term(most):
        parts = [chance.choice("ABC") for _ in range(chance.randint(0, most))]
        return "*".join([f"Z^{chance.choice([2, 3, 4, 6, 6, 7, 12, 12, 15, 30])}", *parts])

    equations = "; ".join(f"{name} = {term(0)} + {term(2)} + {term(1)}" for name in "ABC")
    cls = hb.Grammar.from_equations(equations)["A"]
    sizes = family_of(cls).tables.sizes
    assert (10**9 in sizes) == (10**9 + 12 * sizes.period(10**9) in sizes)
    assert [size in sizes for size in range(1200)] == [cls.count(size) > 0 for size in range(1200)]


@pytest.mark.parametrize("turn", range(5, 70, 2))
def test_sizes_that_start_late_or_stop_are_not_taken_to_repeat(turn):
    late = hb.Grammar.from_equations(f"S = Seq(Z^2) + A^{turn}; A = Z + Z^2*A")["S"]
    finite = hb.Grammar.from_equations(f"S = Seq(Z^2) + A^{turn}; A = 1 + Z")["S"]
    single = hb.Grammar.from_equations(f"S = Seq(Z^2) + Z^{turn}")["S"]
    for cls, odd in (late, range(turn, 400, 2)), (finite, range(1, turn + 1, 2)), (single, [turn]):
        assert [n for n in range(1, 400, 2) if is_inhabited(node_of(cls), n)] == list(odd)


def test_a_bijection_on_a_grammar_is_checked_and_states_its_equation():
    grammar = hb.Grammar("B = leaf | fork(B, B)")
    trees, tips = grammar["B"], grammar["B"].pointed(at="leaf")

    def graft(side):
        def forward(pointed):
            tree, node = pointed.value.tree, pointed.point
            part = tree.subtree(node)
            pair = [hb.Tree("0"), part] if side == "left" else [part, hb.Tree("0")]
            word = tree.replace(node, hb.Tree.from_children(pair)).arities
            return hb.Pointed(trees.from_tokens(word // 2), node + 1 + (side != "left") * len(part))

        return forward

    step = hb.Z**2 * trees.pointed(at="*")
    cases = {"start": lambda _: hb.Pointed(grammar.parse("leaf"), 0)}
    cases |= {side: graft(side) for side in ("left", "right")}
    phi = hb.Bijection(hb.Sum(start=hb.Z, left=step, right=step), tips, cases)
    assert phi.check(11).ok and hb.holonomic.derive(trees).satisfies(phi.equation())
    assert len(set(hb.exact_law(lambda bits: phi.grow(7, rng=bits)).values())) == 1
    assert not hb.Bijection(phi.domain, tips, cases | {"right": graft("left")}).check(11).ok
