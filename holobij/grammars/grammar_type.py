"""`GrammarType`, the public class of one type of a grammar."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np

from holobij._base.arguments import Rational, instance, natural
from holobij._base.bit_source import BitSource, Rng, as_source
from holobij._base.stored import made_by
from holobij.classes.building import checked_marks
from holobij.classes.specification.weights import require_no_marks_beside, weights_by_token
from holobij.grammars.ambiguity import Ambiguity, smallest_ambiguity
from holobij.grammars.batch import ExpressionBatch, batch_of
from holobij.grammars.expression import Expression
from holobij.grammars.expression_class import ExpressionClass
from holobij.grammars.readers.objects import tokens_of_text
from holobij.grammars.type_family import TypeFamily, shared_family
from holobij.grammars.typed_vocabulary import TypedVocabulary
from holobij.pickling import public

_BATCH_SIZE = 1 << 20  # the sizes of a batch add up to about this
_SURVEYED_SIZE = 100_000  # and those behind `frequencies`, by default


@public
class GrammarType(ExpressionClass):
    """The class of the objects of one type, which `grammar[name]` gives.

    Ranks go by constructor, and then by the size and the rank of each part from the left.

    Parameters
    ----------
    family : TypeFamily
        What a `Grammar` has made of the type.

    Examples
    --------
    >>> import holobij as hb
    >>> B = hb.Grammar("B = leaf | fork(B, B)")["B"]
    >>> list(B.objects(3)), B.count(21)
    ([<Expression fork(leaf, leaf)>], 16796)
    """

    _node: TypeFamily

    def sample(  # type: ignore[override]
        self,
        size: int,
        *,
        weights: Mapping[str, Rational] | None = None,
        rng: Rng = None,
        **marks: int,
    ) -> Expression:
        """Draw an object of an exact size, uniformly unless there are weights.

        Parameters
        ----------
        size : int
            The size of the object.
        weights : dict, optional
            A weight for some constructors; the others have weight 1. The probability of an object
            is proportional to the product of the weights of its nodes. A key may also be a type,
            for all its constructors, or a mark, for each unit of it.
        rng : int, numpy.random.Generator or BitSource, optional
            The source of randomness. A seed gives the same result on every machine. By default,
            each call is seeded afresh.
        **marks : int
            Keep to the objects whose marks have these values, as in `u=3`. This needs the counts
            by marks, and takes no weights.

        Returns
        -------
        Expression
            The object that was drawn.

        Examples
        --------
        >>> import holobij as hb
        >>> M = hb.Grammar("M = leaf | unary(M) | fork(M, M)")["M"]
        >>> print(M.sample(5, weights={"unary": "1/4"}, rng=1))
        fork(unary(leaf), unary(leaf))
        """
        if "count" in marks:
            raise TypeError("sample draws one object: for several, use sample_batch(size, count=)")
        return self.sample_batch(size, count=1, weights=weights, rng=rng, **marks)[0]

    def sample_batch(
        self,
        size: int,
        *,
        count: int,
        weights: Mapping[str, Rational] | None = None,
        rng: Rng = None,
        **marks: int,
    ) -> ExpressionBatch:
        """Draw many objects: the same as so many calls of `sample` on one source.

        Parameters
        ----------
        size : int
            The size of each.
        count : int
            The number of objects.
        weights : dict, optional
            As for `sample`.
        rng : int, numpy.random.Generator or BitSource, optional
            The source of randomness. A seed gives the same result on every machine. By default,
            each call is seeded afresh.
        **marks : int
            As for `sample`.

        Returns
        -------
        ExpressionBatch
            The objects, which are independent.

        Examples
        --------
        >>> import holobij as hb
        >>> B = hb.Grammar("B = leaf | fork(B, B)")["B"]
        >>> B.sample_batch(7, count=100, rng=1).tokens().shape
        (100, 7)
        """
        size, count, bits = natural(size, "the size"), natural(count, "count"), as_source(rng)
        family = self._node
        own = weights_by_token(family.specification, weights)
        if not marks:
            return ExpressionBatch(
                family.vocabulary, *family.tables.draw(self.name, own, size, count, bits)
            )
        draw = partial(family.sample, size, checked_marks(family, marks), bits)
        require_no_marks_beside(own, marks)
        return batch_of(family.vocabulary, [draw() for _ in range(count)])

    def parse(self, text: str) -> Expression:
        """Read an object of this type as `str` writes it, as `Grammar.parse` does for any type.

        Parameters
        ----------
        text : str
            Such as `fork(leaf, leaf)`.

        Returns
        -------
        Expression
            The object.

        Examples
        --------
        >>> import holobij as hb
        >>> B = hb.Grammar("B = leaf | fork(B, B)")["B"]
        >>> B.rank(B.parse("fork(fork(leaf, leaf), leaf)"))
        1
        """
        family = self._node
        family.require(value := parsed(family.vocabulary, text))
        return value

    def frequencies(
        self,
        size: int,
        *,
        weights: Mapping[str, Rational] | None = None,
        count: int | None = None,
        rng: Rng = None,
    ) -> dict[str, float]:
        """Measure how often each constructor comes in a random object, as a guide to `weights`.

        Parameters
        ----------
        size : int
            The size of the objects.
        weights : dict, optional
            As for `sample`.
        count : int, optional
            The number of objects to draw. By default, their sizes add up to about 100,000.
        rng : int, numpy.random.Generator or BitSource, optional
            The source of randomness. A seed gives the same result on every machine. By default,
            each call is seeded afresh.

        Returns
        -------
        dict
            For each constructor, its mean number in those objects, from the most frequent down.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.Grammar("B = leaf | fork(B, B)")["B"].frequencies(7, count=10, rng=1)
        {'leaf': 4.0, 'fork': 3.0}
        """
        if count is None:
            count = _SURVEYED_SIZE // (natural(size, "the size") + 1) + 1
        tally = np.zeros(len(self.symbols) + 1, np.int64)
        for batch in batches(self, size, natural(count, "count", 1), weights, as_source(rng)):
            tally += np.bincount(batch.tokens().ravel() + 1, minlength=len(tally))
        tokens = sorted(self._node.specification.by_token, key=lambda token: -tally[token + 1])
        return {self.symbols[token]: int(tally[token + 1]) / count for token in tokens}

    def find_ambiguity(self, max_size: int) -> Ambiguity | None:
        """Search for the smallest text that two objects share, by listing them.

        Samples are uniform over objects, and so over texts only if there is no such text.

        Parameters
        ----------
        max_size : int
            The largest size to go through.

        Returns
        -------
        Ambiguity or None
            None says that all the texts differ, as checked up to that size.

        Examples
        --------
        >>> import holobij as hb
        >>> sums = hb.Grammar({"sum": ["1", "{sum}+{sum}"]})["sum"]
        >>> sums.find_ambiguity(4), sums.find_ambiguity(5).text
        (None, '1+1+1')
        """
        return smallest_ambiguity(self._node, natural(max_size, "max_size"))


def type_of(family: TypeFamily) -> GrammarType:
    return made_by(GrammarType(family), "grammar's type", family.vocabulary, family.name)


def restored_type(grammar: TypedVocabulary, name: str) -> GrammarType:
    return type_of(shared_family(grammar, name))


def family_of(cls: GrammarType) -> TypeFamily:
    return cls._node


def parsed(grammar: TypedVocabulary, text: str) -> Expression:
    if grammar.has_texts:
        raise ValueError(
            "parse reads constructors, and the text of a template or a Lark rule may not say "
            "which they were; keep an object's tokens, and read those with from_tokens"
        )
    tokens = tokens_of_text(grammar, instance(text, str, "the text"))
    return Expression(grammar, np.array(tokens, np.int32))


def batches(
    cls: GrammarType, size: int, count: int, weights: Any, bits: BitSource
) -> Iterator[ExpressionBatch]:
    """The objects of `sample_batch`, in bounded memory. Even with none, the size is tested."""
    step = _BATCH_SIZE // (natural(size, "the size") + 1) + 1
    for start in range(0, max(count, 1), step):
        yield cls.sample_batch(size, count=min(step, count - start), weights=weights, rng=bits)
