"""A `size_map` and a `count=` are functions, so they can only be compared with what is proved."""

from collections.abc import Iterator
from math import gcd
from typing import NamedTuple

from holobij.checking.guarded_calls import attempt
from holobij.claims.size_maps import STEPS_COMPARED, Increasing, line_text
from holobij.rules.measures import line_of, some_sizes
from holobij.rules.sorts import Sort
from holobij.rules.ways import Rules
from holobij.structure.counts import count, is_inhabited
from holobij.structure.nodes import Pointing
from holobij.structure.objects import ClassDefectError
from holobij.structure.point_counts import PointCount
from holobij.structure.pointing import verified_points
from holobij.structure.points import Listed
from holobij.structure.ranks import unrank
from holobij.structure.walking import parts_first

_LARGEST_ASKED = 2000  # whether a size has objects, which may take counting
_LARGEST_POINTED = 40


class Contradiction(NamedTuple):
    reason: str
    size: int | None = None  # of the domain, if it has objects on which size_map is wrong


def contradiction(rules: Rules) -> Contradiction | None:
    """The rules must have passed their conditions."""
    memo, key = rules.group.memo, (contradiction, rules)
    if key not in memo:
        memo[key] = _against_size_map(rules) or _against_counts(rules)
    return memo[key]


def comparisons(rules: Rules) -> Iterator[str]:
    if isinstance(rules.declared.sizes, Increasing):
        yield "The rules prove the sizes. size_map is a function, and agrees where it was compared."
    if _counted_by_hand(rules):
        yield "No step rests on a count= of points, which agrees where it was compared."


def _against_size_map(rules: Rules) -> Contradiction | None:
    sizes, line = rules.declared.sizes, line_of(rules)
    if not isinstance(sizes, Increasing) or line is None:
        return None
    first, *later = some_sizes(rules.domain)
    period = gcd(*(size - first for size in later))
    for size in dict.fromkeys(first + steps * period for steps in STEPS_COMPARED):
        if attempt(sizes.value, size) != line[0] * size + line[1]:
            reason = f"the rules take size n to {line_text(line)}, but size_map differs at {size:,}"
            if size > _LARGEST_ASKED:
                return Contradiction(reason) if _reaches(rules.domain.sort, size - first) else None
            if is_inhabited(rules.domain.node, size):
                return Contradiction(reason, size)
    return None


def _reaches(sort: Sort, excess: int) -> bool:
    """Whether a term may be so much larger than the smallest."""
    largest: dict[Sort, int] = {}
    for each in sort.reachable:
        if any(part not in largest for part in each.parts()):
            return True  # a cycle
        forms = each.forms.values()
        largest[each] = max(
            sum(f.weight.values()) + sum(map(largest.__getitem__, f.parts)) for f in forms
        )
    return largest[sort] >= excess


def _counted_by_hand(rules: Rules) -> list[Pointing]:
    sides = rules.domain.node, rules.codomain.node
    nodes = (node for side in sides for node in parts_first(side, lambda each: each.parts))
    return [
        node
        for node in dict.fromkeys(node for node in nodes if isinstance(node, Pointing))
        if isinstance(node.points, Listed) and not isinstance(node.points.count, PointCount | None)
    ]


def _against_counts(rules: Rules) -> Contradiction | None:
    for node in _counted_by_hand(rules):
        for size in range(_LARGEST_POINTED):
            total = count(node.base, size, {})
            for rank in {0, total // 2, total - 1} if total else ():
                try:
                    verified_points(node, unrank(node.base, size, rank), size)
                except ClassDefectError as defect:
                    return Contradiction(str(defect))
    return None
