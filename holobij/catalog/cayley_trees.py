"""Trees on the vertices 1 to n, with no root, and Prüfer's code.

A tree is an increasing tuple of edges (i, j) with i < j. Its code removes the least leaf and writes
its neighbour, until one edge is left.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import chain

from holobij.bijections.bijection import Bijection
from holobij.catalog.remaining import Remaining
from holobij.catalog.tuples import Blocks, Codes, MixedRadixFamily, Numbers, are_blocks, increases
from holobij.classes.combinatorial_class import FamilyClass
from holobij.classes.statistics import by_their_names


def rooted(edges: Blocks, root: int) -> dict[int, int]:
    """The parent of each vertex that the root reaches, in preorder. The root's own is 0."""
    neighbours: list[list[int]] = [[] for _ in range(len(edges) + 2)]
    for i, j in reversed(edges):
        neighbours[i].append(j)
        neighbours[j].append(i)
    parents: dict[int, int] = {}
    pending = [(root, 0)]
    while pending:
        vertex, parent = pending.pop()
        if vertex not in parents:
            parents[vertex] = parent
            pending += [(other, vertex) for other in neighbours[vertex] if other != parent]
    return parents


def tree_with(edges: Sequence[tuple[int, int]]) -> Blocks:
    """Put edges in their standard order."""
    return tuple(sorted([(i, j) if i < j else (j, i) for i, j in edges]))


def leaves(edges: Blocks) -> int:
    return list(Counter(chain(*edges)).values()).count(1)


def largest_degree(edges: Blocks) -> int:
    return max(Counter(chain(*edges)).values(), default=0)


def degree_of_one(edges: Blocks) -> int:
    return sum(i == 1 for i, _ in edges)


def height(edges: Blocks) -> int:
    """The largest distance from vertex 1."""
    return max(_depths(edges, 1).values())


def diameter(edges: Blocks) -> int:
    depths = _depths(edges, 1)
    return max(_depths(edges, max(depths, key=depths.__getitem__)).values())


def descents(edges: Blocks) -> int:
    """With 1 as the root, the vertices that are smaller than their parents."""
    return sum(vertex < parent for vertex, parent in rooted(edges, 1).items())


def inversions(edges: Blocks) -> int:
    """With 1 as the root, the pairs of a vertex and a smaller one among its descendants."""
    unseen, path, total = Remaining(len(edges) + 1), [(0, 0)], 0
    for vertex, parent in [*rooted(edges, 1).items(), (0, 0)]:
        while path[-1][0] != parent:  # the smaller ones taken since are its descendants
            done, smaller = path.pop()
            total += smaller - unseen.below(done)
        path.append((vertex, vertex and unseen.take(vertex)))
    return total


def _depths(edges: Blocks, root: int) -> dict[int, int]:
    depths: dict[int, int] = {}
    for vertex, parent in rooted(edges, root).items():
        depths[vertex] = depths.get(parent, -1) + 1
    return depths


@dataclass(frozen=True)
class LabelledTrees(MixedRadixFamily[Blocks]):
    """The digits are those of Eğecioğlu and Remmel, so that ranks do not rest on Prüfer's code.

    They are a function from 2, ..., n - 1 to the vertices, which gives each its parent. Its cycles,
    each led by its largest vertex and in increasing order of those, are opened into the path from
    1 to the root n.
    """

    name: str
    least_size: int = 1

    statistics = by_their_names(
        leaves, largest_degree, degree_of_one, height, diameter, descents, inversions
    )

    def size(self, value: Blocks) -> int:
        return len(value) + 1

    def fault(self, value: object) -> str | None:
        if not (are_blocks(value) and all(len(edge) == 2 for edge in value)):
            return "it is not a tuple of edges, each a pair of integers"
        if not all(0 < i < j <= len(value) + 1 for i, j in value):
            return f"each edge (i, j) needs 1 <= i < j <= {len(value) + 1}"
        if not increases(value):
            return "its edges must increase"
        if self.size(value) < self.least_size:
            return "it needs an edge"
        return None if len(rooted(value, 1)) > len(value) else "it is not connected"

    def radices(self, size: int) -> Sequence[int]:
        return [size] * (size - 2)

    def encode(self, value: Blocks) -> Sequence[int]:
        size = len(value) + 1
        parents = rooted(value, size)
        vertex, leader = parents[1], 0
        while 0 < vertex < size:
            leader, following = max(leader, vertex), parents[vertex]
            if following > leader:
                parents[vertex] = leader
            vertex = following
        return [parents[vertex] - 1 for vertex in range(2, size)]

    def decode(self, digits: Sequence[int], size: int) -> Blocks:
        parents = [0, 0, *(digit + 1 for digit in digits), 0]
        last = 1
        for cycle in sorted(_cycles(parents), key=max):
            leader = max(cycle)
            parents[last], last = leader, cycle[cycle.index(leader) - 1]
        parents[last] = size
        return tree_with([(vertex, parents[vertex]) for vertex in range(1, size)])


def _cycles(parents: list[int]) -> list[list[int]]:
    """Follow the parents from each vertex, until the walk meets itself or an earlier one."""
    cycles, is_seen = [], [not parent for parent in parents]
    for vertex in range(len(parents)):
        walk = []
        while not is_seen[vertex]:
            walk.append(vertex)
            is_seen[vertex], vertex = True, parents[vertex]
        if vertex in walk:
            cycles.append(walk[walk.index(vertex) :])
    return cycles


labelled_trees = FamilyClass(LabelledTrees("LabelledTrees"))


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
class _PruferCodes(Codes):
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
