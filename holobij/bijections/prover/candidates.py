"""The smallest objects that could turn a failed condition into a counterexample."""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from holobij._base.graphs import parts_first
from holobij.bijections.rules.conditions import FailedCondition
from holobij.bijections.rules.decision_trees import Column, Decision
from holobij.bijections.rules.patterns import (
    Term,
    TypedPattern,
    Variable,
    fold,
    smallest,
    smallest_with,
    variables,
    variants,
)
from holobij.classes.row_forms import Vector
from holobij.classes.sides import Side
from holobij.classes.specification.sorts import NO_TOKEN, SIZE, Kind, Sort, Symbol

MAX_NODES = 100_000  # of a witness


class WitnessCandidate(NamedTuple):
    size: int
    role: str  # "domain", "codomain" or "states", of the rules as they were declared
    make: Callable[[], TypedPattern]
    is_unmatched: bool = False
    is_likely: bool = True


def candidates(failed: FailedCondition) -> Iterator[WitnessCandidate]:
    rules, step, part = failed.rules, failed.step, failed.part
    if part and failed.case:
        role = (
            "states" if part.is_states else "codomain" if part.direction.is_backward else "domain"
        )
        term = _of_case(part.whole, failed.case)
        yield WitnessCandidate(
            _size(term) + part.side.degree, role, lambda: term, not failed.case.matches
        )
    if step:
        sources, uses = step.sources, Counter(use.name for use in step.uses)
        odd = {name for name in sources if uses[name] != 1}
        odd |= {use.name for use in step.uses if use.slot is not sources[use.name].slot}
        sides = [(step.start, "states" if step.from_state else "domain", False)]
        sides += [(step.end, "states" if step.to_state else "codomain", True)] if step.end else []
        for pattern, role, is_end in sides:
            side: Side = getattr(rules, role)
            least = _size(_filled(pattern)) + side.degree
            yield WitnessCandidate(least, role, partial(_filled, pattern))
            for variable in variables(pattern):
                sort = variable.slot if is_end else variable.sort
                for size, make in _others(sort, variable.sort):
                    own = least - smallest(variable.sort).size + size
                    filled = partial(_filled, pattern, variable, make)
                    yield WitnessCandidate(own, role, filled, is_likely=variable.name in odd)


def _others(sort: Sort, tried: Sort) -> list[tuple[int, Callable[[], TypedPattern]]]:
    """The variants of a sort, without one that can only be the smallest term of `tried`."""
    first, *later = variants(sort)
    is_tried = sort is tried and all(size > first[0] for size, _ in later)
    return later if is_tried else [first, *later]


def tokens_of(term: TypedPattern) -> Vector | None:
    """None if it is too large."""
    if fold(term, lambda _, parts: 1 + sum(parts)) > MAX_NODES:
        return None
    tokens = [token for token, _ in fold(term, _tokens_around)[0] if token != NO_TOKEN]
    return np.array(tokens, np.int32)


_Run = list[tuple[int, bool]]  # tokens, each with whether it is a node


def _tokens_around(term: TypedPattern, parts: list[tuple[_Run, _Run]]) -> tuple[_Run, _Run]:
    """What stands before the hole of a context, and what after. Any other term has no after."""
    assert isinstance(term, Term)
    kind, token = term.symbol.kind, term.form.token
    if kind == Kind.FRAME:
        (parent, index), ((before, after), *siblings) = term.symbol.detail, parts
        left, right = (
            [x for run, _ in own for x in run] for own in (siblings[:index], siblings[index:])
        )
        return [*before, (token, parent.kind == Kind.NODE), *left], right + after
    if kind == Kind.SLOT and len(parts) == 2:
        (before, after), (subtree, _) = parts
        return [(sum(is_node for _, is_node in before), False), *before, *subtree, *after], []
    if kind == Kind.SLOT:
        return parts[0]
    return [(token, kind == Kind.NODE), *(x for run, _ in parts for x in run)], []


def _size(term: TypedPattern) -> int:
    def total(part: TypedPattern, parts: list[int]) -> int:
        return sum(parts) + (part.form.weight.get(SIZE, 0) if isinstance(part, Term) else 0)

    return fold(term, total)


def _filled(
    pattern: TypedPattern,
    chosen: Variable | None = None,
    make: Callable[[], TypedPattern] | None = None,
) -> TypedPattern:
    """With the smallest term for each variable, but the chosen one."""

    def fill(part: TypedPattern, parts: list[TypedPattern]) -> TypedPattern:
        if isinstance(part, Term):
            return Term(part.symbol, tuple(parts), part.slot)
        return make() if make and part is chosen else smallest(part.sort).term

    return fold(pattern, fill)


def _of_case(whole: Column, case: Decision) -> TypedPattern:
    """Where a case allows several symbols, nothing below them has been tested."""
    symbols: dict[Column, Symbol] = {
        column: min(own, key=lambda symbol: smallest_with(column.sort, symbol).size)
        for column, own in case.known().items()
    }
    below = {column: column.parts(symbol) for column, symbol in symbols.items()}
    terms: dict[Column, TypedPattern] = {}
    for column in parts_first(whole, lambda each: below.get(each, ())):
        if column in symbols:
            terms[column] = Term(
                symbols[column], tuple(terms[c] for c in below[column]), column.sort
            )
        else:
            terms[column] = smallest(column.sort).term
    return terms[whole]
