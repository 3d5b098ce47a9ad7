"""Plain values: those that are immutable, and equal only to values of the same types throughout.

The checker skips its guards against mutation and against lookalikes, such as 1.0 for 1, on these.
"""

from collections.abc import Sequence
from itertools import chain
from typing import Any, TypeVar

Kind = TypeVar("Kind", bound=type)

_WHOLE: set[type] = {int, str, bytes, type(None)}  # not bool or float, since True == 1 == 1.0
_WITH_PARTS: set[type] = {tuple, frozenset}
_AT_ONCE = 2000


def plain(kind: Kind) -> Kind:
    """Declare that every instance of a type is plain."""
    _WHOLE.add(kind)
    return kind


def plain_if_its_parts_are(kind: Kind) -> Kind:
    """Declare that an instance is plain if the parts that it iterates over are."""
    _WITH_PARTS.add(kind)
    return kind


def are_plain(values: Sequence[Any]) -> bool:
    """Search breadth first, a whole level at a time, so that the loops run in C."""
    for start in range(0, len(values), _AT_ONCE):
        level = values[start : start + _AT_ONCE]
        while not (kinds := set(map(type, level))) <= _WHOLE:
            if not kinds <= _WHOLE | _WITH_PARTS:
                return False
            if kinds & _WHOLE:
                level = [value for value in level if type(value) in _WITH_PARTS]
            level = list(chain.from_iterable(level))
    return True
