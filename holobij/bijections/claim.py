"""The record of what a bijection claims. The checker tests it, and `grow` draws from it."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from holobij.bijections.size_maps import SAME_SIZE, SizeMap
from holobij.classes.compound_rows import rows_of
from holobij.classes.members import require, size_of
from holobij.classes.nodes import Node, Sum
from holobij.classes.objects import Case, NotInClassError
from holobij.classes.row_forms import ENTRY, Rows

Map: TypeAlias = Callable[[Any], Any]
RowMap: TypeAlias = Callable[[Rows, int], Rows]


class RowMaps(NamedTuple):
    """The two maps on blocks of rows.

    Each takes rows and their size, and returns a new matrix of the same shape. The rows are wide
    enough for both sides, and their unused entries are 0.
    """

    forward: RowMap
    inverse: RowMap


class RowsRefused(Exception):
    """A map cannot do a block of rows. The maps on objects will show why."""


@dataclass(frozen=True)
class Claim:
    """That `forward` takes the domain one to one onto the codomain, and `inverse` undoes it.

    The maps trust their argument. Those that holobij builds are records too, and can be read.
    """

    name: str
    domain: Node
    codomain: Node
    forward: Map
    inverse: Map | None
    sizes: SizeMap = SAME_SIZE
    row_maps: RowMaps | None = None
    subclasses: Mapping[Hashable, Node] = field(default_factory=dict)  # the cases, if not of a sum
    images: Mapping[Hashable, Node] = field(default_factory=dict)  # of some of the cases
    stated: "Claim | None" = None  # the same map as rules, if `forward` is other code
    is_involution: bool = False
    sign: Callable[[Any], Any] | None = None  # which the map reverses, away from its fixed points
    # The reports that refute it. Its inverse has the same list, and neither is then a sampler.
    failed_checks: list[Any] = field(default_factory=list, compare=False)

    @property
    def cases(self) -> Mapping[Hashable, Node]:
        """The part of the domain that each case stands for."""
        return self.domain.terms if isinstance(self.domain, Sum) else self.subclasses

    def apply(self, value: Any) -> Any:
        """Apply the map to a value that may lie outside the domain."""
        try:
            require(self.domain, value, thorough=False)
        except NotInClassError as error:
            raise NotInClassError(f"{self.name} is defined on {self.domain}: {error}") from None
        return self.forward(value)

    def inverted(self) -> "Claim":
        if self.inverse is None:
            raise ValueError(
                f"{self.name} was declared with no inverse, or with rules that drop or copy a part"
            )
        return Claim(
            f"{self.name}⁻¹",
            self.codomain,
            self.domain,
            self.inverse,
            self.forward,
            self.sizes.inverted(),
            self.row_maps and RowMaps(self.row_maps.inverse, self.row_maps.forward),
            stated=self.stated and self.stated.inverted(),
            is_involution=self.is_involution,
            sign=self.sign,
            failed_checks=self.failed_checks,
        )

    def __repr__(self) -> str:
        return f"{self.name}: {self.domain} → {self.codomain}"


@dataclass(frozen=True)
class ByCases:
    """A map on a sum, with a function for each case."""

    functions: Mapping[Hashable, Map]

    def __call__(self, case: Case) -> Any:
        return self.functions[case.name](case.value)


def claim_on_rows(name: str, domain: Node, codomain: Node, maps: RowMaps) -> Claim:
    forward = OnOneRow(maps.forward, domain, codomain)
    inverse = OnOneRow(maps.inverse, codomain, domain)
    return Claim(name, domain, codomain, forward, inverse, row_maps=maps)


@dataclass(frozen=True)
class OnOneRow:
    row_map: RowMap
    domain: Node
    codomain: Node

    has_no_state = True

    def __call__(self, value: Any) -> Any:
        start, end = rows_of(self.domain), rows_of(self.codomain)
        size = size_of(self.domain, value)
        entry = ENTRY if size < 1 << 28 else np.int64  # a point may be a few times the size
        rows = np.zeros((1, max(start.width(size), end.width(size))), entry)
        start.encode(value, size, rows[0])
        return end.decode(self.row_map(rows, size)[0], size)
