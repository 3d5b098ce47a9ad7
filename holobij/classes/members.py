"""Questions about one value: whether it is in a class, and its size and marks there."""

from functools import partial
from typing import Any

from holobij._base.arguments import is_hashable, is_index
from holobij._base.text import brief
from holobij.classes.abilities import fast_operations
from holobij.classes.family import Family
from holobij.classes.marks import Marks
from holobij.classes.nodes import Filter, Marked, Node, OnOneClass, Pointing, Product, Shifted, Sum
from holobij.classes.objects import Case, ClassDefectError, NotInClassError


def size_of(node: Node, value: Any) -> int:
    """The size of an object."""
    if isinstance(node, Family):
        return node.size(value)
    size = 0
    for part, piece in _pieces(node, value):
        if isinstance(part, Family):
            size += part.size(piece)
        elif isinstance(part, Shifted):
            size += part.factor.degree
    return size


def marks_of(node: Node, value: Any) -> Marks:
    """The value of each mark of the class, on one of its objects."""
    if isinstance(node, Marked) and not node.base.marks:  # the usual case, in half the time
        return _own_marks(node, value)
    marks = dict.fromkeys(node.marks, 0)
    pieces = [(node, value)]
    for node, value in pieces:  # not `_pieces`, which tests the shape and visits unmarked parts
        if not node.marks:
            continue
        if isinstance(node, Product):
            pieces += (node.right, value[1]), (node.left, value[0])
        elif isinstance(node, Sum):
            pieces.append((node.terms[value.name], value.value))
        elif isinstance(node, Pointing):
            pieces.append((node.base, node.points.value_of(value)))
        else:
            for mark, found in _own_marks(node, value).items():
                if mark in marks:
                    marks[mark] += found
            if isinstance(node, OnOneClass):
                pieces.append((node.base, value))
    return marks


def require(node: Node, value: Any, *, thorough: bool) -> None:
    """Raise NotInClassError if `value` is not in the class. Unless `thorough`, skip slow tests."""
    if isinstance(node, Family):
        (node.require if thorough else node.screen)(value)
        return
    # From the inside out, so that a user's function sees only objects of the class it is for.
    for part, piece in reversed(_pieces(node, value)):
        if isinstance(part, Family):
            (part.require if thorough else part.screen)(piece)
        elif isinstance(part, Pointing):
            is_due = thorough or fast_operations(part.base).size
            part.points.require(piece, partial(size_of, part.base) if is_due else None)
        elif isinstance(part, Filter) and not part.predicate(piece):
            raise NotInClassError(f"{brief(piece)} is in {part.base}, but not in {part}")


def contains(node: Node, value: Any) -> bool:
    try:
        require(node, value, thorough=True)
    except NotInClassError:
        return False
    return True


def _pieces(node: Node, value: Any) -> list[tuple[Node, Any]]:
    """Take a value apart: each node on the way down with its piece, and the right factor first."""
    pieces = [(node, value)]
    for node, value in pieces:  # the list grows as it is read
        if isinstance(node, Family):
            continue
        if isinstance(node, Sum):
            pieces.append((_term_of(node, value), value.value))
        elif isinstance(node, Product):
            if not isinstance(value, tuple) or len(value) != 2:
                raise NotInClassError(f"{brief(value)} is not a pair")
            pieces += (node.right, value[1]), (node.left, value[0])
        elif isinstance(node, Pointing):
            pieces.append((node.base, node.points.value_of(value)))
        else:
            pieces.append((node.base, value))
    return pieces


def _term_of(node: Sum, value: Any) -> Node:
    if isinstance(value, Case) and is_hashable(value.name) and value.name in node.terms:
        return node.terms[value.name]
    names = ", ".join(map(repr, node.terms))
    raise NotInClassError(f"{brief(value)} is not a Case with one of the names {names}")


def _own_marks(node: Node, value: Any) -> Marks:
    """What one node adds to the marks of its parts."""
    if isinstance(node, Marked):
        marks = {}
        for mark, statistic in node.statistics.items():
            if not (is_index(found := statistic(value)) or isinstance(found, bool)) or found < 0:
                raise ClassDefectError(
                    f"the mark {mark} of {brief(value)} is {brief(found)}, but a mark is an "
                    "integer from 0 up",
                    value,
                )
            marks[mark] = int(found)
        return marks
    if isinstance(node, Family):
        return node.marks_of(value)
    return node.factor.powers if isinstance(node, Shifted) else {}
