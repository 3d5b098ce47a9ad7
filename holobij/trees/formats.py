"""Pickles of release 1.0.0 look for these names in `holobij.trees.formats.newick`."""

import sys

from holobij.trees.labelled import LabelledTree, _Bare

__all__ = ["LabelledTree", "_Bare"]

newick = sys.modules[f"{__name__}.newick"] = sys.modules[__name__]
