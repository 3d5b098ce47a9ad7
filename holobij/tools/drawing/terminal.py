"""Panels as text, drawn with box characters."""

from collections import defaultdict
from collections.abc import Sequence

from holobij._base.memory import require_memory
from holobij.tools.drawing.panels import STYLES, Arrow, Diagram, Panel, TreePanel

_GAP = "   "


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
