"""Sizes and marks of patterns, as linear forms in those of their variables."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from math import inf
from typing import TypeAlias

from holobij.bijections.claim import Claim
from holobij.bijections.rules.patterns import (
    Step,
    Term,
    TypedPattern,
    constant_on,
    preorder,
    smallest,
    variables,
    variants,
)
from holobij.bijections.rules.rule_sets import Direction, RuleSet
from holobij.bijections.size_maps import SAME_SIZE, Increasing, inverse_line
from holobij.classes.piecewise import Line
from holobij.classes.sides import Side, side_of
from holobij.classes.specification.sorts import SIZE

Linear: TypeAlias = dict[str | None, Fraction]  # by variable, with None for the constant
_SAME = SAME_SIZE.line


def line_of(owner: RuleSet | Claim) -> Line | None:
    """The only a and b for which a map could take size n to a*n + b and agree with size_map."""
    if isinstance(owner, Claim):
        return owner.sizes.line
    memo, key = owner.group.memo, (line_of, owner)
    if key not in memo:
        sizes = owner.declared.sizes
        memo[key] = (
            _through_the_smallest(owner, sizes) if isinstance(sizes, Increasing) else sizes.line
        )
    return memo[key]


def line_along(direction: Direction) -> Line | None:
    line = line_of(direction.rules)
    return inverse_line(line) if line and direction.is_backward else line


def some_sizes(side: Side) -> list[int]:
    """The least sizes of a class. All its sizes differ by multiples of the differences of these."""
    return sorted({size + side.degree for size, _ in variants(side.sort)})


def _through_the_smallest(rules: RuleSet, sizes: Increasing) -> Line | None:
    first, *later = some_sizes(rules.domain)
    if later:
        slope = Fraction(sizes.value(later[0]) - sizes.value(first), later[0] - first)
    else:
        slope = sizes.line[0] if sizes.line else Fraction(1)
    return (slope, sizes.value(first) - slope * first) if slope > 0 else None


class Balance:
    """One step. Each of its variables is used once, and weighs the same where it is used."""

    def __init__(self, rules: RuleSet, step: Step) -> None:
        self._rules, self._step, self._sources = rules, step, step.sources
        self._recursive = {
            name: callee
            for name, callee in rules.callees.items()
            if isinstance(callee, RuleSet) and rules in callee.needed
        }
        # Read backwards, what goes into a recursive call is not yet known to be in its sort.
        self._unsure: set[str] = set()
        for name, argument, result in reversed(step.calls):
            if name in self._recursive or variables(result)[0].name in self._unsure:
                self._unsure |= {variable.name for variable in variables(argument)}

    def keeps(self, measure: str) -> bool:
        """Whether it keeps a mark. Or whether it keeps the size, or on leaving applies the line."""
        line = line_of(self._rules) if measure == SIZE and not self._step.to_state else _SAME
        return not _minus(self.end(measure), _along(self.start(measure), line))

    def start(self, measure: str) -> Linear:
        side = self._rules.states if self._step.from_state else self._rules.domain
        return self._form(self._step.start, side, measure, {})

    def end(self, measure: str) -> Linear:
        assert self._step.end is not None
        side = self._rules.states if self._step.to_state else self._rules.codomain
        return self._form(self._step.end, side, measure, self._calls(measure)[0])

    def falls(self) -> Iterator[tuple[RuleSet, float]]:
        """For each call that can lead back here, the least by which its argument is smaller."""
        start = self.start(SIZE)
        for call, argument in zip(self._step.calls, self._calls(SIZE)[1], strict=True):
            if call.name in self._recursive:
                gap = _minus(start, argument)
                least = gap.pop(None, Fraction(0)) + sum(
                    factor * smallest(self._sources[name].sort).size
                    for name, factor in gap.items()
                    if name is not None
                )
                is_bounded = min(gap.values(), default=0) >= 0
                yield self._recursive[call.name], least if is_bounded else -inf  # type: ignore[misc]

    def _calls(self, measure: str) -> tuple[dict[str, Linear], list[Linear]]:
        """The term of each result, by its name, and each argument as a whole object."""
        results: dict[str, Linear] = {}
        arguments = []
        for name, argument, result in self._step.calls:
            callee, sides = self._rules.callee(name), self._rules.callable_maps[name]
            arguments.append(self._form(argument, side_of(sides.domain), measure, results))
            image = _along(arguments[-1], line_of(callee) if measure == SIZE else _SAME)
            shift = Fraction(side_of(sides.codomain).shift.get(measure, 0))
            results[variables(result)[0].name] = _minus(image, {None: shift})
        return results, arguments

    def _form(
        self, pattern: TypedPattern, side: Side | None, measure: str, results: dict[str, Linear]
    ) -> Linear:
        assert side is not None
        form: Linear = defaultdict(Fraction)
        constant = side.shift.get(measure, 0)
        for part in preorder(pattern):
            if isinstance(part, Term):
                constant += part.form.weight.get(measure, 0)
            elif part.name in results:
                for name, factor in results[part.name].items():
                    form[name] += factor
            elif (value := self._constant(part.name, measure)) is not None:
                constant += value
            else:
                form[part.name] = Fraction(1)
        form[None] += constant
        return form

    def _constant(self, name: str, measure: str) -> int | None:
        if measure == SIZE and name in self._unsure:
            return None
        return constant_on(self._sources[name].sort, measure)


def _along(form: Linear, line: Line | None) -> Linear:
    assert line is not None
    if line == _SAME:
        return form
    return _minus({name: line[0] * factor for name, factor in form.items()}, {None: -line[1]})


def _minus(first: Linear, second: Linear) -> Linear:
    pairs = ((name, first.get(name, 0), second.get(name, 0)) for name in first | second)
    return {name: Fraction(a - b) for name, a, b in pairs if a != b}
