"""The checker on random classes and maps, most of them damaged, against a comparison of sets."""

import random
from collections import Counter

import pytest

import holobij as hb
from tests.oracles.damaged_bijections import Trial
from tests.oracles.random_classes import LARGEST, small_model


@pytest.mark.parametrize("batch", range(20))
def test_the_verdict_is_that_of_the_sets(batch):
    verdicts = Counter()
    for seed in range(39 * batch, 39 * (batch + 1)):
        trial = Trial(seed)
        maps = trial.forward, trial.inverse if trial.has_inverse else None
        phi = hb.Bijection(trial.domain.cls, trial.codomain.cls, *maps, size_map=trial.size_map)
        report = phi.check(LARGEST)
        expected = trial.first_bad_size()
        found = report.failures[0].size if report.failures else None
        assert (report.ok, found) == (expected is None, expected), (seed, trial.damage, report)
        verdicts[report.ok] += 1
    assert verdicts[False] > verdicts[True] > 0


@pytest.mark.parametrize("seed", range(100))
def test_a_random_class_lists_counts_and_ranks_as_defined(seed):
    cls, entries, *_ = small_model(random.Random(seed))
    for size in range(LARGEST + 1):
        own, values = [e for e in entries if e.size == size], list(cls.objects(size))
        assert Counter(values) == Counter(entry.value for entry in own)
        assert [cls.unrank(size, rank) for rank in range(cls.count(size))] == values
        for name in cls.marks:
            for k in range(4):
                expected = sum(entry.marks.get(name, 0) == k for entry in own)
                assert cls.count(size, **{name: k}) == expected
