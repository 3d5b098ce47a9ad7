import subprocess
import sys

import pytest
from click.testing import CliRunner

from holobij.tools.cli import main


@pytest.fixture(params=["never", "always"], ids=["interpreted", "compiled"])
def both_ways(request, monkeypatch):
    monkeypatch.setenv("HOLOBIJ_COMPILE", request.param)


@pytest.fixture
def cli():
    """Run a command in this process, and return its output after checking the exit status."""

    def run(*arguments, status=0, stdin=None):
        result = CliRunner().invoke(main, map(str, arguments), input=stdin, catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result.stderr if status == 2 else result.stdout

    return run


@pytest.fixture
def spawn():
    """Start a command in a process of its own."""

    def start(*arguments, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True} | options
        return subprocess.Popen([sys.executable, "-m", "holobij", *map(str, arguments)], **options)

    return start
