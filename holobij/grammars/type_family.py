"""The family of the objects of one type."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from typing import Any

import numpy as np

from holobij._base.bit_source import BitSource
from holobij._base.text import brief
from holobij.classes.family import WeightedRanks
from holobij.classes.marks import Census, Marks
from holobij.classes.objects import NotInClassError
from holobij.classes.recursive.ranks import Ranks
from holobij.classes.recursive.tables import TypeTables, tables_of
from holobij.classes.row_forms import Rows, Tokens
from holobij.classes.specification.normal_form import POINTED
from holobij.classes.specification.sorts import NO_TOKEN
from holobij.classes.specification.specification import Specification
from holobij.classes.specification.weights import weights_by_token
from holobij.grammars.data_sets import Source
from holobij.grammars.expression import Expression, vocabulary_of
from holobij.grammars.expression_class import TokenFamily
from holobij.grammars.type_rows import TypeRows
from holobij.grammars.typed_vocabulary import TypedVocabulary


@dataclass(frozen=True)
class TypeFamily(TokenFamily):
    """Objects go by constructor, then by the size and the rank of each part from the left."""

    vocabulary: TypedVocabulary
    name: str

    counts_largest_first = True
    has_closed_form = False

    def __post_init__(self) -> None:
        least_size = self.tables.normal_form.least[0]
        vars(self).update(marks=tuple(self.specification.gains), least_size=least_size)

    @property
    def tables(self) -> TypeTables:
        return tables_of(self)

    def _specified(self) -> Specification:
        return self.vocabulary.specification(self.name)

    def objects(self, size: int) -> Iterator[Expression]:
        return self.rows().objects(size)

    def size(self, value: Expression) -> int:
        return int(self.vocabulary.typing.sizes[value.tokens].sum())

    def require(self, value: object) -> None:
        if not isinstance(value, Expression) or vocabulary_of(value) != self.vocabulary:
            raise NotInClassError(f"{brief(value)} is not an object of the grammar of {self}")
        if (root := int(value.tokens[0])) not in self._roots:
            constructor = brief(self.vocabulary.symbols[root])
            raise NotInClassError(f"{brief(value)} is not in {self}, which lacks {constructor}")

    def marks_of(self, value: Expression) -> Marks:
        tally = np.bincount(value.tokens, minlength=self.vocabulary.end).tolist()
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
        return self._first_place(self.tables.ranks(size), value)

    def unrank(self, size: int, rank: int) -> Expression:
        return self.from_tokens(self.tables.ranks(size).at_place(size, rank).tokens)

    def ranks_by_points(self, size: int, tokens: frozenset[int]) -> WeightedRanks:
        derivative = tables_of(self, tokens)
        objects, pointed = self.tables.totals(size), derivative.totals(size)
        bits = max(objects[0][size], pointed[0][size]).bit_length()
        keyed = zip(derivative.normal_form.keys, pointed, strict=True)
        rows = {state: row for (kind, state), row in keyed if kind == POINTED}

        def total(state: int, own_size: int) -> Any:
            points = rows[state][own_size] if state in rows else 0
            return objects[state][own_size] + (points << bits)

        def at_place(place: int) -> tuple[Expression, int]:
            walk = ranks.at_place(size, place)
            return self.from_tokens(walk.tokens), place - walk.first_place

        ranks = Ranks(self.tables.normal_form, total, tokens, bits)
        return WeightedRanks(partial(self._first_place, ranks), at_place)

    def sample(self, size: int, marks: Marks, bits: BitSource) -> Expression:
        return self.from_tokens(self.tables.draw_one(self.name, size, marks, bits))

    def rows(self) -> TypeRows:
        return self.memo.setdefault(TypeRows, TypeRows(self, self.vocabulary))

    def most_tokens(self, size: int) -> int:
        return self.rows().width(size) // 2

    def row_tokens(self, rows: Rows, size: int) -> Rows:
        width = self.rows().width(size)
        sizes, tokens = rows[:, :width:2], rows[:, 1:width:2]
        return np.where(sizes | tokens, tokens, NO_TOKEN)

    def token_rows(self, tokens: Rows, sizes: Rows, size: int) -> Rows:
        rows = np.empty((len(tokens), 2 * tokens.shape[1]), tokens.dtype)
        rows[:, ::2] = (sizes + 1) * ((tokens != NO_TOKEN) & (tokens != self.vocabulary.end))
        rows[:, 1::2] = np.maximum(tokens, 0)
        return rows

    def source(self, weights: Any) -> Source:
        own = weights_by_token(self.specification, weights)
        has_objects = self.tables.sampler(self.name, own).sizes.__contains__
        draw = partial(self.tables.draw, self.name, own)
        return Source(self.name, self.vocabulary, has_objects, draw)

    def require_tokens(self, row: Tokens) -> None:
        length, _ = self.vocabulary.reading(row, self.name)
        if (place := -1 - length if length < 0 else length) < len(row):
            symbol = brief(self.vocabulary.symbols[row[place]])
            raise ValueError(f"these tokens are not in {self}: {symbol} cannot be at place {place}")
        if length < 0:
            raise ValueError(f"these tokens are not in {self}: they end too soon")

    def _first_place(self, ranks: Ranks, value: Expression) -> int:
        _, found = self.vocabulary.reading(value.tokens)
        return ranks.of_object(value.tokens.tolist(), found.sizes.tolist()).first_place

    @cached_property
    def _roots(self) -> frozenset[int]:
        return frozenset(self.vocabulary.tokens_of[self.name])

    def __reduce__(self) -> tuple[Any, ...]:
        return shared_family, (self.vocabulary, self.name)


@lru_cache(2)
def shared_family(vocabulary: TypedVocabulary, name: str) -> TypeFamily:
    """A worker gets a pickle with each task, and should build its tables only once."""
    return TypeFamily(vocabulary, name)


def _total(gains: Mapping[int, int], tally: list[int]) -> int:
    return sum(gain * tally[token] for token, gain in gains.items())
