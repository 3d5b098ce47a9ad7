"""Random classes from the whole algebra, each beside a plain list of what it should hold.

The lists follow the manual's definitions, and use nothing of holobij but the types of its objects.
"""

from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import holobij as hb
from holobij import Case, Pointed

LARGEST = 5


class Entry(NamedTuple):
    value: object
    size: int
    marks: dict


class Model(NamedTuple):
    cls: hb.CombinatorialClass
    entries: list  # of every size up to LARGEST
    form: str = "other"  # products treat a monomial, and sums of them, in their own way
    terms: tuple = ()  # of a sum, each with its name


@dataclass(unsafe_hash=True)
class Cell:
    """An object that a map can change."""

    size: int
    number: int


def small(entries):
    return [entry for entry in entries if entry.size <= LARGEST]


def added(first, second):
    return {mark: first.get(mark, 0) + second.get(mark, 0) for mark in {*first, *second}}


def scrambled(value, salt):
    return sum(repr(value).encode()) * 7 // 3 + salt


def trees(arities):
    for size in range(1, LARGEST + 1):
        for word in product(arities, repeat=size):
            open_places = [1 + sum(word[:k]) - k for k in range(size + 1)]
            if open_places[-1] == 0 and min(open_places[:-1]) > 0:
                yield word


def atom(rng):
    match rng.choice(["monomial", "trees", "weighted", "table", "table"]):
        case "monomial":
            degree, u = rng.randint(0, 2), rng.randint(0, 1)
            cls = hb.Z**degree * hb.U if u else hb.Z**degree
            return Model(cls, [Entry((), degree, {"u": u})], "monomial")
        case "trees":
            arities = rng.choice([(0, 2), (0, 1, 2), (0, 1, 3)])
            entries = [Entry(hb.Tree(word), len(word), {}) for word in trees(arities)]
            return Model(hb.PlaneTrees(arities), entries)
        case "weighted":
            entries = [Entry(hb.Tree(w), len(w), {"u": w.count(1)}) for w in trees((0, 1, 2))]
            return Model(hb.weighted_trees, entries)
    counts, make = [rng.randint(0, 3) for _ in range(LARGEST + 1)], rng.choice([Cell, complex])

    def objects(size):
        return [make(size, k) for k in range(counts[size] if size <= LARGEST else 0)]

    def size_of(value):
        return value.size if make is Cell else int(value.real)

    cls = hb.CombinatorialClass("C", objects, size=rng.choice([None, size_of]))
    return Model(cls, [Entry(x, n, {}) for n in range(LARGEST + 1) for x in objects(n)])


def named_sum(cls, terms):
    entries = [e._replace(value=Case(name, e.value)) for name, term in terms for e in term.entries]
    return Model(cls, entries, "sum", tuple(terms))


def numbered_sum(cls, summands):
    terms = []
    for summand in summands:
        is_numbered = summand.terms and summand.terms[0][0] == 0
        terms += [term for _, term in summand.terms] if is_numbered else [summand]
    return named_sum(cls, list(enumerate(terms)))


def multiplied(left, right):
    cls = left.cls * right.cls
    if right.form == "monomial" and left.form != "monomial":
        left, right = right, left
    if left.form == "monomial" and right.form == "sum":
        return named_sum(cls, [(name, multiplied(left, term)) for name, term in right.terms])
    if left.form == "sum" and all(term.form == "monomial" for _, term in left.terms):
        return named_sum(cls, [(name, multiplied(term, right)) for name, term in left.terms])
    is_shift = left.form == "monomial"
    entries = [
        Entry(b.value if is_shift else (a.value, b.value), a.size + b.size, added(a.marks, b.marks))
        for a, b in product(left.entries, right.entries)
    ]
    return Model(cls, small(entries), right.form if is_shift else "other")


def random_model(rng, depth):
    if depth == 0:
        return atom(rng)
    inner, salt = random_model(rng, depth - 1), rng.randrange(9)
    cls, entries = inner.cls, inner.entries
    match rng.choice(["+", "Sum", "copies", "*", "*", "pointed", "at", "marked", "where", "named"]):
        case "+":
            other = random_model(rng, rng.randrange(depth))
            return numbered_sum(cls + other.cls, [inner, other])
        case "Sum":
            other = random_model(rng, rng.randrange(depth))
            return named_sum(hb.Sum(p=cls, q=other.cls), [("p", inner), ("q", other)])
        case "copies":
            return numbered_sum(2 * cls, [inner, inner])
        case "*":
            return multiplied(inner, random_model(rng, rng.randrange(depth)))
        case "pointed":
            points = [(e, k) for e in entries for k in range(e.size)]
            return Model(cls.pointed(), [e._replace(value=Pointed(e.value, k)) for e, k in points])
        case "at":
            letters = rng.choice([lambda x: "ab", lambda x: "abc"[: scrambled(x, salt) % 3]])
            count = (lambda n: 2) if {letters(k) for k in range(9)} == {"ab"} else None
            points = [(e, k) for e in entries for k in letters(e.value)]
            entries = [e._replace(value=Pointed(e.value, k)) for e, k in points]
            return Model(cls.pointed(letters, count), entries)
        case "marked" if "v" not in cls.marks:
            entries = [
                e._replace(marks=e.marks | {"v": scrambled(e.value, 0) % 2}) for e in entries
            ]
            return Model(cls.marked(v=lambda x: scrambled(x, 0) % 2), entries)
        case "where":
            entries = [e for e in entries if scrambled(e.value, salt) % 3]
            return Model(cls.where(lambda x: scrambled(x, salt) % 3), entries)
    return Model(cls.named("N"), entries)


def small_model(rng):
    while not 3 <= len((model := random_model(rng, rng.randint(1, 3))).entries) <= 300:
        pass
    return model
