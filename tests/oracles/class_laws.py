"""Hold every method of a class against its listing, which is its definition."""

from collections import Counter

import sympy

import holobij as hb
from holobij.classes.combinatorial_class import node_of
from holobij.classes.counts import census, is_inhabited, least_size
from holobij.classes.family import Family
from holobij.classes.marks import values_of
from holobij.classes.members import marks_of

JUNK = (3.5, None, [], hb.Case([], 1), hb.Pointed(hb.Tree("0"), 9))


def assert_laws(cls, max_size=6):
    node, listings = node_of(cls), [list(cls.objects(size)) for size in range(max_size + 1)]
    assert any(listings), "no size has an object"
    assert not any(listings[: least_size(node)]), "least_size is too large"
    assert not any(junk in cls for junk in JUNK), "require must raise on a value of another kind"
    for size, objects in enumerate(listings):
        assert len(set(objects)) == len(objects), f"objects repeats itself at size {size}"
        assert all(x in cls for x in objects), f"require rejects an object of size {size}"
        assert all(cls.size(x) == size for x in objects), f"size is wrong at size {size}"
        assert is_inhabited(node, size) == bool(objects), f"count or has_objects at size {size}"
        assert_counts(cls, size, objects)
        places = range(len(objects))
        assert [cls.rank(x) for x in objects] == list(places), f"rank is wrong at size {size}"
        assert [cls.unrank(size, k) for k in places] == objects, f"unrank is wrong at size {size}"
        for marks in choices_of_marks(cls, objects):
            if allowed := set(cls.objects(size, **marks)):
                drawn = {cls.sample(size, rng=seed, **marks) for seed in range(3)}
                assert drawn <= allowed, f"sample strays from size {size} and the marks {marks}"
    if isinstance(node, Family) and node.equation:
        try:
            terms = hb.holonomic.derive(cls).terms(max_size + 1)
        except ValueError as error:
            raise AssertionError(f"equation is wrong: {error}") from None
        for term, objects in zip(terms, listings, strict=True):
            assert sympy.expand(term) == polynomial(node, objects), "equation is wrong"


def assert_counts(cls, size, objects):
    node, tally = node_of(cls), Counter()
    for marks in choices_of_marks(cls, objects):
        counted, listed = cls.count(size, **marks), sum(1 for _ in cls.objects(size, **marks))
        assert type(counted) is int, "count must be a Python int, which cannot round or overflow"
        assert counted == listed, f"count is wrong at size {size} with the marks {marks}"
    for marks, number in census(node, size):
        assert type(number) is int, "census must hold Python ints"
        tally[values_of(marks, node.marks)] += number
    listed = Counter(values_of(marks_of(node, x), node.marks) for x in objects)
    assert tally == listed, f"census is wrong at size {size}"


def choices_of_marks(cls, objects):
    """No marks, each mark alone up to a value that no object has, and all of them together."""
    found = [marks_of(node_of(cls), x) for x in objects]
    yield {}
    for mark in cls.marks:
        largest = max((marks[mark] for marks in found), default=0)
        yield from ({mark: value} for value in range(largest + 2))
    if len(cls.marks) > 1:
        yield from map(dict, sorted({tuple(marks.items()) for marks in found}))


def polynomial(node, objects):
    return sum(
        sympy.prod(sympy.Symbol(mark) ** value for mark, value in marks_of(node, x).items())
        for x in objects
    )
