"""Sets of terms. A sort says which symbols may head a term, and which sorts its parts then have.

Cases, pairs, lists and points are symbols like any constructor, so one method serves them all.
"""

from collections.abc import Collection, Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property
from types import MappingProxyType
from typing import Any, NamedTuple, TypeAlias

from holobij._base.graphs import parts_first
from holobij.classes.specification.syntax import NO_TOKEN, Syntax

SIZE = ""  # as a measure; every other measure is a mark
Weight: TypeAlias = Mapping[str, int]  # by measure


class Kind(Enum):
    NODE = auto()  # a constructor
    LIST = auto()  # the end of a list, or an item and the rest
    CASE = auto()
    TUPLE = auto()  # a pair, or ()
    POINT = auto()  # this and the rest are described in `zippers`
    SLOT = auto()
    FRAME = auto()
    TOP = auto()


class Symbol(NamedTuple):
    """Two grammars share a constructor if they give it the same name and number of parts."""

    kind: Kind
    name: str
    arity: int
    detail: Any = None  # for a frame, the parent's symbol and the index of the hole in it


UNIT, PAIR = Symbol(Kind.TUPLE, "()", 0), Symbol(Kind.TUPLE, "a pair", 2)
NIL = Symbol(Kind.LIST, "[]", 0)


class Form(NamedTuple):
    """What a symbol means in one sort."""

    parts: tuple["Sort", ...] = ()
    weight: Weight = MappingProxyType({})
    token: int = NO_TOKEN  # in an object that is written out


@dataclass(eq=False, repr=False)
class Sort:
    """Every part of every form has a term. Only a whole class can be left with no form."""

    name: str
    forms: dict[Symbol, Form] = field(default_factory=dict)
    types: "Types | None" = None  # of the family that it is in

    @property
    def kind(self) -> Kind:
        """That of its first head."""
        return next(iter(self.forms)).kind

    @cached_property
    def heads(self) -> frozenset[Symbol]:
        return frozenset(self.forms)

    @cached_property
    def by_name(self) -> dict[str, Symbol]:
        return {s.name: s for s in self.forms if s.kind in (Kind.NODE, Kind.CASE)}

    @cached_property
    def reachable(self) -> list["Sort"]:
        """This sort, last, after those that its terms can contain."""
        return parts_first(self, Sort.parts)

    @cached_property
    def constructors(self) -> dict[str, Symbol]:
        """By name, all those of the families that its terms are made of."""
        if self.types:
            return self.types.constructors
        families = dict.fromkeys(sort.types for sort in self.reachable if sort.types)
        return {name: symbol for own in families for name, symbol in own.constructors.items()}

    @cached_property
    def memo(self) -> dict[Hashable, object]:
        return {}

    def parts(self) -> Iterable["Sort"]:
        return (part for form in self.forms.values() for part in form.parts)

    def only(self, heads: frozenset[Symbol]) -> "Sort":
        """The terms with one of these heads."""
        if self.heads <= heads:
            return self
        if heads not in self._restrictions:
            forms = {symbol: form for symbol, form in self.forms.items() if symbol in heads}
            self._restrictions[heads] = Sort(self.name, forms, self.types)
        return self._restrictions[heads]

    @cached_property
    def _restrictions(self) -> dict[frozenset[Symbol], "Sort"]:
        return {}

    def __repr__(self) -> str:
        return self.name


class Types:
    """The sorts of a family. Each has its own set of heads, by which a context names its hole."""

    def __init__(self, syntax: Syntax) -> None:
        self.syntax = syntax
        self.symbols = {
            token: Symbol(Kind.NODE, shape.name, len(shape.arguments))
            for token, shape in syntax.shapes.items()
        }
        self.constructors = {symbol.name: symbol for symbol in self.symbols.values()}
        self._sorts: dict[frozenset[Symbol], Sort] = {}
        self._plain = {name: self._sort(name, self._heads(name)) for name in syntax.used_types}
        for name, sort in self._plain.items():
            for token in syntax.types[name]:
                shape = syntax.shapes[token]
                parts = tuple(self._argument(*argument) for argument in shape.arguments)
                weight = {SIZE: shape.size, **dict(shape.marks)}
                sort.forms[self.symbols[token]] = Form(parts, weight, token)
        self.root = self._plain[syntax.root]

    def named(self, name: str) -> frozenset[Symbol] | None:
        """The heads that `x:name` allows."""
        if name in self.syntax.types:
            return self._heads(name)
        return frozenset([self.constructors[name]]) if name in self.constructors else None

    def _heads(self, name: str) -> frozenset[Symbol]:
        return frozenset(self.symbols[token] for token in self.syntax.types[name])

    def _sort(self, name: str, heads: Iterable[Symbol]) -> Sort:
        return self._sorts.setdefault(frozenset(heads), Sort(name, types=self))

    def _argument(self, name: str, repeat: str) -> Sort:
        item, end = self._plain[name], Form(token=self.syntax.end)
        if not repeat:
            return item
        is_short = repeat == "?"
        more = Symbol(Kind.LIST, "a list with an item", 2, (self._heads(name), is_short))
        rest = self._sort("[]", [NIL]) if is_short else self._sort(f"{name}*", [NIL, more])
        rest.forms |= {NIL: end} if is_short else {NIL: end, more: Form((item, rest))}
        forms = ({} if repeat == "+" else {NIL: end}) | {more: Form((item, rest))}
        sort = self._sort(name + repeat, forms)
        sort.forms |= forms
        return sort


def is_within(inner: Sort, outer: Sort, measures: Collection[str] = ()) -> bool:
    """Whether each term of one sort is in another, where each of its symbols weighs the same."""
    key = is_within, outer, tuple(measures)
    if key not in inner.memo:
        inner.memo[key] = _is_within(inner, outer, measures)
    return bool(inner.memo[key])


def is_same(one: Sort, other: Sort, measures: Collection[str] = ()) -> bool:
    return is_within(one, other, measures) and is_within(other, one, measures)


def _is_within(inner: Sort, outer: Sort, measures: Collection[str]) -> bool:
    pairs, seen = [(inner, outer)], {(inner, outer)}
    for small, large in pairs:  # the list grows as it is read
        for symbol, form in small.forms.items() if small is not large else ():
            other = large.forms.get(symbol)
            if other is None or any(
                form.weight.get(m, 0) != other.weight.get(m, 0) for m in measures
            ):
                return False
            pairs += (new := set(zip(form.parts, other.parts, strict=True)) - seen)
            seen |= new
    return True
