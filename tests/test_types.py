"""mypy knows the types in a user's program, and the program runs."""

import runpy
import sys
from pathlib import Path

from mypy import api

PROGRAM = Path(__file__).with_name("typed_program.py")


def test_mypy_accepts_the_program_and_finds_its_mistakes(monkeypatch):
    monkeypatch.chdir(PROGRAM.parent.parent)  # for the settings, and the cache that CI uses again
    limit = sys.getrecursionlimit()
    report, errors, status = api.run([str(PROGRAM)])
    sys.setrecursionlimit(limit)  # mypy raises it, which would hide recursion from later tests
    assert status == 0, report + errors


def test_the_program_runs():
    assert runpy.run_path(str(PROGRAM))["phi"].check(3).ok
