"""One expression, and its texts and values. Nothing here recurses."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from holobij.support.arguments import instance, is_index
from holobij.support.plain import plain
from holobij.support.text import brief
from holobij.trees.tree import Tree, trusted_tree

Tokens = NDArray[np.int32]
SLOT = "{}"
# Quoted text, a float's exponent, and brackets with none inside.
_UNIT = re.compile(r""""[^"]*"|'[^']*'|\b\d[\d.]*[eE][-+]\d|\([^()]*\)|\[[^\[\]]*\]|\{[^{}]*\}""")
_INNER_OPERATOR = re.compile(r"^[~!].|.[-+*/%^&|<>=@,\s×·÷−].")


@dataclass(frozen=True)
class Vocabulary:
    """Token i is the symbol symbols[i], with arities[i] operands."""

    symbols: tuple[str, ...]
    arities: tuple[int, ...]

    @cached_property
    def arity_array(self) -> Tokens:
        return np.array(self.arities, np.int32)

    def require_pad(self, pad: int) -> None:
        if not (is_index(pad) and abs(pad) < 1 << 31):
            raise TypeError(f"pad must be an integer of 32 bits, not {brief(pad)}")
        if 0 <= pad < len(self.symbols):
            raise ValueError(
                f"pad={pad} is the token of {self.symbols[pad]!r}: use -1 or {len(self.symbols)}"
            )

    def look_up(self, entries: Any, role: str, tokens: Iterable[int]) -> dict[int, Any]:
        """Find these tokens in a user's dict, whose keys are symbols or (symbol, arity)."""
        if not isinstance(entries, Mapping):
            raise TypeError(f"{role} must be a dict by symbol, not {brief(entries)}")
        if not self._keys.issuperset(entries):
            unknown = next(key for key in entries if key not in self._keys)
            raise ValueError(f"{role} has {brief(unknown)}, which is not one of the symbols")
        pairs = {token: (self.symbols[token], self.arities[token]) for token in tokens}
        keys = {token: pair if pair in entries else pair[0] for token, pair in pairs.items()}
        return {token: entries[key] for token, key in keys.items() if key in entries}

    @cached_property
    def _keys(self) -> frozenset[Any]:
        return frozenset([*self.symbols, *zip(self.symbols, self.arities, strict=True)])

    @cached_property
    def infix_pieces(self) -> list[list[str]]:
        """For each token, the text before, between and after its operands."""
        return list(map(_infix_pieces, self.symbols, self.arities))

    def __reduce__(self) -> tuple[Any, ...]:
        return Vocabulary, (self.symbols, self.arities)  # without what is cached


def _is_compound(leaf: str) -> bool:
    """Whether a sign beside this text could bind to a part of it, as in x ** 1/2."""
    replaced = 1
    while replaced:
        leaf, replaced = _UNIT.subn("x", leaf)
    return bool(_INNER_OPERATOR.search(leaf.strip()))


def _is_sign(symbol: str, arity: int) -> bool:
    return arity in (1, 2) and SLOT not in symbol and not symbol.replace(".", "_").isidentifier()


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
    if not _is_sign(symbol, arity):
        return [f"{symbol}(", *[", "] * (arity - 1), ")"]
    return [f"({symbol}", ")"] if arity == 1 else ["(", f" {symbol} ", ")"]


@plain
class Expression:
    """An immutable expression, with a token for each node of a tree in preorder.

    An `Expressions` class makes these. `len` gives the number of nodes, and `str` the infix text.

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
        """Expressions come from an `Expressions` class, which has validated the tokens."""
        tokens.flags.writeable = False
        self._vocabulary, self._tokens = vocabulary, tokens

    @property
    def tokens(self) -> Tokens:
        """Each node's index in the class's `symbols`, read-only."""
        return np.frombuffer(self._tokens.data, np.int32)

    @property
    def tree(self) -> Tree:
        """The shape of the expression, with a node for each token."""
        return trusted_tree(self._vocabulary.arity_array[self._tokens])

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
        vocabulary, tokens = self._vocabulary, self._tokens.tolist()
        pieces = {token: vocabulary.infix_pieces[token] for token in set(tokens)}
        signs = {t for t in pieces if _is_sign(vocabulary.symbols[t], vocabulary.arities[t])}
        given = {} if templates is None else vocabulary.look_up(templates, "templates", pieces)
        for token, template in given.items():
            pieces[token] = pieces_of(template, vocabulary.arities[token])
        openings = {token: own[0] for token, own in pieces.items()}
        beside_a_sign = openings | {
            token: f"({own[0]})"
            for token, own in pieces.items()
            if len(own) == 1 and token not in given and _is_compound(own[0])
        }
        # What follows each operand, last first. Before an operand come the openings that it takes.
        endings: dict[int, list[Any]] = {}
        for token, own in pieces.items():
            operand = beside_a_sign if token in signs and token not in given else openings
            endings[token] = [part for piece in own[:0:-1] for part in (piece, operand)]
        text: list[str] = []
        waiting: list[Any] = [openings]
        due = openings
        for token in tokens:
            text.append(due[token])
            waiting += endings[token]
            while type(waiting[-1]) is str:
                text.append(waiting.pop())
            due = waiting.pop()
        return "".join(text)

    def evaluate(self, meanings: Mapping[Any, Any]) -> Any:
        """Compute a value from the leaves up.

        Parameters
        ----------
        meanings : dict
            A function for each operator, and optionally a value for each leaf. Any other leaf
            stands for its own text. The key `(symbol, arity)` picks one arity of a symbol.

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
        symbols, arities = self._vocabulary.symbols, self._vocabulary.arities
        tokens = self._tokens.tolist()
        by_token: dict[int, Any] = {token: symbols[token] for token in sorted(set(tokens))}
        by_token |= self._vocabulary.look_up(meanings, "meanings", by_token)
        for token, meaning in by_token.items():
            if arities[token] and not callable(meaning):
                raise ValueError(f"meanings needs a function for the operator {symbols[token]!r}")
        values: list[Any] = []
        for token in reversed(tokens):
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
