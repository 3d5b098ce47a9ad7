"""Patterns over sorts, and the steps that rules become. Nothing here recurses."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple, TypeAlias, TypeVar, cast

from holobij._base.graphs import least_sizes, parts_first
from holobij.bijections.rules.syntax import Rule
from holobij.classes.specification.sorts import SIZE, UNIT, Form, Sort, Symbol

Result = TypeVar("Result")


@dataclass(frozen=True, eq=False)
class Variable:
    name: str
    sort: Sort  # what it stands for here: the terms of `slot` that have certain heads
    slot: Sort
    parts = ()


@dataclass(frozen=True, eq=False)
class Term:
    symbol: Symbol
    parts: tuple["TypedPattern", ...]
    slot: Sort

    @property
    def form(self) -> Form:
        return self.slot.forms[self.symbol]


TypedPattern: TypeAlias = Term | Variable


class Call(NamedTuple):
    """The map of this name takes what `argument` builds to what `result` matches."""

    name: str
    argument: TypedPattern
    result: TypedPattern


@dataclass(frozen=True, eq=False)
class Step:
    """A rule, for one sort of hole in each context: match `start`, make the calls, build `end`."""

    rule: Rule
    start: TypedPattern
    calls: tuple[Call, ...]
    end: TypedPattern | None  # None if it can have no sort, with these holes
    from_state: bool
    to_state: bool
    keeps_holes: bool = True  # False if a context had to take another sort of hole

    def reversed(self) -> "Step":
        assert self.end is not None
        calls = tuple(Call(name, result, argument) for name, argument, result in self.calls[::-1])
        return Step(self.rule, self.end, calls, self.start, self.to_state, self.from_state)

    @cached_property
    def sources(self) -> dict[str, Variable]:
        """Each variable, where it gets its value."""
        matched = self.start, *(call.result for call in self.calls)
        return {found.name: found for pattern in matched for found in variables(pattern)}

    @cached_property
    def uses(self) -> list[Variable]:
        built = *(call.argument for call in self.calls), self.end
        return [found for pattern in built if pattern for found in variables(pattern)]


def preorder(pattern: TypedPattern) -> Iterator[TypedPattern]:
    pending = [pattern]
    while pending:
        yield (pattern := pending.pop())
        pending += reversed(pattern.parts)


def variables(pattern: TypedPattern) -> list[Variable]:
    return [part for part in preorder(pattern) if isinstance(part, Variable)]


def fold(pattern: TypedPattern, combine: Callable[[TypedPattern, list[Result]], Result]) -> Result:
    """Combine each part with the results of its own parts. A shared part is visited once."""
    results: dict[TypedPattern, Result] = {}
    for part in parts_first(pattern, lambda each: each.parts):
        results[part] = combine(part, [results[own] for own in part.parts])
    return results[pattern]


class Smallest(NamedTuple):
    size: int
    term: Term


def smallest(sort: Sort) -> Smallest:
    """A term of the least size."""
    if smallest not in sort.memo:
        _settle(parts_first(sort, lambda each: () if smallest in each.memo else each.parts()))
    return cast(Smallest, sort.memo[smallest])


def smallest_with(sort: Sort, symbol: Symbol) -> Smallest:
    form = sort.forms[symbol]
    parts = [smallest(part) for part in form.parts]
    size = form.weight.get(SIZE, 0) + sum(part.size for part in parts)
    return Smallest(size, Term(symbol, tuple(part.term for part in parts), sort))


def _settle(sorts: list[Sort]) -> None:
    def alternatives(sort: Sort) -> list[tuple[int, Sequence[Sort]]]:
        if smallest in sort.memo:
            return [(smallest(sort).size, ())]
        return [(form.weight.get(SIZE, 0), form.parts) for form in sort.forms.values()]

    for sort, (_, place) in least_sizes((sort, alternatives(sort)) for sort in sorts).items():
        if smallest not in sort.memo:
            sort.memo[smallest] = smallest_with(sort, list(sort.forms)[place])


def variants(sort: Sort) -> list[tuple[int, Callable[[], TypedPattern]]]:
    """For each form that a term can contain, the least size of such a term, and its maker.

    If a measure is not constant on the sort, it takes two values on these.
    """
    directions: dict[Sort, tuple[Sort, Symbol, int] | None] = {}  # how each is best reached
    found: list[tuple[int, Callable[[], TypedPattern]]] = []
    turns = count()
    pending: list[tuple[int, int, Sort, tuple[Sort, Symbol, int] | None]] = [(0, -1, sort, None)]

    def around(term: Term) -> Callable[[], TypedPattern]:
        def make() -> TypedPattern:
            whole = term
            while direction := directions[whole.slot]:
                owner, symbol, index = direction
                parts = smallest_with(owner, symbol).term.parts
                whole = Term(symbol, (*parts[:index], whole, *parts[index + 1 :]), owner)
            return whole

        return make

    while pending:
        outside, _, own, direction = heappop(pending)
        if own not in directions:
            directions[own] = direction
            for symbol, form in own.forms.items():
                size, term = smallest_with(own, symbol)
                found.append((outside + size, around(term)))
                for index, part in enumerate(form.parts):
                    further = outside + size - smallest(part).size
                    heappush(pending, (further, next(turns), part, (own, symbol, index)))
    return sorted(found, key=lambda entry: entry[0])


def constant_on(sort: Sort, measure: str) -> int | None:
    """The value of a measure, if all the terms of a sort have the same."""
    key = constant_on, measure
    if key not in sort.memo:
        sorts = parts_first(sort, lambda each: (p for p in each.parts() if key not in p.memo))
        for each, value in _constants(sorts, measure).items():
            each.memo[key] = value
    return cast("int | None", sort.memo[key])


def _constants(sorts: list[Sort], measure: str) -> dict[Sort, int | None]:
    """Take each sort's value from its smallest term, and drop those that any form contradicts."""
    values: dict[Sort, int | None] = {}

    def value_of(form: Form) -> int | None:
        parts = [values[p] if p in values else constant_on(p, measure) for p in form.parts]
        return None if None in parts else form.weight.get(measure, 0) + sum(filter(None, parts))

    own, users = set(sorts), defaultdict(list)
    everything = Sort("", {UNIT: Form(tuple(sorts))})

    def below(each: Sort) -> list[Sort]:
        parts = each.parts() if each is everything else smallest(each).term.form.parts
        return [part for part in parts if part in own]

    for each in parts_first(everything, below)[:-1]:
        values[each] = value_of(smallest(each).term.form)
        for part in each.parts():
            users[part].append(each)
    found = {each: {values[each], *map(value_of, each.forms.values())} for each in sorts}
    varying = [each for each in sorts if len(found[each]) > 1 or None in found[each]]
    for each in varying:  # the list grows as it is read, and each sort passes on its users once
        values[each] = None
        varying += users.pop(each, ())
    return values
