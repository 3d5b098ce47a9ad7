"""Panels as text, drawn with box characters."""

from collections import defaultdict
from collections.abc import Sequence

from holobij._base.memory import require_memory
from holobij.tools.drawing.panels import STYLES, Arrow, Diagram, Panel, TreePanel

_GAP = "   "
_UP, _DOWN, _LEFT, _RIGHT = 1, 2, 4, 8
_BY_DIRECTIONS = " │││─┘┐┤─└┌├─┴┬┼"


class Canvas:
    """A grid of characters, on which lines that meet get the right box character.

    Rows run downwards, and may be negative. Columns start at 0.
    """

    def __init__(self) -> None:
        self._directions: dict[tuple[int, int], int] = defaultdict(int)
        self._letters: dict[tuple[int, int], str] = {}

    def across(self, row: int, left: int, right: int) -> None:
        for column in range(left, right):
            self._directions[row, column] |= _RIGHT
            self._directions[row, column + 1] |= _LEFT

    def down(self, column: int, top: int, bottom: int) -> None:
        for row in range(top, bottom):
            self._directions[row, column] |= _DOWN
            self._directions[row + 1, column] |= _UP

    def write(self, row: int, column: int, text: str) -> None:
        self._letters |= {(row, place): letter for place, letter in enumerate(text, column)}

    def lines(self) -> list[str]:
        signs = {place: _BY_DIRECTIONS[ways] for place, ways in self._directions.items()}
        signs |= self._letters
        rows, columns = zip(*signs, strict=True)
        return [
            "".join(signs.get((row, column), " ") for column in range(max(columns) + 1)).rstrip()
            for row in range(min(rows), max(rows) + 1)
        ]


def as_text(panels: Sequence[Panel]) -> str:
    blocks = list(map(_lines, panels))
    height = max(map(len, blocks), default=0)
    columns = []
    for block in blocks:
        above = (height - 1) // 2 if len(block) == 1 else 0
        width = max(map(len, block))
        columns.append(
            [line.ljust(width) for line in ([""] * above + block + [""] * height)[:height]]
        )
    return "\n".join(_GAP.join(parts).rstrip() for parts in zip(*columns, strict=True))


def _lines(panel: Panel) -> list[str]:
    if isinstance(panel, TreePanel):
        return _tree_lines(panel)
    if isinstance(panel, Diagram):
        return list(panel.lines)
    return [f"─{panel.label}─>" if isinstance(panel, Arrow) else panel]


def _tree_lines(panel: TreePanel) -> list[str]:
    step = 4 + max(map(len, panel.labels.values()), default=0)
    columns = [int(step * x + 0.5) for x in panel.xs]
    depths, children = panel.tree.depths().tolist(), defaultdict(list)
    for node, parent in enumerate(panel.tree.parents().tolist()):
        children[parent].append(columns[node])
    width, height = max(columns) + step, 2 * max(depths) + 2
    require_memory(12 * width * height, "this picture as text")
    grid = [[" "] * width for _ in range(height)]
    for node, (column, depth) in enumerate(zip(columns, depths, strict=True)):
        below = children[node]
        sign = STYLES[panel.points[node]].sign if node in panel.points else "●" if below else "○"
        text = f"{sign} {panel.labels[node]}" if node in panel.labels else sign
        grid[2 * depth][column : column + len(text)] = text
        if node in panel.subtrees or node in panel.contexts:
            grid[2 * depth + 1][column] = "┊" if below else "△"
        elif below:
            row = grid[2 * depth + 1]
            row[below[0] : below[-1]] = "─" * (below[-1] - below[0])
            for place in below:
                row[place] = "┬"
            row[below[0]], row[below[-1]] = "┌", "┐"
            row[column] = "│" if len(below) == 1 else "┼" if column in below else "┴"
    return "\n".join("".join(row).rstrip() for row in grid).rstrip().split("\n")
