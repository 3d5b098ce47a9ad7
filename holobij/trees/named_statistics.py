"""The statistics that give one number for each tree of a forest, by name."""

from collections.abc import Iterable
from functools import cache
from typing import Any

import numpy as np

from holobij.trees.forest import Forest

NAMED_STATISTICS = ("size", "leaves", "unary", "height", "width", "path_length", "strahler")


def count_by_tree(forest: Forest, arity: int) -> Any:
    return np.add.reduceat(forest._word == arity, forest._offsets[:-1], dtype=np.int64)


def measured(forest: Forest, names: Iterable[str]) -> dict[str, Any]:
    """Return the column of each named statistic."""
    levels = cache(forest._levels)  # one pass gives three of them
    measures = {
        "size": lambda: forest.sizes,
        "leaves": lambda: count_by_tree(forest, 0),
        "unary": lambda: count_by_tree(forest, 1),
        "height": lambda: levels()[0],
        "width": lambda: levels()[1],
        "path_length": lambda: levels()[2],
        "strahler": forest.strahler,
    }
    return {name: measures[name]() for name in names}
