"""New bijections from old: composition, sum and product."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from holobij.framework.bijection import Bijection, derived
from holobij.framework.classes import CombinatorialClass
from holobij.framework.objects import Case
from holobij.framework.products import Product
from holobij.framework.sizes import SAME_SIZE, increasing
from holobij.framework.sums import is_numbered, numbered_sum


def composition(first: Bijection, second: Bijection) -> Bijection:
    # Whether the two middle classes are equal cannot be decided, so each value is checked there.
    def forward(value: Any) -> Any:
        return second.forward(first._forward(value))

    def inverse(image: Any) -> Any:
        return first.inverse.forward(second.inverse._forward(image))

    sizes, name = first._sizes.then(second._sizes), f"{second.name} ∘ {first.name}"
    back = inverse if first._inverse and second._inverse else None
    return derived(first.domain, second.codomain, forward, back, sizes, name)


def disjoint_sum(left: Bijection, right: Bijection) -> Bijection:
    if left._sizes != right._sizes and (not left._size_line or left._size_line != right._size_line):
        raise ValueError(f"{left.name} and {right.name} can be added only with the same size_map")
    domain = numbered_sum([left.domain, right.domain])
    codomain = numbered_sum([left.codomain, right.codomain])
    back = None
    if left._inverse and right._inverse:
        back = partial(_by_summand, (left.inverse, right.inverse))
    forward, name = partial(_by_summand, (left, right)), f"({left.name} + {right.name})"
    return derived(domain, codomain, forward, back, left._sizes, name)


def cartesian_product(left: Bijection, right: Bijection) -> Bijection:
    domain, sizes = Product(left.domain, right.domain), SAME_SIZE
    if not left._sizes == right._sizes == SAME_SIZE:
        first, second = left._size_line, right._size_line
        if not (first and second and first[0] == second[0]):
            raise ValueError(
                f"{left.name} and {right.name} can be multiplied only if each size_map is a*n + b, "
                "with the same a"
            )
        sizes = increasing(lambda n: int(first[0] * n + first[1] + second[1]), domain._is_inhabited)
    back = None
    if left._inverse and right._inverse:
        back = partial(_by_factor, left.inverse, right.inverse)
    codomain, name = Product(left.codomain, right.codomain), f"({left.name} × {right.name})"
    return derived(domain, codomain, partial(_by_factor, left, right), back, sizes, name)


def _by_factor(left: Bijection, right: Bijection, pair: tuple[Any, Any]) -> tuple[Any, Any]:
    return left._forward(pair[0]), right._forward(pair[1])


def _by_summand(summands: Sequence[Bijection], case: Any) -> Case:
    """Apply the summand that a case belongs to. A numbered sum has brought its own cases."""
    phi, number, offset = summands[0], case.name, 0
    if number >= _width(phi.domain):
        phi, number, offset = summands[1], number - _width(phi.domain), _width(phi.codomain)
    image = phi._forward(Case(number, case.value) if is_numbered(phi.domain) else case.value)
    return (
        Case(offset + image.name, image.value) if is_numbered(phi.codomain) else Case(offset, image)
    )


def _width(summand: CombinatorialClass) -> int:
    return len(summand.terms) if is_numbered(summand) else 1
