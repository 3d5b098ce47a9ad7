"""Tidy positions for the nodes of a tree, in the manner of Reingold and Tilford."""

from dataclasses import dataclass

from holobij.trees.tree import Tree


@dataclass
class _Outline:
    """One side of a subtree, deepest level first. Add `shift` for positions against its root."""

    levels: list[float]
    shift: float = 0

    def at(self, depth: int) -> float:
        return self.levels[-1 - depth] + self.shift

    def over(self, behind: "_Outline") -> "_Outline":
        """This outline, continued by a deeper one, at a cost of the shallower's height."""
        if len(self.levels) >= len(behind.levels):
            return self
        behind.levels[-len(self.levels) :] = [x + self.shift - behind.shift for x in self.levels]
        return behind


def tidy_positions(tree: Tree) -> list[float]:
    """Return each node's x, from 0. Nodes on a level are at least 1 apart, and parents centred."""
    offsets = [0.0] * len(tree)  # against the parent
    finished: list[tuple[int, _Outline, _Outline]] = []
    for node, arity in reversed(list(enumerate(tree.arities.tolist()))):
        children = [finished.pop() for _ in range(arity)]
        _, left, right = children[0] if children else (node, _Outline([]), _Outline([]))
        for child, own_left, own_right in children[1:]:
            shared = range(min(len(right.levels), len(own_left.levels)))
            offsets[child] = 1 + max(right.at(depth) - own_left.at(depth) for depth in shared)
            own_left.shift += offsets[child]
            own_right.shift += offsets[child]
            left, right = left.over(own_left), own_right.over(right)
        middle = offsets[children[-1][0]] / 2 if children else 0
        for child, _, _ in children:
            offsets[child] -= middle
        for outline in (left, right):
            outline.shift -= middle
            outline.levels.append(-outline.shift)
        finished.append((node, left, right))
    for node, parent in enumerate(tree.parents().tolist()):
        offsets[node] += offsets[parent] if node else 0
    leftmost = min(offsets)
    return [x - leftmost for x in offsets]
