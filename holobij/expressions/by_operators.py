"""Ranks among the expressions with a given number of operators.

Such an expression is a tree of its operators alone. A node with j children there is one of many
letters: an operator, the j operands that are operators too, and a leaf for each of the others.
"""

from collections.abc import Iterator, Mapping

from holobij.families.ranking import WordCounter
from holobij.sampling.cycled import fillings
from holobij.sampling.weighted import internal_weights

_OPERATOR = -1  # stands for an operand that is the next operator


class OperatorRanks:
    def __init__(self, tokens: Mapping[int, range]) -> None:
        """`tokens` gives those of each arity."""
        self._tokens = tokens
        letters = internal_weights({arity: len(own) for arity, own in tokens.items()})
        self._counter = WordCounter(letters) if letters else None

    def count(self, operators: int) -> int:
        if operators == 0:
            return len(self._tokens[0])
        return self._counter.count(operators) if self._counter else 0

    def unrank(self, operators: int, rank: int) -> list[int]:
        if operators == 0 or self._counter is None:
            return [rank]
        letters = iter(self._counter.unrank(operators, rank)[0])
        tokens, pending = [], [_OPERATOR]
        while pending:
            if (token := pending.pop()) == _OPERATOR:
                token, *operands = self._spell(*next(letters))
                pending += reversed(operands)
            tokens.append(token)
        return tokens

    def _spell(self, inner: int, variant: int) -> Iterator[int]:
        """Yield the operator of a letter, then its operands."""
        leaves = len(self._tokens[0])
        for arity, own in self._tokens.items():
            ways = fillings(arity, inner, leaves) if arity else 0
            if variant < len(own) * ways:
                break
            variant -= len(own) * ways
        operator, variant = divmod(variant, ways)
        yield own[operator]
        for later in reversed(range(arity)):
            after_leaf = fillings(later, inner, leaves)
            if variant < leaves * after_leaf:
                leaf, variant = divmod(variant, after_leaf)
                yield leaf
            else:
                variant, inner = variant - leaves * after_leaf, inner - 1
                yield _OPERATOR
