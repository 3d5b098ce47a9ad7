"""New claims from old: composition, sum and product. Each map here is a record of its parts."""

from dataclasses import dataclass
from typing import Any

from holobij.claims.claim import Claim
from holobij.claims.size_maps import along
from holobij.structure.nodes import Node, Product, is_numbered
from holobij.structure.objects import Case


def composition(first: Claim, second: Claim) -> Claim:
    back = None
    if first.inverse and second.inverse:
        back = InTurn(second.inverted(), first.inverted())
    name, sizes = f"{second.name} ∘ {first.name}", first.sizes.then(second.sizes)
    return Claim(name, first.domain, second.codomain, InTurn(first, second), back, sizes)


def disjoint_sum(left: Claim, right: Claim, domain: Node, codomain: Node) -> Claim:
    """The two sides are the numbered sums of those of the parts."""
    sizes = left.sizes
    if sizes != right.sizes:
        if not sizes.line or sizes.line != right.sizes.line:
            raise ValueError(
                f"{left.name} and {right.name} can be added only with the same size_map"
            )
        sizes = along(sizes.line)
    back = None
    if left.inverse and right.inverse:
        back = BySummand(left.inverted(), right.inverted())
    name = f"({left.name} + {right.name})"
    return Claim(name, domain, codomain, BySummand(left, right), back, sizes)


def cartesian_product(left: Claim, right: Claim) -> Claim:
    first, second = left.sizes.line, right.sizes.line
    if not (first and second and first[0] == second[0]):
        raise ValueError(
            f"{left.name} and {right.name} can be multiplied only if each size_map is a*n + b, "
            "with the same a"
        )
    back = None
    if left.inverse and right.inverse:
        back = ByFactor(left.inverted(), right.inverted())
    domain, codomain = Product(left.domain, right.domain), Product(left.codomain, right.codomain)
    name, sizes = f"({left.name} × {right.name})", along((first[0], first[1] + second[1]))
    return Claim(name, domain, codomain, ByFactor(left, right), back, sizes)


@dataclass(frozen=True)
class InTurn:
    first: Claim
    second: Claim

    def __call__(self, value: Any) -> Any:
        # Whether two classes have the same objects cannot be decided, so each value is tested.
        return self.second.apply(self.first.forward(value))


@dataclass(frozen=True)
class ByFactor:
    left: Claim
    right: Claim

    def __call__(self, pair: tuple[Any, Any]) -> tuple[Any, Any]:
        return self.left.forward(pair[0]), self.right.forward(pair[1])


@dataclass(frozen=True)
class BySummand:
    """A side of a summand that is a numbered sum has brought its own cases. Any other is one."""

    left: Claim
    right: Claim

    def __call__(self, case: Any) -> Case:
        claim, number, offset = self.left, case.name, 0
        if number >= (cases := _case_count(claim.domain)):
            claim, number, offset = self.right, number - cases, _case_count(claim.codomain)
        image = claim.forward(Case(number, case.value) if is_numbered(claim.domain) else case.value)
        if is_numbered(claim.codomain):
            return Case(offset + image.name, image.value)
        return Case(offset, image)


def _case_count(side: Node) -> int:
    return len(side.terms) if is_numbered(side) else 1
