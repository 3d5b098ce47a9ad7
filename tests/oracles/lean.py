"""Lean's verdict on exported proofs."""

import json
import re
import shutil
import subprocess
import tempfile
from bisect import bisect_left
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

import pytest

needs_lean = pytest.mark.skipif(not shutil.which("lean"), reason="lean is not installed")
STANDARD_AXIOMS = {"propext", "Quot.sound", "Classical.choice"}


class Checked(NamedTuple):
    text: str
    severities: set
    output: str


def check_all(texts):
    """Check a dict of files in one run, since to start Lean takes longer than most proofs.

    Each has a namespace of its own, so that it can use nothing of the others.
    """
    parts = [f"namespace P{k}\n{text}\nend P{k}\n" for k, text in enumerate(texts.values())]
    ends, messages = list(accumulate(part.count("\n") for part in parts)), [[] for _ in parts]
    for message in _messages("".join(parts)):
        messages[bisect_left(ends, message["pos"]["line"])].append(message)
    return dict(zip(texts, map(_checked, texts.values(), messages), strict=True))


def check_alone(text):
    return _checked(text, _messages(text))


def assert_accepted(checked):
    text, severities, output = checked
    assert severities == {"information"}, output
    claims = re.findall(r"^theorem (\w+)", text.partition("-- The claim.")[2], re.M)
    assert re.findall(r"^'Holobij\.(\w+)' d", output, re.M) == claims and len(claims) >= 3
    assert {*re.findall(r"[\w.]+", "".join(re.findall(r"\[[^]]*\]", output)))} <= STANDARD_AXIOMS


def _messages(text):
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "proof.lean")).write_text(text, "utf-8")
        command = ["lean", "--json", "-DmaxErrors=0", path]
        done = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=600)
    messages = list(map(json.loads, done.stdout.split("\n")[:-1]))
    has_error = any(message["severity"] == "error" for message in messages)
    assert done.returncode == has_error, done.stderr
    return messages


def _checked(text, messages):
    output = re.sub(r"\bP\d+\.(?=Holobij)", "", "\n".join(each["data"] for each in messages))
    return Checked(text, {each["severity"] for each in messages}, output)
