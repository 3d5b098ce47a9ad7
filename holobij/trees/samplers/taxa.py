"""Random trees whose leaves carry given names, in a uniform order."""

from collections.abc import Iterable, Iterator
from typing import Any, TypeAlias

import numpy as np

from holobij._base.arguments import is_index, natural, ordered
from holobij._base.bit_source import BitSource, run_drawing
from holobij._base.memory import require_memory
from holobij._base.text import brief
from holobij.kernels.brackets import shuffle
from holobij.trees.newick_trees import LabelledTree
from holobij.trees.samplers.tree_sampler import TreeSampler
from holobij.trees.tree import word_of

Taxa: TypeAlias = Iterable[str | int]
Names: TypeAlias = tuple[str, ...]

_TREE_BYTES, _NODE_BYTES = 400, 17  # of a `LabelledTree`, whose names are shared


def taxon_names(taxa: Taxa) -> Names:
    """Return the taxa as text, if each can name one leaf."""
    if isinstance(taxa, str | bytes | bytearray):
        raise TypeError(f"taxa must be a list of names, not the one text {brief(taxa)}")
    if isinstance(taxa, set | frozenset):
        raise TypeError(
            "taxa must not be a set, which has no order, so that a seed would not fix the tree: "
            "pass sorted(taxa)"
        )
    names: dict[str, None] = {}
    for name in map(_name, ordered(taxa, "taxa")):
        if name in names:
            raise ValueError(f"the taxon {brief(name)} comes twice")
        names[name] = None
    if not names:
        raise ValueError("taxa must have at least one name")
    return tuple(names)


def _name(taxon: Any) -> str:
    if not (isinstance(taxon, str) or is_index(taxon)):
        raise TypeError(f"a taxon must be a str or an integer, not {brief(taxon)}")
    # A label from `read_newick` stays as it is, since it knows whether it had quotes.
    name = taxon if isinstance(taxon, str) and not isinstance(taxon, np.str_) else str(taxon)
    if not name.strip():
        raise ValueError(f"a taxon needs a name, and {brief(name)} is empty")
    if name.splitlines() != [name]:
        raise ValueError(f"the taxon {brief(name)} has a line break, which Newick's readers lose")
    return name


def binary_size_on(names: Names, size: int | None, internal: int | None) -> int:
    """Return the nodes of a binary tree on these taxa. A size that is given must agree."""
    leaves = len(names)
    for given, argument, kind, needed in [
        (size, "the size", "nodes", 2 * leaves - 1),
        (internal, "internal", "internal nodes", leaves - 1),
    ]:
        if given is not None and natural(given, argument) != needed:
            raise ValueError(
                f"a binary tree on {leaves:,} taxa has {needed:,} {kind}, not {brief(given)}: "
                "leave the size out"
            )
    return 2 * leaves - 1


def trees_on(
    names: Names, shapes: TreeSampler, count: int, bits: BitSource
) -> Iterator[LabelledTree]:
    """Draw each shape and then its order, so that no tree depends on how many follow."""
    by_number, ends = np.array(names, object), np.array([0, len(names)], np.int64)
    for _ in range(count):
        shape, order = shapes.tree(bits), np.arange(len(names), dtype=np.int32)
        run_drawing(bits, shuffle, order, ends, work=len(order))
        labels = np.full(len(shape), None)
        labels[word_of(shape) == 0] = by_number[order]
        yield LabelledTree(shape, labels.tolist())


def list_on(names: Names, shapes: TreeSampler, count: int, bits: BitSource) -> list[LabelledTree]:
    """The trees of `trees_on`, if they fit in memory together."""
    count = natural(count, "count")
    require_memory(
        count * (_TREE_BYTES + _NODE_BYTES * shapes.largest),
        f"keeping {brief(count)} trees on {len(names):,} taxa",
    )
    return list(trees_on(names, shapes, count, bits))
