"""The catalog against Sage's own maps. It needs passagemath-combinat, -graphs and -modules."""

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
