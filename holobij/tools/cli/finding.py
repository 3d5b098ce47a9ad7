"""Looking up a name on the command line: a built-in bijection, or a user's `my_file.py:name`."""

import runpy
import sys
import traceback
from contextlib import redirect_stdout
from functools import cache
from pathlib import Path
from typing import Any

from holobij import catalog, paper
from holobij._base.arguments import one_of
from holobij.bijections.bijection import Bijection
from holobij.catalog.sampler_maps import cycle_lemma, subdivision
from holobij.trees.families.unary_binary import motzkin_trees

PAPER = ("F", "G", "H", "repoint-binary", "repoint-motzkin")


def find_bijection(name: str) -> Bijection:
    if ":" in name or name.endswith(".py"):
        if not isinstance(found := load(name), Bijection):
            raise TypeError(f"{name} is not a Bijection, but of type {type(found).__name__}")
        return found
    public = [
        *vars(paper).values(),
        *vars(catalog).values(),
        subdivision,
        cycle_lemma(motzkin_trees),
        catalog.mirror(motzkin_trees),
    ]
    known = {value.name: value for value in public if isinstance(value, Bijection)}
    return known[one_of(name.replace("_", "-"), "a bijection", known)]


def load(reference: str) -> Any:
    file, colon, name = reference.rpartition(":")
    if not (colon and name.isidentifier()):
        raise ValueError(f"write the file and a name in it, as in my_file.py:phi, not {reference}")
    if name not in (names := _run(file)):
        raise ValueError(f"{file} defines no {name}")
    return names[name]


@cache
def _run(file: str) -> dict[str, Any]:
    if not Path(file).is_file():
        raise ValueError(f"{file} is not a file")
    sys.path.insert(0, str(Path(file).resolve().parent))  # it may import its neighbours
    try:
        with redirect_stdout(sys.stderr):  # standard output is for the command's data
            return runpy.run_path(file)
    except (Exception, SystemExit) as error:
        lines = [f.lineno for f in traceback.extract_tb(error.__traceback__) if f.filename == file]
        place = f"{file}, line {lines[-1]}" if lines else file
        raise ValueError(f"{place}: {type(error).__name__}: {error}") from None
