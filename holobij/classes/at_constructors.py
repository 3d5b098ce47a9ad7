"""Pointing at the nodes that have certain constructors. A point is a node's index in preorder."""

from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from holobij._base.arguments import instance, is_index, ordered
from holobij._base.bit_source import BitSource
from holobij._base.pointed import Pointed
from holobij._base.text import brief
from holobij.classes.family import Family, SpecifiedFamily
from holobij.classes.marks import Census, Marks, restricted
from holobij.classes.objects import no_object
from holobij.classes.points import Index, Measure, PointKind, Points, as_stem, misplaced_point
from holobij.classes.row_forms import Rows, Vector
from holobij.classes.specification.point_counts import point_count_of

_MOST_NAMES = 12  # in a message


def points_at(base: SpecifiedFamily[Any], at: Any) -> Points:
    """`at` is "*", a name, or a list of names."""
    given = [at] if isinstance(at, str) else sorted(at) if isinstance(at, Set) else at
    names = [instance(name, str, "a name in at=") for name in ordered(given, "at")]
    specification, tokens = base.specification, frozenset[int]()
    for name in names:
        own = specification.named(name) or (specification.tokens if name == "*" else set())
        if not (own := specification.tokens & own):
            known = [constructor.name for constructor in specification.by_token.values()]
            hint = f"; it has {', '.join(known)}" if len(known) <= _MOST_NAMES else ""
            raise ValueError(f"at= has {brief(name)}, which is no constructor in {base}{hint}")
        tokens |= own
    if not tokens:
        raise ValueError("at= needs a constructor")
    if names == ["*"] and tokens == specification.tokens and base.has_unit_nodes:
        return Index()
    return AtConstructors(PointedFamily(base, tokens, ",".join(names)))


@dataclass(frozen=True)
class PointedFamily(Family[Pointed[Any]]):
    """It counts and draws through the derivative of the specification."""

    base: SpecifiedFamily[Any]
    tokens: frozenset[int]
    label: str = field(compare=False)

    def __post_init__(self) -> None:
        is_every_node = self.label == "*" and self.tokens == self.base.specification.tokens
        suffix = "•" if is_every_node else f"^({self.label})"
        vars(self).update(name=f"{self.base}{suffix}", suffix=suffix, marks=self.base.marks)

    @property
    def tables(self) -> Any:
        from holobij.classes.recursive.tables import tables_of

        return tables_of(self.base, self.tokens)

    @cached_property
    def is_point(self) -> Vector:
        """By token. The last entry is for the filling of a row."""
        return np.isin(np.arange(self.base.specification.point + 1), list(self.tokens))

    def points_on(self, value: Any) -> list[int]:
        return np.flatnonzero(self.is_point[self._nodes(self.base.tokens(value))]).tolist()

    def objects(self, size: int) -> Iterator[Pointed[Any]]:
        return (Pointed(x, point) for x in self.base.objects(size) for point in self.points_on(x))

    def size(self, value: Pointed[Any]) -> int:
        return self.base.size(value.value)

    def require(self, value: Any) -> None:
        """The `Pointing` has tested the object itself."""
        nodes, point = self._nodes(self.base.tokens(value.value)), value.point
        if not (is_index(point) and 0 <= point < len(nodes) and nodes[point] in self.tokens):
            rule = "any node" if self.name.endswith("•") else f"a node with {self.label}"
            raise misplaced_point(value, f"the index in preorder of {rule}")

    def marks_of(self, value: Pointed[Any]) -> Marks:
        return self.base.marks_of(value.value)

    def count(self, size: int, marks: Marks) -> int:
        own = restricted(marks, self.tables.gains)
        return 0 if own is None else self.tables.count(size, own)

    def census(self, size: int) -> Census:
        zeros = dict.fromkeys(self.marks, 0)
        return [({**zeros, **marks}, number) for marks, number in self.tables.census(size)]

    def rank(self, value: Pointed[Any], size: int) -> int:
        first = self.base.ranks_by_points(size, self.tokens).first_place(value.value)
        return first + self.points_on(value.value).index(value.point)

    def unrank(self, size: int, rank: int) -> Pointed[Any]:
        value, which = self.base.ranks_by_points(size, self.tokens).at_place(rank)
        return Pointed(value, self.points_on(value)[which])

    def sample(self, size: int, marks: Marks, bits: BitSource) -> Pointed[Any]:
        if (own := restricted(marks, self.tables.gains)) is None:
            raise no_object(self, size, marks)
        point, tokens = split_at_point(self.base, self.tables.draw_one(self.name, size, own, bits))
        return Pointed(self.base.from_tokens(tokens), point)

    def _nodes(self, tokens: Vector) -> Vector:
        end = self.base.specification.end
        return tokens if end < 0 else tokens[tokens != end]


def split_at_point(base: SpecifiedFamily[Any], tokens: Vector) -> tuple[int, Vector]:
    """From the tokens that a derivative writes, the node that has the point, and the object's."""
    place = int(np.argmax(tokens == base.specification.point))
    return int(np.count_nonzero(tokens[:place] != base.specification.end)), np.delete(tokens, place)


@dataclass(frozen=True)
class AtConstructors(Points):
    pointed: PointedFamily

    def __post_init__(self) -> None:
        base, points = self.pointed.base, dict.fromkeys(self.pointed.tokens, 1)
        formula = point_count_of(base.specification, points, base.marks)
        vars(self).update(count=formula, count_marks=formula.marks if formula else ())
        vars(self).update(family=None if formula and base.has_closed_form else self.pointed)

    def name_on(self, base: str) -> str:
        return as_stem(base) + self.pointed.name.removeprefix(str(self.pointed.base))

    def on(self, value: Any, size: int) -> Sequence[int]:
        return self.pointed.points_on(value)

    def require(self, pointed: Any, measure: Measure | None) -> None:
        self.pointed.require(pointed)

    def kinds(self, base: SpecifiedFamily[Any]) -> list[PointKind]:
        return [PointKind(self.pointed.tokens)]

    @cached_property
    def has_rows(self) -> bool:
        return self.pointed.base.rows() is not None

    def bound(self, size: int) -> int:
        return self.pointed.base.most_tokens(size)

    def allows(self, rows: Rows, size: int, which: Vector, points: Vector) -> Vector:
        tokens, end = self.pointed.base.row_tokens(rows, size), self.pointed.base.specification.end
        if end >= 0:  # close the gaps that the ends of lists leave between the nodes
            tokens = np.take_along_axis(tokens, np.argsort(tokens == end, stable=True), axis=1)
        return self.pointed.is_point[tokens[which, points]]
