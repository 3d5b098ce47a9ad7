"""The sides of rules as sums of terms, each a power of Z times one family with its points."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from holobij._base.graphs import parts_first
from holobij.bijections.rules.chains import have_same_objects
from holobij.classes.family import Family
from holobij.classes.nodes import Atom
from holobij.classes.sides import Side, side_of
from holobij.classes.specification.point_counts import point_count_of
from holobij.classes.specification.sorts import POINT, SIZE, Kind, Sort, Symbol
from holobij.classes.specification.specification import Specification
from holobij.classes.specification.zippers import Zipper


class RuleTerm(NamedTuple):
    cases: tuple[Symbol, ...]  # around it, from the outside in
    heads: tuple[Symbol, ...]  # that its own term may have
    degree: int
    points: frozenset[Symbol] | None = None
    has_object: bool = True  # False for a power of Z alone


class Multiple(NamedTuple):
    """How many objects some terms make of each one of the family: slope * size + constant."""

    slope: Fraction
    constant: Fraction

    def at(self, size: int) -> Fraction:
        return self.slope * size + self.constant


def family_in(sides: Iterable[Side]) -> Side:
    nodes = (node for side in sides for node in parts_first(side.node, lambda each: each.parts))
    found = [side_of(n) for n in nodes if isinstance(n, Family) and not isinstance(n, Atom)]
    if not found or not all(have_same_objects(found[0], other, (SIZE,)) for other in found):
        raise ValueError("both sides must be built from one class")
    return found[0]


def terms_in(side: Side, shift: int) -> list[RuleTerm]:
    terms = []
    pending: list[tuple[tuple[Symbol, ...], int, Sort]] = [((), side.degree + shift, side.sort)]
    for cases, degree, sort in pending:  # the list grows as it is read
        if heads := tuple(symbol for symbol in sort.forms if symbol.kind == Kind.NODE):
            terms.append(RuleTerm(cases, heads, degree))
        for symbol, (parts, weight, _) in sort.forms.items():
            if symbol == POINT:
                assert isinstance(parts[0], Zipper)
                terms.append(RuleTerm(cases, (POINT,), degree, parts[0].focus.heads))
            elif symbol.kind == Kind.CASE and parts:
                pending.append(((*cases, symbol), degree + weight.get(SIZE, 0), parts[0]))
            elif symbol.kind != Kind.NODE:
                if parts:
                    raise ValueError("its sides must have no product of two classes")
                terms.append(RuleTerm(cases, (symbol,), degree + weight.get(SIZE, 0), None, False))
    return terms


def by_degree(terms: Iterable[RuleTerm]) -> dict[int, list[RuleTerm]]:
    """The terms with an object, from the least degree up."""
    groups = defaultdict(list)
    for term in sorted((term for term in terms if term.has_object), key=lambda term: term.degree):
        groups[term.degree].append(term)
    return dict(groups)


def multiple_of(terms: Sequence[RuleTerm], specification: Specification) -> Multiple:
    points = Counter(symbol for term in terms for symbol in term.points or ())
    by_token = {token: points[own.symbol] for token, own in specification.by_token.items()}
    if (formula := point_count_of(specification, by_token)) is None:
        names = ", ".join(term.cases[-1].name if term.cases else "a side" for term in terms)
        raise ValueError(f"the size of an object does not settle its number of points in {names}")
    bare = sum(term.points is None for term in terms)
    slope, constant = (
        Fraction(k, formula.denominator) for k in (*formula.factors, formula.constant)
    )
    return Multiple(slope, constant + bare)
