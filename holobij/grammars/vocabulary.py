"""The symbols of a class, which give tokens their shape, text and value. Nothing here recurses."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from holobij._base.arguments import instance, is_index, ordered
from holobij._base.text import brief
from holobij.classes.row_forms import Tokens
from holobij.grammars.layout import Notation, Plans, written
from holobij.pickling import Recipe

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

    def nodes(self, tokens: Tokens) -> Tokens:
        """The tokens that stand for nodes."""
        return tokens

    def word(self, tokens: Tokens) -> Tokens:
        """The number of children of each node."""
        return self.arity_array[tokens]

    def text(self, tokens: list[int], templates: Mapping[Any, str] | None) -> str:
        return "".join(written(tokens, self._infix_plans(tokens, templates)))

    def notations(self) -> list[Notation]:
        """Each way to write the objects in which two of them may have one text."""
        infix = Notation(self._infix_plans(range(len(self.symbols)), None))
        if len(set(self.symbols)) == len(self.symbols):
            return [infix]
        prefix: Plans = {}  # which spells a symbol alike at each of its arities
        prefix.update((token, [prefix, symbol]) for token, symbol in enumerate(self.symbols))
        is_infix_clear = all(map(_is_plain, self.symbols, self.arities))
        return [Notation(prefix, " "), *[infix] * (not is_infix_clear)]

    def _infix_plans(self, tokens: Iterable[int], templates: Mapping[Any, str] | None) -> Plans:
        pieces = {token: self.infix_pieces[token] for token in set(tokens)}
        signs = {t for t in pieces if _is_sign(self.symbols[t], self.arities[t])}
        given = {} if templates is None else self.look_up(templates, "templates", pieces)
        for token, template in given.items():
            pieces[token] = pieces_of(template, self.arities[token])
        plans: Plans = {}
        beside_a_sign: Plans = {}
        for token, (opening, *later) in pieces.items():
            operand = beside_a_sign if token in signs and token not in given else plans
            plans[token] = [step for piece in reversed(later) for step in (piece, operand)]
            plans[token].append(opening)
            needs_brackets = not later and token not in given and _is_compound(opening)
            beside_a_sign[token] = [f"({opening})"] if needs_brackets else plans[token]
        return plans

    def value(self, tokens: list[int], meanings: Mapping[Any, Any]) -> Any:
        by_token, arities = self.meanings_of(tokens, meanings), self.arities
        values: list[Any] = []
        for token in reversed(tokens):
            if arity := arities[token]:
                values[-arity:] = [by_token[token](*values[: -arity - 1 : -1])]
            else:
                values.append(by_token[token])
        return values[0]

    def meanings_of(self, tokens: list[int], meanings: Mapping[Any, Any]) -> dict[int, Any]:
        by_token: dict[int, Any] = {token: self.symbols[token] for token in sorted(set(tokens))}
        by_token |= self.look_up(meanings, "meanings", by_token)
        for token, meaning in by_token.items():
            if self.arities[token] and not callable(meaning):
                symbol = self.symbols[token]
                raise ValueError(f"meanings needs a function for the operator {symbol!r}")
        return by_token

    def row_of(self, tokens: Iterable[int], pad: int) -> Tokens:
        """A user's tokens without their padding. They may not be those of an expression."""
        self.require_pad(pad)
        row = np.array(
            tokens if isinstance(tokens, np.ndarray) else list(ordered(tokens, "tokens"))
        )
        if row.ndim != 1 or row.dtype.kind not in "iu":
            raise TypeError(f"tokens must be one row of integers, not {brief(tokens)}")
        row = row[: np.flatnonzero(row != pad).max(initial=-1) + 1]
        if len(strays := row[(row < 0) | (row >= len(self.symbols))]):
            raise ValueError(
                f"{strays[0]} is no token: tokens go from 0 to {len(self.symbols) - 1}"
            )
        return row.astype(np.int32)

    def __reduce__(self) -> tuple[Any, ...]:
        return Recipe("vocabulary", self.symbols, self.arities).reduced()


def _is_compound(leaf: str) -> bool:
    """Whether a sign beside this text could bind to a part of it, as in x ** 1/2."""
    replaced = 1
    while replaced:
        leaf, replaced = _UNIT.subn("x", leaf)
    return bool(_INNER_OPERATOR.search(leaf.strip()))


def _is_plain(symbol: str, arity: int) -> bool:
    """With only such words and signs, the brackets of a text settle its expression."""
    return bool(re.fullmatch(r"[^\W\d]\w*|[^\w\s(),.{}]+" if arity else r"[\w.]+", symbol))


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
