"""The conditions under which rules are a bijection at every size. docs/mathematics.md proves it.

A failed condition refutes nothing by itself. The prover looks for a counterexample near it.
"""

from collections.abc import Iterator
from itertools import product
from math import inf
from typing import NamedTuple

from holobij.bijections.rules.decision_trees import Decision
from holobij.bijections.rules.measures import Balance, line_of
from holobij.bijections.rules.patterns import Step, Term, preorder, smallest
from holobij.bijections.rules.rule_sets import Direction, Matcher, RuleSet, misuse
from holobij.bijections.size_maps import SAME_SIZE, line_text
from holobij.classes.piecewise import Line
from holobij.classes.sides import side_of
from holobij.classes.specification.sorts import SIZE, is_same, is_within
from holobij.classes.specification.zippers import is_context

_ONE_MAP_A_TYPE = "; with Bijection.mutual, each type can have a map of its own"


class FailedCondition(NamedTuple):
    """Where to look: at the objects of one step, or at those of one case of a part."""

    reason: str
    rules: RuleSet
    step: Step | None = None
    part: Matcher | None = None
    case: Decision | None = None


def failed_conditions(rules: RuleSet) -> list[FailedCondition]:
    """About these rules and all that they need of their group. Lent maps are taken as proved."""
    memo, key = rules.group.memo, (failed_conditions, rules)
    if key not in memo:
        found = [failed for each in rules.needed for failed in _failed_conditions(each)]
        memo[key] = found or list(_endless_calls(rules))  # only once all are tested
    return memo[key]


def is_typed(direction: Direction) -> bool:
    """Whether each step makes a term of its sort, if the maps that it calls do."""
    for step in direction.steps:
        sources = step.sources
        fits = all(u.name in sources and is_within(sources[u.name].sort, u.slot) for u in step.uses)
        if not (step.end and step.keeps_holes and fits):
            return False
    return True


def _failed_conditions(rules: RuleSet) -> Iterator[FailedCondition]:
    for side in rules.sides:
        if side.users_function:
            yield FailedCondition(
                f"{side.users_function} is a function, which is outside the method", rules
            )
            return
    for step in rules.forward.steps:
        if reason := _fault_of(rules, step):
            yield FailedCondition(f"{step.rule} {reason}", rules, step)
    for direction, sides in (rules.forward, "left"), (rules.backward, "right"):
        for part in direction.parts:
            whole = "the states" if part.is_states else part.side.node
            for case in part.decision.cases():
                if not case.matches:
                    reason = f"the {sides} sides miss some objects of {whole}"
                    yield FailedCondition(reason, rules, None, part, case)
                elif len(case.matches) > 1:
                    first, second = (part.steps[number].rule for number in case.matches)
                    reason = f"the {sides} sides of {first} and {second} overlap"
                    yield FailedCondition(reason, rules, None, part, case)


def _fault_of(rules: RuleSet, step: Step) -> str:
    if step.end is None or not step.keeps_holes:
        return "can make a term that does not fit the hole of its context"
    if found := misuse(step):
        return found
    marks, sources = rules.domain.node.marks, step.sources
    for use in step.uses:
        name, source = use.name if use.name.isidentifier() else "a call", sources[use.name].sort
        if not is_same(source, use.sort):
            if is_context(source):
                return f"moves the context {name} to trees of another type"
            hint = "" if use.name.isidentifier() else _ONE_MAP_A_TYPE
            return f"moves {name} from {source} to {use.slot}, which has other objects{hint}"
        if not is_same(source, use.sort, (SIZE, *marks)):
            return f"moves {name} to {use.slot}, where its size or its marks are counted otherwise"
    for name, argument, _ in step.calls:
        for part in preorder(argument):
            if part.slot.heads != ({part.symbol} if isinstance(part, Term) else part.sort.heads):
                return f"calls {name} on only a part of its domain"
        sides = rules.callable_maps[name]
        for side in map(side_of, (sides.domain, sides.codomain)):
            if side.users_function:
                return f"calls {name}, and {side.users_function} is a function"
        for mark in marks:
            if (mark in sides.domain.marks) != (mark in sides.codomain.marks):
                return f"calls {name}, which is not known to keep the mark {mark}"
        if line_of(rules.callee(name)) is None:
            return f"calls {name}, whose size_map is not a*n + b"
    if (line := line_of(rules)) is None:
        return "is of a map whose size_map does not increase"
    balance = Balance(rules, step)
    if not balance.keeps(SIZE):
        if step.to_state or rules.declared.sizes == SAME_SIZE:
            keeper = "state" if step.to_state else "map with no size_map"
            return f"does not keep the size, as a {keeper} must"
        return f"does not take size n to {line_text(line)}"
    return next((f"does not keep the mark {mark}" for mark in marks if not balance.keeps(mark)), "")


def _endless_calls(root: RuleSet) -> Iterator[FailedCondition]:
    """Floyd and Warshall's method finds the least that a size falls around any cycle of calls."""
    maps = root.needed
    falls: dict[tuple[RuleSet, RuleSet], float] = dict.fromkeys(product(maps, maps), inf)
    least_calls: dict[RuleSet, tuple[float, Step]] = {}
    for rules in maps:
        for step in rules.forward.steps:
            for callee, fall in Balance(rules, step).falls() if step.calls else ():
                falls[rules, callee] = min(falls[rules, callee], fall)
                if fall < least_calls.get(rules, (inf,))[0]:
                    least_calls[rules] = fall, step
    for middle, start, end in product(maps, repeat=3):
        if inf not in (falls[start, middle], falls[middle, end]):
            falls[start, end] = min(falls[start, end], falls[start, middle] + falls[middle, end])
    for rules in sorted(least_calls, key=lambda rules: least_calls[rules][0]):
        step = least_calls[rules][1]
        if falls[rules, rules] <= 0:
            yield FailedCondition(
                f"{step.rule} is in a cycle of calls on objects that do not shrink", rules, step
            )
        elif (line := line_of(rules)) and not _starts_alike(rules, line):
            yield FailedCondition(
                "the smallest objects of the two sides do not match in size", rules
            )


def _starts_alike(rules: RuleSet, line: Line) -> bool:
    """Without this, the calls might not end when the rules are read backwards."""
    start, end = (smallest(side.sort).size + side.degree for side in (rules.domain, rules.codomain))
    return line[0] * start + line[1] == end
