"""The pointed object. It lives this low because both trees and classes make it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Generic

from typing_extensions import TypeVar

from holobij._base.plain import plain_if_its_parts_are
from holobij._base.text import Pictured
from holobij.pickling import public

Value = TypeVar("Value", covariant=True, default=Any)


@public
@plain_if_its_parts_are
@dataclass(frozen=True, slots=True)
class Pointed(Pictured, Generic[Value]):
    """An object with one of its points singled out. It unpacks as `value, point`.

    Parameters
    ----------
    value : object
        The object.
    point : hashable
        The point. For a tree it is usually a node, given by its preorder index.

    Examples
    --------
    >>> import holobij as hb
    >>> hb.Pointed(hb.Tree("200"), 2) in hb.binary_trees.pointed()
    True
    """

    value: Value
    point: Any

    def __iter__(self) -> Iterator[Any]:
        return iter((self.value, self.point))

    def __repr__(self) -> str:
        return f"Pointed({self.value!r}, {self.point!r})"
