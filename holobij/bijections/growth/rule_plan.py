"""The tables by which `kernels.rule_growth` moves an object between the terms of two sides."""

from collections.abc import Mapping, Sequence
from math import lcm

import numpy as np

from holobij.bijections.growth.rule_terms import Multiple, RuleTerm
from holobij.bijections.rules.program import Program
from holobij.classes.specification.sorts import Symbol
from holobij.kernels.rule_growth import BARE, FIRST_CASE, NO_OBJECT, GrowthPlan
from holobij.kernels.terms import NONE


def plan_of(
    program: Program,
    groups: Mapping[int, tuple[Sequence[RuleTerm], Multiple]],
    targets: Sequence[RuleTerm],
    leading_degree: int,
) -> GrowthPlan:
    """`groups` has the terms of the domain, by the size that they add."""
    planner = _Planner(program)
    starts = [planner.group(step, *group) for step, group in groups.items()]
    unwrapping = planner.unwrapping(targets, leading_degree)
    deepest = max(len(term.cases) for terms, _ in groups.values() for term in terms)
    entries, first, table = (
        np.array(own, np.int64) for own in (planner.entries, starts, unwrapping)
    )
    return GrowthPlan(entries, first, table, deepest + 1 << program.code.shift, max(groups))


class _Planner:
    def __init__(self, program: Program) -> None:
        self._program, self._symbols = program, program.numbering.symbols
        self._point_sets: dict[frozenset[Symbol], int] = {}
        self.entries: list[int] = []

    def group(self, step: int, terms: Sequence[RuleTerm], multiple: Multiple) -> int:
        terms = sorted(terms, key=lambda term: term.points is not None)
        cases = [self._case(term) for term in terms]
        choices: list[list[int]] = [[] for _ in range(len(self._symbols) + 1)]
        for term, case in zip(terms, cases, strict=True):
            for symbol in term.points or ():
                choices[self._symbols[symbol]].append(case)
        most = max(map(len, choices))
        table = self._added([case for own in choices for case in own + [NONE] * (most - len(own))])
        unit = lcm(multiple.slope.denominator, multiple.constant.denominator)
        alike = self._points(terms[0]) if len({term.points for term in terms}) == 1 else BARE
        bare = sum(term.points is None for term in terms)
        head = [
            step,
            *(int(k * unit) for k in multiple),
            unit,
            alike,
            len(terms),
            bare,
            most,
            table,
        ]
        assert len(head) == FIRST_CASE
        return self._added(head + cases)

    def unwrapping(self, targets: Sequence[RuleTerm], leading_degree: int) -> list[int]:
        width = len(self._symbols) + 1
        table = [0] * width
        for term in targets:
            start = 0
            for case in term.cases:
                if not table[place := start + self._symbols[case]]:
                    table[place] = len(table)
                    table += [0] * width
                start = table[place]
            entry = self._added([self._points(term), term.degree - leading_degree])
            for head in term.heads:
                table[start + self._symbols[head]] = -1 - entry
        return table

    def _case(self, term: RuleTerm) -> int:
        labels = [self._program.numbering.label(case) for case in reversed(term.cases)]
        entry = self._program.entry(term.cases[0] if term.cases else None)
        return self._added([entry, len(labels), *labels])

    def _points(self, term: RuleTerm) -> int:
        if term.points is None:
            return BARE if term.has_object else NO_OBJECT
        return self._point_sets.setdefault(term.points, len(self._point_sets))

    def _added(self, entries: list[int]) -> int:
        self.entries += entries
        return len(self.entries) - len(entries)
