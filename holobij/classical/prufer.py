"""Prüfer's code: remove the least leaf and write its neighbour, until one edge is left."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from heapq import heappop, heappush

from holobij.algebra.bijection import Bijection
from holobij.algebra.classes import FamilyClass
from holobij.classical.codes import Words
from holobij.classical.labelled_trees import LabelledTrees, rooted, tree_with
from holobij.classical.tuples import Blocks, Numbers
from holobij.structure.statistics import by_their_names


def _encode(edges: Blocks) -> Numbers:
    size = len(edges) + 1
    parents = rooted(edges, size)  # n is never the least of two leaves
    children, code = Counter(parents.values()), []
    leaves = [vertex for vertex in range(1, size) if not children[vertex]]
    for _ in range(size - 2):
        code.append(parent := parents[heappop(leaves)])
        children[parent] -= 1
        if not children[parent]:
            heappush(leaves, parent)
    return tuple(code)


def _decode(code: Numbers) -> Blocks:
    size, children, edges = len(code) + 2, Counter(code), []
    leaves = [vertex for vertex in range(1, size) if not children[vertex]]
    for parent in (*code, size):
        edges.append((heappop(leaves), parent))
        children[parent] -= 1
        if not children[parent]:
            heappush(leaves, parent)
    return tree_with(edges)


def absent_labels(code: Numbers) -> int:
    return len(code) + 2 - len(set(code))


def ones_and_one(code: Numbers) -> int:
    return code.count(1) + 1


@dataclass(frozen=True)
class _PruferCodes(Words):
    """Size n: n - 2 entries from 1 to n."""

    name = "PruferCodes"
    least_size = 2
    first_digit = 1
    statistics = by_their_names(absent_labels, ones_and_one)

    def radices(self, size: int) -> Sequence[int]:
        return [size] * (size - 2)


prufer = Bijection(
    FamilyClass(LabelledTrees("LabelledTrees[n >= 2]", least_size=2)),  # one vertex has no code
    FamilyClass(_PruferCodes()),
    _encode,
    _decode,
    name="prufer",
    statistics=[("leaves", "absent_labels"), ("degree_of_one", "ones_and_one")],
)
