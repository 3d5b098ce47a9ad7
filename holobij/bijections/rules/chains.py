"""Reading a claim as rules that are applied in turn."""

from dataclasses import dataclass

from holobij.bijections.claim import Claim
from holobij.bijections.combining import ByFactor, BySummand, InTurn, side_by_side
from holobij.bijections.rules.rule_sets import SELF, Chain, Declaration, Direction, Group
from holobij.bijections.rules.syntax import Rule, as_tuple, call, term, variable
from holobij.bijections.size_maps import along
from holobij.classes.nodes import is_numbered
from holobij.classes.sides import MAX_NESTING, Side
from holobij.classes.specification.sorts import is_same


@dataclass(frozen=True)
class ByRules:
    """One direction of one map of a group."""

    group: Group
    key: str
    is_backward: bool = False

    @property
    def direction(self) -> Direction:
        rules = self.group.maps[self.key]
        return rules.backward if self.is_backward else rules.forward


def chain_of(claim: Claim, as_stated: bool = False) -> Chain | None:
    """The rules that a map applies in turn, if it does nothing else.

    With `as_stated`, a map that runs other code counts as the rules that it carries.
    """
    directions: list[Direction] = []
    pending = [claim]
    while pending:
        step = pending.pop()
        if as_stated and step.stated:
            pending.append(step.stated)
        elif isinstance(step.forward, InTurn):
            pending += reversed(step.forward.steps)
        elif isinstance(step.forward, ByRules):
            directions.append(step.forward.direction)
        elif direction := _side_by_side(step, as_stated):
            directions.append(direction)
        else:
            return None
    sides = [side for direction in directions for side in (direction.start, direction.end)]
    joints = zip(sides[1::2], sides[2::2], strict=False)
    if any(side.users_function for side in sides) or not all(have_same_objects(*j) for j in joints):
        return None
    return tuple(directions)


def reversed_chain(chain: Chain) -> Chain:
    return tuple(direction.opposite for direction in reversed(chain))


def have_same_objects(one: Side, other: Side, measures: tuple[str, ...] = ()) -> bool:
    """Whether two classes are known to hold the same values, alike in these measures."""
    return (
        not (one.users_function or other.users_function)
        and one.codec.medium == other.codec.medium
        and is_same(one.sort, other.sort, measures)
        and all(one.shift.get(m, 0) == other.shift.get(m, 0) for m in measures)
    )


def _side_by_side(claim: Claim, as_stated: bool) -> Direction | None:
    """A product or a sum of maps, as rules that call them."""
    forward = claim.forward
    if not isinstance(forward, ByFactor | BySummand):
        return None
    memo, key = claim.domain.memo, (_side_by_side, id(forward), as_stated)
    if key not in memo:
        memo[key] = forward, _calling(claim, forward, as_stated)  # which keeps the id in use
    return memo[key][1]


def _calling(claim: Claim, forward: ByFactor | BySummand, as_stated: bool) -> Direction | None:
    parts = side_by_side(claim)
    using, x, y = {f"f{k}": part for k, part in enumerate(parts)}, variable("x"), variable("y")
    if isinstance(forward, ByFactor):
        rules = [Rule(as_tuple((x, y)), as_tuple((call("f0", x), call("f1", y))))]
    elif any(is_numbered(side) for part in parts for side in (part.domain, part.codomain)):
        return None  # the cases of an image would need new numbers
    else:
        rules = [Rule(term(str(k), x), term(str(k), call(f, x))) for k, f in enumerate(using)]
    if claim.sizes.line is None or claim.domain.depth > MAX_NESTING:
        return None
    if not all(chain_of(part, as_stated) for part in parts):
        return None
    own = claim.name, claim.domain, claim.codomain, rules, along(claim.sizes.line)
    try:
        return Group({SELF: Declaration(*own, using=using)}).maps[SELF].forward
    except ValueError:  # a case that is a power of Z, or a constructor with one of these names
        return None
