"""Which of the two samplers serves `Bijection.grow`."""

from functools import cached_property
from typing import Any

from holobij._base.bit_source import BitSource
from holobij.bijections.checker.brief_check import BriefCheck
from holobij.bijections.claim import Claim
from holobij.bijections.growth.grower import MAX_SIZE, Grower
from holobij.bijections.growth.rule_grower import RuleGrower
from holobij.bijections.prover.verdict import proved_line
from holobij.bijections.rules.chains import chain_of
from holobij.classes.abilities import fast_operations
from holobij.classes.building import checked_marks
from holobij.classes.marks import Marks
from holobij.classes.members import size_of


class Growth:
    """Proved rules run compiled. Any other map is called on whole objects."""

    def __init__(self, claim: Claim) -> None:
        self._claim = claim

    def grow(self, size: int, marks: Marks, bits: BitSource, brief_check: BriefCheck) -> Any:
        claim = self._claim
        compiled = "marks are asked for" if marks else self._compiled
        if isinstance(compiled, RuleGrower):
            return compiled.grow(size, bits)
        try:
            grower = self._general
        except ValueError as reason:
            raise ValueError(f"{claim.name} gives no sampler: {reason}") from None
        wanted = checked_marks(grower.base, marks)
        if size > MAX_SIZE:
            raise ValueError(
                f"grow draws objects up to size {MAX_SIZE:,}; proved rules go further, but here "
                f"{compiled}"
            )
        brief_check.require_sound(claim, grower.largest_source(size))
        value = grower.grow(size, wanted, bits)
        if fast_operations(grower.base).size and (found := size_of(grower.base, value)) != size:
            raise ValueError(
                f"{claim.name} grew an object of size {found}, not {size}: see check()"
            )
        return value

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
