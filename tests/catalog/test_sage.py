"""The catalog against Sage's own. It needs passagemath-combinat, -graphs and -modules."""

from importlib import import_module

import pytest

import holobij as hb
from holobij import catalog

pytest.importorskip("sage.all__sagemath_graphs")
pytest.importorskip("sage.all__sagemath_combinat")
sage_trees = pytest.importorskip("sage.combinat.binary_tree")


def from_sage(tree):
    return hb.Tree.from_children(map(from_sage, tree))


@pytest.mark.parametrize("internal", range(8))
def test_the_maps_are_sages(internal):
    for theirs in sage_trees.BinaryTrees(internal):
        ours = from_sage(theirs)
        assert catalog.binary_to_dyck(ours) == tuple(theirs.to_dyck_word("1L0R"))
        assert catalog.binary_to_dyck_tamari(ours) == tuple(theirs.to_dyck_word("L1R0"))
        assert catalog.binary_to_plane(ours) == from_sage(theirs.to_ordered_tree_right_branch())
        assert catalog.mirror(hb.binary_trees)(ours) == from_sage(theirs.left_right_symmetry())


def sage(path):
    module, _, name = path.rpartition(".")
    return getattr(import_module(f"sage.combinat.{module}"), name)


def plain(value):
    return tuple(map(plain, value)) if hasattr(value, "__iter__") else int(value)


def blocks(partition):
    return tuple(sorted(plain(map(sorted, partition))))


def sages_trees(size):
    """Every labelling of each tree that Sage lists up to isomorphism."""
    for tree in import_module("sage.graphs.graph_generators").graphs.trees(size) if size else ():
        for p in sage("permutation.Permutations")(size):
            yield [(p[i], p[j]) for i, j, _ in tree.edges()]


def sages_pairs(size):
    for shape in sage("partition.Partitions")(size):
        tableaux = sage("tableau.StandardTableaux")(shape)
        yield from ((p, q) for p in tableaux for q in tableaux)


def sages_noncrossing(size):
    return (p for p in sage("set_partition.SetPartitions")(size) if p.is_noncrossing())


# For each class: Sage's objects, how to write one as ours, and Sage's names for our statistics.
CLASSES = {
    "permutations": (
        "permutation.Permutations",
        plain,
        dict(
            inversions="number_of_inversions",
            major_index="major_index",
            descents="number_of_descents",
            inverse_descents="number_of_idescents",
            inverse_major_index="imajor_index",
            fixed_points="number_of_fixed_points",
            peaks="number_of_peaks",
            sign="sign",
            longest_increasing="longest_increasing_subsequence_length",
        ),
    ),
    "partitions": (
        "partition.Partitions",
        plain,
        dict(
            length="length", durfee="frobenius_rank", crank="crank", weighted_size="weighted_size"
        ),
    ),
    "compositions": ("composition.Compositions", plain, dict(major_index="major_index")),
    "set_partitions": (
        "set_partition.SetPartitions",
        blocks,
        dict(crossings="number_of_crossings", nestings="number_of_nestings"),
    ),
    "noncrossing_partitions": (sages_noncrossing, blocks, dict(nestings="number_of_nestings")),
    "perfect_matchings": (
        "perfect_matching.PerfectMatchings",
        blocks,
        dict(crossings="number_of_crossings", nestings="number_of_nestings"),
    ),
    "parking_functions": (
        "parking_functions.ParkingFunctions",
        plain,
        dict(area="area", dinv="dinv", lucky_cars="luck"),
    ),
    "standard_tableaux": (
        "tableau.StandardTableaux",
        plain,
        dict(major_index="standard_major_index", descents="standard_number_of_descents"),
    ),
    "tableau_pairs": (sages_pairs, plain, {}),
    "labelled_trees": (sages_trees, blocks, {}),
    "dyck_words": (
        "dyck_word.DyckWords",
        plain,
        dict(
            area="area",
            bounce="bounce",
            dinv="dinv",
            major_index="major_index",
            height="height",
            peaks="number_of_peaks",
            double_rises="number_of_double_rises",
            returns="number_of_touch_points",
            first_rise="number_of_initial_rises",
        ),
    ),
}


@pytest.mark.parametrize("size", range(1, 7))
@pytest.mark.parametrize("name", CLASSES)
def test_the_objects_and_their_statistics_are_sages(name, size):
    cls, (source, written, statistics) = getattr(catalog, name), CLASSES[name]
    # Not through `len`, which needs more of Sage.
    theirs = list(iter((sage(source) if isinstance(source, str) else source)(size)))
    assert set(map(written, theirs)) == set(cls.objects(size))
    if name in ("permutations", "partitions", "compositions"):
        assert list(map(written, theirs)) == list(cls.objects(size))
    for ours, method in statistics.items():
        assert [cls.statistics[ours](written(x)) for x in theirs] == [
            getattr(x, method)() for x in theirs
        ], ours


@pytest.mark.parametrize("size", range(1, 7))
def test_the_classical_maps_are_sages(size):
    for p in sage("permutation.Permutations")(size):
        assert catalog.rsk(plain(p)) == plain(p.robinson_schensted())
        assert catalog.foata(plain(p)) == plain(p.foata_bijection())
        assert catalog.foata_fundamental(plain(p)) == plain(p.fundamental_transformation())
        assert catalog.lehmer(plain(p)) == plain(p.to_lehmer_code())
        assert (plain(p) in catalog.permutations.avoiding(1342)) == p.avoids([1, 3, 4, 2])
    for word in sage("dyck_word.DyckWords")(size + 1):
        assert catalog.zeta(plain(word)) == plain(word.area_dinv_to_bounce_area_map())
    for parts in sage("partition.Partitions")(3 * size):
        assert catalog.conjugation(plain(parts)) == plain(parts.conjugate())
