"""One expression: flat tokens, which its vocabulary knows how to read."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from holobij._base.plain import plain
from holobij.classes.row_forms import Tokens
from holobij.grammars.vocabulary import Vocabulary
from holobij.pickling import public
from holobij.trees.tree import Tree, trusted_tree


@public
@plain
class Expression:
    """An immutable expression, with a token for each node of a tree in preorder.

    An `Expressions` class or a `Grammar` makes these. `len` gives the number of nodes, and `str`
    the text. A grammar's list ends with a token of its own, which is no node.

    Parameters
    ----------
    vocabulary : Vocabulary
        The symbols of that class, with their arities.
    tokens : numpy.ndarray
        The tokens, which that class has validated.

    Examples
    --------
    >>> import holobij as hb
    >>> expression = hb.Expressions({0: ["x"], 2: ["+"]}).unrank(3, 0)
    >>> expression, expression.tree
    (<Expression (x + x)>, Tree("200"))
    """

    __slots__ = ("_tokens", "_vocabulary")

    def __init__(self, vocabulary: Vocabulary, tokens: Tokens) -> None:
        tokens.flags.writeable = False
        self._vocabulary, self._tokens = vocabulary, tokens

    @property
    def tokens(self) -> Tokens:
        """Each node's index in the class's `symbols`, read-only."""
        return np.frombuffer(self._tokens.data, np.int32)

    @property
    def tree(self) -> Tree:
        """The shape of the expression. The items of a list are children of their constructor."""
        return trusted_tree(self._vocabulary.word(self._tokens))

    def prefix(self) -> str:
        """Write the expression in prefix notation.

        Returns
        -------
        str
            The symbols in preorder, with spaces between them.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.Expressions({0: ["x"], 2: ["+"]}).unrank(5, 0).prefix()
        '+ x + x x'
        """
        return " ".join(map(self._vocabulary.symbols.__getitem__, self._tokens.tolist()))

    def infix(self, templates: Mapping[Any, str] | None = None) -> str:
        """Write the expression in infix notation, with all its brackets.

        A sign gives `(a + b)`, and a name `f(a, b)`. Beside a sign, a leaf such as `1/2` gets
        brackets too.

        Parameters
        ----------
        templates : dict, optional
            For some symbols, a text with `{}` for each operand. It is used as it stands, with no
            brackets added.

        Returns
        -------
        str
            The text.

        Examples
        --------
        >>> import holobij as hb
        >>> expression = hb.Expressions({0: ["x"], 2: ["+"]}).unrank(5, 0)
        >>> expression.infix(), expression.infix({"+": "add[{}; {}]"})
        ('(x + (x + x))', 'add[x; add[x; x]]')
        """
        return self._vocabulary.text(self._tokens.tolist(), templates)

    def evaluate(self, meanings: Mapping[Any, Any]) -> Any:
        """Compute a value from the leaves up.

        Parameters
        ----------
        meanings : dict
            A function for each operator, and optionally a value for each leaf. Any other leaf
            stands for its own text. The key `(symbol, arity)` picks one arity of a symbol.
            A grammar's list reaches its function as a Python list.

        Returns
        -------
        object
            The value of the root.

        Examples
        --------
        >>> import holobij as hb
        >>> import operator
        >>> hb.Expressions({0: ["x"], 2: ["+"]}).unrank(5, 0).evaluate({"+": operator.add, "x": 7})
        21
        """
        return self._vocabulary.value(self._tokens.tolist(), meanings)

    def __len__(self) -> int:
        return len(self._vocabulary.nodes(self._tokens))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Expression):
            return NotImplemented
        return self._vocabulary == other._vocabulary and np.array_equal(self._tokens, other._tokens)

    def __hash__(self) -> int:
        return hash(self._tokens.tobytes())

    def __reduce__(self) -> tuple[Any, ...]:
        return Expression, (self._vocabulary, self._tokens)

    def __str__(self) -> str:
        return self.infix()

    def __repr__(self) -> str:
        return f"<Expression {self if len(self) <= 100 else f'of {len(self):,} nodes'}>"


def vocabulary_of(expression: Expression) -> Vocabulary:
    return expression._vocabulary


def node_names(expression: Expression) -> list[str]:
    """The symbol of each node of the tree."""
    vocabulary = expression._vocabulary
    return [vocabulary.symbols[token] for token in vocabulary.nodes(expression._tokens).tolist()]
