"""Pickles of release 1.0.0 look for these names in `holobij.trees.formats.*`."""

import sys

from holobij.formats.text import FormatError
from holobij.trees.files import read, write
from holobij.trees.labelled import LabelledTree, _Bare, read_newick

for _module in ("newick", "registry", "text"):
    globals()[_module] = sys.modules[f"{__name__}.{_module}"] = sys.modules[__name__]
