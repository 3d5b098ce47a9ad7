"""Each side of a bijection as a sum of terms, each a monomial times one class with its points."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from holobij._base.bit_source import BitSource
from holobij.classes.marks import Marks
from holobij.classes.nodes import Atom, Node, Pointing, Shifted, Sum
from holobij.classes.objects import Case
from holobij.classes.pointing import with_uniform_point


@dataclass(frozen=True)
class Summand:
    """`factor` times `base` with points added. With no base it is a start case, the object ()."""

    cases: tuple[Hashable, ...]  # the names that lead to it through the sums
    factor: Atom
    pointings: tuple[tuple[Pointing, int], ...]  # innermost first, with the shift inside each
    base: Node | None

    @property
    def depends_on_marks(self) -> bool:
        return any(pointing.points.count_marks for pointing, _ in self.pointings)

    def points(self, size: int, marks: Marks) -> Any:
        """How many objects of the term one object of the base gives. It may be a fraction."""
        count: Any = 1
        for pointing, shift in self.pointings:
            count *= pointing.points.formula_at(size + shift, marks)
        return count

    def wrap(self, value: Any, size: int, bits: BitSource) -> Any:
        """Make an object of the base into one of the term, with uniform points."""
        for pointing, shift in self.pointings:
            value = with_uniform_point(pointing, value, size + shift, bits)
        for name in reversed(self.cases):
            value = Case(name, value)
        return value

    def unwrap(self, value: Any) -> Any:
        """Forget the cases and the points of an object of the term."""
        for _ in self.cases:
            value = value.value
        for pointing, _ in reversed(self.pointings):
            value = pointing.points.value_of(value)
        return value

    def holds(self, value: Any) -> bool:
        """Whether an object of the whole side is in this term."""
        for name in self.cases:
            if value.name != name:
                return False
            value = value.value
        return True


def summands_of(node: Node, shift: int = 0) -> Iterator[Summand]:
    """Split a class into its terms, all made `shift` larger."""
    if isinstance(node, Sum):
        for name, part in node.terms.items():
            yield from (replace(t, cases=(name, *t.cases)) for t in summands_of(part, shift))
    else:
        term = _term(node)
        yield replace(term, factor=Atom(term.factor.degree + shift, term.factor.powers))


def _term(node: Node) -> Summand:
    if isinstance(node, Atom):
        return Summand((), node, (), None)
    if isinstance(node, Shifted):
        inner = _term(node.base)
        return replace(inner, factor=node.factor.times(inner.factor))
    if not isinstance(node, Pointing):
        return Summand((), Atom(0, {}), (), node)
    if node.points.count is None:
        raise ValueError(
            f"{node} has no count=, so its objects may differ in their numbers of points"
        )
    inner = _term(node.base)
    if inner.base is None or (inner.factor.powers and node.points.count_marks):
        raise ValueError(f"{node} points at a monomial factor: put the factor outside the pointing")
    return replace(inner, pointings=(*inner.pointings, (node, inner.factor.degree)))
