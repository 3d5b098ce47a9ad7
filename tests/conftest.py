import compileall
import subprocess
import sys

import pytest
from click.testing import CliRunner

from holobij.tools.cli import main

# These take longest, so they start first, and no worker is left alone with one at the end.
LONGEST = """
    lean kernel_proofs compatibility strategies sampler_laws grammar_laws docs exit_statuses
    tree_maps kernel_faults stress data_sets grow bit_source_exactness simulate random_systems
"""


def pytest_configure(config):
    config.option.loadscopereorder = False  # or xdist starts with the files that have most tests
    # Many tests start a process, and under PYTHONDONTWRITEBYTECODE each would compile the source.
    compileall.compile_dir(config.rootpath / "holobij", quiet=1)


def pytest_collection_modifyitems(config, items):
    if hasattr(config, "workerinput"):
        places = {f"test_{name}.py": place for place, name in enumerate(LONGEST.split())}
        items.sort(key=lambda item: places.get(item.path.name, len(places)))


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
