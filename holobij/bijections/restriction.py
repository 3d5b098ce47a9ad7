"""One case of a bijection, as a map onto its own image."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

from holobij._base.arguments import is_hashable
from holobij.bijections.claim import Claim
from holobij.classes.enumeration import objects
from holobij.classes.members import contains, size_of
from holobij.classes.nodes import Filter, Sum
from holobij.classes.objects import Case


def restriction(claim: Claim, case: Hashable) -> Claim:
    maps, name = _OnOneCase(claim, case), f"{claim.name}[{case}]"
    image = claim.images.get(case) or Filter(claim.codomain, maps.is_image, f"the image of {name}")
    back = None if claim.inverse is None else maps.inverse
    return Claim(name, claim.cases[case], image, maps.forward, back, claim.sizes)


def restricted(claim: Claim) -> Claim | None:
    """The claim that this is one case of, whatever its image is said to be."""
    maps = getattr(claim.forward, "__self__", None)
    return maps.claim if isinstance(maps, _OnOneCase) else None


def whole_of(claim: Claim) -> Claim | None:
    """The claim that this is one case of, if it is onto its own image. It may be inverted."""
    maps = getattr(claim.forward, "__self__", None)
    is_onto_its_own = isinstance(maps, _OnOneCase) and maps.case not in maps.claim.images
    return restricted(claim) if is_onto_its_own else None


@dataclass(eq=False)
class _OnOneCase:
    """A case is a term of a sum, or else a subclass of the domain."""

    claim: Claim
    case: Hashable
    # With no inverse, the images of one size. No more are kept, so a later check maps anew.
    _last: tuple[int, frozenset[Any]] | None = None

    def forward(self, value: Any) -> Any:
        return self.claim.forward(Case(self.case, value) if self._is_term else value)

    def inverse(self, image: Any) -> Any:
        assert self.claim.inverse is not None
        value = self.claim.inverse(image)
        return value.value if self._is_term else value

    def is_image(self, image: Any) -> bool:
        claim, part = self.claim, self.claim.cases[self.case]
        if claim.inverse is not None:
            value = claim.inverse(image)
            return value.name == self.case if self._is_term else contains(part, value)
        size, last = size_of(claim.codomain, image), self._last
        if last is None or last[0] != size:
            source_size = claim.sizes.preimage(size)
            values = () if source_size is None else objects(part, source_size)
            images = frozenset(y for x in values if is_hashable(y := self.forward(x)))
            self._last = last = size, images
        return image in last[1]

    @property
    def _is_term(self) -> bool:
        return isinstance(self.claim.domain, Sum)

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_last": None}  # it would travel with every task
