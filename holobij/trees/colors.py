"""Trees with a colored point."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from holobij.support.plain import plain_if_its_parts_are
from holobij.trees.tree import Tree

COLORS = ("blue", "red", "green")  # in the order of the kernels' codes


@plain_if_its_parts_are
@dataclass(frozen=True, slots=True)
class ColorPointed:
    """A tree with a red or a blue point on a leaf, or a green point on a unary node."""

    tree: Tree
    point: int
    color: str

    @classmethod
    def _from_code(cls, tree: Tree, code: int) -> "ColorPointed":
        return cls(tree, code >> 2, COLORS[code & 3])

    def _code(self) -> int:
        return int(self.point) << 2 | COLORS.index(self.color)

    def __iter__(self) -> Iterator[Any]:
        return iter((self.tree, self.point, self.color))

    def __repr__(self) -> str:
        return f"ColorPointed({self.tree!r}, {self.point!r}, {self.color!r})".replace("'", '"')

    def _repr_svg_(self) -> str | None:
        from holobij.drawing import notebook_svg

        return notebook_svg(self)
