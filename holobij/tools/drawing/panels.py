"""What a picture is made of: rows of trees, diagrams, texts and arrows."""

import unicodedata
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, TypeAlias

from holobij.pickling import stored_by_fields
from holobij.tools.drawing.layout import tidy_positions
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
