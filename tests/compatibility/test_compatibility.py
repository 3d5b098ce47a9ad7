"""Public names keep working, seeds keep their trees, ranks their objects, and files open."""

import importlib
import json
import lzma
import pickle
import sys
from functools import cache

import cloudpickle
import numpy as np
import pytest

import holobij as hb
from tests.compatibility import pinned_pickles, pins, stored_by_releases
from tests.compatibility.pinned_pickles import behaviour, stored

sys.modules["tests.pinned_pickles"] = pinned_pickles  # where the releases found its functions
fresh_kinds = cache(stored_by_releases.kinds)
PICKLES = json.loads(pins.PATH.read_text())["pickles"]


@pytest.mark.parametrize("section", pins.SECTIONS)
def test_what_is_pinned_holds(section):
    pinned, found = json.loads(pins.PATH.read_text())[section], pins.section(section)
    broken = [key for key in pinned if not pins.honours(found.get(key), pinned[key])]
    assert {key: found.get(key) for key in broken} == {key: pinned[key] for key in broken}
    assert not found.keys() - pinned.keys(), "pin what is new: python -m tests.compatibility.pins"


def test_a_parameter_may_gain_a_default_and_nothing_else():
    assert pins.honours("place 1 = None", "place 1") and pins.honours("keyword = 3", "keyword")
    for found, pinned in [
        ("place 2 = None", "place 1"),
        ("place 11 = None", "place 1"),
        ("keyword = None", "place 1"),
        ("place 1", "place 1 = None"),
        ("place 1 = 3", "place 1 = None"),
        (None, "place 1"),
    ]:
        assert not pins.honours(found, pinned)


def test_npz_version_1_opens(tmp_path):
    arities, offsets = np.array([2, 0, 0, 1, 0], np.int8), np.array([0, 3, 5], np.int64)
    np.savez(tmp_path / "old.npz", format_version=np.int64(1), arities=arities, offsets=offsets)
    assert hb.read(tmp_path / "old.npz") == hb.Forest(["200", "10"])


def test_pickles_open():
    assert pickle.loads(bytes.fromhex(json.loads(pins.PATH.read_text())["pickle"])) == stored()


@pytest.mark.parametrize("name", PICKLES)
def test_a_pickle_of_each_kind_opens_whole(name):
    opened, fresh = (
        pickle.loads(bytes.fromhex(PICKLES[name])),
        pinned_pickles.kinds()[name.split(";")[0]],
    )
    assert behaviour(opened) == behaviour(fresh)


def whole_behaviour(value):
    if type(value) is tuple:  # a class, and its statistics
        cls, statistics = value
        objects = list(cls.objects(max(range(6), key=cls.count)))
        gained = hb.binary_trees.statistics if isinstance(cls, hb.GrammarType) else ()
        return {k: list(map(each, objects)) for k, each in statistics.items() if k not in gained}
    if not isinstance(value, hb.Bijection):
        return behaviour(value)
    size = max(range(6), key=value.domain.count)
    images, verdict = list(map(value, value.domain.objects(size))), value.prove().verdict
    drawn = verdict == "refuted" or value.sample(value.codomain.size(images[0]), rng=1)
    return repr(value), images, drawn, value.check(5), value.cases, verdict, value.rules


@cache
def expected_behaviour(name):
    return whole_behaviour(fresh_kinds()[name])


@pytest.mark.parametrize("version", ["1.0.0", "1.1.0"])
def test_what_a_release_stored_opens_whole(version):
    stored = json.loads(lzma.decompress(stored_by_releases.path_of(version).read_bytes()))
    assert len(stored) > 250
    for name, data in stored.items():
        if b"cloudpickle" in (data := bytes.fromhex(data)) and sys.version_info[:2] != (3, 11):
            continue  # it holds that Python's bytecode
        if name.startswith("assigned"):
            total, pairs, phi = pickle.loads(pickle.dumps(pickle.loads(data)))
            assert (total.name, pairs.equation) == ("S", "C = z^2 (1 + C)^2")
            assert phi.check(5).statistics["one"].carried
            continue
        opened, expected = pickle.loads(data), expected_behaviour(name.split(";")[0])
        assert whole_behaviour(opened) == expected, name
        if isinstance(opened, hb.Bijection | hb.CombinatorialClass):
            again = cloudpickle.dumps(opened)
            assert repr(pickle.loads(again)) == repr(opened), name
            assert b"migrations" not in again, name


def test_the_method_that_a_stored_strategy_of_1_0_0_calls():
    """Its bytes are not pinned, since they also hold the internals of one version of Hypothesis."""
    importlib.import_module("holobij.migrations")
    assert list(hb.PlaneTrees([0, 2, 4])._arities_below(4)) == [0, 2]
