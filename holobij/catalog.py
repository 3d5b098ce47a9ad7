"""The standard classes with their statistics, and the classical bijections between them.

Objects are plain tuples, numbered from 1. Each bijection is declared with the statistics that it
carries, which `check` tests.

>>> rsk((3, 1, 2))
(((1, 2), (3,)), ((1, 3), (2,)))
>>> permutations.distribution("inversions", 3).polynomial()
q**3 + 2*q**2 + 2*q + 1
"""

from holobij.bijections import tree_maps as _tree_maps
from holobij.bijections.balanced_words import balanced_graft, balanced_words
from holobij.bijections.tree_maps import (
    binary_to_dyck,
    binary_to_dyck_tamari,
    binary_to_plane,
    binary_to_triangulation,
    mirror,
    motzkin_to_path,
)
from holobij.classical.compositions import compositions
from holobij.classical.conjugation import conjugation
from holobij.classical.foata import foata, foata_fundamental
from holobij.classical.franklin import franklin
from holobij.classical.glaisher import glaisher
from holobij.classical.kreweras import kreweras
from holobij.classical.labelled_trees import labelled_trees
from holobij.classical.lehmer import lehmer
from holobij.classical.matchings import perfect_matchings
from holobij.classical.noncrossing import noncrossing_partitions
from holobij.classical.parking import parking_functions
from holobij.classical.partitions import distinct_partitions, odd_partitions, partitions
from holobij.classical.permutations import permutations
from holobij.classical.prufer import prufer
from holobij.classical.rsk import rsk
from holobij.classical.set_partitions import set_partitions
from holobij.classical.standard_tableaux import standard_tableaux
from holobij.classical.tableau_pairs import tableau_pairs
from holobij.classical.zeta import zeta
from holobij.families import tree_statistics as _tree_statistics
from holobij.families.paths import dyck_words, motzkin_paths
from holobij.families.triangulations import triangulations

__all__ = [
    "balanced_graft",
    "balanced_words",
    "binary_to_dyck",
    "binary_to_dyck_tamari",
    "binary_to_plane",
    "binary_to_triangulation",
    "compositions",
    "conjugation",
    "distinct_partitions",
    "dyck_words",
    "foata",
    "foata_fundamental",
    "franklin",
    "glaisher",
    "kreweras",
    "labelled_trees",
    "lehmer",
    "mirror",
    "motzkin_paths",
    "motzkin_to_path",
    "noncrossing_partitions",
    "odd_partitions",
    "parking_functions",
    "partitions",
    "perfect_matchings",
    "permutations",
    "prufer",
    "rsk",
    "set_partitions",
    "standard_tableaux",
    "tableau_pairs",
    "triangulations",
    "zeta",
]

# What pickles of release 1.0.0 look for here.
_mirrored, _backwards = _tree_maps.mirrored, _tree_maps.backwards
_leftmost_depth, _rightmost_depth = _tree_statistics.left_branch, _tree_statistics.right_branch
_first_child_leaves, _right_leaves = _tree_statistics.left_leaves, _tree_statistics.right_leaves
_cherries, _ears = _tree_statistics.cherries, triangulations.statistics["ears"]
_peaks, _returns = dyck_words.statistics["peaks"], dyck_words.statistics["returns"]
