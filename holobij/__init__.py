"""Proved bijections, their equations, and fast exact random samplers built from them.

`paper` has the paper's bijections, `bijections.prover` the prover, and `trees.samplers` the
samplers. docs/architecture.md is the map of the rest.
"""

import importlib as _importlib
import sys as _sys

import lazy_loader

__version__ = "1.1.0"

# The public names are listed in __init__.pyi.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)


class _RetiredModules:
    """Old pickles name modules that are gone. Python asks this last, so only for those."""

    @staticmethod
    def find_spec(name: str, *_: object) -> object:
        if not name.startswith("holobij."):
            return None
        return _importlib.import_module("holobij.migrations").spec_of_retired(name)


_sys.meta_path.append(_RetiredModules)
