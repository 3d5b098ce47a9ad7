"""The pointed object. It lives this low because both trees and classes make it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Generic

from typing_extensions import TypeVar

from holobij.support.display import Pictured
from holobij.support.plain import plain_if_its_parts_are

Value = TypeVar("Value", covariant=True, default=Any)


@plain_if_its_parts_are
@dataclass(frozen=True, slots=True)
class Pointed(Pictured, Generic[Value]):
    """An object with one of its points singled out."""

    value: Value
    point: Any

    def __iter__(self) -> Iterator[Any]:
        return iter((self.value, self.point))

    def __repr__(self) -> str:
        return f"Pointed({self.value!r}, {self.point!r})"
