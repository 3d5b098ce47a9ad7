"""Public names keep working, seeds keep their trees, ranks their objects, and files open."""

import json
import pickle

import numpy as np
import pytest

import holobij as hb
from tests import pins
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
