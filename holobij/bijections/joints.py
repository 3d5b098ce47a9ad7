"""Where one map of a composition ends and the next starts, the two classes must be the same."""

from holobij._base.text import brief
from holobij.bijections import combining
from holobij.bijections.checker.brief_check import small_sizes
from holobij.bijections.checker.exhaustive import check_sizes
from holobij.bijections.checker.report import Failure
from holobij.bijections.claim import Claim
from holobij.bijections.prover.refutations import own_failures
from holobij.bijections.rules.chains import have_same_objects
from holobij.bijections.rules.maps import claim_by_rules
from holobij.bijections.rules.rule_sets import Declaration
from holobij.bijections.rules.syntax import Rule, RulesError, variable
from holobij.classes.codecs import Side
from holobij.classes.sides import specified_side
from holobij.classes.specification.sorts import SIZE, is_same

_IDENTITY = (Rule(variable("x"), variable("x")),)
# By law. Marks are left to the whole composition, which may forget some.
_CAUSES = {
    "image": "only the first has {}",
    "surjective": "only the second has {}",
    "size": "they give {} different sizes",
}
_LARGEST_TRIED = 100


def composed(first: Claim, second: Claim) -> Claim:
    """Two classes with one specification may hold their objects differently, and are converted."""
    end, start, conversion = first.codomain, second.domain, None
    if end != start:
        one, other = specified_side(end), specified_side(start)
        if one and other and one.sort.forms and other.sort.forms:
            conversion, cause = _by_specifications(one, other)
        else:
            cause = _cause(_on_small_objects(Claim("the identity", end, start, _itself, None)))
        if cause:
            raise ValueError(
                f"{first.name} ends at {end} and {second.name} starts at {start}, which are "
                f"different classes: {cause}"
            )
    return combining.composition(first, second, conversion)


def _by_specifications(one: Side, other: Side) -> tuple[Claim | None, str]:
    if have_same_objects(one, other, (SIZE,)):
        return None, ""
    name = f"{one.node} as {other.node}"
    try:
        conversion = claim_by_rules(Declaration(name, one.node, other.node, _IDENTITY))
    except RulesError:
        heads = (", ".join(own.name for own in side.sort.forms) for side in (one, other))
        return None, "the first has {}, and the second {}".format(*heads)
    cause = _cause(own_failures(conversion) or _on_small_objects(conversion))
    if not (cause or is_same(one.sort, other.sort)):
        cause = "their constructors differ"
    return conversion if one.codec.medium != other.codec.medium else None, cause


def _on_small_objects(identity: Claim) -> list[Failure]:
    """For classes of functions nothing more can be decided, so `InTurn` tests each value."""
    sizes = small_sizes(identity, _LARGEST_TRIED)
    return check_sizes(identity, sizes, _LARGEST_TRIED, {}, None, None).failures


def _itself(value: object) -> object:
    return value


def _cause(failures: list[Failure]) -> str:
    found = (each for each in failures if each.law in _CAUSES)
    return next((_CAUSES[each.law].format(brief(each.witness)) for each in found), "")
