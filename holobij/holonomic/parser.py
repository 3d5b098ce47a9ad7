"""Reading an equation from text. Nothing in the text is ever run."""

import re
from decimal import Decimal
from itertools import pairwise
from typing import Any, NamedTuple

import sympy

from holobij.holonomic.tokens import Token

_MAX_NESTING = 50
_OPERANDS = ("name", "open", "fraction", "root")
_LABEL = re.compile(r"[(\[{]\s*(?:\d+(?:[-–.]\d+)*[a-h]?|[a-h]|[iv]+)\s*[)\]}]")
_IN_FRONT = re.compile(rf"\s*(?:{_LABEL.pattern}\s+[-+−]|[\d.]+(?:\t|  )\s*\w|[-–]\s+\w+\s*=)")
_CLOSING = {"(": ")", "[": "]", "{": "}"}


class Parsed(NamedTuple):
    """The two sides, unevaluated. `B(z)` is the symbol B, with its names kept in `functions`."""

    left: Any
    right: Any  # None where there is no =
    names: tuple[str, ...]  # in the order in which they come
    functions: tuple[tuple[str, ...], ...]
    # Each name, and what it comes before: "term" in y(z^2), "sum" in y(1 + z), or "" for no bracket
    uses: tuple[tuple[str, str], ...] = ()

    def before(self, *kinds: str) -> set[str]:
        return {name for name, kind in self.uses if kind in kinds}


def parse(text: str, tokens: list[Token]) -> Parsed:
    if _IN_FRONT.match(text):
        raise ValueError("leave out the number or the dash in front, or else the space after it")
    return _Parser(text, _powers_after_calls(tokens)).equation()


class _Parser:
    """Recursive descent. Expressions stay unevaluated, so `9^9^9^9` costs nothing here."""

    def __init__(self, text: str, tokens: list[Token]) -> None:
        self.text, self.tokens, self.place, self.nesting = text, tokens, 0, 0
        self.uses: list[tuple[str, str]] = []
        self.names, self.calls = list[str](), list[tuple[str, ...]]()

    def equation(self) -> Parsed:
        left = self._sum()
        if self.tokens[self.place].text == ":=" and not left.is_Symbol:
            raise self._unexpected(": each letter is a name, so only one can be defined")
        right = self._sum() if self._accept("equals") else None
        if self.tokens[self.place].kind != "end":
            raise self._unexpected()
        names, calls = tuple(dict.fromkeys(self.names)), tuple(dict.fromkeys(self.calls))
        return Parsed(left, right, names, calls, tuple(self.uses))

    def _sum(self) -> Any:
        terms = [self._product()]
        while self.tokens[self.place].kind in ("plus", "minus"):
            terms.append(self._product())
        return sympy.Add(*terms, evaluate=False)

    def _product(self) -> Any:
        first, factors = self.tokens[self.place], [self._signed()]
        while True:
            if self._accept("over"):
                factors.append(_reciprocal(self._signed()))
                if self.tokens[self.place].kind in _OPERANDS:
                    raise self._unexpected(": a/b c is ambiguous, so write a/(b c) or a/b*c")
            elif self._accept("times"):
                factors.append(self._signed())
            elif self.tokens[self.place].kind in _OPERANDS:
                self._require_a_factor([] if factors[1:] else [first])
                factors.append(self._power())
            else:
                return sympy.Mul(*factors, evaluate=False)

    def _require_a_factor(self, first: list[Token]) -> None:
        """With no *, factors share a line, and none looks like an equation's number."""
        last, due = self.tokens[self.place - 1 : self.place + 1]
        for token in (*first, due):
            if label := _LABEL.match(self.text, token.column - 1):
                raise ValueError(
                    f"{label[0]} at column {token.column} may be the equation's number: leave it "
                    "out, or write * for a product"
                )
        if re.search(r"[\r\n]", self.text[last.end : due.column]):
            raise self._unexpected(": a new line goes on with +, - or *")

    def _signed(self) -> Any:
        negative = False
        while sign := self._accept("minus") or self._accept("plus"):
            negative ^= sign.kind == "minus"
        value = self._power()
        return sympy.Mul(-1, value, evaluate=False) if negative else value

    def _power(self) -> Any:
        self.nesting += 1
        if self.nesting > _MAX_NESTING:
            raise ValueError(f"an equation can be nested up to {_MAX_NESTING} deep")
        first, value = self.tokens[self.place], self._atom()
        is_name = self.tokens[self.place - 1] is first and first.kind == "name"
        if self._accept("power"):
            value = sympy.Pow(value, self._signed(), evaluate=False)
        if is_name:
            self.uses.append((first.text, self._bracketed()))
        self.nesting -= 1
        return value

    def _atom(self) -> Any:
        if call := _call_at(self.tokens, self.place):
            self.place += 2 * len(call)
            self.calls.append(call)
            return self._symbol(call[0])
        if token := self._accept("name"):
            return self._symbol(token.text)
        if token := self._accept("root"):
            return self._root(token)
        if token := self._accept("number"):
            return sympy.Rational(*Decimal(token.text).as_integer_ratio())
        if self._accept("fraction"):
            return sympy.Mul(self._group(), _reciprocal(self._group()), evaluate=False)
        return self._group()

    def _symbol(self, name: str) -> Any:
        self.names.append(name)
        return sympy.Symbol(name)

    def _root(self, sign: Token) -> Any:
        degree = sympy.Integer(3 if sign.text.lower().lstrip("\\") in ("cbrt", "∛") else 2)
        if sign.text == r"\sqrt" and self.tokens[self.place].text == "[":
            degree = self._group()
        kind = self.tokens[self.place].kind
        base = self._atom() if kind in ("name", "number") else self._group()
        # A root that is pasted from a paper has lost its bar.
        if kind != "open" and self.tokens[self.place].kind in (*_OPERANDS, "plus", "minus"):
            raise self._unexpected(f": put brackets around what is under {sign.text}")
        return sympy.Pow(base, _reciprocal(degree), evaluate=False)

    def _group(self) -> Any:
        if not (opening := self._accept("open")):
            raise self._unexpected()
        value = self._sum()
        if self.tokens[self.place].text != _CLOSING[opening.text]:
            raise self._unexpected(f"; the {opening.text} at column {opening.column} is still open")
        self.place += 1
        return value

    def _bracketed(self) -> str:
        """What the next brackets hold. A product needs none around one term."""
        if self.tokens[self.place].text not in ("(", "["):
            return ""
        depth = 0
        for before, token in pairwise(self.tokens[self.place - 1 :]):
            if not (depth := depth + (token.kind == "open") - (token.kind == "close")):
                break
            if depth == 1 and token.kind in ("plus", "minus") and before.kind != "open":
                return "sum"
        return "term"

    def _accept(self, kind: str) -> Token | None:
        if self.tokens[self.place].kind != kind:
            return None
        self.place += 1
        return self.tokens[self.place - 1]

    def _unexpected(self, hint: str = "") -> ValueError:
        token = self.tokens[self.place]
        found = "end" if token.kind == "end" else repr(token.text)
        if token.kind == "number":
            hint = ": leave out the equation's number, or write * or ^ first"
        return ValueError(f"unexpected {found} at column {token.column} of the equation{hint}")


def _call_at(tokens: list[Token], start: int) -> tuple[str, ...] | None:
    """Return the names in `B(z)` or `A(z, u)`, if one starts at this token."""
    arguments = _arguments_at(tokens, start + 1) if tokens[start].kind == "name" else ()
    return (tokens[start].text, *arguments) if arguments else None


def _arguments_at(tokens: list[Token], start: int) -> tuple[str, ...]:
    if tokens[start].text != "(":
        return ()
    last = start + 1
    while tokens[last].kind == "name" and tokens[last + 1].kind == "comma":
        last += 2
    if tokens[last].kind != "name" or tokens[last + 1].text != ")":
        return ()
    return tuple(token.text for token in tokens[start + 1 : last + 1 : 2])


def _powers_after_calls(tokens: list[Token]) -> list[Token]:
    """Rewrite each `C^2(x)` or `C^{2}(x)` as `C(x)^2`, which is what papers mean by it."""
    for start in range(len(tokens)):
        for power in (["power", "number"], ["power", "open", "number", "close"]):
            end = start + 1 + len(power)
            if [token.kind for token in tokens[start:end]] == ["name", *power]:
                stop = end + 2 * len(arguments := _arguments_at(tokens, end)) + 1
                if arguments:
                    tokens[start + 1 : stop] = tokens[end:stop] + tokens[start + 1 : end]
    return tokens


def _reciprocal(value: Any) -> Any:
    return sympy.Pow(value, -1, evaluate=False)
