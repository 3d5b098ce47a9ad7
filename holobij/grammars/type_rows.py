"""The row form of a type. `kernels.typed_rows` describes a row."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from operator import methodcaller
from typing import Any, NamedTuple

import numpy as np

from holobij._base.runtime import run
from holobij.classes.family import SpecifiedFamily
from holobij.classes.recursive.sizes import highest_totals
from holobij.classes.recursive.tables import TypeTables, tables_of
from holobij.classes.row_forms import ENTRY, RowForm, Rows, Vector
from holobij.grammars.expression import Expression
from holobij.grammars.typed_vocabulary import TypedVocabulary, room_for_reading
from holobij.kernels.normal_forms import NONE, StateArrays
from holobij.kernels.typed_rows import Trail, find_objects, list_objects

_MOST_ENTRIES = 1 << 18  # in a block of a listing


class _Shape(NamedTuple):
    tokens: int  # the most that an object has
    rules: StateArrays
    exists: Rows


@dataclass
class TypeRows(RowForm):
    family: SpecifiedFamily[Expression]
    grammar: TypedVocabulary
    _shapes: dict[int, _Shape] = field(default_factory=dict, compare=False, repr=False)

    @property
    def tables(self) -> TypeTables:
        return tables_of(self.family)

    def width(self, size: int) -> int:
        return 2 * self._shape(size).tokens

    def slots(self, size: int) -> int:
        return self.tables.count(size, {})

    def block(self, size: int, start: int, stop: int) -> Rows:
        tokens, rules, exists = self._shape(size)
        first = self.tables.ranks(size).at_place(size, start).choices
        trail = Trail(*np.zeros((4, 3 * tokens + 1), np.int64))  # a list's item takes three steps
        trail.sizes[0], trail.waiting[0], trail.choices[: len(first)] = size, NONE, first
        rows, end = np.zeros((stop - start, 2 * tokens), ENTRY), self.grammar.end
        run(list_objects, rules, exists, end, trail, len(first), rows, work=2 * rows.size)
        return rows

    def objects(self, size: int) -> Iterator[Expression]:
        start, total, grammar = 0, self.slots(size), self.grammar
        while start < total:
            stop = min(total, start + min(4 * start + 16, _MOST_ENTRIES // self.width(size) + 1))
            rows = self.block(size, start, stop)
            # A row ends at its first pair of zeros, since the token that ends a list is not 0.
            lengths = np.count_nonzero(rows[:, ::2] | rows[:, 1::2], axis=1).tolist()
            for tokens, length in zip(rows[:, 1::2], lengths, strict=True):
                yield Expression(grammar, tokens[:length].copy())
            start = stop

    def holds(self, rows: Rows, size: int) -> Vector:
        grammar, tokens = self.grammar, self._shape(size).tokens
        own, held = np.ascontiguousarray(rows[:, : 2 * tokens]), np.zeros(len(rows), np.bool_)
        room = np.empty(tokens, rows.dtype), room_for_reading(tokens)
        root = grammar.type_numbers[self.family.name]
        run(find_objects, grammar.typing, root, size, own, *room, held, work=own.size)
        return held

    def encode(self, value: Expression, size: int, row: Vector) -> None:
        length, found = self.grammar.reading(value.tokens)
        row[: 2 * length : 2], row[1 : 2 * length : 2] = found.sizes + 1, value.tokens

    def decode(self, row: Vector, size: int) -> Expression:
        sizes, tokens = row[: self.width(size)].reshape(-1, 2).T
        return Expression(self.grammar, tokens[(sizes | tokens) != 0].astype(np.int32))

    def mark(self, name: str, rows: Rows, size: int) -> Vector:
        gains, width = self.tables.gains.get(name, {}), self.width(size)
        by_token = np.zeros(self.grammar.end + 1, np.int64)
        by_token[list(gains)] = list(gains.values())
        return (by_token[rows[:, 1:width:2]] * (rows[:, :width:2] > 0)).sum(axis=1)

    def _shape(self, size: int) -> _Shape:
        if size not in self._shapes:
            normal_form, ones = (
                self.tables.normal_form,
                dict.fromkeys(range(self.grammar.end + 1), 1),
            )
            most = highest_totals(normal_form, ones, size)
            self._shapes[size] = _Shape(
                int(max(0, most[0, size])), normal_form.rules(size), most >= 0
            )
        return self._shapes[size]

    def __reduce__(self) -> tuple[Any, ...]:
        return methodcaller("rows"), (self.family,)
