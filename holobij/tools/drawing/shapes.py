"""The few shapes that SVG and TikZ both draw. y runs downwards."""

from typing import Any, NamedTuple, TypeAlias

from holobij.pickling import stored_by_fields

Point: TypeAlias = tuple[float, float]
LETTER, FONT = 7.3, 12  # the width and the height of a monospaced letter
DOT = 3.2
BLACK, WHITE = "000000", "ffffff"


@stored_by_fields("label")
class Label(str):
    """A text that names something, and so may be set as mathematics. A message is not one."""

    __slots__ = ()


@stored_by_fields("line")
class Line(NamedTuple):
    start: Point
    end: Point


@stored_by_fields("curve")
class Curve(NamedTuple):
    points: list[Point]
    is_faint: bool = False  # as the grid under a diagram is


@stored_by_fields("circle")
class Circle(NamedTuple):
    centre: Point
    radius: float
    fill: str


@stored_by_fields("polygon")
class Polygon(NamedTuple):
    corners: list[Point]
    fill: str


@stored_by_fields("text")
class Text(NamedTuple):
    start: Point  # the left end, at half the height
    text: str


@stored_by_fields("number")
class Number(NamedTuple):
    centre: Point
    value: int


Shape: TypeAlias = Line | Curve | Circle | Polygon | Text | Number


def moved(shape: Shape, right: float, down: float) -> Shape:
    """The same shape elsewhere. A field that is a tuple is a point, and a list has points."""

    def move(field: Any) -> Any:
        if isinstance(field, list):
            return list(map(move, field))
        return (field[0] + right, field[1] + down) if isinstance(field, tuple) else field

    return type(shape)(*map(move, shape))
