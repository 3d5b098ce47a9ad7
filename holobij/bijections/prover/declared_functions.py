"""A `size_map` and a `count=` are users' functions, which must agree with what rules prove."""

from collections.abc import Callable
from fractions import Fraction
from math import inf
from typing import Any, NamedTuple

from holobij._base.graphs import parts_first
from holobij.bijections.checker.guarded_calls import Raised, attempt
from holobij.bijections.rules.measures import line_of
from holobij.bijections.rules.rule_sets import RuleSet
from holobij.bijections.size_maps import Increasing, line_text
from holobij.classes.counts import is_inhabited, possible_sizes
from holobij.classes.family import SpecifiedFamily
from holobij.classes.formulas import NoPolynomialError, polynomial_of
from holobij.classes.generating_functions import point_polynomial
from holobij.classes.nodes import Named, Node, Pointing
from holobij.classes.piecewise import READABLE, Line, at, pieces
from holobij.classes.points import Listed
from holobij.classes.sides import side_of
from holobij.classes.specification.point_counts import point_count_of

_LARGEST_ASKED = 10_000  # whether a size has objects, which may take counting


class Contradiction(NamedTuple):
    reason: str
    size: int | None = None  # which has objects, and at which the function is wrong


def contradiction(rules: RuleSet) -> Contradiction | None:
    """The rules must have passed their conditions."""
    memo, key = rules.group.memo, (contradiction, rules)
    if key not in memo:
        memo[key] = _against_size_map(rules) or _against_counts(rules)
    return memo[key]


def _against_size_map(rules: RuleSet) -> Contradiction | None:
    sizes, line = rules.declared.sizes, line_of(rules)
    if not isinstance(sizes, Increasing) or line is None:
        return None
    if (found := _off_the_line(sizes.function, line, rules.domain.node)) is None:
        return None
    reason = f"the rules take size n to {line_text(line)}, but size_map {found.reason}"
    return found._replace(reason=reason)


def _against_counts(rules: RuleSet) -> Contradiction | None:
    sides = rules.domain.node, rules.codomain.node
    for node in dict.fromkeys(n for side in sides for n in parts_first(side, lambda n: n.parts)):
        if isinstance(node, Pointing) and not _counts_rightly(node):
            return Contradiction(
                f"count= of {node} is not known to be its number of points at every size: name a "
                'constructor instead, as in at="leaf", and its points are counted for you'
            )
    return None


def _counts_rightly(node: Pointing) -> bool:
    points, family = node.points, node.base
    if not isinstance(points, Listed) or points.count is None:
        return True
    while isinstance(family, Named):
        family = family.base
    assert isinstance(family, SpecifiedFamily)
    tokens = {token: 1 for kind in points.kinds(family) or () for token in kind.tokens or ()}
    if (formula := point_count_of(family.specification, tokens, family.marks)) is None:
        return False
    if not (formula.marks or points.count_marks):
        offset = formula(Fraction(0))
        return _off_the_line(points.count, (formula(Fraction(1)) - offset, offset), family) is None
    try:
        declared = point_polynomial(node)
    except NoPolynomialError:
        return False
    return bool((declared - polynomial_of(formula, ["z", *formula.marks])).is_zero)


def _off_the_line(function: Callable[[Any], Any], line: Line, node: Node) -> Contradiction | None:
    """None if the function is on the line at every size that has objects."""
    sizes, side = possible_sizes(node), side_of(node)
    if (greatest := side.specification.normal_form.greatest[0] + side.degree) < inf:
        sizes = sizes._replace(length=(greatest - sizes.first) // sizes.step + 1)
    doubtful = [piece for piece in pieces(function, sizes) if not piece.is_on(line)]
    for size in sorted(size for piece in doubtful for size in piece.sizes.up_to(_LARGEST_ASKED)):
        if (value := attempt(function, size)) != at(line, size) and is_inhabited(node, size):
            if isinstance(value, Raised):
                return Contradiction(f"raises {value.error} at {size:,}")
            return Contradiction(f"differs at {size:,}", size)
    if not (far := [piece for piece in doubtful if piece.sizes.last > _LARGEST_ASKED]):
        return None
    if any(piece.line is None for piece in far):
        return Contradiction(f"cannot be read at every size: write it with {READABLE}")
    first = min(piece.sizes.first for piece in far)
    return Contradiction(f"differs at sizes from {first:,} on, which may have objects")
