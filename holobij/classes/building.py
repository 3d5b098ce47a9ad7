"""Making nodes from what a user passes in, with errors that name the argument."""

import inspect
from collections.abc import Callable, Mapping
from typing import Any

from holobij._base.arguments import function, natural
from holobij._base.text import brief
from holobij.classes.at_constructors import points_at
from holobij.classes.family import SpecifiedFamily
from holobij.classes.marks import Marks, checked_mark_name
from holobij.classes.nodes import Atom, Marked, Node, Pointing, Product, Shifted
from holobij.classes.pointing import Counted, Several
from holobij.classes.points import Index, Listed
from holobij.classes.walking import bottom_up

MAX_PLACES = 100
# Any keyword is taken for a mark, also these, which other calls have.
_HINTS = {"seed": "; a seed is given as rng=", "count": "; sample draws one object"}


def times(left: Node, right: Node) -> Node:
    """An atom adds no pair around an object. It shifts the other factor."""
    if not isinstance(left, Atom):
        return times(right, left) if isinstance(right, Atom) else Product(left, right)
    if isinstance(right, Atom):
        return left.times(right)
    if isinstance(right, Shifted):
        return Shifted(right.base, left.times(right.factor))
    return Shifted(right, left)


def pointed(base: Node, at: Any, count: Callable[..., Any] | None) -> Pointing:
    if isinstance(base, SpecifiedFamily) and at is not None and not callable(at):
        if count is not None:
            raise ValueError("the points at a constructor are counted for you: leave out count=")
        return Pointing(base, points_at(base, at))
    count_marks = () if count is None else _marks_taken(function(count, "count"), base.marks)
    if isinstance(at, str):
        raise TypeError(
            f"at={brief(at)} needs a class of trees or a type of a grammar, and {base} is neither: "
            "give a function, or for several points on one object, places="
        )
    if at is not None:
        return Pointing(base, Listed(function(at, "at"), count, count_marks))
    return Pointing(base, Index() if count is None else Counted(base, count, count_marks))


def at_places(node: Pointing, places: int | None) -> Pointing:
    if places is None:
        return node
    if natural(places, "places", minimum=1) > MAX_PLACES:
        raise ValueError(f"a class can be pointed at up to {MAX_PLACES} places")
    return Pointing(node.base, Several(node.points, int(places)))


def marked(base: Node, statistics: Mapping[str, Callable[[Any], int]]) -> Marked:
    for mark in statistics:
        if checked_mark_name(mark) in base.marks:
            raise ValueError(f"{base} has a mark {mark!r} already")
    return Marked(base, dict(statistics))


def checked_marks(node: Node, marks: Marks) -> Marks:
    """Return the marks that a user asks for, if the class has them."""
    for mark in marks:
        if mark not in node.marks:
            known = ", ".join(node.marks) or "none"
            raise ValueError(
                f"{node} has no mark {mark!r}; its marks: {known}{_HINTS.get(mark, '')}"
            )
    return {mark: natural(value, mark) for mark, value in marks.items()}


@bottom_up()
def factor_count(node: Node) -> int:
    """The factors of a product, those of inner products included."""
    if isinstance(node, Product):
        return factor_count(node.left) + factor_count(node.right)
    return factor_count(node.base) if isinstance(node, Shifted) else 1


def _marks_taken(formula: Callable[..., Any], marks: tuple[str, ...]) -> tuple[str, ...]:
    """The marks that a formula takes after the size: by name, or else in the class's order."""
    parameters = list(inspect.signature(formula).parameters.values())[1:]
    names = tuple(p.name for p in parameters if p.default is p.empty or p.name in marks)
    if set(names) <= set(marks):
        return names
    if len(names) == len(marks):
        return marks
    raise ValueError(
        f"count= takes {', '.join(names)} after the size, "
        f"but the marks of the class are: {', '.join(marks) or 'none'}"
    )
