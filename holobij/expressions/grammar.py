"""The class of the expressions over given operators."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any

import numpy as np

from holobij.expressions.batch import ExpressionBatch, batch_of
from holobij.expressions.by_operators import OperatorRanks
from holobij.expressions.expression import Expression, Vocabulary, pieces_of
from holobij.families.ranking import WordCounter
from holobij.framework.classes import CombinatorialClass, Marks
from holobij.framework.objects import NotInClassError
from holobij.randomness.source import BitSource, Rng, as_source
from holobij.randomness.tables import Table, table_of
from holobij.sampling.cycled import whole
from holobij.sampling.galton_watson import weighted_sampler
from holobij.support.arguments import Rational, natural, ordered, weight
from holobij.support.memory import require_memory
from holobij.support.text import brief
from holobij.trees.tree import Tree

# {0} is an attempt at a template too, except as an index or a power in LaTeX.
_TEMPLATE = re.compile(r"\{\}|(?<![_^\w])\{0\}")


class Expressions(CombinatorialClass):
    """All expressions over the symbols listed for each arity. They have no types.

    The size is the number of nodes. Tokens number the symbols by arity, then as they were listed,
    and ranks follow the lexicographic order of the tokens.

    >>> terms = Expressions({0: ["x", "1"], 1: ["sin"], 2: ["+", "*"]})
    >>> terms.count(3), str(terms.unrank(4, 20))
    (10, '(1 * sin(x))')
    """

    _samples_large = _measures_quickly = _recognizes_quickly = True

    def __init__(self, operators: Mapping[int, Iterable[str]]) -> None:
        by_arity = _checked_operators(operators)
        symbols = [(symbol, arity) for arity, own in by_arity.items() for symbol in own]
        self._vocabulary = Vocabulary(*zip(*symbols, strict=True))
        bounds = pairwise([0, *accumulate(map(len, by_arity.values()))])
        self._tokens = {arity: range(*ends) for arity, ends in zip(by_arity, bounds, strict=True)}
        self._counter = WordCounter({arity: len(own) for arity, own in by_arity.items()})
        self.name = "E"
        self.equation = f"E = z*({' + '.join(f'{len(own)}*E^{a}' for a, own in by_arity.items())})"

    @property
    def symbols(self) -> tuple[str, ...]:
        """The symbol of each token."""
        return self._vocabulary.symbols

    def count_by_operators(self, operators: int) -> int:
        """The number of expressions with so many operators."""
        return self._by_operators.count(natural(operators, "operators"))

    def sample(  # type: ignore[override]
        self,
        size: int | None = None,
        *,
        operators: int | None = None,
        weights: Mapping[Any, Rational] | None = None,
        rng: Rng = None,
    ) -> Expression:
        """Draw an expression with `size` nodes, or with so many `operators`.

        It is uniform, unless `weights` by symbol make its probability proportional to the product
        of its nodes' weights. A symbol that has none has weight 1.
        """
        return self.sample_batch(size, count=1, operators=operators, weights=weights, rng=rng)[0]

    def sample_batch(
        self,
        size: int | None = None,
        *,
        count: int,
        operators: int | None = None,
        weights: Mapping[Any, Rational] | None = None,
        rng: Rng = None,
    ) -> ExpressionBatch:
        """Draw `count` independent expressions, as so many calls of `sample` would."""
        _one_size(size, operators)
        totals, tables = self._uniform_law if weights is None else self._law(weights)
        sampler = weighted_sampler(size, operators, totals)
        labelled = sampler.labelled(natural(count, "count"), tables, as_source(rng))
        return ExpressionBatch(self._vocabulary, *labelled)

    def split(
        self,
        size: int | None = None,
        *,
        counts: Sequence[int],
        operators: int | None = None,
        rng: Rng = None,
    ) -> list[ExpressionBatch]:
        """Draw a batch for each of the `counts`, uniformly, with no expression twice in all.

        With one seed, a batch stays the same when a later count changes, so list a test set first.
        Each rank is drawn once, by a shuffle that stores only the places that it has touched.
        """
        n = _one_size(size, operators)
        if not isinstance(counts, Sequence):
            raise TypeError(f"counts must be a list, such as [1000, 100], not {brief(counts)}")
        ends = [0, *accumulate(natural(count, "a count") for count in counts)]
        total = self.count(n) if operators is None else self.count_by_operators(n)
        if ends[-1] > total:
            raise ValueError(
                f"only {brief(total)} expressions have that size, not {brief(ends[-1])}"
            )
        require_memory(ends[-1] * (400 + 12 * n), "such a data set")
        bits, drawn = as_source(rng), []
        moved: dict[int, int] = {}
        for place in range(ends[-1]):
            other = place + bits.below(total - place)
            rank, moved[other] = moved.get(other, other), moved.get(place, place)
            if size is None:
                drawn.append(self._wrap(self._by_operators.unrank(n, rank)))
            else:
                drawn.append(self._unrank(n, rank))
        return [batch_of(self._vocabulary, drawn[start:stop]) for start, stop in pairwise(ends)]

    def from_tokens(self, tokens: Iterable[int], *, pad: int = -1) -> Expression:
        """The expression of a row of tokens. A row that spells none is a ValueError."""
        self._vocabulary.require_pad(pad)
        row = np.array(
            tokens if isinstance(tokens, np.ndarray) else list(ordered(tokens, "tokens"))
        )
        if row.ndim != 1 or row.dtype.kind not in "iu":
            raise TypeError(f"tokens must be one row of integers, not {brief(tokens)}")
        row = row[: np.flatnonzero(row != pad).max(initial=-1) + 1]
        if len(strays := row[(row < 0) | (row >= len(self.symbols))]):
            raise ValueError(f"{strays[0]} is no token: they go from 0 to {len(self.symbols) - 1}")
        Tree(self._vocabulary.arity_array[row])
        return self._wrap(row)

    def __getstate__(self) -> dict[str, Any]:
        # A table holds a closure, which pickle refuses.
        return {name: value for name, value in vars(self).items() if name != "_uniform_law"}

    def _law(self, weights: Any) -> tuple[dict[int, Fraction], dict[int, Table]]:
        """The weight of each arity, and a table of its tokens."""
        given = self._vocabulary.look_up(weights, "weights", range(len(self.symbols)))
        exact = {t: weight(w, f"the weight of {self.symbols[t]}") for t, w in given.items()}
        odds = {a: [exact.get(token, 1) for token in own] for a, own in self._tokens.items()}
        if not any(odds[0]):
            raise ValueError("every expression has a leaf, so one needs a weight above 0")
        totals = {arity: Fraction(sum(own)) for arity, own in odds.items() if any(own)}
        return totals, {a: table_of(whole(odds[a]), first=self._tokens[a].start) for a in totals}

    @cached_property
    def _uniform_law(self) -> tuple[dict[int, Fraction], dict[int, Table]]:
        return self._law({})

    @cached_property
    def _by_operators(self) -> OperatorRanks:
        return OperatorRanks(self._tokens)

    def _wrap(self, tokens: Any) -> Expression:
        return Expression(self._vocabulary, np.array(tokens, np.int32))

    def _objects(self, size: int) -> Iterator[Expression]:
        return (self._unrank(size, rank) for rank in range(self._count(size, {})))

    def _size(self, value: Expression) -> int:
        return len(value)

    def _require(self, value: Any, thorough: bool) -> None:
        if not isinstance(value, Expression) or value._vocabulary != self._vocabulary:
            raise NotInClassError(f"{brief(value)} is not an Expression over these symbols")

    def _count(self, size: int, marks: Marks) -> int:
        return self._counter.count(size)

    def _rank(self, value: Expression, size: int) -> int:
        tokens, arities = value._tokens.tolist(), self._vocabulary.arities
        return self._counter.rank(
            [(arities[t], t - self._tokens[arities[t]].start) for t in tokens]
        )

    def _unrank(self, size: int, rank: int) -> Expression:
        letters, _ = self._counter.unrank(size, rank)
        return self._wrap([self._tokens[arity][variant] for arity, variant in letters])

    def _sample(self, size: int, marks: Marks, bits: BitSource) -> Expression:
        return self.sample(size, rng=bits)


def _one_size(size: int | None, operators: int | None) -> int:
    if (size is None) == (operators is None):
        raise ValueError("give either a size, which counts all nodes, or operators=")
    return natural(size, "the size") if operators is None else natural(operators, "operators")


def _checked_operators(operators: Mapping[int, Iterable[str]]) -> dict[int, list[str]]:
    if not isinstance(operators, Mapping):
        raise TypeError(f"operators must be a dict of lists by arity, not {brief(operators)}")
    by_arity = {}
    for arity, given in operators.items():
        # A set has no order, so a seed would not give the same expression twice.
        is_list = isinstance(given, Iterable) and not isinstance(given, str | set | frozenset)
        symbols = list(given) if is_list else []
        if not is_list or not all(isinstance(symbol, str) for symbol in symbols):
            raise TypeError(f"arity {arity} needs a list of texts, not {brief(given)}")
        if len(set(symbols)) < len(symbols):
            raise ValueError(f"a symbol of arity {arity} is listed twice")
        for template in filter(_TEMPLATE.search, symbols):
            pieces_of(template, arity)
        by_arity[natural(arity, "an arity")] = symbols
    if not by_arity.get(0):
        raise ValueError("every expression has a leaf, so arity 0 needs a symbol")
    return {arity: by_arity[arity] for arity in sorted(by_arity) if by_arity[arity]}
