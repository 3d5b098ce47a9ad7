"""Steps as the clauses of Lean functions, and a measure that falls while a run is in the states."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from itertools import islice, product
from typing import NamedTuple

from holobij.bijections.prover.lean_types import NODES, LeanTypes, Names, is_spliced, weight_of
from holobij.bijections.rules.patterns import (
    Call,
    Step,
    Term,
    TypedPattern,
    Variable,
    constant_on,
    fold,
    preorder,
    variables,
)
from holobij.classes.specification.sorts import PAIR, SIZE, Kind, Sort, Symbol
from holobij.pickling import public

MAX_CLAUSES, MAX_MEASURES = 2000, 10_000


@public
class NotExportableError(ValueError):
    def __init__(self, cause: str) -> None:
        super().__init__(f"this proof cannot be written for Lean: {cause}")


def clauses_of(step: Step, types: LeanTypes, scales_sizes: bool) -> list[Step]:
    """Lean has no subtypes here, so a variable that changes its type is split by its head.

    Where sizes are scaled, so is a variable that has only one size, which Lean could not know.
    So is one that is a whole side beside a call, since Lean needs the head to see that it ends.
    """
    names = Names()
    renamed = {
        name: names.users(name, "other") if name.isidentifier() else names.own("result")
        for name in step.sources
    }
    pending = [_substituted(step, renamed)]
    clauses: list[Step] = []
    while pending:
        clause = pending.pop()
        sources = clause.sources
        for use in clause.uses:
            source = sources[use.name]
            if (
                types.type_of(source.slot) is not types.type_of(use.slot)
                or source.sort.heads != source.slot.heads
                or _is_wrapper(source.slot)
                or (clause.calls and {source, use} & {clause.start, clause.end})
                or (scales_sizes and constant_on(source.sort, SIZE) is not None)
            ):
                heads = reversed(source.sort.forms)
                pending += [_substituted(clause, {use.name: head}) for head in heads]
                break
        else:
            clauses.append(clause)
        if len(clauses) + len(pending) > MAX_CLAUSES:
            raise NotExportableError(f"{step.rule} would need over {MAX_CLAUSES:,} cases")
    return clauses


def _is_wrapper(sort: Sort) -> bool:
    return is_spliced(sort) or all(_wraps(symbol) for symbol in sort.forms)


def _wraps(symbol: Symbol) -> bool:
    return (
        symbol == PAIR or symbol.kind == Kind.POINT or (symbol.kind, symbol.arity) == (Kind.SLOT, 2)
    )


def _substituted(step: Step, changes: Mapping[str, str | Symbol]) -> Step:
    """Give variables another name, or a head with new variables under it."""

    def changed(pattern: TypedPattern, parts: list[TypedPattern]) -> TypedPattern:
        if isinstance(pattern, Term):
            return replace(pattern, parts=tuple(parts))
        change = changes.get(pattern.name, pattern.name)
        if isinstance(change, str):
            return replace(pattern, name=change)
        if change not in pattern.slot.forms:
            raise NotExportableError(f"{step.rule} makes a term of no type")
        return _opened(pattern, change)

    assert step.end is not None
    calls = tuple(Call(name, fold(a, changed), fold(r, changed)) for name, a, r in step.calls)
    return replace(step, start=fold(step.start, changed), calls=calls, end=fold(step.end, changed))


def _opened(variable: Variable, head: Symbol) -> Term:
    sorts = enumerate(variable.slot.forms[head].parts, 1)
    return Term(
        head, tuple(Variable(f"{variable.name}_{k}", s, s) for k, s in sorts), variable.slot
    )


def nodes_in(pattern: TypedPattern) -> int:
    terms = (part for part in preorder(pattern) if isinstance(part, Term))
    return sum(weight_of(term.symbol, term.form, NODES) for term in terms)


def components(state: TypedPattern) -> list[TypedPattern]:
    """The trees and contexts that a state holds."""
    found, pending = [], list(reversed(state.parts))
    while pending:
        part = pending.pop()
        if isinstance(part, Term) and _is_wrapper(part.slot):
            pending += reversed(part.parts)
        else:
            found.append(part)
    return found


def shapes_of(sort: Sort, name: str, is_top: bool = True) -> Iterator[TypedPattern]:
    """Patterns that cover the states, with a variable for each of their components."""
    if not (is_top or _is_wrapper(sort)):
        yield Variable(name, sort, sort)
        return
    for head, form in sort.forms.items():
        parts = [shapes_of(part, f"{name}{k}", False) for k, part in enumerate(form.parts, 1)]
        yield from (Term(head, own, sort) for own in product(*parts))


class Descent(NamedTuple):
    """In each case of the states, the nodes of one component count, and then a rank."""

    component: Mapping[Symbol, int | None]
    rank: Mapping[Symbol, int]


def descent_of(states: Sort, clauses: Sequence[Step]) -> Descent | None:
    counts = {
        shape.symbol: len(components(shape))
        for shape in shapes_of(states, "x")
        if isinstance(shape, Term)
    }
    loops = [(c.start, c.end) for c in clauses if c.from_state and c.to_state]
    for choice in islice(product(*([*range(n), None] for n in counts.values())), MAX_MEASURES):
        chosen = dict(zip(counts, choice, strict=True))
        level: dict[Symbol, set[Symbol]] = {case: set() for case in counts}  # steps with no fall
        for start, end in loops:
            assert isinstance(start, Term) and isinstance(end, Term)
            (before, had), (after, has) = (_counted(s, chosen[s.symbol]) for s in (start, end))
            if after > before or not has <= had:
                break
            if after == before:
                level[start.symbol].add(end.symbol)
        else:
            try:
                order = TopologicalSorter(level).static_order()
                return Descent(chosen, {case: rank for rank, case in enumerate(order)})
            except CycleError:
                continue
    return None


def _counted(state: Term, component: int | None) -> tuple[int, set[str]]:
    if component is None:
        return 0, set()
    pattern = components(state)[component]
    return nodes_in(pattern), {variable.name for variable in variables(pattern)}
