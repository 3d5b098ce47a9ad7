"""Every example in the README and the manual runs, and prints what the page says.

A page's blocks run in order, in an empty folder. `python` blocks are executed, `pycon` blocks are
doctests, and `console` blocks go to a shell. A `python` block whose first line is `# name.py` is
saved under that name too. `sh` blocks install things or take minutes, and are left out.
"""

import ast
import doctest
import importlib
import inspect
import os
import pkgutil
import re
import subprocess
import sys
from pathlib import Path

import pytest

import holobij

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("**/*.md"))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)


def blocks(page):
    return re.findall(r"^```(python|pycon|console)\n(.*?)^```", page.read_text(), re.M | re.S)


@pytest.mark.parametrize("page", list(filter(blocks, PAGES)), ids=lambda page: page.stem)
def test_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    names = {"__name__": "__docs__"}
    for language, text in blocks(page):
        if language == "python":
            if saved_as := re.match(r"# (\w+\.py)\n", text):
                Path(saved_as[1]).write_text(text)
            exec(compile(text, page.name, "exec"), names)
        elif language == "pycon":
            test = doctest.DocTestParser().get_doctest(text, {}, page.name, page.name, 0)
            test.globs = names
            assert not doctest.DocTestRunner(optionflags=FLAGS).run(test, clear_globs=False).failed
        else:
            for command, expected in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text, re.M):
                done = subprocess.run(command, shell=True, capture_output=True, text=True)
                printed = done.stdout + done.stderr
                assert doctest.OutputChecker().check_output(expected, printed, FLAGS), printed
                assert (done.returncode != 0) == bool(re.search("FAILED|Error", expected))


def test_docstring_examples():
    modules = pkgutil.walk_packages(holobij.__path__, "holobij.")
    parser, runner = doctest.DocTestParser(), doctest.DocTestRunner()
    for module in modules:
        # A public name has the path of the package, so its own module would pass it over.
        source = inspect.getsource(importlib.import_module(module.name))
        for node in ast.walk(ast.parse(source)):
            has_one = isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef)
            text = has_one and ast.get_docstring(node)
            if text and ">>>" in text:
                names = dict(vars(sys.modules[module.name]))
                runner.run(parser.get_doctest(text, names, module.name, None, 0))
    assert runner.tries > 400 and not runner.failures


def test_the_reference_has_every_public_name():
    text = (ROOT / "docs" / "reference.md").read_text()
    for module in ("holobij", "holobij.holonomic", "holobij.catalog", "holobij.strategies"):
        for name in importlib.import_module(module).__all__:
            assert re.search(rf"`(holobij\.)?{name}\b", text), name


def test_the_catalog_has_every_statistic():
    text = (ROOT / "docs" / "catalog.md").read_text()
    for cls in [holobij.plane_trees, *vars(holobij.catalog).values()]:
        for name in cls.statistics if isinstance(cls, holobij.CombinatorialClass) else ():
            assert f"`{name}`" in text, (cls, name)


@each_page
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`.*?`", "", page.read_text(), flags=re.S)
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            titles = re.findall(r"^#+ (.*)", linked.read_text(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", t).lower().replace(" ", "-") for t in titles]
