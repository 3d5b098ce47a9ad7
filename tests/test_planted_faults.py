"""`tests/plant_faults.py` is too slow for CI, but its faults must keep up with the source.

This test stays out of `verify/`, where it would seem to catch every planted fault.
"""

import ast
from pathlib import Path

import pytest

from tests.plant_faults import FAULTS

SOURCE = Path(__file__).parent.parent / "holobij"


@pytest.mark.parametrize("name", FAULTS)
def test_a_fault_has_one_place_and_still_parses(name):
    file, right, wrong = FAULTS[name]
    source = (SOURCE / file).read_text()
    assert source.count(right) == 1
    assert ast.dump(ast.parse(source.replace(right, wrong))) != ast.dump(ast.parse(source))
