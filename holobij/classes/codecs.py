"""Objects as runs of tokens, and back: one object at a time, or a block of rows.

A case is its number, and a pair a 0, each before its parts. A pointed tree is a token of its own,
the point's index in preorder, and the tree. In a block, NO_TOKEN fills the gaps.
"""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, cast

import numpy as np

from holobij.classes.compound_rows import ProductRows, rows_of
from holobij.classes.marks import added
from holobij.classes.members import size_of
from holobij.classes.nodes import Node, Pointing
from holobij.classes.objects import Case
from holobij.classes.points import PointKind
from holobij.classes.row_forms import ENTRY, Rows, Vector, resized
from holobij.classes.specification.sorts import (
    PAIR,
    SIZE,
    UNIT,
    Form,
    Kind,
    Sort,
    Symbol,
    Types,
    Weight,
)
from holobij.classes.specification.syntax import NO_TOKEN, Syntax
from holobij.classes.specification.zippers import POINT, Zipper
from holobij.kernels.terms import TokenBuffer


class Codec(ABC):
    sort: Sort
    medium: Hashable  # where two codecs share this, equal terms are equal Python values

    @abstractmethod
    def tokens(self, value: Any) -> list[Any]:
        """Runs, to be joined."""

    @abstractmethod
    def value(self, buffer: TokenBuffer, place: int) -> Any: ...

    @abstractmethod
    def row_tokens(self, rows: Rows, size: int) -> Rows: ...

    @abstractmethod
    def rows(self, buffer: TokenBuffer, places: Vector, size: int) -> Rows:
        """The objects that start at these places, which all have this size."""


@dataclass(frozen=True, eq=False)
class Side:
    """A class as rules see it. Each object weighs `shift` more than its term."""

    node: Node
    codec: Codec
    shift: Weight = field(default_factory=dict)
    users_function: str = ""  # one that the class rests on, and that its sort knows nothing of

    @property
    def sort(self) -> Sort:
        return self.codec.sort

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
    def __init__(self) -> None:
        self.sort, self.medium = Sort("()", {UNIT: Form(token=0)}), ()

    def tokens(self, value: Any) -> list[Any]:
        return [[0]]

    def value(self, buffer: TokenBuffer, place: int) -> Any:
        return ()

    def row_tokens(self, rows: Rows, size: int) -> Rows:
        return np.zeros((len(rows), 1), ENTRY)

    def rows(self, buffer: TokenBuffer, places: Vector, size: int) -> Rows:
        return np.zeros((len(places), 0), ENTRY)


class FamilyCodec(Codec):
    def __init__(self, family: Node, syntax: Syntax) -> None:
        self.family, self.syntax, self.types = family, syntax, Types(syntax)
        self.sort, self.medium = self.types.root, syntax.medium

    def tokens(self, value: Any) -> list[Any]:
        return [self.syntax.tokens(value)]

    def value(self, buffer: TokenBuffer, place: int) -> Any:
        return self.syntax.value(buffer.tokens[place : buffer.ends[place]].copy())

    def row_tokens(self, rows: Rows, size: int) -> Rows:
        return self.syntax.row_tokens(rows[:, : rows_of(self.family).width(size)], size)

    def rows(self, buffer: TokenBuffer, places: Vector, size: int) -> Rows:
        ends = buffer.ends[places]
        window = places[:, None] + np.arange((ends - places).max())
        tokens, sizes = (own.take(window, mode="clip") for own in (buffer.tokens, buffer.sizes))
        tokens[window >= ends[:, None]] = NO_TOKEN
        return self.syntax.rows(tokens, sizes, size)


class SumCodec(Codec):
    """A case of a power of Z has no part."""

    def __init__(self, name: str, terms: Mapping[Hashable, Side]) -> None:
        self._names, self._sides = list(terms), list(terms.values())
        self._numbers = {case: number for number, case in enumerate(terms)}
        self._is_bare = [isinstance(side.codec, UnitCodec) for side in self._sides]
        self.sort = Sort(name)
        self.medium = frozenset((case, side.codec.medium) for case, side in terms.items())
        if len(set(map(str, terms))) < len(terms):
            raise ValueError(f"two cases of {name} are written alike")
        for number, (case, side) in enumerate(terms.items()):
            parts = () if self._is_bare[number] else (side.sort,)
            if side.sort.forms:
                symbol = Symbol(Kind.CASE, str(case), len(parts))
                self.sort.forms[symbol] = Form(parts, side.shift, number)

    def tokens(self, value: Case) -> list[Any]:
        number = self._numbers[value.name]
        inner = [] if self._is_bare[number] else self._sides[number].codec.tokens(value.value)
        return [[number], *inner]

    def value(self, buffer: TokenBuffer, place: int) -> Case:
        number = buffer.tokens[place]
        return Case(self._names[number], self._sides[number].codec.value(buffer, place + 1))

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
        self.sort, self.medium = Sort(str(product)), (left.codec.medium, right.codec.medium)
        if left.sort.forms and right.sort.forms:
            shift = added(dict(left.shift), dict(right.shift))
            self.sort.forms[PAIR] = Form((left.sort, right.sort), shift, 0)

    def tokens(self, value: tuple[Any, Any]) -> list[Any]:
        return [[0], *self._left.codec.tokens(value[0]), *self._right.codec.tokens(value[1])]

    def value(self, buffer: TokenBuffer, place: int) -> tuple[Any, Any]:
        first = self._left.codec.value(buffer, place + 1)
        return first, self._right.codec.value(buffer, buffer.ends[place + 1])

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
        self._token = 1 + max(*base.syntax.shapes, base.syntax.end)
        self.sort = Sort(str(pointing), types=None if self._has_cases else base.types)
        self.medium = POINT, self._has_cases, base.medium
        for number, (tokens, case) in enumerate(kinds):
            if tokens is None:
                self.sort.forms |= base.sort.forms
                continue
            heads = frozenset(s for token, s in base.types.symbols.items() if token in tokens)
            if (zipper := Zipper(base.sort, heads)).forms:
                forms = {POINT: Form((zipper,), token=self._token)}
                if case is not None:
                    inner = Sort(f"{case} {base.sort}", forms, base.types)
                    forms = {Symbol(Kind.CASE, case, 1): Form((inner,), token=number)}
                self.sort.forms |= forms

    def tokens(self, value: Any) -> list[Any]:
        points, tree = self._pointing.points, self._pointing.points.value_of(value)
        size = size_of(self._base.family, tree)
        kind, node = points.kind_and_node(points.point_of(value, size), size)
        return [*([token] for token in self._before(int(kind), node)), *self._base.tokens(tree)]

    def value(self, buffer: TokenBuffer, place: int) -> Any:
        kind = int(self._kinds_at(buffer, place))
        start, points = place + len(self._before(kind, 0)), self._pointing.points
        tree = self._base.value(buffer, start)
        size = size_of(self._base.family, tree)
        return points.join(tree, points.point_at(kind, int(buffer.tokens[start - 1]), size), size)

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
        for kind, which in _groups(self._kinds_at(buffer, places)):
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

    def _kinds_at(self, buffer: TokenBuffer, places: Any) -> Any:
        first = buffer.tokens[places]
        return first if self._has_cases else 1 * (first != self._token)


def _groups(keys: Vector) -> list[tuple[int, Vector]]:
    """Each small natural number among the keys, with its places."""
    return [(k, np.flatnonzero(keys == k)) for k in np.flatnonzero(np.bincount(keys)).tolist()]


def _merged(blocks: list[tuple[Vector, Rows]], length: int, filler: int) -> Rows:
    whole = np.full((length, max((b.shape[1] for _, b in blocks), default=0)), filler, ENTRY)
    for which, block in blocks:
        whole[which, : block.shape[1]] = block
    return whole
