"""The ways to build a class from others. Nodes are frozen, and equal if they are built alike."""

from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby
from typing import Any, TypeAlias, TypeGuard, cast

from holobij._base.arguments import is_hashable
from holobij._base.bit_source import BitSource
from holobij._base.text import brief, function_name
from holobij.classes.family import Family
from holobij.classes.marks import Census, Marks, added, agree, all_marks
from holobij.classes.objects import NotInClassError, no_object
from holobij.classes.points import IndexOrNone, Points
from holobij.classes.row_forms import RowForm, ShiftedRows, UnitRows
from holobij.classes.walking import BaseNode, bottom_up


@dataclass(frozen=True)
class Atom(Family[tuple[()]]):
    """The class whose only object, `()`, has this size and these marks."""

    degree: int
    powers: Marks
    marks: tuple[str, ...] = field(init=False)  # their order counts, since it decides seeds

    size_step = 0

    def __post_init__(self) -> None:
        letters = [("Z", self.degree), *((mark.upper(), k) for mark, k in self.powers.items())]
        name = " ".join(letter if k == 1 else f"{letter}^{k}" for letter, k in letters if k)
        vars(self).update(name=name or "1", marks=tuple(self.powers), least_size=self.degree)

    def times(self, other: "Atom") -> "Atom":
        return Atom(self.degree + other.degree, added(self.powers, other.powers))

    def objects(self, size: int) -> Iterator[tuple[()]]:
        return iter([()] if size == self.degree else [])

    def size(self, value: tuple[()]) -> int:
        return self.degree

    def require(self, value: object) -> None:
        if not isinstance(value, tuple) or value:
            raise NotInClassError(f"the only object of {self} is (), not {brief(value)}")

    def marks_of(self, value: tuple[()]) -> Marks:
        return self.powers

    def count(self, size: int, marks: Marks) -> int:
        return int(size == self.degree and agree(self.powers, marks))

    def census(self, size: int) -> Census:
        return [(self.powers, 1)] if size == self.degree else []

    def rank(self, value: tuple[()], size: int) -> int:
        return 0

    def unrank(self, size: int, rank: int) -> tuple[()]:
        return ()

    def sample(self, size: int, marks: Marks, bits: BitSource) -> tuple[()]:
        if not self.count(size, marks):
            raise no_object(self, size, marks)
        return ()

    def rows(self) -> RowForm:
        return ShiftedRows(UnitRows(), self.degree, self.powers)

    def __hash__(self) -> int:
        return hash((self.degree, frozenset(self.powers.items())))


class Compound(BaseNode):
    """A node with parts. Its marks are theirs, in the order in which they first come."""

    def __post_init__(self) -> None:
        marks = all_marks(*(part.marks for part in self.parts), self._own_marks())
        vars(self).update(marks=marks, depth=1 + max(part.depth for part in self.parts))

    def _own_marks(self) -> Iterable[str]:
        return ()

    def _details(self) -> object:
        """What tells this node from others of its kind that have the same parts."""
        return None

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Compound):
            return NotImplemented
        pending: list[tuple[Any, Any]] = [(self, other)]
        seen = set()  # a part may be shared, and so be reached along very many paths
        while pending:
            left, right = pending.pop()
            if left is right or (id(left), id(right)) in seen:
                continue
            seen.add((id(left), id(right)))
            if not isinstance(left, Compound):
                if left != right:
                    return False
            elif type(left) is not type(right) or left._details() != right._details():
                return False
            else:
                pending += zip(left.parts, right.parts, strict=True)
        return True

    def __hash__(self) -> int:
        return _hash_of(self)

    def __repr__(self) -> str:
        return _name_of(cast(Node, self))


@dataclass(frozen=True, eq=False, repr=False)
class Sum(Compound):
    """`Case(name, value)`, for each term in turn and each of its objects."""

    terms: Mapping[Hashable, "Node"]

    @property
    def parts(self) -> Sequence["Node"]:
        return list(self.terms.values())

    @cached_property
    def is_numbered(self) -> bool:
        return are_numbers(self.terms)

    def _details(self) -> object:
        return tuple(self.terms)


@dataclass(frozen=True, eq=False, repr=False)
class Product(Compound):
    """Pairs, whose sizes and marks add. They are listed by the size of the first."""

    left: "Node"
    right: "Node"

    @property
    def parts(self) -> Sequence["Node"]:
        return self.left, self.right


@dataclass(frozen=True, eq=False, repr=False)
class OnOneClass(Compound):
    base: "Node"

    @property
    def parts(self) -> Sequence["Node"]:
        return (self.base,)


@dataclass(frozen=True, eq=False, repr=False)
class Shifted(OnOneClass):
    """A class times an atom: the same objects, with a larger size and larger marks."""

    factor: Atom

    @property
    def parts(self) -> Sequence["Node"]:
        return self.base, self.factor


@dataclass(frozen=True, eq=False, repr=False)
class Pointing(OnOneClass):
    """Each object of a class, with each of its points."""

    points: Points

    @property
    def stand_in(self) -> Family[Any] | None:
        """A family to do the jobs, where the objects of a size differ in their points."""
        return None if self.points.is_even else self.points.family

    def _details(self) -> object:
        return self.points


@dataclass(frozen=True, eq=False, repr=False)
class Named(OnOneClass):
    """The same objects, with a generating function of their own."""

    name: str
    equation: str | None

    def _details(self) -> object:
        return self.name


@dataclass(frozen=True, eq=False, repr=False)
class Unmarked(Named):
    """The same objects, with only some of their marks."""

    kept: tuple[str, ...]

    def __post_init__(self) -> None:
        super().__post_init__()
        vars(self).update(marks=self.kept)

    def _details(self) -> object:
        return self.name, self.kept


@dataclass(frozen=True, eq=False, repr=False)
class Marked(OnOneClass):
    """The same objects, with a new mark for each statistic."""

    statistics: Mapping[str, Callable[[Any], int]]

    def _own_marks(self) -> Iterable[str]:
        return self.statistics

    def _details(self) -> object:
        return tuple(self.statistics.items())


@dataclass(frozen=True, eq=False, repr=False)
class Filter(OnOneClass):
    """The objects that satisfy a predicate."""

    predicate: Callable[[Any], object]
    name: str = ""

    def _details(self) -> object:
        return self.predicate, self.name


Node: TypeAlias = Family[Any] | Sum | Product | Shifted | Pointing | Named | Marked | Filter


def are_numbers(cases: Collection[Hashable]) -> bool:
    """Whether the cases are 0, 1, 2 and so on, as `+` names them."""
    return list(cases) == list(range(len(cases)))


def is_numbered(node: Node) -> TypeGuard[Sum]:
    return isinstance(node, Sum) and node.is_numbered


@bottom_up()
def _hash_of(node: BaseNode) -> int:
    if not isinstance(node, Compound):
        return hash(node)
    if not is_hashable(details := node._details()):  # a user's function may not be
        details = None
    return hash((type(node), details, *map(_hash_of, node.parts)))


@bottom_up(not_below=(Named,))
def _name_of(node: Node) -> str:
    match node:
        case Family() | Named():
            return node.name
        case Sum():
            runs = [(len(list(run)), name) for name, run in groupby(map(_as_factor, node.parts))]
            return " + ".join(f"{copies} {name}" if copies > 1 else name for copies, name in runs)
        case Product():
            return f"{_as_factor(node.left)} {_as_factor(node.right)}"
        case Shifted():
            return f"{node.factor} {_as_factor(node.base)}"
        case Pointing():
            return node.points.name_on(_name_of(node.base))
        case Marked():
            return _as_factor(node.base)
        case Filter():
            return node.name or f"{_as_factor(node.base)}[{function_name(node.predicate, '...')}]"


def _as_factor(node: Node) -> str:
    is_sum = isinstance(node.points, IndexOrNone) if isinstance(node, Pointing) else False
    return f"({_name_of(node)})" if is_sum or isinstance(node, Sum) else _name_of(node)
