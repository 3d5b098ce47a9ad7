"""Many expressions on one array."""

from collections.abc import Sequence
from typing import Any, cast, overload

import numpy as np

from holobij._base.arguments import natural
from holobij._base.memory import require_memory
from holobij.classes.row_forms import Offsets, Tokens
from holobij.grammars.expression import Expression
from holobij.grammars.vocabulary import Vocabulary
from holobij.pickling import Recipe, public
from holobij.trees.forests import Selection, is_selection, selected


@public
class ExpressionBatch(Sequence[Expression]):
    """An immutable sequence of expressions, whose tokens stand end to end in one array.

    `sample_batch`, `data_sets` and `split` make these.

    Parameters
    ----------
    vocabulary : Vocabulary
        The symbols of the class, with their arities.
    tokens, offsets : numpy.ndarray
        Expression i has the tokens from `offsets[i]` up to `offsets[i + 1]`.

    Examples
    --------
    >>> import holobij as hb
    >>> batch = hb.Expressions({0: ["x"], 2: ["+"]}).sample_batch(3, count=10, rng=1)
    >>> len(batch), batch[0]
    (10, <Expression (x + x)>)
    """

    def __init__(self, vocabulary: Vocabulary, tokens: Tokens, offsets: Offsets) -> None:
        self._vocabulary, self._tokens, self._offsets = vocabulary, tokens, offsets

    def tokens(self, *, width: int | None = None, pad: int = -1) -> Tokens:
        """Return the tokens as a new matrix, with a row in preorder for each expression.

        Parameters
        ----------
        width : int, optional
            The number of columns. By default, the length of the longest row.
        pad : int
            The value that fills a row on the right. It must not be a token.

        Returns
        -------
        numpy.ndarray
            A matrix of int32.

        Examples
        --------
        >>> import holobij as hb
        >>> batch = hb.Expressions({0: ["x"], 2: ["+"]}).sample_batch(3, count=2, rng=1)
        >>> batch.tokens(width=4).tolist()
        [[1, 0, 0, -1], [1, 0, 0, -1]]
        """
        self._vocabulary.require_pad(pad)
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
    def __getitem__(self, index: Selection) -> "ExpressionBatch": ...
    def __getitem__(self, index: int | Selection) -> "Expression | ExpressionBatch":
        if is_selection(index):
            return ExpressionBatch(self._vocabulary, *selected(self._tokens, self._offsets, index))
        chosen = range(len(self))[cast(int, index)]
        start, stop = self._offsets[chosen : chosen + 2]
        return Expression(self._vocabulary, self._tokens[start:stop])

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, ExpressionBatch):
            return NotImplemented
        return self._vocabulary == other._vocabulary and np.array_equal(self._tokens, other._tokens)

    def __hash__(self) -> int:
        return hash(self._tokens.tobytes())

    def __reduce__(self) -> tuple[Any, ...]:
        return Recipe(ExpressionBatch, self._vocabulary, self._tokens, self._offsets).reduced()

    def __repr__(self) -> str:
        return f"<ExpressionBatch of {len(self):,} expressions>"


def batch_of(vocabulary: Vocabulary, expressions: Sequence[Expression]) -> ExpressionBatch:
    rows = [np.empty(0, np.int32), *(each._tokens for each in expressions)]
    return ExpressionBatch(vocabulary, np.concatenate(rows), np.cumsum([*map(len, rows)]))
