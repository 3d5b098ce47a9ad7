"""A type of a grammar as constructors, for rules to match."""

import numpy as np

from holobij.classes.row_forms import Rows, Vector
from holobij.classes.specification.syntax import NO_TOKEN, Shape, Syntax
from holobij.grammars.expression import Expression
from holobij.grammars.typed_vocabulary import Constructors


class TypeSyntax(Syntax):
    def __init__(self, grammar: Constructors, root: str) -> None:
        self.medium = self._grammar = grammar
        self.root, self.types, self.end = root, grammar.tokens_of, grammar.end
        self.shapes = {
            token: Shape(c.name, c.arguments, c.size, c.marks)
            for token, c in enumerate(grammar.constructors)
        }

    def tokens(self, value: Expression) -> Vector:
        return value.tokens

    def value(self, tokens: Vector) -> Expression:
        return Expression(self._grammar, tokens)

    def row_tokens(self, rows: Rows, size: int) -> Rows:
        sizes, tokens = rows[:, ::2], rows[:, 1::2]
        return np.where(sizes | tokens, tokens, NO_TOKEN)

    def rows(self, tokens: Rows, sizes: Rows, size: int) -> Rows:
        rows = np.empty((len(tokens), 2 * tokens.shape[1]), tokens.dtype)
        rows[:, ::2] = (sizes + 1) * ((tokens != NO_TOKEN) & (tokens != self.end))
        rows[:, 1::2] = np.maximum(tokens, 0)
        return rows
