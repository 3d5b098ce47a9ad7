"""Counts of the expressions with a given number of operators.

Such an expression is a tree of its operators alone. A node with j children there is one of many
letters: an operator, the j operands that are operators too, and a leaf for each of the others.
"""

from collections.abc import Mapping

from holobij.families.ranking import WordCounter
from holobij.sampling.weighted import internal_weights


class OperatorRanks:  # pickles of 1.0.0 have this name
    def __init__(self, tokens: Mapping[int, range]) -> None:
        """`tokens` gives those of each arity."""
        self._tokens = tokens
        letters = internal_weights({arity: len(own) for arity, own in tokens.items()})
        self._counter = WordCounter(letters) if letters else None

    def count(self, operators: int) -> int:
        if operators == 0:
            return len(self._tokens[0])
        return self._counter.count(operators) if self._counter else 0
