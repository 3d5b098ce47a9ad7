"""Which diagram a plain tuple gets. Only its class tells: (2, 1) is in four of them."""

from collections.abc import Callable
from itertools import chain, islice
from typing import Any, NamedTuple

import numpy as np

from holobij.bijections.checker.guarded_calls import Raised, attempt
from holobij.catalog.cayley_trees import labelled_trees, rooted
from holobij.catalog.integer_compositions import compositions
from holobij.catalog.integer_partitions import partitions
from holobij.catalog.parking import parking_functions
from holobij.catalog.paths import dyck_words, motzkin_paths
from holobij.catalog.permutation_classes import permutations
from holobij.catalog.polygons import triangulations
from holobij.catalog.robinson_schensted import standard_tableaux, tableau_pairs
from holobij.catalog.set_partition_classes import perfect_matchings, set_partitions
from holobij.catalog.tuples import Blocks, are_blocks, are_numbers
from holobij.classes.combinatorial_class import CombinatorialClass, node_of
from holobij.classes.enumeration import objects
from holobij.classes.family import Family
from holobij.tools.drawing import diagrams
from holobij.tools.drawing.panels import Panel, TreePanel
from holobij.trees.tree import trusted_tree

MAX_DIAGRAM = 200  # the size of an object
_SIZES_SEEN, _OBJECTS_SEEN = 6, 30


class Kind(NamedTuple):
    """A class of the catalog, with its diagram."""

    cls: CombinatorialClass[Any]
    # Whether a value is small and has the right form. A wrong image is drawn too, if it has.
    fits: Callable[[Any], bool]
    diagram: Callable[[Any], Panel]

    def panels(self, value: Any) -> list[Panel]:
        return list(map(self.diagram, value if self.cls is tableau_pairs else [value]))


def kind_of_values(values: list[Any]) -> Kind | None:
    """The first kind whose class has all the values."""
    fitting = (kind for kind in _KINDS if all(kind.fits(x) and x in kind.cls for x in values))
    return next(fitting, None)


def kind_of_class(family: Family[Any]) -> Kind | None:
    """Any other class, such as a user's own permutations, is recognized by its first objects."""
    if own := next((kind for kind in _KINDS if node_of(kind.cls) == family), None):
        return own
    seen = attempt(_first_objects, family)
    for kind in () if isinstance(seen, Raised) or not seen else _KINDS:
        if all(value in kind.cls and kind.cls.size(value) == size for size, value in seen):
            return kind
    return None


def _first_objects(family: Family[Any]) -> list[tuple[int, Any]]:
    sizes = range(1, _SIZES_SEEN + 1)
    return [(n, value) for n in sizes for value in islice(objects(family, n), _OBJECTS_SEEN)]


def _tuples_over(allowed: set[int], most: int) -> Callable[[Any], bool]:
    return lambda value: are_numbers(value) and 0 < len(value) <= most and set(value) <= allowed


_are_entries = _tuples_over(set(range(1, MAX_DIAGRAM + 1)), MAX_DIAGRAM)


def _are_parts(value: Any) -> bool:
    return _are_entries(value) and sum(map(int, value)) <= MAX_DIAGRAM


def _are_rows(value: Any) -> bool:
    return are_blocks(value) and _are_entries(tuple(chain(*value)))


def _is_pair_of_tableaux(value: Any) -> bool:
    return isinstance(value, tuple) and len(value) == 2 and all(map(_are_rows, value))


def _is_tree(value: Any) -> bool:
    return value in labelled_trees and len(value) < MAX_DIAGRAM


def _are_triangles(value: Any) -> bool:
    are_corners = _tuples_over(set(range(MAX_DIAGRAM + 2)), 3)
    return (
        isinstance(value, frozenset)
        and 0 < len(value) <= MAX_DIAGRAM
        and all(map(are_corners, value))
    )


def _labelled_tree(edges: Blocks) -> Panel:
    """Draw it with vertex 1 as the root."""
    parents = rooted(edges, 1)
    children = np.bincount(list(parents.values()), minlength=len(parents) + 1)
    return TreePanel(trusted_tree(children[list(parents)]), {}, dict(enumerate(map(str, parents))))


# A value with no class is drawn as the first of these that it belongs to.
_KINDS = [
    Kind(dyck_words, _tuples_over({0, 1}, 2 * MAX_DIAGRAM), diagrams.dyck_path),
    Kind(motzkin_paths, _tuples_over({-1, 0, 1}, MAX_DIAGRAM), diagrams.motzkin_path),
    Kind(permutations, _are_entries, diagrams.dot_plot),
    Kind(partitions, _are_parts, diagrams.young_diagram),
    Kind(parking_functions, _are_entries, diagrams.dot_plot),
    Kind(compositions, _are_parts, diagrams.young_diagram),
    Kind(perfect_matchings, _are_rows, diagrams.chord_diagram),
    Kind(standard_tableaux, _are_rows, diagrams.tableau),
    Kind(set_partitions, _are_rows, diagrams.chord_diagram),
    Kind(labelled_trees, _is_tree, _labelled_tree),
    Kind(tableau_pairs, _is_pair_of_tableaux, diagrams.tableau),
    Kind(triangulations, _are_triangles, diagrams.triangulation),
]
