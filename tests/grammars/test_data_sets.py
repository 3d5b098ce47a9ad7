from collections import Counter

import pytest

import holobij as hb
from holobij.grammars import text_hashes

TERMS = hb.Expressions({0: ["x", "1"], 1: ["sin"], 2: ["+", "*"]})
TYPED = hb.Grammar("N = x | one | sin(N) | if(B, N); B = yes | all(N+)")["N"]
each_class = pytest.mark.parametrize("cls", [TERMS, TYPED], ids=["expressions", "grammar"])


@each_class
def test_parts_are_disjoint_and_grow_apart(cls, monkeypatch):
    monkeypatch.setenv("HOLOBIJ_COMPILE", "always")
    counts = [700, 0, 150, 40]
    parts = cls.data_sets(range(12), counts=counts, rng=1)
    everything = [value for part in parts for value in part]
    assert list(map(len, parts)) == counts and len(set(everything)) == sum(counts)
    assert {cls.size(value) for value in everything} >= set(range(4, 12))
    for grown in range(len(counts)):
        more = [count + 900 * (k == grown) for k, count in enumerate(counts)]
        later = cls.data_sets(range(12), counts=more, rng=1)
        assert [part[:count] for part, count in zip(later, counts, strict=True)] == parts
    assert cls.data_sets(range(12), counts=counts, rng=2) != parts
    monkeypatch.setenv("HOLOBIJ_COMPILE", "never")
    assert cls.data_sets(range(12), counts=more, rng=1) == later


@each_class
def test_adding_a_part_moves_nothing(cls):
    counts = [5000, 500, 500, 20]
    for shares in None, [8, 1, 1, 1]:
        parts = cls.data_sets(range(16), counts=counts, shares=shares, rng=1)
        for fewer in 1, 2, 3:
            found = cls.data_sets(range(16), counts=counts[:fewer], shares=shares, rng=1)
            assert found == parts[:fewer]


BLOCKS = """
start: line+
line: ("a" | "b") _NEWLINE [_INDENT start start? _DEDENT]
_NEWLINE: "\\n"
%declare _INDENT _DEDENT
"""
AMBIGUOUS = {
    "sums": hb.Grammar({"e": ["x", "y", "{e} + {e}", "{e} * {e}"]})["e"],
    "words that end elsewhere": hb.Grammar({"w": ["a", "b", "ab", "{w}{w}", "é{w}", "éa{w}"]})["w"],
    "sentences": hb.Grammar.from_lark('start: "x" | "y" | "z" | start "-" start | "-" start')[
        "start"
    ],
    "blocks": hb.Grammar.from_lark(BLOCKS)["start"],
    "templates": hb.Expressions({0: ["x", "y"], 2: ["{} + {}", "{} * {}"]}),
    "a negative leaf": hb.Expressions({0: ["1", "-1"], 1: ["-"], 2: ["+"]}),
    "two arities, and a template": hb.Expressions({0: ["x", "y"], 1: ["-"], 2: ["-", "{} * {}"]}),
    "two arities": hb.Expressions({0: ["x", "y"], 1: ["-"], 2: ["-", "*"]}),
}


@pytest.mark.parametrize("name", AMBIGUOUS)
def test_no_text_is_in_two_parts(name, both_ways):
    train, test = AMBIGUOUS[name].data_sets(range(3, 18), counts=[600, 150], rng=1)
    write = hb.Expression.prefix if name.startswith("two arities") else str
    assert len({*map(write, train)}) < len(train), "it should be ambiguous"
    for write in str, hb.Expression.prefix:
        assert not {*map(write, train)} & {*map(write, test)}


@each_class
def test_each_part_follows_the_weights_and_the_sizes(cls):
    weights, sizes = {"sin": 4, "x": 0}, [40, 60]
    drawn = cls.sample_batch(40, count=2000, weights=weights, rng=1)
    mean = sum(str(value).count("sin") for value in drawn) / 2000
    for part in cls.data_sets(sizes, counts=[3000, 1000], shares=[3, 1], weights=weights, rng=1):
        small = [str(value) for value in part if cls.size(value) == 40]
        assert abs(len(small) / len(part) - 0.5) < 0.06 and not any("x" in text for text in small)
        assert abs(sum(text.count("sin") for text in small) / len(small) - mean) < 0.6
        assert len({cls.size(value) for value in part[:20]}) == 2


def test_every_object_is_as_likely_in_each_part():
    seen = Counter()
    for seed in range(300):
        seen.update(enumerate(part[0] for part in TERMS.data_sets(4, counts=[1, 1], rng=seed)))
    assert len(seen) == 2 * TERMS.count(4) and max(seen.values()) < 25


@each_class
def test_one_part_can_take_the_whole_class_and_no_more(cls):
    (whole,) = cls.data_sets(6, counts=[cls.count(6)], shares=[1], rng=1)
    assert set(whole) == set(cls.objects(6))
    with pytest.raises(ValueError, match=f"part 0 has {cls.count(6)} objects"):
        cls.data_sets(6, counts=[cls.count(6) + 1], shares=[1], rng=1)


def test_a_part_waits_for_a_size_that_gets_few_of_the_draws():
    powers = " + ".join(f"Z^{k}" for k in range(40))
    cls = hb.Grammar.from_equations(f"S = {powers} + Z^50*D^3; D = 12*Z")["S"]
    assert len(cls.data_sets(range(60), counts=[40 + 12**3], shares=[1], rng=1)[0]) == 40 + 12**3


def test_equal_hashes_do_not_make_equal_objects(monkeypatch):
    def collide(_runs, _key, hashes):
        for index in range(len(hashes)):
            hashes[index] = 5

    monkeypatch.setenv("HOLOBIJ_COMPILE", "never")
    monkeypatch.setattr(text_hashes, "hash_runs", collide)
    assert len(set(TERMS.data_sets(range(5), counts=[40], shares=[1], rng=1)[0])) == 40


@each_class
def test_wrong_requests_are_refused(cls):
    for sizes, options, cause in [
        (0, {}, "none of the sizes"),
        (range(10**12), {}, "up to 100,000 sizes"),
        (5, {"shares": [1], "counts": [1, 1]}, "a number for each count"),
        (5, {"counts": [1] * 21}, "need shares="),
        (5, {"shares": [0]}, "at least 1"),
        (5, {"counts": [10**12]}, "up to 1,000,000,000 objects"),
    ]:
        with pytest.raises(ValueError, match=cause):
            cls.data_sets(sizes, **{"counts": [1]} | options)
