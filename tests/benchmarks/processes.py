"""Running a measurement in a process of its own."""

import json
import os
import subprocess
import sys
from pathlib import Path

import holobij as hb

ROOT = Path(__file__).parents[2]


def run_on(source, script, *arguments):
    """What a script gives to `answer`, in a process of its own that imports this source."""
    environment = os.environ | {"PYTHONPATH": str(source), "HOLOBIJ_COMPILE": "always"}
    command = [sys.executable, script, str(source), *arguments]
    return json.loads(subprocess.check_output(command, env=environment))


def answer(measure):
    source, *arguments = sys.argv[1:]
    assert hb.__file__.startswith(source)
    print(json.dumps(measure(*arguments)))
