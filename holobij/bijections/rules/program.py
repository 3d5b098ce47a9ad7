"""Linking: the maps that some rules lead to, as one set of tables."""

from functools import cached_property

from holobij.bijections.claim import Claim
from holobij.bijections.rules.assembler import Assembler, Routine
from holobij.bijections.rules.chains import chain_of, reversed_chain
from holobij.bijections.rules.conditions import failed_conditions, is_typed
from holobij.bijections.rules.rule_sets import Chain, Direction, RuleSet
from holobij.bijections.rules.tables import Numbering
from holobij.classes.sides import side_of
from holobij.classes.specification.sorts import Symbol


class Program:
    """Bytecode for a composition of maps."""

    def __init__(self, chain: Chain, with_inverse: bool = False) -> None:
        self.start, self.end = chain[0].start, chain[-1].end
        back = reversed_chain(chain) if with_inverse else ()
        self.directions = list(dict.fromkeys(chain + back))
        callees: dict[tuple[Direction, str], Chain | Claim] = {}
        for direction in self.directions:  # the list grows as it is read
            for name, callee in direction.rules.callees.items():
                callees[direction, name] = linked = _linked(callee, direction.is_backward)
                if not isinstance(linked, Claim):
                    self.directions += [
                        own for own in dict.fromkeys(linked) if own not in self.directions
                    ]
        self.foreign = [callee for callee in callees.values() if isinstance(callee, Claim)]
        sides = [
            side
            for direction in self.directions
            for side in (direction.start, direction.end, direction.rules.states)
            if side
        ]
        lent = [claim for direction in self.directions for claim in direction.rules.lent]
        sides += [side_of(node) for claim in lent for node in (claim.domain, claim.codomain)]
        self.numbering = Numbering(dict.fromkeys(side.sort for side in sides))
        self._assembler = Assembler(self.numbering, callees, all(map(is_typed, self.directions)))
        self._routines = [Routine(part, chain[1:]) for part in chain[0].parts]
        self._routines += [Routine.of(back)] if back else []
        self.code = self._assembler.assemble(self._routines)
        self.requests = self._assembler.requests

    def entry(self, head: Symbol | None = None, is_state: bool = False) -> int:
        return self._assembler.address(self._routines[is_state], head)

    def entry_back(self) -> int:
        return self._assembler.address(self._routines[-1], None)

    @cached_property
    def surely_ends(self) -> bool:
        return not self.foreign and not any(
            failed_conditions(direction.rules) for direction in self.directions
        )


def program_of(direction: Direction) -> Program:
    memo = direction.rules.group.memo
    if direction not in memo:
        memo[direction] = Program((direction,))
    return memo[direction]


def _linked(callee: RuleSet | Claim, is_backward: bool) -> Chain | Claim:
    if isinstance(callee, RuleSet):
        return (callee.backward if is_backward else callee.forward,)
    claim = callee.inverted() if is_backward else callee
    return chain_of(claim) or claim
