"""`Expressions`, the public class of the expressions over given operators."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from holobij._base.arguments import Rational, natural
from holobij._base.bit_source import Rng
from holobij._base.stored import made_by
from holobij._base.text import brief
from holobij.grammars.batch import ExpressionBatch
from holobij.grammars.data_sets import data_sets
from holobij.grammars.expression import Expression
from holobij.grammars.expression_class import ExpressionClass
from holobij.grammars.expression_family import ExpressionFamily
from holobij.grammars.vocabulary import Vocabulary, pieces_of
from holobij.pickling import public

# {0} is an attempt at a template too, except as an index or a power in LaTeX.
_TEMPLATE = re.compile(r"\{\}|(?<![_^\w])\{0\}")


@public
class Expressions(ExpressionClass):
    """The class of all expressions over given symbols. Any operand can be any expression.

    The size of an expression is its number of nodes. Tokens number the symbols by arity, and then
    as they were listed. Ranks follow the lexicographic order of the tokens.

    Parameters
    ----------
    operators : dict
        For each arity, a list of symbols. Arity 0 has the leaves. A symbol with `{}` for each
        operand is its own template.

    Examples
    --------
    >>> import holobij as hb
    >>> terms = hb.Expressions({0: ["x", "1"], 1: ["sin"], 2: ["+", "*"]})
    >>> terms.count(3), str(terms.unrank(4, 20))
    (10, '(1 * sin(x))')
    """

    _node: ExpressionFamily

    def __init__(self, operators: Mapping[int, Iterable[str]]) -> None:
        by_arity = _checked_operators(operators)
        super().__init__(ExpressionFamily(_vocabulary_of(by_arity)))
        made_by(self, Expressions, by_arity)

    def count_by_operators(self, operators: int) -> int:
        """Count the expressions by their operators, which are the nodes with operands.

        Parameters
        ----------
        operators : int
            The number of operators.

        Returns
        -------
        int
            The exact number of expressions.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.Expressions({0: ["x"], 1: ["sin"], 2: ["+"]}).count_by_operators(2)
        6
        """
        return self._node.by_operators.count(natural(operators, "operators"))

    def sample(  # type: ignore[override]
        self,
        size: int | None = None,
        *,
        operators: int | None = None,
        weights: Mapping[Any, Rational] | None = None,
        rng: Rng = None,
    ) -> Expression:
        """Draw an expression of an exact size, uniformly unless there are weights.

        Parameters
        ----------
        size : int, optional
            The number of nodes. Give either this or `operators`.
        operators : int, optional
            The number of operators, which are the nodes with operands.
        weights : dict, optional
            A weight for some of the symbols; the others have weight 1. The probability of an
            expression is proportional to the product of the weights of its nodes.
        rng : int, numpy.random.Generator or BitSource, optional
            The source of randomness. A seed gives the same result on every machine. By default,
            each call is seeded afresh.

        Returns
        -------
        Expression
            The expression that was drawn.

        Examples
        --------
        >>> import holobij as hb
        >>> print(hb.Expressions({0: ["x", "1"], 1: ["sin"], 2: ["+"]}).sample(6, rng=1))
        (sin((1 + x)) + x)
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
        """Draw many expressions: the same as so many calls of `sample` on one source.

        Parameters
        ----------
        size : int, optional
            The number of nodes. Give either this or `operators`.
        count : int
            The number of expressions.
        operators : int, optional
            The number of operators, which are the nodes with operands.
        weights : dict, optional
            A weight for some of the symbols; the others have weight 1. The probability of an
            expression is proportional to the product of the weights of its nodes.
        rng : int, numpy.random.Generator or BitSource, optional
            The source of randomness. A seed gives the same result on every machine. By default,
            each call is seeded afresh.

        Returns
        -------
        ExpressionBatch
            The expressions, which are independent.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.Expressions({0: ["x", "1"], 2: ["+"]}).sample_batch(7, count=100, rng=1)
        <ExpressionBatch of 100 expressions>
        """
        natural(_one_of(size, operators), "operators" if size is None else "the size")
        return self._node.batch(size, operators, count, weights, rng)

    def data_sets(
        self,
        sizes: int | Iterable[int] | None = None,
        *,
        counts: Sequence[int],
        operators: int | Iterable[int] | None = None,
        shares: Sequence[int] | None = None,
        weights: Mapping[Any, Rational] | None = None,
        rng: Rng = None,
    ) -> list[ExpressionBatch]:
        """Draw several batches quickly, with no text, infix or prefix, in two of them.

        Parameters
        ----------
        sizes, operators : int or iterable of int
            The numbers of nodes, or else of operators, such as `range(5, 30)`.
        counts, shares, weights, rng
            As for `GrammarType.data_sets`.

        Returns
        -------
        list of ExpressionBatch
            A batch for each count. It stays as it is when another grows or is added.

        Examples
        --------
        >>> import holobij as hb
        >>> terms = hb.Expressions({0: ["x", "1"], 2: ["+"]})
        >>> train, test = terms.data_sets(operators=5, counts=[900, 100], rng=1)
        >>> len({*train, *test})
        1000
        """
        source = self._node.source(weights, by_operators=sizes is None)
        return data_sets(source, _one_of(sizes, operators), counts, shares, rng)


def _vocabulary_of(by_arity: Mapping[int, list[str]]) -> Vocabulary:
    symbols = [(symbol, arity) for arity, own in by_arity.items() for symbol in own]
    return Vocabulary(*zip(*symbols, strict=True))


def _one_of(size: Any, operators: Any) -> Any:
    if (size is None) == (operators is None):
        raise ValueError("give either a size, which counts all nodes, or operators=")
    return size if operators is None else operators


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
