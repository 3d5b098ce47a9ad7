"""Lean's verdict on an exported proof."""

import re
import shutil
import subprocess

import pytest

needs_lean = pytest.mark.skipif(not shutil.which("lean"), reason="lean is not installed")
STANDARD_AXIOMS = {"propext", "Quot.sound", "Classical.choice"}


def run_lean(text, folder):
    (path := folder / "proof.lean").write_text(text, "utf-8")
    return subprocess.run(["lean", path], capture_output=True, encoding="utf-8", timeout=300)


def assert_accepted(text, folder):
    done = run_lean(text, folder)
    assert done.returncode == 0 and "warning" not in done.stdout, done.stdout
    claims = re.findall(r"^theorem (\w+)", text.partition("-- The claim.")[2], re.M)
    assert re.findall(r"^'Holobij\.(\w+)' d", done.stdout, re.M) == claims and len(claims) >= 3
    assert {*re.findall(r"[\w.]+", "".join(re.findall(r"\[.*\]", done.stdout)))} <= STANDARD_AXIOMS
