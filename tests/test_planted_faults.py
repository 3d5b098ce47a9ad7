"""`tests/plant_faults.py` is too slow for CI, but its faults must keep up with the source."""

import ast

import pytest

from tests.plant_faults import FAULTS, MATHEMATICS, ROOT, Fault, Planter, path_of_tests, planted


@pytest.mark.parametrize(
    "fault", [fault for faults in FAULTS.values() for fault in faults], ids=lambda own: own.name
)
def test_a_fault_has_one_place_and_still_compiles(fault):
    path, text = planted(fault)
    compile(text, path, "exec")
    assert text != ast.unparse(ast.parse((ROOT / path).read_text("utf-8")))


def test_the_files_that_must_catch_them_exist():
    assert all(map(path_of_tests, MATHEMATICS))


@pytest.mark.parametrize(
    ("source", "right", "wrong", "expected"),
    [
        ("f(\n  a,  # why\n  (b + 1),\n) * 2", "f(a, b + 1)", "a - b", "(a - b) * 2"),
        ("while a:\n  b = 1", "while a:", "if a:", "if a:\n    b = 1"),
        ("a = 1; a = True", "a = 1", "a = 2; b = 3", "a = 2\nb = 3\na = True"),
        ("f('one two')", "'two'", "'three'", "f('one three')"),
    ],
)
def test_a_piece_is_matched_by_its_syntax(source, right, wrong, expected):
    planter = Planter(Fault("", "", right, wrong))
    assert ast.unparse(planter.visit(ast.parse(source))) == expected and planter.count == 1
