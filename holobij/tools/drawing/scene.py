"""Panels placed on a plane, as shapes."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise, starmap
from unicodedata import east_asian_width

from holobij.tools.drawing.panels import STYLES, Arrow, Diagram, Panel, TreePanel
from holobij.tools.drawing.shapes import (
    BLACK,
    DOT,
    FONT,
    LETTER,
    WHITE,
    Circle,
    Label,
    Line,
    Polygon,
    Shape,
    Text,
    moved,
)

STEP, LEVEL, MARGIN = 22, 26, 14  # between neighbours, between depths, and around a panel
_STUB = 7  # with labels, edges cross the line of text upright, and slant only between two lines
_MARK, _HEAD, _HALF_BASE = 6, 6, 12  # of a point, of an arrow, and of a subtree's triangle


@dataclass
class Scene:
    shapes: list[Shape] = field(default_factory=list)
    width: float = 0
    height: float = 0

    def add_row(self, panels: Sequence[Panel]) -> None:
        """Trees hang from the top of the row, and the rest is centred on it."""
        heights = list(map(_height, panels))
        top, x = self.height + MARGIN + FONT / 2, 0.0
        middle = top + max(heights, default=0) / 2
        for panel in panels:
            if isinstance(panel, TreePanel):
                x += self._add_tree(panel, x + MARGIN, top if _height(panel) else middle)
            elif isinstance(panel, Diagram):
                corner = x + MARGIN, middle - panel.height / 2
                self.shapes += [moved(shape, *corner) for shape in panel.shapes]
                x += panel.width
            elif isinstance(panel, Arrow):
                x += self._add_arrow(panel.label, x + MARGIN, middle)
            else:
                self.shapes.append(Text((x + MARGIN, middle), panel))
                x += _width(panel)
            x += 2 * MARGIN
        self.width, self.height = max(self.width, x), top + max(heights, default=0) + MARGIN

    def _add_tree(self, panel: TreePanel, left: float, top: float) -> float:
        longest = max(map(_width, panel.labels.values()), default=0)
        step = STEP + longest
        places = [
            (left + step * x, top + _level(panel) * y)
            for x, y in zip(panel.xs, panel.tree.depths().tolist(), strict=True)
        ]
        parents = panel.tree.parents().tolist()
        for node, (x, y) in enumerate(places[1:], 1):
            x0, y0 = places[parents[node]]
            if parents[node] in panel.contexts:
                self._add_triangle(x0, y0)
                self.shapes.append(Line((x0, y0 + LEVEL), (x, y)))
                continue
            bends = [(x0, y0 + _STUB), (x, y - _STUB)] if panel.labels else []
            self.shapes += starmap(Line, pairwise([(x0, y0), *bends, (x, y)]))
        for node in panel.subtrees:
            self._add_triangle(*places[node])
        for node, (x, y) in enumerate(places):
            style = STYLES.get(panel.points.get(node, ""))
            if style and style.corners:
                corners = [(x + _MARK * dx, y + _MARK * dy) for dx, dy in style.corners]
                self.shapes.append(Polygon(corners, style.color))
            else:
                self.shapes += [Circle((x, y), _MARK + 1, WHITE)] if style else []
                fill = BLACK if panel.tree.arities[node] else WHITE
                self.shapes.append(Circle((x, y), DOT, fill))
            if node in panel.labels:
                self.shapes.append(Text((x + _MARK + 3, y), Label(panel.labels[node])))
        return step * max(panel.xs) + longest

    def _add_triangle(self, x: float, y: float) -> None:
        corners = [(x, y), (x - _HALF_BASE, y + LEVEL), (x + _HALF_BASE, y + LEVEL), (x, y)]
        self.shapes += starmap(Line, pairwise(corners))

    def _add_arrow(self, label: str, left: float, y: float) -> float:
        length = max(2 * STEP, LETTER * len(label) + _HEAD)
        tip = left + length
        self.shapes += [
            Line((left, y), (tip - _HEAD, y)),
            Polygon([(tip, y), (tip - _HEAD, y - _HEAD / 2), (tip - _HEAD, y + _HEAD / 2)], BLACK),
            Text((left + (length - _HEAD - LETTER * len(label)) / 2, y - 0.8 * FONT), label),
        ]
        return length


def _height(panel: Panel) -> float:
    if not isinstance(panel, TreePanel):
        return panel.height if isinstance(panel, Diagram) else 0
    return _level(panel) * panel.tree.height() + (LEVEL if panel.subtrees else 0)


def _level(panel: TreePanel) -> float:
    return LEVEL + 2 * _STUB if panel.labels else LEVEL


def _width(text: str) -> float:
    return LETTER * sum(1 + (east_asian_width(sign) in "WF") for sign in text)
