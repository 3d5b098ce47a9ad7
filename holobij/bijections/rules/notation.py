"""The reader of rules. What a name means is left to `resolving`."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from holobij._base.scanner import Scanner
from holobij.pickling import public

MAX_DEPTH = 250  # of a pattern, where each item of a list is one level more
_ARROWS = "->", "→", "⟶", "↦", "⟼"
_QUOTES = '"', "'", "“", "‘"
# No word holds both straight quotes, which leaves such names to the results of calls.
_WORD = r"""\w+|->|"[^"\r\n]*"|'[^'\r\n]*'|“[^"”\r\n]*”|‘[^'’\r\n]*’"""

Kind: TypeAlias = Literal["word", "name", "call", "point", "context", "tuple", "list"]


@public
class RulesError(ValueError):
    """The text of some rules is at fault."""


@dataclass(frozen=True, eq=False)
class Written:
    """A "word" stands alone, and a "name" has brackets after it. A "list" is an item and a rest."""

    kind: Kind
    where: str
    name: str = ""
    parts: tuple["Written", ...] = ()
    points: int = 0  # within it, but not within a call
    depth: int = 1

    def fault(self, cause: str, kind: type[RulesError] = RulesError) -> RulesError:
        return kind(f"{self.where}: {cause}")


class Rule(NamedTuple):
    left: Written
    right: Written
    bounds: dict[str, Written]  # the N of each x:N
    text: str

    def __str__(self) -> str:
        return f"the rule at {self.left.where}"


def read_rules(text: str, maps: Collection[str]) -> list[Rule]:
    """On a right side, the names of these maps are calls."""
    scanner, rules = Scanner(text, _WORD, "rules=", RulesError), list[Rule]()
    while scanner.next or not rules:
        bounds: dict[str, Written] = {}
        start, left = scanner.place, _Reader(scanner, (), bounds).pattern(1)
        scanner.expect(*_ARROWS)
        right = _Reader(scanner, maps, bounds).pattern(1)
        rules.append(Rule(left, right, bounds, scanner.text_since(start)))
        if not scanner.takes(";") and scanner.next and not scanner.starts_a_line:
            raise scanner.unexpected("the end of the rule")
    return rules


def as_tuple(parts: tuple[Written, ...], where: str) -> Written:
    """(a, b, c) is ((a, b), c), as A * B * C is. (a) is a."""
    whole = parts[0] if parts else Written("tuple", where)
    for part in parts[1:]:
        whole = _joined("tuple", where, "", whole, part)
    return whole


def _joined(kind: Kind, where: str, name: str, *parts: Written) -> Written:
    points, depth = int(kind == "point"), 1
    for part in parts:
        points, depth = points + part.points, max(depth, part.depth + 1)
    if depth > MAX_DEPTH:
        raise _too_deep(where)
    return Written(kind, where, name, parts, 0 if kind == "call" else points, depth)


def _too_deep(where: str) -> RulesError:
    return RulesError(f"{where}: a pattern can be nested up to {MAX_DEPTH} deep")


@dataclass
class _Reader:
    scanner: Scanner
    maps: Collection[str]
    bounds: dict[str, Written]

    def pattern(self, depth: int) -> Written:
        scanner, where = self.scanner, self.scanner.where
        if depth > MAX_DEPTH:
            raise _too_deep(where)
        if scanner.takes("•", "@"):
            return _joined("point", where, "", self.pattern(depth + 1))
        if scanner.takes("("):
            return as_tuple(self._parts(depth), where)
        if scanner.takes("["):
            return self._list(where, depth)
        name = self._name("a pattern")
        if scanner.starts_a_line:  # a bracket there starts the next rule
            return Written("word", where, name)
        if scanner.takes("("):
            parts = self._parts(depth)
            return _joined("call" if name in self.maps else "name", where, name, *parts)
        if scanner.takes("["):
            inner = self.pattern(depth + 1)
            scanner.expect("]")
            return _joined("context", where, name, inner)
        if scanner.takes(":"):
            bound = Written("word", scanner.where, self._name("a type"))
            if self.bounds.setdefault(name, bound).name != bound.name:
                raise bound.fault(f"{name} is kept to {self.bounds[name].name} already")
        return Written("word", where, name)

    def _name(self, role: str) -> str:
        if len(word := self.scanner.next) > 1 and word.startswith(_QUOTES):
            return self.scanner.takes(word)[1:-1]
        return self.scanner.name(role)

    def _parts(self, depth: int) -> tuple[Written, ...]:
        parts = []
        while not self.scanner.takes(")"):
            parts.append(self.pattern(depth + 1))
            self._separator(")")
        return tuple(parts)

    def _list(self, where: str, depth: int) -> Written:
        items, whole = [], Written("list", where)
        while not self.scanner.takes("]"):
            if self.scanner.takes("*"):
                whole = self.pattern(depth + 1)
                self.scanner.expect("]")
                break
            items.append(self.pattern(depth + 1))
            self._separator("]")
        for item in reversed(items):
            whole = _joined("list", item.where, "", item, whole)
        return _joined("list", where, "", *whole.parts) if items else whole

    def _separator(self, closing: str) -> None:
        if not self.scanner.takes(",") and self.scanner.next != closing:
            raise self.scanner.unexpected(f"',' or {closing!r}")
