"""The one description of a class by its constructors. Everything else is derived from it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, ClassVar, NamedTuple, cast

from holobij.classes.marks import added, all_marks
from holobij.classes.specification.normal_form import NormalForm, Option, Pair, State
from holobij.classes.specification.sorts import (
    NO_TOKEN,
    PAIR,
    POINT,
    SIZE,
    UNIT,
    Form,
    Kind,
    Sort,
    Sorts,
    Symbol,
    Weight,
)
from holobij.classes.specification.zippers import Zipper
from holobij.kernels.normal_forms import NONE

# A normal form writes STOP after each object of a family, and the token t of a case, a pair or a
# point as STOP - 1 - t. So every token from 0 up is that of a family.
STOP = -2


@dataclass(frozen=True)
class Argument:
    """One object of a type. An operator, such as `Seq`, is a subclass.

    It says how its objects are chosen (`state`), how rules match them (`sort`), and how they are
    written. Counts, ranks, samplers, equations, pointing and Lean's types all follow from those.
    """

    type: str

    # An operator has its items between these brackets, and then the specification's `end` token.
    brackets: ClassVar[str] = ""

    @property
    def sign(self) -> str:
        """What a grammar writes after the type."""
        return ""

    @property
    def bounds(self) -> tuple[int, int]:
        """The fewest and the most items of an operator, for the kernel that reads tokens."""
        return 0, 0

    def state(self, rest: "Arguments", end: int) -> State:
        """The state of the normal form that makes this argument, and then the rest."""
        return Pair(self.type, key_of(rest))

    def sort(self, sorts: Sorts) -> Sort:
        return sorts.of_type[self.type]

    def __str__(self) -> str:
        return self.type + self.sign


Arguments = tuple[Argument, ...]


def key_of(arguments: Arguments) -> Any:
    """How a normal form knows the state that makes some arguments in turn."""
    is_one_type = len(arguments) == 1 and type(arguments[0]) is Argument
    return arguments[0].type if is_one_type else arguments or NONE


class Constructor(NamedTuple):
    name: str
    arguments: Arguments = ()
    size: int = 1
    marks: tuple[tuple[str, int], ...] = ()
    words: tuple[tuple[Any, ...], ...] = ()  # around the arguments; by default, as in f(a, [b])
    group: str = ""  # a name that it shares with others
    token: int = NO_TOKEN
    kind: Kind = Kind.NODE

    @property
    def symbol(self) -> Symbol:
        return Symbol(self.kind, self.name, len(self.arguments))


@dataclass(frozen=True, eq=False)
class Specification:
    """Types, each a choice among constructors. An object is a term of the root, and its tokens.

    A constructor may have other arguments in each type that lists it. Every type has an object,
    but for the root of an empty class. Each object weighs `shift` more than its term.
    """

    types: Mapping[str, tuple[Constructor, ...]]
    root: str
    end: int = NO_TOKEN  # the token that ends the items of an operator, and is no node
    shift: Weight = field(default_factory=dict)
    base: "Specification | None" = None  # the same terms with no shift

    @classmethod
    def of_one_type(
        cls, name: str, *constructors: Constructor, end: int = NO_TOKEN
    ) -> "Specification":
        return cls({name: constructors}, name, end)

    @classmethod
    def unit(cls) -> "Specification":
        """Only the object `()`, of size 0."""
        return cls.of_one_type("()", _constructor(UNIT, 0))

    @classmethod
    def sum(cls, name: str, terms: Mapping[Any, "Specification"]) -> "Specification":
        """A case has its number as its token. One of a power of Z has no part."""
        cases = []
        for number, (case, term) in enumerate(terms.items()):
            parts = () if term.sort.heads == {UNIT} else (_Whole(term.root, term),)
            symbol = Symbol(Kind.CASE, str(case), len(parts))
            cases += [_constructor(symbol, number, parts, term.shift)] * bool(term.constructors)
        return cls.of_one_type(name, *cases)

    @classmethod
    def product(cls, name: str, left: "Specification", right: "Specification") -> "Specification":
        parts = _Whole(left.root, left), _Whole(right.root, right)
        pair = _constructor(PAIR, 0, parts, added(left.shift, right.shift))
        return cls.of_one_type(name, *[pair] * bool(left.constructors and right.constructors))

    def shifted(self, weight: Weight) -> "Specification":
        return replace(self, shift=added(self.shift, weight), base=self.base or self)

    def pointed(self, name: str, tokens: Iterable[int], or_bare: bool = False) -> "Specification":
        """The objects with a point at a node that has one of these tokens, or perhaps with none."""
        own = _Pointed(self.root, self, frozenset(tokens) & self.tokens)
        point = _constructor(POINT, self.point, (own,))
        bare = _constructor(Symbol(Kind.BARE, "", 1), NO_TOKEN, (_Whole(self.root, self),))
        return Specification(
            {name: (point,) * bool(own.tokens) + (bare,) * or_bare}, name, shift=self.shift
        )

    @property
    def constructors(self) -> tuple[Constructor, ...]:
        """Those of the root."""
        return self.types[self.root]

    @cached_property
    def used_types(self) -> list[str]:
        """The root, and the types here that its objects can contain."""
        found, seen = [self.root], {self.root}
        for name in found:  # the list grows as it is read
            arguments = (each for own in self.types[name] for each in own.arguments)
            parts = (each.type for each in arguments if not isinstance(each, _Whole))
            found += (new := [part for part in dict.fromkeys(parts) if part not in seen])
            seen.update(new)
        return found

    @cached_property
    def by_token(self) -> dict[int, Constructor]:
        """The constructors that can occur, by increasing tokens."""
        used = {own.token: own for name in self.used_types for own in self.types[name]}
        return dict(sorted(used.items()))

    @cached_property
    def tokens(self) -> frozenset[int]:
        """Those of the nodes, which can have a point."""
        if self.is_of_one_family:
            return frozenset(self.by_token)
        parts = (each for own in self.constructors for each in own.arguments)
        return frozenset().union(*(cast(_Whole, part).specification.tokens for part in parts))

    @property
    def is_of_one_family(self) -> bool:
        return any(own.kind == Kind.NODE for own in self.constructors)

    @property
    def point(self) -> int:
        """A token that no object has."""
        return 1 + max(self.end, *(own.token for each in self.types.values() for own in each))

    @cached_property
    def gains(self) -> dict[str, dict[int, int]]:
        """For each mark, what each token adds to it."""
        own = {token: dict(constructor.marks) for token, constructor in self.by_token.items()}
        names = all_marks(*own.values())
        return {u: {token: marks[u] for token, marks in own.items() if u in marks} for u in names}

    def named(self, name: Any) -> set[int]:
        """The tokens of a constructor, or else those of a group and of a type, if there is any."""
        every = self._every_constructor
        if found := {own.token for own in every if own.name == name}:
            return found
        in_group = {own.token for own in every if name and own.group == name}
        return in_group | {own.token for own in self.types.get(name, ())}

    @cached_property
    def _every_constructor(self) -> set[Constructor]:
        return {own for each in self.types.values() for own in each}

    @cached_property
    def normal_form(self) -> NormalForm:
        """It has no shift. A key is the name of a type, or the arguments that are still due."""
        return NormalForm(self.root, self.state_of)

    def state_of(self, key: Any) -> State:
        if isinstance(key, str):
            return [
                Option(_written(own), own.size, key_of(own.arguments)) for own in self.types[key]
            ]
        if isinstance(key, _Borrowed):
            return key.state()
        return key[0].state(key[1:], self.end)

    @cached_property
    def sort(self) -> Sort:
        """The terms that rules match, in which lists, cases and points are constructors too."""
        if self.base is not None:
            return self.base.sort
        every = {own.symbol: own.token for own in self._every_constructor}
        heads = {name: frozenset(own.symbol for own in each) for name, each in self.types.items()}
        sorts = Sorts(heads, every, self.end)
        for name in self.used_types:
            sorts.of_type[name] = sorts.shared(name, self.types[name])
        for name, sort in sorts.of_type.items():
            for own in self.types[name]:
                parts = tuple(argument.sort(sorts) for argument in own.arguments)
                if own.kind == Kind.BARE:
                    sort.forms |= parts[0].forms
                else:
                    weight = {SIZE: own.size, **dict(own.marks)}
                    sort.forms[own.symbol] = Form(parts, weight, own.token)
                if own.kind != Kind.NODE:  # only a pointed tree is still within its family
                    sort.family = parts[0].family if own.kind in (Kind.POINT, Kind.BARE) else None
        return sorts.of_type[self.root]


def _constructor(
    symbol: Symbol, token: int, arguments: Arguments = (), weight: Weight | None = None
) -> Constructor:
    marks = dict(weight or {})
    size = marks.pop(SIZE, 0)
    return Constructor(
        symbol.name, arguments, size, tuple(marks.items()), (), "", token, symbol.kind
    )


def _written(constructor: Constructor) -> int:
    is_as_it_is = constructor.kind in (Kind.NODE, Kind.BARE)
    return constructor.token if is_as_it_is else STOP - 1 - constructor.token


class _Borrowed(NamedTuple):
    """A state of another normal form."""

    normal_form: NormalForm
    number: int

    def state(self) -> State:
        return self.normal_form.renamed_state(self.number, lambda own: self._replace(number=own))


@dataclass(frozen=True)
class _Whole(Argument):
    """An object of another specification, which keeps its own tokens."""

    specification: Specification

    def state(self, rest: Arguments, end: int) -> State:
        inner = _Borrowed(self._normal_form(), 0)
        if self.specification.is_of_one_family:
            rest = (_Stop(""), *rest)
        return Pair(inner, key_of(rest)) if rest else [Option(NONE, 0, inner)]

    def sort(self, sorts: Sorts) -> Sort:
        return self.specification.sort

    def _normal_form(self) -> NormalForm:
        return (self.specification.base or self.specification).normal_form


@dataclass(frozen=True)
class _Pointed(_Whole):
    tokens: frozenset[int]

    def sort(self, sorts: Sorts) -> Sort:
        if not self.specification.is_of_one_family:
            raise ValueError("rules match one point, on an object of one family")
        heads = frozenset(self.specification.by_token[token].symbol for token in self.tokens)
        return Zipper(self.specification.sort, heads)

    def _normal_form(self) -> NormalForm:
        return super()._normal_form().derivative(self.tokens, self.specification.point)


class _Stop(Argument):
    def state(self, rest: Arguments, end: int) -> State:
        return [Option(STOP, 0, key_of(rest))]
