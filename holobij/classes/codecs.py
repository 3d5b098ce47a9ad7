"""Objects as runs of tokens, and back: one object at a time, or a block of rows.

A case is its number, and a pair a 0, each before its parts. A pointed tree is a token of its own,
the point's index in preorder, and the tree. In a block, NO_TOKEN fills the gaps.
"""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, cast

import numpy as np

from holobij.classes.at_constructors import split_at_point
from holobij.classes.compound_rows import ProductRows, rows_of
from holobij.classes.family import SpecifiedFamily
from holobij.classes.nodes import Node, Pointing
from holobij.classes.objects import Case
from holobij.classes.points import PointKind
from holobij.classes.row_forms import ENTRY, Rows, Vector, resized
from holobij.classes.specification.sorts import NO_TOKEN, SIZE, Sort, Weight
from holobij.classes.specification.specification import STOP, Specification
from holobij.kernels.terms import TokenBuffer


class TokenReader:
    """Reads the tokens that rules have written, which know where each part ends."""

    def __init__(self, tokens: Vector, ends: Vector) -> None:
        self._tokens, self._ends, self._place = tokens, ends, 0

    @property
    def next(self) -> int:
        return int(self._tokens[self._place])

    def token(self) -> int:
        token, self._place = self.next, self._place + 1
        return token

    def run(self) -> Vector:
        """Those of one object of a family."""
        start, self._place = self._place, self._ends[self._place]
        return self._tokens[start : self._place].copy()

    def pointed_run(self, family: SpecifiedFamily[Any]) -> tuple[int, Vector]:
        return self.token(), self.run()


class DrawnTokenReader(TokenReader):
    """Reads those that a normal form has written, in which a STOP ends each run."""

    def __init__(self, tokens: Vector) -> None:
        super().__init__(tokens, np.flatnonzero(tokens == STOP))

    @property
    def next(self) -> int:
        return token if (token := super().next) >= 0 else STOP - 1 - token

    def run(self) -> Vector:
        start, stop = self._place, self._ends[np.searchsorted(self._ends, self._place)]
        self._place = stop + 1
        return self._tokens[start:stop].copy()

    def pointed_run(self, family: SpecifiedFamily[Any]) -> tuple[int, Vector]:
        return split_at_point(family, self.run())


class Codec(ABC):
    medium: Hashable  # where two codecs share this, equal terms are equal Python values

    @abstractmethod
    def tokens(self, value: Any) -> list[Any]:
        """Runs, to be joined."""

    @abstractmethod
    def value(self, reader: TokenReader) -> Any: ...

    @abstractmethod
    def row_tokens(self, rows: Rows, size: int) -> Rows: ...

    @abstractmethod
    def rows(self, buffer: TokenBuffer, places: Vector, size: int) -> Rows:
        """The objects that start at these places, which all have this size."""


@dataclass(frozen=True, eq=False)
class Side:
    """A class with its specification, and the codec between its objects and their tokens."""

    node: Node
    specification: Specification
    codec: Codec
    users_function: str = ""  # one that the class rests on, and that its sort knows nothing of

    @property
    def sort(self) -> Sort:
        return self.specification.sort

    @property
    def shift(self) -> Weight:
        return self.specification.shift

    @property
    def degree(self) -> int:
        return self.shift.get(SIZE, 0)

    def tokens(self, value: Any) -> Vector:
        return np.concatenate(self.codec.tokens(value), dtype=np.int32)

    def row_tokens(self, rows: Rows, size: int) -> Rows:
        return self.codec.row_tokens(rows, size - self.degree)

    def rows(self, buffer: TokenBuffer, places: Vector, size: int) -> Rows:
        return self.codec.rows(buffer, places, size - self.degree)


class UnitCodec(Codec):
    medium = ()

    def tokens(self, value: Any) -> list[Any]:
        return [[0]]

    def value(self, reader: TokenReader) -> Any:
        reader.token()
        return ()

    def row_tokens(self, rows: Rows, size: int) -> Rows:
        return np.zeros((len(rows), 1), ENTRY)

    def rows(self, buffer: TokenBuffer, places: Vector, size: int) -> Rows:
        return np.zeros((len(places), 0), ENTRY)


class FamilyCodec(Codec):
    def __init__(self, family: SpecifiedFamily[Any]) -> None:
        self.family, self.medium = family, family.medium

    def tokens(self, value: Any) -> list[Any]:
        return [self.family.tokens(value)]

    def value(self, reader: TokenReader) -> Any:
        return self.family.from_tokens(reader.run())

    def row_tokens(self, rows: Rows, size: int) -> Rows:
        return self.family.row_tokens(rows, size)

    def rows(self, buffer: TokenBuffer, places: Vector, size: int) -> Rows:
        ends = buffer.ends[places]
        window = places[:, None] + np.arange((ends - places).max())
        tokens, sizes = (own.take(window, mode="clip") for own in (buffer.tokens, buffer.sizes))
        tokens[window >= ends[:, None]] = NO_TOKEN
        return self.family.token_rows(tokens, sizes, size)


class SumCodec(Codec):
    """A case of a power of Z has no part."""

    def __init__(self, terms: Mapping[Hashable, Side]) -> None:
        self._names, self._sides = list(terms), list(terms.values())
        self._numbers = {case: number for number, case in enumerate(terms)}
        self._is_bare = [isinstance(side.codec, UnitCodec) for side in self._sides]
        self.medium = frozenset((case, side.codec.medium) for case, side in terms.items())

    def tokens(self, value: Case) -> list[Any]:
        number = self._numbers[value.name]
        inner = [] if self._is_bare[number] else self._sides[number].codec.tokens(value.value)
        return [[number], *inner]

    def value(self, reader: TokenReader) -> Case:
        number = reader.token()
        inner = () if self._is_bare[number] else self._sides[number].codec.value(reader)
        return Case(self._names[number], inner)

    def row_tokens(self, rows: Rows, size: int) -> Rows:
        blocks = [
            (which, self._sides[number].row_tokens(rows[which, 1:], size))
            for number, which in _groups(rows[:, 0])
            if not self._is_bare[number]
        ]
        return np.column_stack([rows[:, 0], _merged(blocks, len(rows), NO_TOKEN)])

    def rows(self, buffer: TokenBuffer, places: Vector, size: int) -> Rows:
        numbers = buffer.tokens[places]
        blocks = [
            (which, self._sides[number].rows(buffer, places[which] + 1, size))
            for number, which in _groups(numbers)
        ]
        return np.column_stack([numbers, _merged(blocks, len(places), 0)])


class PairCodec(Codec):
    def __init__(self, product: Node, left: Side, right: Side) -> None:
        self._product, self._left, self._right = product, left, right
        self.medium = left.codec.medium, right.codec.medium

    def tokens(self, value: tuple[Any, Any]) -> list[Any]:
        return [[0], *self._left.codec.tokens(value[0]), *self._right.codec.tokens(value[1])]

    def value(self, reader: TokenReader) -> tuple[Any, Any]:
        reader.token()
        return self._left.codec.value(reader), self._right.codec.value(reader)

    def row_tokens(self, rows: Rows, size: int) -> Rows:
        blocks = []
        for left_size, which, firsts, seconds in self._form().halves(rows, size):
            firsts = self._left.row_tokens(firsts, left_size)
            seconds = self._right.row_tokens(seconds, size - left_size)
            blocks.append((which, np.column_stack([np.zeros(len(which), ENTRY), firsts, seconds])))
        return _merged(blocks, len(rows), NO_TOKEN)

    def rows(self, buffer: TokenBuffer, places: Vector, size: int) -> Rows:
        form, blocks = self._form(), []
        for left_size, which in _groups(buffer.sizes[places + 1] + self._left.degree):
            starts, right_size = places[which] + 1, size - left_size
            firsts = resized(self._left.rows(buffer, starts, left_size), form.left.width(left_size))
            seconds = self._right.rows(buffer, buffer.ends[starts], right_size)
            blocks.append((which, form.joined(left_size, size, firsts, seconds)))
        return _merged(blocks, len(places), 0)

    def _form(self) -> ProductRows:
        return cast(ProductRows, rows_of(self._product))


class PointedCodec(Codec):
    """Either each kind of point has a case, or there is one kind, perhaps beside no point."""

    def __init__(self, pointing: Pointing, base: FamilyCodec, kinds: Sequence[PointKind]) -> None:
        self._pointing, self._base, self._kinds = pointing, base, kinds
        self._has_cases = kinds[0].case is not None
        self._token = base.family.specification.point
        self.medium = Pointing, self._has_cases, base.medium

    def tokens(self, value: Any) -> list[Any]:
        points, tree = self._pointing.points, self._pointing.points.value_of(value)
        size = self._base.family.size(tree)
        kind, node = points.kind_and_node(points.point_of(value, size), size)
        return [*([token] for token in self._before(int(kind), node)), *self._base.tokens(tree)]

    def value(self, reader: TokenReader) -> Any:
        family, points = self._base.family, self._pointing.points
        kind = reader.token() if self._has_cases else int(reader.next != self._token)
        if self._kinds[kind].tokens is None:
            node, tokens = 0, reader.run()
        else:
            reader.token()
            node, tokens = reader.pointed_run(family)
        size = family.size(tree := family.from_tokens(tokens))
        return points.join(tree, points.point_at(kind, node, size), size)

    def row_tokens(self, rows: Rows, size: int) -> Rows:
        points = rows[:, rows_of(self._base.family).width(size)]
        kinds, nodes = self._pointing.points.kind_and_node(points, size)
        before = np.full((len(rows), 3), NO_TOKEN, ENTRY)
        for kind, which in _groups(kinds):
            for column, token in enumerate(self._before(kind, nodes[which])):
                before[which, column] = token
        return np.hstack([before, self._base.row_tokens(rows, size)])

    def rows(self, buffer: TokenBuffer, places: Vector, size: int) -> Rows:
        starts, points = places.copy(), np.empty(len(places), ENTRY)
        first = buffer.tokens[places]
        for kind, which in _groups(first if self._has_cases else 1 * (first != self._token)):
            starts[which] += len(self._before(kind, 0))
            nodes = buffer.tokens[starts[which] - 1]
            points[which] = self._pointing.points.point_at(kind, nodes, size)
        trees = self._base.rows(buffer, starts, size)
        return np.column_stack([resized(trees, rows_of(self._base.family).width(size)), points])

    def _before(self, kind: int, node: Any) -> list[Any]:
        """The tokens in front of the tree."""
        if self._kinds[kind].tokens is None:
            return []
        return [kind, self._token, node] if self._has_cases else [self._token, node]


def _groups(keys: Vector) -> list[tuple[int, Vector]]:
    """Each small natural number among the keys, with its places."""
    return [(k, np.flatnonzero(keys == k)) for k in np.flatnonzero(np.bincount(keys)).tolist()]


def _merged(blocks: list[tuple[Vector, Rows]], length: int, filler: int) -> Rows:
    whole = np.full((length, max((b.shape[1] for _, b in blocks), default=0)), filler, ENTRY)
    for which, block in blocks:
        whole[which, : block.shape[1]] = block
    return whole
