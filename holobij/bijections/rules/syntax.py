"""Rules as data, before their names have a meaning. Code builds them, and so does `notation`."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, TypeAlias

from holobij._base.graphs import parts_first
from holobij.pickling import public, stored_by_fields

MAX_DEPTH = 250  # of a pattern, where each item of a list is one level more

Kind: TypeAlias = Literal["word", "variable", "name", "call", "point", "context", "tuple", "list"]


@public
class RulesError(ValueError):
    """Some rules, or their text, are at fault."""


@stored_by_fields("pattern")
@dataclass(frozen=True, eq=False)
class Pattern:
    """A "name" is a constructor or a case, and a "list" is an item and a rest, or empty.

    A "word" stands alone in a text. It is a constructor if there is one, and else a variable.
    """

    kind: Kind
    name: str = ""
    parts: tuple["Pattern", ...] = ()
    where: str = ""  # in the text, if it has one
    points: int = field(init=False)  # within it, but not within a call
    depth: int = field(init=False)

    def __post_init__(self) -> None:
        points, depth = int(self.kind == "point"), 1
        for part in self.parts:
            points, depth = points + part.points, max(depth, part.depth + 1)
        vars(self).update(points=0 if self.kind == "call" else points, depth=depth)
        require_depth(depth, self.where)

    def fault(self, cause: str, kind: type[RulesError] = RulesError) -> RulesError:
        return kind(f"{self.where or self}: {cause}")

    def text(self, bounds: Mapping[str, "Pattern"]) -> str:
        texts: dict[Pattern, str] = {}
        for own in parts_first(self, lambda each: each.parts):
            texts[own] = _text(own, [texts[part] for part in own.parts], bounds)
        return texts[self]

    def __str__(self) -> str:
        return self.text({})


@stored_by_fields("rule")
@dataclass(frozen=True, eq=False)
class Rule:
    left: Pattern
    right: Pattern
    bounds: Mapping[str, Pattern] = field(default_factory=dict)  # the N of each x:N
    as_written: str = ""

    @cached_property
    def text(self) -> str:
        """It reads back as this rule, unless a variable has the name of a constructor."""
        return self.as_written or f"{self.left.text(self.bounds)} -> {self.right}"

    def __str__(self) -> str:
        return f"the rule at {self.left.where}" if self.left.where else f"the rule {self.text}"


def variable(name: str) -> Pattern:
    return Pattern("variable", name)


def term(name: str, *parts: Pattern) -> Pattern:
    """A constructor or a case."""
    return Pattern("name", name, parts)


def call(name: str, argument: Pattern) -> Pattern:
    return Pattern("call", name, (argument,))


def as_tuple(parts: tuple[Pattern, ...], where: str = "") -> Pattern:
    """(a, b, c) is ((a, b), c), as A * B * C is. (a) is a."""
    whole = parts[0] if parts else Pattern("tuple", where=where)
    for part in parts[1:]:
        whole = Pattern("tuple", "", (whole, part), where)
    return whole


def text_of(rules: str | Iterable[Rule]) -> str:
    return rules if isinstance(rules, str) else "\n".join(rule.text for rule in rules)


def require_depth(depth: int, where: str) -> None:
    if depth > MAX_DEPTH:
        raise RulesError(f"{where or 'a rule'}: a pattern can be nested up to {MAX_DEPTH} deep")


def _text(pattern: Pattern, parts: list[str], bounds: Mapping[str, Pattern]) -> str:
    name = _quoted(pattern.name)
    match pattern.kind:
        case "point":
            return f"•{parts[0]}"
        case "context":
            return f"{name}[{parts[0]}]"
        case "tuple":
            return f"({', '.join(parts)})"
        case "list" if parts:
            item, rest = parts
            if pattern.parts[1].kind != "list":
                return f"[{item}, *{rest}]"
            return f"[{item}]" if rest == "[]" else f"[{item}, {rest[1:]}"
        case "list":
            return "[]"
        case "word" | "variable" if pattern.name in bounds:
            return f"{name}:{bounds[pattern.name]}"
    return f"{name}({', '.join(parts)})" if parts or pattern.kind == "call" else name


def _quoted(name: str) -> str:
    return name if re.fullmatch(r"\w+", name) else f"'{name}'" if '"' in name else f'"{name}"'
