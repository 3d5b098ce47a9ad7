"""A proof as data: for each map that it is about, an inference from other maps.

`verdict` tests each inference. `prose` and `lean_file` print them.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from holobij._base.graphs import parts_first, strong_components
from holobij.bijections.claim import Claim
from holobij.bijections.combining import ByFactor, BySummand, InTurn, side_by_side
from holobij.bijections.restriction import whole_of
from holobij.bijections.rules.chains import ByRules
from holobij.bijections.rules.measures import line_along
from holobij.bijections.rules.rule_sets import Direction, RuleSet
from holobij.classes.piecewise import Line


@dataclass(frozen=True, eq=False)
class Inference:
    """The claim is a bijection if its premises are."""

    claim: Claim
    premises: Sequence[Claim]

    @property
    def line(self) -> Line | None:
        """How sizes correspond."""
        return self.claim.sizes.line


class Function(Inference):
    """Code, of which nothing can be proved."""


class CarriedRules(Inference):
    """A built-in map stands for the rules that it carries."""


class OneCase(Inference):
    """It goes between one case of its premise and that case's image."""


class Composition(Inference):
    """It applies its premises in turn."""


class SideBySide(Inference):
    """A sum or a product of its premises."""


@dataclass(frozen=True, eq=False)
class Induction(Inference):
    """Rules that partition both sides, and keep sizes. The premises are the maps lent to them."""

    direction: Direction

    @property
    def line(self) -> Line | None:
        return line_along(self.direction)

    @cached_property
    def cycles(self) -> list[list[RuleSet]]:
        """The maps that are proved together, since they call each other, after all they call."""
        return strong_components([self.direction.rules], RuleSet.called_in_the_group)


def derivation_of(claim: Claim) -> list[Inference]:
    """The claim's own inference comes first, and each before those of its premises."""
    derivation: dict[int, Inference] = {}

    def premises(own: Claim) -> Sequence[Claim]:
        return derivation.setdefault(id(own), _inference_for(own)).premises[::-1]

    return [derivation[id(own)] for own in reversed(parts_first(claim, premises))]


def _inference_for(claim: Claim) -> Inference:
    if claim.stated:
        return CarriedRules(claim, [claim.stated])
    if whole := whole_of(claim):
        return OneCase(claim, [whole])
    match claim.forward:
        case ByRules(direction=direction):
            lent = [each for rules in direction.rules.needed for each in rules.lent]
            return Induction(claim, lent, direction)
        case InTurn(steps=parts):
            return Composition(claim, parts)
        case BySummand() | ByFactor():
            return SideBySide(claim, side_by_side(claim))
    return Function(claim, [])
