"""Public names keep working, seeds keep their trees, ranks their objects, and files open."""

import json
import lzma
import pickle
import sys

import cloudpickle
import numpy as np
import pytest

import holobij as hb
from tests import pinned_cloudpickles, pins
from tests.pinned_pickles import behaviour, kinds, stored

PICKLES = json.loads(pins.PATH.read_text())["pickles"]


@pytest.mark.parametrize("section", pins.SECTIONS)
def test_what_is_pinned_holds(section):
    pinned, found = json.loads(pins.PATH.read_text())[section], pins.section(section)
    broken = [key for key in pinned if not pins.honours(found.get(key), pinned[key])]
    assert {key: found.get(key) for key in broken} == {key: pinned[key] for key in broken}
    assert not found.keys() - pinned.keys(), "pin what is new: python -m tests.pins"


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
    opened, fresh = pickle.loads(bytes.fromhex(PICKLES[name])), kinds()[name.split(";")[0]]
    assert behaviour(opened) == behaviour(fresh)


def test_each_kind_has_a_pinned_pickle():
    assert kinds().keys() <= PICKLES.keys(), "pin what is new: python -m tests.pins"


def whole_behaviour(value):
    if not isinstance(value, hb.Bijection):
        return behaviour(value)
    size = max(range(6), key=value.domain.count)
    images = list(map(value, value.domain.objects(size)))
    drawn = value.sample(value.codomain.size(images[0]), rng=1)
    return repr(value), images, drawn, value.check(5), value.cases, value.prove().verdict


@pytest.mark.skipif(sys.version_info[:2] != (3, 11), reason="the pins hold this Python's bytecode")
def test_what_cloudpickle_stored_with_1_0_0_opens_whole():
    stored = json.loads(lzma.decompress(pinned_cloudpickles.PATH.read_bytes()))
    fresh = pinned_cloudpickles.kinds()
    assert len(stored) > 100
    for name, data in stored.items():
        opened, expected = pickle.loads(bytes.fromhex(data)), whole_behaviour(fresh[name])
        assert whole_behaviour(opened) == expected, name
        assert whole_behaviour(pickle.loads(cloudpickle.dumps(opened))) == expected, name
