"""The statistics that give one number for each tree of a forest, by name."""

from collections.abc import Iterable
from functools import cache
from typing import Any

from holobij.trees.forest import Forest, batch_of_forest

NAMED_STATISTICS = ("size", "leaves", "unary", "height", "width", "path_length", "strahler")


def measured(forest: Forest, names: Iterable[str]) -> dict[str, Any]:
    """Return the column of each named statistic."""
    levels = cache(forest._levels)  # one pass gives two of them
    measures = {
        "size": lambda: forest.sizes,
        "leaves": lambda: batch_of_forest(forest).count_by_tree(0),
        "unary": lambda: batch_of_forest(forest).count_by_tree(1),
        "height": forest.height,
        "width": lambda: levels()[0],
        "path_length": lambda: levels()[1],
        "strahler": forest.strahler,
    }
    return {name: measures[name]() for name in names}
