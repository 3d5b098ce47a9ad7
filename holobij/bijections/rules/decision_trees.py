"""Decision trees: a sort is split into cases, until each is matched by a fixed set of patterns.

One such tree is both the proof that patterns partition a sort, and the tests that
find the rule for an object.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from holobij.bijections.rules.patterns import Term, TypedPattern, Variable
from holobij.bijections.rules.syntax import RulesError
from holobij.classes.specification.sorts import Kind, Sort, Symbol
from holobij.kernels.rewriting import FIRST_PART, FOCUS

MAX_DECISIONS = 100_000
PARENT = -1


@dataclass(eq=False)
class Place:
    """The path to a node from the whole object: a cell of another node, or its PARENT."""

    previous: "Place | None" = None
    offset: int = 0
    _next: dict[int, "Place"] = field(default_factory=dict)

    def then(self, offset: int) -> "Place":
        # Threads may share this, and must all get the same place.
        return self._next.get(offset) or self._next.setdefault(offset, Place(self, offset))

    def of_parts(self, symbol: Symbol) -> list["Place"]:
        """A zipper and a context are at the node that they are around."""
        if symbol.kind == Kind.POINT:
            return [self.then(FOCUS)]
        if symbol.kind == Kind.SLOT:
            return [self] * symbol.arity
        if symbol.kind == Kind.FRAME:
            parent, index = self.then(PARENT), symbol.detail[1]
            return [
                parent,
                *(parent.then(FIRST_PART + k) for k in range(symbol.arity) if k != index),
            ]
        return [self.then(FIRST_PART + k) for k in range(symbol.arity)]


class Column(NamedTuple):
    sort: Sort
    place: Place

    def parts(self, symbol: Symbol) -> list["Column"]:
        return list(map(Column, self.sort.forms[symbol].parts, self.place.of_parts(symbol)))


@dataclass(eq=False)
class Decision:
    """The objects whose `above.column` has one of these `symbols`, among those of `above`."""

    above: "Decision | None" = None
    symbols: Sequence[Symbol] = ()
    column: Column | None = None  # None for a case that needs no more splitting
    branches: list["Decision"] = field(default_factory=list)
    matches: Sequence[int] = ()  # then the patterns that match it: none, one, or the first two

    def cases(self) -> Iterator["Decision"]:
        pending = [self]
        while pending:
            pending += reversed((decision := pending.pop()).branches)
            if decision.column is None:
                yield decision

    def known(self) -> dict[Column, Sequence[Symbol]]:
        known, decision = {}, self
        while decision.above and decision.above.column:
            known[decision.above.column], decision = decision.symbols, decision.above
        return known


_Row = tuple[int, dict[Column, TypedPattern]]  # a pattern's number, and what it has still to test


def split(whole: Column, patterns: Sequence[TypedPattern]) -> Decision:
    root = Decision()
    pending = [(root, [(k, _tests([whole], [pattern])) for k, pattern in enumerate(patterns)])]
    made = 0
    while pending:
        if (made := made + 1) > MAX_DECISIONS:
            raise RulesError(f"the rules need over {MAX_DECISIONS:,} decisions between their cases")
        decision, rows = pending.pop()
        settled = [number for number, tests in rows if not tests]
        if len(settled) == len(rows) or len(settled) > 1:
            decision.matches = settled[:2]
            continue
        ((column, _),) = Counter(column for _, tests in rows for column in tests).most_common(1)
        decision.column = column
        for symbols, own in _branches(column, rows):
            decision.branches.append(branch := Decision(decision, symbols))
            pending.append((branch, own))
    return root


def _tests(
    columns: Sequence[Column], patterns: Sequence[TypedPattern]
) -> dict[Column, TypedPattern]:
    pairs = zip(columns, patterns, strict=True)
    return {c: p for c, p in pairs if isinstance(p, Term) or p.sort.heads != c.sort.heads}


def _branches(column: Column, rows: list[_Row]) -> Iterator[tuple[list[Symbol], list[_Row]]]:
    """Symbols that no pattern names stay together, if the same patterns allow them."""
    named, bounded, free = defaultdict(list), [], []
    for number, tests in rows:
        pattern, rest = tests.get(column), {c: p for c, p in tests.items() if c != column}
        if isinstance(pattern, Term):
            inner = _tests(column.parts(pattern.symbol), pattern.parts)
            named[pattern.symbol].append((number, inner | rest))
        elif isinstance(pattern, Variable):
            bounded.append((pattern.sort.heads, (number, rest)))
        else:
            free.append((number, tests))
    groups: dict[tuple[Symbol | None, tuple[int, ...]], list[Symbol]] = defaultdict(list)
    for symbol in column.sort.forms:
        allowing = tuple(k for k, (heads, _) in enumerate(bounded) if symbol in heads)
        groups[symbol if symbol in named else None, allowing].append(symbol)
    for (_, allowing), symbols in groups.items():
        own = [*named.get(symbols[0], ()), *(bounded[k][1] for k in allowing), *free]
        yield symbols, sorted(own, key=lambda row: row[0])
