"""Which of the two samplers serves `Bijection.grow`."""

from functools import cached_property
from typing import Any

from holobij.checking.brief_check import BriefCheck
from holobij.claims.claim import Claim
from holobij.growing.grower import MAX_SIZE, Grower
from holobij.growing.rule_grower import RuleGrower
from holobij.proving.prover import proved_line
from holobij.randomness.source import BitSource
from holobij.rules.chains import chain_of
from holobij.structure.abilities import quick
from holobij.structure.building import checked_marks
from holobij.structure.marks import Marks
from holobij.structure.members import size_of


class Growth:
    """Proved rules run compiled. A map that only carries rules keeps its stream while it can."""

    def __init__(self, claim: Claim) -> None:
        self._claim = claim

    def grow(self, size: int, marks: Marks, bits: BitSource, brief_check: BriefCheck) -> Any:
        claim, hint = self._claim, ""
        if self._is_by_rules or size > MAX_SIZE:
            compiled = "marks are asked for" if marks else self._compiled
            if isinstance(compiled, RuleGrower):
                return compiled.grow(size, bits)
            hint = f"; proved rules go further, but here {compiled}"
        try:
            grower = self._general
        except ValueError as reason:
            if not marks and isinstance(self._compiled, RuleGrower):
                return self._compiled.grow(size, bits)
            raise ValueError(f"{claim.name} gives no sampler: {reason}") from None
        wanted = checked_marks(grower.base, marks)
        if size > MAX_SIZE:
            raise ValueError(f"grow draws objects up to size {MAX_SIZE:,}{hint}")
        brief_check.require_sound(claim, grower.largest_source(size))
        value = grower.grow(size, wanted, bits)
        if quick(grower.base).size and (found := size_of(grower.base, value)) != size:
            raise ValueError(
                f"{claim.name} grew an object of size {found}, not {size}: see check()"
            )
        return value

    @cached_property
    def _is_by_rules(self) -> bool:
        return chain_of(self._claim) is not None

    @cached_property
    def _general(self) -> Grower:
        return Grower(self._claim)

    @cached_property
    def _compiled(self) -> RuleGrower | str:
        """Or why there is none."""
        if (chain := chain_of(self._claim, as_stated=True)) is None:
            return "the map is not made of rules alone"
        if (line := proved_line(self._claim)) is None:
            return "the map is not proved"
        try:
            return RuleGrower(chain, line)
        except ValueError as reason:
            return str(reason)
