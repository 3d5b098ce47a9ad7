"""The points of one object, held against the count that was declared for them."""

from collections.abc import Sequence
from typing import Any

from holobij.randomness.source import BitSource
from holobij.structure.marks import Marks
from holobij.structure.members import marks_of
from holobij.structure.nodes import Pointing
from holobij.structure.objects import ClassDefectError, no_object
from holobij.structure.points import Index
from holobij.support.text import brief


def point_count(node: Pointing, size: int, marks: Marks) -> int:
    """How many points an object with this size and these marks has, by the declared count."""
    if isinstance(node.points, Index):  # this avoids the fractions
        return node.points.bound(size)
    count = node.points.formula_at(size, marks)
    if count != int(count) or count < 0:
        raise ClassDefectError(f"count= of {node} gives {count} points at size {size}")
    return int(count)


def verified_points(node: Pointing, value: Any, size: int) -> Sequence[Any]:
    """The points of an object of the base class."""
    rule = node.points
    points = rule.on(value, size)
    if type(points) is range:  # as an `Index` gives, which needs no test; a user's come as a list
        return points
    if not rule.has_rows and len(set(points)) < len(points):
        raise ClassDefectError(f"{node} repeats a point on {brief(value)}", value, "duplicates")
    if rule.count is not None:
        marks = marks_of(node.base, value) if rule.count_marks else {}
        if len(points) != (declared := point_count(node, size, marks)):
            raise miscount(node, value, len(points), declared)
    return points


def with_uniform_point(node: Pointing, value: Any, size: int, bits: BitSource) -> Any:
    if not (points := verified_points(node, value, size)):
        raise no_object(node, size, {})
    return node.points.join(value, points[bits.below(len(points))], size)


def miscount(node: Pointing, value: Any, listed: int, declared: int) -> ClassDefectError:
    return ClassDefectError(
        f"{node} lists {listed} points on {brief(value)}, but its count= says {declared}", value
    )
