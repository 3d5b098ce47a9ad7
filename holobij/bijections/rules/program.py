"""Linking: the maps that some rules lead to, as one set of tables."""

from functools import cached_property

from holobij.bijections.claim import Claim
from holobij.bijections.rules.assembler import Assembler, Routine
from holobij.bijections.rules.chains import chain_of, reversed_chain
from holobij.bijections.rules.conditions import doubts, is_typed
from holobij.bijections.rules.rule_sets import Chain, Rules, Way
from holobij.bijections.rules.tables import Numbering
from holobij.classes.sides import side_of
from holobij.classes.specification.sorts import Symbol


class Program:
    """Code that applies some ways in turn."""

    def __init__(self, chain: Chain, both_ways: bool = False) -> None:
        self.start, self.end = chain[0].start, chain[-1].end
        back = reversed_chain(chain) if both_ways else ()
        self.ways = list(dict.fromkeys(chain + back))
        callees: dict[tuple[Way, str], Chain | Claim] = {}
        for way in self.ways:  # the list grows as it is read
            for name, callee in way.rules.callees.items():
                callees[way, name] = linked = _linked(callee, way.is_backward)
                if not isinstance(linked, Claim):
                    self.ways += [own for own in dict.fromkeys(linked) if own not in self.ways]
        self.foreign = [callee for callee in callees.values() if isinstance(callee, Claim)]
        sides = [
            side for way in self.ways for side in (way.start, way.end, way.rules.states) if side
        ]
        lent = [claim for way in self.ways for claim in way.rules.lent]
        sides += [side_of(node) for claim in lent for node in (claim.domain, claim.codomain)]
        self.numbering = Numbering(dict.fromkeys(side.sort for side in sides))
        self._assembler = Assembler(self.numbering, callees, all(map(is_typed, self.ways)))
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
        return not self.foreign and not any(doubts(way.rules) for way in self.ways)


def program_of(way: Way) -> Program:
    memo = way.rules.group.memo
    if way not in memo:
        memo[way] = Program((way,))
    return memo[way]


def _linked(callee: Rules | Claim, is_backward: bool) -> Chain | Claim:
    if isinstance(callee, Rules):
        return (callee.backward if is_backward else callee.forward,)
    claim = callee.inverted() if is_backward else callee
    return chain_of(claim) or claim
