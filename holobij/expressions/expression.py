"""One expression, and its texts and values. Nothing here recurses."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from holobij.support.arguments import instance
from holobij.support.text import brief
from holobij.trees.tree import Tree

Tokens = NDArray[np.int32]
SLOT = "{}"


@dataclass(frozen=True)
class Vocabulary:
    """Token i is the symbol symbols[i], with arities[i] operands."""

    symbols: tuple[str, ...]
    arities: tuple[int, ...]

    @cached_property
    def arity_array(self) -> Tokens:
        return np.array(self.arities, np.int32)

    def look_up(self, entries: Any, role: str) -> dict[int, Any]:
        """Key a user's dict by token. Its keys are symbols, or pairs of a symbol and an arity."""
        if not isinstance(entries, Mapping):
            raise TypeError(f"{role} must be a dict by symbol, not {brief(entries)}")
        pairs = list(zip(self.symbols, self.arities, strict=True))
        if unknown := entries.keys() - {*pairs, *self.symbols}:
            raise ValueError(f"{role} has {brief(unknown.pop())}, which is none of the symbols")
        keys = (pair if pair in entries else pair[0] for pair in pairs)
        return {token: entries[key] for token, key in enumerate(keys) if key in entries}

    @cached_property
    def infix_pieces(self) -> list[list[str]]:
        """For each token, the text before, between and after its operands."""
        return list(map(_infix_pieces, self.symbols, self.arities))


def pieces_of(template: str, arity: int) -> list[str]:
    instance(template, str, "a template")
    pieces = template.split(SLOT) if arity else [template]
    if len(pieces) != arity + 1:
        raise ValueError(
            f"the template {template!r} needs {SLOT} once for each of {arity} operands"
        )
    return pieces


def _infix_pieces(symbol: str, arity: int) -> list[str]:
    if arity == 0 and len(symbol) > 1 and symbol[0] in "+-":
        return [f"({symbol})"]  # or the sign would bind after a power
    if arity == 0 or SLOT in symbol:
        return pieces_of(symbol, arity)
    if arity > 2 or symbol.replace(".", "_").isidentifier():
        return [f"{symbol}(", *[", "] * (arity - 1), ")"]
    return [f"({symbol}", ")"] if arity == 1 else ["(", f" {symbol} ", ")"]


class Expression:
    """An immutable expression: a token for each node of a tree, in preorder."""

    __slots__ = ("_tokens", "_vocabulary")

    def __init__(self, vocabulary: Vocabulary, tokens: Tokens) -> None:
        """Expressions come from an `Expressions` class, which vouches for the tokens."""
        tokens.flags.writeable = False
        self._vocabulary, self._tokens = vocabulary, tokens

    @property
    def tokens(self) -> Tokens:
        """Each node's index in the class's `symbols`, read-only."""
        return np.frombuffer(self._tokens.data, np.int32)

    @property
    def tree(self) -> Tree:
        return Tree._trusted(self._vocabulary.arity_array[self._tokens])

    def prefix(self) -> str:
        """The symbols in preorder, with spaces between."""
        return " ".join(map(self._vocabulary.symbols.__getitem__, self._tokens.tolist()))

    def infix(self, templates: Mapping[Any, str] | None = None) -> str:
        """The expression in full brackets: `(a + b)` for a sign, and `f(a, b)` for a name.

        A template has `{}` for each operand, and is used as it stands. It comes from `templates`,
        by symbol, or is the symbol itself.
        """
        pieces = self._vocabulary.infix_pieces
        if templates is not None:
            pieces = pieces.copy()
            for token, template in self._vocabulary.look_up(templates, "templates").items():
                pieces[token] = pieces_of(template, self._vocabulary.arities[token])
        openings = [own[0] for own in pieces]
        # What follows each operand, last first. None means that another operand comes.
        endings = [[part for piece in own[:0:-1] for part in (piece, None)] for own in pieces]
        text: list[str] = []
        waiting: list[str | None] = [None]
        for token in self._tokens.tolist():
            text.append(openings[token])
            waiting += endings[token]
            while (piece := waiting.pop()) is not None:
                text.append(piece)
        return "".join(text)

    def evaluate(self, meanings: Mapping[Any, Any]) -> Any:
        """Build a value from the leaves up.

        `meanings` has a function for each operator, and may have a value for a leaf. Any other
        leaf stands for its own text.
        """
        symbols, arities = self._vocabulary.symbols, self._vocabulary.arities
        by_token: dict[int, Any] = dict(enumerate(symbols)) | self._vocabulary.look_up(
            meanings, "meanings"
        )
        for token in np.unique(self._tokens).tolist():
            if arities[token] and not callable(by_token[token]):
                raise ValueError(f"meanings needs a function for the operator {symbols[token]!r}")
        values: list[Any] = []
        for token in reversed(self._tokens.tolist()):
            if arity := arities[token]:
                values[-arity:] = [by_token[token](*values[: -arity - 1 : -1])]
            else:
                values.append(by_token[token])
        return values[0]

    def __len__(self) -> int:
        return len(self._tokens)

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
