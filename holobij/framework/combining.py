"""New bijections from old: composition, sum and product."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from holobij.framework.bijection import Bijection, derived
from holobij.framework.classes import CombinatorialClass
from holobij.framework.objects import Case
from holobij.framework.products import Product
from holobij.framework.sizes import along
from holobij.framework.sums import is_numbered, numbered_sum


def composition(first: Bijection, second: Bijection) -> Bijection:
    sizes, name = first._sizes.then(second._sizes), f"{second.name} ∘ {first.name}"
    back = None
    if first._inverse and second._inverse:
        back = partial(_in_turn, second.inverse, first.inverse)
    forward = partial(_in_turn, first, second)
    return derived(first.domain, second.codomain, forward, back, sizes, name)


def disjoint_sum(left: Bijection, right: Bijection) -> Bijection:
    domain, sizes = numbered_sum([left.domain, right.domain]), left._sizes
    if sizes != right._sizes:
        if not sizes.line or sizes.line != right._sizes.line:
            raise ValueError(
                f"{left.name} and {right.name} can be added only with the same size_map"
            )
        sizes = along(sizes.line, domain._is_inhabited)
    codomain = numbered_sum([left.codomain, right.codomain])
    back = None
    if left._inverse and right._inverse:
        back = partial(_by_summand, (left.inverse, right.inverse))
    forward, name = partial(_by_summand, (left, right)), f"({left.name} + {right.name})"
    return derived(domain, codomain, forward, back, sizes, name)


def cartesian_product(left: Bijection, right: Bijection) -> Bijection:
    first, second = left._sizes.line, right._sizes.line
    if not (first and second and first[0] == second[0]):
        raise ValueError(
            f"{left.name} and {right.name} can be multiplied only if each size_map is a*n + b, "
            "with the same a"
        )
    domain = Product(left.domain, right.domain)
    sizes = along((first[0], first[1] + second[1]), domain._is_inhabited)
    back = None
    if left._inverse and right._inverse:
        back = partial(_by_factor, left.inverse, right.inverse)
    codomain, name = Product(left.codomain, right.codomain), f"({left.name} × {right.name})"
    return derived(domain, codomain, partial(_by_factor, left, right), back, sizes, name)


def _in_turn(first: Bijection, second: Bijection, value: Any) -> Any:
    # Whether the two middle classes are equal cannot be decided, so each value is checked there.
    return second.forward(first._forward(value))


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
