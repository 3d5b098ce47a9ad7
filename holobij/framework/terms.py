"""Each side of a bijection as a sum of terms, each a monomial times one class with its points."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from holobij.framework.classes import CombinatorialClass, Marks
from holobij.framework.objects import Case
from holobij.framework.pointing import PointedClass
from holobij.framework.products import Monomial, Shifted
from holobij.framework.sums import Sum
from holobij.randomness.source import BitSource


@dataclass(frozen=True)
class Term:
    """`factor` times `base` with points added. With no base it is a start case, the object ()."""

    cases: tuple[Hashable, ...]  # the names that lead to it through the sums
    factor: Monomial
    pointings: tuple[tuple[PointedClass, int], ...]  # innermost first, with the shift inside each
    base: CombinatorialClass | None

    @property
    def depends_on_marks(self) -> bool:
        return any(pointing.formula_marks for pointing, _ in self.pointings)

    def points(self, size: int, marks: Marks) -> Any:
        """How many objects of the term one object of the base gives. It may be a fraction."""
        count: Any = 1
        for pointing, shift in self.pointings:
            count *= pointing._formula_at(size + shift, marks)
        return count

    def wrap(self, value: Any, size: int, bits: BitSource) -> Any:
        """Make an object of the base into one of the term, with uniform points."""
        for pointing, shift in self.pointings:
            value = pointing._with_uniform_point(value, size + shift, bits)
        for name in reversed(self.cases):
            value = Case(name, value)
        return value

    def unwrap(self, value: Any) -> Any:
        """Forget the cases and the points of an object of the term."""
        for _ in self.cases:
            value = value.value
        for pointing, _ in reversed(self.pointings):
            value = pointing._split(value)[0]
        return value

    def holds(self, value: Any) -> bool:
        """Whether an object of the whole side is in this term."""
        for name in self.cases:
            if value.name != name:
                return False
            value = value.value
        return True


def terms_of(cls: CombinatorialClass, shift: int = 0) -> Iterator[Term]:
    """Split a class into its terms, all made `shift` larger."""
    if isinstance(cls, Sum):
        for name, part in cls.terms.items():
            yield from (replace(t, cases=(name, *t.cases)) for t in terms_of(part, shift))
    else:
        term = _term(cls)
        yield replace(term, factor=Monomial(term.factor.degree + shift, term.factor.powers))


def _term(cls: CombinatorialClass) -> Term:
    if isinstance(cls, Monomial):
        return Term((), cls, (), None)
    if isinstance(cls, Shifted):
        inner = _term(cls.base)
        return replace(inner, factor=cls.factor.times(inner.factor))
    if not isinstance(cls, PointedClass):
        return Term((), Monomial(0, {}), (), cls)
    if cls.formula is None:
        raise ValueError(
            f"{cls} has no count=, so its objects may differ in their numbers of points"
        )
    inner = _term(cls.base)
    if inner.base is None or (inner.factor.powers and cls.formula_marks):
        raise ValueError(f"{cls} points at a monomial factor: put the factor outside the pointing")
    return replace(inner, pointings=(*inner.pointings, (cls, inner.factor.degree)))
