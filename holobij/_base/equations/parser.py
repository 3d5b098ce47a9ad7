"""From the tokens of one equation to its syntax tree, by recursive descent. Nothing is ever run."""

import re
from itertools import pairwise
from typing import Literal

from holobij._base.equations.syntax import Call, Equation, Expression, Kind, Use
from holobij._base.scanner import Cursor, Source, Token

MAX_DEPTH = 50
_OPERANDS = ("name", "quoted", "open", "fraction", "root", "sequence")
_LABEL = re.compile(r"[(\[{]\s*(?:\d+(?:[-–.]\d+)*[a-h]?|[a-h]|[iv]+)\s*[)\]}]")
_IN_FRONT = re.compile(rf"{_LABEL.pattern}\s+[-+−]|[\d.]+(?:\t|  )\s*\w|[-–]\s+\w+\s*=")
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_AFTER_A_TERM = "'+', '*' or the next equation"


class Parser(Cursor):
    def __init__(self, source: Source, tokens: list[Token], is_plain: bool) -> None:
        """In plain text a term may start with `(2)`, which is otherwise an equation's number."""
        super().__init__(source, tokens)
        self._is_plain, self._depths = is_plain, {"group": 0, "power": 0}
        self._names, self._quoted = dict[str, int](), dict[str, int]()
        self._calls, self._uses = dict[Call, int](), list[Use]()
        _move_powers_after_calls(self.tokens)

    def equation(self) -> Equation:
        if self.comes(_IN_FRONT.pattern):
            raise self.fault("leave out the number or the dash in front, or the space after it")
        left = self._sum()
        if self.next == ":=" and left.kind != "name":
            raise self.fault("each letter is a name, so only one can be defined")
        right = self._sum() if self.takes_kind("equals") else None
        if self.token.kind != "end":
            raise self._unexpected(_AFTER_A_TERM)
        return Equation(left, right, self._names, self._quoted, self._calls, self._uses)

    def _sum(self) -> Expression:
        terms = [self._product()]
        while self.token.kind in ("plus", "minus"):
            terms.append(self._product())
        return _joined("sum", terms)

    def _product(self) -> Expression:
        first, factors = self.token, [self._signed()]
        while True:
            if self.takes_kind("times"):
                factors.append(self._signed())
            elif sign := self.takes_kind("over"):
                factors.append(_applied("reciprocal", sign, self._signed()))
                if self.token.kind in _OPERANDS:
                    raise self.fault("a/b c is ambiguous, so write a/(b c) or a/b*c")
            elif self.token.kind in _OPERANDS:
                self._require_a_factor([] if len(factors) > 1 or self._is_plain else [first])
                factors.append(self._power())
            else:
                return _joined("product", factors)

    def _require_a_factor(self, first: list[Token]) -> None:
        """With no *, factors share a line, and none looks like an equation's number."""
        for token in (*first, self.token):
            if label := _LABEL.match(self.source.text, token.start):
                hint = "it may be the equation's number, so leave it out, or write * for a product"
                raise self.source.unexpected(token.start, label[0], _AFTER_A_TERM, hint)
        if self.starts_a_line:
            raise self.unexpected(_AFTER_A_TERM, "a new line goes on with +, - or *")

    def _signed(self) -> Expression:
        minuses = []
        while self.token.kind in ("plus", "minus"):
            if (sign := self.token).kind == "minus":
                minuses.append(sign)
            self.place += 1
        value = self._power()
        if not minuses:
            return value
        value = _applied("negative", minuses[0], value)
        return value if len(minuses) % 2 else _applied("negative", minuses[0], value)

    def _power(self) -> Expression:
        first, value = self.token, self._atom()
        is_name = first.kind == "name" and self.tokens[self.place - 1] is first
        if self.takes_kind("power"):
            self._descend("power")
            value = _applied("power", first, value, self._signed())
            self._depths["power"] -= 1
        if is_name:
            self._uses.append(Use(first.text, self._bracketed(), first.start))
        return value

    def _atom(self) -> Expression:
        if token := self.takes_kind("name"):
            if arguments := _arguments_at(self.tokens, self.place):
                self.place += 2 * len(arguments) + 1
                self._calls.setdefault((token.text, *arguments), token.start)
            self._names.setdefault(token.text, token.start)
            return Expression("name", token.start, token.text)
        if token := self.takes_kind("number"):
            return Expression("number", token.start, token.text)
        if token := self.takes_kind("quoted"):
            self._quoted.setdefault(token.text[1:-1], token.start)
            return Expression("quoted", token.start, token.text[1:-1])
        if token := self.takes_kind("sequence"):
            return _applied("sequence", token, *self._group().parts)
        if token := self.takes_kind("root"):
            return self._root(token)
        if token := self.takes_kind("fraction"):
            above, below = self._group(), self._group()
            return _applied("product", token, above, _applied("reciprocal", token, below))
        return self._group()

    def _root(self, sign: Token) -> Expression:
        is_cubic = sign.text.lower().lstrip("\\") in ("cbrt", "∛")
        degree = Expression("number", sign.start, "3" if is_cubic else "2")
        if sign.text == r"\sqrt" and self.next == "[":
            degree = self._group()
        kind = self.token.kind
        base = self._atom() if kind in ("name", "number") else self._group()
        # A root that is pasted from a paper has lost its bar.
        if kind != "open" and self.token.kind in (*_OPERANDS, "plus", "minus"):
            raise self.fault(f"put brackets around what is under {sign.text}")
        return _applied("root", sign, base, degree)

    def _group(self) -> Expression:
        if not (opening := self.takes_kind("open")):
            raise self._unexpected("a factor")
        self._descend("group")
        value = self._sum()
        self._depths["group"] -= 1
        if not self.takes(closing := _CLOSING[opening.text]):
            hint = f"the {opening.text} at {self.source.where(opening.start)} is still open"
            raise self._unexpected(repr(closing), hint)
        return _applied("group", opening, value)

    def _descend(self, kind: str) -> None:
        self._depths[kind] += 1
        if self._depths[kind] > MAX_DEPTH:
            raise self.fault(f"brackets and powers can be nested up to {MAX_DEPTH} deep")

    def _bracketed(self) -> Literal["term", "sum", ""]:
        """What the next brackets hold. A product needs none around one term."""
        if self.next not in ("(", "["):
            return ""
        depth, later = 0, map(self.tokens.__getitem__, range(self.place - 1, len(self.tokens)))
        for before, token in pairwise(later):
            if not (depth := depth + (token.kind == "open") - (token.kind == "close")):
                break
            if depth == 1 and token.kind in ("plus", "minus") and before.kind != "open":
                return "sum"
        return "term"

    def _unexpected(self, wanted: str, hint: str = "") -> ValueError:
        if self.token.kind == "number" and wanted != "a factor":
            hint = "leave out the equation's number, or write * or ^ first"
        return self.unexpected(wanted, hint)


def _applied(kind: Kind, token: Token, *parts: Expression) -> Expression:
    return Expression(kind, token.start, "", parts)


def _joined(kind: Kind, parts: list[Expression]) -> Expression:
    return Expression(kind, parts[0].start, "", tuple(parts)) if parts[1:] else parts[0]


def _arguments_at(tokens: list[Token], start: int) -> tuple[str, ...]:
    """The names in `(z)` or `(z, u)`, if that starts at this token."""
    if tokens[start].text != "(":
        return ()
    last = start + 1
    while tokens[last].kind == "name" and tokens[last + 1].kind == "comma":
        last += 2
    if tokens[last].kind != "name" or tokens[last + 1].text != ")":
        return ()
    return tuple(token.text for token in tokens[start + 1 : last + 1 : 2])


def _move_powers_after_calls(tokens: list[Token]) -> None:
    """Rewrite each `C^2(x)` or `C^{2}(x)` as `C(x)^2`, which is what papers mean by it."""
    for start in range(1, len(tokens)):
        if tokens[start].kind != "power" or tokens[start - 1].kind != "name":
            continue
        for power in (["power", "number"], ["power", "open", "number", "close"]):
            end = start + len(power)
            is_such = [token.kind for token in tokens[start:end]] == power
            if is_such and (arguments := _arguments_at(tokens, end)):
                stop = end + 2 * len(arguments) + 1
                tokens[start:stop] = tokens[end:stop] + tokens[start:end]
