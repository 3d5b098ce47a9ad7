"""The standard classes with their statistics, and the classical bijections between them.

Objects are plain tuples, numbered from 1. Each bijection is declared with the statistics that it
carries, which `check` tests.

>>> rsk((3, 1, 2))
(((1, 2), (3,)), ((1, 3), (2,)))
>>> permutations.distribution("inversions", 3).polynomial()
q**3 + 2*q**2 + 2*q + 1
"""

from functools import partial
from typing import TYPE_CHECKING

from holobij._base.stored import Stored, made_by
from holobij.bijections.bijection import Bijection, with_its_own_sides
from holobij.catalog.balanced import balanced_graft, balanced_words
from holobij.catalog.cayley_trees import labelled_trees, prufer
from holobij.catalog.integer_compositions import compositions
from holobij.catalog.integer_partitions import distinct_partitions, odd_partitions, partitions
from holobij.catalog.kreweras_complement import kreweras
from holobij.catalog.parking import parking_functions
from holobij.catalog.partition_maps import conjugation, franklin, glaisher
from holobij.catalog.paths import dyck_words, motzkin_paths
from holobij.catalog.permutation_classes import permutations
from holobij.catalog.permutation_maps import foata, foata_fundamental, lehmer
from holobij.catalog.polygons import triangulations
from holobij.catalog.robinson_schensted import rsk, standard_tableaux, tableau_pairs
from holobij.catalog.set_partition_classes import (
    noncrossing_partitions,
    perfect_matchings,
    set_partitions,
)
from holobij.catalog.tree_maps import (
    binary_to_dyck,
    binary_to_dyck_tamari,
    binary_to_plane,
    binary_to_triangulation,
    mirror,
    motzkin_to_path,
)
from holobij.catalog.zeta_map import zeta
from holobij.pickling import former_name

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

for _name in __all__:
    if isinstance(_value := globals()[_name], Stored):
        made_by(_value, f"{__name__}:{_name}")
for _value in [globals()[_name] for _name in __all__]:
    if isinstance(_value, Bijection):
        with_its_own_sides(_value)

if not TYPE_CHECKING:
    __getattr__ = partial(former_name, __name__)
