"""Public names keep working, seeds keep their trees, ranks their objects, and files open."""

import json
import pickle

import numpy as np
import pytest

import holobij as hb
from tests import pins


@pytest.mark.parametrize("section", pins.SECTIONS)
def test_what_is_pinned_holds(section):
    pinned, found = json.loads(pins.PATH.read_text())[section], dict(pins.SECTIONS[section]())
    assert {key: found.get(key) for key in pinned} == pinned
    assert not found.keys() - pinned.keys(), "pin what is new: python tests/pins.py"


def test_npz_version_1_opens(tmp_path):
    arities, offsets = np.array([2, 0, 0, 1, 0], np.int8), np.array([0, 3, 5], np.int64)
    np.savez(tmp_path / "old.npz", format_version=np.int64(1), arities=arities, offsets=offsets)
    assert hb.read(tmp_path / "old.npz") == hb.Forest(["200", "10"])


def test_pickles_open():
    assert pickle.loads(bytes.fromhex(json.loads(pins.PATH.read_text())["pickle"])) == pins.stored()
