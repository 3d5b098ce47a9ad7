"""One case of a bijection, as a map onto its own image."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

from holobij.framework.bijection import Bijection, derived
from holobij.framework.generated import is_hashable
from holobij.framework.objects import Case
from holobij.framework.sums import Sum


def restriction(phi: Bijection, case: Hashable) -> Bijection:
    maps, name = _OnOneCase(phi, case), f"{phi.name}[{case}]"
    image = phi._images.get(case) or phi.codomain.where(maps.is_image, f"the image of {name}")
    back = phi._inverse and maps.inverse
    return derived(phi._cases[case], image, maps.forward, back, phi._sizes, name)


@dataclass(eq=False)
class _OnOneCase:
    """A case is a term of a `Sum`, or else a subclass of the domain."""

    phi: Bijection
    case: Hashable
    # With no inverse, the images of one size. No more are kept, so a later check maps anew.
    _last: tuple[int, frozenset[Any]] | None = None

    def forward(self, value: Any) -> Any:
        return self.phi._forward(Case(self.case, value) if self._is_term else value)

    def inverse(self, image: Any) -> Any:
        value = self.phi.inverse._forward(image)
        return value.value if self._is_term else value

    def is_image(self, image: Any) -> bool:
        phi, part = self.phi, self.phi._cases[self.case]
        if phi._inverse is not None:
            value = phi._inverse(image)
            return value.name == self.case if self._is_term else value in part
        size, last = phi.codomain._size(image), self._last
        if last is None or last[0] != size:
            source_size = phi._sizes.preimage(size)
            values = () if source_size is None else part._objects(source_size)
            images = frozenset(y for x in values if is_hashable(y := self.forward(x)))
            self._last = last = size, images
        return image in last[1]

    @property
    def _is_term(self) -> bool:
        return isinstance(self.phi.domain, Sum)

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_last": None}  # it would travel with every task
