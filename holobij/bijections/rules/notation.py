"""The reader of rules. What a name means is left to `resolving`."""

from collections.abc import Collection
from dataclasses import dataclass, replace

from holobij._base.scanner import Scanner
from holobij.bijections.rules.syntax import Pattern, Rule, RulesError, as_tuple, require_depth

_ARROWS = "->", "→", "⟶", "↦", "⟼"
_QUOTES = '"', "'", "“", "‘"
# No word holds both straight quotes, which leaves such names to the results of calls.
_WORD = r"""\w+|->|"[^"\r\n]*"|'[^'\r\n]*'|“[^"”\r\n]*”|‘[^'’\r\n]*’"""


def read_rules(text: str, maps: Collection[str]) -> list[Rule]:
    """On a right side, the names of these maps are calls."""
    scanner, rules = Scanner(text, _WORD, "rules=", RulesError), list[Rule]()
    while scanner.next or not rules:
        bounds: dict[str, Pattern] = {}
        start, left = scanner.place, _Reader(scanner, (), bounds).pattern(1)
        scanner.expect(*_ARROWS)
        right = _Reader(scanner, maps, bounds).pattern(1)
        rules.append(Rule(left, right, bounds, scanner.text_since(start)))
        if not scanner.takes(";") and scanner.next and not scanner.starts_a_line:
            raise scanner.unexpected("the end of the rule")
    return rules


@dataclass
class _Reader:
    scanner: Scanner
    maps: Collection[str]
    bounds: dict[str, Pattern]

    def pattern(self, depth: int) -> Pattern:
        scanner, where = self.scanner, self.scanner.where
        require_depth(depth, where)
        if scanner.takes("•", "@"):
            return Pattern("point", "", (self.pattern(depth + 1),), where)
        if scanner.takes("("):
            return as_tuple(self._parts(depth), where)
        if scanner.takes("["):
            return self._list(where, depth)
        name = self._name("a pattern")
        if scanner.starts_a_line:  # a bracket there starts the next rule
            return Pattern("word", name, (), where)
        if scanner.takes("("):
            parts = self._parts(depth)
            return Pattern("call" if name in self.maps else "name", name, parts, where)
        if scanner.takes("["):
            inner = self.pattern(depth + 1)
            scanner.expect("]")
            return Pattern("context", name, (inner,), where)
        if scanner.takes(":"):
            bound = Pattern("word", where=scanner.where, name=self._name("a type"))
            if self.bounds.setdefault(name, bound).name != bound.name:
                raise bound.fault(f"{name} is kept to {self.bounds[name].name} already")
        return Pattern("word", name, (), where)

    def _name(self, role: str) -> str:
        if len(word := self.scanner.next) > 1 and word.startswith(_QUOTES):
            return self.scanner.takes(word)[1:-1]
        return self.scanner.name(role)

    def _parts(self, depth: int) -> tuple[Pattern, ...]:
        parts = []
        while not self.scanner.takes(")"):
            parts.append(self.pattern(depth + 1))
            self._separator(")")
        return tuple(parts)

    def _list(self, where: str, depth: int) -> Pattern:
        items, whole = [], Pattern("list", where=where)
        while not self.scanner.takes("]"):
            if self.scanner.takes("*"):
                whole = self.pattern(depth + 1)
                self.scanner.expect("]")
                break
            items.append(self.pattern(depth + 1))
            self._separator("]")
        for item in reversed(items):
            whole = Pattern("list", "", (item, whole), item.where)
        return replace(whole, where=where) if items else whole

    def _separator(self, closing: str) -> None:
        if not self.scanner.takes(",") and self.scanner.next != closing:
            raise self.scanner.unexpected(f"',' or {closing!r}")
