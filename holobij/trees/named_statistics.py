"""The statistics that give one number for each tree of a forest, by name."""

from collections.abc import Callable
from typing import Any

import numpy as np

from holobij.trees.forest import Forest


def count_by_tree(forest: Forest, arity: int) -> Any:
    return np.add.reduceat(forest._word == arity, forest._offsets[:-1], dtype=np.int64)


NAMED_STATISTICS: dict[str, Callable[[Forest], Any]] = {
    "size": lambda forest: forest.sizes,
    "leaves": lambda forest: count_by_tree(forest, 0),
    "unary": lambda forest: count_by_tree(forest, 1),
    "height": Forest.height,
    "width": Forest.width,
    "path_length": Forest.path_length,
    "strahler": Forest.strahler,
}
