"""How the objects of a family are made of constructors, so that rules can match them."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from holobij.classes.row_forms import Rows, Vector

NO_TOKEN = -1


class Shape(NamedTuple):
    """A constructor."""

    name: str
    arguments: tuple[tuple[str, str], ...] = ()  # a type, with "*", "+" or "?" for a list of it
    size: int = 1
    marks: tuple[tuple[str, int], ...] = ()


class Syntax(ABC):
    """An object is its tokens in preorder. Each well-formed run of them is exactly one object."""

    root: str
    shapes: Mapping[int, Shape]  # by token
    types: Mapping[str, Sequence[int]]  # the tokens of each
    end: int = NO_TOKEN  # the token that ends a list, and is no node
    medium: Hashable  # where two syntaxes share this, equal terms are equal Python values

    @abstractmethod
    def tokens(self, value: Any) -> Vector: ...

    @abstractmethod
    def value(self, tokens: Vector) -> Any:
        """The caller gives up the array."""

    def row_tokens(self, rows: Rows, size: int) -> Rows:
        """The tokens of each row, with NO_TOKEN after them. A family with rows needs this."""
        raise NotImplementedError

    def rows(self, tokens: Rows, sizes: Rows, size: int) -> Rows:
        """Undo `row_tokens`, given also the size of the part that each token starts."""
        raise NotImplementedError

    @cached_property
    def used_types(self) -> list[str]:
        """The root, and the types that its objects can contain."""
        found, seen = [self.root], {self.root}
        for name in found:  # the list grows as it is read
            parts = (part for t in self.types[name] for part, _ in self.shapes[t].arguments)
            found += (new := [part for part in dict.fromkeys(parts) if part not in seen])
            seen.update(new)
        return found

    @cached_property
    def used_tokens(self) -> frozenset[int]:
        return frozenset(token for name in self.used_types for token in self.types[name])
