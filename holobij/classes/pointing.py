"""The points of one object, held against the count that was declared for them."""

from collections.abc import Sequence
from math import comb
from typing import Any

from holobij._base.bit_source import BitSource
from holobij._base.subsets import Subsets, length_of
from holobij._base.text import brief
from holobij.classes.marks import Marks
from holobij.classes.members import marks_of
from holobij.classes.nodes import Pointing
from holobij.classes.objects import ClassDefectError, no_object
from holobij.classes.points import Index, Points
from holobij.classes.unlisted_points import Counted, Several


def point_count(node: Pointing, size: int, marks: Marks) -> int:
    """How many points an object with this size and these marks has, by the declared count."""
    if isinstance(node.points, Several):
        return comb(_count_by(node.points.single, node, size, marks), node.points.places)
    return _count_by(node.points, node, size, marks)


def verified_points(
    node: Pointing, value: Any, size: int, *, wants_all: bool = False
) -> Sequence[Any] | Subsets:
    """The points of an object of the base class. `length_of` says how many they are.

    A sequence that makes its points on demand is searched for repeats only if all are wanted.
    """
    rule = node.points.single if isinstance(node.points, Several) else node.points
    points = rule.on(value, size)
    if not isinstance(rule, Index | Counted):  # those are ranges of the right length
        is_listed = isinstance(points, list | tuple) or (wants_all and type(points) is not range)
        if is_listed and not rule.has_rows and len(set(points)) < len(points):
            raise ClassDefectError(f"{node} repeats a point on {brief(value)}", value, "duplicates")
        if rule.count is not None:
            marks = marks_of(node.base, value) if rule.count_marks else {}
            if length_of(points) != (declared := _count_by(rule, node, size, marks)):
                raise miscount(node, value, length_of(points), declared)
    return Subsets(points, node.points.places) if isinstance(node.points, Several) else points


def with_uniform_point(node: Pointing, value: Any, size: int, bits: BitSource) -> Any:
    if not (total := length_of(points := verified_points(node, value, size))):
        raise no_object(node, size, {})
    return node.points.join(value, points[bits.below(total)], size)


def _count_by(rule: Points, node: Pointing, size: int, marks: Marks) -> int:
    if isinstance(rule, Index):  # this avoids the fractions
        return rule.bound(size)
    count = rule.formula_at(size, marks)
    if count != int(count) or count < 0:
        raise ClassDefectError(f"count= of {node} gives {count} points at size {size}")
    return int(count)


def miscount(node: Pointing, value: Any, listed: int, declared: int) -> ClassDefectError:
    return ClassDefectError(
        f"{node} lists {listed} points on {brief(value)}, but its count= says {declared}", value
    )
