"""Trees with a colored point."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from holobij._base.plain import plain_if_its_parts_are
from holobij._base.text import Pictured
from holobij.pickling import public
from holobij.trees.tree import Tree

COLORS = ("blue", "red", "green")  # in the order of the kernels' codes


@public
@plain_if_its_parts_are
@dataclass(frozen=True, slots=True)
class ColorPointed(Pictured):
    """A tree with a red or a blue point on a leaf, or a green point on a unary node.

    Parameters
    ----------
    tree : Tree
        A tree whose nodes have up to two children.
    point : int
        The preorder index of the node.
    color : {"red", "blue", "green"}
        The color of the point.

    Examples
    --------
    >>> import holobij as hb
    >>> hb.ColorPointed(hb.Tree("10"), 0, "green") in hb.G.codomain
    True
    """

    tree: Tree
    point: int
    color: str

    def __iter__(self) -> Iterator[Any]:
        return iter((self.tree, self.point, self.color))

    def __repr__(self) -> str:
        return f"ColorPointed({self.tree!r}, {self.point!r}, {self.color!r})".replace("'", '"')


def color_pointed(tree: Tree, code: int) -> ColorPointed:
    """Read a point as the kernels write it, `node << 2 | color`."""
    return ColorPointed(tree, code >> 2, COLORS[code & 3])


def color_code(pointed: ColorPointed) -> int:
    return int(pointed.point) << 2 | COLORS.index(pointed.color)
