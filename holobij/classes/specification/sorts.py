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

NO_TOKEN = -1
SIZE = ""  # as a measure; every other measure is a mark
Weight: TypeAlias = Mapping[str, int]  # by measure


class Kind(Enum):
    NODE = auto()  # a constructor
    LIST = auto()  # the end of a list, or an item and the rest
    CASE = auto()
    TUPLE = auto()  # a pair, or ()
    BARE = auto()  # no point, where there may be one; this leaves no symbol in a term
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
NIL, POINT = Symbol(Kind.LIST, "[]", 0), Symbol(Kind.POINT, "a point", 1)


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
    family: "Sorts | None" = None  # the sorts of the family that it is in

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
        if self.family:
            return self.family.constructors
        families = dict.fromkeys(sort.family for sort in self.reachable if sort.family)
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
            self._restrictions[heads] = Sort(self.name, forms, self.family)
        return self._restrictions[heads]

    @cached_property
    def _restrictions(self) -> dict[frozenset[Symbol], "Sort"]:
        return {}

    def __repr__(self) -> str:
        return self.name


class Sorts:
    """The sorts of one specification. Each has its own heads, by which a context names its hole."""

    def __init__(
        self, heads: Mapping[str, frozenset[Symbol]], tokens: Mapping[Symbol, int], end: int
    ) -> None:
        """`heads` has those of each type."""
        self.heads, self.tokens, self.end = heads, tokens, end
        self.constructors = {symbol.name: symbol for symbol in tokens}
        self.of_type: dict[str, Sort] = {}
        self._sorts: dict[Hashable, Sort] = {}

    def shared(self, name: str, definition: Hashable) -> Sort:
        """The one sort with this definition. It has no forms when it is new."""
        return self._sorts.setdefault(definition, Sort(name, family=self))

    def named(self, name: str) -> frozenset[Symbol]:
        """The heads that `x:name` allows."""
        return self.heads.get(name) or frozenset(own for own in self.tokens if own.name == name)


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
