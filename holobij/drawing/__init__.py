"""Pictures of trees, bijections, counterexamples and samplers."""

from typing import Any

_LARGEST_IN_A_NOTEBOOK = 300


def notebook_svg(value: Any) -> str | None:
    """What Jupyter shows for a value: a picture of a small tree, and else its usual text."""
    from holobij.drawing.figures import draw, marked_tree

    found = marked_tree(value)
    return draw(value).svg() if found and len(found[0]) <= _LARGEST_IN_A_NOTEBOOK else None
