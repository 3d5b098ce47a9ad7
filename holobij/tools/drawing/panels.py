"""What a picture is made of: rows of trees, diagrams, texts and arrows."""

import unicodedata
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, TypeAlias

from holobij.pickling import stored_by_fields
from holobij.tools.drawing.shapes import Shape
from holobij.trees.tree import Tree


class Style(NamedTuple):
    """A point differs from the others in shape too, for print and for colour-blind readers."""

    color: str
    corners: tuple[tuple[float, float], ...]  # of a polygon, or none for a ring
    sign: str


STYLES = {
    "red": Style("d62728", ((-0.85, -0.85), (0.85, -0.85), (0.85, 0.85), (-0.85, 0.85)), "■"),
    "blue": Style("1f66d0", ((0, -1.15), (1.1, 0.8), (-1.1, 0.8)), "▲"),
    "green": Style("1a9850", ((0, -1.2), (1.2, 0), (0, 1.2), (-1.2, 0)), "◆"),
    "point": Style("000000", (), "◉"),
}


@stored_by_fields("tree panel")
@dataclass(frozen=True)
class TreePanel:
    tree: Tree
    points: Mapping[int, str] = field(default_factory=dict)  # the style of each
    labels: Mapping[int, str] = field(default_factory=dict)
    subtrees: Collection[int] = ()  # leaves that stand for any tree
    contexts: Collection[int] = ()  # nodes that stand for any tree above their one child

    @cached_property
    def xs(self) -> list[float]:
        return tidy_positions(self.tree)


@stored_by_fields("diagram")
class Diagram(NamedTuple):
    """An object that is laid out already, with its top left corner at (0, 0), and as text."""

    shapes: Sequence[Shape]
    width: float
    height: float
    lines: Sequence[str]


@stored_by_fields("arrow")
class Arrow(NamedTuple):
    label: str


Panel: TypeAlias = TreePanel | Diagram | Arrow | str


def printable(text: object) -> str:
    """One line with no control character, which XML, TeX and terminals would each act on."""
    return "".join(" " if unicodedata.category(c) in ("Cc", "Cs", "Cn") else c for c in str(text))


@dataclass
class _Contour:
    """A subtree's left or right contour, deepest level first. `shift` is added to each x."""

    levels: list[float]
    shift: float = 0

    def at(self, depth: int) -> float:
        return self.levels[-1 - depth] + self.shift

    def over(self, behind: "_Contour") -> "_Contour":
        """This contour, continued by a deeper one, in time proportional to the shorter."""
        if len(self.levels) >= len(behind.levels):
            return self
        behind.levels[-len(self.levels) :] = [x + self.shift - behind.shift for x in self.levels]
        return behind


def tidy_positions(tree: Tree) -> list[float]:
    """Each node's x, from 0, by Reingold and Tilford's algorithm.

    Nodes on a level are at least 1 apart, and a parent is centred over its children.
    """
    offsets = [0.0] * len(tree)  # relative to the parent
    finished: list[tuple[int, _Contour, _Contour]] = []
    for node, arity in reversed(list(enumerate(tree.arities.tolist()))):
        children = [finished.pop() for _ in range(arity)]
        _, left, right = children[0] if children else (node, _Contour([]), _Contour([]))
        for child, own_left, own_right in children[1:]:
            shared = range(min(len(right.levels), len(own_left.levels)))
            offsets[child] = 1 + max(right.at(depth) - own_left.at(depth) for depth in shared)
            own_left.shift += offsets[child]
            own_right.shift += offsets[child]
            left, right = left.over(own_left), own_right.over(right)
        middle = offsets[children[-1][0]] / 2 if children else 0
        for child, _, _ in children:
            offsets[child] -= middle
        for contour in (left, right):
            contour.shift -= middle
            contour.levels.append(-contour.shift)
        finished.append((node, left, right))
    for node, parent in enumerate(tree.parents().tolist()):
        offsets[node] += offsets[parent] if node else 0
    leftmost = min(offsets)
    return [x - leftmost for x in offsets]
