"""The check that keeps a bit for each object, against the one that holds them all."""

import random
import threading
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from itertools import product

import pytest

import holobij as hb
from holobij import catalog
from holobij._base.workers import local_pool
from holobij.bijections.checker import rank_check
from tests.oracles.damaged_bijections import Trial
from tests.oracles.random_classes import LARGEST

S = catalog.permutations


@pytest.fixture
def by_ranks(monkeypatch):
    """Check by ranks wherever that can be done, in runs short enough to have several."""

    def check(phi, size, run=3, **options):
        with monkeypatch.context() as patch:
            patch.setattr(rank_check, "MOST_HELD", -1)
            patch.setattr(rank_check, "RUN", run)
            return phi.check(size, **options)

    return check


def ranked(cls, largest):
    """The same objects, as a user's class with ranks and no test of membership."""
    tables = [list(cls.objects(size)) for size in range(largest + 1)]
    places = {repr(x): place for table in tables for place, x in enumerate(table)}
    copy = hb.CombinatorialClass(
        "R",
        cls.objects,
        count=lambda size: len(tables[size]),
        rank=lambda value: places[repr(value)],
        unrank=lambda size, place: tables[size][place],
    )
    return copy.marked(**{mark: cls.statistics[mark] for mark in cls.marks})


@pytest.mark.parametrize("batch", range(8))
def test_the_verdict_is_that_of_the_sets(batch, by_ranks):
    verdicts = set()
    for seed in range(39 * batch, 39 * (batch + 1)):
        trial = Trial(seed)
        maps = trial.forward, trial.inverse if trial.has_inverse else None
        sides = trial.domain.cls, ranked(trial.codomain.cls, trial.resized(LARGEST))
        report = by_ranks(hb.Bijection(*sides, *maps, size_map=trial.size_map), LARGEST)
        expected = trial.first_bad_size()
        found = report.failures[0].size if report.failures else None
        assert (report.ok, found) == (expected is None, expected), (seed, trial.damage, report)
        verdicts.add(report.ok)
    assert verdicts == {False, True}


@pytest.mark.parametrize("seed", range(60))
def test_the_report_is_the_same(seed, by_ranks):
    rng, objects = random.Random(seed), list(S.objects(4))
    table = dict(zip(objects, rng.sample(objects, 24), strict=True))
    for value in rng.sample(objects, seed % 3):
        table[value] = rng.choice([*objects, (1, 1, 2, 3), (1, 2), None, []])
    cls = S.marked(d="descents") if seed % 4 == 0 else S
    phi = hb.Bijection(cls, cls, lambda p: table.get(p, p), involution=seed % 5 == 0)
    options = dict(statistics=["inversions", ("cycles", "descents"), len])
    options["sign"] = "sign" if seed % 7 == 0 else None
    with ThreadPoolExecutor(2) as pool:
        assert by_ranks(phi, 5, **options, executor=pool) == by_ranks(phi, 5, **options)
    assert by_ranks(phi, 5, run=1 + seed % 9, **options) == phi.check(5, **options)


def test_processes_give_the_same_report(by_ranks):
    with local_pool(2, processes=True) as pool:
        assert by_ranks(catalog.rsk, 5, run=50, executor=pool) == catalog.rsk.check(5)
        lock = threading.Lock()  # which no pickle can hold
        local = words(count=lambda size: 2**size + lock.locked())
        assert by_ranks(hb.Bijection(local, local, str), 4, executor=pool).ok


def bit_strings(size):
    return map("".join, product("01", repeat=size))


def words(**changes):
    functions = dict(
        objects=bit_strings,
        size=len,
        contains=lambda word: isinstance(word, str),
        count=lambda size: 2**size,
        rank=lambda word: int(f"0{word}".replace("x", "1"), 2),
        unrank=lambda size, place: f"{2**size + place:b}"[1:],
    )
    return hb.CombinatorialClass("W", **functions | changes)


def laws(report):
    return [failure.law for failure in report.failures]


def test_a_lax_class_lets_no_stray_through(by_ranks):
    phi = hb.Bijection(words(), words(), lambda word: "x11" if word == "111" else word)
    assert laws(by_ranks(phi, 4)) == ["image"]


def test_a_class_that_contradicts_itself(by_ranks):
    def repeating(size):
        return [*list(bit_strings(size))[:-1], "0" * size]

    def short(size):
        return [*bit_strings(size)][: 7 if size == 3 else None]

    plain = hb.CombinatorialClass("V", bit_strings)
    for broken in (words(objects=repeating), words(objects=short), words(count=lambda n: 2**n + 1)):
        for sides in ((plain, broken), (broken, words())):
            assert laws(by_ranks(hb.Bijection(*sides, str), 4)) == ["enumeration"]


def test_a_wrong_inverse_on_the_last_object(by_ranks):
    phi = hb.Bijection(words(), words(), str, lambda word: "0000" if word == "1111" else word)
    (failure,) = by_ranks(phi, 5).failures
    assert (failure.law, failure.witness) == ("round trip", "1111")


def test_a_map_that_forgets_an_image(by_ranks):
    seen = set()

    def forward(word):
        seen.add(word)
        return "000" if word == "111" else "111" if word == "000" and "111" in seen else word

    assert "function" in laws(by_ranks(hb.Bijection(words(), words(), forward), 3))


def test_the_objects_are_not_held(monkeypatch):
    def peak(size):
        tracemalloc.start()
        assert hb.Bijection(words(), words(), str).check(size).ok
        _, most = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        return most

    monkeypatch.setattr(rank_check, "MOST_HELD", 100)
    monkeypatch.setattr(rank_check, "RUN", 100)
    assert peak(13) < 2 * peak(9)
