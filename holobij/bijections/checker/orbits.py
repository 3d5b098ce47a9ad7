"""The orbits of a bijection from a class to itself."""

from collections import Counter
from contextlib import suppress
from math import lcm
from typing import Any, TypeVar

from holobij._base.memory import require_memory
from holobij.bijections.checker.findings import Abandon, Findings
from holobij.bijections.checker.listing import whole_listing
from holobij.bijections.checker.object_check import MapTable
from holobij.bijections.checker.report import RefutedError, new_report
from holobij.bijections.claim import Claim
from holobij.classes.abilities import fast_operations
from holobij.classes.counts import count
from holobij.classes.nodes import Marked, Named, Node
from holobij.pickling import public

Object = TypeVar("Object")
_LEAST_BYTES = 300  # for an object, its image and their places


@public
class Orbits(list[tuple[Object, ...]]):
    """A list of the orbits at one size. Each is a tuple, which the map shifts by one place.

    An orbit starts with the first of its objects that the class lists, and the orbits come in the
    order of those.

    Parameters
    ----------
    iterable : iterable of tuple
        The orbits.

    Examples
    --------
    >>> import holobij as hb
    >>> orbits = hb.catalog.conjugation.orbits(3)
    >>> orbits, orbits.order, orbits.fixed_points
    ([((3,), (1, 1, 1)), ((2, 1),)], 2, [(2, 1)])
    """

    @property
    def order(self) -> int:
        """The least k from 1 up for which k applications of the map fix every object."""
        return lcm(*self.lengths)

    @property
    def fixed_points(self) -> list[Object]:
        """The objects that the map leaves as they are."""
        return [orbit[0] for orbit in self if len(orbit) == 1]

    @property
    def lengths(self) -> dict[int, int]:
        """How many orbits there are of each length."""
        return dict(sorted(Counter(map(len, self)).items()))


def orbits_of(claim: Claim, size: int) -> Orbits[Any]:
    """The map is checked at this size on the way, since only a bijection has orbits."""
    require_self_map(claim, "orbits()")
    if fast_operations(claim.domain).count:
        needed = _LEAST_BYTES * count(claim.domain, size, {})
        require_memory(needed, f"holding every orbit of size {size:,}")
    findings = Findings(size)
    with suppress(Abandon):
        listing = whole_listing(claim.domain, size, (), findings)
        table = MapTable("forward", claim.forward, listing, findings)
        table.apply()
        if table.check_images(listing, ()):
            table.check_one_to_one()
    if failures := findings.in_order():
        raise RefutedError(new_report(claim, size, (), failures), "orbits")
    orbits: Orbits[Any] = Orbits()
    following = table.places
    for place in range(len(following)):
        orbit = []
        while (image := following[place]) is not None:
            orbit.append(listing.objects[place])
            following[place], place = None, image
        orbits += [tuple(orbit)] if orbit else []
    return orbits


def require_self_map(claim: Claim, purpose: str) -> None:
    if _without_names_and_marks(claim.domain) != _without_names_and_marks(claim.codomain):
        raise ValueError(
            f"{purpose} needs a map from a class to itself, and {claim} has two classes: "
            "if they have the same objects, pass one of them as both sides"
        )


def _without_names_and_marks(node: Node) -> Node:
    while isinstance(node, Marked | Named):
        node = node.base
    return node
