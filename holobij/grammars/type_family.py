"""The family of the objects of one type."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np

from holobij._base.bit_source import BitSource
from holobij._base.text import brief
from holobij.classes.family import Family
from holobij.classes.marks import Census, Marks
from holobij.classes.objects import NotInClassError
from holobij.classes.recursive.ranks import Ranks, Walk
from holobij.classes.row_forms import Tokens
from holobij.grammars.data_sets import Source
from holobij.grammars.expression import Expression, vocabulary_of
from holobij.grammars.rows import TypeRows, plain_ranks
from holobij.grammars.type_syntax import TypeSyntax
from holobij.grammars.type_tables import TypeTables
from holobij.grammars.typed_vocabulary import Constructors


@dataclass(frozen=True)
class TypeFamily(Family[Expression]):
    """Objects go by constructor, then by the size and the rank of each part from the left."""

    tables: TypeTables

    counts_largest_first = True

    def __post_init__(self) -> None:
        tables = self.tables
        vars(self).update(
            name=tables.type, marks=tuple(tables.gains), least_size=tables.normal_form.least[0]
        )

    @property
    def grammar(self) -> Constructors:
        return self.tables.grammar

    vocabulary = grammar  # as `ExpressionClass` calls it

    def objects(self, size: int) -> Iterator[Expression]:
        return self.rows().objects(size)

    def size(self, value: Expression) -> int:
        return int(self.grammar.typing.sizes[value.tokens].sum())

    def require(self, value: object) -> None:
        if not isinstance(value, Expression) or vocabulary_of(value) != self.grammar:
            raise NotInClassError(f"{brief(value)} is not an object of the grammar of {self}")
        if (root := int(value.tokens[0])) not in self._roots:
            constructor = brief(self.grammar.symbols[root])
            raise NotInClassError(f"{brief(value)} is not in {self}, which lacks {constructor}")

    def marks_of(self, value: Expression) -> Marks:
        tally = np.bincount(value.tokens, minlength=self.grammar.end).tolist()
        return {mark: _total(gains, tally) for mark, gains in self.tables.gains.items()}

    def count(self, size: int, marks: Marks) -> int:
        return self.tables.count(size, marks)

    def census(self, size: int) -> Census:
        return self.tables.census(size)

    @cached_property
    def size_step(self) -> int:
        return self.tables.normal_form.steps[0]

    def has_objects(self, size: int) -> bool:
        return size in self.tables.sizes

    def rank(self, value: Expression, size: int) -> int:
        return self.walk_to(value, plain_ranks(self.tables, size)).first_place

    def unrank(self, size: int, rank: int) -> Expression:
        return self.wrap(plain_ranks(self.tables, size).at_place(size, rank).tokens)

    def sample(self, size: int, marks: Marks, bits: BitSource) -> Expression:
        return self.wrap(drawn_tokens(self.tables, self.name, size, marks, bits))

    def rows(self) -> TypeRows:
        return self.memo.setdefault(TypeRows, TypeRows(self.tables))

    def syntax(self) -> TypeSyntax:
        return TypeSyntax(self.grammar, self.tables.type)

    def source(self, weights: Any) -> Source:
        own = self.tables.weights(weights)
        has_objects = self.tables.sampler(self.name, own).sizes.__contains__
        draw = partial(self.tables.draw, self.name, own)
        return Source(self.name, self.grammar, has_objects, draw)

    def from_tokens(self, row: Tokens) -> Expression:
        length, _ = self.grammar.reading(row, self.tables.type)
        if (place := -1 - length if length < 0 else length) < len(row):
            symbol = brief(self.grammar.symbols[row[place]])
            raise ValueError(f"these tokens are not in {self}: {symbol} cannot be at place {place}")
        if length < 0:
            raise ValueError(f"these tokens are not in {self}: they end too soon")
        return self.wrap(row)

    def walk_to(self, value: Expression, ranks: Ranks) -> Walk:
        _, found = self.grammar.reading(value.tokens)
        return ranks.of_object(value.tokens.tolist(), found.sizes.tolist())

    def wrap(self, tokens: Any) -> Expression:
        return Expression(self.grammar, np.asarray(tokens, np.int32))

    @cached_property
    def _roots(self) -> frozenset[int]:
        return frozenset(self.grammar.tokens_of[self.tables.type])


def drawn_tokens(tables: TypeTables, name: str, size: int, marks: Marks, bits: BitSource) -> Any:
    if marks:
        return tables.tokens_with(size, marks, bits, name)
    return tables.draw(name, (), size, 1, bits)[0]


def _total(gains: Mapping[int, int], tally: list[int]) -> int:
    return sum(gain * tally[token] for token, gain in gains.items())
