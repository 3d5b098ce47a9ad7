"""The family of the expressions over one vocabulary: trees of given arities, with labels.

A grammar of one type has the same objects. This family stays beside it since its ranks go by
tokens, where a grammar's go by the sizes of parts, and since the cycle lemma needs no table.
"""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial
from itertools import accumulate, pairwise
from math import gcd
from typing import Any, TypeAlias

from holobij._base.arguments import natural, weight
from holobij._base.bit_source import BitSource, Rng, as_source
from holobij._base.text import brief
from holobij._base.weight_tables import WeightTable, table_of
from holobij.classes.family import WeightedRanks
from holobij.classes.marks import Marks
from holobij.classes.objects import NotInClassError
from holobij.classes.row_forms import Offsets, Tokens
from holobij.classes.specification.specification import (
    Constructor,
    Specification,
    repeated,
)
from holobij.grammars.batch import ExpressionBatch
from holobij.grammars.data_sets import Source
from holobij.grammars.expression import Expression
from holobij.grammars.expression_class import TokenFamily
from holobij.trees.families.ranking import Letter, WeightedWordCounter, WordCounter
from holobij.trees.samplers.cycled import whole
from holobij.trees.samplers.tree_sizes import nearest_sizes
from holobij.trees.samplers.weighted import internal_weights, weighted_sampler
from holobij.trees.words import checked_word


class OperatorRanks:
    """An expression is a tree of its operators alone, in which a node with j children is a letter.

    The letter has an operator, the j operands that are operators too, and a leaf for each other.
    """

    def __init__(self, tokens: Mapping[int, range]) -> None:
        """`tokens` gives those of each arity."""
        self._tokens = tokens
        letters = internal_weights({arity: len(own) for arity, own in tokens.items()})
        self._counter = WordCounter(letters) if letters else None

    def count(self, operators: int) -> int:
        if operators == 0:
            return len(self._tokens[0])
        return self._counter.count(operators) if self._counter else 0


Law: TypeAlias = tuple[dict[int, Fraction], dict[int, WeightTable]]


@dataclass(frozen=True)
class ExpressionFamily(TokenFamily):
    """They are listed in the lexicographic order of their tokens, which are sorted by arity."""

    name = "E"
    least_size = 1

    def __post_init__(self) -> None:
        terms = (f"{len(own)}*E^{arity}" for arity, own in self._tokens.items())
        vars(self).update(equation=f"E = z*({' + '.join(terms)})")

    @cached_property
    def size_step(self) -> int:
        return gcd(*self._tokens)

    def objects(self, size: int) -> Iterator[Expression]:
        return (self.unrank(size, rank) for rank in range(self.count(size, {})))

    def size(self, value: Expression) -> int:
        return len(value)

    def require(self, value: object) -> None:
        if not isinstance(value, Expression) or value._vocabulary != self.vocabulary:
            raise NotInClassError(f"{brief(value)} is not an Expression over these symbols")

    def count(self, size: int, marks: Marks) -> int:
        return self._counter.count(size)

    def has_objects(self, size: int) -> bool:
        return _is_a_size(list(self._tokens), size)

    def rank(self, value: Expression, size: int) -> int:
        return self._rank(self._counter, value)

    def unrank(self, size: int, rank: int) -> Expression:
        return self._unrank(self._counter, size, rank)[0]

    def ranks_by_points(self, size: int, tokens: frozenset[int]) -> WeightedRanks:
        gains = {self._letters[token]: 1 for token in tokens}
        counter = WeightedWordCounter(dict(self._counter.letters), 0, gains)
        return WeightedRanks(partial(self._rank, counter), partial(self._unrank, counter, size))

    def _rank(self, counter: WordCounter, value: Expression) -> int:
        return counter.rank([self._letters[token] for token in value.tokens.tolist()])

    def _unrank(self, counter: WordCounter, size: int, rank: int) -> tuple[Expression, int]:
        letters, copy = counter.unrank(size, rank)
        return self.from_tokens([self._tokens[arity][variant] for arity, variant in letters]), copy

    def _specified(self) -> Specification:
        symbols = self.vocabulary.symbols
        constructors = (
            Constructor(symbols[token], repeated(self.name, arity), token=token)
            for token, arity in enumerate(self.vocabulary.arities)
        )
        return Specification.of_one_type(self.name, *constructors)

    def sample(self, size: int, marks: Marks, bits: BitSource) -> Expression:
        return self.batch(size, None, 1, None, bits)[0]

    def batch(
        self, size: int | None, operators: int | None, count: int, weights: Any, rng: Rng
    ) -> ExpressionBatch:
        drawn = _drawn(self._law(weights), operators, size, count, rng)
        return ExpressionBatch(self.vocabulary, *drawn)

    def source(self, weights: Any, by_operators: bool = False) -> Source:
        law = self._law(weights)

        def has_objects(size: int) -> bool:
            arities = list(law[0])
            return (size == 0 or any(arities)) if by_operators else _is_a_size(arities, size)

        def draw(size: int, count: int, bits: BitSource) -> tuple[Tokens, Offsets]:
            operators, nodes = (size, None) if by_operators else (None, size)
            return _drawn(law, operators, nodes, count, bits)

        return Source("the expressions", self.vocabulary, has_objects, draw)

    def require_tokens(self, row: Tokens) -> None:
        checked_word(self.vocabulary.word(row))

    def _law(self, weights: Any) -> Law:
        """The weight of each arity, and a table of its tokens."""
        if weights is None:
            return self._uniform_law
        given = self.vocabulary.look_up(weights, "weights", range(len(self.vocabulary.symbols)))
        exact = {
            t: weight(w, f"the weight of {self.vocabulary.symbols[t]}") for t, w in given.items()
        }
        odds = {a: [exact.get(token, 1) for token in own] for a, own in self._tokens.items()}
        if not any(odds[0]):
            raise ValueError("every expression has a leaf, so one needs a weight above 0")
        totals = {arity: Fraction(sum(own)) for arity, own in odds.items() if any(own)}
        return totals, {a: table_of(whole(odds[a]), first=self._tokens[a].start) for a in totals}

    @cached_property
    def _uniform_law(self) -> Law:
        return self._law({})

    @cached_property
    def by_operators(self) -> OperatorRanks:
        return OperatorRanks(self._tokens)

    def __reduce__(self) -> tuple[Any, ...]:
        return ExpressionFamily, (self.vocabulary,)  # a cached table holds a closure

    @cached_property
    def _tokens(self) -> dict[int, range]:
        """The tokens of each arity."""
        numbers = Counter(self.vocabulary.arities)
        bounds = pairwise([0, *accumulate(numbers.values())])
        return {arity: range(*ends) for arity, ends in zip(numbers, bounds, strict=True)}

    @cached_property
    def _letters(self) -> list[Letter]:
        """By token."""
        return [(arity, k) for arity, own in self._tokens.items() for k in range(len(own))]

    @cached_property
    def _counter(self) -> WordCounter:
        return WordCounter({arity: len(own) for arity, own in self._tokens.items()})


def _drawn(
    law: Law, operators: int | None, size: int | None, count: int, rng: Rng
) -> tuple[Tokens, Offsets]:
    totals, tables = law
    sampler = weighted_sampler(size, operators, totals)
    return sampler.labelled(natural(count, "count"), tables, as_source(rng))


def _is_a_size(arities: list[int], size: int) -> bool:
    return size > 0 and nearest_sizes(arities, size) == [size]
