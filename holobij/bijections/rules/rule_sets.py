"""A map's rules once they are read: its two directions, and the maps that it calls."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeAlias

from holobij.bijections.claim import Claim
from holobij.bijections.rules.decision_trees import Column, Decision, Place, split
from holobij.bijections.rules.notation import read_rules
from holobij.bijections.rules.patterns import Step
from holobij.bijections.rules.resolving import Scope, steps_of
from holobij.bijections.rules.syntax import Rule, RulesError
from holobij.bijections.size_maps import SAME_SIZE, SizeMap
from holobij.classes.codecs import SumCodec
from holobij.classes.nodes import Node
from holobij.classes.sides import Side, side_of
from holobij.classes.specification.sorts import Sort

SELF = "self"


@dataclass(frozen=True)
class Declaration:
    """All that a user says of one map. Only this is sent to a worker."""

    name: str
    domain: Node
    codomain: Node
    rules: str | Sequence[Rule]
    sizes: SizeMap = SAME_SIZE
    states: Node | None = None
    using: Mapping[str, Claim] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Group:
    """Maps that may call each other, each by its key."""

    declarations: Mapping[str, Declaration]

    @cached_property
    def maps(self) -> dict[str, "RuleSet"]:
        return {key: RuleSet(self, key) for key in self.declarations}

    @cached_property
    def memo(self) -> dict[Any, Any]:
        return {}

    def __reduce__(self) -> tuple[Any, ...]:
        return Group, (self.declarations,)


class RuleSet:
    def __init__(self, group: Group, key: str) -> None:
        self.group, self.key, self.declared = group, key, (declared := group.declarations[key])
        self.domain = _inhabited(declared.domain, "the domain")
        self.codomain = _inhabited(declared.codomain, "the codomain")
        self.states = None if declared.states is None else _inhabited(declared.states, "states=")
        if self.states and not isinstance(self.states.codec, SumCodec):
            raise ValueError(f"states= must be a Sum of cases, not {declared.states}")
        self.sides = [side for side in (self.domain, self.codomain, self.states) if side]
        state_sort = self.states.sort if self.states else Sort("no states")
        for name in state_sort.by_name:
            if name in self.domain.sort.by_name or name in self.codomain.sort.by_name:
                raise ValueError(
                    f"the state {name} has the name of a case or constructor of a side"
                )
        for name in declared.using:
            if name == SELF or name in group.declarations:
                raise ValueError(f"using= cannot lend a map as {name!r}, since that name is taken")
        self.callable_maps: dict[str, Declaration | Claim] = {SELF: declared, **group.declarations}
        self.callable_maps |= declared.using
        sorts = {name: _sorts_of(name, each) for name, each in self.callable_maps.items()}
        scope = Scope(self.domain.sort, self.codomain.sort, state_sort, sorts)
        try:
            given = declared.rules
            self.written = read_rules(given, sorts) if isinstance(given, str) else given
            steps = [step for rule in self.written for step in steps_of(rule, scope)]
        except RulesError as error:
            raise RulesError(f"in {key}, {error}" if key != SELF else str(error)) from None
        self.forward = Direction(self, False, self.domain, self.codomain, steps)

    @cached_property
    def backward(self) -> "Direction":
        """Unless the rules are `is_reversible`, this only helps to find their faults."""
        steps = [step.reversed() for step in self.forward.steps if step.end and step.keeps_holes]
        return Direction(self, True, self.codomain, self.domain, steps)

    @cached_property
    def is_reversible(self) -> bool:
        """Whether the rules, and those of each map that they need, can be read backwards."""
        return all(
            all(lent.inverse for lent in rules.lent) and not any(map(misuse, rules.forward.steps))
            for rules in self.needed
        )

    def callee(self, name: str) -> "RuleSet | Claim":
        return self.declared.using.get(name) or self.group.maps[self.key if name == SELF else name]

    @cached_property
    def callees(self) -> dict[str, "RuleSet | Claim"]:
        return {c.name: self.callee(c.name) for step in self.forward.steps for c in step.calls}

    @property
    def lent(self) -> list[Claim]:
        return [callee for callee in self.callees.values() if isinstance(callee, Claim)]

    def called_in_the_group(self) -> list["RuleSet"]:
        return [callee for callee in self.callees.values() if isinstance(callee, RuleSet)]

    @cached_property
    def needed(self) -> list["RuleSet"]:
        """These rules, and those of the group that they lead to."""
        found = [self]
        for rules in found:  # the list grows as it is read
            found += [own for own in dict.fromkeys(rules.called_in_the_group()) if own not in found]
        return found


@dataclass(frozen=True, eq=False)
class Direction:
    """The rules, read forwards or backwards."""

    rules: RuleSet
    is_backward: bool
    start: Side
    end: Side
    steps: list[Step]

    @property
    def opposite(self) -> "Direction":
        return self.rules.forward if self.is_backward else self.rules.backward

    @cached_property
    def parts(self) -> list["Matcher"]:
        """The steps from the start, and then those from the states if there are any."""
        sides = filter(None, [self.start, self.rules.states])
        return [
            Matcher(self, side, bool(k), [step for step in self.steps if step.from_state == k])
            for k, side in enumerate(sides)
        ]


Chain: TypeAlias = tuple[Direction, ...]  # maps that are applied in turn


class Matcher:
    """Some steps, and the decision tree that tells which of them an object matches."""

    def __init__(
        self, direction: Direction, side: Side, is_states: bool, steps: list[Step]
    ) -> None:
        self.direction, self.side, self.is_states, self.steps = direction, side, is_states, steps
        self.whole = Column(side.sort, Place())
        self.decision: Decision = split(self.whole, [step.start for step in steps])


def misuse(step: Step) -> str:
    """What is wrong, if a variable is not used exactly once."""
    uses = Counter(variable.name for variable in step.uses)
    for name in step.sources if step.end else ():
        if uses[name] != 1:
            return f"{'copies' if uses[name] else 'drops'} {name}"
    return ""


def _inhabited(node: Node, role: str) -> Side:
    if not (side := side_of(node)).sort.forms:
        raise ValueError(f"{role}, {node}, has no object for a rule to match")
    return side


def _sorts_of(name: str, owner: Declaration | Claim) -> tuple[Sort, Sort]:
    start, end = (_inhabited(side, f"a side of {name}") for side in (owner.domain, owner.codomain))
    return start.sort, end.sort
