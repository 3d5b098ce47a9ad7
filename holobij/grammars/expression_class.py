"""What `Expressions` and the types of a grammar share."""

from abc import abstractmethod
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from holobij._base.arguments import Rational
from holobij._base.bit_source import Rng
from holobij.classes.combinatorial_class import FamilyClass
from holobij.classes.family import SpecifiedFamily
from holobij.classes.row_forms import Tokens
from holobij.grammars.batch import ExpressionBatch
from holobij.grammars.data_sets import Source, data_sets
from holobij.grammars.expression import Expression
from holobij.grammars.vocabulary import Vocabulary
from holobij.trees.families.tree_statistics import TREE_STATISTICS
from holobij.trees.tree import Tree


@dataclass(frozen=True)
class _OfTheTree:
    statistic: Callable[[Tree], Any]
    __name__: str

    def __call__(self, expression: Expression) -> Any:
        return self.statistic(expression.tree)


@dataclass(frozen=True)
class TokenFamily(SpecifiedFamily[Expression]):
    """Its objects are `Expression`s, which hold their tokens."""

    vocabulary: Vocabulary

    statistics = {name: _OfTheTree(each, name) for name, each in TREE_STATISTICS.items()}  # noqa: RUF012

    @property
    def medium(self) -> Hashable:  # type: ignore[override]
        return self.vocabulary

    def tokens(self, value: Expression) -> Tokens:
        return value.tokens

    def from_tokens(self, tokens: Any) -> Expression:
        return Expression(self.vocabulary, np.asarray(tokens, np.int32))

    @abstractmethod
    def require_tokens(self, row: Tokens) -> None:
        """Raise a ValueError unless a user's tokens are those of an object."""

    @abstractmethod
    def source(self, weights: Any) -> Source:
        """The sampler with a user's weights, as data sets need it."""


class ExpressionClass(FamilyClass[Expression]):
    """A class whose objects are `Expression`s over one vocabulary."""

    _node: TokenFamily

    @property
    def symbols(self) -> tuple[str, ...]:
        """The symbol of each token, which in a grammar is the name of a constructor."""
        return self._node.vocabulary.symbols

    def data_sets(
        self,
        sizes: int | Iterable[int],
        *,
        counts: Sequence[int],
        shares: Sequence[int] | None = None,
        weights: Mapping[Any, Rational] | None = None,
        rng: Rng = None,
    ) -> list[ExpressionBatch]:
        """Draw several batches quickly, with no object twice and no text in two of them.

        The seed gives each text to one part. So a part only grows at its end when its count does,
        and stays as it is when another grows or is added.

        Parameters
        ----------
        sizes : int or iterable of int
            The sizes, such as `range(5, 30)`. Each draw takes one that has objects, all alike, and
            a repeat is dropped.
        counts : list of int
            The number of objects in each part.
        shares : list of int, optional
            The proportions in which the whole class is shared; any beyond the counts are kept for
            later parts. By default the parts own 1/2, 1/4, 1/12, 1/24 and so on.
        weights : dict, optional
            As for `sample`.
        rng : int, numpy.random.Generator or BitSource, optional
            The source of randomness. A seed gives the same result on every machine. By default,
            each call is seeded afresh.

        Returns
        -------
        list of ExpressionBatch
            A batch for each count.

        Examples
        --------
        >>> import holobij as hb
        >>> B = hb.Grammar("B = leaf | fork(B, B)")["B"]
        >>> train, test = B.data_sets(range(30), counts=[900, 100], rng=1)
        >>> len({*train, *test})
        1000
        """
        return data_sets(self._node.source(weights), sizes, counts, shares, rng)

    def from_tokens(self, tokens: Iterable[int], *, pad: int = -1) -> Expression:
        """Read an object from its tokens in preorder.

        Parameters
        ----------
        tokens : iterable of int
            Indices into `symbols`, such as a row of `ExpressionBatch.tokens`.
        pad : int
            The value that may fill the end of the row.

        Returns
        -------
        Expression
            The object. Tokens of no object of this class are a ValueError.

        Examples
        --------
        >>> import holobij as hb
        >>> print(hb.Expressions({0: ["x", "1"], 2: ["+"]}).from_tokens([2, 0, 1, -1]))
        (x + 1)
        >>> print(hb.Grammar("T = leaf | node(T+)")["T"].from_tokens([1, 0, 0, 2]))
        node([leaf, leaf])
        """
        self._node.require_tokens(row := self._node.vocabulary.row_of(tokens, pad))
        return self._node.from_tokens(row)
