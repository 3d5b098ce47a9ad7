"""Pointing at the nodes that have certain constructors. A point is a node's index in preorder."""

from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from holobij._base.arguments import instance, is_index, ordered
from holobij._base.bit_source import BitSource
from holobij._base.pointed import Pointed
from holobij._base.text import brief
from holobij.classes.family import Family
from holobij.classes.marks import Census, Marks, restricted
from holobij.classes.nodes import Pointing
from holobij.classes.objects import no_object
from holobij.classes.points import Measure, PointKind, Points, misplaced_point
from holobij.classes.recursive.ranks import Ranks
from holobij.classes.row_forms import Rows, Vector
from holobij.classes.specification.derived import POINTED
from holobij.classes.specification.point_counts import point_count_of
from holobij.classes.specification.syntax import Syntax
from holobij.grammars.expression import Expression
from holobij.grammars.type_family import TypeFamily, drawn_tokens
from holobij.grammars.type_tables import TypeTables


def pointed_at(base: TypeFamily, at: Any) -> Pointing:
    """`at` is "*", a name, or a list of names."""
    given = [at] if isinstance(at, str) else sorted(at) if isinstance(at, Set) else at
    names = [instance(name, str, "a name in at=") for name in ordered(given, "at")]
    occurring, tokens = set(base.tables.tokens), set()
    for name in names:
        own = occurring if name == "*" else occurring.intersection(base.grammar.named(name))
        if not own:
            raise ValueError(f"at= has {brief(name)}, which is no constructor in {base}")
        tokens |= own
    if not tokens:
        raise ValueError("at= needs a constructor")
    tables = TypeTables(base.grammar, base.tables.type, frozenset(tokens))
    return Pointing(base, AtConstructors(PointedFamily(base, tables, ",".join(names))))


@dataclass(frozen=True)
class PointedFamily(Family[Pointed[Expression]]):
    """It counts and draws through the derivative of the grammar."""

    base: TypeFamily
    tables: TypeTables
    label: str = field(compare=False)

    def __post_init__(self) -> None:
        vars(self).update(name=f"{self.base}^({self.label})", marks=self.base.marks)

    def points_on(self, value: Expression) -> list[int]:
        is_point = np.zeros(self.base.grammar.end, np.bool_)
        is_point[list(self.tables.points)] = True
        return np.flatnonzero(is_point[self.base.grammar.nodes(value.tokens)]).tolist()

    def objects(self, size: int) -> Iterator[Pointed[Expression]]:
        return (Pointed(x, point) for x in self.base.objects(size) for point in self.points_on(x))

    def size(self, value: Pointed[Expression]) -> int:
        return self.base.size(value.value)

    def require(self, value: Any) -> None:
        """The `Pointing` has tested the object itself."""
        nodes, point = self.base.grammar.nodes(value.value.tokens), value.point
        if not (is_index(point) and 0 <= point < len(nodes) and nodes[point] in self.tables.points):
            rule = "any node" if self.label == "*" else f"a node with {self.label}"
            raise misplaced_point(value, f"the index in preorder of {rule}")

    def marks_of(self, value: Pointed[Expression]) -> Marks:
        return self.base.marks_of(value.value)

    def count(self, size: int, marks: Marks) -> int:
        own = restricted(marks, self.tables.gains)
        return 0 if own is None else self.tables.count(size, own)

    def census(self, size: int) -> Census:
        zeros = dict.fromkeys(self.marks, 0)
        return [({**zeros, **marks}, number) for marks, number in self.tables.census(size)]

    def rank(self, value: Pointed[Expression], size: int) -> int:
        first = self.base.walk_to(value.value, self._ranks(size)).first_place
        return first + self.points_on(value.value).index(value.point)

    def unrank(self, size: int, rank: int) -> Pointed[Expression]:
        first, tokens, _ = self._ranks(size).at_place(size, rank)
        value = self.base.wrap(tokens)
        return Pointed(value, self.points_on(value)[rank - first])

    def sample(self, size: int, marks: Marks, bits: BitSource) -> Pointed[Expression]:
        if (own := restricted(marks, self.tables.gains)) is None:
            raise no_object(self, size, marks)
        tokens = np.asarray(drawn_tokens(self.tables, self.name, size, own, bits))
        place = int(np.argmax(tokens == self.tables.point))
        point = len(self.base.grammar.nodes(tokens[:place]))
        return Pointed(self.base.wrap(np.delete(tokens, place)), point)

    def _ranks(self, size: int) -> Ranks:
        objects, pointed = self.base.tables.totals(size), self.tables.totals(size)
        bits = max(objects[0][size], pointed[0][size]).bit_length()
        keys = (self.tables.untrimmed.keys[number] for number in self.tables.normal_form.keys)
        rows = {
            state: row for (kind, state), row in zip(keys, pointed, strict=True) if kind == POINTED
        }

        def total(state: int, own_size: int) -> Any:
            points = rows[state][own_size] if state in rows else 0
            return objects[state][own_size] + (points << bits)

        return Ranks(self.base.tables.normal_form, total, self.tables.points, bits)


@dataclass(frozen=True)
class AtConstructors(Points):
    family: PointedFamily = field()  # without the default of `Points`

    def __post_init__(self) -> None:
        base, points = self.family.base, dict.fromkeys(self.family.tables.points, 1)
        formula = point_count_of(base.syntax(), points, base.marks)
        vars(self).update(count=formula, count_marks=formula.marks if formula else ())

    def name_on(self, base: str) -> str:
        return f"{base}•" if self.family.label == "*" else f"{base}^({self.family.label})"

    def on(self, value: Expression, size: int) -> Sequence[int]:
        return self.family.points_on(value)

    def require(self, pointed: Any, measure: Measure | None) -> None:
        self.family.require(pointed)

    def kinds(self, syntax: Syntax) -> list[PointKind]:
        return [PointKind(self.family.tables.points)]

    def bound(self, size: int) -> int:
        return self.family.base.rows().width(size) // 2

    def allows(self, rows: Rows, which: Vector, points: Vector) -> Vector:
        if not len(which):
            return np.zeros(0, np.bool_)
        if not self.family.base.grammar.has_lists:
            is_point = np.zeros(self.family.base.grammar.end, np.bool_)
            is_point[list(self.family.tables.points)] = True
            return is_point[rows[which, 2 * points + 1]] & (rows[which, 2 * points] > 0)
        # Mark each node 1 and each point 2, then close the gaps that the ends of lists leave.
        used, own = np.unique(which, return_inverse=True)
        size, values = int(rows[used[0], 0]) - 1, dict.fromkeys(self.family.base.tables.tokens, 1)
        values |= dict.fromkeys(self.family.tables.points, 2)
        kinds = self.family.base.rows().by_node(values, rows[used], size)
        by_index = np.take_along_axis(kinds, np.argsort(kinds == 0, stable=True), axis=1)
        return by_index[own, points] == 2
