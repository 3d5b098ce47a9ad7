"""Questions about one value: whether it is in a class, and its size and marks there."""

from functools import partial
from typing import Any

from holobij.structure.abilities import quick
from holobij.structure.family import Family
from holobij.structure.marks import Marks
from holobij.structure.nodes import Filter, Marked, Node, Pointing, Product, Shifted, Sum
from holobij.structure.objects import Case, ClassDefectError, NotInClassError
from holobij.support.arguments import is_hashable, is_index
from holobij.support.text import brief


def size_of(node: Node, value: Any) -> int:
    """The size of an object."""
    size = 0
    for part, piece in _pieces(node, value):
        if isinstance(part, Family):
            size += part.size(piece)
        elif isinstance(part, Shifted):
            size += part.factor.degree
    return size


def marks_of(node: Node, value: Any) -> Marks:
    """The value of each mark of the class, on one of its objects."""
    marks = dict.fromkeys(node.marks, 0)
    for part, piece in _pieces(node, value) if marks else ():
        if isinstance(part, Marked):
            for mark, statistic in part.statistics.items():
                marks[mark] += _checked_mark(mark, statistic(piece), piece)
        elif part.marks and isinstance(part, Family | Shifted):
            own = part.marks_of(piece) if isinstance(part, Family) else part.factor.powers
            for mark, found in own.items():
                marks[mark] += found
    return marks


def require(node: Node, value: Any, *, thorough: bool) -> None:
    """Raise NotInClassError if `value` is not in the class. Unless `thorough`, skip slow tests."""
    # From the inside out, so that a user's function sees only objects of the class it is for.
    for part, piece in reversed(_pieces(node, value)):
        if isinstance(part, Family):
            (part.require if thorough else part.screen)(piece)
        elif isinstance(part, Pointing):
            is_due = thorough or quick(part.base).size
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


def _checked_mark(mark: str, found: Any, value: Any) -> int:
    if not (is_index(found) or isinstance(found, bool)) or found < 0:
        raise ClassDefectError(
            f"the mark {mark} of {brief(value)} is {brief(found)}, but a mark is an integer "
            "from 0 up",
            value,
        )
    return int(found)
