"""Many expressions on one array."""

from collections.abc import Sequence
from typing import overload

import numpy as np

from holobij.expressions.expression import Expression, Tokens, Vocabulary
from holobij.sampling.sampler import Offsets
from holobij.support.arguments import is_index, natural
from holobij.support.memory import require_memory
from holobij.support.text import brief


class ExpressionBatch(Sequence[Expression]):
    """An immutable sequence of expressions, whose tokens stand end to end."""

    def __init__(self, vocabulary: Vocabulary, tokens: Tokens, offsets: Offsets) -> None:
        self._vocabulary, self._tokens, self._offsets = vocabulary, tokens, offsets

    def tokens(self, *, width: int | None = None, pad: int = -1) -> Tokens:
        """A new matrix with a row of prefix tokens for each expression, padded on the right."""
        if not (is_index(pad) and abs(pad) < 1 << 31):
            raise TypeError(f"pad must be an integer of 32 bits, not {brief(pad)}")
        sizes = np.diff(self._offsets)
        longest = int(sizes.max(initial=0))
        width = longest if width is None else natural(width, "width", minimum=longest)
        require_memory(5 * len(self) * width, "the matrix of tokens")
        if len(self._tokens) == len(self) * width:
            return self._tokens.reshape(len(self), width).copy()
        matrix = np.full((len(self), width), pad, np.int32)
        matrix[np.arange(width) < sizes[:, None]] = self._tokens
        return matrix

    def __len__(self) -> int:
        return len(self._offsets) - 1

    @overload
    def __getitem__(self, index: int) -> Expression: ...
    @overload
    def __getitem__(self, index: slice) -> "ExpressionBatch": ...
    def __getitem__(self, index: int | slice) -> "Expression | ExpressionBatch":
        chosen = range(len(self))[index]
        if isinstance(chosen, range):
            return batch_of(self._vocabulary, [self[k] for k in chosen])
        start, stop = self._offsets[chosen : chosen + 2]
        return Expression(self._vocabulary, self._tokens[start:stop])

    def __repr__(self) -> str:
        return f"<ExpressionBatch of {len(self):,} expressions>"


def batch_of(vocabulary: Vocabulary, expressions: Sequence[Expression]) -> ExpressionBatch:
    tokens = np.concatenate([np.empty(0, np.int32), *(each._tokens for each in expressions)])
    return ExpressionBatch(vocabulary, tokens, np.cumsum([0, *map(len, expressions)]))
